/* HELP, from the same tables that the parsers read. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/activities/explanation.h"
#include "server/activities/listing.h"
#include "server/commands/commands.h"

enum {
    NAMES_SIZE = 1024,
    INDENT = 2
};

static void add_name(char names[NAMES_SIZE], const char *name)
{
    const size_t length = strlen(names);
    snprintf(names + length, NAMES_SIZE - length, "%s%s", length > 0 ? " " : "", name);
}

static void list_names(Session *session, const char *heading, const char *names)
{
    if (names[0] == '\0')
        return;
    session_say_wrapped(session, 0, heading);
    session_say_wrapped(session, INDENT, names);
}

static const char *slash_for(const Dialect *dialect, const Command *command)
{
    return command->claims == NULL && advice_has_use_for(dialect, command->name, command->name)
               ? "/"
               : "";
}

static void list_all(Session *session, const Dialect *dialect)
{
    static const char *const headings[] = {"Commands:", "Statements:", "Functions:"};
    char names[NAMES_SIZE];
    session_say_wrapped(session, 0, dialect_title(dialect));
    for (TopicKind kind = 0; kind < TOPIC_ERROR; kind++) {
        Topic topic;
        names[0] = '\0';
        for (size_t i = 0; dialect_topic(dialect, i, &topic); i++) {
            if (topic.kind == kind)
                add_name(names, topic.name);
        }
        list_names(session, headings[kind], names);
    }
    names[0] = '\0';
    for (const Command *command = session->commands; command_is_known(session, command);
         command++) {
        char name[16];
        snprintf(name, sizeof name, "%s%s", slash_for(dialect, command), command->name);
        add_name(names, name);
    }
    list_names(session, "System commands:", names);
    session_say_wrapped(
        session, 0,
        "HELP and a word explains it, and HELP ERRORS lists the errors. A line that starts with "
        "a number is stored, and RUN runs them. Control-C stops a program.");
}

/* Skips the marks and zeros before an error's number. The last stays if there is nothing else,
 * because ! is a statement and 0 is an error. */
static const char *skip_padding(const char *word)
{
    const size_t count = strspn(word, "0#!?%");
    return word + (count > 0 && word[count] == '\0' ? count - 1 : count);
}

/* Ignores case, blanks and padding. */
static bool is_same_word(const char *typed, const char *name)
{
    typed = skip_padding(typed);
    name = skip_padding(name);
    for (;; typed++, name++) {
        typed += strspn(typed, " ");
        name += strspn(name, " ");
        if (*typed == '\0' || strncasecmp(typed, name, 1) != 0)
            return *typed == '\0' && name[strspn(name, "(=")] == '\0';
    }
}

/* A statement is found by its first word too, as in ON ERROR. */
static bool is_about(const char *typed, const Topic *topic)
{
    char other[BASIC_WHY_MAX];
    if (topic->number != 0)
        snprintf(other, sizeof other, "%zu", topic->number);
    else
        snprintf(other, sizeof other, "%s ", topic->name);
    return is_same_word(typed, topic->name) || (topic->number != 0 && is_same_word(typed, other)) ||
           (topic->kind == TOPIC_STATEMENT && strncasecmp(typed, other, strlen(other)) == 0);
}

static void explain(Session *session, const Topic *topic)
{
    if (topic->form == NULL) {
        char line[2 * BASIC_WHY_MAX];
        const int used =
            topic->number != 0 ? snprintf(line, sizeof line, "%zu ", topic->number) : 0;
        snprintf(line + used, sizeof line - (size_t)used, "%s  %s", topic->name, topic->text);
        session_say_wrapped(session, 0, line);
    } else {
        session_say_wrapped(session, 0, topic->form);
        session_say_wrapped(session, INDENT, topic->text);
    }
}

/* Whether `word` is one of the words in capitals in `form`. */
static bool is_in_form(const char *form, const char *word)
{
    static const char capitals[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    for (size_t length = 0; *form != '\0'; form += length) {
        form += strcspn(form, capitals);
        length = strspn(form, capitals);
        if (length > 1 && length == strlen(word) && strncasecmp(form, word, length) == 0)
            return true;
    }
    return false;
}

/* A word such as STEP or ELSE has no topic, but the statement that it belongs to has. */
static bool explain_statements_with(Session *session, const Dialect *dialect, const char *word)
{
    bool found = false;
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect, i, &topic); i++) {
        if (topic.kind == TOPIC_STATEMENT && is_in_form(topic.form, word)) {
            explain(session, &topic);
            found = true;
        }
    }
    return found;
}

static void explain_unknown(Session *session, const Dialect *dialect, const char *word)
{
    char text[ADVICE_SIZE];
    if (advice_on_word(dialect, explanation_commands(session), word, text))
        session_say_wrapped(session, 0, text);
    else
        session_say(session, "There is no help on that. HELP alone lists the words.");
}

typedef struct {
    Listing base;
    size_t next; /* topic */
} ErrorList;

static bool show_next_error(Session *session, Listing *listing)
{
    Topic topic;
    if (!dialect_topic(basic_dialect(session->basic), ((ErrorList *)listing)->next++, &topic))
        return false;
    if (topic.kind == TOPIC_ERROR)
        explain(session, &topic);
    return true;
}

void command_help(Session *session, const char *arguments)
{
    static const ActivityKind error_list = LISTING_KIND(ErrorList);
    if (strcasecmp(arguments, "ERRORS") == 0) {
        listing_begin(session, &error_list, show_next_error);
        return;
    }
    const Dialect *dialect = basic_dialect(session->basic);
    bool found = arguments[0] == '\0';
    if (found)
        list_all(session, dialect);

    Topic topic;
    for (size_t i = 0; arguments[0] != '\0' && dialect_topic(dialect, i, &topic); i++) {
        if (is_about(arguments, &topic)) {
            explain(session, &topic);
            found = true;
        }
    }
    for (const Command *command = session->commands; command_is_known(session, command);
         command++) {
        char form[BASIC_WHY_MAX];
        snprintf(form, sizeof form, "%s%s", slash_for(dialect, command), command->form);
        if (is_same_word(arguments + (arguments[0] == '/'), command->name)) {
            explain(session, &(Topic){TOPIC_COMMAND, command->name, form, command->help});
            found = true;
        }
    }
    if (!found && !explain_statements_with(session, dialect, arguments))
        explain_unknown(session, dialect, arguments);
    session_prompt(session);
}
