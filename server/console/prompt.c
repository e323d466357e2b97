/* The interactive console, with libedit's history and completion. */
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <editline/readline.h>
#include <histedit.h>

#include "server/base/log.h"
#include "server/console/client.h"

enum {
    HISTORY_MAX = 500
};

/* libedit's completion takes no context, so what it offers is kept here. */
static struct {
    const Client *client;
    char *words; /* with blanks or line ends between */
    const char *next;
} offers;

static void offer_names(FILE *out, const char *subject)
{
    char first[16];
    char list[] = "list";
    TEXT_COPY(first, subject);
    const Client plain = {offers.client->options, offers.client->folder, false};
    const Outcome outcome = client_call(&plain, (char *[]){first, list}, 2, "", 0);
    /* Each name is the first word of a row, under the heading. */
    for (size_t i = 0; outcome.status == EXIT_DONE && i + 1 < outcome.length; i++) {
        if (outcome.output[i] == '\n')
            fprintf(out, "%.*s ", (int)strcspn(outcome.output + i + 1, " "),
                    outcome.output + i + 1);
    }
    free(outcome.output);
}

/* Offers what could come after `before`, the line up to the word that is being completed. */
static void gather_offers(FILE *out, const char *before, const char *word)
{
    if (before[0] == '\0')
        fputs("help quit ", out);
    before += strncmp(before, "help ", 5) == 0 ? 5 : 0;
    const size_t length = strlen(before);
    for (const AdminCommand *command = admin_commands; command->name != NULL; command++) {
        const size_t name_length = strlen(command->name);
        if (length < name_length && strncmp(command->name, before, length) == 0) {
            fprintf(out, "%.*s ", (int)strcspn(command->name + length, " "),
                    command->name + length);
        } else if (strncmp(command->name, before, name_length) != 0) {
            continue;
        } else if (word[0] == '-') {
            for (const char *option = command->options; *option != '\0';
                 option += 1 + strcspn(option + 1, " "))
                fprintf(out, "--%.*s ", (int)strcspn(option + 1, " ="), option + 1);
        } else if (strncmp(before, "dialect ", 8) == 0 ||
                   (length > 10 && strcmp(before + length - 10, "--dialect ") == 0)) {
            offer_names(out, "dialect");
        } else if ((length == name_length + 1 && strncmp(before, "group ", 6) == 0) ||
                   (length > 8 && strcmp(before + length - 8, "--group ") == 0)) {
            offer_names(out, "group");
        } else if (length == name_length + 1 && command->most_words > 0 &&
                   (command->flags & (NAMES_PATH | NAMES_LINE)) == 0 &&
                   !text_list_has("user add,ban add,ban remove,broadcast", command->name)) {
            offer_names(out, "user");
        }
    }
}

static char *next_offer(const char *word, int state)
{
    (void)state;
    while (*(offers.next += strspn(offers.next, " ")) != '\0') {
        const char *offer = offers.next;
        const size_t length = strcspn(offer, " ");
        offers.next += length;
        char padded[80];
        snprintf(padded, sizeof padded, " %.*s ", (int)length, offer);
        if (strncmp(offer, word, strlen(word)) == 0 && strstr(offers.next, padded) == NULL)
            return strndup(offer, length);
    }
    return NULL;
}

/* With nothing to offer, libedit completes file names. */
static char **complete(const char *word, int start, int end)
{
    (void)end;
    size_t length;
    char *before = strndup(rl_line_buffer, (size_t)start);
    FILE *out = before != NULL ? open_memstream(&offers.words, &length) : NULL;
    char **matches = NULL;
    if (out != NULL) {
        gather_offers(out, before + strspn(before, " "), word);
        fclose(out);
        offers.next = offers.words;
        matches = rl_completion_matches(word, next_offer);
        free(offers.words);
    }
    free(before);
    return matches;
}

/* A message is prose, where an apostrophe quotes nothing, so it is the rest of the line as it
 * stands, less any quotation marks around the whole. False if the line is some other command. */
static bool take_message(const Client *client, char *line, int *status)
{
    char *arguments[3];
    int count = 0;
    const int before_text =
        strncmp(line, "tell ", 5) == 0 ? 2 : strncmp(line, "broadcast ", 10) == 0;
    if (before_text == 0)
        return false;
    while (count < before_text && *line != '\0') {
        arguments[count++] = line;
        line += strcspn(line, " ");
        if (*line != '\0')
            *line++ = '\0';
        line += strspn(line, " ");
    }
    const size_t length = strlen(line);
    if (length >= 2 && strchr("\"'", line[0]) != NULL &&
        strchr(line + 1, line[0]) == line + length - 1) {
        line[length - 1] = '\0';
        line++;
    }
    if (*line != '\0')
        arguments[count++] = line;
    const int result = client_command(client, arguments, count);
    *status = result != EXIT_DONE ? result : *status;
    return true;
}

/* Returns false to leave. */
static bool take_line(const Client *client, char *line, int *status)
{
    line += strspn(line, " \t");
    if (line[0] == '#' || take_message(client, line, status))
        return true;
    Tokenizer *tokenizer = tok_init(NULL);
    const char **words = NULL;
    int count = 0;
    if (tokenizer == NULL || tok_str(tokenizer, line, &count, &words) != 0 ||
        count > TASK_WORDS_MAX) {
        *status =
            complain(EXIT_USAGE, "a quotation mark is not closed, or there are too many words");
        count = 0;
    }
    Client this_time = *client;
    char *arguments[TASK_WORDS_MAX];
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (strcmp(words[i], "--json") == 0)
            this_time.json = true;
        else
            memcpy(&arguments[kept++], &words[i], sizeof arguments[0]);
    }
    const bool is_farewell = kept > 0 && text_list_has("quit,exit,bye", arguments[0]);
    const bool leaves = is_farewell && kept == 1;
    if (is_farewell && !leaves) {
        *status = client_refuse(&this_time, EXIT_USAGE, "nothing follows '%s'", arguments[0]);
    } else if (kept > 0 && !leaves) {
        const int result = client_command(&this_time, arguments, kept);
        *status = result != EXIT_DONE ? result : *status;
    }
    if (tokenizer != NULL)
        tok_end(tokenizer);
    return !leaves;
}

/* A script goes on past a command that fails, but its exit status says so. */
static int run_script(const Client *client)
{
    int status = EXIT_DONE;
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) >= 0) {
        line[strcspn(line, "\r\n")] = '\0';
        if (!take_line(client, line, &status))
            break;
    }
    free(line);
    return status;
}

int client_console(const Client *client)
{
    if (!isatty(STDIN_FILENO))
        return run_script(client);
    setlocale(LC_CTYPE, "");
    offers.client = client;
    rl_attempted_completion_function = complete;
    stifle_history(HISTORY_MAX);
    char history[PATH_MAX];
    snprintf(history, sizeof history, "%s/console.history", client->folder);
    using_history();
    read_history(history);
    printf("The console for %s. Type help for the commands, or quit.\n", client->folder);
    for (bool goes_on = true; goes_on;) {
        int ignored = EXIT_DONE;
        client_catch_interrupt();
        char *line = readline("tsbasic> ");
        const bool is_abandoned = client_was_interrupted();
        if (line == NULL)
            putchar('\n');
        if (line != NULL && line[0] != '\0') {
            add_history(line);
            write_history(history);
        }
        goes_on = line != NULL ? take_line(client, line, &ignored) : is_abandoned;
        free(line);
    }
    return EXIT_DONE;
}
