/* What the host and every layer of the interpreter both speak of. */
#ifndef INTERP_BASE_HOST_TYPES_H
#define INTERP_BASE_HOST_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    BASIC_LINE_MAX = 255, /* no dialect takes a longer line */
    BASIC_WHY_MAX = 200,
};

/* Why the interpreter has stopped. */
typedef enum {
    BASIC_BUDGET_SPENT,
    BASIC_OUTPUT_FULL, /* take the output */
    BASIC_WANTS_LINE,  /* call basic_give_line */
    BASIC_WANTS_KEY,   /* call basic_give_key */
    BASIC_WANTS_FILE,  /* carry out basic_file_request, and call basic_file_done */
    BASIC_WANTS_SLEEP, /* run it again after basic_wait_time, or to take an interrupt */
    BASIC_FINISHED,    /* see basic_outcome; the next run prints the prompt */
} BasicStop;

/* What the interpreter needs to know of the terminal. */
typedef struct {
    unsigned width;           /* 0 if unknown */
    const char *clear_screen; /* NULL if it cannot */
    /* Writes at most 16 bytes that move to a row and column counted from 0; NULL if it cannot. */
    size_t (*move_cursor)(char *out, unsigned row, unsigned column);
    bool is_tape; /* its own reader and punch are mounted */
    bool shows_own_keys;
    bool sends_lines; /* and never single keys */
    bool is_piped;    /* its input comes from a file or a program */
} BasicTerminal;

/* A moment in the host's local time. */
typedef struct {
    int32_t year;
    int32_t day;    /* of the year, from 1 */
    int32_t second; /* of the day */
} BasicMoment;

typedef struct {
    BasicMoment now;
    uint64_t processor_milliseconds; /* that the user has had */
    uint64_t connected_seconds;
} BasicTimes;

/* Zeroed, it stands at the start of 1970. */
typedef struct {
    BasicTimes (*read)(void *context);
    void *context;
} BasicClock;

/* The dialect's own editing keys, beside those that always work. A key of 0 is none. */
typedef struct {
    char rub_out;
    char cancel;
    char interrupt;
    const char *cancel_text;    /* printed when `cancel` is pressed */
    const char *interrupt_text; /* printed for an interrupt at the prompt, unless it is NULL */
    bool echoes_rubbed_out;     /* a printing terminal shows the character that went */
    bool line_feed_cancels;     /* on a Teletype */
    bool line_feed_ignored;     /* on a Teletype */
    bool has_north_star_keys;   /* Control-A, -G, -D, -Y, -Z, -Q and -N edit the last line */
    bool brackets_rubbed_out; /* a printing terminal shows what Rub-out took between backslashes */
    char mute;                /* during a run, it calls for basic_toggle_output */
    char end_of_file;         /* it ends a reply at once, and is all of it */
} BasicKeys;

#endif
