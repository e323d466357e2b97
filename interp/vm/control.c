#include "interp/vm/control.h"

#include <string.h>

#include "interp/vm/machine.h"
#include "interp/vm/quick_calls.h"

static uint32_t depth_of(const FrameStack *stack)
{
    return stack->frames.items != NULL ? (uint32_t)(stack->top - stack->frames.items) : 0;
}

/* Pushes a frame however deep the stack is. `most` only limits the run loop's own pushes. */
static Step push(Machine *machine, FrameStack *stack, Frame frame, uint32_t most)
{
    const uint32_t depth = depth_of(stack);
    stack->frames.count = depth + 1;
    if (!VECTOR_RESERVE(&machine->heap, stack->frames, 1))
        return fail(machine, FAULT_MEMORY);
    const uint32_t room = stack->frames.capacity - 1;
    stack->frames.items[0] = stack->bottom;
    stack->last = stack->frames.items + (most != 0 && most < room ? most : room);
    stack->top = stack->frames.items + depth + 1;
    *stack->top = frame;
    return STEP_NEXT;
}

void control_reset(Machine *machine)
{
    Control *control = &machine->control;
    for (size_t i = 0; i < COUNT_OF(control->stacks); i++) {
        FrameStack *stack = &control->stacks[i];
        VECTOR_FREE(&machine->heap, stack->frames);
        stack->bottom.tag = FRAME_BOTTOM;
        stack->top = stack->last = &stack->bottom;
    }
    control->loops = &control->stacks[0];
    control->calls = &control->stacks[machine->rules->control.one_stack ? 0 : 1];
    control->pause.active = false;
    control->datum_used = 0;
    control->trap.line = 0;
    control->trap.is_handling = false;
    VECTOR_FREE(&machine->heap, control->saved);
    while (control->saved_strings.count > 0)
        string_discard(machine, &control->saved_strings.items[--control->saved_strings.count]);
    VECTOR_FREE(&machine->heap, control->saved_strings);
    VECTOR_FREE(&machine->heap, control->finished);
    VECTOR_FREE(&machine->heap, machine->strings.bytes);
    VECTOR_FREE(&machine->heap, machine->strings.starts);
    machine->strings.floor = 0;
}

void control_forget_from(Machine *machine, Address first)
{
    for (size_t i = 0; i < COUNT_OF(machine->control.stacks); i++) {
        charge(machine, depth_of(&machine->control.stacks[i]));
        for (Frame *frame = machine->control.stacks[i].top; frame->tag != FRAME_BOTTOM; frame--) {
            if (frame->resume >= first)
                frame->resume = ADDRESS_DONE;
        }
    }
    if (machine->control.trap.failed_at >= first)
        machine->control.trap.failed_at = ADDRESS_DONE;
    charge(machine, machine->control.finished.count);
    for (uint32_t i = 0; i < machine->control.finished.count; i++) {
        if (machine->control.finished.items[i].resume >= first)
            machine->control.finished.items[i].resume = ADDRESS_DONE;
    }
}

Step control_go_to_line(Machine *machine, int64_t number)
{
    const LineStart *line = code_find_line(&machine->code, number);
    if (line == NULL)
        return fail_no_line(machine, number);
    return jump_to(machine, line->address);
}

/* Subroutines. */

Step control_push_return(Machine *machine, Address resume)
{
    if (quick_push_return(machine, resume))
        return STEP_NEXT;
    const uint32_t most = machine->rules->control.most_gosubs;
    if (most != 0 && depth_of(machine->control.calls) >= most)
        return fail_because(machine, FAULT_GOSUB_DEPTH,
                            "Only %u GOSUBs can wait for their RETURN at one time.", most);
    return push(machine, machine->control.calls, (Frame){.tag = FRAME_GOSUB, .resume = resume},
                most);
}

Step control_gosub(Machine *machine, const Instruction *instruction)
{
    TRY(control_push_return(machine, machine->pc + 1));
    return jump_to(machine, (Address)instruction->c);
}

/* The frame of the innermost subroutine or function, under any loops that it has open. */
static Frame *innermost_call(Machine *machine)
{
    Frame *frame = machine->control.calls->top;
    while (frame->tag >= 0) {
        frame--;
        charge(machine, 1);
    }
    return frame;
}

Step control_return(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    control_unwind(machine, false);
    Frame *frame = innermost_call(machine);
    if (frame->tag == FRAME_FUNCTION)
        return fail(machine, FAULT_FUNCTION_RETURN);
    if (frame->tag == FRAME_BOTTOM && machine->rules->control.return_may_stop)
        return machine_end(machine, ENDING_STOP);
    if (frame->tag == FRAME_BOTTOM)
        return fail(machine, FAULT_RETURN_WITHOUT_GOSUB);
    machine->control.calls->top = frame - 1;
    return jump_to(machine, frame->resume);
}

