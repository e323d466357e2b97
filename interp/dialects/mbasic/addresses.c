/* VARPTR, PEEK and POKE.
 *
 * Variables do not live in the private memory. One whose address is asked for gets a window there,
 * laid out as in the original, which is brought up to date when it is looked at and read back when
 * it may have been written. A string is three bytes: its length, and the address of its text. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/mbasic/files.h"

enum {
    /* The interpreter itself was here, so programs keep their own code elsewhere. */
    FIRST_WINDOW = 0x1000,
    WINDOW_BYTES = 0xC000 - FIRST_WINDOW,
    DESCRIPTOR_SIZE = 3,
    COST_PER_ELEMENT = 10
};

Value mbasic_load_number(const Bus *bus, uint16_t address, NumberType type)
{
    uint64_t stored = 0;
    for (size_t i = microsoft_size_of(type); i-- > 0;)
        stored = stored << 8 | bus->bytes[(uint16_t)(address + i)];
    return microsoft_unpack(type, stored);
}

void mbasic_store_number(Bus *bus, uint16_t address, NumberType type, Value value)
{
    const uint64_t stored = microsoft_pack(type, value);
    for (size_t i = 0; i < microsoft_size_of(type); i++)
        bus_write(bus, (uint16_t)(address + i), (uint8_t)(stored >> 8 * i));
}

static size_t element_size(const Window *window)
{
    return window->holds_strings ? DESCRIPTOR_SIZE : microsoft_size_of(window->type);
}

static size_t window_size(const Window *window)
{
    return window->count * (element_size(window) + window->text_room);
}

/* In memory the first subscript changes soonest, and among the cells the last does. */
static size_t cell_for_element(const Shape *shape, size_t element)
{
    size_t cell = 0;
    for (uint32_t i = 0; i < shape->rank; i++) {
        cell = cell * shape->extent[i] + element % shape->extent[i];
        element /= shape->extent[i];
    }
    return cell;
}

/* The Value or StringVariable, or NULL if the array has gone. */
static void *element_of(Machine *machine, const Window *window, size_t element)
{
    Variables *variables = &machine->variables;
    if (window->class == SYMBOL_NUMBER)
        return &variables->registers[window->index];
    if (window->class == SYMBOL_STRING)
        return &variables->strings.items[window->index];
    const Array *array = &variables->arrays.items[window->index];
    if (array->cells == NULL || array_cell_count(array) != window->count)
        return NULL;
    return array->cells +
           (array_cell_at(machine, array, cell_for_element(&array->shape, element)) - array->cells);
}

Text mbasic_text_at(const Bus *bus, uint16_t descriptor)
{
    const uint16_t start = z80_read_word(bus, (uint16_t)(descriptor + 1));
    return text_left((Text){(const char *)bus->bytes + start, bus->bytes[descriptor]},
                     BUS_SIZE - (size_t)start);
}

static bool holds_text(const StringVariable *string, Text text)
{
    return string->length == text.length &&
           (text.length == 0 || memcmp(string->text, text.start, text.length) == 0);
}

/* Bytes that mean what the variable holds are left alone, as they may be half-way to a new value.
 */
static Step show(Machine *machine, const Window *window, size_t element)
{
    Bus *bus = runtime_of(machine)->memory.bus;
    const uint16_t address = (uint16_t)(window->address + element * element_size(window));
    const void *variable = element_of(machine, window, element);
    charge(machine, COST_PER_ELEMENT);
    if (variable == NULL)
        return STEP_NEXT;
    if (!window->holds_strings) {
        const Value value = *(const Value *)variable;
        if (mbasic_load_number(bus, address, window->type).precise != value.precise)
            mbasic_store_number(bus, address, window->type, value);
        return STEP_NEXT;
    }

    const StringVariable *string = variable;
    if (string->length > window->text_room)
        return fail_because(
            machine, FAULT_MEMORY,
            "The array's strings do not fit in the 64 KiB that machine code can see.");
    if (!holds_text(string, mbasic_text_at(bus, address)) ||
        z80_read_word(bus, (uint16_t)(address + 1)) == 0) {
        const uint16_t room = (uint16_t)(window->address + (size_t)window->count * DESCRIPTOR_SIZE +
                                         element * window->text_room);
        bus_write(bus, address, (uint8_t)string->length);
        z80_write_word(bus, (uint16_t)(address + 1), room);
        bus_load(bus, room, (const uint8_t *)string->text, string->length);
    }
    return STEP_NEXT;
}

