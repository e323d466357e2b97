#include "interp/vm/arrays.h"

#include <string.h>

#include "interp/vm/machine.h"
#include "interp/vm/string_blocks.h"

/* In Values. */
static size_t cell_size(const Machine *machine, const Array *array)
{
    const StringRules *rules = &machine->rules->strings;
    if (!array->holds_strings)
        return 1;
    return rules->grows ? sizeof(StringVariable) / sizeof(Value)
                        : rules->implied_capacity / sizeof(Value) + 1;
}

/* SIZE_MAX if there are too many to count. */
size_t array_cell_count(const Array *array)
{
    size_t count = 1;
    for (uint32_t i = 0; i < array->shape.rank; i++) {
        if (__builtin_mul_overflow(count, array->shape.extent[i], &count))
            return SIZE_MAX;
    }
    return count;
}

const Value *array_cell_at(const Machine *machine, const Array *array, size_t index)
{
    return array->cells + index * cell_size(machine, array);
}

static Shape shape_as_made(const Array *array)
{
    if (array->as_made.rank == 0)
        return array->shape;
    return (Shape){array->as_made.rank, {array->as_made.extent[0], array->as_made.extent[1]}};
}

static void open_to_run_loop(Array *array)
{
    if (array->in_file.channel != 0)
        return;
    array->vector_length = array->shape.rank == 1 ? array->shape.extent[0] : 0;
    array->rows = array->shape.rank == 2 ? array->shape.extent[0] : 0;
}

Text array_string_in(const Machine *machine, const Value *cell)
{
    if (machine->rules->strings.grows)
        return string_of((const StringVariable *)cell);
    return (Text){(const char *)cell + 1, *(const uint8_t *)cell};
}

void array_discard(Machine *machine, Array *array)
{
    array->shape = shape_as_made(array);
    array->as_made.rank = 0;
    if (array->cells != NULL && array->holds_strings && machine->rules->strings.grows) {
        const size_t count = array_cell_count(array);
        for (size_t i = 0; i < count; i++)
            string_block_release(machine, ((StringVariable *)array->cells)[i].block);
        charge(machine, count);
    }
    heap_free(&machine->heap, array->cells);
    array->cells = NULL;
    array->vector_length = array->rows = 0;
}

void array_declare(Machine *machine, Array *array, const Shape *shape)
{
    const Shape old = shape_as_made(array);
    if (old.rank != shape->rank ||
        memcmp(old.extent, shape->extent, shape->rank * sizeof shape->extent[0]) != 0) {
        array_discard(machine, array);
        array->shape = *shape;
    }
    array->declared = true;
}

Step array_make(Machine *machine, Array *array)
{
    if (array->cells != NULL)
        return STEP_NEXT;
    size_t bytes;
    if (!__builtin_mul_overflow(array_cell_count(array), cell_size(machine, array) * sizeof(Value),
                                &bytes))
        array->cells = heap_allocate(&machine->heap, bytes);
    if (array->cells == NULL)
        return fail_because(machine, FAULT_MEMORY,
                            "The array does not fit in your work area of %zu bytes.",
                            machine->heap.limit);
    charge_bytes(machine, bytes);
    array->first = machine->variables.first_subscript;
    open_to_run_loop(array);
    return STEP_NEXT;
}

static uint64_t room_in(const Array *array)
{
    const bool is_reshaped = array->as_made.rank != 0;
    const uint32_t *extent = is_reshaped ? array->as_made.extent : array->shape.extent;
    return (uint64_t)extent[0] *
           ((is_reshaped ? array->as_made.rank : array->shape.rank) == 2 ? extent[1] : 1);
}

Step array_reshape(Machine *machine, Array *array, uint32_t rows, uint32_t columns)
{
    if (array->in_file.channel == 0)
        TRY(array_make(machine, array));
    if ((rows + UINT64_C(1)) * (columns + 1) > room_in(array))
        return fail_because(machine, FAULT_SUBSCRIPT,
                            "The array has no room for %u by %u. Give it a larger DIM.", rows,
                            columns > 0 ? columns : 1);
    if (array->as_made.rank == 0) {
        array->as_made.rank = array->shape.rank;
        memcpy(array->as_made.extent, array->shape.extent, sizeof array->as_made.extent);
    }
    array->shape = (Shape){columns > 0 ? 2 : 1, {rows + 1, columns + 1}};
    open_to_run_loop(array);
    return STEP_NEXT;
}

static Step make_on_first_use(Machine *machine, Array *array, uint32_t rank)
{
    const ArrayRules *rules = &machine->rules->arrays;
    if (!array->declared) {
        if (rules->implied_bound == 0)
            return fail(machine, FAULT_NOT_DIMENSIONED);
        if (rank > rules->most_rank)
            return fail(machine, FAULT_SUBSCRIPT_COUNT);
        array->shape.rank = rank;
        for (uint32_t i = 0; i < rank; i++)
            array->shape.extent[i] = rules->implied_bound + 1U - machine->variables.first_subscript;
    }
    return array_make(machine, array);
}

