/* Checking a line as it is entered. One with a mistake in it is stored, and none of it is run. */
#include "interp/compile/inspection.h"
#include "interp/dialects/basicplus/line.h"

/* b is the mistake. */
static Step refuse_line(Machine *machine, const Instruction *instruction)
{
    return fail_because(machine, BASICPLUS_FAULTY_LINE,
                        "This line has had a mistake since it was entered. %s",
                        fault_explain(&machine->rules->errors, instruction->b));
}

bool basicplus_is_extended(const Compilation *compilation)
{
    const BasicPlus *own = compilation->machine->own;
    const unsigned mode = compilation->mode;
    return mode == MODE_AS_COMMANDED ? own != NULL && own->extends : mode == MODE_EXTEND;
}

static bool compiles_as(Compiler *compiler, const Snapshot *start, Reading reading)
{
    LineState *line = line_of(compiler);
    Inspection *inspection = compiler->compilation->inspection;
    basicplus_go_back(compiler, start);
    if (inspection != NULL)
        *inspection = (Inspection){0};
    line->reading = reading;
    line->fault = FAULT_NONE;
    basicplus_prepare(start->scan, reading, &line->prepared);
    compiler->scan.text = line->prepared.text;
    basicplus_compile_statements(compiler);
    return !compiler->failed;
}

/* A checkpoint does not say what mode its lines were typed in. */
static bool may_be_in_other_mode(const Compiler *compiler, const BasicPlus *own)
{
    return own->has_lines_of_both_modes ||
           (!compiler->origin.typed && shell_program_is_restored(compiler->machine));
}

/* The extensions are tried only on a line that fails without them, and if that is no help, the
 * mistake is the one that the original would have found. */
static bool compiles_somehow(Compiler *compiler, const Snapshot *start)
{
    const BasicPlus *own = compiler->machine->own;
    const bool extends = basicplus_is_extended(compiler->compilation);
    return compiles_as(compiler, start, (Reading){extends}) ||
           compiles_as(compiler, start, (Reading){extends, .is_lenient = true}) ||
           (own != NULL && may_be_in_other_mode(compiler, own) &&
            compiles_as(compiler, start, (Reading){!extends})) ||
           compiles_as(compiler, start, (Reading){extends});
}

static void replace_with_refusal(Compiler *compiler, const Snapshot *start)
{
    const LineState *line = line_of(compiler);
    if (compiler->compilation->inspection != NULL)
        compiler->compilation->inspection->is_reached = true;
    basicplus_go_back(compiler, start);
    compiler->scan.at = line->column;
    basicplus_add_finding(compiler, FINDING_FAULTY_LINE, line->fault, compiler->origin.line);
    emit_native(compiler, compiler->origin.typed ? NATIVE(machine_raise) : NATIVE(refuse_line), 0,
                line->fault, 0);
}

static bool has_unpaired(const Survey *survey)
{
    for (uint32_t i = 0; i < survey->findings.count; i++) {
        if (survey->findings.items[i].kind == FINDING_UNPAIRED)
            return true;
    }
    return false;
}

/* A command is read as it was typed. */
static bool accept_command(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    const Keyword *keyword = syntax_find_keyword(compiler->syntax, &ahead);
    if (keyword == NULL || (keyword->use & IS_COMMAND) == 0 ||
        (basicplus_is_extended(compiler->compilation) && scan_sees_assignment(compiler->scan)))
        return false;
    compile_statement(compiler);
    expect_line_end(compiler);
    return true;
}

static void compile_with_survey(Compiler *compiler, Survey *survey)
{
    const bool is_typed = compiler->origin.typed;
    basicplus_note_place(compiler, true);
    if (is_typed && accept_command(compiler))
        return;

    const Snapshot start = basicplus_snapshot(compiler);
    if (!compiles_somehow(compiler, &start)) {
        replace_with_refusal(compiler, &start);
    } else if (is_typed && compiler->compilation->references.count > 0 && has_unpaired(survey)) {
        line_of(compiler)->fault = BASICPLUS_NEEDS_RUN;
        replace_with_refusal(compiler, &start);
    } else if (is_typed) {
        basicplus_shape_arrays(compiler);
    }
    compiler->scan.text = start.scan.text;
}

