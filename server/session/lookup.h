/* Finding sessions by number, by user and by address. */
#ifndef SERVER_SESSION_LOOKUP_H
#define SERVER_SESSION_LOOKUP_H

#include "server/core/server.h"
#include "server/session/types.h"

/* From these on, a session can be found by its number, and by its account's name. */
void lookup_add(Session *session);
void lookup_add_user(Session *session);
void lookup_remove(Session *session);

/* Counts a session toward the limits on connections, in all and from `origin`. */
void lookup_add_connection(Session *session, const char *origin);
void lookup_remove_connection(Session *session);

/* Whether there are at least `count` from that origin. */
bool lookup_has_connections(const Server *server, const char *origin, int64_t count);

/* The connection that has been longest at logging in, or NULL. One that waits for its password to
 * be checked is passed over if another will do, as that wait is ours. */
Session *lookup_slowest_caller(const Server *server);

/* The same among those from one origin, where one that waits for us is always passed over. */
Session *lookup_slowest_caller_from(const Server *server, const char *origin);

/* NULL if there is no such session, or it is ending. */
Session *lookup_number(const Server *server, const char *number);

/* As session_after, among those known to be this user's, whether or not their login is complete. */
Session *lookup_user(const Server *server, const char *name, const Session *session);

/* What a name that was typed picks out: the sessions of that user, or if there are none, the
 * session of that number. A user's name may be all digits, and must not pick out both. */
typedef struct {
    const char *user; /* NULL if it is taken as a number */
    Session *session; /* of that number, or NULL */
} Addressee;

Addressee session_addressee(const Server *server, const char *name);

/* As session_after, among those that are picked out. */
Session *lookup_addressee(const Server *server, Addressee addressee, const Session *session);

#define FOR_EACH_SESSION_OF(session, server, name)                                 \
    for (Session * (session) = lookup_user(server, name, NULL); (session) != NULL; \
         (session) = lookup_user(server, name, session))

#define FOR_EACH_ADDRESSEE(session, server, addressee)                                       \
    for (Session * (session) = lookup_addressee(server, addressee, NULL); (session) != NULL; \
         (session) = lookup_addressee(server, addressee, session))

#endif
