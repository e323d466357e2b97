#include "interp/vm/disassembler.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *operands;
} opcodes[] = {
#define X(name, operands) {#name, operands},
    OPCODES(X)
#undef X
};

__attribute__((format(printf, 2, 3))) static void add(char *text, const char *format, ...)
{
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, DISASSEMBLY_SIZE - length, format, arguments);
    va_end(arguments);
}

static const char *name_of(const Variables *variables, SymbolClass class, int32_t index)
{
    for (uint32_t i = 0; i < variables->symbols.count; i++) {
        const Symbol *symbol = &variables->symbols.items[i];
        if (symbol->class == class && symbol->index == index)
            return symbol->name;
    }
    return "?";
}

static const char *name_of_function(Maths function)
{
    static const char *const names[] = {"sqrt", "log", "exp", "sin", "cos", "tan", "atan"};
    return (size_t)function < COUNT_OF(names) ? names[function] : "?";
}

static void add_register(const Machine *machine, const NumberFormat *format, Register place,
                         char *text)
{
    const int digits = number_sure_digits(format) + (format->kind != KIND_DECIMAL);
    if (place == NO_REGISTER)
        add(text, " -");
    else if (place < 0)
        add(text, " %.*Lg", digits, number_to_binary(format, machine->variables.registers[place]));
    else if (place < TEMPORARY_COUNT)
        add(text, " t%d", place);
    else
        add(text, " %s", name_of(&machine->variables, SYMBOL_NUMBER, place));
}

static void add_precise_pair(const Machine *machine, const Instruction *instruction, char *text)
{
    add_register(machine, &precise_format, instruction->b, text);
    add_register(machine, &precise_format, instruction->c, text);
}

static void add_native(const Machine *machine, const Instruction *instruction, char *text)
{
    const Native *native = &machine->code.natives.items[instruction->x];
    const int32_t operands[] = {instruction->a, instruction->b, instruction->c};
    add(text, " %s", native->name);
    for (size_t i = 0; i < COUNT_OF(operands); i++) {
        if (operands[i] == NO_REGISTER)
            add(text, " -");
        else
            add(text, " %d", operands[i]);
    }
    if (native->run == string_get_literal)
        add(text, "  ; \"%.*s\"", instruction->c, machine->code.text.items + instruction->b);
    else if (native->run == machine_raise)
        add(text, "  ; %s", fault_explain(&machine->rules->errors, instruction->b));
}

void disassemble(const Machine *machine, Address address, char text[DISASSEMBLY_SIZE])
{
    static const char *const relations[] = {"", "<", "=", "<=", ">", "<>", ">=", "<=>"};
    const Instruction *instruction = &machine->code.instructions.items[address];
    const Opcode opcode = instruction->opcode;
    const Register registers[] = {instruction->a, instruction->b, instruction->c};
    const char *operand = opcodes[opcode].operands;

    snprintf(text, DISASSEMBLY_SIZE, *operand != '\0' ? "%-8s" : "%s", opcodes[opcode].name);
    for (; *operand != '\0'; operand++) {
        if (*operand == '>')
            add(text, " -> %d", instruction->c);
        else if (*operand == 'A')
            add(text, " %s()", name_of(&machine->variables, SYMBOL_ARRAY, instruction->x));
        else if (*operand == 'F')
            add(text, " FN%s",
                name_of(&machine->variables, SYMBOL_FUNCTION, instruction->b / ARGUMENT_FACTOR));
        else if (*operand == 'R')
            add(text, " %s", relations[instruction->x]);
        else if (*operand == 'M')
            add(text, " %s", name_of_function((Maths)instruction->c));
        else if (*operand == 'N')
            add_native(machine, instruction, text);
        else if (*operand == 'P')
            add_precise_pair(machine, instruction, text);
        else
            add_register(machine, machine->number, registers[*operand - 'a'], text);
    }
}
