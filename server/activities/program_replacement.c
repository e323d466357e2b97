#include "server/activities/program_replacement.h"

#include "server/activities/file_request.h"

enum {
    QUANTUM = 4000
};

typedef struct {
    Activity base;
    ProgramReplaced then;
    bool is_refused;
    bool owes_prompt; /* to a terminal that has come meanwhile */
} Replacement;

static void finish(Session *session, const Replacement *state)
{
    const Replacement ended = *state;
    activity_end(session);
    if (ended.owes_prompt)
        session_prompt(session);
    ended.then(session, ended.is_refused ? basic_why(session->basic) : NULL,
               basic_refused_row(session->basic));
}

/* The interpreter is run until it wants a line again, so the activity beneath finds it as it left
 * it. The prompt that it prints on the way is on the screen already. */
static bool step(Session *session, Activity *activity)
{
    Replacement *state = (Replacement *)activity;
    size_t length;
    const BasicStop stop = basic_run(session->basic, QUANTUM);
    basic_take_output(session->basic, &length);
    if (stop == BASIC_FINISHED)
        state->is_refused = basic_outcome(session->basic) != OUTCOME_DONE;
    else if (stop == BASIC_WANTS_FILE)
        file_request_serve(session);
    else if (stop == BASIC_WANTS_LINE || stop == BASIC_WANTS_KEY)
        finish(session, state);
    return true;
}

static void regain_terminal(Session *session, Activity *activity)
{
    (void)session;
    ((Replacement *)activity)->owes_prompt = true;
}

static const ActivityKind kind = {sizeof(Replacement), step, .regain_terminal = regain_terminal};

void program_replacement_begin(Session *session, char *text, size_t length, ProgramReplaced then)
{
    basic_replace_program(session->basic, text, length);
    Replacement *state = activity_begin(session, &kind);
    state->then = then;
}

bool program_replacement_is_under_way(const Session *session)
{
    return activity_find(session, &kind) != NULL;
}
