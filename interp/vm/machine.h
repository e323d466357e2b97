/* The machine that runs compiled code, and the small helpers that every instruction uses. It
 * reaches the layers above only by calling the Natives that the code names. */
#ifndef INTERP_VM_MACHINE_H
#define INTERP_VM_MACHINE_H

#include <assert.h>

#include "interp/vm/arrays.h"
#include "interp/vm/control.h"
#include "interp/vm/data.h"
#include "interp/vm/maths.h"
#include "interp/vm/strings.h"
#include "interp/vm/types.h"
#include "interp/vm/variables.h"

/* The machine's part of a dialect. A hook may be NULL. */
typedef struct {
    NumberFormat number;
    ControlRules control;
    ArrayRules arrays;
    StringRules strings;
    ErrorRules errors;
    DataBlame data_blame;
    int variant;           /* for code that a family of dialects shares, which of them this is */
    bool true_is_negative; /* a relation that holds is -1, not 1 */
    bool integers_wrap;    /* if not, arithmetic on them overflows into the usual type */

    bool
        counts_are_integers; /* a count or subscript beyond 16 bits overflows, as an integer does */

    /* Decides about overflow, underflow and division by zero. If it returns STEP_NEXT, the nearest
     * result stands. Without it, underflow is silent and the rest are errors. */
    Step (*number_fault)(Machine *machine, NumberStatus status);
    bool faults_give_zero; /* in place of that nearest result */

    /* Prints the mark for a line while `tracing` is set, or waits. */
    Step (*trace)(Machine *machine, unsigned line);
    bool compiles_to_trace; /* whatever sets `tracing` has the program compiled again */
} MachineRules;

/* How far the current instruction has got. It is zero whenever one starts. */
typedef struct {
    uint32_t phase;
    uint32_t index;
} Progress;

struct Machine {
    const MachineRules *rules;
    const NumberFormat *number;
    Value truth[2]; /* false and true */
    double half;    /* if a number is rounded to make an integer; else 0 */

    Address pc;
    int32_t budget;
    Progress progress;
    bool was_waiting; /* the current instruction has been started before */
    bool tracing;
    Step (*trace)(Machine *machine, unsigned line); /* the rules', or its owner's for want of one */
    OutputMode output;                              /* of the statement under way */
    OutputMode standing_output;                     /* what each statement starts with */

    Heap heap;
    Variables variables;
    Code code;
    StringStack strings;
    Control control;
    void *own; /* the dialect's state */

    BasicStop stop;  /* after STEP_WAIT */
    Failure failure; /* after STEP_FAIL */
    Ending ending;   /* after STEP_END */
};

/* Sets up a zeroed machine, which must then stay where it is. */
void machine_init(Machine *machine, const MachineRules *rules, Heap heap, void *own);
void machine_free(Machine *machine);

/* Runs instructions from the program counter until one waits, fails, ends or leaves. */
Step machine_execute(Machine *machine);

/* Ends the run, for an instruction to pass on. */
Step machine_end(Machine *machine, Ending ending);

/* The same as an instruction, with the Ending in b. */
Step machine_end_with(Machine *machine, const Instruction *instruction);

/* Fails with the Fault in b. For FAULT_NO_SUCH_LINE, c is the number. If it stands in for the
 * destination of a jump, a is the address of that. */
Step machine_raise(Machine *machine, const Instruction *instruction);

/* Puts back the standing output. */
static inline void machine_end_statement(Machine *machine)
{
    machine->output = machine->standing_output;
}

/* As number_truncate, with the counts and positions of the dialects that have strings in line. */
static inline int64_t integer_of(const Machine *machine, Value value)
{
    const NumberKind kind = machine->number->kind;
    if (kind == KIND_DECIMAL && decimal_exponent(value.decimal) == 0)
        return decimal_coefficient(value.decimal);
    if ((kind == KIND_WIDE || kind == KIND_IEEE) && value.wide >= 0 && value.wide <= INT32_MAX)
        return (int64_t)(value.wide + machine->half);
    return number_truncate(machine->number, value);
}

/* In a Native, the register that an operand names, and its value without the fraction. */
#define REGISTER(operand) (machine->variables.registers[instruction->operand])
#define INTEGER(operand) integer_of(machine, REGISTER(operand))

static inline Step give_integer(Machine *machine, const Instruction *instruction, int64_t integer)
{
    const NumberKind kind = machine->number->kind;
    if (fits_16_bits(integer) && kind == KIND_DECIMAL)
        REGISTER(a).decimal = decimal_pack(integer, 0);
    else if (fits_16_bits(integer) && (kind == KIND_WIDE || kind == KIND_IEEE))
        REGISTER(a).wide = (double)integer;
    else
        REGISTER(a) = number_from_integer(machine->number, integer);
    return STEP_NEXT;
}

static inline Step jump_to(Machine *machine, Address address)
{
    machine->pc = address;
    return STEP_JUMP;
}

static inline Step wait_for(Machine *machine, BasicStop stop)
{
    machine->stop = stop;
    return STEP_WAIT;
}

static inline void charge(Machine *machine, size_t units)
{
    enum {
        MOST = 1 << 24
    };
    if (machine->budget > -MOST)
        machine->budget -= units < MOST ? (int32_t)units : MOST;
}

static inline void charge_bytes(Machine *machine, size_t bytes)
{
    charge(machine, bytes / 32);
}

/* For a long instruction to call between the parts of its work. */
static inline Step check_budget(Machine *machine)
{
    return machine->budget > 0 ? STEP_NEXT : wait_for(machine, BASIC_BUDGET_SPENT);
}

#endif
