#include "server/daemon/exhibits.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/activities/admission.h"
#include "server/activities/interpreter.h"
#include "server/activities/load_program.h"
#include "server/base/log.h"
#include "server/daemon/exhibit_commands.h"

/* The visitor is given BASIC's prompt when this has been run to its end. */
#define PROMPT_PROGRAM "$PROMPT"

#define NEVER UINT64_MAX

enum {
    USUAL_IDLE_SECONDS = 180,
    SHOWING_GAP_MS = 200,   /* at least, from the start of one to that of the next */
    REPEAT_MS = 5000,       /* for what ended by itself, or could not be started */
    REFRESH_MS = 60000,     /* for a screen, which may have been switched on since it was written */
    INVITATION_BITS = 15000 /* that may be printed for nobody, however short the idle time */
};

static Stand *stand_of(const Session *session)
{
    return CONTAINER_OF(session->connection.exhibit, Stand, exhibit);
}

static uint64_t now_at(const Session *session)
{
    return uv_now(session->server->loop);
}

static uint64_t greater(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static bool is_on_paper(const Session *session)
{
    return terminal_type(session->terminal)->prints;
}

bool exhibit_has_visitor(const Session *session)
{
    return session->user.is_logged_in && terminal_last_key_time(session->terminal) != 0;
}

static void wipe(Session *session)
{
    Stand *stand = stand_of(session);
    stand->restore_terminal(stand);
    terminal_wipe_screen(session->terminal);
    stand->shows_visitor = stand->shows_apology = false;
}

/* The pause before a showing. */

typedef enum {
    PAUSE_BRIEF,     /* what is typed is for the showing */
    PAUSE_TILL_KEY,  /* or until its time is up; the key is not for the showing */
    PAUSE_THEN_WIPE, /* the same, and the screen is wiped if no key came */
} PauseKind;

typedef struct {
    Activity base;
    PauseKind kind;
} Pause;

static void begin_showing(Session *session);

static void make_brief(Session *session, Pause *pause)
{
    const uint64_t due = stand_of(session)->began_at + SHOWING_GAP_MS;
    pause->kind = PAUSE_BRIEF;
    activity_set_alarm(session, &pause->base, due > now_at(session) ? due - now_at(session) : 0);
}

static bool await_key(Session *session, Activity *activity)
{
    Pause *pause = (Pause *)activity;
    if (pause->kind == PAUSE_BRIEF || !terminal_has_input(session->terminal))
        return false;
    if (terminal_last_key_time(session->terminal) != 0) {
        stand_of(session)->shows_apology = false;
        make_brief(session, pause);
    }
    terminal_forget_keys(session->terminal);
    return false;
}

static void end_pause(Session *session, Activity *activity)
{
    if (((Pause *)activity)->kind == PAUSE_THEN_WIPE)
        wipe(session);
    activity_end(session);
    begin_showing(session);
}

static void begin_pause(Session *session, PauseKind kind, uint64_t milliseconds)
{
    static const ActivityKind pausing = {sizeof(Pause), await_key, .alarm = end_pause};
    Pause *pause = activity_begin(session, &pausing);
    pause->kind = kind;
    terminal_forget_keys(session->terminal);
    if (kind == PAUSE_BRIEF)
        make_brief(session, pause);
    else if (milliseconds != NEVER)
        activity_set_alarm(session, &pause->base, milliseconds);
}

/* Ends this showing, and gives the next one's session, or NULL if there is to be none. */
static Session *end_showing(Session *session, PauseKind kind, uint64_t milliseconds)
{
    Stand *stand = stand_of(session);
    stand->shows_visitor |= exhibit_has_visitor(session);
    stand->exhibit.gives_prompt = false;
    Session *next = stand->is_wanted(stand) ? session_renew(session) : NULL;
    if (next != NULL)
        begin_pause(next, kind, milliseconds);
    else
        session_end(session);
    return next;
}

/* With nobody there, a screen may go round again, but paper is not to be spent. */
static void end_unattended(Session *session, uint64_t milliseconds)
{
    end_showing(session, PAUSE_THEN_WIPE, is_on_paper(session) ? NEVER : milliseconds);
}

void exhibit_reset(Session *session)
{
    Session *next = end_showing(session, PAUSE_BRIEF, 0);
    if (next != NULL)
        wipe(next);
}

/* Trouble. */

static void note_trouble(const Session *session, const char *why)
{
    Stand *stand = stand_of(session);
    if (strcmp(why, stand->trouble) != 0)
        log_limited(LOG_VISITS, "exhibit %s at %s failed: %s", stand->exhibit.program,
                    session->connection.place, why);
    TEXT_COPY(stand->trouble, why);
}

static void note_error(const Session *session)
{
    char why[2 * BASIC_WHY_MAX];
    snprintf(why, sizeof why, "in %s: %s", basic_program_name(session->basic),
             basic_why(session->basic));
    note_trouble(session, why);
}

static void apologise(Session *session)
{
    Stand *stand = stand_of(session);
    if (!stand->shows_apology && !terminal_output_full(session->terminal))
        session_say(session, "Sorry, this exhibit is out of order.");
    stand->shows_apology = true;
}

/* Trying again prints nothing, so it may be done on paper too. */
static void fail_to_start(Session *session, const char *why)
{
    note_trouble(session, why);
    apologise(session);
    end_showing(session, PAUSE_TILL_KEY, REPEAT_MS);
}

const char *exhibit_trouble(const Session *session)
{
    return session->user.is_logged_in ? "" : stand_of(session)->trouble;
}

/* Idling. */

static uint64_t idle_time(const Session *session)
{
    const int64_t systems = session->server->settings.idle_seconds;
    int64_t seconds = stand_of(session)->idle_seconds;
    if (seconds == EXHIBIT_USUAL_IDLE)
        seconds = systems != 0 && systems < USUAL_IDLE_SECONDS ? systems : USUAL_IDLE_SECONDS;
    return (uint64_t)seconds * 1000;
}

/* A question with a time limit does not count, as it may be put again and again. */
static bool awaits_answer(const Session *session)
{
    return session_awaits_input(session) && !terminal_has_input(session->terminal) &&
           basic_wait_time(session->basic) == 0;
}

/* When the showing is to be given up, unless a key comes first. */
static uint64_t idle_deadline(const Session *session, uint64_t idle)
{
    const Stand *stand = stand_of(session);
    Terminal *terminal = session->terminal;
    const bool is_asking = awaits_answer(session);
    const uint64_t printed_at = session->alarms.printed_at;
    if (exhibit_has_visitor(session))
        return greater(terminal_last_key_time(terminal), is_asking ? printed_at : 0) + idle;
    if (is_on_paper(session) && (is_asking || printed_at + idle <= now_at(session)))
        return NEVER;
    if (!is_asking) {
        const unsigned baud = terminal_baud(terminal);
        return stand->began_at + greater(idle, baud != 0 ? INVITATION_BITS * 1000 / baud : 0);
    }
    if (stand->shows_visitor)
        return printed_at + idle;
    return terminal_type(terminal)->clear_screen != NULL ? printed_at + greater(idle, REFRESH_MS)
                                                         : NEVER;
}

static void check_idle(Session *session)
{
    const uint64_t idle = idle_time(session);
    if (!session->user.is_logged_in || idle == 0)
        return;
    const uint64_t now = now_at(session);
    const uint64_t due = idle_deadline(session, idle);
    if (due > now)
        session_set_alarm(session, ALARM_IDLE, due - now < idle ? due - now : idle);
    else if (is_on_paper(session) && !exhibit_has_visitor(session))
        end_unattended(session, NEVER);
    else
        exhibit_reset(session);
}

/* A showing. */

static void give_prompt(Session *session)
{
    Stand *stand = stand_of(session);
    stand->exhibit.gives_prompt = true;
    session_say(session, "Type HELP for help, CATALOG $ for programs to try, or BYE to finish.");
    if (!interpreter_start(session, stand->dialect)) {
        fail_to_start(session, SHORT_OF_MEMORY);
        return;
    }
    /* UNDO is not to bring the menu back. */
    while (basic_evict(session->basic))
        continue;
}

static void on_run_end(Session *session)
{
    const BasicOutcome outcome = basic_outcome(session->basic);
    if (outcome == OUTCOME_ERROR)
        note_error(session);
    else
        stand_of(session)->trouble[0] = '\0';

    if (outcome == OUTCOME_DONE &&
        strcasecmp(basic_program_name(session->basic), PROMPT_PROGRAM) == 0) {
        give_prompt(session);
    } else if (exhibit_has_visitor(session)) {
        /* The screen is left, as its last lines say who won. */
        session_fresh_line(session);
        session_write(session, "\r\n", 2);
        end_showing(session, PAUSE_BRIEF, 0);
    } else if (outcome == OUTCOME_ERROR) {
        apologise(session);
        end_unattended(session, REFRESH_MS);
    } else {
        end_unattended(session, REPEAT_MS);
    }
}

static void on_load_failure(Session *session, const char *why)
{
    if (why != NULL)
        fail_to_start(session, why);
    else
        end_showing(session, PAUSE_BRIEF, 0);
}

static void begin_showing(Session *session)
{
    Stand *stand = stand_of(session);
    stand->began_at = now_at(session);
    session_identify(session, NULL);
    const char *refusal = admission_make_workspace(session, NULL);
    if (refusal != NULL) {
        fail_to_start(session, refusal);
        return;
    }
    stand->dialect = basic_dialect(session->basic);
    session_set_alarm(session, ALARM_IDLE, idle_time(session));
    load_program(session, stand->exhibit.program, LOAD_AND_RUN);
}

void exhibit_open(Stand *stand, Session *session, const char *program)
{
    stand->exhibit = (Exhibit){
        .on_run_end = on_run_end, .on_load_failure = on_load_failure, .check_idle = check_idle};
    TEXT_COPY(stand->exhibit.program, program);
    text_upper_case(stand->exhibit.program);
    session->commands = exhibit_commands();
    session->connection.exhibit = &stand->exhibit;
    begin_pause(session, PAUSE_BRIEF, 0);
    wipe(session);
}
