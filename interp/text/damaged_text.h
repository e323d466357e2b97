/* Decoding as much of a text file as can be: a line with a bad byte spoils only itself. */
#ifndef INTERP_TEXT_DAMAGED_TEXT_H
#define INTERP_TEXT_DAMAGED_TEXT_H

#include "interp/text/encoding.h"

enum {
    DAMAGED_LINES_MAX = 16 /* at the next, decoding stops */
};

typedef struct {
    size_t at; /* in the text, where the line is cut short by a question mark */
    Decoding cause;
} Damage;

typedef struct {
    Buffer text;
    Damage damage[DAMAGED_LINES_MAX];
    size_t damage_count;
    Decoding ending;     /* why the text stops where it does; DECODED at the end of the file */
    size_t unread_lines; /* from there on */
} DecodedText;

/* `decoded` starts zeroed, and the caller frees its text. */
void damaged_text_decode(const uint8_t *bytes, size_t length, DecodedText *decoded);

#endif
