/* The whole state of one interpreter, and the small helpers that every instruction uses. */
#ifndef INTERP_VM_MACHINE_H
#define INTERP_VM_MACHINE_H

#include <assert.h>

#include "interp/dialects/dialect.h"
#include "interp/routines/call.h"
#include "interp/shell/program.h"
#include "interp/shell/shell.h"
#include "interp/vm/arrays.h"
#include "interp/vm/builtins.h"
#include "interp/vm/channels.h"
#include "interp/vm/control.h"
#include "interp/vm/host.h"
#include "interp/vm/input.h"
#include "interp/vm/print.h"
#include "interp/vm/strings.h"
#include "interp/vm/variables.h"

/* How far the current instruction has got. It is zero whenever one starts. */
typedef struct {
    uint32_t phase;
    uint32_t index;
} Progress;

struct Basic {
    const Dialect *dialect;
    const NumberFormat *number;
    Value truth[2]; /* 0 and 1 */
    Address pc;
    int32_t budget;
    BasicStop stop; /* why an instruction waits */
    Progress progress;
    bool tracing;

    Heap heap;
    size_t chosen_area; /* a limit below the operator's that the user has set, or 0 */
    Variables variables;
    Code code;
    StringStack strings;
    Control control;
    Hardware hardware;
    void *own; /* the dialect's state */

    Program program;
    Shell shell;
    Trouble trouble;
    Routines routines;
    BasicOptions options;
    BasicTerminal terminal;

    Host host;
    Channels channels;
    Pages pages;
    Input input;
    Printer print;
};

/* Runs instructions from basic->pc until one waits, fails or leaves. */
Step machine_execute(Basic *basic);

/* In a Native, the register that an operand names, and its value without the fraction. */
#define REGISTER(operand) (basic->variables.registers[instruction->operand])
#define INTEGER(operand) number_truncate(basic->number, REGISTER(operand))

static inline Step give_integer(Basic *basic, const Instruction *instruction, int64_t integer)
{
    REGISTER(a) = number_from_integer(basic->number, integer);
    return STEP_NEXT;
}

static inline Opcode untyped_opcode(const Basic *basic, const Instruction *instruction)
{
    return (Opcode)(instruction->opcode - OP_TYPED_COUNT * basic->number->kind);
}

static inline Step jump_to(Basic *basic, Address address)
{
    basic->pc = address;
    return STEP_JUMP;
}

static inline Step wait_for(Basic *basic, BasicStop stop)
{
    basic->stop = stop;
    return STEP_WAIT;
}

static inline void charge(Basic *basic, size_t units)
{
    enum {
        MOST = 1 << 24
    };
    if (basic->budget > -MOST)
        basic->budget -= units < MOST ? (int32_t)units : MOST;
}

static inline void charge_bytes(Basic *basic, size_t bytes)
{
    charge(basic, bytes / 32);
}

/* For a long instruction to call between the parts of its work. */
static inline Step check_budget(Basic *basic)
{
    return basic->budget > 0 ? STEP_NEXT : wait_for(basic, BASIC_BUDGET_SPENT);
}

#endif
