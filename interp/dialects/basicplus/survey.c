/* What is learned of a program as its lines are compiled, and taking that back. */
#include "interp/dialects/basicplus/line.h"

Survey *basicplus_survey(Compilation *compilation)
{
    if (compilation->own == NULL)
        compilation->own = heap_allocate(&compilation->machine->heap, sizeof(Survey));
    return compilation->own;
}

const Survey *basicplus_last_survey(Machine *machine)
{
    return shell_compilation(machine)->own;
}

void basicplus_free_survey(Heap *heap, void *own)
{
    Survey *survey = own;
    VECTOR_FREE(heap, survey->findings);
    VECTOR_FREE(heap, survey->arrays);
    VECTOR_FREE(heap, survey->functions);
    VECTOR_FREE(heap, survey->loops);
    heap_free(heap, survey);
}

void basicplus_add_finding(Compiler *compiler, FindingKind kind, Fault fault, uint16_t line)
{
    const Finding finding = {
        kind, fault, line,
        (uint8_t)(compiler->scan.at < UINT8_MAX ? compiler->scan.at : UINT8_MAX)};
    if (!compiler->failed && !compiler->origin.typed &&
        !VECTOR_PUSH(&compiler->machine->heap, line_of(compiler)->survey->findings, finding))
        compile_run_out_of_memory(compiler);
}

void basicplus_note_place(Compiler *compiler, bool is_restart)
{
    LineState *line = line_of(compiler);
    if (is_restart)
        line->restart = compiler->machine->code.statements.count;
    note_statement(compiler, line->restart, false);
}

static Note *note_at(const Survey *survey, SymbolClass class, int32_t index)
{
    return &(class == SYMBOL_ARRAY ? survey->arrays : survey->functions).items[index];
}

Note *basicplus_change_note(Compiler *compiler, SymbolClass class, int32_t index)
{
    LineState *line = line_of(compiler);
    __typeof__(line->survey->arrays) *notes =
        class == SYMBOL_ARRAY ? &line->survey->arrays : &line->survey->functions;
    if (line->change_count == COUNT_OF(line->changes))
        compile_fail(compiler, FAULT_TOO_COMPLEX);
    while (!compiler->failed && notes->count <= (uint32_t)index) {
        if (!VECTOR_PUSH(&compiler->machine->heap, *notes, (Note){0}))
            compile_run_out_of_memory(compiler);
    }
    if (compiler->failed)
        return NULL;
    line->changes[line->change_count++] = (NoteChange){class, index, notes->items[index]};
    return &notes->items[index];
}

Snapshot basicplus_snapshot(const Compiler *compiler)
{
    const LineState *line = line_of(compiler);
    const Machine *machine = compiler->machine;
    return (Snapshot){compiler->scan,
                      compiler->origin,
                      compiler->line_skips,
                      {next_address(compiler), machine->code.text.count,
                       machine->variables.constant_count, machine->code.statements.count},
                      machine->code.data.count,
                      compiler->compilation->references.count,
                      line->restart,
                      line->change_count,
                      compiler->compilation->mode,
                      *line->survey};
}

static void go_back_in_survey(LineState *line, Machine *machine, const Snapshot *snapshot)
{
    Survey *survey = line->survey;
    while (line->change_count > snapshot->changes) {
        const NoteChange *change = &line->changes[--line->change_count];
        *note_at(survey, change->class, change->index) = change->was;
        if (change->class == SYMBOL_FUNCTION && !change->was.is_declared)
            machine->variables.functions.items[change->index].entry = 0;
    }
    survey->findings.count = snapshot->survey.findings.count;
    survey->loops.count = snapshot->survey.loops.count;
    survey->innermost = snapshot->survey.innermost;
    line->restart = snapshot->restart;
    survey->block = snapshot->survey.block;
}

void basicplus_go_back(Compiler *compiler, const Snapshot *snapshot)
{
    Compilation *compilation = compiler->compilation;
    Machine *machine = compiler->machine;
    Code *code = &machine->code;
    charge(machine, (compiler->scan.at - snapshot->scan.at) * 4);
    go_back_in_survey(line_of(compiler), machine, snapshot);
    code->instructions.count = code->origins.count = snapshot->code.instructions;
    code->text.count = snapshot->code.text;
    code->statements.count = snapshot->code.statements;
    code->data.count = snapshot->data;
    machine->variables.constant_count = snapshot->code.constants;
    compilation->references.count = snapshot->references;
    compilation->mode = snapshot->mode;
    compiler->scan = snapshot->scan;
    compiler->origin = snapshot->origin;
    compiler->line_skips = snapshot->line_skips;
    compiler->last_result = 0;
    compiler->is_nested = false;
    compiler->failed = compilation->exhausted;
}
