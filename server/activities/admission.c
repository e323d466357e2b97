#include "server/activities/admission.h"

#include <stdlib.h>
#include <string.h>

#include "server/activities/command_line.h"
#include "server/activities/interpreter.h"
#include "server/activities/load_program.h"
#include "server/activities/question.h"
#include "server/session/take_over.h"

static const Dialect *starting_dialect(const Session *session)
{
    const Dialect *wishes[] = {session->connection.dialect,
                               dialect_find(session->user.account.dialect),
                               server_default_dialect(session->server)};
    for (size_t i = 0; i < COUNT_OF(wishes); i++) {
        if (wishes[i] != NULL && session_may_use(session, wishes[i]))
            return wishes[i];
    }
    const Dialect *any;
    for (size_t i = 0; (any = dialect_at(i)) != NULL && !session_may_use(session, any); i++)
        continue;
    return any;
}

const char *admission_make_workspace(Session *session, const Dialect *dialect)
{
    if (!memory_use_admit(session)) {
        session->server->statistics.refusals++;
        return session->user.is_guest ? SHORT_OF_MEMORY
                   ", and has no room for a guest. Please try again later."
                                      : SHORT_OF_MEMORY ". Please try again later.";
    }
    dialect = dialect != NULL ? dialect : starting_dialect(session);
    if (dialect == NULL || !interpreter_start(session, dialect))
        return "No dialect is open to you just now. Please ask the operator.";
    session->user.is_logged_in = true;
    session->server->index.logged_in++;
    memory_use_update(session);
    mirror_review(session);
    return NULL;
}

bool admission_start_workspace(Session *session, const Dialect *dialect)
{
    const char *refusal = admission_make_workspace(session, dialect);
    if (refusal != NULL) {
        session_turn_away(session, refusal);
        return false;
    }
    if (!session_is_batch(session))
        session_say(session, "Type HELP for help, or CATALOG $ for programs to try.");
    if (session->user.is_guest && !session_is_local(session) &&
        session->server->settings.registration == SWITCH_ON)
        session_say(session, "To keep your work after this visit, type REGISTER and a name.");
    return true;
}

/* The user's other sessions. */
typedef struct {
    Session *waiting; /* the latest to lose its terminal */
    Session *idlest;  /* of those that have one */
    int64_t attached;
} OwnSessions;

/* Several lines may share a fixed user, and each is to get back its own workspace. */
static bool is_likelier(const Session *session, const Session *one, const Session *other)
{
    const bool one_was_here = strcmp(one->connection.place, session->connection.place) == 0;
    if (session->connection.lender != NULL &&
        one_was_here != (strcmp(other->connection.place, session->connection.place) == 0))
        return one_was_here;
    return one->usage.active_at > other->usage.active_at;
}

static OwnSessions find_own_sessions(const Session *session)
{
    OwnSessions own = {0};
    if (session->user.is_guest && session->connection.lender == NULL)
        return own;
    FOR_EACH_SESSION_OF (other, session->server, session->user.account.name) {
        if (!session_is_same_user(session, other))
            continue;
        if (other->terminal == NULL || terminal_input_ended(other->terminal)) {
            if (own.waiting == NULL || is_likelier(session, other, own.waiting))
                own.waiting = other;
        } else {
            own.attached++;
            if (own.idlest == NULL || other->usage.active_at <= own.idlest->usage.active_at)
                own.idlest = other;
        }
    }
    return own;
}

static int64_t terminal_limit(const Session *session)
{
    return session_limit(session->user.account.terminals, session->server->settings.terminals);
}

static void find_workspace(Session *session);

static void take_over_if_yes(Session *session, const char *line)
{
    const OwnSessions own = find_own_sessions(session);
    if (!answer_is_yes(line)) {
        session_say(session, "Goodbye.");
        session_end(session);
    } else if (own.idlest != NULL &&
               (own.waiting == NULL || own.attached >= terminal_limit(session))) {
        session_take_over(session, own.idlest);
    } else {
        find_workspace(session);
    }
}

/* Deals with a login that is not to get a workspace of its own, and returns whether it was one. */
static bool join_another(Session *session, const OwnSessions *own)
{
    const int64_t most = terminal_limit(session);
    if (own->attached >= most && !session->connection.has_fixed_user) {
        session_say(session,
                    "You are already logged in from %s, and your limit is %lld terminal%s at once.",
                    own->idlest->connection.place, (long long)most, most == 1 ? "" : "s");
        question_ask(session, "TAKE THAT SESSION OVER (Y/N)? ", false, take_over_if_yes);
        return true;
    }
    if (own->waiting != NULL)
        session_take_over(session, own->waiting);
    return own->waiting != NULL;
}

