/* A caller on a socket pair, with a session of a real server whose database is in memory. The
 * server is kept from one input to the next, and each visit must leave it as it was. */
#ifndef TESTS_FUZZ_VISIT_H
#define TESTS_FUZZ_VISIT_H

#include "server/session/session.h"
#include "terminals/base/bytes.h"
#include "terminals/transports/http_request.h"

typedef struct {
    int fd;
    Bytes heard; /* the target drops what it has looked at */
} Visit;

/* By telnet, or with a request, as a page. It is left at the login. */
void visit_begin(Visit *visit, const HttpRequest *request);

/* NULL once the server has hung up. */
Session *visit_session(void);

/* A tab's session outlasts its link. */
bool visit_is_connected(void);

/* Sends, and runs the server until it has nothing to do, or for a while if that never comes. */
void visit_send(Visit *visit, const void *bytes, size_t length);

/* The same for one turn of the loop, so that a job is still under way. */
void visit_send_in_haste(Visit *visit, const void *bytes, size_t length);

/* No activity's alarm goes off by itself. This rings the current one's, which must be set. */
void visit_wait(Visit *visit);

/* Hangs up, and requires that the session goes, with all the memory that was counted for it. */
void visit_end(Visit *visit);

void visits_finish(void);

#endif
