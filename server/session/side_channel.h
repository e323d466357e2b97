/* What comes with a terminal besides its keys and its screen: a browser's page. It stays with the
 * terminal, from one session to another. */
#ifndef SERVER_SESSION_SIDE_CHANNEL_H
#define SERVER_SESSION_SIDE_CHANNEL_H

#include "server/session/types.h"

typedef struct SideChannel SideChannel;
struct SideChannel {
    /* Called at the end of each of the session's slices. */
    void (*attend)(SideChannel *channel);

    /* The terminal is passing to `session`, or to another user in the same one. With NULL, it is
     * about to be closed, and there are no more calls. */
    void (*move)(SideChannel *channel, Session *session);

    /* The system has said this, which may turn out to be why the session ends. */
    void (*overhear)(SideChannel *channel, const char *text);
};

#endif
