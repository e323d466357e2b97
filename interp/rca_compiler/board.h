/* A user's own 1802 as a bare board, for GO: it loads Intel HEX into their private memory, and has
 * a CDP1854 on ports 2 and 3. Like the interpreter, it does no I/O and never waits. */
#ifndef INTERP_RCA_COMPILER_BOARD_H
#define INTERP_RCA_COMPILER_BOARD_H

#include "interp/base/host_types.h"
#include "interp/processors/cdp1802.h"
#include "interp/rca_compiler/intel_hex.h"

enum {
    BOARD_OUTPUT_SIZE = 256,
    BOARD_KEPT_BYTES = 10,
};

typedef enum {
    BOARD_CHECKING, /* the file, so that a bad one changes nothing */
    BOARD_LOADING,
    BOARD_RUNNING,
} BoardPhase;

typedef enum {
    BOARD_BUSY,      /* call board_run again */
    BOARD_WANTS_KEY, /* call board_give_key */
    BOARD_FINISHED,  /* at an IDL */
    BOARD_FAILED,    /* see `why` */
} BoardStop;

typedef struct {
    /* For the host to use between runs. */
    char output[BOARD_OUTPUT_SIZE];
    size_t output_length; /* the host takes the output, and sets this to zero */
    bool is_key_ready;    /* one has been typed ahead */
    char why[BASIC_WHY_MAX];

    BoardPhase phase;
    HexReader file;
    int32_t lowest, start; /* addresses, or -1 until the file has given one */

    Bus *bus;
    Ports latches; /* the bus's own */
    uint8_t kept[BOARD_KEPT_BYTES];
    Cdp1802 cpu;

    uint8_t key;
    bool has_key, wants_key;
    uint64_t last_poll;  /* the cycle when the status was last read */
    unsigned idle_polls; /* in a row, with no time for anything else between them */
} Board;

/* `hex` must last until the phase is BOARD_RUNNING. The run starts with P=0, at the file's start
 * address if it has one, and else at its lowest. */
void board_begin(Board *board, Bus *bus, const char *hex, size_t length);

/* Works for about `budget` instructions. */
BoardStop board_run(Board *board, int32_t budget);

void board_give_key(Board *board, uint8_t key);

uint16_t board_program_counter(const Board *board);

/* Gives the memory back to BASIC. The bytes that BASIC gives a meaning are as they were before. */
void board_end(Board *board);

#endif
