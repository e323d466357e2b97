/* What PRINT # adds to PRINT, and WRITE. */
#include "interp/dialects/mbasic/files.h"

static Step choose_output(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(mbasic_find_file(machine, REGISTER(a), FOR_WRITING, &number));
    machine->output.head = number;
    return STEP_NEXT;
}

bool mbasic_accept_output(Compiler *compiler)
{
    if (compile_peek(compiler) != '#')
        return false;
    mbasic_compile_file_number(compiler);
    emit_with_operands(compiler, NATIVE_WITH(OP_BRIEF, choose_output), 0);
    if (!microsoft_at_statement_end(compiler))
        expect_char(compiler, ',');
    return true;
}

static Step end_output(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    if (record_is_printed_in(runtime, machine->output.head))
        TRY(record_check(runtime, machine->output.head));
    return print_statement_done(machine, instruction);
}

void mbasic_end_output(Compiler *compiler)
{
    emit_call(compiler, NATIVE_WITH(OP_BRIEF, end_output));
}

/* WRITE. */

/* b is the type. */
static Step push_bare_number(Machine *machine, const Instruction *instruction)
{
    char text[MICROSOFT_NUMBER_SIZE];
    const size_t length =
        microsoft_format_number(machine, (NumberType)instruction->b, REGISTER(a), text);
    charge(machine, MATHS_COST);
    return string_push(machine, text + (text[0] == ' '), length - (text[0] == ' '));
}

/* b is the character. */
static Step print_mark(Machine *machine, const Instruction *instruction)
{
    TRY(print_ready(runtime_of(machine)));
    print_text(runtime_of(machine), &(char){(char)instruction->b}, 1);
    return STEP_NEXT;
}

/* In a record, the line's end is put at the very end. */
static Step end_written_line(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_ready(runtime));
    if (record_is_printed_in(runtime, machine->output.head)) {
        const RecordBuffer *record = record_at(runtime, machine->output.head);
        const uint32_t used = record->text_at + (uint32_t)strlen("\r\n");
        print_blanks(runtime, used < record->size ? record->size - used : 0);
    }
    return print_new_line(machine, instruction);
}

static void compile_written_value(Compiler *compiler)
{
    compile_expression(compiler);
    const bool is_string = top_is_string(compiler);
    if (is_string) {
        pop_string(compiler);
        emit_native(compiler, NATIVE(print_mark), 0, '"', 0);
    } else {
        const NumberType type = top_type(compiler);
        emit_native(compiler, NATIVE(push_bare_number), pop_as(compiler, type), (int32_t)type, 0);
    }
    emit_native(compiler, NATIVE(mbasic_print_string), 0, false, 0);
    if (is_string)
        emit_native(compiler, NATIVE(print_mark), 0, '"', 0);
}

void mbasic_compile_write(Compiler *compiler)
{
    const bool has_file = mbasic_accept_output(compiler);
    for (bool has_more = !microsoft_at_statement_end(compiler); has_more;) {
        compile_written_value(compiler);
        has_more = accept_char(compiler, ',') || accept_char(compiler, ';');
        if (has_more)
            emit_native(compiler, NATIVE(print_mark), 0, ',', 0);
    }
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(end_written_line));
    if (has_file)
        mbasic_end_output(compiler);
}
