/* The board that a program is compiled for: its console, and where things go in its memory. */
#ifndef INTERP_RCA_COMPILER_TARGET_H
#define INTERP_RCA_COMPILER_TARGET_H

#include <stdint.h>

#include "interp/base/host_types.h"

typedef enum {
    CONSOLE_UART,
    CONSOLE_UT71,
    CONSOLE_MEMBERSHIP,
    CONSOLE_ELFBIOS,
    CONSOLE_ELFOS,
} RcaConsole;

enum {
    /* For `vars`: where the interpreter has them if the code leaves room, and else after it. */
    RCA_VARS_ANYWHERE = -1,
    RCA_VARS_OF_INTERPRETER = 46,
};

typedef struct {
    RcaConsole console;
    int32_t origin, vars, stack;

    int32_t group;            /* uart: what is first sent to port 1, unless it is 0 */
    int32_t clock, baud;      /* membership */
    int32_t q_idle, ef3_idle; /* membership: the level of each between characters, 0 or 1 */
} RcaTarget;

/* Reads NAME[,SETTING=VALUE...], and gives the rest their usual values for that target. */
bool rca_target_parse(const char *text, RcaTarget *target, char why[BASIC_WHY_MAX]);

/* Reads a decimal, #hex or 0xhex address. */
bool rca_address_parse(const char *text, int32_t *address);

const char *rca_target_name(const RcaTarget *target);

/* The machine cycles in so many half bits of the Membership Card's serial line. */
int32_t rca_target_half_bits(const RcaTarget *target, int32_t halves);

#endif
