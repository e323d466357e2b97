/* An interpreter in this process, driven as a host would, for unit tests. */
#ifndef TESTS_SUPPORT_DRIVER_H
#define TESTS_SUPPORT_DRIVER_H

#include "interp/basic.h"
#include "tests/support/check.h"

typedef struct Driver Driver;

/* A test may change any of these between calls. */
struct Driver {
    Basic *basic;
    int32_t budget; /* for each basic_run */
    BasicStop stop; /* why the last one stopped */
    size_t runs;    /* how many there have been */
    size_t errors;  /* how many commands and runs have ended in an error */

    /* Answers the interpreter's request by basic_file_done. At first every file is missing. */
    void (*serve_file)(Driver *driver, const FileRequest *request);
    void *context;

    Capture output; /* not taken yet */
};

/* An interpreter at its first prompt, with the greeting taken, freed when the test ends. With
 * `options` NULL it has a work area of 8 MB and the standard routines. */
Driver *driver_new(const char *dialect, const BasicOptions *options);

/* Types each of the lines, which have LF between, when a line or keys are wanted, and runs until
 * more is wanted. Gives what was printed, prompts included, with LF line ends. Nothing is echoed,
 * not even Enter. A run with no end fails the test. */
const char *driver_type(Driver *driver, const char *lines);

/* The parts of that, for a test that acts in the middle of a run. */

/* One basic_run. It collects the output and serves a file request. */
BasicStop driver_step(Driver *driver);

/* Steps until a line or a key is wanted. */
void driver_settle(Driver *driver);

/* What has been printed since it was last taken. */
const char *driver_take(Driver *driver);

#endif
