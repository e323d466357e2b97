/* The functions on strings that 8K BASIC did not have, VAL, and assignment to MID$. */
#include <stdio.h>
#include <string.h>

#include "interp/compile/fields.h"
#include "interp/dialects/mbasic/mbasic.h"

/* b is where to start, or NO_REGISTER; the strings are on the stack. */
static Step find_string(Machine *machine, const Instruction *instruction)
{
    uint32_t first = 1;
    if (instruction->b != NO_REGISTER)
        TRY(ranged_integer(machine, REGISTER(b), 1, UINT8_MAX, "INSTR's start", &first));
    Text wanted;
    Text whole;
    TRY(string_take(machine, instruction->c, &wanted));
    TRY(string_take(machine, FROM_STACK, &whole));
    charge(machine, whole.length / 4);
    const char *found = first <= whole.length
                            ? memmem(whole.start + first - 1, whole.length - first + 1,
                                     wanted.length > 0 ? wanted.start : "", wanted.length)
                            : NULL;
    return give_integer(machine, instruction, found != NULL ? found - whole.start + 1 : 0);
}

void mbasic_apply_instr(Compiler *compiler, const Builtin *builtin, int depth)
{
    const bool has_start = !compiler->operands[depth].is_string;
    (void)builtin;
    if (!mbasic_check_arguments(compiler, depth, has_start ? "NSS" : "SS"))
        return;
    const StringSource wanted = take_back_string(compiler, true);
    compiler->depth -= 2;
    const Register start = has_start ? pop_number(compiler) : NO_REGISTER;
    emit_number_source(compiler, NATIVE_WITH(OP_BRIEF, find_string), start, wanted);
    set_top_type(compiler, TYPE_INTEGER);
}

static Step push_repeated(Machine *machine, Value length, char character)
{
    uint32_t count;
    char *text;
    TRY(ranged_integer(machine, length, 0, UINT8_MAX, "A count of characters", &count));
    TRY(string_push_room(machine, count, &text));
    memset(text, character, count);
    return STEP_NEXT;
}

Step mbasic_spaces(Machine *machine, const Instruction *instruction)
{
    return push_repeated(machine, REGISTER(b), ' ');
}

/* b is the count, and c the code, or NO_REGISTER for the first of the string on the stack. */
static Step repeat_character(Machine *machine, const Instruction *instruction)
{
    uint32_t code;
    if (instruction->c != NO_REGISTER) {
        TRY(ranged_integer(machine, REGISTER(c), 0, UINT8_MAX, "A character's code", &code));
        return push_repeated(machine, REGISTER(b), (char)code);
    }
    const Text text = string_pop(machine);
    if (text.length == 0)
        return fail_because(machine, FAULT_RANGE, "An empty string has no first character.");
    return push_repeated(machine, REGISTER(b), text.start[0]);
}

void mbasic_apply_string(Compiler *compiler, const Builtin *builtin, int depth)
{
    (void)builtin;
    if (!mbasic_check_arguments(compiler, depth, "NA"))
        return;
    Register code = NO_REGISTER;
    if (top_is_string(compiler))
        pop_string(compiler);
    else
        code = pop_number(compiler);
    emit_string_source(compiler, NATIVE_WITH(OP_BRIEF, repeat_character), pop_number(compiler),
                       code);
}

Step mbasic_in_base(Machine *machine, const Instruction *instruction)
{
    uint32_t bits;
    char text[sizeof "177777"];
    TRY(ranged_integer(machine, REGISTER(b), INT16_MIN, UINT16_MAX, "A number for HEX$ or OCT$",
                       &bits));
    charge(machine, MATHS_COST);
    const int length =
        snprintf(text, sizeof text, instruction->c == 8 ? "%o" : "%X", (uint16_t)bits);
    return string_push(machine, text, (size_t)length);
}

