#include "server/activities/system_prompt.h"

#include <strings.h>

#include "server/activities/command_line.h"
#include "server/activities/confirm_discard.h"
#include "server/activities/fresh_start.h"
#include "server/activities/interpreter.h"
#include "server/activities/question.h"

typedef struct {
    Activity base;
    void (*resume)(Session *session);
} SystemPrompt;

/* The ways back into BASIC on the original machines. */
static bool is_way_back(const char *word)
{
    static const char *const ways_back[] = {"BASIC", ";P", "P103", "BASIC1"};
    for (size_t i = 0; i < COUNT_OF(ways_back); i++) {
        if (strcasecmp(word, ways_back[i]) == 0)
            return true;
    }
    return false;
}

/* RCA's monitor did this for P100. */
static void start_cold(Session *session, const char *unused)
{
    (void)unused;
    if (!interpreter_start(session, basic_dialect(session->basic)))
        session_reply(session, SHORT_OF_MEMORY ". Please try again later.");
}

static void take_line(Session *session, const char *line)
{
    char word[16] = "";
    const char *rest = line;
    if (line != NULL)
        text_take_word(&rest, word, sizeof word);

    /* As at BASIC's prompt, each command has the whole limit on processor time. */
    session->usage.run_cpu = 0;

    const bool goes_on = line != NULL && rest[0] != '\0';
    if (goes_on && strcasecmp(word, "BASIC") == 0) {
        fresh_start_begin(session, rest);
    } else if (goes_on && is_way_back(word)) {
        session_reply(session, "Type %s alone to go back, or BASIC NAME to start on a file.", word);
    } else if (is_way_back(word)) {
        void (*resume)(Session *) = ((SystemPrompt *)session->activity)->resume;
        activity_end(session);
        resume(session);
    } else if (!goes_on && strcasecmp(word, "P100") == 0) {
        confirm_discard(session, start_cold, "");
    } else if (word[0] == '\0') {
        session_prompt(session);
    } else {
        command_line_take(session, line, true);
    }
}

static void prompt(Session *session, Activity *activity)
{
    (void)activity;
    session->tail.length = 0;
    question_ask(session, "=", false, take_line);
}

static const ActivityKind kind = {sizeof(SystemPrompt), .prompt = prompt,
                                  .regain_terminal = prompt};

void system_prompt_begin(Session *session, void (*resume)(Session *session))
{
    SystemPrompt *state = activity_begin(session, &kind);
    state->resume = resume;
    session_reply(session, "This prompt takes system commands. Type BASIC or ;P to go back.");
}

bool system_prompt_is_current(const Session *session)
{
    return session->activity->kind == &kind;
}
