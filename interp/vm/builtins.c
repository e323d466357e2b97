#include "interp/vm/builtins.h"

#include <string.h>

#include "interp/vm/machine.h"

enum {
    MATHS_COST = 30
};

void memory_apply_limit(Basic *basic)
{
    /* The user's own limit is for the program and its data, and leaves out the private memory. */
    const size_t chosen = basic->chosen_area + (basic->hardware.memory != NULL ? MEMORY_SIZE : 0);
    const size_t allowed = basic->options.work_area;
    basic->heap.limit = basic->chosen_area != 0 && chosen < allowed ? chosen : allowed;
}

uint8_t memory_read(const Basic *basic, uint16_t address)
{
    return basic->hardware.memory != NULL ? basic->hardware.memory[address] : 0;
}

Step memory_write(Basic *basic, uint16_t address, uint8_t byte)
{
    if (basic->hardware.memory == NULL) {
        basic->heap.limit = basic->options.work_area;
        basic->hardware.memory = heap_allocate(&basic->heap, MEMORY_SIZE);
        memory_apply_limit(basic);
    }
    if (basic->hardware.memory == NULL)
        return fail(basic, FAULT_MEMORY);
    basic->hardware.memory[address] = byte;
    return STEP_NEXT;
}

/* SplitMix64, whose every state is a good seed. */
uint64_t random_next(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

void random_seed(Basic *basic, Value seed)
{
    /* By way of its digits, because one decimal number has several encodings. */
    Digits digits;
    number_to_digits(basic->number, seed, &digits);
    uint64_t state = (uint64_t)digits.exponent * 2 + digits.negative;
    for (int i = 0; i < digits.count; i++)
        state = random_next(&state) + (uint8_t)digits.digit[i];
    basic->hardware.random = state;
    charge(basic, MATHS_COST);
}

Value random_fraction(Basic *basic, int places)
{
    enum {
        FRACTION_BITS = 24
    };
    const uint64_t bits = random_next(&basic->hardware.random);
    Value result = {0};
    if (basic->number->kind == KIND_DECIMAL)
        decimal_make(&basic->number->decimal, false, bits % powers_of_ten[places].value, -places,
                     &result.decimal);
    else
        result.real = (float)(bits >> (64 - FRACTION_BITS)) / (1 << FRACTION_BITS);
    return result;
}

Step ranged_integer(Basic *basic, Value value, int64_t least, int64_t most, const char *what,
                    uint32_t *integer)
{
    const int64_t cut = number_truncate(basic->number, value);
    *integer = (uint32_t)cut;
    if (cut < least || cut > most)
        return fail_because(basic, FAULT_RANGE, "%s must be from %lld to %lld.", what,
                            (long long)least, (long long)most);
    return STEP_NEXT;
}

Step give_result(Basic *basic, const Instruction *instruction, NumberStatus status, Value result,
                 Fault domain_fault)
{
    TRY(check_number(basic, status, domain_fault));
    REGISTER(a) = result;
    return STEP_NEXT;
}

Step builtin_arithmetic(Basic *basic, const Instruction *instruction)
{
    const Arithmetic operation = (Arithmetic)(untyped_opcode(basic, instruction) - OP_ADD);
    Value result;
    const NumberStatus status =
        number_apply(basic->number, operation, REGISTER(b), REGISTER(c), &result);
    return give_result(basic, instruction, status, result, FAULT_RANGE);
}

Step builtin_maths(Basic *basic, const Instruction *instruction)
{
    const Maths function = (Maths)instruction->c;
    Value result;
    const NumberStatus status = number_maths(basic->number, function, REGISTER(b), &result);
    charge(basic, MATHS_COST);
    return give_result(basic, instruction, status, result,
                       function == MATHS_SQUARE_ROOT ? FAULT_SQUARE_ROOT : FAULT_LOGARITHM);
}

Step builtin_power(Basic *basic, const Instruction *instruction)
{
    Value result;
    const NumberStatus status = number_power(basic->number, REGISTER(b), REGISTER(c), &result);
    charge(basic, MATHS_COST);
    return give_result(basic, instruction, status, result, FAULT_POWER);
}

Step builtin_absolute(Basic *basic, const Instruction *instruction)
{
    const Value value = REGISTER(b);
    REGISTER(a) =
        number_sign(basic->number, value) < 0 ? number_negate(basic->number, value) : value;
    return STEP_NEXT;
}

Step builtin_sign(Basic *basic, const Instruction *instruction)
{
    return give_integer(basic, instruction, number_sign(basic->number, REGISTER(b)));
}

Step data_take(Basic *basic, bool as_string, const Datum **datum)
{
    const Code *code = &basic->code;
    if (basic->control.next_datum >= code->data.count) {
        fail(basic, FAULT_OUT_OF_DATA);
        return STEP_FAIL;
    }
    const Datum *next = &code->data.items[basic->control.next_datum++];
    *datum = next;
    if (next->fault == FAULT_NONE && (as_string ? next->is_string : next->is_number))
        return STEP_NEXT;

    if (next->fault != FAULT_NONE)
        fail(basic, next->fault);
    else
        fail(basic, as_string ? FAULT_DATA_NOT_STRING : FAULT_DATA_NOT_NUMBER);
    const DataBlame blame = basic->dialect->data_blame;
    if (blame == BLAME_DATA || (blame == BLAME_MALFORMED_DATA && next->fault != FAULT_NONE)) {
        basic->trouble.line = next->line;
        basic->trouble.column = next->column;
    }
    return STEP_FAIL;
}

Step builtin_read_number(Basic *basic, const Instruction *instruction)
{
    const Datum *datum = NULL;
    TRY(data_take(basic, false, &datum));
    REGISTER(a) = datum->number;
    return STEP_NEXT;
}

Step builtin_read_string(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    const Datum *datum = NULL;
    TRY(data_take(basic, true, &datum));
    return string_push(basic, basic->code.text.items + datum->text.start, datum->text.length);
}

Step builtin_restore(Basic *basic, const Instruction *instruction)
{
    const int32_t line = instruction->b;
    if (line != NO_LINE && program_find(&basic->program, line) == NULL)
        return fail_no_line(basic, line);
    uint32_t low = 0;
    for (uint32_t high = basic->code.data.count; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (basic->code.data.items[middle].line < line)
            low = middle + 1;
        else
            high = middle;
    }
    basic->control.next_datum = low;
    return STEP_NEXT;
}

Step builtin_raise(Basic *basic, const Instruction *instruction)
{
    if (instruction->b == FAULT_NO_SUCH_LINE)
        return fail_no_line(basic, instruction->c);
    return fail(basic, instruction->b);
}
