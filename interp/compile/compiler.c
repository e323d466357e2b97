#include "interp/compile/compiler.h"

#include <string.h>

/* The budget is checked at jumps, so a long run without one is broken up. */
enum {
    LONGEST_STRAIGHT_RUN = 48,
    COST_PER_CHARACTER = 4
};

void compile_fail(Compiler *compiler, Fault fault)
{
    emit_native(compiler, builtin_raise, 0, fault, 0);
    compiler->failed = true;
}

char compile_peek(Compiler *compiler)
{
    return (char)(compiler->failed ? '\0' : scan_peek(&compiler->scan));
}

bool accept_char(Compiler *compiler, char wanted)
{
    return !compiler->failed && scan_char(&compiler->scan, wanted);
}

bool accept_word(Compiler *compiler, const char *word)
{
    return !compiler->failed && scan_word(&compiler->scan, word);
}

void expect_char(Compiler *compiler, char wanted)
{
    if (accept_char(compiler, wanted))
        return;
    switch (wanted) {
    case '=':
        compile_fail(compiler, FAULT_EQUALS_EXPECTED);
        break;
    case ',':
        compile_fail(compiler, FAULT_COMMA_EXPECTED);
        break;
    case '(':
        compile_fail(compiler, FAULT_OPEN_EXPECTED);
        break;
    case ')':
        compile_fail(compiler, FAULT_CLOSE_EXPECTED);
        break;
    default:
        compile_fail(compiler, FAULT_SYNTAX);
    }
}

void expect_line_end(Compiler *compiler)
{
    const char next = compile_peek(compiler);
    if (next != '\0')
        compile_fail(compiler, next == ')' ? FAULT_CLOSE_UNEXPECTED : FAULT_EXTRA_TEXT);
}

int32_t expect_line_number(Compiler *compiler)
{
    int32_t number = 0;
    if (!compiler->failed && !scan_unsigned(&compiler->scan, &number))
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    return number;
}

void skip_rest_of_line(Compiler *compiler)
{
    compiler->scan.at += strlen(compiler->scan.text + compiler->scan.at);
}

int32_t resolve_name(Compiler *compiler, const Name *name, SymbolClass class)
{
    int32_t scope = 0;
    for (uint32_t i = 0; class == SYMBOL_NUMBER && i < compiler->parameter_count; i++) {
        if (strcmp(compiler->parameters[i].text, name->text) == 0)
            scope = compiler->scope;
    }
    int32_t index = 0;
    if (!compiler->failed && !variables_resolve(compiler->basic, name->text, class, scope, &index))
        compiler->failed = compiler->basic->code.exhausted = true;
    return index;
}

static void compile_one_statement(Compiler *compiler)
{
    compiler->depth = 0;
    const Keyword *keyword = syntax_find_keyword(compiler->syntax, &compiler->scan);
    if (keyword == NULL && compiler->syntax->unnamed != NULL)
        compiler->syntax->unnamed(compiler);
    else if (keyword == NULL)
        compile_fail(compiler, FAULT_UNKNOWN_STATEMENT);
    else if ((keyword->use & (compiler->origin.typed ? IN_DIRECT : IN_PROGRAM)) == 0)
        compile_fail(compiler, compiler->origin.typed ? FAULT_PROGRAM_ONLY : FAULT_DIRECT_ONLY);
    else
        keyword->compile(compiler);
}

void compile_statement(Compiler *compiler)
{
    for (compiler->goes_on = true; compiler->goes_on && !compiler->failed;) {
        compiler->goes_on = false;
        compile_one_statement(compiler);
    }
}

static void begin(Compiler *compiler, Basic *basic, const char *text, size_t at, Origin origin)
{
    /* The arrays are left as they are: they are large, and only read below their counts. */
    compiler->basic = basic;
    compiler->syntax = &basic->dialect->syntax;
    compiler->scan = (Scanner){text, at, &compiler->syntax->scan};
    compiler->origin = origin;
    compiler->failed = basic->code.exhausted;
    compiler->depth = 0;
    compiler->last_result = compiler->line_skips = 0;
    compiler->after_operator = compiler->is_nested = false;
    compiler->scope = 0;
    compiler->parameter_count = 0;
}

static void compile_line(Compiler *compiler)
{
    if (compiler->syntax->line != NULL) {
        compiler->syntax->line(compiler);
    } else {
        compile_statement(compiler);
        expect_line_end(compiler);
    }
    compiler->failed = compiler->basic->code.exhausted;
    while (compiler->line_skips != 0) {
        const Address jump = compiler->line_skips;
        compiler->line_skips = (Address)compiler->basic->code.instructions.items[jump].c;
        aim_here(compiler, jump);
    }
}

static CodeMark mark_of(const Basic *basic)
{
    return (CodeMark){basic->code.instructions.count, basic->code.text.count,
                      basic->variables.constant_count};
}

static void drop_to(Basic *basic, CodeMark mark)
{
    Code *code = &basic->code;
    code->instructions.count = code->origins.count = mark.instructions;
    code->text.count = mark.text;
    code->references.count = 0;
    code->exhausted = false;
    basic->variables.constant_count = mark.constants;
}

void compile_free(Basic *basic)
{
    Code *code = &basic->code;
    VECTOR_FREE(&basic->heap, code->instructions);
    VECTOR_FREE(&basic->heap, code->origins);
    VECTOR_FREE(&basic->heap, code->natives);
    VECTOR_FREE(&basic->heap, code->text);
    VECTOR_FREE(&basic->heap, code->data);
    VECTOR_FREE(&basic->heap, code->references);
    VECTOR_FREE(&basic->heap, code->open_loops);
    *code = (Code){0};
    basic->variables.constant_count = 0;
}

