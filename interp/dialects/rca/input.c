/* IN and INPUT. A reply is an expression, so it is compiled when it comes, as a scrap of code. */
#include "interp/dialects/rca/rca.h"

/* A file's records are not shown, but the question for each still is. */
static Step read_reply(Basic *basic)
{
    const int channel = basic->shell.input_channel;
    TRY(print_ready(basic));
    if (channel == NO_CHANNEL)
        return input_line(basic, "? ");
    TRY(check_budget(basic));
    TRY(input_record(basic, (uint32_t)channel));
    print_words(basic, "? ");
    rca_print_code(basic, RCA_XON);
    print_line_end(basic);
    return STEP_NEXT;
}

/* Into the variable a. */
static Step take_value(Basic *basic, const Instruction *instruction)
{
    const Target target = {.index = instruction->a};
    while (basic->input.asked || input_is_spent(basic)) {
        TRY(read_reply(basic));
        if (input_length(basic) > basic->dialect->entry.longest &&
            basic->shell.input_channel == NO_CHANNEL)
            return fail_because(basic, FAULT_LINE_TOO_LONG,
                                "A reply may have at most %u characters.",
                                basic->dialect->entry.longest);
    }
    Compiler compiler;
    compile_begin_scrap(&compiler, basic, input_scanner(basic));
    accept_char(&compiler, ',');
    compile_number(&compiler);
    emit_store(&compiler, &target);
    if (compiler.failed)
        skip_rest_of_line(&compiler);
    input_advance(basic, &compiler.scan);
    return compile_end_scrap(&compiler);
}

/* In a typed line, the statement and the reply shared one buffer. So IN found its values between
 * its variables, and once a reply had been typed, the rest of the list was gone. */
static void compile_typed_list(Compiler *compiler, bool wants_new_line)
{
    do {
        const Target target = compile_target(compiler);
        if (wants_new_line || !accept_char(compiler, ',')) {
            emit_native(compiler, take_value, target.index, 0, 0);
            scan_skip_to(&compiler->scan, ":");
            return;
        }
        compile_number(compiler);
        emit_store(compiler, &target);
    } while (accept_char(compiler, ','));
}

static void compile_list(Compiler *compiler, bool wants_new_line)
{
    if (compile_peek(compiler) == '"') {
        push_quoted(compiler);
        emit_with_operands(compiler, print_string, 0);
        wants_new_line = accept_char(compiler, ',');
    }
    if (wants_new_line)
        emit_call(compiler, input_begin);
    if (compiler->origin.typed) {
        compile_typed_list(compiler, wants_new_line);
        return;
    }
    do
        emit_native(compiler, take_value, compile_target(compiler).index, 0, 0);
    while (accept_char(compiler, ','));
}

void rca_compile_input(Compiler *compiler)
{
    compile_list(compiler, true);
}

void rca_compile_in(Compiler *compiler)
{
    compile_list(compiler, false);
}
