/* How a line is made of statements: separators, IF and ELSE, and modifiers. */
#include <string.h>

#include "interp/dialects/basicplus/line.h"
#include "interp/text/characters.h"

/* The IFs that an ELSE could still belong to. Each has the jump that it takes when it is false, or
 * FALLS_THROUGH if it has jumped to a line when it was true. */
typedef struct {
    Address jumps[NESTING_PER_LINE];
    size_t count;
} OpenIfs;

enum {
    FALLS_THROUGH = 0
};

static bool at_separator(Compiler *compiler)
{
    return at_colon_or_line_end(compiler) || scan_sees_word(compiler->scan, "ELSE");
}

bool basicplus_at_statement_end(Compiler *compiler)
{
    return at_separator(compiler) || basicplus_sees_modifier(compiler);
}

bool basicplus_is_lenient(const Compiler *compiler)
{
    return line_of(compiler)->reading.is_lenient;
}

void basicplus_compile_condition(Compiler *compiler)
{
    compile_expression(compiler);
    if (top_is_string(compiler) || top_type(compiler) != TYPE_INTEGER)
        compile_fail(compiler, BASICPLUS_CONDITION);
}

/* One statement. */

static bool may_be_empty(Compiler *compiler, bool is_governed)
{
    const bool is_remark = compile_peek(compiler) == '\0' && line_of(compiler)->prepared.has_remark;
    return (is_remark && !is_governed) || basicplus_is_lenient(compiler);
}

/* `is_governed` is for one that follows THEN or ELSE. */
static void compile_unmodified(Compiler *compiler, bool is_governed)
{
    compiler->depth = 0;
    const Keyword *keyword = syntax_find_keyword(compiler->syntax, &compiler->scan);
    line_of(compiler)->keyword = keyword;
    if (keyword == NULL && is_governed && is_digit(compile_peek(compiler)))
        compile_goto(compiler);
    else if (keyword == NULL)
        basicplus_compile_assignment(compiler);
    else if ((keyword->use & IS_COMMAND) != 0)
        compile_fail(compiler, FAULT_DIRECT_ONLY);
    else if (compiler->origin.typed && (keyword->use & (IN_DIRECT | MAY_BE_TYPED)) == 0)
        compile_fail(compiler, FAULT_PROGRAM_ONLY);
    else if (is_governed && (keyword->use & IS_UNCONDITIONAL) != 0)
        compile_fail(compiler, BASICPLUS_AFTER_THEN);
    else
        keyword->compile(compiler);
}

static bool takes_modifiers(const Compiler *compiler)
{
    const Keyword *keyword = line_of(compiler)->keyword;
    return keyword == NULL || (keyword->use & (IS_UNCONDITIONAL | HAS_NO_MODIFIERS)) == 0;
}

/* The modifiers come last and act first. So once they have been found, the whole statement is
 * compiled again in the order in which it runs. */
static void compile_modified(Compiler *compiler, bool is_governed)
{
    const Snapshot start = basicplus_snapshot(compiler);
    compile_unmodified(compiler, is_governed);
    size_t places[NESTING_PER_LINE];
    size_t count = 0;
    while (takes_modifiers(compiler) && basicplus_sees_modifier(compiler) &&
           count < COUNT_OF(places)) {
        places[count++] = compiler->scan.at;
        basicplus_open_modifier(compiler);
    }
    if (count == 0 || compiler->failed)
        return;

    const size_t end = compiler->scan.at;
    Loop loops[NESTING_PER_LINE];
    basicplus_go_back(compiler, &start);
    for (size_t i = count; i-- > 0;) {
        compiler->scan.at = places[i];
        loops[i] = basicplus_open_modifier(compiler);
    }
    compiler->scan = start.scan;
    compile_unmodified(compiler, is_governed);
    compiler->scan.at = end;
    for (size_t i = 0; i < count; i++)
        basicplus_close_loop(compiler, &loops[i]);
}

static void expect_separator(Compiler *compiler)
{
    if (at_separator(compiler))
        return;
    if (compile_peek(compiler) == '(')
        compile_fail(compiler, BASICPLUS_EXPRESSION);
    else
        compile_fail(compiler, takes_modifiers(compiler) ? FAULT_EXTRA_TEXT : BASICPLUS_NO_END);
}

/* IF. */

/* Whether a jump is all that THEN governs; if so, goes on to its line's number. */
static bool accept_plain_jump(Compiler *compiler)
{
    const Scanner before = compiler->scan;
    basicplus_accept_goto(compiler);
    const Scanner number = compiler->scan;
    const bool is_plain = scan_unsigned(&compiler->scan, &(int32_t){0}) && at_separator(compiler);
    compiler->scan = is_plain ? number : before;
    return is_plain;
}

