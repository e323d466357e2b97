/* The memory and ports that stand in for the original computer's. None of them is the host's. */
#ifndef INTERP_RUNTIME_MEMORY_H
#define INTERP_RUNTIME_MEMORY_H

#include "interp/processors/bus.h"
#include "interp/runtime/types.h"
#include "interp/vm/code.h"

enum {
    MEMORY_SIZE = BUS_SIZE,
    FIRST_PAGE_SIZE = 256,
    PORT_COUNT = 256
};

typedef struct {
    Bus *bus;                            /* NULL until it is first written */
    uint8_t first_page[FIRST_PAGE_SIZE]; /* stands in for the start of the bus until then */
    uint8_t ports[PORT_COUNT];
    size_t work_area;   /* the operator's limit */
    size_t chosen_area; /* a lower one that the user has set, or 0 */
} Memory;

/* A dialect's own way to reach the ports, for one that has a device on some. Either function may
 * wait and be called again, but not fail. Where one is NULL, every port is a latch. */
typedef struct {
    Step (*read)(Runtime *runtime, uint8_t port, uint8_t *byte);
    Step (*write)(Runtime *runtime, uint8_t port, uint8_t byte);
} PortRules;

/* Sets the heap's limit from the operator's and the user's own. */
void memory_apply_limit(Runtime *runtime);

/* Makes the bus if there is none yet, with the same ports as the statements have. */
Step memory_make(Runtime *runtime);

uint8_t memory_read(const Runtime *runtime, uint16_t address);
Step memory_write(Runtime *runtime, uint16_t address, uint8_t byte);

/* Stores a byte of the interpreter's own in the first page. That takes none of the work area. */
void memory_show(Runtime *runtime, uint8_t address, uint8_t byte);

/* Instructions that check their ranges. Those that read put the byte at b in a, and those that
 * write store the byte b at a. */
Step memory_peek(Machine *machine, const Instruction *instruction);
Step memory_poke(Machine *machine, const Instruction *instruction);
Step memory_read_port(Machine *machine, const Instruction *instruction);
Step memory_write_port(Machine *machine, const Instruction *instruction);

#endif
