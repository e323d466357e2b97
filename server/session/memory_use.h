/* A session's use of the system's memory. To make room, these may evict anyone's caches; and for an
 * account, they may then end other sessions that have no terminal. */
#ifndef SERVER_SESSION_MEMORY_USE_H
#define SERVER_SESSION_MEMORY_USE_H

#include "server/core/server.h"
#include "server/session/types.h"

typedef struct {
    MemoryShare share;
    size_t granted; /* what it held when it was last given memory from outside the reserve */
} MemoryUse;

#define SHORT_OF_MEMORY "The system is short of memory"

/* Counts the session as what it has become. Call it when it logs in, ends, or gains or loses its
 * terminal. */
void memory_use_update(Session *session);
void memory_use_end(Session *session);

/* Whether there is room for a user who has been identified to have a workspace. */
bool memory_use_admit(Session *session);

/* Counts bytes that the session is about to allocate, or returns false. */
bool memory_use_take(Session *session, size_t bytes, bool is_for_saving);
void memory_use_give_back(Session *session, size_t bytes);

/* The same two, for its interpreter. */
MemoryPool memory_use_pool(Session *session);

/* Hangs up on one who is slow to log in, if need be. False if the new caller must be refused. */
bool memory_use_make_room_for_caller(Server *server);

#endif
