/* A program as SAVE or CSAVE wrote it: plain, protected or for a cassette. After a heading, each
 * line is the address of the next, its number, its bytes and a zero. An address of 0 ends it. */
#ifndef INTERP_DIALECTS_MICROSOFT_SAVED_PROGRAM_H
#define INTERP_DIALECTS_MICROSOFT_SAVED_PROGRAM_H

#include <stddef.h>
#include <stdint.h>

#include "interp/dialects/microsoft/tokens.h"

typedef enum {
    PIECE_CHARACTER, /* among the statements */
    PIECE_QUOTED,    /* a character between quotation marks */
    PIECE_DATA,      /* any other character after DATA */
    PIECE_REMARK,
    PIECE_TOKEN,
    PIECE_OCTAL,
    PIECE_HEX,
    PIECE_WHOLE,
    PIECE_SINGLE, /* these two are as constants.h takes them */
    PIECE_DOUBLE,
} PieceKind;

typedef struct {
    PieceKind kind;
    uint64_t value;
} Piece;

enum {
    SAVED_PIECES_MAX = 512 /* twice what could be typed */
};

typedef struct {
    unsigned link, number;
    size_t count;
    Piece pieces[SAVED_PIECES_MAX];
} SavedLine;

enum {
    NO_SAVED_LINE = -1
};

typedef struct {
    const uint8_t *bytes; /* after the heading */
    size_t length;
    bool is_protected;
    MicrosoftRelease release;   /* that wrote it, as far as can be told */
    bool has_lower_disk_tokens; /* one release for CP/M gave CVI to MKD$ the codes before theirs */
    bool is_whole;              /* it has its end */
    int32_t last_line;          /* that could be read */
    int32_t last_sound;         /* the line before the first stray link, if there is one */
} SavedProgram;

/* False if the bytes are in none of those forms. They must last as long as `program`. */
bool saved_program_open(const uint8_t *bytes, size_t length, SavedProgram *program);

/* Takes the line at `*at`, which starts as 0, and moves that on. False if there are no more. */
bool saved_program_line(const SavedProgram *program, size_t *at, SavedLine *line);

#endif
