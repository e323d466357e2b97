#include "interp/vm/variables.h"

#include <stdio.h>
#include <string.h>

#include "interp/vm/machine.h"

static Value *register_block(const Variables *variables)
{
    return variables->registers != NULL ? variables->registers - variables->constant_room : NULL;
}

static bool resize_registers(Machine *machine, uint32_t constant_room, uint32_t number_room)
{
    Variables *variables = &machine->variables;
    Value *block =
        heap_allocate(&machine->heap, ((size_t)constant_room + number_room) * sizeof(Value));
    if (block == NULL)
        return false;
    if (variables->registers == NULL)
        variables->number_count = TEMPORARY_COUNT;
    else
        memcpy(block + constant_room - variables->constant_count,
               variables->registers - variables->constant_count,
               ((size_t)variables->constant_count + variables->number_count) * sizeof(Value));
    heap_free(&machine->heap, register_block(variables));
    variables->registers = block + constant_room;
    variables->constant_room = constant_room;
    variables->number_room = number_room;
    return true;
}

bool variables_make_registers(Machine *machine)
{
    enum {
        FIRST_ROOM = 32
    };
    return machine->variables.registers != NULL ||
           resize_registers(machine, FIRST_ROOM, TEMPORARY_COUNT + FIRST_ROOM);
}

bool variables_add_constant(Machine *machine, Value value, Register *constant)
{
    Variables *variables = &machine->variables;
    if (variables->constant_count == variables->constant_room &&
        !resize_registers(machine, variables->constant_room * 2, variables->number_room))
        return false;
    *constant = -(Register)++variables->constant_count;
    variables->registers[*constant] = value;
    return true;
}

/* What tells one symbol from another. */
typedef struct {
    char bytes[sizeof(int32_t) + 1 + NAME_MAX_LENGTH];
    size_t length;
} SymbolKey;

static SymbolKey key_of(const Symbol *symbol)
{
    SymbolKey key = {.length = sizeof symbol->scope};
    memcpy(key.bytes, &symbol->scope, sizeof symbol->scope);
    key.bytes[key.length++] = (char)symbol->class;
    for (const char *letter = symbol->name; *letter != '\0'; letter++)
        key.bytes[key.length++] = *letter;
    return key;
}

static bool make_storage(Machine *machine, Symbol *symbol)
{
    Variables *variables = &machine->variables;
    Heap *heap = &machine->heap;
    const bool is_string = strchr(symbol->name, '$') != NULL;
    switch (symbol->class) {
    case SYMBOL_NUMBER:
        if (variables->number_count == variables->number_room &&
            !resize_registers(machine, variables->constant_room, variables->number_room * 2))
            return false;
        symbol->index = (int32_t)variables->number_count++;
        return true;
    case SYMBOL_STRING:
        symbol->index = (int32_t)variables->strings.count;
        return VECTOR_PUSH(heap, variables->strings, (StringVariable){0});
    case SYMBOL_ARRAY:
        symbol->index = (int32_t)variables->arrays.count;
        return symbol->index < SYMBOL_MAX &&
               VECTOR_PUSH(heap, variables->arrays, (Array){.holds_strings = is_string});
    default:
        symbol->index = (int32_t)variables->functions.count;
        return symbol->index < SYMBOL_MAX &&
               VECTOR_PUSH(heap, variables->functions, (Function){.returns_string = is_string});
    }
}

bool variables_resolve(Machine *machine, const char *name, SymbolClass class, int32_t scope,
                       int32_t *index)
{
    Variables *variables = &machine->variables;
    Symbol symbol = {.class = class, .scope = scope};
    memcpy(symbol.name, name, strnlen(name, NAME_MAX_LENGTH));
    const SymbolKey key = key_of(&symbol);
    uint32_t number = name_table_find(&variables->keys, key.bytes, key.length);
    if (number == 0) {
        if (!VECTOR_RESERVE(&machine->heap, variables->symbols, 1) ||
            !name_table_reserve(&machine->heap, &variables->keys, key.length) ||
            !make_storage(machine, &symbol))
            return false;
        variables->symbols.items[variables->symbols.count++] = symbol;
        number = name_table_add(&variables->keys, key.bytes, key.length);
    }
    variables->symbols.items[number - 1].is_in_code = true;
    *index = variables->symbols.items[number - 1].index;
    return true;
}

