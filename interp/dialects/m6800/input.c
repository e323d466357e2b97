/* INPUT, from the keyboard or a file, and DATA. */
#include <string.h>

#include "interp/dialects/m6800/m6800.h"

static bool reads_file(const Machine *machine)
{
    return ((const M6800 *)machine->own)->input_device != M6800_CONSOLE;
}

/* A plus sign is not allowed, and what follows the number is left. */
bool m6800_scan_reply(const Machine *machine, Scanner *scanner, Value *value)
{
    static const ScanRules lenient = {.clips_constants = true};
    scanner->rules = &lenient;
    return scan_number(scanner, machine->number, "-", value) == FAULT_NONE;
}

static Step ask(Machine *machine)
{
    return input_reply(runtime_of(machine), "? ", M6800_LINE_MAX);
}

/* a is the device, or NO_REGISTER. */
static Step read_first_line(Machine *machine, const Instruction *instruction)
{
    M6800 *own = machine->own;
    own->input_device = M6800_CONSOLE;
    if (instruction->a == NO_REGISTER || INTEGER(a) == M6800_CONSOLE)
        return ask(machine);
    TRY(m6800_find_file(machine, REGISTER(a), false, &own->input_device));
    return input_record(runtime_of(machine), own->input_device);
}

static Step input_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    for (;;) {
        if (runtime->input.asked || (input_is_spent(runtime) && !reads_file(machine))) {
            TRY(ask(machine));
            continue;
        }
        Scanner scanner = input_scanner(runtime);
        Value value;
        if (m6800_scan_reply(machine, &scanner, &value)) {
            scan_char(&scanner, ',');
            input_advance(runtime, &scanner);
            ((M6800 *)machine->own)->reply_in_quotes = false;
            REGISTER(a) = value;
            return STEP_NEXT;
        }
        if (reads_file(machine))
            return fail(machine, M6800_RECORD);
        TRY(print_ready(runtime));
        print_line(runtime, "RE-ENTER");
        runtime->input.at = strlen(runtime->input.line);
    }
}

/* What is beyond a variable's 18 characters is left for the next. `in_quotes` says whether that is
 * inside quotation marks, before and after. */
static Text scan_string(Scanner *scanner, const char *ends, bool *in_quotes)
{
    if (!*in_quotes)
        *in_quotes = scan_char(scanner, '"');
    const char *start = scanner->text + scanner->at;
    const Text text =
        text_left((Text){start, strcspn(start, *in_quotes ? "\"" : ends)}, M6800_STRING_SIZE);
    scanner->at += text.length;
    if (*in_quotes && start[text.length] == '"') {
        scanner->at++;
        *in_quotes = false;
    }
    if (!*in_quotes)
        scan_char(scanner, ',');
    return text;
}

static Step input_string(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    M6800 *own = machine->own;
    Scanner scanner = input_scanner(runtime);
    const bool ends_at_blank = reads_file(machine) && instruction->c == NUMBER_FOLLOWS;
    own->reply_in_quotes &= scanner.at > 0;
    const Text text = scan_string(&scanner, ends_at_blank ? ", " : ",", &own->reply_in_quotes);
    input_advance(runtime, &scanner);
    return string_push(machine, text.start, text.length);
}

void m6800_compile_input(Compiler *compiler)
{
    emit_call(compiler, NATIVE(input_begin));
    const bool has_device = accept_char(compiler, '#');
    if (has_device)
        compile_number(compiler);
    if (has_device ? !accept_char(compiler, ',') : compiler->origin.typed)
        compile_fail(compiler, M6800_INPUT);
    if (compile_peek(compiler) == '"') {
        push_quoted(compiler);
        emit_with_operands(compiler, NATIVE(print_string), has_device);
        if (!accept_char(compiler, ','))
            compile_fail(compiler, M6800_INPUT);
    }
    Scanner ahead = compiler->scan;
    Name name;
    if (!scan_variable(compiler, &ahead, &name))
        compile_fail(compiler, M6800_INPUT);
    emit_with_operands(compiler, NATIVE(read_first_line), 0);
    compile_target_list(compiler, NATIVE(input_number), NATIVE(input_string));
    if (!at_colon_or_line_end(compiler))
        compile_fail(compiler, M6800_INPUT);
}

/* DATA. Where an item ends depends on what is read from it, as in a reply, so each statement's text
 * is kept whole, as one datum. */

static bool scan_numeric_item(const Machine *machine, Scanner *scanner, Value *value)
{
    scan_char(scanner, '+');
    return m6800_scan_reply(machine, scanner, value);
}

/* If the next item ends in the same place whether it is read as a number or as a string, makes it a
 * Datum of its own, so that READ need not scan it. */
static bool accept_plain_number(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Datum datum = {.is_number = true, .is_string = true};
    if (!scan_numeric_item(compiler->machine, &ahead, &datum.number) ||
        (!scan_char(&ahead, ',') && scan_peek(&ahead) != '\0'))
        return false;
    const size_t length = ahead.at - compiler->scan.at;
    if (length > M6800_STRING_SIZE)
        return false;
    char text[M6800_STRING_SIZE + 1] = "";
    memcpy(text, ahead.text + compiler->scan.at, length);
    datum.text = add_literal(compiler, text, length + 1);
    add_datum(compiler, datum);
    compiler->scan.at = ahead.at;
    return true;
}

void m6800_compile_data(Compiler *compiler)
{
    while (compile_peek(compiler) != '\0' && accept_plain_number(compiler))
        continue;
    if (compile_peek(compiler) == '\0')
        return;
    const char *text = compiler->scan.text + compiler->scan.at;
    add_datum(compiler,
              (Datum){.is_string = true, .text = add_literal(compiler, text, strlen(text) + 1)});
    skip_rest_of_line(compiler);
}

static Step begin_item(Machine *machine, Scanner *scanner)
{
    const Datum *datum = NULL;
    TRY(data_take(machine, true, &datum));
    machine->control.next_datum--;
    *scanner = (Scanner){machine->code.text.items + datum->text.start, machine->control.datum_used,
                         runtime_of(machine)->scan};
    ((M6800 *)machine->own)->data_in_quotes &= scanner->at > 0;
    return STEP_NEXT;
}

static void end_item(Machine *machine, Scanner scanner)
{
    machine->control.datum_used = (uint32_t)scanner.at;
    if (scan_peek(&scanner) == '\0') {
        machine->control.datum_used = 0;
        machine->control.next_datum++;
    }
}

static Step read_number(Machine *machine, const Instruction *instruction)
{
    Scanner scanner = {""};
    Value value;
    TRY(begin_item(machine, &scanner));
    if (((const M6800 *)machine->own)->data_in_quotes ||
        !scan_numeric_item(machine, &scanner, &value))
        return fail(machine, FAULT_DATA_NOT_NUMBER);
    scan_char(&scanner, ',');
    end_item(machine, scanner);
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step read_string(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    bool *in_quotes = &((M6800 *)machine->own)->data_in_quotes;
    Scanner scanner = {""};
    TRY(begin_item(machine, &scanner));
    const Text text = scan_string(&scanner, ",", in_quotes);
    if (*in_quotes && strchr(text.start, '"') == NULL)
        return fail(machine, FAULT_OPEN_QUOTE);
    end_item(machine, scanner);
    return string_push(machine, text.start, text.length);
}

void m6800_compile_read(Compiler *compiler)
{
    compile_target_list(compiler, NATIVE_WITH(OP_READ, read_number), NATIVE(read_string));
}
