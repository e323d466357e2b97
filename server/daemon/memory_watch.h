/* Holds the process itself to limits.memory, after each turn of the loop: counts the calls that
 * have no session yet, and gives memory that has been freed back to the kernel. */
#ifndef SERVER_DAEMON_MEMORY_WATCH_H
#define SERVER_DAEMON_MEMORY_WATCH_H

#include "server/core/server.h"
#include "terminals/transports/calls.h"

/* A watch must last until the loop has ended. */
typedef struct {
    Memory *memory;
    Calls *calls;
    uv_check_t after_turn;
    uv_timer_t trimmer;
} MemoryWatch;

void memory_watch_start(MemoryWatch *watch, Server *server, Calls *calls);
void memory_watch_close(MemoryWatch *watch);

#endif
