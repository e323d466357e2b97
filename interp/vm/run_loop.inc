/* The run loop for one kind of number. execute.c includes this with KIND set to the member of Value
 * that holds such a number. */

/* NOLINTNEXTLINE(readability-function-*): one function, so that the machine stays in registers. */
static Step NUMBER(run)(Machine *machine)
{
#define PLAIN(name, operands) [OP_##name] = &&op_##name,
#define FORWARD(name, left) [FORWARDED | OP_##name] = &&forwarded_##name,
    static const void *const labels[] = {OPCODES(PLAIN) FORWARDABLE(FORWARD)};
#undef PLAIN
#undef FORWARD
    /* Tracing swaps the table for this one, so it costs nothing while it is off. */
    static const void *const traced[] = {[0 ... COUNT_OF(labels) - 1] = &&trace};

    const void *const *dispatch = machine->tracing ? traced : labels;
    Instruction *code = machine->code.instructions.items;
    Instruction *ip = code + machine->pc;
    Value *registers = machine->variables.registers;
    const Array *arrays = machine->variables.arrays.items;
    const Frame *innermost = machine->control.loops->top; /* loop, or call on a shared stack */
    int32_t budget = machine->budget;
    NativeFunction native;

    /* The last result. A number takes longer to come back from memory than to be added, so it is
     * forwarded: an instruction that takes it is entered at its second label, past the load of its
     * left operand. It is cleared after a call, so that it need not be saved across one. */
    __typeof__(A) held = 0;

    /* An instruction that was waiting has been traced already. */
    if (machine->was_waiting)
        goto *labels[ip->opcode];
    DISPATCH();

op_MOVE:
    held = B;
forwarded_MOVE:
    GIVE(held);

op_ADD:
    held = B;
forwarded_ADD:
    CALCULATE(ADD, maths_arithmetic);

op_SUBTRACT:
    held = B;
forwarded_SUBTRACT:
    CALCULATE(SUBTRACT, maths_arithmetic);

op_MULTIPLY:
    held = B;
forwarded_MULTIPLY:
    CALCULATE(MULTIPLY, maths_arithmetic);

op_DIVIDE:
    held = B;
forwarded_DIVIDE:
    CALCULATE(DIVIDE, maths_arithmetic);

op_QUOTIENT:
    held = B;
forwarded_QUOTIENT:
    CALCULATE(QUOTIENT, maths_quotient);

op_IF_EQ:
    held = A;
forwarded_IF_EQ:
    BRANCH_IF(==);

op_IF_NE:
    held = A;
forwarded_IF_NE:
    BRANCH_IF(!=);

op_IF_LT:
    held = A;
forwarded_IF_LT:
    BRANCH_IF(<);

op_IF_LE:
    held = A;
forwarded_IF_LE:
    BRANCH_IF(<=);

op_GET1:
    held = B;
forwarded_GET1: {
    Value *cell;
    if (UNLIKELY(!find_in_vector(&arrays[ip->x], INDEX_OF(held), &cell)))
        SLOWLY(array_access);
    GIVE(cell->KIND);
}

op_SET1:
    held = A;
forwarded_SET1: {
    Value *cell;
    if (UNLIKELY(!find_in_vector(&arrays[ip->x], INDEX_OF(B), &cell)))
        SLOWLY(array_access);
    cell->KIND = held;
    PASS_ON();
}

op_GET2:
    held = B;
forwarded_GET2: {
    Value *cell;
    if (UNLIKELY(!find_in_matrix(&arrays[ip->x], INDEX_OF(held), INDEX_OF(C), &cell)))
        SLOWLY(array_access);
    GIVE(cell->KIND);
}

op_SET2:
    held = A;
forwarded_SET2: {
    Value *cell;
    if (UNLIKELY(!find_in_matrix(&arrays[ip->x], INDEX_OF(B), INDEX_OF(C), &cell)))
        SLOWLY(array_access);
    cell->KIND = held;
    PASS_ON();
}

op_NEGATE:
    held = B;
forwarded_NEGATE:
    GIVE(NUMBER(NEGATE)(held));

op_FLOOR:
    held = B;
forwarded_FLOOR:
    GIVE(NUMBER(FLOOR)(held));

op_RELATE:
    held = B;
forwarded_RELATE:
    GIVE(machine->truth[relation_holds(ip->x, NUMBER(ORDER)(FORMAT, held, C))].KIND);

    /* False has no bits set, and true always has the same ones. */
op_BOTH:
    registers[ip->a].KIND_BITS = registers[ip->b].KIND_BITS & registers[ip->c].KIND_BITS;
    GO_ON();

op_EITHER:
    registers[ip->a].KIND_BITS = registers[ip->b].KIND_BITS | registers[ip->c].KIND_BITS;
    GO_ON();

op_TICK:
    GO_TO(ip + 1 - code);

op_JUMP:
    GO_TO(ip->c);

op_GOSUB:
    if (UNLIKELY(!quick_push_return(machine, (Address)(ip + 1 - code))))
        SLOWLY(control_gosub);
    innermost = machine->control.loops->top;
    GO_TO(ip->c);

op_RETURN: {
    FrameStack *calls = machine->control.calls;
    if (UNLIKELY(calls->top->tag != FRAME_GOSUB))
        SLOWLY(control_return);
    const Frame *frame = calls->top--;
    innermost = machine->control.loops->top;
    GO_TO(frame->resume);
}

op_FOR: {
    FrameStack *loops = machine->control.loops;
    if (UNLIKELY(loops->top >= loops->last ||
                 (ip->x >= NEXT_ANY &&
                  may_be_open(loops, ip->a, ip->x == NEXT_PAIRED ? (Address)(ip + 1 - code) : 0))))
        SLOWLY(control_for);
    Frame *frame = ++loops->top;
    frame->tag = ip->a;
    frame->resume = (Address)(ip + 1 - code);
    frame->loop.limit.KIND = B;
    frame->loop.step.KIND = C;
    innermost = frame;
    GO_ON();
}

op_STEP: {
    const __typeof__(A) step = registers[ip->b + 1].KIND;
    if (UNLIKELY(!NUMBER(COUNT)(FORMAT, &ip->hints, A, step, &held)))
        SLOWLY(control_step);
    if (LOOP_GOES_ON(step, B)) {
        A = held;
        GO_TO(ip->c);
    }
    if (UNLIKELY(LOOP_IS_IN_DOUBT(step)))
        SLOWLY(control_step);
    GO_ON();
}

op_WHILE: {
    FrameStack *loops = machine->control.loops;
    if (UNLIKELY(loops->top >= loops->last || may_be_open(loops, FRAME_WHILE, (Address)ip->c)))
        SLOWLY(control_while);
    Frame *frame = ++loops->top;
    frame->tag = FRAME_WHILE;
    frame->resume = (Address)ip->c;
    innermost = frame;
    GO_ON();
}

op_WEND:
    if (UNLIKELY(innermost->tag != FRAME_WHILE || innermost->resume != (Address)ip->c))
        SLOWLY(control_wend);
    GO_TO(ip->b);

op_LEAVE:
    if (LIKELY(innermost->tag == FRAME_WHILE))
        innermost = --machine->control.loops->top;
    GO_ON();

op_PAIRED_NEXT:
    if (UNLIKELY(innermost->resume != (Address)ip->c || innermost->tag != ip->b))
        SLOWLY(control_next);

op_NEXT: {
    if (UNLIKELY(innermost->tag != ip->b)) {
        if (ip->a != NO_REGISTER || (uint32_t)innermost->tag >= FIRST_ELEMENT)
            SLOWLY(control_next);
        ip->b = innermost->tag;
    }
    const __typeof__(A) step = innermost->loop.step.KIND;
    const __typeof__(A) limit = innermost->loop.limit.KIND;
    if (UNLIKELY(!NUMBER(COUNT)(FORMAT, &ip->hints, B, step, &held)))
        SLOWLY(control_next);
    if (LOOP_GOES_ON(step, limit)) {
        B = held;
        GO_TO(innermost->resume);
    }
    if (UNLIKELY(LOOP_IS_IN_DOUBT(step)))
        SLOWLY(control_next);
    if (!machine->rules->control.keeps_last_value)
        B = held;
    innermost = --machine->control.loops->top;
    GO_ON();
}

#include "interp/vm/shortcuts.inc"
#include "interp/vm/types.inc"

    /* Leaving the loop. */

op_BRIEF: {
    machine->pc = (Address)(ip - code);
    machine->budget = budget;
    const Step step = machine->code.natives.items[ip->x].run(machine, ip);
    if (UNLIKELY(step != STEP_NEXT)) {
        machine->was_waiting = false;
        return step;
    }
    ip++;
    held = 0;
    AFTER_CALL();
    budget = machine->budget - NATIVE_COST;
    if (UNLIKELY(budget <= 0))
        goto out_of_budget;
    DISPATCH();
}

op_NATIVE:
    native = machine->code.natives.items[ip->x].run;
call_native: {
    machine->pc = (Address)(ip - code);
    machine->budget = budget;
    const Step step = native(machine, ip);
    machine->was_waiting = step == STEP_WAIT;
    if (UNLIKELY(step > STEP_JUMP))
        return step;

    /* The native may have compiled something, and so moved the code and the registers. */
    machine->progress = (Progress){0};
    code = machine->code.instructions.items;
    registers = machine->variables.registers;
    dispatch = machine->tracing ? traced : labels;
    held = 0;
    AFTER_CALL();
    budget = machine->budget - NATIVE_COST;
    GO_TO(machine->pc + (step == STEP_NEXT));
}

trace: {
    machine->pc = (Address)(ip - code);
    const Origin origin = code_origin(&machine->code, machine->pc);
    if (origin.starts_line && machine->trace(machine, origin.line) == STEP_WAIT) {
        machine->was_waiting = false;
        return STEP_WAIT;
    }
    held = 0;
    AFTER_CALL();
    goto *labels[ip->opcode];
}

out_of_budget:
    machine->pc = (Address)(ip - code);
    machine->budget = budget;
    machine->was_waiting = false;
    return wait_for(machine, BASIC_BUDGET_SPENT);
}

#undef KIND
#undef KIND_BITS
