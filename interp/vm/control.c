#include "interp/vm/control.h"

#include <string.h>

#include "interp/vm/machine.h"

static uint32_t depth_of(const FrameStack *stack)
{
    return stack->frames.items != NULL ? (uint32_t)(stack->top - stack->frames.items) : 0;
}

/* Pushes a frame however deep the stack is. `most` only limits the run loop's own pushes. */
static Step push(Basic *basic, FrameStack *stack, Frame frame, uint32_t most)
{
    const uint32_t depth = depth_of(stack);
    stack->frames.count = depth + 1;
    if (!VECTOR_RESERVE(&basic->heap, stack->frames, 1))
        return fail(basic, FAULT_MEMORY);
    const uint32_t room = stack->frames.capacity - 1;
    stack->frames.items[0] = stack->bottom;
    stack->last = stack->frames.items + (most != 0 && most < room ? most : room);
    stack->top = stack->frames.items + depth + 1;
    *stack->top = frame;
    return STEP_NEXT;
}

void control_reset(Basic *basic)
{
    Control *control = &basic->control;
    for (size_t i = 0; i < COUNT_OF(control->stacks); i++) {
        FrameStack *stack = &control->stacks[i];
        VECTOR_FREE(&basic->heap, stack->frames);
        stack->bottom.tag = FRAME_BOTTOM;
        stack->top = stack->last = &stack->bottom;
    }
    control->loops = &control->stacks[0];
    control->calls = &control->stacks[basic->dialect->control.one_stack ? 0 : 1];
    control->pause.active = false;
    VECTOR_FREE(&basic->heap, control->saved);
    VECTOR_FREE(&basic->heap, basic->strings.bytes);
    VECTOR_FREE(&basic->heap, basic->strings.starts);
    basic->strings.floor = 0;
}

void control_forget_typed(Basic *basic)
{
    for (size_t i = 0; i < COUNT_OF(basic->control.stacks); i++) {
        for (Frame *frame = basic->control.stacks[i].top; frame->tag != FRAME_BOTTOM; frame--) {
            if (frame->resume >= basic->code.program_end.instructions)
                frame->resume = ADDRESS_DONE;
        }
    }
}

Step control_go_to_line(Basic *basic, int64_t number)
{
    const Line *line = program_find(&basic->program, number);
    if (line == NULL)
        return fail_no_line(basic, number);
    return jump_to(basic, line->address);
}

/* Subroutines. */

Step control_push_return(Basic *basic, Address resume)
{
    const uint32_t most = basic->dialect->control.most_gosubs;
    if (most != 0 && depth_of(basic->control.calls) >= most)
        return fail_because(basic, FAULT_GOSUB_DEPTH,
                            "Only %u GOSUBs can wait for their RETURN at one time.", most);
    return push(basic, basic->control.calls, (Frame){.tag = FRAME_GOSUB, .resume = resume}, most);
}

Step control_gosub(Basic *basic, const Instruction *instruction)
{
    TRY(control_push_return(basic, basic->pc + 1));
    return jump_to(basic, (Address)instruction->c);
}

/* The frame of the innermost subroutine or function, under any loops that it has open. */
static Frame *innermost_call(Basic *basic)
{
    Frame *frame = basic->control.calls->top;
    while (frame->tag >= 0) {
        frame--;
        charge(basic, 1);
    }
    return frame;
}

Step control_return(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    control_unwind(basic, false);
    Frame *frame = innermost_call(basic);
    if (frame->tag == FRAME_FUNCTION)
        return fail(basic, FAULT_FUNCTION_RETURN);
    if (frame->tag == FRAME_BOTTOM && basic->dialect->control.return_may_stop)
        return shell_end(basic, ENDING_STOP);
    if (frame->tag == FRAME_BOTTOM)
        return fail(basic, FAULT_RETURN_WITHOUT_GOSUB);
    basic->control.calls->top = frame - 1;
    return jump_to(basic, frame->resume);
}