/* Compiles from after IF or UNLESS up to what it governs, and is false if that is done too. */
static bool open_if(Compiler *compiler, bool when, OpenIfs *ifs)
{
    compiler->depth = 0;
    basicplus_compile_condition(compiler);
    const Scanner after = compiler->scan;
    if (basicplus_accept_goto(compiler))
        compiler->scan = after;
    else if (!accept_word(compiler, "THEN"))
        compile_fail(compiler, BASICPLUS_THEN_EXPECTED);
    if (ifs->count == COUNT_OF(ifs->jumps))
        compile_fail(compiler, FAULT_TOO_COMPLEX);
    if (compiler->failed)
        return false;
    if (!accept_plain_jump(compiler)) {
        ifs->jumps[ifs->count++] = emit_branch(compiler, !when);
        return true;
    }
    const int32_t line = basicplus_expect_destination(compiler);
    aim_at_line(compiler, emit_branch(compiler, when), line);
    ifs->jumps[ifs->count++] = FALLS_THROUGH;
    return false;
}

static void compile_else(Compiler *compiler, OpenIfs *ifs)
{
    if (ifs->count == 0) {
        compile_fail(compiler, BASICPLUS_STRAY_ELSE);
        return;
    }
    accept_word(compiler, "ELSE");
    const Address jump = ifs->jumps[--ifs->count];
    if (jump != FALLS_THROUGH) {
        aim_at_line_end(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0));
        aim_here(compiler, jump);
    }
}

/* With no ELSE, a false IF passes over the rest of the line. */
static void close_ifs(Compiler *compiler, OpenIfs *ifs)
{
    while (ifs->count > 0) {
        const Address jump = ifs->jumps[--ifs->count];
        if (jump != FALLS_THROUGH)
            aim_at_line_end(compiler, jump);
        else if (compile_peek(compiler) != '\0')
            aim_at_line_end(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0));
    }
}

/* Compiles any IFs, and the statement that they govern. */
static void compile_clause(Compiler *compiler, bool is_governed, OpenIfs *ifs)
{
    for (bool is_if; (is_if = accept_word(compiler, "IF")) || accept_word(compiler, "UNLESS");) {
        if (!open_if(compiler, is_if, ifs))
            return;
        is_governed = true;
    }
    if (!at_colon_or_line_end(compiler) || !may_be_empty(compiler, is_governed))
        compile_modified(compiler, is_governed);
    expect_separator(compiler);
}

void basicplus_compile_statements(Compiler *compiler)
{
    for (OpenIfs ifs = {.count = 0};;) {
        compile_clause(compiler, false, &ifs);
        while (!compiler->failed && scan_sees_word(compiler->scan, "ELSE")) {
            compile_else(compiler, &ifs);
            compile_clause(compiler, true, &ifs);
        }
        close_ifs(compiler, &ifs);
        if (compiler->origin.typed && compile_peek(compiler) == ':')
            compile_fail(compiler, BASICPLUS_SEVERAL_TYPED);
        if (!accept_char(compiler, ':'))
            return;
        basicplus_note_place(compiler, false);
    }
}

/* Mistakes. */

static const Builtin *take_builtin(Scanner *scanner)
{
    for (const Builtin *builtin = basicplus_builtins; builtin->name != NULL; builtin++) {
        if (scan_word(scanner, builtin->name))
            return builtin;
    }
    return NULL;
}

/* The original's error depends on whether an operator was waiting when it came to the mistake. */
static Fault refine_in_expression(const Compiler *compiler, Fault fault)
{
    Scanner ahead = compiler->scan;
    if (fault == FAULT_OPERAND_EXPECTED && take_builtin(&ahead) != NULL)
        fault = FAULT_ARGUMENT_COUNT;
    const char next = scan_peek(&ahead);
    if (next == ILLEGAL_SYMBOL || next == '%')
        return BASICPLUS_SYMBOL;
    if (fault == FAULT_OPERAND_EXPECTED && !compiler->after_operator &&
        (next == '\0' || strchr("),*/^=<>", next) == NULL))
        return FAULT_SYNTAX;
    if (fault == FAULT_CLOSE_EXPECTED && (next == ',' || compiler->depth > 1))
        return BASICPLUS_UNCLOSED;
    return fault;
}

Fault basicplus_refine(const Compiler *compiler, Fault fault)
{
    LineState *line = line_of(compiler);
    if (compiler->failed || line == NULL || compiler->scan.text != line->prepared.text)
        return fault;
    line->fault = refine_in_expression(compiler, fault);
    line->column = compiler->scan.at;
    return line->fault;
}
