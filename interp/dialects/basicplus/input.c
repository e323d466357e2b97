/* INPUT and INPUT LINE. */
#include <string.h>

#include "interp/dialects/basicplus/files.h"
#include "interp/vm/bookmarks.h"

/* After SYS(CHR$(4)), one key is a whole reply. */
static Step ask_for_key(Runtime *runtime, const char *prompt)
{
    Input *input = &runtime->input;
    if (!input->asked) {
        TRY(print_ready(runtime));
        print_words(runtime, prompt);
    }
    uint8_t key;
    TRY(input_key(runtime, &key));
    if (!input->is_hidden && key >= ' ')
        input_echo_key(runtime, key);
    input->line[0] = (char)key;
    input->line[1] = '\0';
    input->at = 0;
    return STEP_NEXT;
}

Step basicplus_ask_keyboard(Machine *machine, const char *prompt)
{
    Runtime *runtime = runtime_of(machine);
    BasicPlus *own = machine->own;
    own->reply_ending = own->wants_key ? "" : "\r\n";
    TRY(own->wants_key ? ask_for_key(runtime, prompt)
                       : input_reply(runtime, prompt, BASIC_LINE_MAX));
    own->wants_key = false;
    own->bytes_read = (int32_t)(strlen(runtime->input.line) + strlen(own->reply_ending));
    own->has_item = runtime->input.line[0] != BASICPLUS_END_OF_FILE;
    return own->has_item ? STEP_NEXT : fail(machine, FAULT_FILE_END);
}

static bool reads_keyboard(Machine *machine)
{
    const BasicPlus *own = machine->own;
    return basicplus_device_on(machine, own->input_channel) == DEVICE_KEYBOARD;
}

Step basicplus_ask(Machine *machine, const Instruction *instruction)
{
    const BasicPlus *own = machine->own;
    (void)instruction;
    if (!reads_keyboard(machine))
        return basicplus_read_line(machine);
    return basicplus_ask_keyboard(machine, own->input_channel == 0 ? "? " : "");
}

/* b is set at the start of a statement. */
static Step drop_reply(Machine *machine, const Instruction *instruction)
{
    BasicPlus *own = machine->own;
    own->has_item = own->has_read_line = false;
    own->input_channel = instruction->b ? 0 : own->input_channel;
    return STEP_NEXT;
}

/* A reply that will not do is reported, and asked for again from the restart point. */
static Step refuse_reply(Machine *machine, Fault fault)
{
    if (!reads_keyboard(machine))
        return fail(machine, fault);
    TRY(basicplus_warn(machine, fault));
    machine_end_statement(machine);
    return jump_to(machine, statement_start(&machine->code, machine->pc));
}

/* The wait for room to complain comes first, as nothing may wait once the item is taken. */
static Step take_item(Machine *machine, Item *item)
{
    Runtime *runtime = runtime_of(machine);
    BasicPlus *own = machine->own;
    TRY(print_terminal_ready(runtime));
    if (!own->has_item)
        TRY(basicplus_ask(machine, NULL));
    const char *rest = runtime->input.line + runtime->input.at;
    *item = basicplus_take_item(&rest);
    own->has_item = *rest == ',';
    runtime->input.at = (size_t)(rest - runtime->input.line) + own->has_item;
    return item->is_sound ? STEP_NEXT : refuse_reply(machine, BASICPLUS_DATA_FORMAT);
}

/* b is the type. */
static Step input_number(Machine *machine, const Instruction *instruction)
{
    Item item;
    Value value;
    TRY(take_item(machine, &item));
    const Fault fault = item.is_quoted
                            ? BASICPLUS_DATA_FORMAT
                            : basicplus_read_number(item.text, (NumberType)instruction->b, &value);
    if (fault != FAULT_NONE)
        return refuse_reply(machine, fault);
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step input_string(Machine *machine, const Instruction *instruction)
{
    Item item;
    (void)instruction;
    TRY(take_item(machine, &item));
    return string_push(machine, item.text.start, item.text.length);
}

static Step input_whole_line(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    TRY(basicplus_ask(machine, NULL));
    char line[BASIC_LINE_MAX + sizeof "\r\n"];
    const char *end = stpcpy(stpcpy(line, runtime_of(machine)->input.line),
                             ((BasicPlus *)machine->own)->reply_ending);
    return string_push(machine, line, (size_t)(end - line));
}

bool basicplus_begin_input(Compiler *compiler)
{
    emit_call(compiler, NATIVE(input_begin));
    emit_native(compiler, NATIVE(drop_reply), 0, true, 0);
    return basicplus_accept_input(compiler);
}

void basicplus_push_reply(Compiler *compiler, const Name *name)
{
    const NumberType type = type_of_name(name->text);
    if (name->is_string)
        emit_string_source(compiler, NATIVE(input_string), 0, 0);
    else
        emit_number_source(compiler, NATIVE(input_number), (int32_t)type, 0);
    set_top_type(compiler, type);
}

static void compile_prompt(Compiler *compiler)
{
    basicplus_take_operand(compiler);
    basicplus_emit_print(compiler);
    if (accept_char(compiler, ','))
        emit_call(compiler, NATIVE(basicplus_print_comma));
    else if (!accept_char(compiler, ';') && !basicplus_at_statement_end(compiler))
        emit_call(compiler, NATIVE(print_new_line));
    while (accept_char(compiler, ',') || accept_char(compiler, ';'))
        continue;
    emit_call(compiler, NATIVE(drop_reply));
}

void basicplus_compile_input(Compiler *compiler)
{
    const bool has_channel = basicplus_begin_input(compiler);
    for (bool needs_more = true; needs_more || !basicplus_at_statement_end(compiler);) {
        needs_more = false;
        if (compile_peek(compiler) == '"') {
            compile_prompt(compiler);
            continue;
        }
        const Target target = basicplus_compile_target(compiler);
        basicplus_push_reply(compiler, &target.name);
        emit_store(compiler, &target);
        compiler->depth = target.depth;
        needs_more = accept_char(compiler, ',') || accept_char(compiler, ';');
    }
    if (has_channel)
        emit_call(compiler, NATIVE(print_statement_done));
}

void basicplus_compile_input_line(Compiler *compiler)
{
    const bool has_channel = basicplus_begin_input(compiler);
    const Target target = basicplus_compile_target(compiler);
    if (!target.name.is_string)
        compile_fail(compiler, BASICPLUS_STRING_VARIABLE);
    emit_string_source(compiler, NATIVE(input_whole_line), 0, 0);
    emit_store(compiler, &target);
    if (has_channel)
        emit_call(compiler, NATIVE(print_statement_done));
}
