/* DIM, which takes effect wherever it stands. */
#include <math.h>

#include "interp/dialects/alpha16/alpha16.h"
#include "interp/text/characters.h"

static Step make_array(Machine *machine, const Instruction *instruction)
{
    return array_make(machine, &machine->variables.arrays.items[instruction->a]);
}

static uint32_t expect_bound(Compiler *compiler)
{
    Value value = {0};
    const char first = compile_peek(compiler);
    if (is_letter(first) || first == '(')
        compile_fail(compiler, ALPHA16_EXPRESSION);
    else if (scan_number(&compiler->scan, compiler->machine->number, "", &value) != FAULT_NONE ||
             value.real < 1 || value.real != floorf(value.real))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    if (alpha16_check_after_constant(compile_peek(compiler)) == ALPHA16_EXPRESSION)
        compile_fail(compiler, ALPHA16_EXPRESSION);
    return value.real < (float)INT32_MAX ? (uint32_t)value.real : INT32_MAX;
}

static void declare(Compiler *compiler, const Name *name, const Shape *shape)
{
    Machine *machine = compiler->machine;
    const int32_t index =
        resolve_name(compiler, name, name->is_string ? SYMBOL_STRING : SYMBOL_ARRAY);
    if (compiler->failed)
        return;
    if (name->is_string ? machine->variables.strings.items[index].declared
                        : machine->variables.arrays.items[index].declared) {
        compile_fail(compiler, FAULT_DIMENSIONED_TWICE);
    } else if (!name->is_string) {
        array_declare(machine, &machine->variables.arrays.items[index], shape);
        emit_native(compiler, NATIVE(make_array), index, 0, 0);
    } else if (shape->rank > 1 || shape->extent[0] - 1 > ALPHA16_WIDTH) {
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    } else {
        StringVariable *variable = &machine->variables.strings.items[index];
        if (variable->capacity != shape->extent[0] - 1)
            string_discard(machine, variable);
        variable->capacity = shape->extent[0] - 1;
        variable->declared = true;
    }
}

void alpha16_compile_dim(Compiler *compiler)
{
    do {
        Name name = {0};
        Shape shape = {0};
        if (!scan_variable(compiler, &compiler->scan, &name) || !name.takes_subscripts ||
            !accept_char(compiler, '('))
            compile_fail(compiler, FAULT_BAD_DIMENSION);
        do {
            if (shape.rank == RANK_MAX)
                compile_fail(compiler, FAULT_BAD_DIMENSION);
            else
                shape.extent[shape.rank++] = expect_bound(compiler) + 1;
        } while (accept_char(compiler, ','));
        expect_char(compiler, ')');
        declare(compiler, &name, &shape);
    } while (accept_char(compiler, ','));
}
