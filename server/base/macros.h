/* Two macros that C lacks. */
#ifndef SERVER_BASE_MACROS_H
#define SERVER_BASE_MACROS_H

#include <stddef.h>

#define CONTAINER_OF(pointer, Type, member) \
    ((Type *)(void *)((char *)(pointer)-offsetof(Type, member)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
