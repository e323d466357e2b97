#include "interp/compile/compiler.h"

#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/compile/shortcuts.h"

void compile_fail(Compiler *compiler, Fault fault)
{
    if (compiler->refine != NULL)
        fault = compiler->refine(compiler, fault);
    note_mistake(compiler, fault);
    emit_native(compiler, NATIVE(machine_raise), 0, fault, 0);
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
    note_line_number(compiler);
    if (!compiler->failed && !scan_unsigned(&compiler->scan, &number))
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    return number;
}

void skip_rest_of_line(Compiler *compiler)
{
    compiler->scan.at += strlen(compiler->scan.text + compiler->scan.at);
}

bool scan_variable(const Compiler *compiler, Scanner *scanner, Name *name)
{
    if (!compiler->syntax->scan_name(scanner, name))
        return false;
    if (compiler->syntax->complete_name != NULL)
        compiler->syntax->complete_name(compiler, name);
    return true;
}

int32_t scope_of_name(const Compiler *compiler, const Name *name, SymbolClass class)
{
    for (uint32_t i = 0; class <= SYMBOL_STRING && i < compiler->parameter_count; i++) {
        if (strcmp(compiler->parameters[i].text, name->text) == 0)
            return compiler->scope;
    }
    return 0;
}

int32_t resolve_name(Compiler *compiler, const Name *name, SymbolClass class)
{
    const int32_t scope = scope_of_name(compiler, name, class);
    int32_t index = 0;
    if (!compiler->failed &&
        !variables_resolve(compiler->machine, name->text, class, scope, &index))
        compile_run_out_of_memory(compiler);
    return index;
}

static void add_statement(Compiler *compiler, StatementStart statement)
{
    if (!VECTOR_PUSH(&compiler->machine->heap, compiler->machine->code.statements, statement))
        compile_run_out_of_memory(compiler);
}

void note_statement(Compiler *compiler, uint32_t head, bool ends_line)
{
    const Code *code = &compiler->machine->code;
    const uint32_t count = code->statements.count;
    const Bookmark line =
        compiler->origin.typed ? BOOKMARK_TYPED : (Bookmark)compiler->origin.line * BOOKMARK_FACTOR;
    StatementStart statement = {next_address(compiler), line, (uint16_t)(count - head), ends_line};
    if (count > 0 && code->statements.items[count - 1].bookmark >= line)
        statement.bookmark = code->statements.items[count - 1].bookmark + 1;
    else if (!compiler->origin.typed && code->lines.count > 0) /* it may start with a TICK */
        statement.address = code->lines.items[code->lines.count - 1].address;
    add_statement(compiler, statement);
}

void note_past_end(Compiler *compiler)
{
    add_statement(compiler, (StatementStart){next_address(compiler), BOOKMARK_PAST_END});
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

void compile_begin(Compiler *compiler, Compilation *compilation, const char *text, size_t at,
                   Origin origin)
{
    /* The arrays are left as they are: they are large, and only read below their counts. */
    compiler->compilation = compilation;
    compiler->machine = compilation->machine;
    compiler->syntax = compilation->syntax;
    compiler->scan = (Scanner){text, at, &compiler->syntax->scan};
    compiler->origin = origin;
    compiler->refine = compiler->syntax->refine;
    compiler->failed = compilation->exhausted;
    compiler->depth = 0;
    compiler->last_result = compiler->line_skips = 0;
    compiler->after_operator = compiler->follows_integer = compiler->is_nested = false;
    compiler->own = NULL;
    compiler->scope = 0;
    compiler->parameter_count = 0;
}

void compile_line(Compiler *compiler)
{
    const Address start = next_address(compiler);
    if (compiler->syntax->line != NULL) {
        compiler->syntax->line(compiler);
    } else {
        compile_statement(compiler);
        expect_line_end(compiler);
    }
    compiler->failed = compiler->compilation->exhausted;
    while (compiler->line_skips != 0) {
        const Address jump = compiler->line_skips;
        compiler->line_skips = (Address)compiler->machine->code.instructions.items[jump].c;
        aim_here(compiler, jump);
    }
    if (compiler->compilation->is_plain)
        return;
    find_counting(compiler->machine, start);
    /* A stored line runs on from the one before, but a typed one comes and goes. */
    forward_results(&compiler->machine->code,
                    compiler->origin.typed || start == 0 ? start : start - 1);
}
