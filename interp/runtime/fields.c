#include "interp/runtime/fields.h"

#include "interp/runtime/runtime.h"

static Step find_string(Machine *machine, const Instruction *instruction, StringVariable **string)
{
    if (instruction->c == 0) {
        *string = &machine->variables.strings.items[instruction->b];
        return STEP_NEXT;
    }
    Value *cell = NULL;
    TRY(array_locate(machine, &machine->variables.arrays.items[instruction->c / RANK_FACTOR],
                     &REGISTER(b), (uint32_t)instruction->c % RANK_FACTOR, &cell));
    *string = (StringVariable *)cell;
    return STEP_NEXT;
}

Step field_add(Machine *machine, const Instruction *instruction, uint32_t channel, int64_t width)
{
    Runtime *runtime = runtime_of(machine);
    const RecordBuffer *record = record_at(runtime, channel);
    Value *offset = &REGISTER(a) + FIELD_OFFSET;
    const int64_t start = integer_of(machine, *offset);
    StringVariable *string = NULL;
    char *bytes = NULL;
    if (width < 0 || width > record->size - start)
        return fail_because(machine, FAULT_FIELD_OVERFLOW,
                            "The fields do not fit in the record of %u bytes.", record->size);
    TRY(find_string(machine, instruction, &string));
    TRY(record_bytes(runtime, channel, &bytes));
    string_set_window(machine, string, record->block, bytes + start, (uint32_t)width);
    *offset = number_from_integer(machine->number, start + width);
    return STEP_NEXT;
}

Step field_justify(Machine *machine, const Instruction *instruction)
{
    StringVariable *string = NULL;
    TRY(find_string(machine, instruction, &string));
    const Text text = text_left(string_peek(machine, 0), string->length);
    const size_t blanks = string->length - text.length;
    if (string->length > 0) {
        const bool to_right = (instruction->a & JUSTIFY_RIGHT) != 0;
        memcpy(string->text + (to_right ? blanks : 0), text.start, text.length);
        memset(string->text + (to_right ? 0 : text.length), ' ', blanks);
        charge_bytes(machine, string->length);
    }
    if ((instruction->a & JUSTIFY_POPS) != 0)
        string_pop(machine);
    return STEP_NEXT;
}
