/* Appending instructions, and the stack of operands that they are chosen from. */
#include <string.h>

#include "interp/compile/compiler.h"
#include "interp/compile/shortcuts.h"

void compile_run_out_of_memory(Compiler *compiler)
{
    compiler->failed = compiler->compilation->exhausted = true;
}

Address next_address(const Compiler *compiler)
{
    return compiler->machine->code.instructions.count;
}

/* Roughly how many additions an instruction takes as long as. */
static uint32_t weight_of(Opcode opcode)
{
    enum {
        DIVISION_WEIGHT = 6,
        ROOT_WEIGHT = 16
    };
    if (opcode == OP_DIVIDE || opcode == OP_MODULO || opcode == OP_INTEGER_DIVIDE ||
        opcode == OP_REMAINDER || opcode == OP_SURE_DIVIDE || opcode == OP_SURE_REMAINDER ||
        (opcode >= OP_PRECISE_ADD && opcode <= OP_PRECISE_DIVIDE))
        return DIVISION_WEIGHT;
    return opcode == OP_ROOT ? ROOT_WEIGHT : 1;
}

static Address append(Compiler *compiler, Opcode opcode, unsigned x, int32_t a, int32_t b,
                      int32_t c)
{
    Machine *machine = compiler->machine;
    Code *code = &machine->code;
    if (compiler->failed)
        return 0;
    if (!VECTOR_RESERVE(&machine->heap, code->instructions, 1) ||
        !VECTOR_RESERVE(&machine->heap, code->origins, 1)) {
        compile_run_out_of_memory(compiler);
        return 0;
    }
    compiler->origin.column =
        (uint8_t)(compiler->scan.at < UINT8_MAX ? compiler->scan.at : UINT8_MAX);
    code->origins.items[code->origins.count++] = compiler->origin;
    compiler->origin.starts_line = false;
    compiler->compilation->straight_run =
        opcode <= OP_NATIVE ? 0 : compiler->compilation->straight_run + weight_of(opcode);
    code->instructions.items[code->instructions.count] =
        (Instruction){(uint8_t)opcode, .x = (uint16_t)x, a, b, c};
    return code->instructions.count++;
}

Address emit_tick_if_due(Compiler *compiler)
{
    enum {
        STRAIGHT_RUN_MAX = 48
    };
    if (compiler->compilation->straight_run < STRAIGHT_RUN_MAX)
        return 0;
    return append(compiler, OP_TICK, 0, 0, 0, 0);
}

Address emit(Compiler *compiler, Opcode opcode, unsigned x, int32_t a, int32_t b, int32_t c)
{
    /* Other instructions may have to stay next to the one before, as in a row of branches. */
    const bool is_arithmetic = (opcode >= OP_ADD && opcode <= OP_NEGATE) ||
                               (opcode >= OP_INTEGER_ADD && opcode <= OP_INTEGER_MULTIPLY) ||
                               weight_of(opcode) > 1;
    if (is_arithmetic && !compiler->compilation->is_plain)
        emit_tick_if_due(compiler);
    return append(compiler, opcode, x, a, b, c);
}

Address emit_native(Compiler *compiler, Native native, int32_t a, int32_t b, int32_t c)
{
    Code *code = &compiler->machine->code;
    uint32_t index = 0;
    while (index < code->natives.count && code->natives.items[index].run != native.run)
        index++;
    if (index == code->natives.count &&
        !VECTOR_PUSH(&compiler->machine->heap, code->natives, native))
        compile_run_out_of_memory(compiler);
    if (compiler->failed || compiler->compilation->is_plain)
        return emit(compiler, OP_NATIVE, index, a, b, c);
    return emit(compiler, shortcut_for(compiler->machine, native, a, b, c), index, a, b, c);
}

Address emit_call(Compiler *compiler, Native native)
{
    return emit_native(compiler, native, 0, 0, 0);
}

void emit_with_operands(Compiler *compiler, Native native, int depth)
{
    Register numbers[] = {NO_REGISTER, NO_REGISTER, NO_REGISTER};
    size_t count = 0;
    for (int i = depth; i < compiler->depth && count < COUNT_OF(numbers); i++) {
        convert_operand(compiler, i, TYPE_USUAL);
        if (!compiler->operands[i].is_string)
            numbers[count++] = compiler->operands[i].place;
    }
    compiler->depth = depth;
    emit_native(compiler, native, numbers[0], numbers[1], numbers[2]);
}

void emit_result(Compiler *compiler, Opcode opcode, unsigned x, Register b, Register c)
{
    const Register result = push_temporary(compiler);
    compiler->last_result = emit(compiler, opcode, x, result, b, c);
}

void emit_number_source(Compiler *compiler, Native native, int32_t b, int32_t c)
{
    const Register result = push_temporary(compiler);
    compiler->last_result = emit_native(compiler, native, result, b, c);
}

