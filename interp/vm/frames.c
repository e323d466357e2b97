#include "interp/vm/frames.h"

#include "interp/vm/machine.h"

uint32_t frames_depth(const FrameStack *stack)
{
    return stack->frames.items != NULL ? (uint32_t)(stack->top - stack->frames.items) : 0;
}

Step frames_push(Machine *machine, FrameStack *stack, Frame frame, uint32_t most)
{
    const uint32_t depth = frames_depth(stack);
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

Frame *frames_innermost_call(Machine *machine)
{
    Frame *frame = machine->control.calls->top;
    while (frame->tag >= 0) {
        frame--;
        charge(machine, 1);
    }
    return frame;
}
