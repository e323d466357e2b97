/* The print heads: one for the terminal, and one for each file channel. */
#ifndef INTERP_VM_PRINT_H
#define INTERP_VM_PRINT_H

#include "interp/vm/channels.h"
#include "interp/vm/strings.h"

typedef enum {
    WRAP_NEVER,
    WRAP_AT_MARGIN, /* when a character comes that would pass it */
    WRAP_AT_BLANK,  /* after a blank in the last quarter of the line, or on reaching the margin */
} WrapRule;

typedef struct {
    WrapRule wrap;
    uint16_t width;
    bool fits_window; /* a narrower terminal brings the margin in */
} PrintRules;

/* Heads are numbered as channels are, and these two follow. */
enum {
    HEAD_TERMINAL = CHANNEL_COUNT,
    HEAD_NOWHERE,
    HEAD_COUNT
};

typedef struct {
    uint32_t column;
    uint16_t width;
    bool width_chosen; /* by the program, in place of the dialect's own */
    bool never_wraps;
    uint8_t continuation; /* bytes still to come of a UTF-8 character */
} Head;

/* What one statement may change for itself. */
typedef struct {
    uint32_t head;
    uint32_t style; /* the dialect's own format for numbers */
} PrintStatement;

enum {
    /* After print_ready, this many characters can be printed, however they wrap. */
    PRINT_BURST = 512,
    OUTPUT_FULL = 1024,
    OUTPUT_SIZE = OUTPUT_FULL + 3 * PRINT_BURST + 256,
};

typedef struct {
    Head heads[HEAD_COUNT];
    PrintStatement statement;
    PrintStatement standing; /* what each statement starts with */
    uint64_t taken;          /* how many bytes the host has had, before these */
    size_t length;
    char output[OUTPUT_SIZE];
} Printer;

/* Waits until the current head can take a burst. Every instruction that prints starts with this. */
Step print_ready(Basic *basic);

Head *print_head(Basic *basic);
uint32_t print_width(const Basic *basic);

void print_text(Basic *basic, const char *text, size_t length);
void print_words(Basic *basic, const char *text);
void print_formatted(Basic *basic, const char *format, ...) __attribute__((format(printf, 2, 3)));
void print_blanks(Basic *basic, uint32_t count);
void print_line_end(Basic *basic);

/* Prints the text and ends the line. */
void print_line(Basic *basic, const char *text);

/* Ends the line unless nothing is on it. */
void print_fresh_line(Basic *basic);

/* Moves to a new line first if the text would not fit on this one. */
void print_field(Basic *basic, const char *text, size_t length);

/* Prints bytes that neither wrap nor count as columns. */
void print_raw(Basic *basic, const char *bytes, size_t length);

/* Prints a program's line whole, with any control bytes made visible. */
void print_source(Basic *basic, const char *text);

/* These return false if the terminal cannot. Rows and columns count from 0. */
bool print_clear_screen(Basic *basic);
bool print_move_cursor(Basic *basic, unsigned row, unsigned column);

/* Puts back the standing head and style. */
void print_end_statement(Basic *basic);

/* Returns every head to the dialect's own width. */
void print_reset_widths(Basic *basic);

Step print_string(Basic *basic, const Instruction *instruction); /* pops it; any length */
Step print_new_line(Basic *basic, const Instruction *instruction);
Step print_statement_done(Basic *basic, const Instruction *instruction);

#endif
