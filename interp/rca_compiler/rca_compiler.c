/* The passes, in order. Each is taken a little at a time. */
#include "interp/rca_compiler/rca_compiler.h"

#include <stdio.h>
#include <stdlib.h>

#include "interp/rca_compiler/linker.h"
#include "interp/rca_compiler/memory_map.h"
#include "interp/rca_compiler/statements.h"
#include "interp/rca_compiler/writer.h"

typedef enum {
    PASS_SURVEY,
    PASS_GENERATE,
    PASS_TABLE,
    PASS_LINK,
    PASS_LAY_OUT,
    PASS_SETTLE, /* for the labels that depend on where the variables are */
    PASS_WRITE,
    PASS_OVER,
} Pass;

struct RcaCompiler {
    RcaCompilerOptions options;
    Pass pass;
    size_t next; /* line: its index, or for the table, its number */
    unsigned errors;

    LineParser parser; /* whose machine has the heap */
    ParsedLine line;
    Survey survey;
    Assembler assembler;
    Generator generator;
    Linker linker;
    Writer writer;
};

/* Errors. */

/* `source` counts lines from 1, and is 0 for none. */
static void report(RcaCompiler *compiler, size_t source, const char *message, const char *why)
{
    const RcaCompilerOptions *options = &compiler->options;
    char text[RCA_MESSAGE_SIZE];
    int length = 0;
    if (compiler->errors == RCA_ERRORS_MAX)
        return;
    compiler->errors++;
    if (source != 0) {
        Scanner scanner = {options->line_at(options->context, source - 1), 0,
                           &compiler->parser.syntax.scan};
        int32_t number = 0;
        scan_unsigned(&scanner, &number);
        length = snprintf(text, sizeof text, "%d..", number);
    }
    snprintf(text + length, sizeof text - (size_t)length, "***%s: %s", message, why);
    options->report(options->context, source, text);
}

static void report_for_assembler(void *compiler, unsigned source, const char *why)
{
    report(compiler, source, "ASSEMBLY ERROR", why);
}

static void check_line_exists(RcaCompiler *compiler, int32_t number)
{
    char why[BASIC_WHY_MAX];
    if (survey_has_line(&compiler->survey, number))
        return;
    snprintf(why, sizeof why, "There is no line %d to go to.", number);
    report(compiler, compiler->next, "MISSING LINE", why);
}

static void check_line(RcaCompiler *compiler, const ParsedLine *line)
{
    if (line->kind == LINE_BAD) {
        report(compiler, compiler->next, line->message, line->why);
    } else if (line->kind == LINE_TABLE) {
        for (uint32_t i = 0; i < line->table_count; i++)
            check_line_exists(compiler, line->table[i]);
        if (line->ends_table != (line->entry.number == compiler->survey.last_table_line))
            report(compiler, compiler->next, "BAD JUMP TABLE",
                   "Its last line must end with 0, and each of the others with -1.");
    } else {
        for (const Instruction *at = line->instructions; at < line->instructions + line->count;
             at++) {
            if (parser_is_jump(at) && at->c >= 0)
                check_line_exists(compiler, at->c);
        }
    }
}

/* The passes. Each returns true when it is done. */

/* NULL past the last line, or if memory has run out. */
static const ParsedLine *read_line(RcaCompiler *compiler)
{
    const char *text = compiler->options.line_at(compiler->options.context, compiler->next++);
    if (text != NULL && !parser_read(&compiler->parser, text, &compiler->line))
        compiler->assembler.exhausted = true;
    return text != NULL && !compiler->assembler.exhausted ? &compiler->line : NULL;
}

static void add_start(RcaCompiler *compiler)
{
    Assembler *assembler = &compiler->assembler;
    const RcaTarget *target = &compiler->options.target;
    assembler_add(assembler, "; RCA BASIC 1, compiled by tsbasic for the CDP1802. Target: %s.",
                  rca_target_name(target));
    assembler_add(assembler, "CODE_ORIGIN: EQU $%04X", (unsigned)target->origin);
    assembler_add(assembler, "STACK_TOP: EQU $%04X", (unsigned)target->stack);
    if (target->console == CONSOLE_UART)
        assembler_add(assembler, "UART_GROUP: EQU %d", target->group);
    if ((compiler->survey.uses & USES_ASSEMBLY) != 0)
        assembler_add(assembler, "AC: EQU %d", R_VALUE);
    compiler->linker =
        (Linker){assembler, target, compiler->survey.uses, memory_map_has_low_jump(target)};
    linker_add_start(&compiler->linker);
    assembler_add(assembler, " ");
}

static bool survey(RcaCompiler *compiler)
{
    const ParsedLine *line = read_line(compiler);
    if (line != NULL)
        survey_line(&compiler->survey, &compiler->parser, line);
    else
        add_start(compiler);
    return line == NULL;
}

