/* Someone trying a program of the public library, on a real server. */
#ifndef TESTS_SUPPORT_LIBRARY_VISIT_H
#define TESTS_SUPPORT_LIBRARY_VISIT_H

#include "tests/support/client.h"

enum {
    TELETYPE_WIDTH = 72
};

typedef struct {
    Client *client;
    const char *question; /* how each of the program's questions ends */
    size_t began;         /* where the run starts in the client's text */

    /* What was printed from the last reply's echo to the end of the next question. */
    const char *said;
} Visit;

/* Loads $NAME, which must be in that dialect, and sets the client's prompt to the dialect's. */
void library_load(Client *client, const char *dialect, const char *name);

/* Loads and runs it, as far as its first question. */
Visit *visit_begin(Client *client, const char *dialect, const char *name, const char *question);

/* The same for a guest on a new server. */
Visit *visit_as_guest(const char *dialect, const char *name, const char *question);

/* Answers, and gives the new `said`. */
const char *visit_reply(Visit *visit, const char *format, ...) PRINTF_LIKE(2);

bool visit_said(const Visit *visit, const char *text);

/* What follows `label` in `said`, and the number there. The label must be there. */
const char *visit_after(const Visit *visit, const char *label);
int visit_number(const Visit *visit, const char *label);

/* Gives the reply that ends the program, and what is printed then. The whole run must have had no
 * error, and have fitted a Teletype. */
const char *visit_end(Visit *visit, const char *reply);

void assert_fits_teletype(const char *text);

/* The start of the line after the one that `text` is in. There must be one. */
const char *line_after(const char *text);

#endif
