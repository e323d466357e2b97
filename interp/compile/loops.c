/* FOR and NEXT. */
#include "interp/compile/statements.h"

static Target expect_simple_counter(Compiler *compiler)
{
    Target counter = {.depth = compiler->depth};
    if (!scan_variable(compiler, &compiler->scan, &counter.name))
        compile_fail(compiler, FAULT_LOOP_VARIABLE);
    else if (compile_peek(compiler) == '(')
        compile_fail(compiler, FAULT_LOOP_ELEMENT);
    else if (counter.name.is_string)
        compile_fail(compiler, FAULT_LOOP_STRING);
    else if (type_of_name(counter.name.text) == TYPE_PRECISE)
        compile_fail(compiler, FAULT_LOOP_PRECISE);
    counter.index = resolve_name(compiler, &counter.name, SYMBOL_NUMBER);
    note_assignment(compiler, &counter.name, SYMBOL_NUMBER);
    return counter;
}

Register expect_loop_variable(Compiler *compiler)
{
    return expect_simple_counter(compiler).index;
}

/* The variable, or an element with its subscripts in a row. */
static Target compile_counter(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Name name;
    if (!compiler->machine->rules->control.loops_on_elements ||
        !scan_variable(compiler, &ahead, &name) || name.is_string || scan_peek(&ahead) != '(')
        return expect_simple_counter(compiler);
    const Target element = compile_target(compiler);
    pin_operands(compiler, element.depth);
    return element;
}

static int32_t array_and_rank(const Target *element)
{
    return element->index * RANK_FACTOR + element->subscript_count;
}

void emit_on_element(Compiler *compiler, Native native, int32_t a, const Target *element)
{
    pin_operands(compiler, element->depth);
    emit_native(compiler, native, a, element->depth, array_and_rank(element));
    compiler->depth = element->depth;
}

static void note_open_loop(Compiler *compiler, Address skip)
{
    if (!VECTOR_PUSH(&compiler->machine->heap, compiler->compilation->open_loops, skip))
        compile_run_out_of_memory(compiler);
}

/* Emits the jump over a loop that starts past its limit. The limit and step are the top operands.
 */
static void emit_loop_skip(Compiler *compiler, const Target *counter)
{
    Machine *machine = compiler->machine;
    /* A FOR with a mistake in it has no jump, but it still has its NEXT. */
    if (compiler->failed) {
        note_open_loop(compiler, 0);
        return;
    }
    const int depth = compiler->depth - 2;
    const Register limit = compiler->operands[depth].place;
    const Register step = compiler->operands[depth + 1].place;
    Register variable = counter->index;
    Address skip;
    if (step >= 0 || counter->subscript_count > 0 ||
        number_sign(machine->number, machine->variables.registers[step]) == 0) {
        pin_operands(compiler, depth);
        if (counter->subscript_count > 0) {
            emit_number_source(compiler, NATIVE(array_get), counter->depth,
                               array_and_rank(counter));
            variable = pop_number(compiler);
        }
        emit_number_source(compiler, NATIVE(control_loop_is_empty), depth, variable);
        skip = emit_branch(compiler, true);
    } else if (number_sign(machine->number, machine->variables.registers[step]) < 0) {
        skip = emit(compiler, OP_IF_LT, 0, variable, limit, 0);
    } else {
        skip = emit(compiler, OP_IF_LT, 0, limit, variable, 0);
    }
    note_open_loop(compiler, skip);
}

/* Whether the three values are constants by which the body is sure to run. */
static bool is_sure_to_run(const Compiler *compiler, const Target *counter)
{
    const Machine *machine = compiler->machine;
    const Value *registers = machine->variables.registers;
    const Operand *values = &compiler->operands[counter->depth];
    if (compiler->failed || compiler->compilation->is_plain || values[0].place >= 0 ||
        values[1].place >= 0 || values[2].place >= 0)
        return false;
    return number_compare(machine->number, registers[values[0].place],
                          registers[values[1].place]) !=
           number_sign(machine->number, registers[values[2].place]);
}

