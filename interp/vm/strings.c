#include "interp/vm/strings.h"

#include <string.h>

#include "interp/vm/machine.h"

Step string_push_room(Basic *basic, size_t length, char **text)
{
    StringStack *stack = &basic->strings;
    /* One byte over means that even an empty string has an address. */
    if (!VECTOR_RESERVE(&basic->heap, stack->bytes, length + 1) ||
        !VECTOR_PUSH(&basic->heap, stack->starts, stack->bytes.count)) {
        fail(basic, FAULT_MEMORY);
        return STEP_FAIL;
    }
    *text = stack->bytes.items + stack->bytes.count;
    stack->bytes.count += (uint32_t)length;
    charge_bytes(basic, length);
    return STEP_NEXT;
}

Step string_push(Basic *basic, const char *text, size_t length)
{
    char *top = NULL;
    TRY(string_push_room(basic, length, &top));
    if (length == 1)
        *top = *text;
    else if (length > 0)
        memmove(top, text, length);
    return STEP_NEXT;
}

Text string_peek(const Basic *basic, uint32_t depth)
{
    const StringStack *stack = &basic->strings;
    const uint32_t *start = &stack->starts.items[stack->starts.count - 1 - depth];
    const uint32_t end = depth == 0 ? stack->bytes.count : start[1];
    return (Text){stack->bytes.items + *start, end - *start};
}

Text string_pop(Basic *basic)
{
    StringStack *stack = &basic->strings;
    const Text text = string_peek(basic, 0);
    stack->bytes.count = stack->starts.items[--stack->starts.count];
    return text;
}

void string_drop_to(Basic *basic, uint32_t count)
{
    StringStack *stack = &basic->strings;
    if (count < stack->starts.count) {
        stack->bytes.count = stack->starts.items[count];
        stack->starts.count = count;
    }
}

static Step make_variable(Basic *basic, StringVariable *variable, int64_t capacity)
{
    if (capacity > STRING_MAX)
        return fail_because(basic, FAULT_MEMORY, "A string holds at most %d characters.",
                            STRING_MAX);
    variable->text = heap_allocate(&basic->heap, (size_t)capacity);
    if (variable->text == NULL)
        return fail(basic, FAULT_MEMORY);
    variable->capacity = (uint32_t)capacity;
    variable->length = basic->dialect->strings.starts_blank ? variable->capacity : 0;
    memset(variable->text, ' ', variable->length);
    charge_bytes(basic, variable->length);
    return STEP_NEXT;
}

Step string_variable(Basic *basic, int32_t index, StringVariable **variable)
{
    StringVariable *found = &basic->variables.strings.items[index];
    *variable = found;
    if (LIKELY(found->text != NULL))
        return STEP_NEXT;
    return make_variable(
        basic, found, found->declared ? found->capacity : basic->dialect->strings.implied_capacity);
}

Step string_assign(Basic *basic, int32_t index, Text text)
{
    StringVariable *variable;
    TRY(string_variable(basic, index, &variable));
    variable->length = (uint32_t)text_left(text, variable->capacity).length;
    memmove(variable->text, text.start, variable->length);
    return STEP_NEXT;
}

void string_discard(Basic *basic, StringVariable *variable)
{
    heap_free(&basic->heap, variable->text);
    variable->text = NULL;
    variable->length = 0;
}

Step string_get_literal(Basic *basic, const Instruction *instruction)
{
    return string_push(basic, basic->code.text.items + instruction->b, (size_t)instruction->c);
}

Step string_get(Basic *basic, const Instruction *instruction)
{
    StringVariable *variable;
    TRY(string_variable(basic, instruction->b, &variable));
    return string_push(basic, variable->text, variable->length);
}

Step string_set(Basic *basic, const Instruction *instruction)
{
    return string_assign(basic, instruction->b, string_pop(basic));
}

Step string_dimension(Basic *basic, const Instruction *instruction)
{
    StringVariable *variable = &basic->variables.strings.items[instruction->b];
    const int64_t capacity = INTEGER(c);
    if (variable->text != NULL)
        return fail(basic, FAULT_DIMENSIONED_TWICE);
    if (capacity < 1)
        return fail(basic, capacity < 0 ? FAULT_RANGE : FAULT_BAD_DIMENSION);
    return make_variable(basic, variable, capacity);
}

Step string_join(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    basic->strings.starts.count--;
    const uint32_t longest = basic->dialect->strings.longest;
    if (string_peek(basic, 0).length > longest)
        return fail_because(basic, FAULT_STRING_TOO_LONG,
                            "Strings joined together may have at most %u characters.", longest);
    return STEP_NEXT;
}

Step string_copy_top(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    if (!VECTOR_RESERVE(&basic->heap, basic->strings.bytes, string_peek(basic, 0).length + 1))
        return fail(basic, FAULT_MEMORY);
    const Text top = string_peek(basic, 0);
    return string_push(basic, top.start, top.length);
}

/* How the end of the longer string compares with the blanks that pad the shorter. */
static int compare_with_blanks(Text text, size_t from)
{
    for (size_t i = from; i < text.length; i++) {
        if (text.start[i] != ' ')
            return (uint8_t)text.start[i] - ' ';
    }
    return 0;
}

Step string_relate(Basic *basic, const Instruction *instruction)
{
    const Text right = string_pop(basic);
    const Text left = string_pop(basic);
    const size_t common = text_left(left, right.length).length;
    int order = memcmp(left.start, right.start, common);
    if (order == 0 && basic->dialect->strings.pads_to_compare)
        order = compare_with_blanks(left, common) - compare_with_blanks(right, common);
    else if (order == 0)
        order = (left.length > right.length) - (left.length < right.length);
    REGISTER(a) = basic->truth[relation_holds((unsigned)instruction->c, order)];
    return STEP_NEXT;
}

Step string_length(Basic *basic, const Instruction *instruction)
{
    return give_integer(basic, instruction, (int64_t)string_pop(basic).length);
}

Step string_variable_length(Basic *basic, const Instruction *instruction)
{
    StringVariable *variable;
    TRY(string_variable(basic, instruction->b, &variable));
    return give_integer(basic, instruction, variable->length);
}
