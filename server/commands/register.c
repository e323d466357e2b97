/* REGISTER: a guest makes an account, and keeps the files and workspace of the visit. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "server/activities/password_check.h"
#include "server/activities/question.h"
#include "server/base/log.h"
#include "server/commands/commands.h"

#define NOT_MADE "No account was made"
#define TOO_MANY_FROM_ADDRESS \
    "No more accounts can be made from your address today. Please ask the operator."

typedef struct {
    Activity base;
    Account account;
    char password[PASSWORD_MAX + 1];
} Registration;

typedef struct {
    SessionJob base;
    Account account;
    char guest[STORED_NAME_MAX + 2];
    int64_t accounts_most;
    int64_t disk_used;
    RegistrationRecord *record;
} RegistrationJob;

static Registration *registration_of(const Session *session)
{
    return (Registration *)session->activity;
}

/* With no verdict, the user has been told already. */
static void finish(Session *session, const char *verdict)
{
    if (verdict != NULL)
        session_say(session, "%s", verdict);
    activity_end(session);
    session_prompt(session);
}

/* Why this session cannot register just now, or NULL. */
static const char *reason_to_refuse(const Session *session)
{
    const Server *server = session->server;
    const Settings *settings = &server->settings;
    if (!session->user.is_guest)
        return "You have an account already.";
    if (settings->registration != SWITCH_ON || session_is_local(session))
        return "Accounts are made by the operator here.";
    if (registrations_from(&server->registrations, session->connection.origin,
                           uv_now(server->loop)) >= settings->accounts_per_address)
        return TOO_MANY_FROM_ADDRESS;
    if (basic_memory_used(session->basic) > (size_t)settings->new_work_area)
        return "Your workspace is larger than a new account's may be. SAVE the program, and clear "
               "the workspace first.";
    return NULL;
}

/* The jobs. The same checks are made before the password is asked for, and as it is stored. */

static StoreStatus check_room(Database *database, Job *work)
{
    RegistrationJob *job = (RegistrationJob *)work;
    int64_t count = 0;
    STORE_TRY(account_count_in_group(database, job->account.group, &count));
    if (count >= job->accounts_most)
        return STORE_TOO_MANY;
    const StoreStatus found = account_get(database, job->account.name, &(Account){0});
    if (found != STORE_MISSING)
        return found == STORE_OK ? STORE_EXISTS : found;
    STORE_TRY(file_space_used(database, job->guest, &job->disk_used));
    return job->disk_used > job->account.disk_quota ? STORE_OVER_QUOTA : STORE_OK;
}

static StoreStatus make_account(Database *database, Job *work)
{
    const RegistrationJob *job = (RegistrationJob *)work;
    STORE_TRY(check_room(database, work));
    return account_add_for_guest(database, &job->account, job->guest);
}

static RegistrationJob new_job(const Session *session, bool writes,
                               void (*then)(Session *, SessionJob *))
{
    RegistrationJob job = {{{writes, writes ? make_account : check_room}, .then = then},
                           registration_of(session)->account,
                           .accounts_most = session->server->settings.accounts_in_all};
    TEXT_COPY(job.guest, session->user.owner);
    return job;
}

static void explain_failure(Session *session, const RegistrationJob *job)
{
    const StoreStatus status = job->base.job.status;
    if (status == STORE_EXISTS) {
        session_say(session, "The name %s is taken. Please try another.", job->account.name);
    } else if (status == STORE_TOO_MANY) {
        log_limited(LOG_REFUSALS, "session %u: refused a new account: accounts_in_all is reached",
                    session->number);
        session_say(session, "There is no room for more accounts. Please ask the operator.");
    } else if (status == STORE_OVER_QUOTA) {
        session_say(
            session,
            "Your files take %lld bytes, and a new account may have %lld. UNSAVE some first.",
            (long long)job->disk_used, (long long)job->account.disk_quota);
    } else {
        session_say(session, "The disk failed. " NOT_MADE ".");
    }
    finish(session, NULL);
}