/* The first value is under the limit and step, which keep the variable's old one if they are it. */
static void emit_late_store(Compiler *compiler, const Target *counter)
{
    const Operand *operands = &compiler->operands[counter->depth];
    if (compiler->failed)
        return;
    if (operands[1].place == counter->index || operands[2].place == counter->index)
        pin_operands(compiler, counter->depth + 1);
    emit(compiler, OP_MOVE, 0, counter->index, operands[0].place, 0);
}

/* The first value, the limit or the step. */
static void compile_loop_value(Compiler *compiler, const Target *counter)
{
    compile_number(compiler);
    convert_top(compiler, type_of_name(counter->name.text));
}

void compile_for(Compiler *compiler)
{
    const ControlRules *rules = &compiler->machine->rules->control;
    const Target counter = compile_counter(compiler);
    if (!accept_char(compiler, '='))
        compile_fail(compiler, FAULT_LOOP_EQUALS);
    compile_loop_value(compiler, &counter);
    if (!rules->sets_variable_last)
        emit_store(compiler, &counter);
    if (!accept_word(compiler, "TO"))
        compile_fail(compiler, FAULT_LOOP_SYNTAX);
    compile_loop_value(compiler, &counter);
    if (accept_word(compiler, "STEP"))
        compile_loop_value(compiler, &counter);
    else
        push_register(compiler, add_integer(compiler, 1));

    if (rules->sets_variable_last)
        emit_late_store(compiler, &counter);
    /* With no need of a jump, the MOVE before the FOR stands for it. Aiming that does nothing. */
    if (rules->next == NEXT_PAIRED && rules->sets_variable_last &&
        is_sure_to_run(compiler, &counter))
        note_open_loop(compiler, next_address(compiler) - 1);
    else if (rules->may_skip_loop)
        emit_loop_skip(compiler, &counter);
    if (counter.subscript_count > 0) {
        emit_on_element(compiler, NATIVE(control_for_element), compiler->depth - 2, &counter);
        return;
    }
    const Register step = pop_number(compiler);
    const Register limit = pop_number(compiler);
    emit(compiler, OP_FOR, rules->next, counter.index, limit, step);
    compiler->depth = counter.depth;
}

void emit_next(Compiler *compiler, Register variable)
{
    emit(compiler, OP_NEXT, 0, variable, variable != NO_REGISTER ? variable : 0, 0);
    if (compiler->machine->rules->control.next == NEXT_ANY)
        emit_call(compiler, NATIVE(control_keep_finished));
}

static void emit_next_on(Compiler *compiler, const Target *counter)
{
    if (counter->subscript_count > 0)
        emit_on_element(compiler, NATIVE(control_next_element), 0, counter);
    else
        emit_next(compiler, counter->index);
}

void compile_next(Compiler *compiler)
{
    const Target counter = compile_counter(compiler);
    expect_line_end(compiler);
    emit_next_on(compiler, &counter);
}

/* Whether the loop that this jump skips has had a conditional NEXT, and is not the counter's. */
static bool is_left_behind(const Compiler *compiler, Address skip, const Target *counter)
{
    const Instruction *jump = &compiler->machine->code.instructions.items[skip];
    if (jump->c == 0 || counter->index == NO_REGISTER)
        return false;
    const bool is_on_element = jump[1].opcode != OP_FOR;
    if (counter->subscript_count > 0)
        return !is_on_element;
    return is_on_element || jump[1].a != counter->index;
}

void compile_next_of_skippable(Compiler *compiler, bool is_bare, bool is_conditional)
{
    const Target counter = is_bare ? (Target){.index = NO_REGISTER} : compile_counter(compiler);
    emit_next_on(compiler, &counter);
    const Address *skips = compiler->compilation->open_loops.items;
    uint32_t count = compiler->compilation->open_loops.count;
    if (count == 0 || compiler->compilation->exhausted)
        return;
    while (count > 1 && !is_conditional && is_left_behind(compiler, skips[count - 1], &counter))
        count--;
    aim_here(compiler, skips[count - 1]);
    compiler->compilation->open_loops.count = count - !is_conditional;
}

