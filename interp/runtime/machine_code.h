/* Calls from BASIC to machine code in the private memory. A dialect says how its routines are
 * entered and what they give back, and this runs them a slice at a time. */
#ifndef INTERP_RUNTIME_MACHINE_CODE_H
#define INTERP_RUNTIME_MACHINE_CODE_H

#include "interp/processors/cdp1802.h"
#include "interp/processors/mc6800.h"
#include "interp/processors/z80.h"
#include "interp/vm/code.h"

typedef enum {
    PROCESSOR_CDP1802,
    PROCESSOR_Z80,
    PROCESSOR_8080, /* its registers are in `z80` */
    PROCESSOR_MC6800,
} ProcessorKind;

/* The call that is under way, or else the last one. */
typedef struct {
    union {
        Cdp1802 cdp1802;
        Z80 z80;
        Mc6800 mc6800;
    };
    Bus *bus;
    uint16_t routine; /* the address that was called */
    Address caller;
} MachineCode;

/* A dialect's way of calling. Each function may fail, or wait and be called again. `enter` and
 * `leave` may count their work in machine->progress.index, which starts at zero for each. */
typedef struct {
    ProcessorKind processor;

    /* Coming here ends the call. It belongs to BASIC, and each call clears its byte. */
    uint16_t return_address;

    /* Is given registers that are all zero. It sets them and the stack, the program counter to
     * code->routine, and names any entry points with bus_add_entry. */
    Step (*enter)(Machine *machine, const Instruction *instruction, MachineCode *code);

    /* Stands in for the routine at an entry point, and returns from it or ends the run. NULL if
     * there are none. */
    Step (*serve)(Machine *machine, const Instruction *instruction, MachineCode *code,
                  uint16_t entry);

    /* Gives the instruction its result. */
    Step (*leave)(Machine *machine, const Instruction *instruction, MachineCode *code);
} CallingRules;

/* The body of a Native, which passes on what this returns, and leaves machine->progress to it.
 * `routine` matters only as the call starts. After Control-C, CONT goes on in the middle of the
 * routine unless another was called meanwhile. Code that cannot go on is FAULT_NO_ROUTINE, with an
 * explanation that gives the address. */
Step machine_code_call(Machine *machine, const Instruction *instruction, const CallingRules *rules,
                       uint16_t routine);

/* Whether the current instruction is in the middle of that call. A Native that finds its routine's
 * address in memory, which the routine may change, checks it only while this is false. */
bool machine_code_is_under_way(const Machine *machine);

#endif
