/* FOR, WHILE, UNTIL and NEXT. They are paired by their places in the text, and each loop keeps its
 * limit and step in a place of its own, so a run has no stack of them to go wrong. */
#include <stdio.h>

#include "interp/dialects/basicplus/line.h"

static Register expect_variable(Compiler *compiler, Target *counter, Fault fault)
{
    const Scanner before = compiler->scan;
    if (!scan_variable(compiler, &compiler->scan, &counter->name) || counter->name.is_string ||
        compile_peek(compiler) == '(') {
        compiler->scan = before;
        compile_fail(compiler, fault);
    }
    return counter->index = resolve_name(compiler, &counter->name, SYMBOL_NUMBER);
}

static void compile_loop_value(Compiler *compiler, const Target *counter)
{
    if (basicplus_at_statement_end(compiler))
        compile_fail(compiler, FAULT_SYNTAX);
    compile_number(compiler);
    convert_top(compiler, type_of_name(counter->name.text));
}

/* Named by the FOR's place, they last as long as the variables do, however the program is edited.
 */
static Register make_hidden_pair(Compiler *compiler)
{
    char name[NAME_MAX_LENGTH + 1];
    Register first = 0;
    snprintf(name, sizeof name, "%s%u.%zu", compiler->origin.typed ? "typed" : "for",
             compiler->origin.line, compiler->scan.at);
    if (!compiler->failed && !variables_resolve_pair(compiler->machine, name, &first))
        compile_run_out_of_memory(compiler);
    return first;
}

/* Pops the limit and the step, and gives the first of two registers that hold them. Constants are
 * there from the start, even for a jump into a loop that has never begun. */
static Register keep_limit_and_step(Compiler *compiler)
{
    const Register step = pop_number(compiler);
    const Register limit = pop_number(compiler);
    if (limit < 0 && step < 0 && !compiler->failed) {
        add_constant(compiler, compiler->machine->variables.registers[step]);
        return add_constant(compiler, compiler->machine->variables.registers[limit]);
    }
    const Register pair = make_hidden_pair(compiler);
    emit(compiler, OP_MOVE, 0, pair, limit, 0);
    emit(compiler, OP_MOVE, 0, pair + 1, step, 0);
    return pair;
}

/* Emits the jump that is taken if the loop starts past its limit. */
static Address emit_skip(Compiler *compiler, const Loop *loop, Register step)
{
    const Machine *machine = compiler->machine;
    if (step >= 0 || compiler->failed) {
        emit_number_source(compiler, NATIVE(control_loop_is_empty), loop->limit, loop->variable);
        return emit_branch(compiler, true);
    }
    if (machine->variables.registers[step].ieee < 0)
        return emit(compiler, OP_IF_LT, 0, loop->variable, loop->limit, 0);
    return emit(compiler, OP_IF_LT, 0, loop->limit, loop->variable, 0);
}

static void compile_test(Compiler *compiler, Loop *loop, bool leaves_when)
{
    loop->top = next_address(compiler);
    compiler->depth = 0;
    basicplus_compile_condition(compiler);
    loop->exit = emit_branch(compiler, leaves_when);
}

static Loop open_for(Compiler *compiler)
{
    Target counter = {0};
    compiler->depth = 0;
    Loop loop = {LOOP_COUNTED, expect_variable(compiler, &counter, FAULT_LOOP_VARIABLE),
                 type_of_name(counter.name.text) == TYPE_INTEGER};
    if (!accept_char(compiler, '='))
        compile_fail(compiler, FAULT_LOOP_EQUALS);
    compile_loop_value(compiler, &counter);
    emit_store(compiler, &counter);
    const bool has_limit = accept_word(compiler, "TO");
    if (has_limit)
        compile_loop_value(compiler, &counter);
    else
        push_register(compiler, add_integer(compiler, 0));
    if (accept_word(compiler, "STEP"))
        compile_loop_value(compiler, &counter);
    else
        push_register(compiler, add_integer(compiler, 1));
    const Register step = compiler->failed ? 0 : compiler->operands[compiler->depth - 1].place;
    loop.limit = keep_limit_and_step(compiler);

    if (has_limit) {
        loop.exit = emit_skip(compiler, &loop, step);
        loop.top = next_address(compiler);
        return loop;
    }
    const bool is_until = accept_word(compiler, "UNTIL");
    if (!is_until && !accept_word(compiler, "WHILE"))
        compile_fail(compiler, FAULT_LOOP_SYNTAX);
    loop.kind = LOOP_TESTED;
    compile_test(compiler, &loop, is_until);
    return loop;
}

