#include <string.h>

#include "interp/compile/applications.h"
#include "interp/compile/statements.h"

void note_assignment(Compiler *compiler, const Name *name, SymbolClass class)
{
    Symbol *symbol = variables_find(compiler->machine, name->text, class);
    if (symbol != NULL)
        symbol->is_assigned = true;
}

Target compile_target(Compiler *compiler)
{
    Target target = {.depth = compiler->depth};
    if (!compiler->failed && !scan_variable(compiler, &compiler->scan, &target.name))
        compile_fail(compiler, FAULT_VARIABLE_EXPECTED);
    SymbolClass class = target.name.is_string ? SYMBOL_STRING : SYMBOL_NUMBER;
    if (target.name.takes_subscripts && accept_char(compiler, '(')) {
        do
            compile_expression(compiler);
        while (accept_char(compiler, ','));
        expect_char(compiler, ')');
        check_subscripts(compiler, &target.name, target.depth);
        target.subscript_count = compiler->depth - target.depth;
        if (!subscripts_pick_part(compiler, &target.name)) {
            class = SYMBOL_ARRAY;
            target.needs_native = prepare_element(compiler, &target.name, target.depth);
        }
    }
    target.index = resolve_name(compiler, &target.name, class);
    note_assignment(compiler, &target.name, class);
    return target;
}

bool sees_target(const Compiler *compiler, const char *followers, Name *name)
{
    Scanner ahead = compiler->scan;
    if (compiler->failed || !scan_variable(compiler, &ahead, name))
        return false;
    if (name->takes_subscripts && scan_char(&ahead, '(')) {
        for (int open = 1; open > 0;) {
            scan_skip_to(&ahead, "()");
            const char next = scan_take(&ahead);
            if (next == '\0')
                return false;
            open += next == '(' ? 1 : -1;
        }
    }
    return scan_peek(&ahead) != '\0' && strchr(followers, scan_peek(&ahead)) != NULL;
}

/* Where the string that is to be assigned can be found. An element of an array whose bytes are to
 * be shared goes by way of a variable: the target if that is one, and else one that no program can
 * name. Typed lines have their own, as a program may have been stopped with its own in use. */
static StringSource source_for(Compiler *compiler, const Target *target)
{
    const Code *code = &compiler->machine->code;
    const Instruction last = code->instructions.items[code->instructions.count - 1];
    if (!compiler->machine->rules->strings.shares_bytes || last.opcode != OP_BRIEF ||
        code->natives.items[last.x].run != array_get)
        return take_back_string(compiler, true);
    const Name carrier = {{'$', compiler->origin.typed ? '$' : '\0'}, .is_string = true};
    const int32_t variable = target->subscript_count == 0
                                 ? target->index
                                 : resolve_name(compiler, &carrier, SYMBOL_STRING);
    take_back_from(compiler, code->instructions.count - 1);
    emit_native(compiler, NATIVE(array_share), variable, last.b, last.c);
    return variable + 1;
}

void emit_store(Compiler *compiler, const Target *target)
{
    const int count = target->subscript_count;
    Register value = 0;
    if (target->name.is_string)
        pop_string(compiler);
    else
        value = pop_as(compiler, type_of_name(target->name.text));
    if (compiler->failed)
        return;

    const Register first = count > 0 ? compiler->operands[target->depth].place : NO_REGISTER;
    const Register second = count > 1 ? compiler->operands[target->depth + 1].place : NO_REGISTER;
    Instruction *producer = producer_of(compiler, value);
    if (count == 0 && target->name.is_string)
        emit_native(compiler, NATIVE(string_set), 0, target->index, source_for(compiler, target));
    else if (count == 0 && producer != NULL)
        producer->a = target->index;
    else if (count == 0)
        emit(compiler, OP_MOVE, 0, target->index, value, 0);
    else if (subscripts_pick_part(compiler, &target->name))
        emit_native(compiler, (Native){compiler->syntax->set_part, "set_part"}, target->index,
                    first, second);
    else if (target->needs_native)
        emit_native(compiler, NATIVE(array_set),
                    target->name.is_string ? source_for(compiler, target) : value, first,
                    target->index * RANK_FACTOR + count);
    else
        emit(compiler, count == 1 ? OP_SET1 : OP_SET2, (unsigned)target->index, value, first,
             second);
}

static int32_t what_follows(const Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Name name;
    if (!scan_char(&ahead, ',') || !scan_variable(compiler, &ahead, &name))
        return NOTHING_FOLLOWS;
    return name.is_string ? STRING_FOLLOWS : NUMBER_FOLLOWS;
}

static void emit_precise_source(Compiler *compiler, Native source, bool is_first)
{
    source.shortcut = NO_SHORTCUT;
    emit_number_source(compiler, source, TARGET_IS_PRECISE | is_first, what_follows(compiler));
    set_top_type(compiler, TYPE_PRECISE);
}

void compile_target_list(Compiler *compiler, Native number_source, Native string_source)
{
    bool is_first = true;
    do {
        const Target target = compile_target(compiler);
        if (target.name.is_string)
            emit_string_source(compiler, string_source, is_first, what_follows(compiler));
        else if (type_of_name(target.name.text) == TYPE_PRECISE)
            emit_precise_source(compiler, number_source, is_first);
        else
            emit_number_source(compiler, number_source, is_first, what_follows(compiler));
        emit_store(compiler, &target);
        compiler->depth = target.depth;
        is_first = false;
    } while (accept_char(compiler, ','));
}

void compile_let(Compiler *compiler)
{
    const Target target = compile_target(compiler);
    expect_char(compiler, '=');
    compile_expression(compiler);
    emit_store(compiler, &target);
}

void compile_read(Compiler *compiler)
{
    compile_target_list(compiler, NATIVE(data_read_number), NATIVE(data_read_string));
}

void compile_dim_item(Compiler *compiler)
{
    Name name;
    Scanner ahead = compiler->scan;
    if (!scan_variable(compiler, &ahead, &name))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    const Target target = compile_target(compiler);
    const int count = target.subscript_count;
    const bool is_string = subscripts_pick_part(compiler, &target.name);
    if (count == 0 || (is_string && count > 1))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    pin_operands(compiler, target.depth);
    if (is_string)
        emit_native(compiler, NATIVE(string_dimension), 0, target.index, target.depth);
    else
        emit_native(compiler, NATIVE(array_dimension), 0, target.depth,
                    target.index * RANK_FACTOR + count);
    compiler->depth = target.depth;
}

void compile_dim(Compiler *compiler)
{
    do
        compile_dim_item(compiler);
    while (accept_char(compiler, ','));
}
