#include "terminals/transports/serial/echo_watch.h"

#include <string.h>

/* After this many characters it is a user, who may well type the greeting's words. */
enum {
    WATCHED_MAX = 64
};

/* A modem may add parity of its own. */
static uint8_t printing_part(uint8_t byte)
{
    const uint8_t code = byte & 0x7F;
    return code > ' ' && code <= '~' ? code : 0;
}

void echo_watch_note_sent(EchoWatch *watch, uint8_t byte)
{
    if (watch->sent < ECHO_SAMPLE && printing_part(byte) != 0)
        watch->greeting[watch->sent++] = printing_part(byte);
}

bool echo_watch_is_seen(EchoWatch *watch, uint8_t byte)
{
    if (watch->sent == 0 || watch->received == WATCHED_MAX || printing_part(byte) == 0)
        return false;
    watch->received++;
    memmove(watch->latest, watch->latest + 1, ECHO_SAMPLE - 1);
    watch->latest[ECHO_SAMPLE - 1] = printing_part(byte);
    return watch->sent == ECHO_SAMPLE && memcmp(watch->latest, watch->greeting, ECHO_SAMPLE) == 0;
}
