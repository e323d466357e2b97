/* INPUT, and reading single keys. */
#include <string.h>

#include "interp/dialects/bazic/bazic.h"

/* Device 1 is the tape's reader; the rest are the terminal. */
static Step is_reader(Basic *basic, Value device, bool *reads_tape)
{
    uint32_t number;
    TRY(ranged_integer(basic, device, 0, BAZIC_LAST_DEVICE, "A device's number", &number));
    *reads_tape = number == 1 && !basic->terminal.is_tape;
    return STEP_NEXT;
}

/* b is the device, or NO_REGISTER, and c is whether this is INPUT1. Pops the prompt. */
static Step begin_dialogue(Basic *basic, const Instruction *instruction)
{
    Bazic *own = bazic_of(basic);
    own->reads_tape = own->has_more = false;
    own->holds_line = instruction->c != 0;
    if (instruction->b != NO_REGISTER)
        TRY(is_reader(basic, REGISTER(b), &own->reads_tape));
    if (!own->reads_tape)
        return print_string(basic, instruction);
    string_pop(basic);
    return STEP_NEXT;
}

static Step need_item(Basic *basic, bool is_first)
{
    Bazic *own = bazic_of(basic);
    if (own->has_more)
        return STEP_NEXT;
    if (own->reads_tape) {
        TRY(input_record(basic, CHANNEL_READER));
    } else {
        const Head *head = &basic->print.heads[HEAD_TERMINAL];
        const unsigned longest = head->width_chosen ? head->width : basic->dialect->print.width;
        basic->input.holds_line = own->holds_line && !basic->input.arrived;
        TRY(input_line(basic, is_first ? NULL : "??"));
        if (input_length(basic) > longest)
            return fail_because(basic, FAULT_LINE_TOO_LONG,
                                "A reply may have at most %u characters; see LINE.", longest);
    }
    own->has_more = true;
    return STEP_NEXT;
}

static Step refuse_reply(Basic *basic)
{
    const Bazic *own = bazic_of(basic);
    if (own->is_trapping || own->reads_tape)
        return fail_because(basic, BAZIC_INPUT,
                            "The reply must be numbers, with commas and no blanks between.");
    TRY(print_ready(basic));
    print_fresh_line(basic);
    print_line(basic, "INPUT ERROR -- PLEASE RETYPE");
    return jump_to(basic, basic->input.restart);
}

static Step input_number(Basic *basic, const Instruction *instruction)
{
    TRY(need_item(basic, instruction->b));
    Scanner scanner = input_scanner(basic);
    Value value;
    if (scanner.text[scanner.at] == ' ' ||
        scan_number(&scanner, basic->number, "+-", &value) != FAULT_NONE)
        return refuse_reply(basic);
    const char next = scanner.text[scanner.at];
    if (next != '\0' && (next != ',' || instruction->c == NOTHING_FOLLOWS))
        return refuse_reply(basic);
    bazic_of(basic)->has_more = next == ',';
    scanner.at += next == ',';
    input_advance(basic, &scanner);
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step input_string(Basic *basic, const Instruction *instruction)
{
    TRY(need_item(basic, instruction->b));
    const char *rest = basic->input.line + basic->input.at;
    bazic_of(basic)->has_more = false;
    return string_push(basic, rest, strlen(rest));
}

static void compile_input(Compiler *compiler, bool holds_line)
{
    emit_call(compiler, input_begin);
    const bool has_device = accept_char(compiler, '#');
    if (has_device)
        compile_number(compiler);
    accept_char(compiler, ',');
    if (compile_peek(compiler) == '"') {
        push_quoted(compiler);
        expect_char(compiler, ',');
    } else {
        push_literal(compiler, "?", 1);
    }
    pop_string(compiler);
    emit_native(compiler, begin_dialogue, 0, has_device ? pop_number(compiler) : NO_REGISTER,
                holds_line);
    compile_target_list(compiler, input_number, input_string);
}

void bazic_compile_input(Compiler *compiler)
{
    compile_input(compiler, false);
}

void bazic_compile_input1(Compiler *compiler)
{
    compile_input(compiler, true);
}

/* Keys. */

Step bazic_inchar(Basic *basic, const Instruction *instruction)
{
    bool reads_tape = false;
    uint8_t key = 0;
    TRY(is_reader(basic, REGISTER(b), &reads_tape));
    TRY(reads_tape ? channel_read_byte(basic, CHANNEL_READER, &key) : input_key(basic, &key));
    return string_push(basic, (const char *)&key, 1);
}

Step bazic_instat(Basic *basic, const Instruction *instruction)
{
    bool reads_tape = false;
    TRY(is_reader(basic, REGISTER(b), &reads_tape));
    const Channel *reader = channel_at(basic, CHANNEL_READER);
    const bool has_tape = reader->file == NULL || reader->position < reader->file->size;
    return give_integer(basic, instruction, reads_tape ? has_tape : basic->input.key_ready);
}

/* CP/M's console calls. */
Step bazic_cpmfn(Basic *basic, const Instruction *instruction)
{
    enum {
        CONSOLE_IN = 1,
        CONSOLE_OUT = 2,
        DIRECT = 6,
        STATUS = 11,
        POLL = 0xFF,
        YES = 0xFF
    };
    const int64_t call = INTEGER(b);
    uint32_t argument = 0;
    if (call != CONSOLE_IN && call != CONSOLE_OUT && call != DIRECT && call != STATUS)
        return fail_because(
            basic, BAZIC_ARGUMENT,
            "There is no CP/M here: CPMFN does only the console calls 1, 2, 6 and 11.");
    if (call == STATUS)
        return give_integer(basic, instruction, basic->input.key_ready ? YES : 0);
    if (instruction->c != NO_REGISTER)
        TRY(ranged_integer(basic, REGISTER(c), 0, UINT16_MAX, "CPMFN's second argument",
                           &argument));
    else if (call != CONSOLE_IN)
        return fail_because(basic, BAZIC_ARGUMENT, "This CPMFN call needs a second argument.");

    uint8_t byte = (uint8_t)argument;
    const bool polls = call == DIRECT && byte == POLL;
    if (polls && !basic->input.key_ready && !basic->input.asked)
        return give_integer(basic, instruction, 0);
    TRY(print_ready(basic));
    if (polls || call == CONSOLE_IN)
        TRY(input_key(basic, &byte));
    if (!polls)
        print_raw(basic, (const char *)&byte, 1);
    return give_integer(basic, instruction, polls || call == CONSOLE_IN ? byte : 0);
}