static Fault subscript_fault(const ArrayRules *rules, int64_t index)
{
    const int64_t far = rules->far_subscript;
    const bool is_far = far != 0 && (index > far || index < (rules->far_has_sign ? -far : 0));
    return is_far ? FAULT_SUBSCRIPT_FAR : FAULT_SUBSCRIPT;
}

Step array_offset(Machine *machine, const Array *array, const Value *subscripts, uint32_t count,
                  uint64_t *offset)
{
    const int64_t row = integer_of(machine, subscripts[0]);
    const int64_t column = count > 1 ? integer_of(machine, subscripts[1]) : 0;
    const uint32_t width = array->shape.rank == 2 ? array->shape.extent[1] : 1;
    *offset = (uint64_t)row * width + (uint64_t)column;
    if (row >= 0 && row <= INT32_MAX && column >= 0 && *offset < room_in(array))
        return STEP_NEXT;
    if (array->shape.rank == 1)
        return fail_because(machine, FAULT_SUBSCRIPT,
                            "Subscript %lld is outside the array, which runs from 0 to %u.",
                            (long long)row, array->shape.extent[0] - 1);
    return fail_because(machine, FAULT_SUBSCRIPT,
                        "Element (%lld,%lld) is outside the array, which runs to (%u,%u).",
                        (long long)row, (long long)column, array->shape.extent[0] - 1, width - 1);
}

Step array_locate(Machine *machine, Array *array, const Value *subscripts, uint32_t count,
                  Value **cell)
{
    const ArrayRules *rules = &machine->rules->arrays;
    if (array->cells == NULL)
        TRY(make_on_first_use(machine, array, count));
    if (rules->checks_only_offset) {
        uint64_t offset;
        TRY(array_offset(machine, array, subscripts, count, &offset));
        *cell = array->cells + offset * cell_size(machine, array);
        return STEP_NEXT;
    }
    const Shape *shape = &array->shape;
    const uint8_t first = (uint8_t)array->first;
    if (count > shape->rank || (count < shape->rank && !rules->pads_subscripts))
        return fail_because(machine, FAULT_SUBSCRIPT_COUNT, "The array has %u subscript%s, not %u.",
                            shape->rank, shape->rank == 1 ? "" : "s", count);

    size_t offset = 0;
    for (uint32_t i = 0; i < shape->rank; i++) {
        const int64_t index = i < count ? integer_of(machine, subscripts[i]) : first;
        const int64_t last = (int64_t)shape->extent[i] + first - 1;
        if (index < first || index > last) {
            return fail_because(machine, range_fault(machine, index, subscript_fault(rules, index)),
                                "Subscript %lld is outside the array, which runs from %u to %lld.",
                                (long long)index, first, (long long)last);
        }
        offset = offset * shape->extent[i] + (size_t)(index - first);
    }
    *cell = array->cells + offset * cell_size(machine, array);
    return STEP_NEXT;
}

static Step read_in_file(Machine *machine, const Array *array, const Value *subscripts,
                         uint32_t count, Value *number)
{
    uint64_t index;
    TRY(array_offset(machine, array, subscripts, count, &index));
    return machine->rules->arrays.read_element(machine, array, index, number);
}

static Step write_in_file(Machine *machine, const Array *array, const Value *subscripts,
                          uint32_t count, Value number, Text text)
{
    uint64_t index;
    TRY(array_offset(machine, array, subscripts, count, &index));
    return machine->rules->arrays.write_element(machine, array, index, number, text);
}

Step array_access(Machine *machine, const Instruction *instruction)
{
    const Opcode opcode = instruction->opcode;
    const uint32_t rank = opcode == OP_GET1 || opcode == OP_SET1 ? 1 : 2;
    const Value subscripts[] = {REGISTER(b), rank == 2 ? REGISTER(c) : (Value){0}};
    const bool reads = opcode == OP_GET1 || opcode == OP_GET2;
    Array *array = &machine->variables.arrays.items[instruction->x];
    if (array->in_file.channel != 0)
        return reads ? read_in_file(machine, array, subscripts, rank, &REGISTER(a))
                     : write_in_file(machine, array, subscripts, rank, REGISTER(a), (Text){"", 0});
    Value *cell = NULL;
    TRY(array_locate(machine, array, subscripts, rank, &cell));
    if (reads)
        REGISTER(a) = *cell;
    else
        *cell = REGISTER(a);
    return STEP_NEXT;
}

static Array *array_of(Machine *machine, const Instruction *instruction)
{
    return &machine->variables.arrays.items[instruction->c / RANK_FACTOR];
}

