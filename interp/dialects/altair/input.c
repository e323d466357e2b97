/* INPUT, DATA and READ, which take their items in the same way. */
#include <string.h>

#include "interp/dialects/altair/altair.h"

typedef struct {
    Text text;
    bool is_quoted;
    bool is_sound; /* nothing follows its closing quote */
} Item;

Fault altair_read_number(const Machine *machine, Text text, Value *value, bool *is_whole_text)
{
    static const ScanRules rules = {
        .blanks_in_numbers = true, .digits_optional = true, .capital_exponent = true};
    char numeral[ALTAIR_STRING_MAX + 1];
    text_terminate(numeral, sizeof numeral, text);
    Scanner scanner = {numeral, 0, &rules};
    const Fault fault = scan_number(&scanner, machine->number, "+-", value);
    *is_whole_text = scan_peek(&scanner) == '\0';
    return fault;
}

/* Leaves the scanner at the comma, colon or line end after the item. */
static Item take_item(Scanner *scanner)
{
    Item item = {.is_quoted = scan_char(scanner, '"')};
    item.text.start = scanner->text + scanner->at;
    item.text.length = strcspn(item.text.start, item.is_quoted ? "\"" : ",:");
    scanner->at += item.text.length;
    scan_char(scanner, '"');
    scan_peek(scanner);
    const size_t excess = strcspn(scanner->text + scanner->at, ",:");
    scanner->at += excess;
    item.is_sound = excess == 0;
    return item;
}

/* Returns whether the item is written as a number. One that is too large gives `fault`. */
static bool item_as_number(const Machine *machine, Item item, Value *value, Fault *fault)
{
    bool is_whole_text = false;
    if (!item.is_quoted)
        *fault = altair_read_number(machine, item.text, value, &is_whole_text);
    return is_whole_text;
}

/* INPUT. Its first instruction has, in c, the address of what follows the statement. */

static Step ask(Machine *machine, const char *prompt)
{
    Runtime *runtime = runtime_of(machine);
    const Input *input = &runtime->input;
    altair_drop_key(runtime);
    TRY(input_reply(runtime, prompt, BASIC_LINE_MAX));
    if (input->line[0] == '\0')
        return jump_to(machine, (Address)machine->code.instructions.items[input->restart].c);
    return STEP_NEXT;
}

static Step ask_first(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return ask(machine, "? ");
}

static Step take_reply_item(Machine *machine, bool is_first, Item *item)
{
    Runtime *runtime = runtime_of(machine);
    Input *input = &runtime->input;
    TRY(print_ready(runtime));
    if (input->asked || (!is_first && input->line[input->at] != ','))
        TRY(ask(machine, "?? "));
    else
        input->at += !is_first;
    Scanner scanner = input_scanner(runtime);
    *item = take_item(&scanner);
    input_advance(runtime, &scanner);
    return STEP_NEXT;
}

static Step start_again(Machine *machine)
{
    Runtime *runtime = runtime_of(machine);
    print_line(runtime, "?REDO FROM START");
    return jump_to(machine, runtime->input.restart);
}

static Step input_number(Machine *machine, const Instruction *instruction)
{
    Item item;
    Value value;
    Fault fault;
    TRY(take_reply_item(machine, instruction->b, &item));
    if (!item_as_number(machine, item, &value, &fault))
        return start_again(machine);
    if (fault != FAULT_NONE)
        return fail(machine, fault);
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step input_string(Machine *machine, const Instruction *instruction)
{
    Item item;
    TRY(take_reply_item(machine, instruction->b, &item));
    return item.is_sound ? string_push(machine, item.text.start, item.text.length)
                         : start_again(machine);
}

static Step report_excess(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    if (!input_is_spent(runtime))
        print_line(runtime, "?EXTRA IGNORED");
    return STEP_NEXT;
}

void altair_compile_input(Compiler *compiler)
{
    const Address first = emit_call(compiler, NATIVE(input_begin));
    if (compile_peek(compiler) == '"') {
        altair_push_quoted(compiler);
        if (!accept_char(compiler, ';'))
            compile_fail(compiler, ALTAIR_PROMPT);
        emit_with_operands(compiler, NATIVE(print_string), 0);
    }
    emit_call(compiler, NATIVE(ask_first));
    compile_target_list(compiler, NATIVE(input_number), NATIVE(input_string));
    altair_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(report_excess));
    aim_here(compiler, first);
}

/* DATA and READ. An item that is too large a number is still a string. It is marked as no number,
 * but keeps the largest one as its value. */

void altair_compile_data(Compiler *compiler)
{
    Scanner end = compiler->scan;
    scan_skip_to(&end, ":");
    do {
        const Item item = take_item(&compiler->scan);
        Datum datum = {.text = add_literal(compiler, item.text.start, item.text.length),
                       .is_string = true,
                       .fault = item.is_sound ? FAULT_NONE : ALTAIR_BAD_ITEM};
        Value value;
        Fault fault;
        if (item_as_number(compiler->machine, item, &value, &fault)) {
            datum.number = value;
            datum.is_number = fault == FAULT_NONE;
        }
        add_datum(compiler, datum);
    } while (compiler->scan.at < end.at && accept_char(compiler, ','));
    compiler->scan = end;
}

static Step read_number(Machine *machine, const Instruction *instruction)
{
    const Datum *datum = NULL;
    if (data_take(machine, false, &datum) != STEP_NEXT)
        return datum != NULL && datum->number.wide != 0 ? fail(machine, FAULT_HUGE_CONSTANT)
                                                        : STEP_FAIL;
    REGISTER(a) = datum->number;
    return STEP_NEXT;
}

void altair_compile_read(Compiler *compiler)
{
    compile_target_list(compiler, NATIVE_WITH(OP_READ, read_number), NATIVE(data_read_string));
}
