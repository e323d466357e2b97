#include "server/session/counted_buffer.h"

#include <stdlib.h>

#include "server/session/memory_use.h"

bool counted_buffer_grow(Session *session, CountedBuffer *buffer, size_t capacity)
{
    if (!memory_use_take(session, capacity - buffer->capacity, false))
        return false;
    char *bytes = realloc(buffer->bytes, capacity);
    if (bytes == NULL) {
        memory_use_give_back(session, capacity - buffer->capacity);
        return false;
    }
    *buffer = (CountedBuffer){bytes, buffer->length, capacity};
    return true;
}

void counted_buffer_free(Session *session, CountedBuffer *buffer)
{
    if (buffer->capacity > 0)
        memory_use_give_back(session, buffer->capacity);
    free(buffer->bytes);
    *buffer = (CountedBuffer){0};
}
