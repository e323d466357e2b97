/* What finds sessions without a walk of them all. session/lookup.c keeps the indexes, and
 * session/memory_use.c the queues. */
#ifndef SERVER_CORE_SESSION_INDEX_H
#define SERVER_CORE_SESSION_INDEX_H

#include <stdbool.h>
#include <sys/queue.h>

#include "server/base/macros.h"
#include "server/base/name_index.h"

/* A session's place in the index. */
typedef struct IndexEntry IndexEntry;
typedef TAILQ_HEAD(IndexQueue, IndexEntry) IndexQueue;

struct IndexEntry {
    char number[12];
    NameEntry by_number, by_user, by_origin;
    TAILQ_ENTRY(IndexEntry) in_all, in_queue;
    IndexQueue *queue; /* `callers`, `absent` or NULL */
    LIST_ENTRY(IndexEntry) in_with_caches;
    bool may_have_caches;
};

typedef struct {
    IndexQueue all; /* with those that are ending */
    NameIndex by_number;
    NameIndex by_user;
    NameIndex by_origin; /* connections only */
    size_t logged_in;

    /* Those that give way when memory is short, oldest first. */
    IndexQueue callers; /* connections that have not logged in */
    IndexQueue absent;  /* accounts' workspaces with no terminal */

    LIST_HEAD(, IndexEntry) with_caches; /* all that may have some to evict, in no order */
} SessionIndex;

#endif