static Loop open_tested(Compiler *compiler, LoopKind kind, bool leaves_when)
{
    Loop loop = {kind, NO_REGISTER};
    compile_test(compiler, &loop, leaves_when);
    return loop;
}

void basicplus_close_loop(Compiler *compiler, const Loop *loop)
{
    if (loop->kind == LOOP_COUNTED) {
        emit(compiler, OP_STEP, 0, loop->variable, loop->limit, (int32_t)loop->top);
    } else if (loop->kind == LOOP_TESTED) {
        if (loop->variable != NO_REGISTER)
            emit(compiler, loop->is_integer ? OP_INTEGER_ADD : OP_ADD, 0, loop->variable,
                 loop->variable, loop->limit + 1);
        emit(compiler, OP_JUMP, 0, 0, 0, (int32_t)loop->top);
    }
    aim_here(compiler, loop->exit);
}

/* Modifiers. */

static const struct {
    const char *word;
    LoopKind kind;
    bool leaves_when;
} modifiers[] = {
    {"IF", LOOP_ONCE, false},     {"UNLESS", LOOP_ONCE, true},  {"WHILE", LOOP_TESTED, false},
    {"UNTIL", LOOP_TESTED, true}, {"FOR", LOOP_COUNTED, false},
};

bool basicplus_sees_modifier(const Compiler *compiler)
{
    for (size_t i = 0; i < COUNT_OF(modifiers) && !compiler->failed; i++) {
        if (scan_sees_word(compiler->scan, modifiers[i].word))
            return true;
    }
    return false;
}

Loop basicplus_open_modifier(Compiler *compiler)
{
    size_t i = 0;
    while (!accept_word(compiler, modifiers[i].word) && i + 1 < COUNT_OF(modifiers))
        i++;
    if (modifiers[i].kind == LOOP_COUNTED)
        return open_for(compiler);
    return open_tested(compiler, modifiers[i].kind, modifiers[i].leaves_when);
}

/* Statements. */

static void await_next(Compiler *compiler, Loop loop)
{
    Survey *survey = line_of(compiler)->survey;
    loop.line = compiler->origin.line;
    loop.outer = survey->innermost;
    if (VECTOR_PUSH(&compiler->machine->heap, survey->loops, loop))
        survey->innermost = survey->loops.count;
    else
        compile_run_out_of_memory(compiler);
    basicplus_note_place(compiler, true);
}

void basicplus_compile_for(Compiler *compiler)
{
    await_next(compiler, open_for(compiler));
}

void basicplus_compile_while(Compiler *compiler)
{
    await_next(compiler, open_tested(compiler, LOOP_TESTED, false));
}

void basicplus_compile_until(Compiler *compiler)
{
    await_next(compiler, open_tested(compiler, LOOP_TESTED, true));
}

void basicplus_compile_next(Compiler *compiler)
{
    Survey *survey = line_of(compiler)->survey;
    const Register variable = basicplus_at_statement_end(compiler)
                                  ? NO_REGISTER
                                  : expect_variable(compiler, &(Target){0}, BASICPLUS_NO_END);
    const Loop *loop = survey->innermost != 0 ? &survey->loops.items[survey->innermost - 1] : NULL;
    if (loop != NULL && loop->variable == variable) {
        basicplus_close_loop(compiler, loop);
        survey->innermost = loop->outer;
    } else {
        basicplus_add_finding(compiler, FINDING_UNPAIRED, FAULT_NEXT_WITHOUT_FOR,
                              compiler->origin.line);
    }
    basicplus_note_place(compiler, true);
}
