/* The bank of serial lines. A line opens its port, sleeps until Enter or BREAK, lends its terminal
 * to a session, and takes it back. When the port is missing or a cable is pulled, it says so once
 * and tries again every second. */
#ifndef SERVER_LINES_H
#define SERVER_LINES_H

#include "server/session/session.h"
#include "terminals/serial.h"

struct Line {
    Server *server;
    Link link;
    SerialOptions options; /* that the port was opened with, or will be */
    SerialOptions wanted;  /* from the settings; they wait until the line is free */
    bool is_listed;        /* it is in the settings */
    Terminal *terminal;    /* NULL while the port is not open */
    Session *session;
    uv_timer_t retry;
    char trouble[SERIAL_WHY_MAX]; /* why it is not open, once that has been logged */
    unsigned quiet_tries;
    uint64_t free_at; /* by uv_now: when the port that was closed will have sent its last words */
    bool is_on_trial; /* it has opened again, but has yet to stay open long enough to be logged */
};

#define FOR_EACH_LINE(line, server)                                \
    for (Line * (line) = line_after(server, NULL); (line) != NULL; \
         (line) = line_after(server, line))

Line *line_after(const Server *server, const Line *line);

/* Brings the lines into agreement with the settings and the operator's choices. A line that is in
 * use is changed or removed only when its user has gone, unless it has been disabled. */
void lines_update(Server *server);

/* Closes them all. No session may have one. */
void lines_close(Server *server);

void line_lend_to(Line *line, Session *session);
void line_take_back(Line *line, bool link_is_lost);
bool line_is_local(const Line *line);

/* In a word. */
const char *line_state(const Line *line);

#endif