Step mbasic_take_back_text(Machine *machine, StringVariable *string, Text text)
{
    if (text.length != string->length)
        return string_store(machine, string, text);
    if (text.length > 0)
        memcpy(string->text, text.start, text.length);
    return STEP_NEXT;
}

static Step take_back(Machine *machine, const Window *window, size_t element)
{
    const Bus *bus = runtime_of(machine)->memory.bus;
    const uint16_t address = (uint16_t)(window->address + element * element_size(window));
    void *variable = element_of(machine, window, element);
    charge(machine, COST_PER_ELEMENT);
    if (variable != NULL && !window->holds_strings)
        *(Value *)variable = mbasic_load_number(bus, address, window->type);
    else if (variable != NULL)
        return mbasic_take_back_text(machine, variable, mbasic_text_at(bus, address));
    return STEP_NEXT;
}

typedef Step (*Copying)(Machine *machine, const Window *window, size_t element);

static Step copy_window(Machine *machine, const Window *window, Copying copy)
{
    for (size_t element = 0; element < window->count; element++)
        TRY(copy(machine, window, element));
    return STEP_NEXT;
}

static Step copy_all(Machine *machine, Copying copy)
{
    const Windows *windows = &mbasic_of(machine)->windows;
    for (uint32_t i = 0; i < windows->count; i++)
        TRY(copy_window(machine, &windows->items[i], copy));
    return STEP_NEXT;
}

Step mbasic_show_variables(Machine *machine)
{
    return copy_all(machine, show);
}

Step mbasic_take_back_variables(Machine *machine)
{
    return copy_all(machine, take_back);
}

/* Copies the element that has a byte at that address, if any has. */
static Step copy_at(Machine *machine, uint16_t address, Copying copy)
{
    const Windows *windows = &mbasic_of(machine)->windows;
    for (const Window *window = windows->items; window < windows->items + windows->count;
         window++) {
        const size_t offset = (size_t)address - window->address;
        const size_t texts = window->count * element_size(window);
        if (offset < window_size(window))
            return copy(machine, window,
                        offset < texts ? offset / element_size(window)
                                       : (offset - texts) / window->text_room);
    }
    return STEP_NEXT;
}

/* VARPTR. */

static Step open_window(Machine *machine, Window *window)
{
    Windows *windows = &mbasic_of(machine)->windows;
    for (uint32_t i = 0; i < windows->count; i++) {
        const Window *old = &windows->items[i];
        if (old->class == window->class && old->index == window->index &&
            old->count == window->count) {
            window->address = old->address;
            return STEP_NEXT;
        }
    }
    const size_t left = WINDOW_BYTES - windows->used;
    const size_t share = left / 2 / window->count;
    window->text_room = (uint8_t)(!window->holds_strings ? 0
                                  : share < UINT8_MAX    ? share
                                                         : UINT8_MAX);
    if (windows->count == MBASIC_WINDOWS_MAX || window_size(window) > left)
        return fail_because(
            machine, FAULT_MEMORY,
            "At most %d variables and arrays, of %d bytes in all, can have addresses.",
            MBASIC_WINDOWS_MAX, WINDOW_BYTES);
    TRY(memory_make(runtime_of(machine)));
    window->address = (uint16_t)(FIRST_WINDOW + windows->used);
    windows->used += (uint32_t)window_size(window);
    windows->items[windows->count++] = *window;
    memset(runtime_of(machine)->memory.bus->bytes + window->address, 0, window_size(window));
    return copy_window(machine, window, show);
}

