/* Serial ports. */
#ifndef TERMINALS_TRANSPORTS_SERIAL_SERIAL_H
#define TERMINALS_TRANSPORTS_SERIAL_SERIAL_H

#include "terminals/terminal.h"

typedef enum {
    FLOW_NONE,
    FLOW_XON_XOFF,
    FLOW_RTS_CTS
} Flow;

enum {
    SERIAL_WHY_MAX = 300
};

#define SERIAL_ECHOES "it sends back all that it is sent, as a modem does without ATE0"

/* Two causes of a port's being down that only the operator can mend. */
#define SERIAL_HAS_GETTY "a getty, or another login of the host's own, is using it"
#define SERIAL_IS_DENIED                                                                     \
    "Permission denied; the server's user must be in the device's group, and after a getty " \
    "has stopped, 'udevadm trigger --action=add' puts that group back"

typedef struct {
    char device[200];
    unsigned baud;
    unsigned data_bits;
    char parity; /* N, E, O, M or S */
    unsigned stop_bits;
    Flow flow;
    bool modem;
    bool echo;
    unsigned width; /* 0 for the type's own */
    int fill;       /* -1 for the type's own */
    const TerminalType *type;
    char dialect[32]; /* these four are empty if not given; the server checks them */
    char user[32];
    char run[80];
    char idle[32];
} SerialOptions;

/* Reads `DEVICE[,SETTING...]`. */
bool serial_parse(const char *text, SerialOptions *options, char why[SERIAL_WHY_MAX]);

bool serial_options_equal(const SerialOptions *a, const SerialOptions *b);

/* A port, from the start of its opening to the end of its closing. Both happen off the loop. */
typedef struct SerialPort SerialPort;

/* Both are called from the loop. */
typedef struct {
    /* With a terminal, `note` is a warning or is empty. With NULL it is the cause, and the port is
     * gone. */
    void (*opened)(void *owner, Terminal *terminal, const char *note);

    /* After terminal_close: the last words have been sent, and the device can be opened again. */
    void (*closed)(void *owner);
} SerialEvents;

/* Starts to open the port, for this process alone. NULL if there is no memory. A modem line is hung
 * up when it loses carrier, and closing it drops DTR. */
SerialPort *serial_open(uv_loop_t *loop, const SerialOptions *options, const SerialEvents *events,
                        void *owner);

/* Blocks until a port that is opening has called `opened`, or uv_hrtime reaches `deadline`. */
void serial_await_opening(SerialPort *port, uint64_t deadline);

/* Why the terminal hung up, if that was a fault that the operator should know of, or NULL. */
const char *serial_fault(const SerialPort *port);

/* The user has gone. Puts back the port's own type and width, and forgets all that they typed.
 * Their last output is sent only if it can go straight away. */
void serial_end_visit(SerialPort *port);

/* The next user has come, and is to see none of the last one's output. */
void serial_begin_visit(SerialPort *port);

/* Both at once, with no last output. */
void serial_change_user(SerialPort *port);

/* The rest is for serial.c and its tests. */

/* Whether the parity bit is made in software, as the eighth data bit. */
bool serial_parity_is_soft(const SerialOptions *options);
uint8_t serial_add_parity(char parity, uint8_t byte);

/* Undoes the kernel's marks: FF FF is FF, FF 00 00 is BREAK, and FF 00 X is a damaged byte. */
enum {
    SERIAL_NOTHING = -1,
    SERIAL_BREAK = -2
};
int serial_unmark(int *state, uint8_t byte);

#endif
