/* PRINT. The original built each statement's output in a buffer of its own, so its columns count
 * from where the statement began, and not from the margin. */
#include "interp/dialects/lll/lll.h"
#include "interp/text/characters.h"

enum {
    SIGNIFICANT_DIGITS = 5,
    NUMBER_WIDTH = 11,
    FIELD_WIDTH = 13,
    LAST_FIELD = 52
};

static uint32_t *column_of(const Machine *machine)
{
    return &((Lll *)machine->own)->column;
}

static void end_line(Machine *machine)
{
    print_line_end(runtime_of(machine));
    *column_of(machine) = 0;
}

static bool has_room(Machine *machine, uint32_t width)
{
    return *column_of(machine) + width <= print_width(runtime_of(machine));
}

static Step print_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    Digits digits;
    TRY(print_ready(runtime));
    binary_round_to_digits(REGISTER(a).real, SIGNIFICANT_DIGITS, &digits);

    char text[NUMBER_WIDTH];
    char *end = text;
    /* Zero has no column for its sign, though one is counted. */
    if (digits.count > 0)
        *end++ = digits.negative ? '-' : ' ';
    end = digits_write(&digits, 0, 1, end);
    *end++ = '.';
    end = digits_write(&digits, 1, SIGNIFICANT_DIGITS, end);
    end = digits_write_exponent(&digits, ' ', end);
    if (!has_room(machine, NUMBER_WIDTH))
        end_line(machine);
    *column_of(machine) += NUMBER_WIDTH;
    print_text(runtime, text, (size_t)(end - text));
    return STEP_NEXT;
}

static Step print_message(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    const Text text = string_pop(machine);
    size_t sent = 0;
    for (size_t i = 0; i < text.length; i++) {
        const bool takes_column = (text.start[i] & 0xC0) != 0x80;
        if (!has_room(machine, takes_column)) {
            print_text(runtime, text.start + sent, i - sent);
            end_line(machine);
            sent = i;
        }
        *column_of(machine) += takes_column;
    }
    print_text(runtime, text.start + sent, text.length - sent);
    return STEP_NEXT;
}

static Step print_comma(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    uint32_t *column = column_of(machine);
    const uint32_t field = (*column / FIELD_WIDTH + 1) * FIELD_WIDTH;
    if (field > LAST_FIELD || field >= print_width(runtime)) {
        end_line(machine);
    } else {
        print_blanks(runtime, field - *column);
        *column = field;
    }
    return STEP_NEXT;
}

/* Ends the line too, unless a is set, or b is and the items have come to nothing. */
static Step end_statement(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_ready(runtime));
    if (!instruction->a && (!instruction->b || *column_of(machine) > 0))
        print_line_end(runtime);
    *column_of(machine) = 0;
    return STEP_NEXT;
}

static bool is_separator(char next)
{
    return next == ',' || next == ';' || next == '\0';
}

static bool starts_expression(char next)
{
    return is_letter(next) || is_digit(next) || next == '.' || next == '-';
}

/* A message is printed before its closing quote is missed. */
static void compile_message(Compiler *compiler)
{
    char text[BASIC_LINE_MAX + 1];
    size_t length;
    const bool is_closed = scan_quoted(&compiler->scan, text, &length);
    push_literal(compiler, text, length);
    emit_with_operands(compiler, NATIVE(print_message), 0);
    if (!is_closed)
        compile_fail(compiler, FAULT_OPEN_QUOTE);
    else if (!is_separator(compile_peek(compiler)))
        compile_fail(compiler, LLL_CHARACTER);
}

static void compile_item(Compiler *compiler)
{
    if (compile_peek(compiler) == '"') {
        compile_message(compiler);
        return;
    }
    if (!starts_expression(compile_peek(compiler)))
        compile_fail(compiler, LLL_CHARACTER);
    compile_number(compiler);
    if (!is_separator(compile_peek(compiler)))
        compile_fail(compiler, FAULT_EXTRA_TEXT);
    emit_with_operands(compiler, NATIVE(print_number), 0);
}

void lll_compile_print(Compiler *compiler)
{
    const bool has_items = compile_peek(compiler) != '\0';
    bool holds_line = false;
    while (compile_peek(compiler) != '\0') {
        holds_line = is_separator(compile_peek(compiler));
        if (accept_char(compiler, ','))
            emit_call(compiler, NATIVE(print_comma));
        else if (!accept_char(compiler, ';'))
            compile_item(compiler);
    }
    emit_native(compiler, NATIVE(end_statement), holds_line, has_items, 0);
}

/* The program is told, and goes on with the nearest number. */
Step lll_number_fault(Machine *machine, NumberStatus status)
{
    Runtime *runtime = runtime_of(machine);
    const char *name = status == NUMBER_UNDERFLOW    ? "UNDERFLOW"
                       : status == NUMBER_INDEFINITE ? "INDEFINITE"
                                                     : "OVERFLOW";
    TRY(print_ready(runtime));
    if (*column_of(machine) > 0)
        end_line(machine);
    print_formatted(runtime, "%s IN LINE %u", name, code_origin(&machine->code, machine->pc).line);
    print_line_end(runtime);
    return STEP_NEXT;
}
