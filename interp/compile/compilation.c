#include "interp/compile/compilation.h"

#include <string.h>

#include "interp/compile/compiler.h"
#include "interp/compile/statements.h"

enum {
    COST_PER_CHARACTER = 4,
    COST_PER_JUMP = 10, /* that is aimed once all the lines are there */
};

static CodeMark mark_of(const Machine *machine)
{
    return (CodeMark){machine->code.instructions.count, machine->code.text.count,
                      machine->variables.constant_count, machine->code.statements.count};
}

static void drop_to(Compilation *compilation, CodeMark mark)
{
    Machine *machine = compilation->machine;
    Code *code = &machine->code;
    code->instructions.count = code->origins.count = mark.instructions;
    code->text.count = mark.text;
    code->statements.count = mark.statements;
    compilation->references.count = 0;
    compilation->exhausted = false;
    machine->variables.constant_count = mark.constants;
}

void compile_free(Compilation *compilation)
{
    Machine *machine = compilation->machine;
    code_free(&machine->heap, &machine->code);
    machine->variables.constant_count = 0;
    VECTOR_FREE(&machine->heap, compilation->references);
    VECTOR_FREE(&machine->heap, compilation->open_loops);
    VECTOR_FREE(&machine->heap, compilation->open_whiles);
    if (compilation->own != NULL)
        compilation->syntax->free_own(&machine->heap, compilation->own);
    *compilation = (Compilation){machine, compilation->syntax, compilation->program,
                                 .is_plain = compilation->is_plain};
}

/* Leaves code that is only the instruction at ADDRESS_DONE. */
static void start_afresh(Compilation *compilation)
{
    Machine *machine = compilation->machine;
    const bool is_again = compilation->is_again;
    compile_free(compilation);
    compilation->is_again = is_again;
    if (!is_again)
        control_reset(machine);
    variables_forget_declarations(machine);
    compilation->exhausted = !variables_make_registers(machine);
    Compiler compiler;
    compile_begin(&compiler, compilation, "", 0, (Origin){.typed = true});
    emit_native(&compiler, NATIVE(machine_end_with), 0, ENDING_STATEMENT, 0);
}

static void resolve_last_reference(Compiler *compiler)
{
    Compilation *compilation = compiler->compilation;
    Code *code = &compiler->machine->code;
    const LineReference reference = compilation->references.items[--compilation->references.count];
    const LineStart *line = code_find_line(code, reference.line);
    if (line != NULL)
        code->instructions.items[reference.at].c = (int32_t)line->address;
    else
        aim_at_fault(compiler, reference.at, FAULT_NO_SUCH_LINE, reference.line);
}

static void compile_stored_line(Compilation *compilation, const Line *line)
{
    Machine *machine = compilation->machine;
    Code *code = &machine->code;
    Compiler compiler;
    compile_begin(&compiler, compilation, line->text, line->body,
                  (Origin){line->number, .starts_line = true});
    const LineStart start = {line->number, code->instructions.count};
    if (!VECTOR_PUSH(&machine->heap, code->lines, start))
        compile_run_out_of_memory(&compiler);
    emit_tick_if_due(&compiler);
    compile_line(&compiler);
    /* A line with no instruction could not be traced. A dialect's own TRACE may come at any time.
     */
    if (start.address == code->instructions.count &&
        (machine->tracing || (machine->rules->trace != NULL && !machine->rules->compiles_to_trace)))
        emit(&compiler, OP_TICK, 0, 0, 0, 0);
    compilation->has_untraceable_lines |= start.address == code->instructions.count;
    charge(machine, (size_t)line->length * COST_PER_CHARACTER);
}

static void compile_past_end(Compiler *compiler)
{
    Compilation *compilation = compiler->compilation;
    if (compiler->syntax->past_end != NULL)
        compiler->syntax->past_end(compiler);
    else
        emit_native(compiler, NATIVE(machine_end_with), 0, ENDING_END, 0);
    compiler->failed = compilation->exhausted;
}

static Step fail_for_memory(Compilation *compilation)
{
    Machine *machine = compilation->machine;
    compile_free(compilation);
    control_reset(machine);
    return fail_because(machine, FAULT_MEMORY, "There is no room in your work area to run this.");
}

