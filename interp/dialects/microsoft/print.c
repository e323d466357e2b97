/* The layout of PRINT, and NULL. */
#include "interp/dialects/microsoft/microsoft.h"

enum {
    ZONE_WIDTH = 14
};

Step microsoft_print_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    char text[MICROSOFT_NUMBER_SIZE];
    TRY(print_ready(runtime));
    const size_t length =
        microsoft_format_number(machine, (NumberType)instruction->b, REGISTER(a), text);
    text[length] = ' ';
    print_field(runtime, text, length + 1);
    charge(machine, MATHS_COST);
    return STEP_NEXT;
}

uint8_t microsoft_column(const Head *head)
{
    return head->width_chosen && head->column > UINT8_MAX ? UINT8_MAX : (uint8_t)head->column;
}

Step microsoft_print_comma(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    const Head *head = print_head(runtime);
    const uint32_t column = head->width_chosen ? microsoft_column(head) : head->column;
    const bool has_margin = !head->never_wraps || (head->width_chosen && column < UINT8_MAX);
    if (has_margin && column / ZONE_WIDTH + 1 >= print_width(runtime) / ZONE_WIDTH)
        print_line_end(runtime);
    else
        print_blanks(runtime, ZONE_WIDTH - column % ZONE_WIDTH);
    return STEP_NEXT;
}

Step microsoft_print_padding(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t wanted;
    TRY(ranged_integer(machine, REGISTER(a), 0, UINT8_MAX,
                       instruction->b ? "TAB's column" : "SPC's count", &wanted));
    TRY(print_ready(runtime));
    const uint32_t from = instruction->b ? print_head(runtime)->column : 0;
    print_blanks(runtime, wanted > from ? wanted - from : 0);
    return STEP_NEXT;
}

static Step set_padding(Machine *machine, const Instruction *instruction)
{
    uint32_t count;
    const uint8_t most = microsoft_release(machine) == MICROSOFT_8K ? PADDING_MAX : UINT8_MAX;
    TRY(ranged_integer(machine, REGISTER(a), 0, most, "NULL's count", &count));
    print_head(runtime_of(machine))->padding = (uint8_t)(count < PADDING_MAX ? count : PADDING_MAX);
    return STEP_NEXT;
}

void microsoft_compile_null(Compiler *compiler)
{
    compile_number(compiler);
    emit_with_operands(compiler, NATIVE(set_padding), 0);
}
