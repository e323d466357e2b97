/* The run loop, which is made from run_loop.inc once for each kind of number. Each opcode does its
 * common case in line and jumps straight to the next; all the rest is handed to a Native, which
 * sees the machine in memory and not in the loop's locals. */
#include <endian.h>
#include <stddef.h>

#include "interp/vm/machine.h"
#include "interp/vm/number_kinds.h"
#include "interp/vm/quick_calls.h"

/* Labels as values are an extension that GCC and Clang share. */
#pragma GCC diagnostic ignored "-Wpedantic"

enum {
    NATIVE_COST = 3,

    /* Where the run loop's table has the second labels, which are past the load of an operand. */
    FORWARDED = 0x100
};

/* These two are false unless the array has been made with that rank and has such a cell. */

ALWAYS_INLINE bool find_in_vector(const Array *array, int64_t subscript, Value **cell)
{
    const uint64_t offset = (uint64_t)subscript - array->first;
    if (offset >= array->vector_length)
        return false;
    *cell = &array->cells[offset];
    return true;
}

ALWAYS_INLINE bool find_in_matrix(const Array *array, int64_t row, int64_t column, Value **cell)
{
    const uint64_t down = (uint64_t)row - array->first;
    const uint64_t across = (uint64_t)column - array->first;
    if (down >= array->rows || across >= array->shape.extent[1])
        return false;
    *cell = &array->cells[down * array->shape.extent[1] + across];
    return true;
}

/* A `body` of 0 stands for any. A longer search is left to the slow path, which charges for it. */
ALWAYS_INLINE bool may_be_open(const FrameStack *loops, Register variable, Address body)
{
    enum {
        SEARCH_MAX = 16
    };
    const Frame *frame = loops->top;
    for (int left = SEARCH_MAX; frame->tag >= 0; frame--) {
        if ((frame->tag == variable && (body == 0 || frame->resume == body)) || --left == 0)
            return true;
    }
    return false;
}

/* An instruction's opcode, plus FORWARDED if it is forwarded, in one load. */
ALWAYS_INLINE unsigned forwarded_entry(const Instruction *instruction)
{
    _Static_assert(offsetof(Instruction, is_forwarded) == 1, "It must be the entry's high byte.");
    uint16_t entry;
    memcpy(&entry, instruction, sizeof entry);
    return le16toh(entry);
}

/* NUMBER(ADD) is real_ADD, decimal_ADD and so on, from number_kinds.h. */
#define NUMBER(name) JOIN(KIND, name)
#define JOIN(a, b) JOIN_EXPANDED(a, b)
#define JOIN_EXPANDED(a, b) a##_##b

#define FORMAT (&machine->rules->number.decimal)
#define INDEX_OF(number) NUMBER(INDEX)(machine->half, number)

/* The current instruction's registers. */
#define A (registers[ip->a].KIND)
#define B (registers[ip->b].KIND)
#define C (registers[ip->c].KIND)

/* For a loop whose variable has been stepped to `held`, with no check of its range. Short of its
 * limit it has not overflowed, and only a tiny step can make it underflow. So a native is left a
 * step of next to nothing, and a last value that may be too large for the variable. */
#define LOOP_GOES_ON(step, limit)              \
    (LIKELY((step) > NUMBER(LEAST_STEP))       \
         ? NUMBER(IS)(FORMAT, held, <=, limit) \
         : (step) < -NUMBER(LEAST_STEP) && NUMBER(IS)(FORMAT, held, >=, limit))
#define LOOP_IS_IN_DOUBT(step) \
    (((step) <= NUMBER(LEAST_STEP) && (step) >= -NUMBER(LEAST_STEP)) || NUMBER(IS_LONG)(held))

/* The ways in which an instruction can end. */

#define DISPATCH()                  \
    do {                            \
        goto *dispatch[ip->opcode]; \
    } while (0)

#define GO_ON()     \
    do {            \
        ip++;       \
        DISPATCH(); \
    } while (0)

/* As GO_ON, when `held` has the value of register a. Only here is a result forwarded. */
#define PASS_ON()                            \
    do {                                     \
        ip++;                                \
        goto *dispatch[forwarded_entry(ip)]; \
    } while (0)

#define GIVE(value)         \
    do {                    \
        A = held = (value); \
        PASS_ON();          \
    } while (0)

#define GO_TO(address)                  \
    do {                                \
        ip = code + (Address)(address); \
        if (UNLIKELY(--budget < 0))     \
            goto out_of_budget;         \
        DISPATCH();                     \
    } while (0)

/* Leaves the instruction, which must have changed nothing yet, to a native. */
#define SLOWLY(function)     \
    do {                     \
        native = (function); \
        goto call_native;    \
    } while (0)

/* Several opcodes that differ in one word. */

#define CALCULATE(operation, general)                                     \
    if (UNLIKELY(!NUMBER(operation)(FORMAT, &ip->hints, held, C, &held))) \
        SLOWLY(general);                                                  \
    GIVE(held)

#define BRANCH_IF(relation)                    \
    if (NUMBER(IS)(FORMAT, held, relation, B)) \
        GO_TO(ip->c);                          \
    PASS_ON()

/* The loop's locals are quicker to make again than to save across a call, which may also have
 * changed what they stand for. */
#define AFTER_CALL() \
    (arrays = machine->variables.arrays.items, innermost = machine->control.loops->top)

#define KIND whole
#define KIND_BITS whole
#include "interp/vm/run_loop.inc"

#define KIND real
#define KIND_BITS whole
#include "interp/vm/run_loop.inc"

#define KIND wide
#define KIND_BITS decimal
#include "interp/vm/run_loop.inc"

#define KIND ieee
#define KIND_BITS decimal
#include "interp/vm/run_loop.inc"

#define KIND decimal
#define KIND_BITS decimal
#include "interp/vm/run_loop.inc"

Step machine_execute(Machine *machine)
{
    static Step (*const loops[])(Machine *) = {[KIND_WHOLE] = whole_run,
                                               [KIND_REAL] = real_run,
                                               [KIND_WIDE] = wide_run,
                                               [KIND_IEEE] = ieee_run,
                                               [KIND_DECIMAL] = decimal_run};
    return loops[machine->number->kind](machine);
}
