#include "server/session/credentials.h"

#include <stdlib.h>

#include <sodium.h>

#include "server/log.h"
#include "server/session/commands.h"

void credentials_free(Session *session)
{
    if (session->login != NULL)
        sodium_memzero(session->login, sizeof *session->login);
    free(session->login);
    session->login = NULL;
}

bool credentials_begin(Session *session)
{
    if (session->login == NULL)
        session->login = calloc(1, sizeof *session->login);
    if (session->login != NULL)
        session->login->session = session;
    return session->login != NULL;
}

static StoreStatus find_account(Database *database, Job *job)
{
    LookUp *look_up = (LookUp *)job;
    return account_get(database, look_up->name, &look_up->account);
}

void credentials_look_up(Session *session, const char *name,
                         void (*then)(Session *session, SessionJob *job))
{
    LookUp job = {{{false, find_account}, .then = then}};
    TEXT_COPY(job.name, name);
    session_submit(session, &job.base, sizeof job);
}

void credentials_hash(Session *session, const char *hash, void (*done)(PasswordTask *task))
{
    Server *server = session->server;
    PasswordTask *task = &session->login->task;
    TEXT_COPY(task->hash, hash);
    task->memory = (size_t)server->settings.password_memory;
    task->done = done;
    if (passwords_submit(&server->passwords, task, (size_t)server->settings.password_queue)) {
        session_begin_wait(session);
        return;
    }
    server->statistics.refusals++;
    log_event("session %u: refused %s: too many passwords are waiting", session->number,
              session->place);
    session_say(session, "The system is busy checking passwords. Please try again in a minute.");
    credentials_free(session);
    if (session->is_logged_in)
        commands_done(session);
    else
        session_end(session);
}

Session *credentials_hashed(PasswordTask *task)
{
    Session *session = CONTAINER_OF(task, Login, task)->session;
    session_end_wait(session);
    return session;
}

void credentials_delay(Session *session, uint64_t milliseconds, void (*next)(Session *session))
{
    if (milliseconds == 0) {
        next(session);
    } else if (session->presence != PRESENCE_ENDING) {
        session->login->after_delay = next;
        session->is_waiting = true;
        session_set_alarm(session, ALARM_DELAY, milliseconds);
    }
}

void credentials_punish(Session *session, void (*next)(Session *session))
{
    Server *server = session->server;
    const Login *login = session->login;
    server->statistics.wrong_passwords++;
    /* A name that is no user's may be a password typed too soon. */
    log_event("session %u: wrong password for %s from %s", session->number,
              login->is_known ? login->name : "an unknown user", session->place);
    credentials_delay(
        session,
        guesses_note_wrong(&server->guesses, login->name, session->origin, uv_now(server->loop)),
        next);
}
