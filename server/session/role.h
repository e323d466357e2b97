/* Teachers and operators: who has a role just now, and whom it reaches. */
#ifndef SERVER_SESSION_ROLE_H
#define SERVER_SESSION_ROLE_H

#include "server/session/types.h"
#include "storage/storage.h"

/* Each may do all that those before it may. */
typedef enum {
    ROLE_NONE,
    ROLE_TEACHER,
    ROLE_OPERATOR,
    ROLE_CONSOLE, /* whoever can run `tsbasic admin` on the host */
} Role;

/* Who is giving an order. It is a copy, so any thread may have it. Zeroed, it reaches nobody. */
typedef struct {
    Role role;
    char name[STORED_NAME_MAX + 1]; /* empty for the console */
    char teaches[NAME_LIST_SIZE];
} Authority;

#define ROLE_NEEDS_SECURITY                                                                     \
    "Your role works only over TLS, SSH, loopback or a local serial line, and this is none of " \
    "those."

Role account_role(const Account *account);

/* What the account may do, on a line where roles work. */
Authority account_authority(const Account *account);

/* What the session may do at this moment. Ask afresh at each use: roles end at once. */
Authority session_authority(const Session *session);

bool authority_has_group(const Authority *authority, const char *group);

/* A teacher reaches the accounts of those groups that have no role and are not librarians. */
bool authority_reaches(const Authority *authority, const Account *account);

/* Only an operator reaches a guest, or a caller who has not logged in. */
bool authority_reaches_session(const Authority *authority, const Session *session);

/* Whether it is one of those whom the authority teaches. An operator's reach is wider than this. */
bool authority_teaches(const Authority *authority, const Account *account);

/* Whether it is one that a teacher of its group would reach. */
bool account_is_in_class(const Account *account);

/* Whether QUIET is on for the account. `quiet_groups` has commas between. */
bool account_is_quiet(const Account *account, const char *quiet_groups);

/* Logs that the session has used its role, as in role_log(session, "WATCH", "ann"). */
void role_log(const Session *session, const char *use, const char *detail);

#endif
