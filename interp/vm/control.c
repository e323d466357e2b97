#include "interp/vm/control.h"

#include <string.h>

#include "interp/vm/frames.h"
#include "interp/vm/machine.h"
#include "interp/vm/quick_calls.h"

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
        charge(machine, frames_depth(&machine->control.stacks[i]));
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
    if (most != 0 && frames_depth(machine->control.calls) >= most)
        return fail_because(machine, FAULT_GOSUB_DEPTH,
                            "Only %u GOSUBs can wait for their RETURN at one time.", most);
    return frames_push(machine, machine->control.calls,
                       (Frame){.tag = FRAME_GOSUB, .resume = resume}, most);
}

Step control_gosub(Machine *machine, const Instruction *instruction)
{
    TRY(control_push_return(machine, machine->pc + 1));
    return jump_to(machine, (Address)instruction->c);
}

Step control_return(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    control_unwind(machine, false);
    Frame *frame = frames_innermost_call(machine);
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
