/* ADMIN and QUIET: the console's own commands, at BASIC's prompt. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/activities/question.h"
#include "server/admin/permission.h"
#include "server/admin/session_task.h"
#include "server/commands/commands.h"

/* Showing the answer, as fast as the terminal takes it. */

typedef struct {
    Activity base;
    Session *session;
    CountedBuffer text;
    size_t shown;
    char line[LINE_CAPACITY + 1]; /* that was typed, while its password is asked for */
} Administering;

static void drop_text(Activity *activity)
{
    Administering *state = (Administering *)activity;
    counted_buffer_free(state->session, &state->text);
    state->shown = 0;
}

static void lose_terminal(Session *session, Activity *activity)
{
    (void)session;
    drop_text(activity);
}

static void finish(Session *session)
{
    drop_text(session->activity);
    activity_end(session);
    session_prompt(session);
}

/* A table's rows are left for the terminal to fold, as breaking them at blanks would hide its
 * shape. */
static bool step(Session *session, Activity *activity)
{
    Administering *state = (Administering *)activity;
    if (state->shown == state->text.length ||
        (state->shown > 0 && terminal_take_interrupt(session->terminal))) {
        finish(session);
        return true;
    }
    if (terminal_output_full(session->terminal))
        return false;
    char row[2 * LINE_CAPACITY];
    const char *start = state->text.bytes + state->shown;
    const size_t left = state->text.length - state->shown;
    const size_t most = left < sizeof row - 1 ? left : sizeof row - 1;
    const char *end = memchr(start, '\n', most);
    const size_t length = end != NULL ? (size_t)(end - start) : most;
    snprintf(row, sizeof row, "%.*s", (int)(length - (length > 0 && start[length - 1] == '\r')),
             start);
    text_make_harmless(row);
    session->mirror.is_concealed = true; /* from a watcher or a class, as it may have passwords */
    session_write(session, row, strlen(row));
    session_write(session, "\r\n", end != NULL ? 2 : 0);
    session->mirror.is_concealed = false;
    state->shown += length + (end != NULL);
    return true;
}

static const ActivityKind kind = {sizeof(Administering), step, .lapses = true,
                                  .lose_terminal = lose_terminal, .abandon = drop_text};

static void say_error(Session *session, const char *error)
{
    session_say(session, "%c%s.", toupper((unsigned char)error[0]), error + 1);
}

/* The activity has gone if another terminal has come meanwhile. */
static void show(Session *session, Outcome outcome, void *context)
{
    Administering *state = activity_find(session, &kind);
    (void)context;
    if (state != NULL && outcome.error[0] != '\0')
        say_error(session, outcome.error);
    if (state == NULL || session->terminal == NULL) {
        free(outcome.output);
    } else if (memory_use_take(session, outcome.length, false)) {
        state->text = (CountedBuffer){
            .bytes = outcome.output, .length = outcome.length, .capacity = outcome.length};
    } else {
        session_say(session, SHORT_OF_MEMORY ", so the answer cannot be shown.");
        free(outcome.output);
    }
}

/* Giving the order. */

/* Words are parted by blanks, except within quotation marks. A Teletype has only capitals, so the
 * names of options lose theirs. */
static int split(char *line, char *words[LINE_CAPACITY])
{
    int count = 0;
    for (char *at = line; *(at += strspn(at, " ")) != '\0';) {
        const bool is_quoted = *at == '"';
        char *word = words[count++] = at + is_quoted;
        at = word + strcspn(word, is_quoted ? "\"" : " ");
        if (*at != '\0')
            *at++ = '\0';
        for (char *c = word; strncmp(word, "--", 2) == 0 && *c != '\0' && *c != '='; c++)
            *c = (char)tolower((unsigned char)*c);
    }
    return count;
}

static void give_order(Session *session, const char *password)
{
    Administering *state = (Administering *)session->activity;
    char *words[LINE_CAPACITY];
    char why[SETTINGS_WHY_MAX];
    const SessionOrder order = {words, split(state->line, words), password, strlen(password),
                                .then = show};
    if (!session_task_start(session, &order, why)) {
        say_error(session, why);
        finish(session);
    }
}

static void take_password(Session *session, const char *password)
{
    if (password != NULL)
        give_order(session, password);
    else
        finish(session);
}

static void explain(Session *session, const char *topic)
{
    const Role role = session_authority(session).role;
    Outcome outcome = {0};
    FILE *out = open_memstream(&outcome.output, &outcome.length);
    if (out == NULL || !admin_explain(out, topic, role))
        TEXT_COPY(outcome.error, "there is no such command; ADMIN alone lists them");
    if (out != NULL)
        fclose(out);
    show(session, outcome, NULL);
}

void command_admin(Session *session, const char *arguments)
{
    Administering *state = activity_begin(session, &kind);
    char first[sizeof "help"];
    const char *topic = arguments;
    state->session = session;
    TEXT_COPY(state->line, arguments);
    if (arguments[0] == '\0' ||
        (text_take_word(&topic, first, sizeof first) && strcasecmp(first, "help") == 0))
        explain(session, topic);
    else if (strcasestr(arguments, " --password-stdin") != NULL)
        question_ask(session, "THEIR NEW PASSWORD: ", true, take_password);
    else
        give_order(session, "");
}

void command_quiet(Session *session, const char *arguments)
{
    char line[LINE_CAPACITY + 1];
    snprintf(line, sizeof line, "group quiet %s", arguments);
    if (arguments[0] != '\0')
        command_admin(session, line);
    else
        session_reply(session, "Type QUIET ON to stop your class's TELL, MAIL and sharing, and "
                               "QUIET OFF to allow them again.");
}
