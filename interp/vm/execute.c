/* The run loop. Each opcode does its common case in line and jumps straight to the next; all the
 * rest is handed to a Native, which sees the machine in memory and not in this loop's locals. */
#include "interp/vm/kinds.h"
#include "interp/vm/machine.h"

/* Labels as values are an extension that GCC and Clang share. */
#pragma GCC diagnostic ignored "-Wpedantic"

enum {
    NATIVE_COST = 3
};

ALWAYS_INLINE Value *vector_cell(const Basic *basic, unsigned index, int64_t subscript)
{
    const Array *array = &basic->variables.arrays.items[index];
    const uint64_t offset = (uint64_t)subscript - array->first;
    if (offset >= array->vector_length)
        return NULL;
    if (array->cells == NULL)
        __builtin_unreachable();
    return &array->cells[offset];
}

ALWAYS_INLINE Value *matrix_cell(const Basic *basic, unsigned index, int64_t row, int64_t column)
{
    const Array *array = &basic->variables.arrays.items[index];
    const uint64_t down = (uint64_t)row - array->first;
    const uint64_t across = (uint64_t)column - array->first;
    if (down >= array->rows || across >= array->shape.extent[1])
        return NULL;
    if (array->cells == NULL)
        __builtin_unreachable();
    return &array->cells[down * array->shape.extent[1] + across];
}

ALWAYS_INLINE bool is_open(const FrameStack *loops, Register variable)
{
    const Frame *frame = loops->top;
    while (frame->tag >= 0 && frame->tag != variable)
        frame--;
    return frame->tag == variable;
}

#define JOIN(a, b) JOIN_EXPANDED(a, b)
#define JOIN_EXPANDED(a, b) a##_##b
#define FOR_KIND(name) JOIN(KIND, name)
#define CASE(name) JOIN(JOIN(op, name), KIND)

#define A (registers[ip->a].KIND)
#define B (registers[ip->b].KIND)
#define C (registers[ip->c].KIND)

#define DISPATCH()                  \
    do {                            \
        goto *dispatch[ip->opcode]; \
    } while (0)

#define GO_ON()     \
    do {            \
        ip++;       \
        DISPATCH(); \
    } while (0)

#define GO_TO(address)                  \
    do {                                \
        ip = code + (Address)(address); \
        if (UNLIKELY(--budget <= 0))    \
            goto out_of_budget;         \
        DISPATCH();                     \
    } while (0)

#define SLOWLY(function)     \
    do {                     \
        native = (function); \
        goto call_native;    \
    } while (0)

/* NOLINTNEXTLINE(readability-function-*): one function, so that the machine stays in registers. */
Step machine_execute(Basic *basic)
{
#define PLAIN(name) &&op_##name,
#define TYPED(name, kind) &&op_##name##_##kind,
    static const void *const opcodes[OP_COUNT] = {PLAIN_OPCODES(PLAIN) TYPED_OPCODES(
        TYPED, whole) TYPED_OPCODES(TYPED, real) TYPED_OPCODES(TYPED, decimal)};
    /* Tracing swaps the table, so it costs nothing while it is off. */
    static const void *const traced[OP_COUNT] = {[0 ... OP_COUNT - 1] = &&trace};

    const DecimalFormat *const format = &basic->number->decimal;
    const void *const *dispatch = basic->tracing ? traced : opcodes;
    const Instruction *code = basic->code.instructions.items;
    const Instruction *ip = code + basic->pc;
    Value *registers = basic->variables.registers;
    int32_t budget = basic->budget;
    Native native;

    /* An instruction that was waiting has been traced already. */
    if (basic->shell.was_waiting)
        goto *opcodes[ip->opcode];
    DISPATCH();

op_TICK:
    GO_TO(ip + 1 - code);

op_JUMP:
    GO_TO(ip->c);

op_GOSUB : {
    FrameStack *calls = basic->control.calls;
    if (UNLIKELY(calls->top >= calls->last))
        SLOWLY(control_gosub);
    Frame *frame = ++calls->top;
    frame->tag = FRAME_GOSUB;
    frame->resume = (Address)(ip + 1 - code);
    GO_TO(ip->c);
}

op_RETURN : {
    FrameStack *calls = basic->control.calls;
    if (UNLIKELY(calls->top->tag != FRAME_GOSUB))
        SLOWLY(control_return);
    GO_TO(calls->top--->resume);
}

#define KIND whole
#include "interp/vm/typed_opcodes.inc"
#undef KIND
#define KIND real
#include "interp/vm/typed_opcodes.inc"
#undef KIND
#define KIND decimal
#include "interp/vm/typed_opcodes.inc"
#undef KIND

op_NATIVE:
    native = basic->code.natives.items[ip->x];
call_native : {
    basic->pc = (Address)(ip - code);
    basic->budget = budget;
    const Step step = native(basic, ip);
    basic->shell.was_waiting = step == STEP_WAIT;
    if (UNLIKELY(step > STEP_JUMP))
        return step;

    /* It may have compiled something, and so moved the code and the registers. */
    basic->progress = (Progress){0};
    code = basic->code.instructions.items;
    registers = basic->variables.registers;
    dispatch = basic->tracing ? traced : opcodes;
    budget = basic->budget - NATIVE_COST;
    GO_TO(basic->pc + (step == STEP_NEXT));
}

trace:
    basic->pc = (Address)(ip - code);
    if (code_origin(&basic->code, basic->pc).starts_line) {
        if (basic->print.length >= OUTPUT_FULL) {
            basic->shell.was_waiting = false;
            return wait_for(basic, BASIC_OUTPUT_FULL);
        }
        basic->dialect->trace(basic, code_origin(&basic->code, basic->pc).line);
    }
    goto *opcodes[ip->opcode];

out_of_budget:
    basic->pc = (Address)(ip - code);
    basic->budget = budget;
    basic->shell.was_waiting = false;
    return wait_for(basic, BASIC_BUDGET_SPENT);
}
