/* INPUT as BASIC-80 has it, LINE INPUT, RANDOMIZE, and single keys. */
#include <string.h>

#include "interp/dialects/mbasic/files.h"

/* Compiles a prompt if there is one. Returns whether a question mark is to follow it. */
static bool compile_prompt(Compiler *compiler)
{
    if (compile_peek(compiler) != '"')
        return true;
    microsoft_push_quoted(compiler);
    const bool has_comma = mbasic_is_cpm(compiler->machine) && accept_char(compiler, ',');
    if (!has_comma && !accept_char(compiler, ';'))
        compile_fail(compiler, MICROSOFT_PROMPT);
    pop_string(compiler);
    emit_call(compiler, NATIVE(mbasic_print_string));
    return !has_comma;
}

/* The bits of an instruction that asks. */
enum {
    HOLDS_LINE = 1,
    HAS_QUESTION_MARK = 2
};

static Step ask(Machine *machine, int32_t manner)
{
    Runtime *runtime = runtime_of(machine);
    microsoft_drop_key(runtime);
    if (!runtime->input.asked)
        runtime->input.holds_line = manner & HOLDS_LINE;
    return input_reply(runtime, manner & HAS_QUESTION_MARK ? "? " : NULL, BASIC_LINE_MAX);
}

/* `kinds` has a letter for each variable: S if it is a string's. */
static Step check_reply(Machine *machine, Text kinds, bool *suits)
{
    Input *input = &runtime_of(machine)->input;
    *suits = true;
    for (size_t i = 0; i < kinds.length && *suits; i++) {
        MicrosoftItem item;
        MicrosoftNumber number = {0};
        microsoft_take_reply(machine, ",", &item);
        charge(machine, MATHS_COST + item.length);
        *suits = item.is_sound && input->line[input->at] == (i + 1 < kinds.length ? ',' : '\0') &&
                 (kinds.start[i] == 'S' || microsoft_item_as_number(machine, &item, 0, &number));
        input->at++;
        if (number.status != NUMBER_OK) {
            *suits = false;
            return microsoft_check_number(machine, &number);
        }
    }
    return STEP_NEXT;
}

/* a is the manner; b and c are the start and length of the variables' kinds. Nothing is assigned
 * until the whole reply suits them. */
static Step ask_for_items(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    bool suits;
    TRY(print_ready(runtime));
    TRY(ask(machine, instruction->a));
    const Step step = check_reply(
        machine, (Text){machine->code.text.items + instruction->b, (size_t)instruction->c}, &suits);
    runtime->input.at = 0;
    if (step != STEP_NEXT || suits)
        return step;
    print_line(runtime, "?Redo from start");
    return jump_to(machine, runtime->input.restart);
}

static void take_item(Machine *machine, const Instruction *instruction, MicrosoftItem *item)
{
    Input *input = &runtime_of(machine)->input;
    input->at += (instruction->b & TARGET_IS_FIRST) == 0 && input->line[input->at] == ',';
    microsoft_take_reply(machine, ",", item);
}

static Step input_number(Machine *machine, const Instruction *instruction)
{
    MicrosoftItem item;
    MicrosoftNumber number = {0};
    take_item(machine, instruction, &item);
    microsoft_item_as_number(machine, &item, instruction->b, &number);
    REGISTER(a) = number.value;
    return STEP_NEXT;
}

static Step input_string(Machine *machine, const Instruction *instruction)
{
    MicrosoftItem item;
    take_item(machine, instruction, &item);
    return string_push(machine, item.text, item.length);
}

/* Gives the instruction that asks the kinds of the variables, from the code that follows it. */
static void note_kinds(Compiler *compiler, Address asking)
{
    Code *code = &compiler->machine->code;
    char kinds[STORED_LINE_MAX];
    size_t count = 0;
    for (Address at = asking; at < next_address(compiler); at++) {
        const Instruction *instruction = &code->instructions.items[at];
        const NativeFunction native =
            instruction->opcode == OP_NATIVE ? code->natives.items[instruction->x].run : NULL;
        if (native == input_number || native == input_string)
            kinds[count++] = native == input_string ? 'S' : 'N';
    }
    const Literal literal = add_literal(compiler, kinds, count);
    code->instructions.items[asking].b = (int32_t)literal.start;
    code->instructions.items[asking].c = (int32_t)literal.length;
}

