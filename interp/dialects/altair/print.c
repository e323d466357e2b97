/* PRINT and WIDTH. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/altair/altair.h"

/* Where the next minus sign follows a string in quotes, outside parentheses; 0 if nowhere. */
static size_t find_minus_after_string(Scanner ahead)
{
    for (int depth = 0; scan_peek(&ahead) != '\0';) {
        const char first = scan_peek(&ahead);
        if (depth == 0 && strchr(":;,", first) != NULL)
            break;
        depth += (first == '(') - (first == ')');
        if (first != '"') {
            scan_take(&ahead);
            continue;
        }
        microsoft_take_token(&ahead);
        if (depth == 0 && scan_peek(&ahead) == '-')
            return ahead.at;
    }
    return 0;
}

/* Such a minus starts a new item, so the expression is shown a line that ends there. */
static void compile_value(Compiler *compiler)
{
    const char *line = compiler->scan.text;
    const size_t minus = find_minus_after_string(compiler->scan);
    char shortened[BASIC_LINE_MAX + 1];
    if (minus != 0) {
        snprintf(shortened, sizeof shortened, "%.*s", (int)minus, line);
        compiler->scan.text = shortened;
    }
    compile_expression(compiler);
    compiler->scan.text = line;
    if (top_is_string(compiler))
        emit_with_operands(compiler, NATIVE(print_string), 0);
    else
        emit_native(compiler, NATIVE(microsoft_print_number), pop_number(compiler), TYPE_USUAL, 0);
}

/* Compiles an item or a separator, and returns whether it would hold the line. */
static bool compile_item(Compiler *compiler)
{
    const bool is_tab = accept_word(compiler, "TAB(");
    if (is_tab || accept_word(compiler, "SPC(")) {
        compile_number(compiler);
        expect_char(compiler, ')');
        emit_native(compiler, NATIVE(microsoft_print_padding), pop_number(compiler), is_tab, 0);
    } else if (accept_char(compiler, ',')) {
        emit_call(compiler, NATIVE(microsoft_print_comma));
    } else if (!accept_char(compiler, ';')) {
        compile_value(compiler);
        return false;
    }
    return true;
}

void altair_compile_print(Compiler *compiler)
{
    bool holds_line = false;
    while (!microsoft_at_statement_end(compiler))
        holds_line = compile_item(compiler);
    if (!holds_line)
        emit_call(compiler, NATIVE(print_new_line));
}

static Step set_width(Machine *machine, const Instruction *instruction)
{
    Head *head = print_head(runtime_of(machine));
    uint32_t width;
    TRY(ranged_integer(machine, REGISTER(a), MICROSOFT_NARROWEST, UINT8_MAX, "WIDTH", &width));
    head->width = (uint16_t)width;
    head->width_chosen = true;
    return STEP_NEXT;
}

/* The word is not reserved, so it may be the start of a variable that is being assigned to. */
void altair_compile_width(Compiler *compiler)
{
    Name name;
    compiler->scan.at -= strlen("WIDTH");
    if (sees_target(compiler, "=", &name)) {
        compile_let(compiler);
        return;
    }
    accept_word(compiler, "WIDTH");
    compile_number(compiler);
    emit_with_operands(compiler, NATIVE(set_width), 0);
}