/* Loops that are paired in the text. */

void compile_paired_next(Compiler *compiler, bool is_bare)
{
    Compilation *compilation = compiler->compilation;
    const Address start = next_address(compiler);
    const Register named = is_bare ? NO_REGISTER : expect_loop_variable(compiler);
    const Address skip = compilation->open_loops.count > 0
                             ? compilation->open_loops.items[--compilation->open_loops.count]
                             : 0;
    if (skip != 0 && !compilation->exhausted) {
        Instruction *jump = &compiler->machine->code.instructions.items[skip];
        const Register counter = jump[1].a;
        if (!compiler->failed && (is_bare || named == counter)) {
            emit(compiler, OP_PAIRED_NEXT, 0, named, counter, (int32_t)skip + 2);
            aim_here(compiler, skip);
            return;
        }
        /* A FOR looks at its NEXT before the loop starts, so it comes here at once, to fail. */
        *jump = (Instruction){OP_JUMP, .c = (int32_t)start};
    }
    emit_native(compiler, NATIVE(machine_raise), 0, FAULT_NEXT_MISMATCH, 0);
}

void compile_while(Compiler *compiler)
{
    Compilation *compilation = compiler->compilation;
    const Code *code = &compiler->machine->code;
    if (compiler->failed)
        return;
    const Address statement = code->statements.items[code->statements.count - 1].address;
    OpenWhile loop = {emit(compiler, OP_WHILE, 0, 0, 0, (int32_t)statement)};
    compile_number(compiler);
    loop.exit = emit_branch(compiler, false);
    if (!VECTOR_PUSH(&compiler->machine->heap, compilation->open_whiles, loop))
        compile_run_out_of_memory(compiler);
}

void compile_wend(Compiler *compiler)
{
    Compilation *compilation = compiler->compilation;
    if (compilation->open_whiles.count == 0 || compilation->exhausted) {
        emit_native(compiler, NATIVE(machine_raise), 0, FAULT_WEND_WITHOUT_WHILE, 0);
        return;
    }
    const OpenWhile loop = compilation->open_whiles.items[--compilation->open_whiles.count];
    emit(compiler, OP_WEND, 0, 0, (int32_t)loop.start + 1,
         compiler->machine->code.instructions.items[loop.start].c);
    aim_here(compiler, loop.exit);
    emit(compiler, OP_LEAVE, 0, 0, 0, 0);
}

/* Has an instruction fail whenever it is reached. */
static void replace_with_fault(Compiler *compiler, Address address, Fault fault)
{
    compiler->machine->code.instructions.items[address] = (Instruction){OP_JUMP};
    aim_at_fault(compiler, address, fault, 0);
}

bool close_unended_loop(Compiler *compiler)
{
    Compilation *compilation = compiler->compilation;
    if (compilation->exhausted)
        return false;
    if (compilation->open_whiles.count > 0) {
        replace_with_fault(compiler,
                           compilation->open_whiles.items[--compilation->open_whiles.count].start,
                           FAULT_WHILE_WITHOUT_WEND);
        return true;
    }
    if (compilation->open_loops.count == 0)
        return false;
    const Address skip = compilation->open_loops.items[--compilation->open_loops.count];
    if (skip != 0 && compiler->machine->rules->control.next == NEXT_PAIRED)
        replace_with_fault(compiler, skip, FAULT_FOR_WITHOUT_NEXT);
    else if (skip != 0 && compiler->machine->code.instructions.items[skip].c == 0)
        aim_at_fault(compiler, skip, FAULT_FOR_WITHOUT_NEXT, 0);
    return true;
}
