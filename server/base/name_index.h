/* A hash table of things by name, ignoring case. Its entries are members of the things, and several
 * may have one name. Zeroed, a table is empty and an entry is in none. */
#ifndef SERVER_BASE_NAME_INDEX_H
#define SERVER_BASE_NAME_INDEX_H

#include <stddef.h>
#include <sys/queue.h>

enum {
    NAME_INDEX_BUCKETS = 4096
};

typedef struct NameEntry {
    const char *name; /* NULL while it is in no table */
    LIST_ENTRY(NameEntry) in_bucket;
} NameEntry;

typedef struct {
    LIST_HEAD(, NameEntry) buckets[NAME_INDEX_BUCKETS];
} NameIndex;

/* Has a secret key, so that callers cannot choose names that collide. For the loop's thread. */
size_t name_hash(const char *name);

/* Moves the entry, if it is in a table already. `name` must last while it is in this one. */
void name_index_add(NameIndex *index, NameEntry *entry, const char *name);
void name_index_remove(NameEntry *entry);

/* The next entry of that name after `entry`, or the first if that is NULL. NULL if there is none.
 */
NameEntry *name_index_find(const NameIndex *index, const char *name, const NameEntry *entry);

#endif
