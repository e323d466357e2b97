/* FOR, NEXT and WHILE, where the run loop does not do them itself. */
#include "interp/vm/frames.h"
#include "interp/vm/machine.h"

enum {
    CELL_FACTOR = 1 << 21,
    ARRAYS_MAX = FIRST_ELEMENT / CELL_FACTOR
};

Step control_place_element(Machine *machine, const Instruction *instruction, Place *place)
{
    const int32_t index = instruction->c / RANK_FACTOR;
    Array *array = &machine->variables.arrays.items[index];
    Value *cell = NULL;
    TRY(array_locate(machine, array, &REGISTER(b), (uint32_t)instruction->c % RANK_FACTOR, &cell));
    if (index >= ARRAYS_MAX || cell - array->cells >= CELL_FACTOR)
        return fail_because(machine, FAULT_SUBSCRIPT,
                            "Only an array's first %d elements can be used here.", CELL_FACTOR);
    *place = FIRST_ELEMENT + index * CELL_FACTOR + (int32_t)(cell - array->cells);
    return STEP_NEXT;
}

Value *control_value_at(Machine *machine, Place place)
{
    if (place < FIRST_ELEMENT)
        return &machine->variables.registers[place];
    place -= FIRST_ELEMENT;
    return &machine->variables.arrays.items[place / CELL_FACTOR].cells[place % CELL_FACTOR];
}

static Frame *find_loop(Machine *machine, Place variable)
{
    for (Frame *frame = machine->control.loops->top; frame->tag >= 0; frame--) {
        charge(machine, 1);
        if (frame->tag == variable)
            return frame;
    }
    return NULL;
}

/* The loop that one FOR or WHILE has opened, or NULL. */
static Frame *find_own_loop(Machine *machine, Place variable, Address body)
{
    for (Frame *frame = machine->control.loops->top; frame->tag >= 0; frame--) {
        charge(machine, 1);
        if (frame->tag == variable && frame->resume == body)
            return frame;
    }
    return NULL;
}

static void raise_to_top(FrameStack *stack, Frame *frame)
{
    const Frame raised = *frame;
    memmove(frame, frame + 1, (size_t)(stack->top - frame) * sizeof *frame);
    *stack->top = raised;
}

static Step open_loop(Machine *machine, Place variable, Value limit, Value step)
{
    const ControlRules *rules = &machine->rules->control;
    FrameStack *loops = machine->control.loops;
    Frame *old = rules->next == NEXT_PAIRED ? find_own_loop(machine, variable, machine->pc + 1)
                 : rules->next >= NEXT_ANY  ? find_loop(machine, variable)
                                            : NULL;
    if (old != NULL && rules->next >= NEXT_RESTARTS) {
        loops->top = old - 1;
    } else if (old != NULL) {
        raise_to_top(loops, old);
        loops->top--;
    }
    if (rules->most_loops != 0 && frames_depth(loops) >= rules->most_loops)
        return fail_because(machine, FAULT_LOOP_DEPTH,
                            "Only %u FOR loops can be open, and jumping out leaves one open.",
                            rules->most_loops);
    const Frame frame = {variable, machine->pc + 1, .loop = {limit, step}};
    return frames_push(machine, loops, frame, rules->most_loops);
}

Step control_for(Machine *machine, const Instruction *instruction)
{
    return open_loop(machine, instruction->a, REGISTER(b), REGISTER(c));
}

Step control_for_element(Machine *machine, const Instruction *instruction)
{
    Place element = 0;
    TRY(control_place_element(machine, instruction, &element));
    return open_loop(machine, element, REGISTER(a), (&REGISTER(a))[1]);
}

static bool is_past(const Machine *machine, Value value, Value limit, Value step)
{
    const int order = number_compare(machine->number, value, limit);
    const int direction = number_sign(machine->number, step);
    if (direction == 0 && machine->rules->control.zero_step_seeks_limit)
        return order == 0;
    return direction < 0 ? order < 0 : order > 0;
}

Step control_loop_is_empty(Machine *machine, const Instruction *instruction)
{
    REGISTER(a) = machine->truth[is_past(machine, REGISTER(c), REGISTER(b), (&REGISTER(b))[1])];
    return STEP_NEXT;
}

Step control_keep_finished(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    Control *control = &machine->control;
    const Frame *finished = control->loops->top + 1;
    while (control->finished.count <= (uint32_t)finished->tag) {
        if (!VECTOR_PUSH(&machine->heap, control->finished, (Frame){.tag = FRAME_BOTTOM}))
            return fail(machine, FAULT_MEMORY);
    }
    control->finished.items[finished->tag] = *finished;
    return STEP_NEXT;
}

