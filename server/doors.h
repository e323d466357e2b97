/* The addresses that the server listens on for telnet. */
#ifndef SERVER_DOORS_H
#define SERVER_DOORS_H

#include "config/settings.h"
#include "terminals/sockets.h"

enum {
    DOORS_MOST = 32
};

typedef struct {
    char *address; /* as the settings have it */
    Listener *listener;
    bool is_wanted;
    bool is_new; /* it has not been logged yet */
} Door;

/* Fill in the first three, and zero the rest. */
typedef struct {
    uv_loop_t *loop;
    OnCall on_call;
    void *context;
    Door list[2 * DOORS_MOST]; /* during a change, both the old and the new */
    size_t count;
} Doors;

/* Listens on just `addresses`. If it cannot, it gives the cause and goes back to `before`. */
bool doors_change(Doors *doors, const SettingList *addresses, const SettingList *before,
                  char why[SETTINGS_WHY_MAX]);

void doors_close(Doors *doors);

/* Logs those that have opened since it was last called. */
void doors_announce(Doors *doors);

bool doors_are_loopback(const Doors *doors);

#endif
