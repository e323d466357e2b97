#include "server/activities/xmodem.h"

#include <stdarg.h>
#include <stdio.h>

#include "terminals/base/keys.h"

enum {
    BYTES_AT_ONCE = 512,
    CANCELS_SENT = 8, /* two in a row must get through */
    CRC_POLYNOMIAL = 0x1021,
    RECHECK_MS = 50,
    HAND_BACK_MS = 400, /* for the user's terminal program to take the screen again */
};

size_t xmodem_check(XmodemCheck check, const uint8_t *data, size_t length,
                    uint8_t out[XMODEM_CHECK_MAX])
{
    uint8_t sum = 0;
    uint16_t crc = 0;
    for (size_t i = 0; i < length; i++) {
        sum = (uint8_t)(sum + data[i]);
        crc ^= (uint16_t)(data[i] << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc << 1 ^ ((crc & 0x8000) != 0 ? CRC_POLYNOMIAL : 0));
    }
    out[0] = check == CHECK_CRC ? (uint8_t)(crc >> 8) : sum;
    out[1] = (uint8_t)crc;
    return check == CHECK_CRC ? 2 : 1;
}

bool xmodem_is_possible(Session *session)
{
    if (session->terminal != NULL && terminal_can_be_binary(session->terminal))
        return true;
    session_reply(session, "XMODEM needs telnet, SSH, or a serial line of 8 data bits.");
    return false;
}

void *xmodem_begin(Session *session, const ActivityKind *kind, const XmodemEnd *end)
{
    terminal_set_binary(session->terminal, true);
    Xmodem *xmodem = activity_begin(session, kind);
    xmodem->end = end;
    activity_set_alarm(session, &xmodem->base, 0);
    return xmodem;
}

void xmodem_send_byte(Session *session, uint8_t byte)
{
    terminal_write_raw(session->terminal, (const char *)&byte, 1);
}

/* A wait starts when what we have said has gone out, which at 110 baud is much later. */
static void set_alarm(Session *session, Xmodem *xmodem)
{
    if (xmodem->patience != 0)
        activity_set_alarm(session, &xmodem->base,
                           xmodem->patience + terminal_printing_time(session->terminal));
    xmodem->patience = 0;
}

void xmodem_finish(Session *session, Xmodem *xmodem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(xmodem->report, sizeof xmodem->report, format, arguments);
    va_end(arguments);
    counted_buffer_free(session, &xmodem->file);
    xmodem->phase = XMODEM_FINISHED;
    xmodem->patience = HAND_BACK_MS;
    set_alarm(session, xmodem);
}

void xmodem_fail(Session *session, Xmodem *xmodem, const char *why)
{
    for (int i = 0; i < CANCELS_SENT; i++)
        xmodem_send_byte(session, XMODEM_CAN);
    xmodem_finish(session, xmodem, "%s %s", xmodem->end->failure, why);
    xmodem->phase = XMODEM_FAILED;
    xmodem->patience = XMODEM_QUIET_MS;
    set_alarm(session, xmodem);
}

/* Once blocks are moving, a lone one of these is more likely to be noise. */
bool xmodem_take_cancel(Session *session, Xmodem *xmodem, uint8_t byte)
{
    const bool is_cancel = byte == XMODEM_CAN || byte == CONTROL('C');
    if (is_cancel && (xmodem->is_after_cancel || (byte == CONTROL('C') && xmodem->blocks == 0)))
        xmodem_fail(session, xmodem, "The transfer was cancelled at your end.");
    xmodem->is_after_cancel = is_cancel;
    return is_cancel;
}

static void leave(Session *session, Xmodem *xmodem)
{
    terminal_set_binary(session->terminal, false);
    /* The screen may have shown bytes of the protocol. */
    session_write(session, "\r\n", 2);
    session_say(session, "%s", xmodem->report);
    activity_end(session);
    session_prompt(session);
}

/* A sender repeats EOT until it hears ACK, or has heard anything else ten times. */
static void take_after_end(Session *session, Xmodem *xmodem, uint8_t byte)
{
    if (byte == XMODEM_EOT)
        xmodem_send_byte(session, xmodem->phase == XMODEM_FINISHED ? XMODEM_ACK : XMODEM_CAN);
    xmodem->patience = XMODEM_QUIET_MS;
}

static void take(Session *session, Xmodem *xmodem, Typed typed, uint8_t byte)
{
    if (xmodem->phase != XMODEM_MOVING)
        take_after_end(session, xmodem, byte);
    else if (typed == TYPED_INTERRUPT)
        xmodem_fail(session, xmodem, "The transfer was interrupted.");
    else
        xmodem->end->take(session, xmodem, byte);
}

bool xmodem_step(Session *session, Activity *activity)
{
    Xmodem *xmodem = (Xmodem *)activity;
    if (terminal_output_full(session->terminal))
        return false;
    Typed typed = TYPED_SOMETHING;
    for (int count = 0; count < BYTES_AT_ONCE; count++) {
        uint8_t byte = 0;
        typed = terminal_read_key(session->terminal, &byte);
        if (typed == TYPED_NOTHING || typed == TYPED_END)
            break;
        take(session, xmodem, typed, byte);
    }
    if (typed == TYPED_END) {
        session_end_of_input(session);
        return true;
    }
    if (typed == TYPED_NOTHING && xmodem->phase == XMODEM_MOVING &&
        xmodem->end->after_input != NULL)
        xmodem->end->after_input(session, xmodem);
    set_alarm(session, xmodem);
    return typed != TYPED_NOTHING;
}

void xmodem_alarm(Session *session, Activity *activity)
{
    Xmodem *xmodem = (Xmodem *)activity;
    if (terminal_has_input(session->terminal) && !terminal_output_full(session->terminal)) {
        /* The answer has come, and waits to be read. */
        xmodem->patience = RECHECK_MS;
    } else if (xmodem->phase != XMODEM_MOVING) {
        leave(session, xmodem);
        return;
    } else {
        xmodem->end->time_out(session, xmodem);
    }
    set_alarm(session, xmodem);
}

void xmodem_lose_terminal(Session *session, Activity *activity)
{
    Xmodem *xmodem = (Xmodem *)activity;
    terminal_set_binary(session->terminal, false);
    counted_buffer_free(session, &xmodem->file);
    xmodem->phase = XMODEM_CUT_OFF;
    if (!session->jobs.is_waiting)
        activity_end(session);
}
