/* The log: one line for each event on standard error, with no time stamp, as journald likes it. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "server/text.h"

/* Until this is called, nothing is logged. A thread does the writing, so a reader that stalls
 * cannot stall the loop; what will not fit in its buffer is counted and dropped. */
void log_start(void);

/* Writes what is left, waiting a second at most. */
void log_stop(void);

/* Control bytes in the line are made harmless. */
void log_event(const char *format, ...) PRINTF_LIKE(1);

/* Tells whoever ran the command, at once, and returns `status`. */
int complain(int status, const char *format, ...) PRINTF_LIKE(2);

enum {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_USAGE
};

#endif
