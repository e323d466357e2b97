/* Checking a password, or hashing a new one, with the delays that slow down guessing. */
#ifndef SERVER_ACTIVITIES_PASSWORD_CHECK_H
#define SERVER_ACTIVITIES_PASSWORD_CHECK_H

#include "server/session/session.h"

typedef enum {
    PASSWORD_GOOD,
    PASSWORD_BAD,
    PASSWORD_UNCHECKED, /* through no fault of the user's, who has been told why */
} PasswordVerdict;

/* Called once the activity has ended, unless the session is ending. `hash` is the one that the
 * password matched, or was given. */
typedef void (*PasswordDone)(Session *session, PasswordVerdict verdict, const char *hash);

/* Waits as long as earlier guesses have earned, and checks the password against the account called
 * `name`. The account may change meanwhile, so `done` must hold it to the hash. */
void password_check_begin(Session *session, const char *name, const char *password,
                          PasswordDone done);

void password_hash_begin(Session *session, const char *password, PasswordDone done);

#endif
