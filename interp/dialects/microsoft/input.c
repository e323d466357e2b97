/* INPUT, in the releases that assign each item as it comes. */
#include "interp/dialects/microsoft/microsoft.h"

/* Its first instruction has, in c, the address of what follows the statement. */

static Step ask(Machine *machine, const char *prompt)
{
    Runtime *runtime = runtime_of(machine);
    const Input *input = &runtime->input;
    microsoft_drop_key(runtime);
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

static Step take_reply_item(Machine *machine, bool is_first, MicrosoftItem *item)
{
    Runtime *runtime = runtime_of(machine);
    Input *input = &runtime->input;
    TRY(print_ready(runtime));
    if (input->asked || (!is_first && input->line[input->at] != ','))
        TRY(ask(machine, "?? "));
    else
        input->at += !is_first;
    microsoft_take_reply(machine, ",:", item);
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
    MicrosoftItem item;
    MicrosoftNumber number;
    TRY(take_reply_item(machine, instruction->b & TARGET_IS_FIRST, &item));
    if (!microsoft_item_as_number(machine, &item, instruction->b, &number))
        return start_again(machine);
    TRY(microsoft_check_number(machine, &number));
    REGISTER(a) = number.value;
    return STEP_NEXT;
}

static Step input_string(Machine *machine, const Instruction *instruction)
{
    MicrosoftItem item;
    TRY(take_reply_item(machine, instruction->b & TARGET_IS_FIRST, &item));
    return item.is_sound ? string_push(machine, item.text, item.length) : start_again(machine);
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

void microsoft_compile_input(Compiler *compiler)
{
    const Address first = emit_call(compiler, NATIVE(input_begin));
    if (compile_peek(compiler) == '"') {
        microsoft_push_quoted(compiler);
        if (!accept_char(compiler, ';'))
            compile_fail(compiler, MICROSOFT_PROMPT);
        emit_with_operands(compiler, NATIVE(print_string), 0);
    }
    emit_call(compiler, NATIVE(ask_first));
    compile_target_list(compiler, NATIVE(input_number), NATIVE(input_string));
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(report_excess));
    aim_here(compiler, first);
}