/* b is the variable's symbol. For an element there are c subscripts, in the registers from a. */
static Step find_address(Machine *machine, const Instruction *instruction)
{
    const Symbol *symbol = &machine->variables.symbols.items[instruction->b];
    Window window = {symbol->class, type_of_name(symbol->name), strchr(symbol->name, '$') != NULL,
                     symbol->index, .count = 1};
    size_t element = 0;
    if (symbol->class == SYMBOL_ARRAY) {
        Array *array = &machine->variables.arrays.items[symbol->index];
        Value *cell = NULL;
        TRY(array_locate(machine, array, &REGISTER(a), (uint32_t)instruction->c, &cell));
        for (int32_t i = instruction->c; i-- > 0;)
            element = element * array->shape.extent[i] +
                      (size_t)integer_of(machine, (&REGISTER(a))[i]) - array->first;
        window.count =
            (uint16_t)(array_cell_count(array) < UINT16_MAX ? array_cell_count(array) : UINT16_MAX);
    }
    TRY(open_window(machine, &window));
    return give_integer(machine, instruction,
                        whole_wrap((int64_t)(window.address + element * element_size(&window))));
}

/* The start of file b's record is seen through a string that no program can name. */
static Step find_record_address(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    Window window = {SYMBOL_STRING, .holds_strings = true, .count = 1};
    uint32_t number;
    char name[16];
    char *bytes;
    TRY(mbasic_find_file(machine, REGISTER(b), FOR_ANYTHING, &number));
    TRY(record_bytes(runtime, number, &bytes));
    snprintf(name, sizeof name, "$%u", number);
    if (!variables_resolve(machine, name, SYMBOL_STRING, 0, &window.index))
        return fail(machine, FAULT_MEMORY);
    const RecordBuffer *record = record_at(runtime, number);
    string_set_window(machine, &machine->variables.strings.items[window.index], record->block,
                      bytes, record->size < UINT8_MAX ? record->size : UINT8_MAX);
    TRY(open_window(machine, &window));
    return give_integer(machine, instruction, whole_wrap(window.address + DESCRIPTOR_SIZE));
}

void mbasic_push_record_address(Compiler *compiler)
{
    mbasic_compile_file_number(compiler);
    emit_number_source(compiler, NATIVE(find_record_address), pop_number(compiler), 0);
    set_top_type(compiler, TYPE_INTEGER);
}

void mbasic_push_address(Compiler *compiler, bool must_be_set)
{
    Machine *machine = compiler->machine;
    const Target target =
        must_be_set ? mbasic_compile_set_variable(compiler) : compile_target(compiler);
    const SymbolClass class = target.subscript_count > 0 ? SYMBOL_ARRAY
                              : target.name.is_string    ? SYMBOL_STRING
                                                         : SYMBOL_NUMBER;
    const Symbol *symbol = variables_find_in(machine, target.name.text, class,
                                             scope_of_name(compiler, &target.name, class));
    if (symbol == NULL) {
        compile_fail(compiler, MBASIC_UNSET_VARIABLE);
        return;
    }
    pin_operands(compiler, target.depth);
    compiler->depth = target.depth;
    emit_native(compiler, NATIVE(find_address), push_temporary(compiler),
                (int32_t)(symbol - machine->variables.symbols.items), target.subscript_count);
    set_top_type(compiler, TYPE_INTEGER);
}

/* PEEK and POKE. A protected program may use them, but they may not be typed. */

static Step take_address(Machine *machine, Value value, uint32_t *address)
{
    if (code_origin(&machine->code, machine->pc).typed)
        TRY(mbasic_check_unprotected(machine));
    TRY(microsoft_take_address(machine, value, address));
    return copy_at(machine, (uint16_t)*address, show);
}

Step mbasic_peek(Machine *machine, const Instruction *instruction)
{
    uint32_t address = 0;
    TRY(take_address(machine, REGISTER(b), &address));
    return give_integer(machine, instruction, mbasic_read_memory(machine, (uint16_t)address));
}

static Step poke(Machine *machine, const Instruction *instruction)
{
    uint32_t address = 0;
    TRY(take_address(machine, REGISTER(a), &address));
    TRY(microsoft_poke(machine, instruction));
    return copy_at(machine, (uint16_t)address, take_back);
}

void mbasic_compile_poke(Compiler *compiler)
{
    compile_two_numbers(compiler, NATIVE(poke));
}
