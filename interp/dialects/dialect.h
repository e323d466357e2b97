/* All that makes one BASIC differ from another, and all that one is written with. Each layer is
 * given its own part; none asks which dialect it serves. */
#ifndef INTERP_DIALECTS_DIALECT_H
#define INTERP_DIALECTS_DIALECT_H

#include "interp/compile/call.h"
#include "interp/compile/common_rows.h"
#include "interp/compile/statements.h"
#include "interp/dialects/registry.h"
#include "interp/shell/commands.h"
#include "interp/shell/rules.h"
#include "interp/text/buffer.h"

/* In the order of the dialect's claim to the file. */
typedef enum {
    TOKENS_NOT_OURS,
    TOKENS_FOREIGN,  /* a related BASIC wrote it, with something that this one lacks */
    TOKENS_REFUSED,  /* it is damaged */
    TOKENS_BORROWED, /* a related BASIC wrote it, and it has been read */
    TOKENS_READ,
} TokenResult;

typedef struct {
    char open_quote; /* the one that a string still lacks, or NUL */
    bool goes_on;    /* whatever the next line starts with */
} LineEnding;

/* For reading files outside any interpreter. Each may be NULL. */
typedef struct {
    const char *tape_end;        /* a word that may close a program on tape */
    const char *compiled_suffix; /* of a form of a program that RUN prefers */

    /* How much of it is in print, from 0 to 100. Of dialects that suit a file equally, the
     * commonest is chosen. One with 0 is never suggested for a file that does not suit another. */
    uint8_t commonness;

    /* Whether a line that it takes is sure to have been meant otherwise, for another dialect. That
     * counts as a mistake in choosing one for the file. */
    bool (*misreads)(Scanner line);

    /* In a text that has CR LF, any other LF or CR continues the line. It needs byte codes. */
    bool continues_lines;

    /* With this, a line that starts with no digit continues the one before, which needs byte codes
     * too. It is given each line so far, and a flag of its own that starts false. */
    LineEnding (*line_ending)(const char *text, bool *flag);

    /* Turns a program in the original's own file format into lines of text. `why` starts empty, and
     * gets the cause if the file is not read, or perhaps a warning if it is. */
    TokenResult (*untokenise)(const uint8_t *bytes, size_t length, Buffer *text,
                              char why[BASIC_WHY_MAX]);
    bool (*recognises_data)(const NumberFormat *format, const uint8_t *bytes, size_t length);

    /* These two are as in registry.h. */
    void (*read_item)(const NumberFormat *format, const uint8_t *bytes, size_t length,
                      DataItem *item);
    void (*write_record)(const NumberFormat *format, const Record *record, RecordFile *file);
} FileFormats;

/* For `write_record`: makes a text file of `name`, and each number after a `separator`. */
void record_write_text(const Record *record, const char *name, const char *separator,
                       RecordFile *file);

/* For `read_item`, where only a program knows the layout of its records: each is a row of bytes. */
void record_read_bytes(const NumberFormat *format, const uint8_t *bytes, size_t length,
                       DataItem *item);

struct Dialect {
    const char *name;
    const char *title;
    MachineRules machine;
    RuntimeRules runtime;
    Syntax syntax;
    ShellRules shell;
    FileFormats formats;
    int first_routine, last_routine; /* that CALL can name */
    size_t own_size;                 /* of the state at machine->own, which starts zeroed */
};

/* Calls the dialect's `untokenise`, if it has one. With NULL for `text`, it only asks. */
TokenResult dialect_untokenise(const Dialect *dialect, const void *bytes, size_t length,
                               Buffer *text, char why[BASIC_WHY_MAX]);

#endif