/* A session that is ending still becomes the account's, so that its workspace is kept. */
static void on_account_made(Session *session, SessionJob *finished)
{
    const RegistrationJob *job = (RegistrationJob *)finished;
    session->user.is_changing = false;
    if (finished->job.status != STORE_OK) {
        *job->record = (RegistrationRecord){0};
        explain_failure(session, job);
        return;
    }
    session_identify(session, &job->account);
    usage_note_login(session);
    memory_use_update(session);
    basic_set_work_area(session->basic, session_work_area(session));
    log_event("session %u: a guest from %s registered as %s", session->number,
              session->connection.place, job->account.name);
    session_say(session,
                "You are now %s. Your files and your program are kept for your next login.",
                job->account.name);
    finish(session, NULL);
}

static void store(Session *session, PasswordVerdict verdict, const char *hash)
{
    Server *server = session->server;
    const char *refusal = verdict == PASSWORD_GOOD ? reason_to_refuse(session) : NOT_MADE ".";
    if (refusal != NULL) {
        finish(session, refusal);
        return;
    }
    RegistrationJob job = new_job(session, true, on_account_made);
    TEXT_COPY(job.account.password_hash, hash);
    /* The registration counts from now, or many at once would all pass the limit. */
    job.record =
        registrations_add(&server->registrations, session->connection.origin, uv_now(server->loop));
    /* An upload that finished after the job would belong to the guest, who is no more. */
    session->user.is_changing = true;
    session_move_side_channel(session, session);
    session_submit(session, &job.base, sizeof job);
}

/* The dialogue. */

static void take_repeated(Session *session, const char *line)
{
    if (line == NULL || strcmp(line, registration_of(session)->password) != 0)
        finish(session, "The two are different. " NOT_MADE ".");
    else
        password_hash_begin(session, line, store);
}

static void take_password(Session *session, const char *line)
{
    const char *problem = line != NULL ? password_problem(line) : "it was interrupted";
    if (problem != NULL) {
        session_say(session, NOT_MADE ": %s.", problem);
        finish(session, NULL);
        return;
    }
    TEXT_COPY(registration_of(session)->password, line);
    question_ask(session, "NEW PASSWORD AGAIN: ", true, take_repeated);
}

static void ask_password_if_room(Session *session, SessionJob *job)
{
    if (job->job.status == STORE_OK)
        question_ask(session, "NEW PASSWORD: ", true, take_password);
    else
        explain_failure(session, (RegistrationJob *)job);
}

static Account new_account(const Session *session, const char *name)
{
    const Settings *settings = &session->server->settings;
    Account account = {.disk_quota = settings->new_disk_quota,
                       .work_area = settings->new_work_area,
                       .terminals = settings->new_terminals,
                       .cpu_limit = settings->new_cpu_seconds != 0 ? settings->new_cpu_seconds
                                                                   : ACCOUNT_DEFAULT};
    TEXT_COPY(account.name, name);
    TEXT_COPY(account.group, settings->new_group);
    TEXT_COPY(account.registered_from, session->connection.place);
    return account;
}

void command_register(Session *session, const char *arguments)
{
    static const ActivityKind kind = {sizeof(Registration), .lapses = true};
    const char *refusal = reason_to_refuse(session);
    if (refusal != NULL) {
        session_reply(session, "%s", refusal);
    } else if (!text_is_account_name(arguments) || !isalpha(arguments[0])) {
        session_reply(session,
                      "Give a name, as in REGISTER ADA: a letter, then up to %d letters, digits "
                      "and . _ -",
                      STORED_NAME_MAX - 1);
    } else if (text_is_staff_name(arguments)) {
        session_reply(session, "The name %s is reserved. Please try another.", arguments);
    } else {
        Registration *registration = activity_begin(session, &kind);
        registration->account = new_account(session, arguments);
        const RegistrationJob job = new_job(session, false, ask_password_if_room);
        session_submit(session, &job.base, sizeof job);
    }
}