static uint32_t rank_of(const Instruction *instruction)
{
    return (uint32_t)instruction->c % RANK_FACTOR;
}

/* The cell that array_get or array_set names. Lists of strings are the common case. */
ALWAYS_INLINE Step cell_of(Machine *machine, const Instruction *instruction, Value **cell)
{
    Array *array = array_of(machine, instruction);
    const uint64_t index = (uint64_t)INTEGER(b) - array->first;
    if (rank_of(instruction) != 1 || index >= array->vector_length)
        return array_locate(machine, array, &REGISTER(b), rank_of(instruction), cell);
    *cell = array->cells + index * cell_size(machine, array);
    return STEP_NEXT;
}

/* An array in a file has at most two subscripts, so these meet only those of strings. */

static bool is_in_file(Machine *machine, const Instruction *instruction)
{
    return UNLIKELY(array_of(machine, instruction)->in_file.channel != 0);
}

static Step get_in_file(Machine *machine, const Instruction *instruction)
{
    return read_in_file(machine, array_of(machine, instruction), &REGISTER(b), rank_of(instruction),
                        NULL);
}

/* The string stays on the stack for as long as this may wait. */
static Step set_in_file(Machine *machine, const Instruction *instruction)
{
    Text text = {0};
    if (instruction->a == FROM_STACK)
        text = string_peek(machine, 0);
    else
        TRY(string_take(machine, instruction->a, &text));
    TRY(write_in_file(machine, array_of(machine, instruction), &REGISTER(b), rank_of(instruction),
                      (Value){0}, text));
    return string_take(machine, instruction->a, &text);
}

Step array_get(Machine *machine, const Instruction *instruction)
{
    if (is_in_file(machine, instruction))
        return get_in_file(machine, instruction);
    Value *cell = NULL;
    TRY(cell_of(machine, instruction, &cell));
    assert(cell != NULL);
    if (array_of(machine, instruction)->holds_strings) {
        const Text text = array_string_in(machine, cell);
        return string_push(machine, text.start, text.length);
    }
    REGISTER(a) = *cell;
    return STEP_NEXT;
}

Step array_share(Machine *machine, const Instruction *instruction)
{
    if (is_in_file(machine, instruction)) {
        TRY(get_in_file(machine, instruction));
        return string_assign(machine, instruction->a, string_pop(machine));
    }
    Value *cell = NULL;
    TRY(cell_of(machine, instruction, &cell));
    assert(cell != NULL);
    const StringVariable *string = (const StringVariable *)cell;
    string_set_window(machine, &machine->variables.strings.items[instruction->a], string->block,
                      string->text, string->length);
    return STEP_NEXT;
}

Step array_set(Machine *machine, const Instruction *instruction)
{
    if (is_in_file(machine, instruction))
        return set_in_file(machine, instruction);
    Value *cell = NULL;
    TRY(cell_of(machine, instruction, &cell));
    assert(cell != NULL);
    if (!array_of(machine, instruction)->holds_strings) {
        *cell = REGISTER(a);
        return STEP_NEXT;
    }
    if (machine->rules->strings.grows)
        return string_store_from(machine, (StringVariable *)cell, instruction->a);
    Text text;
    TRY(string_take(machine, instruction->a, &text));
    text = text_left(text, machine->rules->strings.implied_capacity);
    charge_bytes(machine, text.length);
    *(uint8_t *)cell = (uint8_t)text.length;
    memmove((char *)cell + 1, text.start, text.length);
    return STEP_NEXT;
}

Step array_dimension(Machine *machine, const Instruction *instruction)
{
    const ArrayRules *rules = &machine->rules->arrays;
    const uint8_t first = machine->variables.first_subscript;
    Array *array = array_of(machine, instruction);
    if (array->cells != NULL)
        return fail(machine, FAULT_DIMENSIONED_TWICE);
    if (rank_of(instruction) > rules->most_rank)
        return fail_because(machine, FAULT_BAD_DIMENSION, "An array has at most %u subscripts.",
                            rules->most_rank);
    array->shape.rank = rank_of(instruction);
    for (uint32_t i = 0; i < array->shape.rank; i++) {
        int64_t bound = number_truncate(machine->number, (&REGISTER(b))[i]);
        if (rules->far_subscript != 0 && (bound < 0 || bound > rules->far_subscript))
            return fail_because(machine, range_fault(machine, bound, FAULT_SUBSCRIPT_FAR),
                                "An array's bound is from %u to %u.", first, rules->far_subscript);
        bound = bound > INT32_MAX ? INT32_MAX : bound - rules->dim_gives_count;
        if (bound < first)
            return fail(machine, FAULT_BAD_DIMENSION);
        array->shape.extent[i] = (uint32_t)(bound + 1 - first);
    }
    return array_make(machine, array);
}
