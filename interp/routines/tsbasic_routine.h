/* Routines for tsbasic's CALL statement.
 *
 * A module is a shared object that defines `const TsbModule tsbasic_module`. It needs no library:
 * all that it can do comes through the TsbCall that it is given.
 *
 * Routines run on the thread that serves every user. They must not block, and must return
 * TSB_YIELD at least every 100 microseconds. They keep nothing in globals or across a return,
 * except in `state` and `step`.
 *
 * Later versions only add members at the ends of TsbCall and TsbServices, so a module keeps working
 * without being rebuilt. */
#ifndef TSBASIC_ROUTINE_H
#define TSBASIC_ROUTINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TSB_ROUTINE_VERSION 2

/* The most bytes that one run of a routine may write, between being called and returning. */
#define TSB_WRITE_MAX 512

typedef enum {
    TSB_DONE,
    TSB_YIELD,  /* call again, when others have had a turn and what was asked for has come */
    TSB_FAILED, /* stop the program with the error given to `fail` or `fail_as` */
} TsbResult;

typedef enum {
    TSB_NUMBER,
    TSB_STRING
} TsbType;

/* Each becomes the nearest error that the dialect has. */
typedef enum {
    TSB_ERROR_ARGUMENT,
    TSB_ERROR_RANGE,
    TSB_ERROR_DIVIDE_ZERO,
    TSB_ERROR_OVERFLOW,
} TsbError;

typedef struct TsbCall TsbCall;

/* Arguments count from 0, after the routine's number. A function that returns false has set the
 * error, so the routine need only return TSB_FAILED. */
typedef struct {
    TsbType (*type)(const TsbCall *call, size_t argument);

    /* How many places a numeric argument reaches: 0 if it is only a value, 1 for a variable, and
     * for an array element, that one and all after it. For a string variable, its capacity. */
    size_t (*extent)(const TsbCall *call, size_t argument);

    bool (*get_number)(TsbCall *call, size_t argument, size_t offset, double *value);
    bool (*set_number)(TsbCall *call, size_t argument, size_t offset, double value);

    /* The text has no terminator, and lasts until the routine returns or sets it. */
    bool (*get_string)(TsbCall *call, size_t argument, const char **text, size_t *length);
    /* What is beyond the variable's capacity is cut off, as by LET. */
    bool (*set_string)(TsbCall *call, size_t argument, const char *text, size_t length);

    /* Prints on the terminal. '\n' ends the line. */
    bool (*write)(TsbCall *call, const char *text, size_t length);

    /* These two return false, and print nothing, on a terminal that cannot. */
    bool (*clear_screen)(TsbCall *call);
    bool (*move_cursor)(TsbCall *call, unsigned row, unsigned column);

    /* What the user typed, with no line end. NULL means that it has now been asked for: return
     * TSB_YIELD, and ask again when resumed, or the answer is lost. So too for a key of -1. */
    const char *(*read_line)(TsbCall *call);
    int (*read_key)(TsbCall *call);

    /* Sets the error, with a sentence that explains it, and returns TSB_FAILED. */
    TsbResult (*fail)(TsbCall *call, TsbError error, const char *explanation);

    /* From version 2. As `fail`, but the error is shown as `code`: any two printing characters,
     * such as "ML". */
    TsbResult (*fail_as)(TsbCall *call, const char *code, const char *explanation);
} TsbServices;

struct TsbCall {
    const TsbServices *services;
    size_t argument_count;
    void *state;         /* this user's own for the module, zero at first and after each RUN */
    uint32_t step;       /* the routine's own: 0 when it is called, and kept across TSB_YIELD */
    bool others_printed; /* since this module last returned, or for its first call, ever */
};

typedef struct {
    const char *dialect; /* "alpha16" or "lll" */
    int number;          /* 1 to 20 in alpha16, 0 to 254 in lll */
    size_t least_arguments;
    size_t most_arguments;
    TsbResult (*run)(TsbCall *call);
} TsbRoutine;

typedef struct {
    uint32_t version; /* TSB_ROUTINE_VERSION */
    const char *name;
    size_t state_size; /* taken from the user's work area */
    const TsbRoutine *routines;
    size_t routine_count;

    /* If not NULL, this is called with no arguments when a program that used the module ends
     * without an error. It may write and yield. */
    TsbResult (*finish)(TsbCall *call);
} TsbModule;

/* The name under which a module is defined. A build that links modules in renames each. */
#ifndef TSB_MODULE
#define TSB_MODULE tsbasic_module
#endif

#endif
