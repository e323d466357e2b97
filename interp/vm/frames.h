/* The stacks of frames, for the files that make up control.h. */
#ifndef INTERP_VM_FRAMES_H
#define INTERP_VM_FRAMES_H

#include "interp/vm/control.h"

uint32_t frames_depth(const FrameStack *stack);

/* Pushes a frame however deep the stack is. `most` only limits the run loop's own pushes. */
Step frames_push(Machine *machine, FrameStack *stack, Frame frame, uint32_t most);

/* The frame of the innermost subroutine or function, under any loops that it has open. */
Frame *frames_innermost_call(Machine *machine);

#endif
