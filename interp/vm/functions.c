/* Calling a program's own functions, and leaving them. */
#include <string.h>

#include "interp/vm/frames.h"
#include "interp/vm/machine.h"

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
    TRY(frames_push(machine, control->calls, frame, machine->rules->control.most_gosubs));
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
    Frame *frame = frames_innermost_call(machine);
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
