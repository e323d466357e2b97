/* Growing text on the C heap, for reading program files outside any user's work area. */
#ifndef INTERP_TEXT_BUFFER_H
#define INTERP_TEXT_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed, it is empty. Once memory has run out, nothing more is added. */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
    bool exhausted;
} Buffer;

void buffer_add(Buffer *buffer, const void *bytes, size_t length);
void buffer_add_byte(Buffer *buffer, char byte);
void buffer_free(Buffer *buffer);

#endif
