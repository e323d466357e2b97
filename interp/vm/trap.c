#include "interp/vm/trap.h"

#include "interp/vm/machine.h"

Step trap_set(Machine *machine, const Instruction *instruction)
{
    Trap *trap = &machine->control.trap;
    if (instruction->b != 0 && !instruction->c &&
        code_find_line(&machine->code, instruction->b) == NULL)
        return fail_no_line(machine, instruction->b);
    trap->line = instruction->b;
    return trap->line == 0 && trap_leave(machine) ? trap_fail_again(machine) : STEP_NEXT;
}

Step trap_fail_again(Machine *machine)
{
    machine->failure = machine->control.trap.caught;
    return STEP_FAIL;
}

bool trap_leave(Machine *machine)
{
    const bool was_handling = machine->control.trap.is_handling;
    machine->control.trap.is_handling = false;
    return was_handling;
}

/* The jump that has led to the current instruction, if that is there only to fail for it; or 0. */
static Address stray_jump(const Machine *machine)
{
    const Code *code = &machine->code;
    if (machine->pc >= code->instructions.count)
        return 0;
    const Instruction *instruction = &code->instructions.items[machine->pc];
    const bool raises = instruction->opcode == OP_NATIVE &&
                        code->natives.items[instruction->x].run == machine_raise;
    return raises ? (Address)instruction->a : 0;
}

Address trap_failed_address(const Machine *machine)
{
    const Function *functions = machine->variables.functions.items;
    Address address = stray_jump(machine) != 0 ? stray_jump(machine) : machine->pc;
    for (const Frame *frame = machine->control.calls->top;
         frame->tag == FRAME_FUNCTION && !functions[frame->call.function].is_block; frame--)
        address = frame->resume - 1;
    return address;
}

/* A GOSUB has pushed its frame by the time that its line is found to be missing. */
static void undo_stray_gosub(Machine *machine)
{
    const Instruction *instructions = machine->code.instructions.items;
    FrameStack *calls = machine->control.calls;
    const Address jump = stray_jump(machine);
    if (jump == 0 || calls->top->tag != FRAME_GOSUB || calls->top->resume <= jump)
        return;

    /* After ON, the rest of the row of jumps lies between. */
    Address after = jump + 1;
    while (after < calls->top->resume && instructions[after].opcode == OP_JUMP)
        after++;
    calls->top -= after == calls->top->resume;
}

bool trap_catch(Machine *machine)
{
    Trap *trap = &machine->control.trap;
    if (trap->line == 0 || trap->is_handling || machine->failure.fault == FAULT_INTERRUPTED)
        return false;
    trap->is_handling = true;
    trap->failed_at = trap_failed_address(machine);
    trap->caught = machine->failure;
    undo_stray_gosub(machine);
    return control_go_to_line(machine, trap->line) == STEP_JUMP;
}