/* Calls `compile` with a state for the line. */
static void with_line_state(Compiler *compiler, void (*compile)(Compiler *, Survey *))
{
    LineState line = {basicplus_survey(compiler->compilation), compiler->scan.text};
    if (line.survey == NULL) {
        compile_run_out_of_memory(compiler);
        return;
    }
    compiler->own = &line;
    compile(compiler, line.survey);
    compiler->own = NULL;
}

void basicplus_compile_line(Compiler *compiler)
{
    with_line_state(compiler, compile_with_survey);
}

static void finish_survey(Compiler *compiler, Survey *survey)
{
    if (survey->block.is_open)
        basicplus_add_finding(compiler, FINDING_UNPAIRED, BASICPLUS_DEF_WITHOUT_FNEND,
                              survey->block.line);
    survey->block.is_open = false;
    while (survey->innermost != 0) {
        const Loop *loop = &survey->loops.items[survey->innermost - 1];
        basicplus_add_finding(compiler, FINDING_UNPAIRED, FAULT_FOR_WITHOUT_NEXT, loop->line);
        survey->innermost = loop->outer;
    }
    VECTOR_FREE(&compiler->machine->heap, survey->loops);
    basicplus_shape_arrays(compiler);
    note_past_end(compiler);
    compile_end(compiler);
}

void basicplus_compile_past_end(Compiler *compiler)
{
    with_line_state(compiler, finish_survey);
}

/* Telling what was found. */

static Step fail_for_finding(Machine *machine, const Finding *finding)
{
    fail(machine, finding->fault);
    machine->failure.line = finding->line;
    machine->failure.column = finding->column;
    return STEP_FAIL;
}

static Step print_finding(Machine *machine, const Finding *finding)
{
    TRY(check_budget(machine));
    TRY(print_terminal_ready(runtime_of(machine)));
    fail_for_finding(machine, finding);
    basicplus_print_failure(machine);
    return STEP_NEXT;
}

Step basicplus_report_entry(Machine *machine, int32_t line)
{
    const Survey *survey = basicplus_last_survey(machine);
    for (uint32_t *next = &machine->progress.index;
         survey != NULL && *next < survey->findings.count; ++*next) {
        const Finding *finding = &survey->findings.items[*next];
        if (finding->kind == FINDING_UNPAIRED || (line != NO_LINE && finding->line != line))
            continue;
        if (line != NO_LINE && finding->kind == FINDING_FAULTY_LINE)
            return fail_for_finding(machine, finding);
        TRY(print_finding(machine, finding));
    }
    return STEP_NEXT;
}

/* Each is printed once the next is known, since the last is the error that ends the run. */
Step basicplus_check_pairs(Machine *machine)
{
    const Survey *survey = basicplus_last_survey(machine);
    uint32_t *told = &machine->progress.index;
    const Finding *last = NULL;
    for (uint32_t i = *told; i < survey->findings.count; i++) {
        if (survey->findings.items[i].kind != FINDING_UNPAIRED)
            continue;
        if (last != NULL)
            TRY(print_finding(machine, last));
        last = &survey->findings.items[i];
        *told = i;
    }
    return last != NULL ? fail_for_finding(machine, last) : STEP_NEXT;
}

bool basicplus_line_is_faulty(Machine *machine, uint16_t number)
{
    const Code *code = &machine->code;
    const LineStart *line = code_find_line(code, number);
    if (line == NULL)
        return false;
    const Instruction *first = &code->instructions.items[line->address];
    first += first->opcode == OP_TICK;
    return first->opcode == OP_NATIVE && code->natives.items[first->x].run == refuse_line &&
           code_origin(code, (Address)(first - code->instructions.items)).line == number;
}
