/* PRINT, CLS and LINE, and the devices that they address. */
#include "interp/dialects/bazic/bazic.h"

/* Device 1 is the printer and 2 the punch; the rest are the terminal. */
static Step find_head(Machine *machine, Value device, uint32_t *head)
{
    uint32_t number;
    TRY(ranged_integer(machine, device, 0, BAZIC_LAST_DEVICE, "A device's number", &number));
    if (number == 1)
        *head = CHANNEL_PRINTER;
    else
        *head =
            number == 2 && !runtime_of(machine)->terminal.is_tape ? CHANNEL_PUNCH : HEAD_TERMINAL;
    return STEP_NEXT;
}

Step bazic_choose_device(Machine *machine, const Instruction *instruction)
{
    return find_head(machine, REGISTER(a), &machine->output.head);
}

bool bazic_compile_device(Compiler *compiler)
{
    if (!accept_char(compiler, '#'))
        return false;
    compile_number(compiler);
    emit_with_operands(compiler, NATIVE(bazic_choose_device), 0);
    return true;
}

static Step choose_style(Machine *machine, const Instruction *instruction)
{
    machine->output.style = (uint32_t)instruction->b;
    if (instruction->a)
        bazic_of(machine)->default_style = (uint32_t)instruction->b;
    return STEP_NEXT;
}

static Step print_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    char text[BAZIC_NUMBER_SIZE];
    size_t length = 0;
    TRY(print_ready(runtime));
    const uint32_t chosen = machine->output.style;
    const uint32_t style = chosen != 0 ? chosen : bazic_of(machine)->default_style;
    TRY(bazic_format(machine, style, REGISTER(a), text, &length));
    /* A number is never broken, even if it is wider than the line. */
    Head *head = print_head(runtime);
    const bool never_wraps = head->never_wraps;
    if (!never_wraps && head->column + length > print_width(runtime))
        print_fresh_line(runtime);
    head->never_wraps = true;
    print_text(runtime, text, length);
    head->never_wraps = never_wraps;
    return STEP_NEXT;
}

static void move_right_to(Runtime *runtime, uint32_t column)
{
    const Head *head = print_head(runtime);
    if (!head->never_wraps && column > print_width(runtime))
        column = print_width(runtime);
    if (column > head->column)
        print_blanks(runtime, column - head->column);
}

static Step print_tab(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t column;
    TRY(ranged_integer(machine, REGISTER(a), 0, UINT8_MAX, "TAB's column", &column));
    TRY(print_ready(runtime));
    move_right_to(runtime, column);
    return STEP_NEXT;
}

/* A terminal that cannot move its cursor gets the right column, on a new line if need be. */
Step bazic_move_cursor(Runtime *runtime, uint32_t row, uint32_t column)
{
    TRY(print_ready(runtime));
    row -= row > 0;
    column -= column > 0;
    if (print_move_cursor(runtime, row, column))
        return STEP_NEXT;
    if (print_head(runtime)->column > column)
        print_line_end(runtime);
    move_right_to(runtime, column);
    return STEP_NEXT;
}

static Step print_at(Machine *machine, const Instruction *instruction)
{
    uint32_t row;
    uint32_t column;
    TRY(ranged_integer(machine, REGISTER(a), 0, UINT8_MAX, "A row", &row));
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A column", &column));
    return bazic_move_cursor(runtime_of(machine), row, column);
}

void bazic_compile_print_at(Compiler *compiler)
{
    expect_char(compiler, '(');
    compile_number(compiler);
    expect_char(compiler, ',');
    compile_number(compiler);
    expect_char(compiler, ')');
    emit_with_operands(compiler, NATIVE(print_at), 0);
}

/* Several are as good as one. */
static bool accept_commas(Compiler *compiler)
{
    bool any = false;
    while (accept_char(compiler, ','))
        any = true;
    return any;
}

void bazic_compile_print(Compiler *compiler)
{
    bool must_reset = bazic_compile_device(compiler);
    bool holds_line = accept_commas(compiler);
    while (!bazic_at_statement_end(compiler)) {
        const bool only_moves = accept_char(compiler, '@');
        if (only_moves) {
            bazic_compile_print_at(compiler);
        } else if (accept_char(compiler, '%')) {
            bool is_default;
            const uint32_t style = bazic_compile_style(compiler, &is_default);
            emit_native(compiler, NATIVE(choose_style), is_default, (int32_t)style, 0);
            must_reset = true;
        } else if (accept_word(compiler, "TAB")) {
            compile_bracketed(compiler);
            emit_with_operands(compiler, NATIVE(print_tab), 0);
        } else {
            compile_expression(compiler);
            emit_with_operands(
                compiler, top_is_string(compiler) ? NATIVE(print_string) : NATIVE(print_number), 0);
        }
        holds_line = accept_commas(compiler) || only_moves;
        if (!holds_line && !bazic_at_statement_end(compiler))
            compile_fail(compiler, FAULT_COMMA_EXPECTED);
    }
    if (!holds_line)
        emit_call(compiler, NATIVE(print_new_line));
    if (must_reset)
        emit_call(compiler, NATIVE(print_statement_done));
}

Step bazic_clear_screen(Runtime *runtime)
{
    TRY(print_ready(runtime));
    if (!print_clear_screen(runtime))
        print_fresh_line(runtime);
    return STEP_NEXT;
}

static Step clear_screen(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    TRY(bazic_clear_screen(runtime_of(machine)));
    machine_end_statement(machine);
    return STEP_NEXT;
}

void bazic_compile_cls(Compiler *compiler)
{
    bazic_compile_device(compiler);
    emit_call(compiler, NATIVE(clear_screen));
}

static Step set_line_length(Machine *machine, const Instruction *instruction)
{
    enum {
        SHORTEST = 10
    };
    uint32_t length;
    TRY(ranged_integer(machine, REGISTER(a), SHORTEST, BAZIC_LINE_MAX, "A line's length", &length));
    Head *head = print_head(runtime_of(machine));
    head->width = (uint16_t)length;
    head->width_chosen = true;
    if (instruction->b != NO_REGISTER)
        head->never_wraps = REGISTER(b).decimal == 0;
    machine_end_statement(machine);
    return STEP_NEXT;
}

void bazic_compile_line_length(Compiler *compiler)
{
    if (bazic_compile_device(compiler))
        expect_char(compiler, ',');
    compile_number(compiler);
    if (accept_char(compiler, ','))
        compile_number(compiler);
    emit_with_operands(compiler, NATIVE(set_line_length), 0);
}
