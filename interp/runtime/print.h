/* The print heads: one for the terminal, and one for each file channel. */
#ifndef INTERP_RUNTIME_PRINT_H
#define INTERP_RUNTIME_PRINT_H

#include "interp/runtime/channels.h"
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
    bool controls_take_columns;
    bool
        obeys_tab_and_backspace; /* they move the column, and a terminal is sent blanks for a tab */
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
    uint8_t padding;      /* NULs after each line end, at most PADDING_MAX */
    uint8_t continuation; /* bytes still to come of a UTF-8 character */
} Head;

enum {
    /* After print_ready, this many characters can be printed, however they wrap. */
    PRINT_BURST = 512,
    PADDING_MAX = 70, /* which leaves room for half a burst, on lines of 15 */
    OUTPUT_FULL = 1024,
    OUTPUT_SIZE = OUTPUT_FULL + 3 * PRINT_BURST + 256,
};

typedef struct {
    Head heads[HEAD_COUNT];

    bool is_muted;  /* what is printed on the terminal is thrown away */
    uint64_t taken; /* how many bytes the host has had, before these */
    size_t length;
    char output[OUTPUT_SIZE];
} Printer;

/* Waits until the current head can take a burst. Every instruction that prints starts with this. */
Step print_ready(Runtime *runtime);

/* The same for the terminal, whichever head is current. */
Step print_terminal_ready(Runtime *runtime);

Head *print_head(Runtime *runtime);
uint32_t print_width(const Runtime *runtime);

void print_text(Runtime *runtime, const char *text, size_t length);
void print_words(Runtime *runtime, const char *text);
void print_formatted(Runtime *runtime, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void print_blanks(Runtime *runtime, uint32_t count);
void print_line_end(Runtime *runtime);

/* Prints blanks, but no more of them once one has ended the line. */
void print_blanks_on_line(Runtime *runtime, uint32_t count);

/* Prints the text and ends the line. */
void print_line(Runtime *runtime, const char *text);

/* Ends the line unless nothing is on it. */
void print_fresh_line(Runtime *runtime);

/* Moves to a new line first if the text would not fit on this one. */
void print_field(Runtime *runtime, const char *text, size_t length);

/* Prints bytes that neither wrap nor count as columns. */
void print_raw(Runtime *runtime, const char *bytes, size_t length);

/* Prints a program's line whole, with any control bytes made visible. */
void print_source(Runtime *runtime, const char *text);

/* These return false if the terminal cannot. Rows and columns count from 0. */
bool print_clear_screen(Runtime *runtime);
bool print_move_cursor(Runtime *runtime, unsigned row, unsigned column);

/* Returns every head to the dialect's own width. */
void print_reset_widths(Runtime *runtime);

Step print_string(Machine *machine, const Instruction *instruction); /* pops it; any length */
Step print_new_line(Machine *machine, const Instruction *instruction);
Step print_statement_done(Machine *machine, const Instruction *instruction);

#endif
