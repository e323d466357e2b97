#include "interp/vm/strings.h"

#include <assert.h>
#include <string.h>

#include "interp/vm/machine.h"
#include "interp/vm/string_blocks.h"

/* One byte over means that even an empty string has an address. */
__attribute__((noinline)) static bool make_room(Machine *machine, size_t length)
{
    StringStack *stack = &machine->strings;
    if (VECTOR_RESERVE(&machine->heap, stack->bytes, length + 1) &&
        VECTOR_RESERVE(&machine->heap, stack->starts, 1))
        return true;
    fail(machine, FAULT_MEMORY);
    return false;
}

/* Gives the place for the new string's text, or NULL if it has failed. */
ALWAYS_INLINE char *push_room(Machine *machine, size_t length)
{
    StringStack *stack = &machine->strings;
    if (UNLIKELY(stack->bytes.count + length >= stack->bytes.capacity ||
                 stack->starts.count == stack->starts.capacity) &&
        !make_room(machine, length))
        return NULL;
    const uint32_t start = stack->bytes.count;
    stack->starts.items[stack->starts.count++] = start;
    stack->bytes.count = start + (uint32_t)length;
    charge_bytes(machine, length);
    return stack->bytes.items + start;
}

Step string_push_room(Machine *machine, size_t length, char **text)
{
    *text = push_room(machine, length);
    return *text != NULL ? STEP_NEXT : STEP_FAIL;
}

Step string_push(Machine *machine, const char *text, size_t length)
{
    char *top = push_room(machine, length);
    if (top == NULL)
        return STEP_FAIL;
    memmove(top, text, length);
    return STEP_NEXT;
}

Text string_peek(const Machine *machine, uint32_t depth)
{
    const StringStack *stack = &machine->strings;
    const uint32_t *start = &stack->starts.items[stack->starts.count - 1 - depth];
    const uint32_t end = depth == 0 ? stack->bytes.count : start[1];
    return (Text){stack->bytes.items + *start, end - *start};
}

Text string_pop(Machine *machine)
{
    StringStack *stack = &machine->strings;
    const Text text = string_peek(machine, 0);
    stack->bytes.count = stack->starts.items[--stack->starts.count];
    return text;
}

void string_drop_to(Machine *machine, uint32_t count)
{
    StringStack *stack = &machine->strings;
    if (count < stack->starts.count) {
        stack->bytes.count = stack->starts.items[count];
        stack->starts.count = count;
    }
}

__attribute__((noinline)) static Step make_variable(Machine *machine, StringVariable *variable,
                                                    int64_t capacity)
{
    if (machine->rules->strings.grows)
        return string_store(machine, variable, (Text){"", 0});
    if (capacity > STRING_MAX)
        return fail_because(machine, FAULT_MEMORY, "A string holds at most %d characters.",
                            STRING_MAX);
    variable->text = heap_allocate(&machine->heap, (size_t)capacity);
    if (variable->text == NULL)
        return fail(machine, FAULT_MEMORY);
    variable->capacity = (uint32_t)capacity;
    variable->length = machine->rules->strings.starts_blank ? variable->capacity : 0;
    memset(variable->text, ' ', variable->length);
    charge_bytes(machine, variable->length);
    return STEP_NEXT;
}

Step string_variable(Machine *machine, int32_t index, StringVariable **variable)
{
    StringVariable *found = &machine->variables.strings.items[index];
    *variable = found;
    if (LIKELY(found->text != NULL))
        return STEP_NEXT;
    const StringRules *rules = &machine->rules->strings;
    TRY(make_variable(machine, found, found->declared ? found->capacity : rules->implied_capacity));
    assert(found->text != NULL);
    return STEP_NEXT;
}

ALWAYS_INLINE Step take(Machine *machine, StringSource source, Text *text)
{
    if (source == FROM_STACK) {
        *text = string_pop(machine);
    } else if (source < 0) {
        const uint32_t literal = ~(uint32_t)source;
        *text =
            (Text){machine->code.text.items + literal / LITERAL_FACTOR, literal % LITERAL_FACTOR};
    } else {
        StringVariable *variable;
        TRY(string_variable(machine, source - 1, &variable));
        *text = (Text){variable->text, variable->length};
    }
    return STEP_NEXT;
}

Step string_take(Machine *machine, StringSource source, Text *text)
{
    return take(machine, source, text);
}

/* There is room to spare, so that a string that is being added to seldom moves. */
__attribute__((noinline)) static Step store_in_new_block(Machine *machine, StringVariable *variable,
                                                         Text text)
{
    enum {
        SPARE = 16
    };
    StringBlock *block = string_block_new(machine, text.length + text.length / 4 + SPARE);
    if (block == NULL)
        return STEP_FAIL;
    memcpy(block->bytes, text.start, text.length);
    string_block_release(machine, variable->block);
    *variable = (StringVariable){block->bytes, (uint32_t)text.length, .block = block};
    return STEP_NEXT;
}

Step string_store(Machine *machine, StringVariable *variable, Text text)
{
    enum {
        WASTE_MAX = 1024
    };
    StringBlock *block = variable->block;
    charge_bytes(machine, text.length);
    if (UNLIKELY(block == NULL || block->users > 1 || block->size < text.length ||
                 block->size > 2 * text.length + WASTE_MAX))
        return store_in_new_block(machine, variable, text);
    variable->text = block->bytes;
    variable->length = (uint32_t)text.length;
    memmove(block->bytes, text.start, text.length);
    return STEP_NEXT;
}

