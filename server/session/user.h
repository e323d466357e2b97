/* Whose session it is, and what they are allowed. */
#ifndef SERVER_SESSION_USER_H
#define SERVER_SESSION_USER_H

#include "server/core/server.h"
#include "server/session/jobs.h"

typedef struct {
    bool is_logged_in;
    bool is_guest;
    bool is_changing; /* from a guest to an account, so nothing may be stored for either */
    Account account;
    char owner[STORED_NAME_MAX + 2]; /* of the user's own files */
    bool uses_files;
    bool may_have_files_open;
    bool may_have_blocks; /* locked, or a file open in which they can be */
    bool may_have_turns;
    time_t whoami_time;        /* when it last opened $WHOAMI */
    int64_t last_letter_shown; /* by MAIL, or 0 */

    /* The operator has removed the account. Long jobs read this, as a new one may take its name. */
    _Atomic bool is_removed;
} User;

/* For a guest, `account` is NULL. */
void session_identify(Session *session, const Account *account);

/* The dialects that the account may use, of those that the server offers. */
DialectSet account_dialects(const Account *account, DialectSet offered);

DialectSet session_dialects(const Session *session);
bool session_may_use(const Session *session, const Dialect *dialect);

/* The account's limit, or else the one in the settings. */
int64_t session_limit(int64_t own, int64_t usual);
size_t session_work_area(const Session *session);

#define ACCOUNTS_UNREADABLE "The accounts cannot be read just now. Please try again later."

typedef struct {
    SessionJob base;
    char name[THROTTLE_KEY_SIZE];
    Account account;
} AccountLookUp;

/* Reads an account, while the session waits. `then` gets an AccountLookUp. */
void account_look_up(Session *session, const char *name,
                     void (*then)(Session *session, SessionJob *job));

/* These apply a change to the sessions that it affects. */
void sessions_apply_account(Server *server, const Account *account);
void sessions_apply_settings(Server *server);

#endif
