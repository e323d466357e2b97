/* A doubly linked ring, whose links are members of the things on it. */
#ifndef SERVER_BASE_LIST_H
#define SERVER_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Link {
    struct Link *next, *previous;
} Link;

#define CONTAINER_OF(pointer, Type, member) \
    ((Type *)(void *)((char *)(pointer)-offsetof(Type, member)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Makes an empty list, or a link that is on none. */
static inline void list_init(Link *link)
{
    link->next = link->previous = link;
}

static inline bool list_is_empty(const Link *list)
{
    return list->next == list;
}

static inline void list_remove(Link *link)
{
    link->previous->next = link->next;
    link->next->previous = link->previous;
    list_init(link);
}

static inline void list_append(Link *list, Link *link)
{
    link->next = list;
    link->previous = list->previous;
    list->previous->next = link;
    list->previous = link;
}

#endif