static bool generate(RcaCompiler *compiler)
{
    const ParsedLine *line = read_line(compiler);
    compiler->assembler.source = line != NULL ? (uint16_t)compiler->next : 0;
    if (line == NULL) {
        generate_past_end(&compiler->generator);
        return true;
    }
    check_line(compiler, line);
    if (line->kind != LINE_BAD)
        generate_line(&compiler->generator, line);
    if (compiler->assembler.least_size <= ADDRESS_SPACE)
        return false;
    report(compiler, compiler->next, "MEMORY FULL", "By this line the code is more than 64 KiB.");
    return true;
}

static bool add_table(RcaCompiler *compiler)
{
    enum {
        NUMBERS_AT_ONCE = 64
    };
    if ((compiler->survey.uses & USES_COMPUTED_JUMP) == 0)
        return true;
    if (compiler->next == 0)
        assembler_add(&compiler->assembler, "LINE_TABLE: ; where computed jumps may go");
    for (int i = 0; i < NUMBERS_AT_ONCE; i++) {
        const int32_t number = (int32_t)compiler->next++;
        if (survey_is_tabled(&compiler->survey, number))
            assembler_add(&compiler->assembler, " DW %d,L%d", number, number);
    }
    if (compiler->next <= INT16_MAX)
        return false;
    assembler_add(&compiler->assembler, " DB $FF");
    return true;
}

static bool link_library(RcaCompiler *compiler)
{
    if (!linker_step(&compiler->linker))
        return false;
    assembler_add(&compiler->assembler, "CODE_END:");
    return true;
}

static bool lay_out(RcaCompiler *compiler)
{
    char why[BASIC_WHY_MAX];
    if (!assembler_lay_out(&compiler->assembler))
        return false;
    if (!memory_map_finish(&compiler->assembler, &compiler->options.target, why))
        report(compiler, 0, "BAD MEMORY MAP", why);
    return true;
}

static bool settle(RcaCompiler *compiler)
{
    if (!assembler_lay_out(&compiler->assembler))
        return false;
    /* The output needs as much memory as the statements. */
    assembler_trim(&compiler->assembler);
    return true;
}

static bool write_out(RcaCompiler *compiler)
{
    return writer_step(&compiler->writer, &compiler->assembler);
}

RcaCompilerStatus rca_compiler_step(RcaCompiler *compiler)
{
    static bool (*const passes[PASS_OVER])(RcaCompiler *) = {
        survey, generate, add_table, link_library, lay_out, settle, write_out};
    if (compiler->pass != PASS_OVER && passes[compiler->pass](compiler)) {
        compiler->pass = compiler->errors > 0 ? PASS_OVER : compiler->pass + 1;
        compiler->next = 0;
    }
    if (compiler->assembler.exhausted) {
        report(compiler, 0, "MEMORY FULL",
               compiler->parser.machine.heap.pool_refused
                   ? "The system is short of memory. Please try again later."
                   : "There is no room in the work area to compile this.");
        compiler->assembler.exhausted = false;
        compiler->pass = PASS_OVER;
    }
    if (compiler->pass != PASS_OVER && compiler->errors < RCA_ERRORS_MAX)
        return COMPILER_WORKING;
    return compiler->errors == 0 ? COMPILER_DONE : COMPILER_FAILED;
}

RcaCompiler *rca_compiler_new(const RcaCompilerOptions *options)
{
    Heap heap = {.limit = options->memory_limit, .countdown = -1, .pool = options->pool};
    if (!heap_count(&heap, sizeof(RcaCompiler)))
        return NULL;
    RcaCompiler *compiler = calloc(1, sizeof *compiler);
    if (compiler == NULL) {
        heap_uncount(&heap, sizeof *compiler);
        return NULL;
    }
    compiler->options = *options;
    parser_init(&compiler->parser, heap);
    compiler->assembler.heap = &compiler->parser.machine.heap;
    compiler->assembler.report = report_for_assembler;
    compiler->assembler.context = compiler;
    compiler->generator = (Generator){&compiler->assembler, &compiler->parser, &compiler->survey,
                                      .is_reachable = true, .x = R_STACK};
    compiler->writer.forms = options->forms;
    return compiler;
}

void rca_compiler_free(RcaCompiler *compiler)
{
    if (compiler == NULL)
        return;
    Heap *heap = &compiler->parser.machine.heap;
    writer_free(&compiler->writer, heap);
    assembler_free(&compiler->assembler);
    heap_uncount(heap, sizeof *compiler);
    parser_free(&compiler->parser);
    free(compiler);
}

const char *rca_compiler_output(const RcaCompiler *compiler, OutputForm form, size_t *length)
{
    *length = compiler->writer.outputs[form].count;
    return compiler->writer.outputs[form].items;
}

size_t rca_compiler_code_size(const RcaCompiler *compiler)
{
    return compiler->writer.code_bytes;
}
