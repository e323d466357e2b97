#include "server/activities/password_change.h"

#include <stdio.h>
#include <string.h>

#include "server/activities/password_check.h"
#include "server/activities/question.h"
#include "server/base/log.h"

#define NOT_CHANGED "Your password is not changed."

typedef struct {
    Activity base;
    bool was_left; /* the terminal has gone since the dialogue began */
    char old_hash[PASSWORD_HASH_SIZE];
    char new_password[PASSWORD_MAX + 1];
} PasswordChange;

static PasswordChange *change_of(const Session *session)
{
    return (PasswordChange *)session->activity;
}

static void finish(Session *session, const char *verdict)
{
    session_say(session, "%s", verdict);
    activity_end(session);
    session_prompt(session);
}

typedef struct {
    SessionJob base;
    char old_hash[PASSWORD_HASH_SIZE], new_hash[PASSWORD_HASH_SIZE];
    char name[STORED_NAME_MAX + 1];
    Account account; /* as it is stored */
} StoreJob;

/* The old password gives a right only to the account that it was checked against. */
static StoreStatus store_password(Database *database, Job *job)
{
    StoreJob *change = (StoreJob *)job;
    Account *account = &change->account;
    STORE_TRY(account_get(database, change->name, account));
    if (account->locked || strcmp(account->password_hash, change->old_hash) != 0)
        return STORE_REFUSED;
    TEXT_COPY(account->password_hash, change->new_hash);
    return account_update(database, account);
}

static void on_password_stored(Session *session, SessionJob *job)
{
    if (job->job.status == STORE_OK) {
        log_event("session %u: %s changed their password", session->number,
                  session->user.account.name);
        sessions_apply_account(session->server, &((StoreJob *)job)->account);
        finish(session, "Your password is changed.");
    } else if (job->job.status == STORE_FAILED) {
        finish(session, "The disk failed. Your password is not changed.");
    } else {
        finish(session, "The account was changed meanwhile, so this password is not stored.");
    }
}

static void store(Session *session, PasswordVerdict verdict, const char *hash)
{
    StoreJob job = {{{true, store_password}, .then = on_password_stored}};
    TEXT_COPY(job.name, session->user.account.name);
    TEXT_COPY(job.old_hash, change_of(session)->old_hash);
    TEXT_COPY(job.new_hash, hash);
    if (verdict == PASSWORD_GOOD)
        session_submit(session, &job.base, sizeof job);
    else
        finish(session, NOT_CHANGED);
}

static void take_repeated(Session *session, const char *line)
{
    if (line == NULL || strcmp(line, change_of(session)->new_password) != 0)
        finish(session, "The two are different. Your password is not changed.");
    else
        password_hash_begin(session, line, store);
}

static void take_new(Session *session, const char *line)
{
    const char *problem = line != NULL ? password_problem(line) : "it was interrupted";
    if (problem != NULL) {
        char verdict[BASIC_WHY_MAX];
        snprintf(verdict, sizeof verdict, "Your password is not changed: %s.", problem);
        finish(session, verdict);
        return;
    }
    TEXT_COPY(change_of(session)->new_password, line);
    question_ask(session, "NEW PASSWORD AGAIN: ", true, take_repeated);
}

static void after_check(Session *session, PasswordVerdict verdict, const char *hash)
{
    PasswordChange *change = change_of(session);
    TEXT_COPY(change->old_hash, hash);
    if (verdict != PASSWORD_GOOD)
        finish(session, verdict == PASSWORD_BAD ? "That is the wrong password." : NOT_CHANGED);
    else if (change->was_left) /* whoever has the workspace next has not given the old password */
        finish(session, NOT_CHANGED);
    else
        question_ask(session, "NEW PASSWORD: ", true, take_new);
}

static void take_old(Session *session, const char *line)
{
    if (line == NULL)
        finish(session, NOT_CHANGED);
    else
        password_check_begin(session, session->user.account.name, line, after_check);
}

static void lose_terminal(Session *session, Activity *activity)
{
    (void)session;
    ((PasswordChange *)activity)->was_left = true;
}

void password_change_begin(Session *session)
{
    static const ActivityKind kind = {sizeof(PasswordChange), .lapses = true,
                                      .lose_terminal = lose_terminal};
    activity_begin(session, &kind);
    question_ask(session, "OLD PASSWORD: ", true, take_old);
}
