/* How a line is made of statements, and IF and ELSE, which are matched along it.
 *
 * To RESUME, a statement is all that lies between two colons, and ELSE has a colon before it. But a
 * false IF goes straight to what follows its ELSE, which is therefore part of that IF. */
#include "interp/compile/inspection.h"
#include "interp/dialects/mbasic/mbasic.h"
#include "interp/dialects/microsoft/untokenise.h"
#include "interp/text/characters.h"

/* What follows THEN or ELSE may be only a line's number. */
static void compile_clause(Compiler *compiler)
{
    if (is_digit(compile_peek(compiler)))
        compile_goto(compiler);
    else if (scan_sees_word(compiler->scan, "DATA") ||
             scan_sees_word(compiler->scan, "COMMON")) /* neither is found here */
        microsoft_skip_statement(&compiler->scan);
    else
        compiler->goes_on = true;
}

/* After a mistake in a condition, the rest is compiled for the sake of any IF, FOR or NEXT in it.
 */
static bool skip_to_then(Compiler *compiler, Scanner condition)
{
    while (!microsoft_sees_statement_end(condition)) {
        if (microsoft_token_has(microsoft_take_token(&condition), "THEN")) {
            compiler->scan = condition;
            compiler->failed = compiler->compilation->exhausted;
            return true;
        }
    }
    return false;
}

void mbasic_compile_if(Compiler *compiler)
{
    MbasicLine *line = mbasic_line_of(compiler);
    const Scanner condition = compiler->scan;
    OpenIf *open = &line->ifs[line->if_count++];
    *open = (OpenIf){.head = line->head};
    compile_number(compiler);
    accept_char(compiler, ',');
    if (!accept_word(compiler, "THEN") && !scan_sees_word(compiler->scan, MICROSOFT_GOTO))
        compile_fail(compiler, MICROSOFT_THEN_EXPECTED);

    if (compiler->failed) {
        if (skip_to_then(compiler, condition))
            compile_clause(compiler);
    } else if (microsoft_accept_jump(compiler)) {
        compile_branch_to_line(compiler);
        line->has_branched = compile_peek(compiler) != ':';
        if (!line->has_branched)
            open->jump = emit(compiler, OP_JUMP, 0, 0, 0, 0);
    } else {
        open->jump = emit_branch(compiler, false);
        compile_clause(compiler);
    }
}

static void begin_statement(Compiler *compiler, bool ends_line)
{
    MbasicLine *line = mbasic_line_of(compiler);
    line->head = compiler->machine->code.statements.count;
    note_statement(compiler, line->head, ends_line);
}

/* Returns whether a statement follows. */
static bool compile_else(Compiler *compiler)
{
    MbasicLine *line = mbasic_line_of(compiler);
    begin_statement(compiler, true);
    if (!line->has_branched)
        aim_at_line_end(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0));
    if (line->if_count > 0) {
        const OpenIf open = line->ifs[--line->if_count];
        aim_here(compiler, open.jump);
        line->head = open.head;
    }
    note_statement(compiler, line->head, false);
    compiler->goes_on = false;
    compile_clause(compiler);
    return compiler->goes_on;
}

/* One line cannot show what DEFSTR has made of its names, so a mismatch there may be no mistake. */
static void doubt_mismatch(const Compiler *compiler)
{
    Inspection *inspection = compiler->compilation->inspection;
    if (inspection != NULL && mbasic_line_of(compiler)->has_plain_names &&
        mbasic_faults[inspection->fault].error == MBASIC_TYPE_MISMATCH)
        inspection->is_reached = false;
}

/* What follows a mistake is compiled too, for its DATA and loops, and for RESUME NEXT. */
static void compile_statements(Compiler *compiler)
{
    MbasicLine *line = mbasic_line_of(compiler);
    for (bool is_else = false;;) {
        const Scanner start = compiler->scan;
        if (!is_else) {
            mbasic_types_begin_statement(compiler);
            begin_statement(compiler, false);
        }
        const bool has_statement = !is_else || compile_else(compiler);
        line->has_branched = line->has_plain_names = false;
        line->assigned = TYPE_USUAL;
        if (has_statement)
            compile_statement(compiler);
        microsoft_expect_statement_end(compiler);
        doubt_mismatch(compiler);
        microsoft_recover(compiler, start);

        is_else = accept_word(compiler, "ELSE");
        if (!is_else && !accept_char(compiler, ':'))
            return;
    }
}

void mbasic_compile_line(Compiler *compiler)
{
    Mbasic *own = mbasic_of(compiler->machine);
    LetterTypes unknown = {0};
    MbasicLine line;
    line.types = own != NULL ? &own->types : &unknown;
    line.if_count = 0;
    compiler->own = &line;
    mbasic_types_begin_line(compiler, line.types);
    accept_word(compiler, MICROSOFT_PROTECTED_MARK);

    compile_statements(compiler);
    skip_rest_of_line(compiler); /* there is no more, unless it is after an apostrophe */
    while (line.if_count > 0)
        aim_at_line_end(compiler, line.ifs[--line.if_count].jump);
    if (compiler->origin.typed)
        begin_statement(compiler, false);
    compiler->own = NULL;
}

static Step run_off_end(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return machine->control.trap.is_handling ? fail(machine, MBASIC_NO_RESUME)
                                             : machine_end(machine, ENDING_END);
}

/* However often it is continued, the program ends again. */
void mbasic_compile_past_end(Compiler *compiler)
{
    mbasic_types_begin_line(compiler, &mbasic_of(compiler->machine)->types);
    note_past_end(compiler);
    const Address end = emit_call(compiler, NATIVE(run_off_end));
    emit(compiler, OP_JUMP, 0, 0, 0, (int32_t)end);
}
