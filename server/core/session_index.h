/* What finds sessions without a walk of them all. session/lookup.c keeps the indexes, and
 * session/memory_use.c the queues. */
#ifndef SERVER_CORE_SESSION_INDEX_H
#define SERVER_CORE_SESSION_INDEX_H

#include <sys/queue.h>

#include "server/base/list.h"
#include "server/base/name_index.h"

/* Zeroed, it is empty. */
typedef struct {
    NameIndex by_number;
    NameIndex by_user;
    NameIndex by_origin; /* connections only */
    size_t logged_in;

    /* Those that give way when memory is short, oldest first. */
    Link callers; /* connections that have not logged in */
    Link absent;  /* accounts' workspaces with no terminal */

    LIST_HEAD(, Session) with_caches; /* all that may have some to evict, in no order */
} SessionIndex;

/* A session's place in it. */
typedef struct {
    char number[12];
    NameEntry by_number, by_user, by_origin;
    Link queue;
} IndexEntry;

#endif