Step control_on(Basic *basic, const Instruction *instruction)
{
    const int64_t choice = INTEGER(b);
    const Address after = basic->pc + 1 + (Address)instruction->c;
    if (choice < 1 || choice > instruction->c) {
        if (basic->dialect->control.on_falls_through)
            return jump_to(basic, after);
        return fail_because(basic, choice < 0 || choice > UINT8_MAX ? FAULT_RANGE : FAULT_ON_RANGE,
                            "The value after ON is %lld, and must be from 1 to %d.",
                            (long long)choice, instruction->c);
    }
    if (instruction->a != 0)
        TRY(control_push_return(basic, after));
    return jump_to(basic, basic->pc + (Address)choice);
}

/* Loops. */

static Frame *find_loop(const FrameStack *stack, Register variable)
{
    for (Frame *frame = stack->top; frame->tag >= 0; frame--) {
        if (frame->tag == variable)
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

Step control_for(Basic *basic, const Instruction *instruction)
{
    const ControlRules *rules = &basic->dialect->control;
    FrameStack *loops = basic->control.loops;
    Frame *old = rules->next == NEXT_ANY ? find_loop(loops, instruction->a) : NULL;
    if (old != NULL) {
        raise_to_top(loops, old);
        loops->top--;
    }
    if (rules->most_loops != 0 && depth_of(loops) >= rules->most_loops)
        return fail_because(basic, FAULT_LOOP_DEPTH,
                            "Only %u FOR loops can be open, and jumping out leaves one open.",
                            rules->most_loops);
    const Frame frame = {instruction->a, basic->pc + 1, .loop = {REGISTER(b), REGISTER(c)}};
    return push(basic, loops, frame, rules->most_loops);
}

static bool is_past(const Basic *basic, Value value, Value limit, Value step)
{
    const int order = number_compare(basic->number, value, limit);
    return number_sign(basic->number, step) < 0 ? order < 0 : order > 0;
}

Step control_loop_is_empty(Basic *basic, const Instruction *instruction)
{
    REGISTER(a) = basic->truth[is_past(basic, REGISTER(c), REGISTER(b), (&REGISTER(b))[1])];
    return STEP_NEXT;
}

Step control_next(Basic *basic, const Instruction *instruction)
{
    const ControlRules *rules = &basic->dialect->control;
    FrameStack *loops = basic->control.loops;
    if (loops->top->tag < 0)
        return fail(basic, FAULT_NEXT_WITHOUT_FOR);
    if (instruction->a != NO_REGISTER && loops->top->tag != instruction->a) {
        Frame *found = rules->next != NEXT_INNERMOST ? find_loop(loops, instruction->a) : NULL;
        if (found == NULL)
            return fail(basic, FAULT_NEXT_MISMATCH);
        if (rules->next == NEXT_ANY)
            raise_to_top(loops, found);
        else
            loops->top = found;
    }

    const Frame *frame = loops->top;
    Value *variable = &basic->variables.registers[frame->tag];
    Value next;
    TRY(check_number(
        basic, number_apply(basic->number, ARITHMETIC_ADD, *variable, frame->loop.step, &next),
        FAULT_RANGE));
    const bool finished = is_past(basic, next, frame->loop.limit, frame->loop.step);
    if (!finished || !rules->keeps_last_value)
        *variable = next;
    if (!finished)
        return jump_to(basic, frame->resume);
    loops->top--;
    return STEP_NEXT;
}

/* Functions. */

static bool is_string_parameter(const Function *function, uint32_t index)
{
    return (function->string_parameters >> index) & 1;
}

Step control_call(Basic *basic, const Instruction *instruction)
{
    Control *control = &basic->control;
    const uint16_t index = (uint16_t)(instruction->b / ARGUMENT_FACTOR);
    const uint32_t count = (uint32_t)instruction->b % ARGUMENT_FACTOR;
    const uint16_t live = (uint16_t)instruction->a;
    const Function *function = &basic->variables.functions.items[index];
    if (function->entry == 0)
        return fail(basic, FAULT_UNDEFINED_FUNCTION);
    if (count != function->parameter_count)
        return fail_because(basic, FAULT_PARAMETER_COUNT,
                            "The function is defined with %u argument%s, and was given %u.",
                            function->parameter_count, function->parameter_count == 1 ? "" : "s",
                            count);
    if (((uint32_t)instruction->c & ~function->string_parameters) != 0)
        return fail(basic, FAULT_NUMBER_ARGUMENT);
    if ((uint32_t)instruction->c != function->string_parameters)
        return fail(basic, FAULT_STRING_ARGUMENT);

    for (uint32_t i = count; i-- > 0;) {
        if (is_string_parameter(function, i))
            TRY(string_assign(basic, function->parameters[i], string_pop(basic)));
    }
    if (!VECTOR_RESERVE(&basic->heap, control->saved, live + count + 1))
        return fail(basic, FAULT_MEMORY);
    const Frame frame = {FRAME_FUNCTION, basic->pc + 1,
                         .call = {index, live, basic->strings.floor, basic->print.statement}};
    TRY(push(basic, control->calls, frame, basic->dialect->control.most_gosubs));

    Value *registers = basic->variables.registers;
    for (uint32_t i = 0; i < live; i++)
        control->saved.items[control->saved.count++] = registers[i];
    for (uint32_t i = 0; i < count; i++) {
        if (!is_string_parameter(function, i)) {
            control->saved.items[control->saved.count++] = registers[function->parameters[i]];
            registers[function->parameters[i]] = registers[live + i];
        }
    }
    basic->strings.floor = basic->strings.starts.count;
    print_end_statement(basic);
    return jump_to(basic, function->entry);
}

/* Pops everything down to and including `frame`, and puts back what the call disturbed. */
static void leave_function(Basic *basic, Frame *frame)
{
    Control *control = &basic->control;
    Value *registers = basic->variables.registers;
    const Function *function = &basic->variables.functions.items[frame->call.function];
    for (uint32_t i = function->parameter_count; i-- > 0;) {
        if (!is_string_parameter(function, i))
            registers[function->parameters[i]] = control->saved.items[--control->saved.count];
    }
    for (uint32_t i = frame->call.temporaries; i-- > 0;)
        registers[i] = control->saved.items[--control->saved.count];
    basic->strings.floor = frame->call.string_floor;
    basic->print.statement = frame->call.print;
    control->calls->top = frame - 1;
}

Step control_return_value(Basic *basic, const Instruction *instruction)
{
    Frame *frame = innermost_call(basic);
    if (frame->tag != FRAME_FUNCTION)
        return fail(basic,
                    frame->tag == FRAME_GOSUB ? FAULT_FUNCTION_RETURN : FAULT_RETURN_WITHOUT_GOSUB);
    const bool is_string = instruction->b == NO_REGISTER;
    if (is_string != basic->variables.functions.items[frame->call.function].returns_string)
        return fail(basic, is_string ? FAULT_NUMBER_EXPECTED : FAULT_STRING_EXPECTED);
    const Value result = is_string ? (Value){0} : REGISTER(b);
    leave_function(basic, frame);
    basic->variables.registers[frame->call.temporaries] = result;
    return jump_to(basic, frame->resume);
}

void control_unwind(Basic *basic, bool all)
{
    const Function *functions = basic->variables.functions.items;
    const bool may_be_buried = all && basic->dialect->control.one_stack;
    for (Frame *frame = basic->control.calls->top; frame->tag != FRAME_BOTTOM; frame--) {
        if (frame->tag == FRAME_FUNCTION && (all || !functions[frame->call.function].is_block))
            leave_function(basic, frame);
        else if (!may_be_buried)
            break;
    }
    /* A statement that was interrupted needs its strings at CONT, whatever is run before that. */
    const Pause *pause = &basic->control.pause;
    const uint32_t floor = basic->strings.floor;
    string_drop_to(basic,
                   pause->active && pause->string_count > floor ? pause->string_count : floor);
    print_end_statement(basic);
}

/* Pausing. */

void control_pause(Basic *basic, Address resume)
{
    Pause *pause = &basic->control.pause;
    pause->active = true;
    pause->resume = resume;
    pause->string_count = basic->strings.starts.count;
    pause->print = basic->print.statement;
    memcpy(pause->temporaries, basic->variables.registers, sizeof pause->temporaries);
}

Step control_continue(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    Pause *pause = &basic->control.pause;
    if (!pause->active)
        return fail(basic, FAULT_CANNOT_CONTINUE);
    pause->active = false;
    basic->print.statement = pause->print;
    memcpy(basic->variables.registers, pause->temporaries, sizeof pause->temporaries);
    return jump_to(basic, pause->resume);
}
