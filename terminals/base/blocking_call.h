/* Calls that a device can hold up for many seconds, made off the loop.
 *
 * Each runs on a thread of its own. In libuv's pool, four stuck ports would stop every login, and
 * one would stop the server from exiting. */
#ifndef TERMINALS_BASE_BLOCKING_CALL_H
#define TERMINALS_BASE_BLOCKING_CALL_H

#include <stdint.h>

#include <uv.h>

typedef struct BlockingCall BlockingCall;
typedef void (*BlockingStep)(void *context);

/* How long a call keeps the loop from ending. */
enum {
    BLOCKING_CALL_PATIENCE_MS = 2000
};

/* NULL if there is no memory. */
BlockingCall *blocking_call_new(uv_loop_t *loop, void *context);

/* Calls `work` on another thread, and then `done` from the loop, which may run the call again or
 * free it. If the system has no thread to give, `work` is called at once. */
void blocking_call_run(BlockingCall *call, BlockingStep work, BlockingStep done);

/* Blocks until the work ends or uv_hrtime reaches `deadline`. If it has ended, calls `done`. */
void blocking_call_wait(BlockingCall *call, uint64_t deadline);

/* The call must not be running. */
void blocking_call_free(BlockingCall *call);

#endif