static Step compile_remaining_lines(Compilation *compilation)
{
    const Program *program = compilation->program;
    while (compilation->next_line < program->lines.count && !compilation->exhausted) {
        TRY(check_budget(compilation->machine));
        compile_stored_line(compilation, program->lines.items[compilation->next_line++]);
    }
    return STEP_NEXT;
}

Step compile_lines(Compilation *compilation)
{
    if (!compilation->is_open)
        start_afresh(compilation);
    compilation->is_open = true;
    TRY(compile_remaining_lines(compilation));
    if (compilation->exhausted)
        fail_for_memory(compilation);
    return STEP_NEXT;
}

Step compile_program(Compilation *compilation)
{
    enum {
        NOT_STARTED,
        COMPILING_LINES,
        RESOLVING
    };
    Machine *machine = compilation->machine;
    const Program *program = compilation->program;
    if (compilation->is_current)
        return STEP_NEXT;
    if (machine->progress.phase == NOT_STARTED) {
        if (!compilation->is_open)
            start_afresh(compilation);
        compilation->is_open = false;
        machine->progress.phase = COMPILING_LINES;
    }
    TRY(compile_remaining_lines(compilation));

    Compiler compiler;
    const uint32_t count = program->lines.count;
    compile_begin(&compiler, compilation, "", 0,
                  (Origin){.line = count > 0 ? program->lines.items[count - 1]->number : 0});
    if (machine->progress.phase == COMPILING_LINES)
        compile_past_end(&compiler);
    machine->progress.phase = RESOLVING;
    while (close_unended_loop(&compiler)) {
        charge(machine, COST_PER_JUMP);
        TRY(check_budget(machine));
    }
    VECTOR_FREE(&machine->heap, compilation->open_loops);
    while (compilation->references.count > 0 && !compilation->exhausted) {
        TRY(check_budget(machine));
        resolve_last_reference(&compiler);
        charge(machine, COST_PER_JUMP);
    }
    machine->progress.phase = NOT_STARTED;
    if (compilation->exhausted)
        return fail_for_memory(compilation);
    compilation->program_end = compilation->typed_end = mark_of(machine);
    compilation->is_current = true;
    return STEP_NEXT;
}

Step compile_typed(Compilation *compilation, const char *line)
{
    Machine *machine = compilation->machine;
    Code *code = &machine->code;
    if (compilation->is_current) {
        if (!compilation->is_again)
            control_forget_from(machine, compilation->program_end.instructions);
        drop_to(compilation, compilation->program_end);
    } else {
        start_afresh(compilation);
        compilation->program_end = mark_of(machine);
    }

    Compiler compiler;
    const Address start = code->instructions.count;
    compile_begin(&compiler, compilation, line, 0, (Origin){.typed = true});
    compile_line(&compiler);
    emit(&compiler, OP_JUMP, 0, 0, 0, ADDRESS_DONE);
    while (machine->rules->control.next == NEXT_PAIRED && close_unended_loop(&compiler))
        continue;
    while (compilation->references.count > 0 && !compilation->exhausted)
        resolve_last_reference(&compiler);
    charge(machine, strlen(line) * COST_PER_CHARACTER);
    if (compilation->exhausted)
        return fail_for_memory(compilation);
    compilation->typed_end = mark_of(machine);
    machine->pc = start;
    return STEP_NEXT;
}

void compile_begin_fragment(Compiler *compiler, Compilation *compilation, Scanner text)
{
    Machine *machine = compilation->machine;
    Origin origin = code_origin(&machine->code, machine->pc);
    origin.starts_line = false;
    drop_to(compilation, compilation->typed_end);
    compile_begin(compiler, compilation, text.text, text.at, origin);
}

Step compile_end_fragment(Compiler *compiler)
{
    Machine *machine = compiler->machine;
    Compilation *compilation = compiler->compilation;
    emit(compiler, OP_JUMP, 0, 0, 0, (int32_t)machine->pc + 1);
    charge(machine, compiler->scan.at * COST_PER_CHARACTER);
    if (compilation->exhausted)
        return fail(machine, FAULT_MEMORY);
    return jump_to(machine, compilation->typed_end.instructions);
}