Step control_on(Machine *machine, const Instruction *instruction)
{
    const int64_t choice = INTEGER(b);
    const Address after = machine->pc + 1 + (Address)instruction->c;
    if (choice < 1 || choice > instruction->c) {
        if (machine->rules->control.on_falls_through)
            return jump_to(machine, after);
        return fail_because(machine,
                            choice < 0 || choice > UINT8_MAX ? FAULT_RANGE : FAULT_ON_RANGE,
                            "The value after ON is %lld, and must be from 1 to %d.",
                            (long long)choice, instruction->c);
    }
    if (instruction->a != 0)
        TRY(control_push_return(machine, after));
    return jump_to(machine, machine->pc + (Address)choice);
}

/* Loops. */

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
    if (rules->most_loops != 0 && depth_of(loops) >= rules->most_loops)
        return fail_because(machine, FAULT_LOOP_DEPTH,
                            "Only %u FOR loops can be open, and jumping out leaves one open.",
                            rules->most_loops);
    const Frame frame = {variable, machine->pc + 1, .loop = {limit, step}};
    return push(machine, loops, frame, rules->most_loops);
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
    return push(machine, control->loops, control->finished.items[variable], 0);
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
    return push(machine, loops, (Frame){.tag = FRAME_WHILE, .resume = (Address)instruction->c}, 0);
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

/* Functions. */

static bool is_string_parameter(const Function *function, uint32_t index)
{
    return (function->string_parameters >> index) & 1;
}

/* The call may have been compiled before the definition, so only now are both types known. */
static Step convert_arguments(Machine *machine, const Function *function, uint32_t are_precise,
                              Value *arguments)
{
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        const NumberType from = (are_precise >> i) & 1 ? TYPE_PRECISE : TYPE_USUAL;
        const NumberType to = (function->precise_parameters >> i) & 1 ? TYPE_PRECISE : TYPE_USUAL;
        TRY(check_number(machine, type_convert(machine, from, to, &arguments[i]), FAULT_RANGE));
    }
    return STEP_NEXT;
}

/* Puts back the string parameters among those from `first` on. */
static void restore_strings(Machine *machine, const Function *function, uint32_t first)
{
    Control *control = &machine->control;
    for (uint32_t i = first; i < function->parameter_count; i++) {
        if (is_string_parameter(function, i) && machine->rules->control.saves_string_parameters) {
            StringVariable *parameter = &machine->variables.strings.items[function->parameters[i]];
            string_discard(machine, parameter);
            *parameter = control->saved_strings.items[--control->saved_strings.count];
        }
    }
}

/* Pops the string arguments into their parameters. If it fails, any that it saves are put back. */
static Step pass_strings(Machine *machine, const Function *function)
{
    Control *control = &machine->control;
    const bool saves =
        machine->rules->control.saves_string_parameters && function->string_parameters != 0;
    if (saves && !VECTOR_RESERVE(&machine->heap, control->saved_strings, function->parameter_count))
        return fail(machine, FAULT_MEMORY);
    for (uint32_t i = function->parameter_count; i-- > 0;) {
        if (!is_string_parameter(function, i))
            continue;
        if (saves) {
            StringVariable *parameter = &machine->variables.strings.items[function->parameters[i]];
            control->saved_strings.items[control->saved_strings.count++] = *parameter;
            *parameter = (StringVariable){0};
        }
        if (string_assign(machine, function->parameters[i], string_pop(machine)) != STEP_NEXT) {
            restore_strings(machine, function, i);
            return STEP_FAIL;
        }
    }
    return STEP_NEXT;
}

