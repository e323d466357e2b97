#include "interp/dialects/microsoft/microsoft.h"

/* FRE and POS take an argument of either type, and do not look at it. */
static void drop_argument(Machine *machine, const Instruction *instruction)
{
    if (instruction->b == NO_REGISTER)
        string_pop(machine);
}

Step microsoft_free_bytes(Machine *machine, const Instruction *instruction)
{
    const Heap *heap = &machine->heap;
    drop_argument(machine, instruction);
    return give_integer(machine, instruction,
                        heap->used < heap->limit ? (int64_t)(heap->limit - heap->used) : 0);
}

Step microsoft_position(Machine *machine, const Instruction *instruction)
{
    drop_argument(machine, instruction);
    return give_integer(machine, instruction,
                        runtime_of(machine)->print.heads[HEAD_TERMINAL].column);
}

Step microsoft_number_as_string(Machine *machine, const Instruction *instruction)
{
    char text[MICROSOFT_NUMBER_SIZE];
    charge(machine, MATHS_COST);
    return string_push(
        machine, text,
        microsoft_format_number(machine, (NumberType)instruction->c, REGISTER(b), text));
}
