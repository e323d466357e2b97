/* The part of basic.h that traces a run and shows its variables. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "interp/basic_state.h"

enum {
    NUMBER_SIZE = 32,
    STRING_SHOWN_MAX = 255,
    CELLS_PER_CALL = 1024,
};

void basic_set_tracing(Basic *basic, bool is_on)
{
    basic->shell.runtime.machine.tracing = is_on;
}

bool basic_is_tracing(const Basic *basic)
{
    return basic->shell.runtime.machine.tracing;
}

__attribute__((format(printf, 2, 3))) static void add(char line[BASIC_VARIABLE_SIZE],
                                                      const char *format, ...)
{
    const size_t length = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + length, BASIC_VARIABLE_SIZE - length, format, arguments);
    va_end(arguments);
}

/* Values. */

/* As a constant that every dialect with such numbers can read. */
static void add_number(char line[BASIC_VARIABLE_SIZE], const NumberFormat *format, Value value)
{
    const int most = number_sure_digits(format);
    Digits digits;
    number_to_digits(format, value, &digits);
    digits_round(&digits, most);
    const bool is_plain = digits.exponent >= -1 && digits.exponent <= most;
    const int point = is_plain && digits.count > 0 ? digits.exponent : 1;

    char text[NUMBER_SIZE];
    char *end = digits_write(&digits, 0, point, text);
    if (digits.count > point)
        *end++ = '.';
    end = digits_write(&digits, point, digits.count, end);
    if (!is_plain)
        end = digits_write_exponent(&digits, '+', end);
    add(line, "%s%.*s", digits.negative && digits.count > 0 ? "-" : "", (int)(end - text), text);
}

/* Control codes are shown as LIST shows them. */
static void add_string(char line[BASIC_VARIABLE_SIZE], Text text)
{
    char shown[STRING_SHOWN_MAX + 1];
    size_t length = 0;
    size_t taken = 0;
    for (; taken < text.length && length < STRING_SHOWN_MAX; taken++) {
        const uint8_t byte = (uint8_t)text.start[taken];
        const bool is_control = byte < ' ' || byte == 0x7F;
        if (is_control)
            shown[length++] = '^';
        shown[length++] = (char)(is_control ? byte ^ 0x40 : byte);
    }
    add(line, "\"%.*s\"", (int)length, shown);
    if (taken < text.length)
        add(line, " and %zu more", text.length - taken);
}

/* Simple variables. */

/* A name outlasts the lines that used it, so one that has no value may be of no interest. */
static void show_simple(const Machine *machine, const Symbol *symbol,
                        char line[BASIC_VARIABLE_SIZE])
{
    const Variables *variables = &machine->variables;
    if (symbol->class == SYMBOL_NUMBER && symbol->scope == 0) {
        const Value value = variables->registers[symbol->index];
        const NumberFormat *format = type_format(machine, type_of_name(symbol->name));
        if (symbol->is_in_code || number_sign(format, value) != 0) {
            add(line, "%s = ", symbol->name);
            add_number(line, format, value);
        }
    } else if (symbol->class == SYMBOL_STRING && symbol->name[0] != '$') {
        const StringVariable *string = &variables->strings.items[symbol->index];
        if (string->text != NULL) {
            add(line, "%s = ", symbol->name);
            add_string(line, (Text){string->text, string->length});
        }
    }
}

/* Arrays. */

static void add_element_name(char line[BASIC_VARIABLE_SIZE], const char *name, const Array *array,
                             size_t cell)
{
    size_t stride = array_cell_count(array);
    add(line, "%s", name);
    for (uint32_t i = 0; i < array->shape.rank; i++) {
        stride /= array->shape.extent[i];
        add(line, "%c%zu", i == 0 ? '(' : ',', array->first + cell / stride);
        cell %= stride;
    }
    add(line, ")");
}

static void show_heading(const char *name, const Array *array, char line[BASIC_VARIABLE_SIZE])
{
    add_element_name(line, name, array, 0);
    add(line, " to ");
    add_element_name(line, name, array, array_cell_count(array) - 1);
    add(line, " are %s unless shown.", array->holds_strings ? "empty" : "0");
}

static void show_element(const Machine *machine, const char *name, const Array *array, size_t index,
                         char line[BASIC_VARIABLE_SIZE])
{
    const Value *cell = array_cell_at(machine, array, index);
    const NumberFormat *format = type_format(machine, type_of_name(name));
    if (array->holds_strings ? array_string_in(machine, cell).length == 0
                             : number_sign(format, *cell) == 0)
        return;
    add_element_name(line, name, array, index);
    add(line, " = ");
    if (array->holds_strings)
        add_string(line, array_string_in(machine, cell));
    else
        add_number(line, format, *cell);
}

/* Takes the next step through an array, of which the first is its heading. False at its end. */
static bool show_in_array(const Machine *machine, const Symbol *symbol, size_t *steps,
                          char line[BASIC_VARIABLE_SIZE])
{
    const Array *array = &machine->variables.arrays.items[symbol->index];
    const size_t count = array->cells != NULL ? array_cell_count(array) : 0;
    if (count == 0)
        return false;
    for (int i = 0; i < CELLS_PER_CALL && *steps <= count && line[0] == '\0'; i++, ++*steps) {
        if (*steps == 0)
            show_heading(symbol->name, array, line);
        else
            show_element(machine, symbol->name, array, *steps - 1, line);
    }
    return *steps <= count;
}

/* The arrays come last, so that a long one keeps nobody from the simple variables. */
bool basic_next_variable(const Basic *basic, BasicVariableWalk *walk,
                         char line[BASIC_VARIABLE_SIZE])
{
    const Machine *machine = &basic->shell.runtime.machine;
    const Variables *variables = &machine->variables;
    line[0] = '\0';
    if (walk->simple < variables->symbols.count) {
        show_simple(machine, &variables->symbols.items[walk->simple++], line);
        return true;
    }
    if (walk->array >= variables->symbols.count)
        return false;
    const Symbol *symbol = &variables->symbols.items[walk->array];
    if (symbol->class != SYMBOL_ARRAY || !show_in_array(machine, symbol, &walk->steps, line)) {
        walk->array++;
        walk->steps = 0;
    }
    return true;
}