typedef struct {
    SessionJob base;
    char owner[STORED_NAME_MAX + 1];
    int64_t *taken;
    size_t taken_count;
    Workspace workspace;
} RestoreJob;

static StoreStatus find_checkpoint(Database *database, Job *job)
{
    RestoreJob *restore = (RestoreJob *)job;
    return workspace_find(database, restore->owner, restore->taken, restore->taken_count,
                          &restore->workspace);
}

static bool is_in_use(const Session *session, int64_t checkpoint)
{
    FOR_EACH_SESSION_OF (other, session->server, session->user.account.name) {
        if (other->checkpoint.id == checkpoint)
            return true;
    }
    return false;
}

static void start_workspace(Session *session, Workspace *found)
{
    /* Others may have logged in while the database was asked. */
    const OwnSessions own = find_own_sessions(session);
    if (join_another(session, &own))
        return;
    const Dialect *dialect =
        found != NULL && !is_in_use(session, found->id) ? dialect_find(found->dialect) : NULL;
    if (!admission_start_workspace(session, dialect))
        return;
    if (own.idlest != NULL)
        session_say(session,
                    "You are also logged in from %s. To take over that session, type %sRESUME %u.",
                    own.idlest->connection.place, command_line_slash_for(session, "RESUME"),
                    own.idlest->number);
    if (dialect != NULL) {
        session->checkpoint.id = found->id;
        session->checkpoint.exists = session->checkpoint.restoring = true;
        ProgramSource source = {found->source, found->is_saved};
        TEXT_COPY(source.author, found->author);
        basic_load_block(session->basic, found->name, found->text, found->length, &source,
                         found->is_saved ? LOAD_ONLY : LOAD_AS_UNSAVED);
        found->text = NULL;
    } else if (session->user.account.login_program[0] != '\0') {
        load_program(session, session->user.account.login_program, LOAD_AND_RUN);
    }
}

static void on_checkpoint_found(Session *session, SessionJob *job)
{
    RestoreJob *restore = (RestoreJob *)job;
    if (session->presence == PRESENCE_ATTACHED)
        start_workspace(session, job->job.status == STORE_OK ? &restore->workspace : NULL);
    free(restore->taken);
    free(restore->workspace.text);
}

static void find_workspace(Session *session)
{
    const OwnSessions own = find_own_sessions(session);
    if (join_another(session, &own))
        return;
    if (session->user.is_guest) {
        admission_start_workspace(session, NULL);
        return;
    }
    RestoreJob job = {
        {{false, find_checkpoint, .lane = JOB_LANE_CHECKPOINTS}, .then = on_checkpoint_found}};
    TEXT_COPY(job.owner, session->user.account.name);
    job.taken = calloc((size_t)own.attached + 1, sizeof *job.taken);
    FOR_EACH_SESSION_OF (other, session->server, session->user.account.name) {
        if (job.taken != NULL && job.taken_count < (size_t)own.attached &&
            session_is_same_user(session, other))
            job.taken[job.taken_count++] = other->checkpoint.id;
    }
    session_submit(session, &job.base, sizeof job);
}

typedef struct {
    OwnerJob base;
    MailCount count;
} MailJob;

static StoreStatus count_mail(Database *database, Job *work)
{
    MailJob *job = (MailJob *)work;
    return mail_count(database, job->base.owner, &job->count);
}

static void on_mail_counted(Session *session, SessionJob *finished)
{
    const MailCount count = ((MailJob *)finished)->count;
    if (count.unread > 0)
        session_say(session, "You have %d new message%s. Type MAIL to read your mail.",
                    count.unread, count.unread == 1 ? "" : "s");
    if (session->presence == PRESENCE_ATTACHED)
        find_workspace(session);
}

void admission_begin(Session *session)
{
    MailJob job = {{{{false, count_mail}, .then = on_mail_counted}}};
    TEXT_COPY(job.base.owner, session->user.owner);
    if (session->user.is_guest)
        find_workspace(session);
    else
        session_submit(session, &job.base.base, sizeof job);
}