void mbasic_compile_input(Compiler *compiler)
{
    if (compile_peek(compiler) == '#') {
        mbasic_compile_file_input(compiler);
        return;
    }
    if (!mbasic_is_cpm(compiler->machine)) {
        microsoft_compile_input(compiler);
        return;
    }
    int32_t manner = accept_char(compiler, ';') ? HOLDS_LINE : 0;
    emit_call(compiler, NATIVE(input_begin));
    manner |= compile_prompt(compiler) ? HAS_QUESTION_MARK : 0;
    const Address asking = emit_native(compiler, NATIVE(ask_for_items), manner, 0, 0);
    compile_target_list(compiler, NATIVE(input_number), NATIVE(input_string));
    if (asking != 0)
        note_kinds(compiler, asking);
}

static Step ask_for_line(Machine *machine, const Instruction *instruction)
{
    const char *line = runtime_of(machine)->input.line;
    TRY(ask(machine, instruction->b));
    return string_push(machine, line, strlen(line));
}

void mbasic_compile_line_input(Compiler *compiler)
{
    if (!accept_word(compiler, "INPUT"))
        compile_fail(compiler, FAULT_SYNTAX);
    if (compile_peek(compiler) == '#') {
        mbasic_compile_file_line_input(compiler);
        return;
    }
    const bool holds_line = mbasic_is_cpm(compiler->machine) && accept_char(compiler, ';');
    emit_call(compiler, NATIVE(input_begin));
    compile_prompt(compiler);
    const Target target = compile_target(compiler);
    if (!target.name.is_string)
        compile_fail(compiler, FAULT_STRING_EXPECTED);
    emit_string_source(compiler, NATIVE(ask_for_line), holds_line ? HOLDS_LINE : 0, 0);
    emit_store(compiler, &target);
}

static Step ask_for_seed(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    TRY(input_reply(runtime, "Random number seed (-32768 to 32767)? ", BASIC_LINE_MAX));
    const MicrosoftNumber number = microsoft_read_number(
        machine, (Text){runtime->input.line, strlen(runtime->input.line)}, TYPE_USUAL);
    REGISTER(a) = number.value;
    return number.is_whole_text ? STEP_NEXT : jump_to(machine, runtime->input.restart);
}

static Step randomize(Machine *machine, const Instruction *instruction)
{
    microsoft_randomize(machine, (int16_t)INTEGER(a));
    return STEP_NEXT;
}

void mbasic_compile_randomize(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler)) {
        emit_call(compiler, NATIVE(input_begin));
        emit_number_source(compiler, NATIVE(ask_for_seed), 0, 0);
    } else {
        compile_expression(compiler);
    }
    emit_native(compiler, NATIVE(randomize), pop_as(compiler, TYPE_INTEGER), 0, 0);
}

/* Piped input is there from the start, and most of it is replies to later questions. So it goes
 * only to a program that has looked so often as to be waiting. */
static bool has_key_to_give(Runtime *runtime)
{
    enum {
        PATIENT_LOOKS = 10000
    };
    Input *input = &runtime->input;
    return input->key_ready && (!runtime->terminal.is_piped || ++input->looks >= PATIENT_LOOKS);
}

Step mbasic_waiting_key(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint8_t key = 0;
    (void)instruction;
    const bool is_typed = runtime->input.asked || has_key_to_give(runtime);
    if (is_typed)
        TRY(input_key(runtime, &key));
    return string_push(machine, (const char *)&key, is_typed);
}

Step mbasic_input_keys(Machine *machine, const Instruction *instruction)
{
    char *keys = mbasic_of(machine)->keys;
    uint32_t count;
    if (instruction->c != NO_REGISTER)
        return mbasic_input_bytes(machine, instruction);
    TRY(ranged_integer(machine, REGISTER(b), 1, UINT8_MAX, "INPUT$'s count", &count));
    for (uint32_t *had = &machine->progress.index; *had < count; ++*had)
        TRY(input_key(runtime_of(machine), (uint8_t *)&keys[*had]));
    return string_push(machine, keys, count);
}