/* Leaves code that is only the instruction at ADDRESS_DONE. */
static void start_afresh(Basic *basic)
{
    compile_free(basic);
    control_reset(basic);
    variables_forget_declarations(basic);
    basic->code.exhausted = !variables_make_registers(basic);
    Compiler compiler;
    begin(&compiler, basic, "", 0, (Origin){.typed = true});
    emit_native(&compiler, shell_end_with, 0, ENDING_STATEMENT, 0);
}

static void resolve_last_reference(Compiler *compiler)
{
    Code *code = &compiler->basic->code;
    const LineReference reference = code->references.items[--code->references.count];
    const Line *line = program_find(&compiler->basic->program, reference.line);
    if (line != NULL)
        code->instructions.items[reference.at].c = (int32_t)line->address;
    else
        aim_at_fault(compiler, reference.at, FAULT_NO_SUCH_LINE, reference.line);
}

static void compile_stored_line(Basic *basic, Line *line)
{
    Code *code = &basic->code;
    Compiler compiler;
    begin(&compiler, basic, line->text, line->body, (Origin){line->number, .starts_line = true});
    line->address = code->instructions.count;
    if (code->straight_run >= LONGEST_STRAIGHT_RUN)
        emit(&compiler, OP_TICK, 0, 0, 0, 0);
    compile_line(&compiler);
    /* A line with no instruction could not be traced. */
    if (basic->dialect->trace != NULL && line->address == code->instructions.count)
        emit(&compiler, OP_TICK, 0, 0, 0, 0);
    charge(basic, (size_t)line->length * COST_PER_CHARACTER);
}

static void compile_past_end(Compiler *compiler)
{
    Code *code = &compiler->basic->code;
    if (compiler->syntax->past_end != NULL)
        compiler->syntax->past_end(compiler);
    else
        emit_native(compiler, shell_end_with, 0, ENDING_END, 0);
    compiler->failed = code->exhausted;
    for (uint32_t i = 0; i < code->open_loops.count; i++)
        aim_at_fault(compiler, code->open_loops.items[i], FAULT_FOR_WITHOUT_NEXT, 0);
    VECTOR_FREE(&compiler->basic->heap, code->open_loops);
}

static Step fail_for_memory(Basic *basic)
{
    compile_free(basic);
    control_reset(basic);
    return fail_because(basic, FAULT_MEMORY, "There is no room in your work area to run this.");
}

Step compile_program(Basic *basic)
{
    enum {
        NOT_STARTED,
        COMPILING_LINES,
        RESOLVING
    };
    Code *code = &basic->code;
    const Program *program = &basic->program;
    if (code->is_current)
        return STEP_NEXT;
    if (basic->progress.phase == NOT_STARTED) {
        start_afresh(basic);
        basic->progress.phase = COMPILING_LINES;
    }
    while (code->next_line < program->lines.count && !code->exhausted) {
        TRY(check_budget(basic));
        compile_stored_line(basic, program->lines.items[code->next_line++]);
    }

    Compiler compiler;
    const uint32_t count = program->lines.count;
    begin(&compiler, basic, "", 0,
          (Origin){.line = count > 0 ? program->lines.items[count - 1]->number : 0});
    if (basic->progress.phase == COMPILING_LINES)
        compile_past_end(&compiler);
    basic->progress.phase = RESOLVING;
    while (code->references.count > 0 && !code->exhausted) {
        TRY(check_budget(basic));
        resolve_last_reference(&compiler);
        charge(basic, 10);
    }
    basic->progress.phase = NOT_STARTED;
    if (code->exhausted)
        return fail_for_memory(basic);
    code->program_end = code->typed_end = mark_of(basic);
    code->is_current = true;
    return STEP_NEXT;
}

Step compile_typed(Basic *basic, const char *line)
{
    Code *code = &basic->code;
    if (code->is_current) {
        control_forget_typed(basic);
        drop_to(basic, code->program_end);
    } else {
        start_afresh(basic);
        code->program_end = mark_of(basic);
    }

    Compiler compiler;
    const Address start = code->instructions.count;
    begin(&compiler, basic, line, 0, (Origin){.typed = true});
    compile_line(&compiler);
    emit(&compiler, OP_JUMP, 0, 0, 0, ADDRESS_DONE);
    while (code->references.count > 0 && !code->exhausted)
        resolve_last_reference(&compiler);
    charge(basic, strlen(line) * COST_PER_CHARACTER);
    if (code->exhausted)
        return fail_for_memory(basic);
    code->typed_end = mark_of(basic);
    basic->pc = start;
    return STEP_NEXT;
}

void compile_begin_scrap(Compiler *compiler, Basic *basic, Scanner text)
{
    Origin origin = code_origin(&basic->code, basic->pc);
    origin.starts_line = false;
    drop_to(basic, basic->code.typed_end);
    begin(compiler, basic, text.text, text.at, origin);
}

Step compile_end_scrap(Compiler *compiler)
{
    Basic *basic = compiler->basic;
    emit(compiler, OP_JUMP, 0, 0, 0, (int32_t)basic->pc + 1);
    charge(basic, compiler->scan.at * COST_PER_CHARACTER);
    if (basic->code.exhausted)
        return fail(basic, FAULT_MEMORY);
    return jump_to(basic, basic->code.typed_end.instructions);
}
