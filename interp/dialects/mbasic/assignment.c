/* LET, SWAP, ERASE and OPTION BASE. */
#include "interp/compile/applications.h"
#include "interp/dialects/mbasic/mbasic.h"

/* Notes the target's type, for the functions that need to know what their value is wanted as. */
static void note_assigned_type(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Name name;
    if (scan_variable(compiler, &ahead, &name))
        mbasic_line_of(compiler)->assigned = type_of_name(name.text);
}

void mbasic_compile_let(Compiler *compiler)
{
    note_assigned_type(compiler);
    compile_let(compiler);
}

void mbasic_compile_unnamed(Compiler *compiler)
{
    note_assigned_type(compiler);
    microsoft_compile_unnamed(compiler);
}

/* A variable does not show whether it has been given a value, so this goes by whether any statement
 * could have given it one. b is its symbol. */
static Step check_is_set(Machine *machine, const Instruction *instruction)
{
    return machine->variables.symbols.items[instruction->b].is_assigned
               ? STEP_NEXT
               : fail(machine, MBASIC_UNSET_VARIABLE);
}

Target mbasic_compile_set_variable(Compiler *compiler)
{
    Machine *machine = compiler->machine;
    Scanner ahead = compiler->scan;
    Target target = {.depth = compiler->depth};
    if (!scan_variable(compiler, &ahead, &target.name) || scan_peek(&ahead) == '(')
        return compile_target(compiler);

    const SymbolClass class = target.name.is_string ? SYMBOL_STRING : SYMBOL_NUMBER;
    compiler->scan = ahead;
    target.index = resolve_name(compiler, &target.name, class);
    const Symbol *symbol = variables_find(machine, target.name.text, class);
    if (symbol != NULL && !symbol->is_assigned && scope_of_name(compiler, &target.name, class) == 0)
        emit_native(compiler, NATIVE_WITH(OP_BRIEF, check_is_set), 0,
                    (int32_t)(symbol - machine->variables.symbols.items), 0);
    return target;
}

/* Pushes a copy of the target's number. */
static void push_value_of(Compiler *compiler, const Target *target)
{
    const int depth = compiler->depth;
    for (int i = 0; i < target->subscript_count; i++)
        push_register(compiler, compiler->operands[target->depth + i].place);
    if (target->subscript_count > 0) {
        apply_subscripts(compiler, &target->name, depth);

    } else {
        push_register(compiler, target->index);
        set_top_type(compiler, type_of_name(target->name.text));
        pin_operands(compiler, depth);
    }
}

/* `place` is an array times RANK_FACTOR plus the count of subscripts; with none, it is a variable.
 */
static Step find_string(Machine *machine, int32_t place, const Value *subscripts,
                        StringVariable **string)
{
    Value *cell = NULL;
    if (place % RANK_FACTOR != 0)
        TRY(array_locate(machine, &machine->variables.arrays.items[place / RANK_FACTOR], subscripts,
                         (uint32_t)place % RANK_FACTOR, &cell));
    *string = cell != NULL ? (StringVariable *)cell
                           : &machine->variables.strings.items[place / RANK_FACTOR];
    return STEP_NEXT;
}

/* b and c are the places, whose subscripts are in the registers from a. No text is copied, so a
 * field of a record changes its name too. */
static Step swap_strings(Machine *machine, const Instruction *instruction)
{
    StringVariable *first = NULL;
    StringVariable *second = NULL;
    TRY(find_string(machine, instruction->b, &REGISTER(a), &first));
    TRY(find_string(machine, instruction->c, &REGISTER(a) + instruction->b % RANK_FACTOR, &second));
    const StringVariable held = *first;
    *first = *second;
    *second = held;
    return STEP_NEXT;
}

void mbasic_compile_swap(Compiler *compiler)
{
    const Target first = compile_target(compiler);
    expect_char(compiler, ',');
    const Target second = mbasic_compile_set_variable(compiler);
    if (first.name.is_string != second.name.is_string ||
        type_of_name(first.name.text) != type_of_name(second.name.text))
        compile_fail(compiler, MBASIC_SWAP_TYPES);
    if (compiler->failed)
        return;

    if (first.name.is_string) {
        pin_operands(compiler, first.depth);
        emit_native(compiler, NATIVE_WITH(OP_BRIEF, swap_strings), first.depth,
                    first.index * RANK_FACTOR + first.subscript_count,
                    second.index * RANK_FACTOR + second.subscript_count);
        return;
    }

    /* A simple variable is stored last, since it may be the other's subscript. */
    const Target *early = first.subscript_count > 0 ? &first : &second;
    const Target *late = early == &first ? &second : &first;
    push_value_of(compiler, early);
    push_value_of(compiler, late);
    emit_store(compiler, early);
    emit_store(compiler, late);
}

static Step erase(Machine *machine, const Instruction *instruction)
{
    Array *array = &machine->variables.arrays.items[instruction->b];
    if (array->cells == NULL)
        return fail(machine, MBASIC_NO_ARRAY);
    array_discard(machine, array);
    return STEP_NEXT;
}

void mbasic_compile_erase(Compiler *compiler)
{
    do {
        Name name = {0};
        if (!scan_variable(compiler, &compiler->scan, &name))
            compile_fail(compiler, FAULT_VARIABLE_EXPECTED);
        emit_native(compiler, NATIVE(erase), 0, resolve_name(compiler, &name, SYMBOL_ARRAY), 0);
    } while (accept_char(compiler, ','));
}

static Step set_base(Machine *machine, const Instruction *instruction)
{
    Variables *variables = &machine->variables;
    bool is_too_late = mbasic_of(machine)->has_option_base;
    charge(machine, variables->arrays.count);
    for (uint32_t i = 0; i < variables->arrays.count; i++)
        is_too_late |= variables->arrays.items[i].cells != NULL;
    if (is_too_late)
        return fail(machine, MBASIC_BASE_TOO_LATE);
    mbasic_of(machine)->has_option_base = true;
    variables->first_subscript = (uint8_t)instruction->b;
    return STEP_NEXT;
}

void mbasic_compile_option(Compiler *compiler)
{
    int32_t base = 0;
    if (!accept_word(compiler, "BASE ") || !scan_unsigned(&compiler->scan, &base) || base > 1)
        compile_fail(compiler, MBASIC_BASE_SYNTAX);
    emit_native(compiler, NATIVE(set_base), 0, base, 0);
}
