/* The PASSWORD command. */
#include <stdio.h>
#include <string.h>

#include "server/log.h"
#include "server/session/commands.h"
#include "server/session/credentials.h"

static void leave_password(Session *session, const char *verdict)
{
    session_say(session, "%s", verdict);
    credentials_free(session);
    commands_done(session);
}

static StoreStatus store_password(Database *database, Job *job)
{
    const Account *wanted = &((LookUp *)job)->account;
    Account account;
    STORE_TRY(account_get(database, wanted->name, &account));
    TEXT_COPY(account.password_hash, wanted->password_hash);
    return account_update(database, &account);
}

static void on_password_stored(Session *session, SessionJob *job)
{
    if (job->job.status == STORE_OK)
        log_event("session %u: %s changed their password", session->number, session->account.name);
    leave_password(session, job->job.status == STORE_OK
                                ? "Your password is changed."
                                : "The disk failed. Your password is not changed.");
}

static void on_hashed(PasswordTask *task)
{
    Session *session = credentials_hashed(task);
    LookUp job = {{{true, store_password}, .then = on_password_stored},
                  .account = session->account};
    TEXT_COPY(job.account.password_hash, task->hash);
    if (task->succeeded)
        session_submit(session, &job.base, sizeof job);
    else
        leave_password(session, "Your password is not changed.");
}

static void take_repeated(Session *session, const char *line)
{
    if (line == NULL || strcmp(line, session->login->task.password) != 0)
        leave_password(session, "The two are different. Your password is not changed.");
    else
        credentials_hash(session, "", on_hashed);
}

static void take_new(Session *session, const char *line)
{
    const char *problem = line != NULL ? password_problem(line) : "it was interrupted";
    if (problem != NULL) {
        char verdict[BASIC_WHY_MAX];
        snprintf(verdict, sizeof verdict, "Your password is not changed: %s.", problem);
        leave_password(session, verdict);
        return;
    }
    TEXT_COPY(session->login->task.password, line);
    session_ask(session, "NEW PASSWORD AGAIN: ", true, take_repeated);
}

static void refuse_old(Session *session)
{
    leave_password(session, "That is the wrong password.");
}

static void on_old_checked(PasswordTask *task)
{
    Session *session = credentials_hashed(task);
    if (!task->was_started)
        return;
    if (task->succeeded && session->login->is_known)
        session_ask(session, "NEW PASSWORD: ", true, take_new);
    else
        credentials_punish(session, refuse_old);
}

static void check_old(Session *session, SessionJob *job)
{
    const char *hash = job->job.status == STORE_OK ? ((LookUp *)job)->account.password_hash : "";
    session->login->is_known = hash[0] != '\0';
    credentials_hash(session, hash, on_old_checked);
}

static void take_old(Session *session, const char *line)
{
    if (line == NULL) {
        leave_password(session, "Your password is not changed.");
        return;
    }
    TEXT_COPY(session->login->name, session->account.name);
    TEXT_COPY(session->login->task.password, line);
    credentials_look_up(session, session->account.name, check_old);
}

void command_password(Session *session, const char *arguments)
{
    (void)arguments;
    if (session->is_guest || !credentials_begin(session))
        leave_password(session, "A guest has no password.");
    else
        session_ask(session, "OLD PASSWORD: ", true, take_old);
}
