#include "server/session/lookup.h"

#include <stdio.h>
#include <strings.h>

#include "server/session/session.h"

enum {
    CALLERS_LOOKED_AT = 256 /* more than wait for their passwords to be checked, by default */
};

void lookup_add(Session *session)
{
    IndexEntry *entry = &session->index;
    snprintf(entry->number, sizeof entry->number, "%u", session->number);
    TAILQ_INSERT_TAIL(&session->server->index.all, entry, in_all);
    name_index_add(&session->server->index.by_number, &entry->by_number, entry->number);
}

void lookup_add_user(Session *session)
{
    name_index_add(&session->server->index.by_user, &session->index.by_user,
                   session->user.account.name);
}

void lookup_remove(Session *session)
{
    TAILQ_REMOVE(&session->server->index.all, &session->index, in_all);
    name_index_remove(&session->index.by_number);
    name_index_remove(&session->index.by_user);
}

void lookup_add_connection(Session *session, const char *origin)
{
    TEXT_COPY(session->connection.origin, origin);
    name_index_add(&session->server->index.by_origin, &session->index.by_origin,
                   session->connection.origin);
    session->connection.is_counted = true;
    session->server->connection_count++;
}

void lookup_remove_connection(Session *session)
{
    name_index_remove(&session->index.by_origin);
    session->server->connection_count -= session->connection.is_counted;
    session->connection.is_counted = false;
}

bool lookup_has_connections(const Server *server, const char *origin, int64_t count)
{
    const NameEntry *entry = NULL;
    while (count > 0 && (entry = name_index_find(&server->index.by_origin, origin, entry)) != NULL)
        count--;
    return count == 0;
}

Session *lookup_slowest_caller(const Server *server)
{
    IndexEntry *oldest = TAILQ_FIRST(&server->index.callers);
    IndexEntry *entry = oldest;
    for (int looked = 0; looked < CALLERS_LOOKED_AT && entry != NULL; looked++) {
        if (session_at(entry)->jobs.count == 0)
            return session_at(entry);
        entry = TAILQ_NEXT(entry, in_queue);
    }
    return oldest != NULL ? session_at(oldest) : NULL;
}

Session *lookup_slowest_caller_from(const Server *server, const char *origin)
{
    Session *slowest = NULL;
    NameEntry *entry = NULL;
    while ((entry = name_index_find(&server->index.by_origin, origin, entry)) != NULL) {
        Session *session = CONTAINER_OF(entry, Session, index.by_origin);
        if (!session->user.is_logged_in && session->jobs.count == 0 &&
            (slowest == NULL || session->number < slowest->number))
            slowest = session;
    }
    return slowest;
}

Session *lookup_number(const Server *server, const char *number)
{
    NameEntry *entry = name_index_find(&server->index.by_number, number, NULL);
    Session *session = entry != NULL ? CONTAINER_OF(entry, Session, index.by_number) : NULL;
    return session != NULL && session->presence != PRESENCE_ENDING ? session : NULL;
}

Session *lookup_user(const Server *server, const char *name, const Session *session)
{
    NameEntry *entry = name_index_find(&server->index.by_user, name,
                                       session != NULL ? &session->index.by_user : NULL);
    for (; entry != NULL; entry = name_index_find(&server->index.by_user, name, entry)) {
        Session *next = CONTAINER_OF(entry, Session, index.by_user);
        if (next->presence != PRESENCE_ENDING)
            return next;
    }
    return NULL;
}

Addressee session_addressee(const Server *server, const char *name)
{
    FOR_EACH_SESSION_OF (session, server, name) {
        if (session->user.is_logged_in)
            return (Addressee){.user = name};
    }
    return (Addressee){.session = lookup_number(server, name)};
}

Session *lookup_addressee(const Server *server, Addressee addressee, const Session *session)
{
    if (addressee.user != NULL)
        return lookup_user(server, addressee.user, session);
    return session == NULL ? addressee.session : NULL;
}