/* Opens the variable's last loop again, if one was kept and none is open. */
static Step reopen_loop(Machine *machine, Place variable)
{
    Control *control = &machine->control;
    if ((uint32_t)variable >= control->finished.count ||
        control->finished.items[variable].tag != variable || find_loop(machine, variable) != NULL)
        return STEP_NEXT;
    return frames_push(machine, control->loops, control->finished.items[variable], 0);
}

static Step find_next_value(Machine *machine, Place variable, Value limit, Value step, Value *next)
{
    const Value now = *control_value_at(machine, variable);
    TRY(check_number(machine, number_apply(machine->number, ARITHMETIC_ADD, now, step, next),
                     FAULT_RANGE));
    if (!fits_16_bits(integer_of(machine, *next)) && fits_16_bits(integer_of(machine, limit)) &&
        type_of_variable(machine, variable) == TYPE_INTEGER)
        return fail(machine, FAULT_LOOP_OVERFLOW);
    return STEP_NEXT;
}

Step control_step(Machine *machine, const Instruction *instruction)
{
    const Value step = (&REGISTER(b))[1];
    Value next;
    TRY(find_next_value(machine, instruction->a, REGISTER(b), step, &next));
    if (is_past(machine, next, REGISTER(b), step))
        return STEP_NEXT;
    REGISTER(a) = next;
    return jump_to(machine, (Address)instruction->c);
}

static Step step_loop(Machine *machine, Place named)
{
    const ControlRules *rules = &machine->rules->control;
    FrameStack *loops = machine->control.loops;
    TRY(reopen_loop(machine, named));
    if (loops->top->tag < 0)
        return fail(machine, FAULT_NEXT_WITHOUT_FOR);
    if (named != NO_REGISTER && loops->top->tag != named) {
        Frame *found = rules->next != NEXT_INNERMOST ? find_loop(machine, named) : NULL;
        if (found == NULL)
            return fail(machine, FAULT_NEXT_MISMATCH);
        if (rules->next == NEXT_ANY)
            raise_to_top(loops, found);
        else
            loops->top = found;
    }

    const Frame *frame = loops->top;
    Value *variable = control_value_at(machine, frame->tag);
    Value next;
    TRY(find_next_value(machine, frame->tag, frame->loop.limit, frame->loop.step, &next));
    const bool finished = is_past(machine, next, frame->loop.limit, frame->loop.step);
    if (!finished || !rules->keeps_last_value)
        *variable = next;
    if (!finished)
        return jump_to(machine, frame->resume);
    loops->top--;
    return STEP_NEXT;
}

/* A NEXT that names no variable is for the innermost FOR. */
static Step step_paired_loop(Machine *machine, const Instruction *instruction)
{
    const Frame *frame = machine->control.loops->top;
    while (frame->tag == FRAME_WHILE ||
           (frame->tag >= 0 && instruction->a != NO_REGISTER && frame->tag != instruction->a)) {
        frame--;
        charge(machine, 1);
    }
    if (frame->tag < 0)
        return fail(machine, FAULT_NEXT_WITHOUT_FOR);
    if (frame->resume != (Address)instruction->c)
        return fail(machine, FAULT_NEXT_MISMATCH);
    return step_loop(machine, frame->tag);
}

Step control_next(Machine *machine, const Instruction *instruction)
{
    return instruction->opcode == OP_PAIRED_NEXT ? step_paired_loop(machine, instruction)
                                                 : step_loop(machine, instruction->a);
}

Step control_while(Machine *machine, const Instruction *instruction)
{
    FrameStack *loops = machine->control.loops;
    Frame *old = find_own_loop(machine, FRAME_WHILE, (Address)instruction->c);
    if (old != NULL)
        loops->top = old - 1;
    return frames_push(machine, loops,
                       (Frame){.tag = FRAME_WHILE, .resume = (Address)instruction->c}, 0);
}

Step control_wend(Machine *machine, const Instruction *instruction)
{
    Frame *frame = find_own_loop(machine, FRAME_WHILE, (Address)instruction->c);
    if (frame == NULL)
        return fail(machine, FAULT_WEND_WITHOUT_WHILE);
    machine->control.loops->top = frame;
    return jump_to(machine, (Address)instruction->b);
}

Step control_next_element(Machine *machine, const Instruction *instruction)
{
    Place element = 0;
    TRY(control_place_element(machine, instruction, &element));
    return step_loop(machine, element);
}