Step control_call(Machine *machine, const Instruction *instruction)
{
    Control *control = &machine->control;
    const uint16_t index = (uint16_t)(instruction->b / ARGUMENT_FACTOR);
    const uint32_t count = (uint32_t)instruction->b % ARGUMENT_FACTOR;
    const uint16_t live = (uint16_t)(instruction->a % TEMPORARY_COUNT);
    const Function *function = &machine->variables.functions.items[index];
    if (function->entry == 0)
        return fail(machine, FAULT_UNDEFINED_FUNCTION);
    if (count != function->parameter_count)
        return fail_because(machine, FAULT_PARAMETER_COUNT,
                            "The function is defined with %u argument%s, and was given %u.",
                            function->parameter_count, function->parameter_count == 1 ? "" : "s",
                            count);
    if (((uint32_t)instruction->c & ~function->string_parameters) != 0)
        return fail(machine, FAULT_NUMBER_ARGUMENT);
    if ((uint32_t)instruction->c != function->string_parameters)
        return fail(machine, FAULT_STRING_ARGUMENT);
    TRY(convert_arguments(machine, function, (uint32_t)instruction->a / TEMPORARY_COUNT,
                          &machine->variables.registers[live]));

    if (!VECTOR_RESERVE(&machine->heap, control->saved, live + count + 1))
        return fail(machine, FAULT_MEMORY);
    const Frame frame = {FRAME_FUNCTION, machine->pc + 1,
                         .call = {index, live, machine->strings.floor, machine->output}};
    TRY(push(machine, control->calls, frame, machine->rules->control.most_gosubs));
    if (pass_strings(machine, function) != STEP_NEXT) {
        control->calls->top--;
        return STEP_FAIL;
    }

    Value *registers = machine->variables.registers;
    for (uint32_t i = 0; i < live; i++)
        control->saved.items[control->saved.count++] = registers[i];
    for (uint32_t i = 0; i < count; i++) {
        if (!is_string_parameter(function, i)) {
            control->saved.items[control->saved.count++] = registers[function->parameters[i]];
            registers[function->parameters[i]] = registers[live + i];
        }
    }
    machine->strings.floor = machine->strings.starts.count;
    machine_end_statement(machine);
    return jump_to(machine, function->entry);
}

/* Pops everything down to and including `frame`, and puts back what the call disturbed. */
static void leave_function(Machine *machine, Frame *frame)
{
    Control *control = &machine->control;
    Value *registers = machine->variables.registers;
    const Function *function = &machine->variables.functions.items[frame->call.function];
    for (uint32_t i = function->parameter_count; i-- > 0;) {
        if (!is_string_parameter(function, i))
            registers[function->parameters[i]] = control->saved.items[--control->saved.count];
    }
    restore_strings(machine, function, 0);
    for (uint32_t i = frame->call.temporaries; i-- > 0;)
        registers[i] = control->saved.items[--control->saved.count];
    machine->strings.floor = frame->call.string_floor;
    machine->output = frame->call.output;
    control->calls->top = frame - 1;
}

Step control_return_value(Machine *machine, const Instruction *instruction)
{
    Frame *frame = innermost_call(machine);
    if (frame->tag != FRAME_FUNCTION)
        return fail(machine,
                    frame->tag == FRAME_GOSUB ? FAULT_FUNCTION_RETURN : FAULT_RETURN_WITHOUT_GOSUB);
    const bool is_string = instruction->b == NO_REGISTER;
    if (is_string != machine->variables.functions.items[frame->call.function].returns_string)
        return fail(machine, is_string ? FAULT_NUMBER_EXPECTED : FAULT_STRING_EXPECTED);
    const Value result = is_string ? (Value){0} : REGISTER(b);
    leave_function(machine, frame);
    machine->variables.registers[frame->call.temporaries] = result;
    return jump_to(machine, frame->resume);
}

void control_unwind(Machine *machine, bool all)
{
    const Function *functions = machine->variables.functions.items;
    const bool may_be_buried = all && machine->rules->control.one_stack;
    for (Frame *frame = machine->control.calls->top; frame->tag != FRAME_BOTTOM; frame--) {
        if (frame->tag == FRAME_FUNCTION && (all || !functions[frame->call.function].is_block))
            leave_function(machine, frame);
        else if (!may_be_buried)
            break;
    }
    /* A statement that was interrupted needs its strings at CONT, whatever is run before that. */
    const Pause *pause = &machine->control.pause;
    const uint32_t floor = machine->strings.floor;
    string_drop_to(machine,
                   pause->active && pause->string_count > floor ? pause->string_count : floor);
    machine_end_statement(machine);
}

/* Pausing. */

void control_pause(Machine *machine, Address resume)
{
    Pause *pause = &machine->control.pause;
    pause->active = true;
    pause->is_continued = false;
    pause->resume = resume;
    pause->phase = resume == machine->pc ? machine->progress.phase : 0;
    pause->string_count = machine->strings.starts.count;
    pause->output = machine->output;
    memcpy(pause->temporaries, machine->variables.registers, sizeof pause->temporaries);
}

Step control_continue(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    Pause *pause = &machine->control.pause;
    if (!pause->active)
        return fail(machine, FAULT_CANNOT_CONTINUE);
    pause->active = false;
    pause->is_continued = true;
    machine->output = pause->output;
    memcpy(machine->variables.registers, pause->temporaries, sizeof pause->temporaries);
    return jump_to(machine, pause->resume);
}
