/* The steps that logging in and changing a password share. They work on session->login. */
#ifndef SERVER_SESSION_CREDENTIALS_H
#define SERVER_SESSION_CREDENTIALS_H

#include "server/session/session.h"

typedef struct {
    SessionJob base;
    char name[GUESS_KEY_SIZE];
    Account account;
} LookUp;

/* False if there is no memory. */
bool credentials_begin(Session *session);
void credentials_free(Session *session);

/* `then` gets a LookUp. */
void credentials_look_up(Session *session, const char *name,
                         void (*then)(Session *session, SessionJob *job));

/* Checks the task's password against `hash`, or if that is empty, makes one. `done` must start by
 * calling credentials_hashed. */
void credentials_hash(Session *session, const char *hash, void (*done)(PasswordTask *task));
Session *credentials_hashed(PasswordTask *task);

/* Waits, and then takes the next step of the dialogue. */
void credentials_delay(Session *session, uint64_t milliseconds, void (*next)(Session *session));

/* Counts and logs a wrong password, and waits as long as it has earned. */
void credentials_punish(Session *session, void (*next)(Session *session));

#endif
