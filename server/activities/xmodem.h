/* XMODEM: what sending and receiving have in common.
 *
 * A block is SOH, its number, the number's complement, 128 bytes, and a sum of one byte or a CRC of
 * two. STX starts one of 1,024. The receiver asks for the first with NAK, or with C if it wants
 * CRCs, and answers each with ACK or NAK. EOT ends the file, and two CANs give up. */
#ifndef SERVER_ACTIVITIES_XMODEM_H
#define SERVER_ACTIVITIES_XMODEM_H

#include "server/session/session.h"

enum {
    XMODEM_SOH = 0x01,
    XMODEM_STX = 0x02,
    XMODEM_EOT = 0x04,
    XMODEM_ACK = 0x06,
    XMODEM_NAK = 0x15,
    XMODEM_CAN = 0x18,
    XMODEM_PADDING = 0x1A,
    XMODEM_WANTS_CRC = 'C',
};

enum {
    XMODEM_HEADER = 3,
    XMODEM_SHORT_BLOCK = 128,
    XMODEM_LONG_BLOCK = 1024,
    XMODEM_CHECK_MAX = 2,
    XMODEM_TRIES = 10,       /* at one block */
    XMODEM_START_MS = 60000, /* for the user to start their own end */
    XMODEM_QUIET_MS = 1000,  /* after which the other end has stopped talking */
};

typedef enum {
    CHECK_SUM,
    CHECK_CRC
} XmodemCheck;

/* Writes the check of a block's data, and gives its length. */
size_t xmodem_check(XmodemCheck check, const uint8_t *data, size_t length,
                    uint8_t out[XMODEM_CHECK_MAX]);

typedef struct Xmodem Xmodem;

/* One end of the protocol. */
typedef struct {
    void (*take)(Session *session, Xmodem *xmodem, uint8_t byte);
    void (*after_input)(Session *session, Xmodem *xmodem); /* all has been taken; may be NULL */
    void (*time_out)(Session *session, Xmodem *xmodem);
    const char *failure; /* what the user is told first, if it fails */
} XmodemEnd;

typedef enum {
    XMODEM_MOVING,

    /* The transfer is over, but what the other end still says is not to be taken for typing. */
    XMODEM_FINISHED,
    XMODEM_FAILED,

    XMODEM_CUT_OFF, /* the terminal went while a job was under way */
} XmodemPhase;

/* The start of each end's state. */
struct Xmodem {
    Activity base;
    const XmodemEnd *end;
    XmodemPhase phase;
    CountedBuffer file;
    size_t blocks;   /* that have been accepted */
    unsigned errors; /* since the last of those */
    bool is_after_cancel;
    uint64_t patience; /* milliseconds for the alarm, once the input has been taken; or 0 */
    char report[2 * BASIC_WHY_MAX];
};

/* The ActivityKind of an end whose state is of that type. */
#define XMODEM_KIND(type)                                                                       \
    {                                                                                           \
        sizeof(type), xmodem_step, .alarm = xmodem_alarm, .lose_terminal = xmodem_lose_terminal \
    }

bool xmodem_step(Session *session, Activity *activity);
void xmodem_alarm(Session *session, Activity *activity);
void xmodem_lose_terminal(Session *session, Activity *activity);

/* Whether the session has a terminal that can carry a file. If not, it has replied. */
bool xmodem_is_possible(Session *session);

/* Makes the terminal binary, and gives the activity's state. Its first alarm is at once. */
void *xmodem_begin(Session *session, const ActivityKind *kind, const XmodemEnd *end);

void xmodem_send_byte(Session *session, uint8_t byte);

/* For a byte that is not inside a block. If it is, or may be the start of, the other end's or the
 * user's giving up, deals with it and returns true. */
bool xmodem_take_cancel(Session *session, Xmodem *xmodem, uint8_t byte);

/* These end it, and say so once the line is quiet. The second tells the other end too. */
void xmodem_finish(Session *session, Xmodem *xmodem, const char *format, ...) PRINTF_LIKE(3);
void xmodem_fail(Session *session, Xmodem *xmodem, const char *why);

#endif
