/* Bytes that a session holds outside its work area: a tape, a message, or a file on its way. */
#ifndef SERVER_SESSION_COUNTED_BUFFER_H
#define SERVER_SESSION_COUNTED_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

#include "server/session/types.h"

/* Zeroed, it is empty. */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity; /* which is counted in the session's memory */
} CountedBuffer;

/* Raises the capacity. False if memory is short; the bytes stay as they were. */
bool counted_buffer_grow(Session *session, CountedBuffer *buffer, size_t capacity);

void counted_buffer_free(Session *session, CountedBuffer *buffer);

#endif
