/* Reads a program file as people have them, and gives the plain text that basic_load takes.
 * `tsbasic run`, imports, uploads and tapes all come through here. It may be used on any thread. */
#ifndef INTERP_PROGRAM_READER_H
#define INTERP_PROGRAM_READER_H

#include "interp/basic.h"

enum {
    PROGRAM_FILE_MAX = 8 * 1024 * 1024,
    PROGRAM_FILE_LINES_MAX = 128 * 1024, /* twice as many as there are line numbers */
    PROGRAM_WARNINGS_MAX = 20,           /* that are kept; the rest are counted */
    PROGRAM_WHY_MAX = 320
};

typedef enum {
    WARNING_BAD_NUMBER, /* the line has none, or one outside the dialect's range */
    WARNING_BAD_LINE,   /* it cannot be stored for some other cause */
    WARNING_REPEAT,     /* it replaces an earlier line of its number */
    WARNING_HARMLESS,   /* nothing of the program is lost */
} WarningKind;

typedef struct {
    WarningKind kind;
    unsigned line;    /* of the file */
    unsigned earlier; /* the line of the file that a repeat replaces */
    int32_t number;   /* negative if the line has none */
    char text[BASIC_WHY_MAX];
} ProgramWarning;

typedef struct {
    char *text; /* UTF-8 lines in order of number, each ending in LF, which the dialect can store */
    size_t length;
    unsigned *origins; /* for each line of the text, its line in the file */
    size_t line_count;

    /* Why the file was refused; or if it was not, all the warnings in brief, or empty. */
    char why[PROGRAM_WHY_MAX];
    unsigned why_line; /* the line of the file that it starts with, or 0 */

    ProgramWarning warnings[PROGRAM_WARNINGS_MAX]; /* lines that could not be stored come first */
    size_t warning_count;                          /* with those that there was no room for */
    size_t left_out;                               /* lines that could not be stored */
} ProgramText;

/* Leaves out each line that the dialect cannot store, with a warning. False, with no text, if that
 * is most of them, or the file is not a program at all. Either way, call program_text_free. */
bool program_read(const Dialect *dialect, const void *bytes, size_t length, ProgramText *program);

/* Gives one line that was typed or pasted the form that it would have if it came from a file, in
 * `out`. False if it is in no encoding that is known, or does not fit. */
bool program_read_typed(const char *line, char *out, size_t size);

void program_text_free(ProgramText *program);

/* Which dialect a file is in. These are in dialect_choice.c. */

/* The dialect whose own file format the bytes are in, or else the nearest to it, which may yet
 * refuse them. NULL for text. */
const Dialect *program_tokenised_for(const void *bytes, size_t length);

/* Whether the text starts with a number and a comma, as one that a program has written may. No
 * program's line does. */
bool program_is_list_of_items(const void *bytes, size_t length);

/* In place of a dialect's name, this asks for program_choose_dialect. */
#define DIALECT_AUTO "auto"

typedef struct {
    DialectSet allowed;
    const Dialect *replaced; /* that of the file which this one replaces, or NULL */
    const Dialect *present;  /* the user's */
} DialectWishes;

typedef struct {
    const Dialect *dialect;
    bool is_doubtful; /* most of the lines have mistakes even so */
} DialectChoice;

/* The allowed dialect in which the fewest lines are left out or have mistakes. A tie goes to the
 * one that a first line such as "#!tsbasic run --dialect rca" names, then `replaced`, `present`,
 * and the commonest in print. If none is allowed, it is `present`. */
DialectChoice program_choose_dialect(const DialectWishes *wishes, const void *bytes, size_t length);

typedef struct {
    char text[BASIC_WHY_MAX]; /* a blank and a sentence, to end a message with; empty for none */
    unsigned line;            /* of the file: the first that is stored with a mistake, or 0 */
} DialectHint;

/* Names a common dialect in which the file has far fewer mistakes than in `dialect`. */
DialectHint program_hint(const Dialect *dialect, const void *bytes, size_t length);

#endif
