/* Serial ports. */
#ifndef TERMINALS_SERIAL_H
#define TERMINALS_SERIAL_H

#include "terminals/terminal.h"

typedef enum {
    FLOW_NONE,
    FLOW_XON_XOFF,
    FLOW_RTS_CTS
} Flow;

enum {
    SERIAL_WHY_MAX = 300
};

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
    char dialect[32]; /* these two are empty if not given; the server checks them */
    char user[32];
} SerialOptions;

/* Reads `DEVICE[,SETTING...]`. */
bool serial_parse(const char *text, SerialOptions *options, char why[SERIAL_WHY_MAX]);

bool serial_options_equal(const SerialOptions *a, const SerialOptions *b);

/* Opens the port for this process alone. NULL, with the cause, if it cannot. A modem line is hung
 * up when it loses carrier, and closing it drops DTR. */
Terminal *terminal_open_serial(uv_loop_t *loop, const SerialOptions *options,
                               char why[SERIAL_WHY_MAX]);

/* Puts back the port's own type and width, which a user may have changed, and forgets all that they
 * typed. */
void serial_reset(Terminal *terminal, const SerialOptions *options);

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

/* Notes one reading of the modem lines, and returns whether the carrier has been lost. */
bool serial_carrier_lost(bool *had_carrier, int modem_lines);

#endif
