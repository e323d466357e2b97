#include "interp/vm/machine.h"

void machine_init(Machine *machine, const MachineRules *rules, Heap heap, void *own)
{
    machine->rules = rules;
    machine->number = &rules->number;
    machine->truth[true] = number_from_integer(machine->number, rules->true_is_negative ? -1 : 1);
    machine->half = rules->number.rounds_to_integer ? 0.5 : 0;
    machine->heap = heap;
    machine->own = own;
    machine->variables.first_subscript = rules->arrays.first;
    control_reset(machine);
}

void machine_free(Machine *machine)
{
    control_reset(machine);
    variables_free(machine);
    code_free(&machine->heap, &machine->code);
    assert(machine->heap.used == 0);
}

Step machine_end(Machine *machine, Ending ending)
{
    machine->ending = ending;
    return STEP_END;
}

Step machine_end_with(Machine *machine, const Instruction *instruction)
{
    return machine_end(machine, (Ending)instruction->b);
}

Step machine_raise(Machine *machine, const Instruction *instruction)
{
    if (instruction->b == FAULT_NO_SUCH_LINE)
        return fail_no_line(machine, instruction->c);
    return fail(machine, instruction->b);
}
