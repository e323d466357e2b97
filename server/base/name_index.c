#include "server/base/name_index.h"

#include <string.h>
#include <strings.h>

#include <sodium.h>

#include "server/base/text.h"

enum {
    HASHED_SIZE = 64
};

size_t name_hash(const char *name)
{
    static unsigned char key[crypto_shorthash_KEYBYTES];
    static bool has_key;
    if (!has_key)
        crypto_shorthash_keygen(key);
    has_key = true;

    char capitals[HASHED_SIZE];
    TEXT_COPY(capitals, name);
    text_upper_case(capitals);
    unsigned char bytes[crypto_shorthash_BYTES];
    crypto_shorthash(bytes, (const unsigned char *)capitals, strlen(capitals), key);
    size_t hash;
    memcpy(&hash, bytes, sizeof hash);
    return hash;
}

void name_index_add(NameIndex *index, NameEntry *entry, const char *name)
{
    name_index_remove(entry);
    const size_t bucket = name_hash(name) % NAME_INDEX_BUCKETS;
    entry->name = name;
    LIST_INSERT_HEAD(&index->buckets[bucket], entry, in_bucket);
}

void name_index_remove(NameEntry *entry)
{
    if (entry->name != NULL)
        LIST_REMOVE(entry, in_bucket);
    *entry = (NameEntry){0};
}

NameEntry *name_index_find(const NameIndex *index, const char *name, const NameEntry *entry)
{
    NameEntry *next = entry != NULL
                          ? LIST_NEXT(entry, in_bucket)
                          : LIST_FIRST(&index->buckets[name_hash(name) % NAME_INDEX_BUCKETS]);
    while (next != NULL && strcasecmp(next->name, name) != 0)
        next = LIST_NEXT(next, in_bucket);
    return next;
}