bool variables_resolve_pair(Machine *machine, const char *name, Register *first)
{
    enum {
        HIDDEN_SCOPE = -1
    };
    Variables *variables = &machine->variables;
    const uint32_t count = variables->number_count;
    if ((count + 2 > variables->number_room &&
         !resize_registers(machine, variables->constant_room, variables->number_room * 2)) ||
        !variables_resolve(machine, name, SYMBOL_NUMBER, HIDDEN_SCOPE, first))
        return false;
    variables->number_count += variables->number_count > count;
    return true;
}

Symbol *variables_find(Machine *machine, const char *name, SymbolClass class)
{
    return variables_find_in(machine, name, class, 0);
}

Symbol *variables_find_in(Machine *machine, const char *name, SymbolClass class, int32_t scope)
{
    Symbol symbol = {.class = class, .scope = scope};
    memcpy(symbol.name, name, strnlen(name, NAME_MAX_LENGTH));
    const SymbolKey key = key_of(&symbol);
    const uint32_t number = name_table_find(&machine->variables.keys, key.bytes, key.length);
    return number != 0 ? &machine->variables.symbols.items[number - 1] : NULL;
}

static void clear_all_but_common(Machine *machine)
{
    Variables *variables = &machine->variables;
    for (uint32_t i = 0; i < variables->symbols.count; i++) {
        const Symbol *symbol = &variables->symbols.items[i];
        if (symbol->is_common)
            continue;
        if (symbol->class == SYMBOL_NUMBER)
            variables->registers[symbol->index] = (Value){0};
        else if (symbol->class == SYMBOL_STRING)
            string_discard(machine, &variables->strings.items[symbol->index]);
        else if (symbol->class == SYMBOL_ARRAY)
            array_discard(machine, &variables->arrays.items[symbol->index]);
    }
}

void variables_clear(Machine *machine)
{
    Variables *variables = &machine->variables;
    charge(machine, variables->symbols.count);
    if (variables->keeps == KEEPS_COMMON)
        clear_all_but_common(machine);
    if (variables->keeps != KEEPS_NONE)
        return;
    if (variables->registers != NULL)
        memset(variables->registers, 0, variables->number_count * sizeof(Value));
    for (uint32_t i = 0; i < variables->arrays.count; i++)
        array_discard(machine, &variables->arrays.items[i]);
    for (uint32_t i = 0; i < variables->strings.count; i++)
        string_discard(machine, &variables->strings.items[i]);
}

void variables_forget_declarations(Machine *machine)
{
    Variables *variables = &machine->variables;
    for (uint32_t i = 0; i < variables->symbols.count; i++)
        variables->symbols.items[i].is_in_code = variables->symbols.items[i].is_common = false;
    for (uint32_t i = 0; i < variables->arrays.count; i++)
        variables->arrays.items[i].declared = false;
    for (uint32_t i = 0; i < variables->strings.count; i++)
        variables->strings.items[i].declared = false;
    for (uint32_t i = 0; i < variables->functions.count; i++)
        variables->functions.items[i].entry = 0;
}

void variables_free(Machine *machine)
{
    Variables *variables = &machine->variables;
    variables->keeps = KEEPS_NONE;
    variables_clear(machine);
    VECTOR_FREE(&machine->heap, variables->symbols);
    VECTOR_FREE(&machine->heap, variables->arrays);
    VECTOR_FREE(&machine->heap, variables->strings);
    VECTOR_FREE(&machine->heap, variables->functions);
    name_table_free(&machine->heap, &variables->keys);
    heap_free(&machine->heap, register_block(variables));
    *variables = (Variables){.first_subscript = machine->rules->arrays.first};
}
