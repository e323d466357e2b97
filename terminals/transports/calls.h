/* Calls that have no terminal yet: a TLS handshake, then an HTTP request and its answer, or just
 * one of the two. A call ends as a terminal, or is closed.
 *
 * All the calls together have one place in the bulk lane (io_queue.h), and each run of its task is
 * one step of one call. So however many shake hands at once, a terminal waits for at most one of
 * them.
 */
#ifndef TERMINALS_TRANSPORTS_CALLS_H
#define TERMINALS_TRANSPORTS_CALLS_H

#include "terminals/base/io_queue.h"
#include "terminals/base/tls.h"
#include "terminals/terminal.h"
#include "terminals/transports/http_request.h"
#include "terminals/transports/sockets.h"

typedef struct Call Call;

/* Fill in the first six, and zero the rest. It must last until the loop has ended. */
typedef struct {
    uv_loop_t *loop;
    void *context;

    /* The handler must call one of call_answer and call_upgrade. */
    void (*on_request)(void *context, Call *call, const HttpRequest *request);

    /* Takes over a telnet terminal whose handshake is done. */
    void (*on_telnet)(void *context, Terminal *terminal, const Caller *caller);

    Certificate *certificate; /* for new handshakes; it may be changed at any time */
    uint64_t request_ms;      /* for the handshake and the request together */

    IoTask io;
    TAILQ_HEAD(, Call) all, ready; /* the oldest first */
    size_t count;
    size_t memory; /* the most that they can be holding now */
    size_t freed;  /* adds up what they have stopped holding, until the owner clears it */
} Calls;

/* False if there is no memory. */
bool calls_open(Calls *calls);

/* Hangs up on them all. */
void calls_close(Calls *calls);

/* Takes over `fd`. A call that is not HTTP is telnet over TLS. */
void calls_add(Calls *calls, int fd, const Caller *caller, bool is_tls, bool is_http);

size_t calls_count_from(const Calls *calls, const char *origin);

/* There must be one. */
void calls_drop_oldest(Calls *calls);

/* For on_request. */

const Caller *call_caller(const Call *call);

/* NULL if it is in the clear. */
const Tls *call_tls(const Call *call);

typedef struct {
    const char *status; /* as in "200 OK" */
    const char *type;
    const void *body; /* it is not copied, so it must be static */
    size_t size;
    const char *extra_name, *extra_value; /* of one more header, or NULL */
} HttpAnswer;

/* Sends it, and closes the call. */
void call_answer(Call *call, const HttpAnswer *answer);

/* The same for an answer in plain text, which must be static. */
void call_answer_text(Call *call, const char *status, const char *text);

/* Makes a WebSocket terminal of it. NULL if the request is not a sound one for that, or there is no
 * memory; then the call has been dealt with. */
Terminal *call_upgrade(Call *call);

#endif
