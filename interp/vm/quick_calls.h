/* The common cases of calls and returns, for the run loop. One that gives 0, false or NULL has
 * changed nothing, and leaves the work to control.c. */
#ifndef INTERP_VM_QUICK_CALLS_H
#define INTERP_VM_QUICK_CALLS_H

#include "interp/vm/machine.h"

ALWAYS_INLINE bool quick_push_return(Machine *machine, Address resume)
{
    FrameStack *calls = machine->control.calls;
    if (UNLIKELY(calls->top >= calls->last))
        return false;
    Frame *frame = ++calls->top;
    frame->tag = FRAME_GOSUB;
    frame->resume = resume;
    return true;
}

/* Calls a function of numbers, as control_call does, and gives its entry. `size` is that of
 * the kind of number. */
ALWAYS_INLINE Address quick_call(Machine *machine, const Instruction *instruction, Address resume,
                                 size_t size)
{
    Control *control = &machine->control;
    const uint32_t index = (uint32_t)instruction->b / ARGUMENT_FACTOR;
    const uint32_t count = (uint32_t)instruction->b % ARGUMENT_FACTOR;
    const uint32_t live = (uint32_t)instruction->a;
    const Function *function = &machine->variables.functions.items[index];
    FrameStack *calls = control->calls;
    if (UNLIKELY(function->entry == 0 || function->parameter_count != count ||
                 (function->string_parameters | function->precise_parameters) != 0 ||
                 calls->top >= calls->last ||
                 control->saved.count + live + count >= control->saved.capacity))
        return 0;

    *++calls->top =
        (Frame){FRAME_FUNCTION, resume,
                .call = {(uint16_t)index, (uint16_t)live, machine->strings.floor, machine->output}};
    Value *registers = machine->variables.registers;
    Value *saved = control->saved.items + control->saved.count;
    control->saved.count += live + count;
    for (uint32_t i = 0; i < live; i++)
        *saved++ = value_copy(&registers[i], size);
    for (uint32_t i = 0; i < count; i++) {
        Value *parameter = &registers[function->parameters[i]];
        *saved++ = value_copy(parameter, size);
        *parameter = value_copy(&registers[live + i], size);
    }
    machine->strings.floor = machine->strings.starts.count;
    machine_end_statement(machine);
    return function->entry;
}

/* Leaves the innermost function, if it is one of numbers and has no loop open, and gives its frame.
 * The caller is to store the result. */
ALWAYS_INLINE const Frame *quick_leave_function(Machine *machine)
{
    Control *control = &machine->control;
    const Frame *frame = control->calls->top;
    if (UNLIKELY(frame->tag != FRAME_FUNCTION))
        return NULL;
    const Function *function = &machine->variables.functions.items[frame->call.function];
    if (UNLIKELY(function->returns_string || function->string_parameters != 0))
        return NULL;

    Value *registers = machine->variables.registers;
    const Value *saved = control->saved.items + control->saved.count;
    control->saved.count -= function->parameter_count + frame->call.temporaries;
    for (uint32_t i = function->parameter_count; i-- > 0;)
        registers[function->parameters[i]] = *--saved;
    for (uint32_t i = frame->call.temporaries; i-- > 0;)
        registers[i] = *--saved;
    machine->strings.floor = frame->call.string_floor;
    machine->output = frame->call.output;
    control->calls->top--;
    return frame;
}

#endif
