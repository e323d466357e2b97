#include "interp/text/buffer.h"

#include <stdlib.h>
#include <string.h>

void buffer_add(Buffer *buffer, const void *bytes, size_t length)
{
    if (buffer->exhausted || length == 0)
        return;
    if (buffer->length + length > buffer->capacity) {
        const size_t capacity = (buffer->length + length) * 2;
        char *larger = realloc(buffer->bytes, capacity);
        buffer->exhausted = larger == NULL;
        if (larger == NULL)
            return;
        buffer->bytes = larger;
        buffer->capacity = capacity;
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
}

void buffer_add_byte(Buffer *buffer, char byte)
{
    buffer_add(buffer, &byte, 1);
}

void buffer_free(Buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
