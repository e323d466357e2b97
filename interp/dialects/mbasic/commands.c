/* The commands for the program in hand, all of which may stand in a program too. */
#include "interp/compile/inspection.h"
#include "interp/dialects/mbasic/mbasic.h"
#include "interp/shell/renumber.h"
#include "interp/text/characters.h"

enum {
    CURRENT_LINE = NO_LINE - 1,
    USUAL_STEP = 10,
    CLEAR_COST = 100
};

/* NO_LINE if there is none. */
static int32_t take_line(Compiler *compiler)
{
    if (accept_char(compiler, '.'))
        return CURRENT_LINE;
    if (!is_digit(compile_peek(compiler)))
        return NO_LINE;
    const int32_t line = expect_line_number(compiler);
    if (line > MICROSOFT_HIGHEST_LINE)
        compile_fail(compiler, FAULT_LINE_NUMBER_HIGH);
    return line;
}

int32_t mbasic_resolve_line(const Machine *machine, int32_t line)
{
    return line == CURRENT_LINE ? mbasic_of(machine)->current_line : line;
}

LineRange mbasic_take_range(Compiler *compiler)
{
    const int32_t first = take_line(compiler);
    const bool has_dash = accept_char(compiler, '-') || accept_char(compiler, ',');
    const LineRange range = {first, has_dash ? take_line(compiler) : first};
    microsoft_expect_statement_end(compiler);
    return range;
}

static void compile_on_range(Compiler *compiler, Native native)
{
    const LineRange range = mbasic_take_range(compiler);
    emit_native(compiler, native, 0, range.first, range.last);
}

/* The original's numbers set aside room for strings and the stack, which need none here. */
static Step clear(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    TRY(mbasic_close_files(machine));
    shell_clear_variables(machine);
    charge(machine, CLEAR_COST);
    return STEP_NEXT;
}

void mbasic_compile_clear(Compiler *compiler)
{
    do {
        if (!microsoft_at_statement_end(compiler) && compile_peek(compiler) != ',')
            compile_number(compiler);
    } while (accept_char(compiler, ','));
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(clear));
    mbasic_types_follow_clear(compiler);
}

static Step erase_program(Machine *machine, const Instruction *instruction)
{
    TRY(mbasic_close_files(machine));
    machine->tracing = false;
    return command_scratch(machine, instruction);
}

void mbasic_compile_new(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(erase_program));
}

/* Listing changes the current line, so the range is kept from the first try. */
static Step list(Machine *machine, const Instruction *instruction)
{
    LineRange *range = &mbasic_of(machine)->listed;
    TRY(mbasic_check_unprotected(machine));
    if (machine->progress.phase == 0) {
        const Program *program = shell_program(machine);
        TRY(print_ready(runtime_of(machine)));
        range->first = mbasic_resolve_line(machine, instruction->b);
        range->last = instruction->c != NO_LINE ? mbasic_resolve_line(machine, instruction->c)
                                                : MICROSOFT_HIGHEST_LINE;

        /* On an Altair, each line of a listing started with its line end. */
        if (!mbasic_is_cpm(machine) &&
            program_seek(program, range->first) < program_seek(program, range->last + 1))
            print_line_end(runtime_of(machine));
        machine->progress.phase++;
    }
    TRY(shell_list(machine, range->first, range->last));
    return machine_end(machine, ENDING_COMMAND);
}

void mbasic_compile_list(Compiler *compiler)
{
    compile_on_range(compiler, NATIVE(list));
}

void mbasic_compile_llist(Compiler *compiler)
{
    emit_call(compiler, NATIVE(mbasic_select_printer));
    mbasic_compile_list(compiler);
}

Step mbasic_check_deletion(Machine *machine, LineRange *range)
{
    range->first = mbasic_resolve_line(machine, range->first);
    range->last = mbasic_resolve_line(machine, range->last);
    if (program_find(shell_program(machine), range->last) == NULL || range->first > range->last)
        return fail_because(machine, FAULT_RANGE,
                            "DELETE must be given its last line, and that line must be there.");
    return STEP_NEXT;
}

static Step delete_lines(Machine *machine, const Instruction *instruction)
{
    LineRange range = {instruction->b, instruction->c};
    TRY(mbasic_check_unprotected(machine));
    TRY(mbasic_check_deletion(machine, &range));
    shell_delete_lines(machine, &range, 1);
    return machine_end(machine, ENDING_COMMAND);
}

void mbasic_compile_delete(Compiler *compiler)
{
    compile_on_range(compiler, NATIVE(delete_lines));
}

static Step check_step(Machine *machine, int32_t step)
{
    return step != 0
               ? STEP_NEXT
               : fail_because(machine, FAULT_RANGE, "The step between line numbers cannot be 0.");
}

/* From line b by steps of c, or by the last step if that is NO_LINE. */
static Step start_numbering(Machine *machine, const Instruction *instruction)
{
    AutoNumbering *numbering = &mbasic_of(machine)->numbering;
    const int32_t last_step = numbering->step != 0 ? numbering->step : USUAL_STEP;
    const int32_t step =
        instruction->c != NO_LINE ? mbasic_resolve_line(machine, instruction->c) : last_step;
    TRY(mbasic_check_unprotected(machine));
    TRY(check_step(machine, step));
    *numbering = (AutoNumbering){true, mbasic_resolve_line(machine, instruction->b), step};
    return machine_end(machine, ENDING_EDIT);
}

void mbasic_compile_auto(Compiler *compiler)
{
    int32_t first = take_line(compiler);
    const bool has_comma = accept_char(compiler, ',');
    const int32_t step = has_comma ? take_line(compiler) : USUAL_STEP;
    if (first == NO_LINE)
        first = has_comma ? 0 : USUAL_STEP;
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(start_numbering), 0, first, step);
}

static void report_stray_jump(Machine *machine, int32_t target, int32_t line)
{
    print_formatted(runtime_of(machine),
                    mbasic_is_cpm(machine) ? "Undefined line %d in %d" : "UNDEFINED LINE %d IN %d",
                    target, line);
    print_line_end(runtime_of(machine));
}

/* The lines from b on are numbered from a, by steps of c. */
static Step renumber(Machine *machine, const Instruction *instruction)
{
    const Numbering numbering = {
        mbasic_resolve_line(machine, instruction->a), mbasic_resolve_line(machine, instruction->c),
        MICROSOFT_HIGHEST_LINE, .from = mbasic_resolve_line(machine, instruction->b),
        .report_stray_jump = report_stray_jump};
    TRY(check_step(machine, numbering.step));
    TRY(shell_renumber(machine, &numbering));
    return machine_end(machine, ENDING_COMMAND);
}

void mbasic_compile_renum(Compiler *compiler)
{
    const int32_t first = take_line(compiler);
    const int32_t from = accept_char(compiler, ',') ? take_line(compiler) : NO_LINE;
    const int32_t step = accept_char(compiler, ',') ? take_line(compiler) : NO_LINE;
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(renumber), first != NO_LINE ? first : USUAL_STEP, from,
                step != NO_LINE ? step : USUAL_STEP);
}