void emit_string_source(Compiler *compiler, Native native, int32_t b, int32_t c)
{
    push_string(compiler);
    emit_native(compiler, native, 0, b, c);
}

Instruction *producer_of(Compiler *compiler, Register place)
{
    if (compiler->failed || compiler->last_result == 0 ||
        compiler->last_result + 1 != next_address(compiler) || place < 0 ||
        place >= TEMPORARY_COUNT)
        return NULL;
    Instruction *last = &compiler->machine->code.instructions.items[compiler->last_result];
    return last->a == place ? last : NULL;
}

Literal add_literal(Compiler *compiler, const char *text, size_t length)
{
    Code *code = &compiler->machine->code;
    if (!VECTOR_RESERVE(&compiler->machine->heap, code->text, length + 1)) {
        compile_run_out_of_memory(compiler);
        return (Literal){0};
    }
    const Literal literal = {code->text.count, (uint32_t)length};
    memcpy(code->text.items + literal.start, text, length);
    code->text.count += literal.length;
    return literal;
}

Register add_constant(Compiler *compiler, Value value)
{
    Register constant = 0;
    if (!compiler->failed && !variables_add_constant(compiler->machine, value, &constant))
        compile_run_out_of_memory(compiler);
    return constant;
}

Register add_integer(Compiler *compiler, int64_t integer)
{
    return add_constant(compiler, number_from_integer(compiler->machine->number, integer));
}

static void push(Compiler *compiler, Operand operand)
{
    if (compiler->depth == TEMPORARY_COUNT)
        compile_fail(compiler, FAULT_TOO_COMPLEX);
    else
        compiler->operands[compiler->depth++] = operand;
}

void push_register(Compiler *compiler, Register place)
{
    push(compiler, (Operand){false, place});
}

Register push_temporary(Compiler *compiler)
{
    const Register temporary = compiler->depth;
    push_register(compiler, temporary);
    return temporary;
}

void push_string(Compiler *compiler)
{
    push(compiler, (Operand){true, 0});
}

void push_literal(Compiler *compiler, const char *text, size_t length)
{
    const Literal literal = add_literal(compiler, text, length);
    emit_string_source(compiler, NATIVE(string_get_literal), (int32_t)literal.start,
                       (int32_t)literal.length);
}

void push_rest_of_line(Compiler *compiler)
{
    compile_peek(compiler);
    const char *rest = compiler->scan.text + compiler->scan.at;
    push_literal(compiler, rest, strlen(rest));
    skip_rest_of_line(compiler);
}

void push_quoted(Compiler *compiler)
{
    char text[BASIC_LINE_MAX + 1];
    size_t length;
    if (!scan_quoted(&compiler->scan, text, &length))
        compile_fail(compiler, FAULT_OPEN_QUOTE);
    push_literal(compiler, text, length);
}

bool top_is_string(const Compiler *compiler)
{
    return compiler->depth > 0 && compiler->operands[compiler->depth - 1].is_string;
}

Register pop_as(Compiler *compiler, NumberType type)
{
    if (top_is_string(compiler))
        compile_fail(compiler, FAULT_NUMBER_EXPECTED);
    convert_top(compiler, type);
    return compiler->depth > 0 ? compiler->operands[--compiler->depth].place : 0;
}

Register pop_number(Compiler *compiler)
{
    return pop_as(compiler, TYPE_USUAL);
}

void pop_string(Compiler *compiler)
{
    if (!top_is_string(compiler))
        compile_fail(compiler, FAULT_STRING_EXPECTED);
    compiler->depth -= compiler->depth > 0;
}

void take_back_from(Compiler *compiler, Address start)
{
    Code *code = &compiler->machine->code;
    if (compiler->failed || start == next_address(compiler))
        return;
    compiler->origin.starts_line = code->origins.items[start].starts_line;
    code->instructions.count = code->origins.count = start;
    if (compiler->last_result >= start)
        compiler->last_result = 0;
}

StringSource take_back_string(Compiler *compiler, bool allows_literal)
{
    Code *code = &compiler->machine->code;
    if (compiler->failed)
        return FROM_STACK;
    const Instruction last = code->instructions.items[code->instructions.count - 1];
    const NativeFunction native = last.opcode == OP_BRIEF ? code->natives.items[last.x].run : NULL;
    const bool is_literal = native == string_get_literal && allows_literal &&
                            last.b < INT32_MAX / LITERAL_FACTOR && last.c < LITERAL_FACTOR;
    if (native != string_get && !is_literal)
        return FROM_STACK;
    take_back_from(compiler, code->instructions.count - 1);
    return is_literal ? ~(last.b * LITERAL_FACTOR + last.c) : last.b + 1;
}

void pin_operands(Compiler *compiler, int depth)
{
    for (int i = depth; i < compiler->depth; i++) {
        Operand *operand = &compiler->operands[i];
        if (!operand->is_string && operand->place != i) {
            emit(compiler, OP_MOVE, 0, i, operand->place, 0);
            operand->place = i;
        }
    }
}