/* The result's NumberType is c. */
static Step string_value(Machine *machine, const Instruction *instruction)
{
    const Text text = string_peek(machine, 0);
    const MicrosoftNumber number = microsoft_read_number(machine, text, (NumberType)instruction->c);
    charge(machine, MATHS_COST + text.length);
    TRY(microsoft_check_number(machine, &number));
    string_pop(machine);
    REGISTER(a) = number.value;
    return STEP_NEXT;
}

/* The originals gave VAL the type that its text called for, which is known here only for a literal.
 * Otherwise it is double in BASIC-80, and before that, single unless a double is being assigned. */
static NumberType type_of_value(const Compiler *compiler)
{
    const Code *code = &compiler->machine->code;
    const Instruction *last = &code->instructions.items[code->instructions.count - 1];
    const NumberType least = mbasic_is_cpm(compiler->machine) ? TYPE_PRECISE : TYPE_USUAL;
    const bool is_native = last->opcode == OP_BRIEF || last->opcode == OP_NATIVE;
    if (!is_native || code->natives.items[last->x].run != string_get_literal)
        return mbasic_line_of(compiler)->assigned == TYPE_PRECISE ? TYPE_PRECISE : least;

    char text[BASIC_LINE_MAX + 1];
    text_terminate(text, sizeof text, (Text){code->text.items + last->b, (size_t)last->c});
    Scanner scanner = {text, 0, compiler->scan.rules};
    return microsoft_scan_constant(&scanner, "+-", least).type == TYPE_PRECISE ? TYPE_PRECISE
                                                                               : TYPE_USUAL;
}

void mbasic_apply_val(Compiler *compiler, const Builtin *builtin, int depth)
{
    (void)builtin;
    if (!mbasic_check_arguments(compiler, depth, "S"))
        return;
    const NumberType type = type_of_value(compiler);
    pop_string(compiler);
    emit_number_source(compiler, NATIVE(string_value), 0, (int32_t)type);
    set_top_type(compiler, type);
}

/* Pops a string, and writes it over the variable's own characters. `place` has the first of those,
 * and then the most that may be changed. */
static Step overwrite(Machine *machine, const StringVariable *variable, const Value *place)
{
    uint32_t first;
    uint32_t count;
    TRY(ranged_integer(machine, place[0], 1, UINT8_MAX, "MID$'s start", &first));
    TRY(ranged_integer(machine, place[1], 0, UINT8_MAX, "A count of characters", &count));
    if (first > variable->length)
        return fail_because(machine, FAULT_RANGE,
                            "MID$ starts at character %u of a string that has %u.", first,
                            variable->length);
    const Text text =
        text_left(text_left(string_pop(machine), count), variable->length - first + 1);
    memcpy(variable->text + first - 1, text.start, text.length);
    charge_bytes(machine, text.length);
    return STEP_NEXT;
}

static Step overwrite_variable(Machine *machine, const Instruction *instruction)
{
    return overwrite(machine, &machine->variables.strings.items[instruction->b], &REGISTER(a));
}

static Step overwrite_element(Machine *machine, const Instruction *instruction)
{
    Value *cell = NULL;
    TRY(array_locate(machine, &machine->variables.arrays.items[instruction->c / RANK_FACTOR],
                     &REGISTER(b), (uint32_t)instruction->c % RANK_FACTOR, &cell));
    return overwrite(machine, (const StringVariable *)cell, &REGISTER(a));
}

void mbasic_compile_mid(Compiler *compiler)
{
    expect_char(compiler, '(');
    const Target target = compile_string_target(compiler);
    expect_char(compiler, ',');
    const int place = compiler->depth;
    compile_number(compiler);
    if (accept_char(compiler, ','))
        compile_number(compiler);
    else
        push_register(compiler, add_integer(compiler, UINT8_MAX));
    expect_char(compiler, ')');
    expect_char(compiler, '=');
    compile_string(compiler);
    pin_operands(compiler, 0);
    if (target.subscript_count > 0)
        emit_on_element(compiler, NATIVE_WITH(OP_BRIEF, overwrite_element), place, &target);
    else
        emit_native(compiler, NATIVE_WITH(OP_BRIEF, overwrite_variable), place, target.index, 0);
}
