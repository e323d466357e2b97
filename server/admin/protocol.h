/* What passes on the admin socket: one request and one reply for each connection. */
#ifndef SERVER_ADMIN_PROTOCOL_H
#define SERVER_ADMIN_PROTOCOL_H

#include <stdint.h>

#include "config/settings.h"

/* Each header is followed by its bytes: the arguments with a NUL after each, and the
 * payload with one; or the output. */
enum {
    ADMIN_PROTOCOL = 1,
    ARGUMENTS_MAX = 64 * 1024 /* bytes */
};
typedef struct {
    uint32_t protocol, json, arguments_length, payload_length;
} RequestHeader;

typedef struct {
    uint32_t status, length;
    char error[SETTINGS_WHY_MAX];
} ReplyHeader;

#endif
