/* PRINT, LPRINT and WIDTH. */

#include "interp/dialects/mbasic/files.h"

enum {

    PRINTER_WIDTH = 132,
    ENDLESS_WIDTH = 255,
    PIECE_MAX = 64 /* characters, which make a burst however they are wrapped and padded */
};

Step mbasic_print_string(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const Text text = string_peek(machine, 0);
    for (uint32_t *sent = &machine->progress.index; *sent < text.length;) {
        TRY(print_ready(runtime));
        const Head *head = print_head(runtime);
        if (*sent == 0 && instruction->b && !head->never_wraps &&
            head->column + text.length > print_width(runtime))
            print_fresh_line(runtime);
        const Text piece = text_left((Text){text.start + *sent, text.length - *sent}, PIECE_MAX);
        print_text(runtime, piece.start, piece.length);
        *sent += (uint32_t)piece.length;
    }
    string_pop(machine);
    return STEP_NEXT;
}

/* As BASIC-80 has them: a is a column if b is set, and otherwise a count. */
static Step print_padding(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t given;
    TRY(ranged_integer(machine, REGISTER(a), INT16_MIN, INT16_MAX,
                       instruction->b ? "TAB's column" : "SPC's count", &given));
    TRY(print_ready(runtime));
    Head *head = print_head(runtime);
    const int32_t asked = (int32_t)given - instruction->b;
    const uint32_t width = head->never_wraps ? UINT8_MAX + 1 : print_width(runtime);
    const uint32_t wanted = asked > 0 ? (uint32_t)asked % width : 0;
    head->column = microsoft_column(head);
    if (instruction->b && head->column > wanted)
        print_line_end(runtime);
    print_blanks(runtime, instruction->b ? wanted - head->column : wanted);
    return STEP_NEXT;
}

static void compile_value(Compiler *compiler)
{
    compile_expression(compiler);
    const NumberType type = top_type(compiler);
    if (top_is_string(compiler)) {
        pop_string(compiler);
        emit_native(compiler, NATIVE(mbasic_print_string), 0, mbasic_is_cpm(compiler->machine), 0);
    } else {
        emit_native(compiler, NATIVE(microsoft_print_number), pop_as(compiler, type), (int32_t)type,
                    0);
    }
}

/* Compiles an item or a separator, and returns whether it would hold the line. */
static bool compile_item(Compiler *compiler)
{
    if (accept_word(compiler, "USING"))
        return mbasic_compile_using(compiler);
    const bool is_tab = accept_word(compiler, "TAB(");
    if (is_tab || accept_word(compiler, "SPC(")) {
        compile_number(compiler);
        expect_char(compiler, ')');
        emit_native(compiler,
                    mbasic_is_cpm(compiler->machine) ? NATIVE(print_padding)
                                                     : NATIVE(microsoft_print_padding),
                    pop_number(compiler), is_tab, 0);
    } else if (accept_char(compiler, ',')) {
        emit_call(compiler, NATIVE(microsoft_print_comma));
    } else if (!accept_char(compiler, ';')) {
        compile_value(compiler);
        return false;
    }
    return true;
}

/* They go to whichever head has been selected. */
static void compile_items(Compiler *compiler)
{
    bool holds_line = false;
    while (!microsoft_at_statement_end(compiler))
        holds_line = compile_item(compiler);
    if (!holds_line)
        emit_call(compiler, NATIVE(print_new_line));
}

void mbasic_compile_print(Compiler *compiler)
{
    const bool has_file = mbasic_accept_output(compiler);
    compile_items(compiler);
    if (has_file)
        mbasic_end_output(compiler);
}

Step mbasic_select_printer(Machine *machine, const Instruction *instruction)
{
    Head *head = &runtime_of(machine)->print.heads[CHANNEL_PRINTER];
    (void)instruction;
    if (!head->width_chosen)
        head->width = PRINTER_WIDTH;
    head->width_chosen = true;
    machine->output.head = CHANNEL_PRINTER;
    return STEP_NEXT;
}

void mbasic_compile_lprint(Compiler *compiler)
{
    emit_call(compiler, NATIVE(mbasic_select_printer));
    compile_items(compiler);
    emit_call(compiler, NATIVE(print_statement_done));
}

/* b is the head. */
static Step set_width(Machine *machine, const Instruction *instruction)
{
    Head *head = &runtime_of(machine)->print.heads[instruction->b];
    uint32_t width;
    TRY(ranged_integer(machine, REGISTER(a), MICROSOFT_NARROWEST, UINT8_MAX, "WIDTH", &width));
    head->width = (uint16_t)width;
    head->width_chosen = true;
    head->never_wraps = width == ENDLESS_WIDTH && mbasic_is_cpm(machine);
    return STEP_NEXT;
}

void mbasic_compile_width(Compiler *compiler)
{
    const int32_t head = accept_word(compiler, "LPRINT") ? CHANNEL_PRINTER : HEAD_TERMINAL;
    compile_number(compiler);
    emit_native(compiler, NATIVE(set_width), pop_number(compiler), head, 0);
}