Step string_store_from(Machine *machine, StringVariable *variable, StringSource source)
{
    if (source > FROM_STACK && machine->rules->strings.shares_bytes) {
        const StringVariable *other = &machine->variables.strings.items[source - 1];
        string_set_window(machine, variable, other->block, other->text, other->length);
        return STEP_NEXT;
    }
    Text text;
    TRY(take(machine, source, &text));
    return string_store(machine, variable, text);
}

Step string_assign(Machine *machine, int32_t index, Text text)
{
    if (machine->rules->strings.grows)
        return string_store(machine, &machine->variables.strings.items[index], text);
    StringVariable *variable;
    TRY(string_variable(machine, index, &variable));
    text = text_left(text, variable->capacity);
    variable->length = (uint32_t)text.length;
    charge_bytes(machine, text.length);
    memmove(variable->text, text.start, text.length);
    return STEP_NEXT;
}

void string_discard(Machine *machine, StringVariable *variable)
{
    if (variable->block == NULL)
        heap_free(&machine->heap, variable->text);
    string_set_window(machine, variable, NULL, NULL, 0);
}

Step string_get_literal(Machine *machine, const Instruction *instruction)
{
    return string_push(machine, machine->code.text.items + instruction->b, (size_t)instruction->c);
}

Step string_get(Machine *machine, const Instruction *instruction)
{
    StringVariable *variable;
    TRY(string_variable(machine, instruction->b, &variable));
    return string_push(machine, variable->text, variable->length);
}

Step string_set(Machine *machine, const Instruction *instruction)
{
    if (machine->rules->strings.grows)
        return string_store_from(machine, &machine->variables.strings.items[instruction->b],
                                 instruction->c);
    Text text;
    TRY(take(machine, instruction->c, &text));
    return string_assign(machine, instruction->b, text);
}

Step string_dimension(Machine *machine, const Instruction *instruction)
{
    StringVariable *variable = &machine->variables.strings.items[instruction->b];
    const int64_t capacity = INTEGER(c);
    if (variable->text != NULL)
        return fail(machine, FAULT_DIMENSIONED_TWICE);
    if (capacity < 1)
        return fail(machine, capacity < 0 ? FAULT_RANGE : FAULT_BAD_DIMENSION);
    return make_variable(machine, variable, capacity);
}

Step string_join(Machine *machine, const Instruction *instruction)
{
    if (instruction->b != FROM_STACK) {
        Text second;
        TRY(take(machine, instruction->b, &second));
        TRY(string_push(machine, second.start, second.length));
    }
    machine->strings.starts.count--;
    const uint32_t longest = machine->rules->strings.longest;
    if (string_peek(machine, 0).length > longest)
        return fail_because(machine, FAULT_STRING_TOO_LONG,
                            "Strings joined together may have at most %u characters.", longest);
    return STEP_NEXT;
}

Step string_copy_top(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    if (!VECTOR_RESERVE(&machine->heap, machine->strings.bytes, string_peek(machine, 0).length + 1))
        return fail(machine, FAULT_MEMORY);
    const Text top = string_peek(machine, 0);
    return string_push(machine, top.start, top.length);
}

/* How the end of the longer string compares with the blanks that pad the shorter. */
static int compare_with_blanks(Machine *machine, Text text, size_t from)
{
    charge_bytes(machine, text.length - from);
    for (size_t i = from; i < text.length; i++) {
        if (text.start[i] != ' ')
            return (uint8_t)text.start[i] - ' ';
    }
    return 0;
}

/* How a string stands to its own first `common` characters. */
static int weigh_tail(Machine *machine, Text text, size_t common)
{
    if (machine->rules->strings.tail == TAIL_IS_GREATER)
        return 1;
    const int order = compare_with_blanks(machine, text, common);
    return machine->rules->strings.tail == TAIL_MEETS_BLANKS ? order : order != 0;
}

ALWAYS_INLINE int compare_start(Machine *machine, const char *left, const char *right,
                                size_t length)
{
    enum {
        SHORT = 8 /* up to here, a call would take longer than the comparing */
    };
    for (size_t i = 0; i < length && i < SHORT; i++) {
        if (left[i] != right[i])
            return (uint8_t)left[i] - (uint8_t)right[i];
    }
    if (length <= SHORT)
        return 0;
    charge_bytes(machine, length);
    return memcmp(left, right, length);
}

Step string_relate(Machine *machine, const Instruction *instruction)
{
    const uint32_t packed = (uint32_t)instruction->b;
    Text left;
    Text right;
    TRY(take(machine, instruction->c, &right));
    TRY(take(machine, (StringSource)(packed / RELATION_FACTOR), &left));
    const size_t common = text_left(left, right.length).length;
    int order = compare_start(machine, left.start, right.start, common);
    if (order == 0 && left.length != right.length)
        order = left.length > right.length ? weigh_tail(machine, left, common)
                                           : -weigh_tail(machine, right, common);
    REGISTER(a) = machine->truth[relation_holds(packed % RELATION_FACTOR, order)];
    return STEP_NEXT;
}

Step string_length(Machine *machine, const Instruction *instruction)
{
    Text text;
    TRY(take(machine, instruction->b, &text));
    return give_integer(machine, instruction, (int64_t)text.length);
}
