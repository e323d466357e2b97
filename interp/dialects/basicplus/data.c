/* DATA and READ, and the items that they and INPUT take. */
#include <string.h>

#include "interp/dialects/basicplus/line.h"
#include "interp/text/characters.h"

static const ScanRules item_rules = {.blanks_in_numbers = true, .byte_codes = true};

Item basicplus_take_item(const char **rest)
{
    Scanner scanner = {*rest, 0, &item_rules};
    const char first = scan_peek(&scanner);
    Item item = {.is_quoted = first == '"' || first == '\'', .is_sound = true};
    item.text.start = *rest + scanner.at + item.is_quoted;
    item.text.length =
        strcspn(item.text.start, (const char[]){(char)(item.is_quoted ? first : ','), '\0'});
    scanner.at += item.is_quoted + item.text.length;
    if (item.is_quoted) {
        scan_char(&scanner, first);
        item.is_sound = scan_peek(&scanner) == ',' || scan_peek(&scanner) == '\0';
    }
    *rest += scanner.at + strcspn(*rest + scanner.at, ",");
    return item;
}

Fault basicplus_read_number(Text text, NumberType type, Value *value)
{
    static const NumberFormat format = {KIND_IEEE};
    char numeral[STORED_LINE_MAX + 1];
    size_t length = 0;
    for (size_t i = 0; i < text.length && length < STORED_LINE_MAX; i++) {
        if (text.start[i] == '\0' || strchr(" \t\r\n", text.start[i]) == NULL)
            numeral[length++] = text.start[i];
    }
    numeral[length] = '\0';
    Scanner scanner = {numeral, 0, &item_rules};
    const Fault fault = scan_number(&scanner, &format, "+-", value);
    if (fault == FAULT_HUGE_CONSTANT) {
        *value = (Value){0};
        return BASICPLUS_NUMBER;
    }
    if (length > 0 && (fault != FAULT_NONE || scanner.at < length))
        return BASICPLUS_DATA_FORMAT;
    if (type != TYPE_INTEGER)
        return FAULT_NONE;
    if (strpbrk(numeral, ".Ee") != NULL)
        return BASICPLUS_DATA_FORMAT;
    return value->ieee >= INT16_MIN && value->ieee <= INT16_MAX ? FAULT_NONE : BASICPLUS_NUMBER;
}

/* Without quotes, an item loses its blanks and becomes capitals. But a quotation mark within one
 * spares what follows, in later items too, until its match; `open_quote` is that mark or NUL. */
static Text close_up(const Compiler *compiler, Text text, char *open_quote,
                     char out[STORED_LINE_MAX])
{
    size_t length = 0;
    Scanner scanner = {text.start, 0, &item_rules};
    while ((*open_quote != '\0' || scan_peek(&scanner) != '\0') && scanner.at < text.length) {
        const char next =
            (char)(*open_quote != '\0' ? text.start[scanner.at++] : scan_take(&scanner));
        if (next == *open_quote)
            *open_quote = '\0';
        else if (*open_quote == '\0' && (next == '"' || next == '\''))
            *open_quote = next;
        if (next != '&' || !line_of(compiler)->reading.extends || scanner.text[scanner.at] != '{')
            out[length++] = next;
    }
    return (Text){out, length};
}

void basicplus_compile_data(Compiler *compiler)
{
    const char *rest = line_of(compiler)->source + compiler->scan.at;
    char open_quote = '\0';
    do {
        char closed[STORED_LINE_MAX];
        const Item item = basicplus_take_item(&rest);
        const Text text =
            item.is_quoted ? item.text : close_up(compiler, item.text, &open_quote, closed);
        Datum datum = {.text = add_literal(compiler, text.start, text.length),
                       .is_string = true,
                       .fault = item.is_sound ? FAULT_NONE : BASICPLUS_DATA_FORMAT};
        datum.is_number =
            !item.is_quoted && basicplus_read_number(text, TYPE_USUAL, &datum.number) == FAULT_NONE;
        add_datum(compiler, datum);
    } while (*rest++ == ',');
}

/* b is the type. An item that will not do is left, for a handler to read as a string. */
static Step read_number(Machine *machine, const Instruction *instruction)
{
    const Datum *datum = NULL;
    TRY(data_take(machine, true, &datum));
    const Text text = {machine->code.text.items + datum->text.start, datum->text.length};
    Value value;
    Fault fault = basicplus_read_number(text, (NumberType)instruction->b, &value);
    charge(machine, MATHS_COST);
    if (fault == FAULT_NONE && !datum->is_number)
        fault = BASICPLUS_DATA_FORMAT;
    machine->control.next_datum -= fault != FAULT_NONE;
    if (fault != FAULT_NONE)
        return fail_because(machine, fault,
                            "READ cannot take that number from the DATA in line %u.", datum->line);
    REGISTER(a) = value;
    return STEP_NEXT;
}

void basicplus_push_datum(Compiler *compiler, const Name *name)
{
    const NumberType type = type_of_name(name->text);
    if (name->is_string)
        emit_string_source(compiler, NATIVE(data_read_string), 0, 0);
    else
        emit_number_source(compiler,
                           NATIVE_WITH(type == TYPE_USUAL ? OP_READ : OP_BRIEF, read_number),
                           (int32_t)type, 0);
    set_top_type(compiler, type);
}

void basicplus_compile_read(Compiler *compiler)
{
    do {
        const Target target = basicplus_compile_target(compiler);
        basicplus_push_datum(compiler, &target.name);
        emit_store(compiler, &target);
        compiler->depth = target.depth;
    } while (accept_char(compiler, ','));
}
