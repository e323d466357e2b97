/* The commands, and the two statements that load programs. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/shell/commands.h"
#include "interp/text/characters.h"

enum {
    USUAL_STEP = 10
};

int32_t bazic_expect_argument(Compiler *compiler)
{
    int32_t number = 0;
    if (!scan_unsigned(&compiler->scan, &number))
        compile_fail(compiler, BAZIC_ARGUMENT);
    else if (number > UINT16_MAX)
        compile_fail(compiler, FAULT_LINE_NUMBER_HIGH);
    return number;
}

void bazic_end_arguments(Compiler *compiler)
{
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, BAZIC_ARGUMENT);
}

static int32_t optional_argument(Compiler *compiler, int32_t otherwise)
{
    return is_digit(compile_peek(compiler)) ? bazic_expect_argument(compiler) : otherwise;
}

/* A line that is not there stands for the next one that is. */
static Step list(Basic *basic, const Instruction *instruction)
{
    const Program *program = &basic->program;
    if (instruction->b != NO_LINE && program_seek(program, instruction->b) == program->lines.count)
        return fail_no_line(basic, instruction->b);
    if (basic->progress.phase == 0 && basic->print.statement.head == HEAD_TERMINAL) {
        TRY(print_ready(basic));
        print_line_end(basic);
        basic->progress.phase = 1;
    }
    return command_list(basic, instruction->b, program_number_from(program, instruction->c));
}

void bazic_compile_list(Compiler *compiler)
{
    bazic_compile_device(compiler);
    accept_char(compiler, ',');
    const int32_t first = optional_argument(compiler, NO_LINE);
    const int32_t last = accept_char(compiler, ',') || first == NO_LINE
                             ? optional_argument(compiler, UINT16_MAX)
                             : first;
    bazic_end_arguments(compiler);
    emit_native(compiler, list, 0, first, last);
    emit_command_end(compiler);
}

static Step delete_lines(Basic *basic, const Instruction *instruction)
{
    if (instruction->c <= instruction->b)
        return fail_because(basic, BAZIC_ARGUMENT,
                            "The second line must come after the first. To delete one line, type "
                            "its number alone.");
    if (program_find(&basic->program, instruction->b) == NULL)
        return fail_no_line(basic, instruction->b);
    if (program_find(&basic->program, instruction->c) == NULL)
        return fail_no_line(basic, instruction->c);
    program_delete(&basic->heap, &basic->program, instruction->b, instruction->c);
    shell_program_changed(basic);
    return shell_end(basic, ENDING_COMMAND);
}

void bazic_compile_del(Compiler *compiler)
{
    const int32_t first = bazic_expect_argument(compiler);
    if (!accept_char(compiler, ','))
        compile_fail(compiler, BAZIC_ARGUMENT);
    const int32_t last = bazic_expect_argument(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, delete_lines, 0, first, last);
}

static Step close_all(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    return channels_close_from(basic, 0);
}

void bazic_compile_scr(Compiler *compiler)
{
    compile_whole_line(compiler, close_all);
    emit_call(compiler, command_scratch);
}

/* `[first][,step]`, for REN and AUTO. */
static void compile_numbering(Compiler *compiler, Native native)
{
    const int32_t first = optional_argument(compiler, USUAL_STEP);
    const int32_t step = accept_char(compiler, ',') ? bazic_expect_argument(compiler) : USUAL_STEP;
    bazic_end_arguments(compiler);
    if (step == 0)
        compile_fail(compiler, BAZIC_ZERO_STEP);
    emit_native(compiler, native, 0, first, step);
}

void bazic_compile_ren(Compiler *compiler)
{
    compile_numbering(compiler, bazic_renumber);
}

static Step start_numbering(Basic *basic, const Instruction *instruction)
{
    bazic_of(basic)->auto_line = instruction->b;
    bazic_of(basic)->auto_step = instruction->c;
    return shell_end(basic, ENDING_EDIT);
}

void bazic_compile_auto(Compiler *compiler)
{
    compile_numbering(compiler, start_numbering);
}

static Step edit(Basic *basic, const Instruction *instruction)
{
    const Line *line = program_find(&basic->program, instruction->b);
    if (line == NULL)
        return fail_no_line(basic, instruction->b);
    TRY(print_ready(basic));
    print_line(basic, line->text);
    basic->shell.old_line = line->number;
    return shell_end(basic, ENDING_EDIT);
}

void bazic_compile_edit(Compiler *compiler)
{
    if (compile_peek(compiler) == '\0')
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    const int32_t line = bazic_expect_argument(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, edit, 0, line, 0);
}

static Step print_size(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    TRY(print_ready(basic));
    print_formatted(basic, " %u BLOCKS", bazic_blocks((uint32_t)basic->program.length + 1));
    return shell_end(basic, ENDING_COMMAND);
}

void bazic_compile_psize(Compiler *compiler)
{
    compile_whole_line(compiler, print_size);
}

static Step set_memory_top(Basic *basic, const Instruction *instruction)
{
    const int64_t area = (int64_t)instruction->b + 1 - AT_PROGRAM;
    if (area > (int64_t)basic->options.work_area)
        return fail_because(basic, BAZIC_ARGUMENT,
                            "There is no memory at that address; the highest is %zu.",
                            basic->options.work_area + AT_PROGRAM - 1);
    if (area <= (int64_t)basic->program.length)
        return fail_because(basic, FAULT_RANGE,
                            "That would cut into the program, which reaches to %zu.",
                            basic->program.length + AT_PROGRAM);
    shell_clear_variables(basic);
    basic->chosen_area = (size_t)area;
    memory_apply_limit(basic);
    return shell_end(basic, ENDING_COMMAND);
}

void bazic_compile_memset(Compiler *compiler)
{
    int32_t top = 0;
    if (!scan_unsigned(&compiler->scan, &top))
        compile_fail(compiler, BAZIC_ARGUMENT);
    bazic_end_arguments(compiler);
    emit_native(compiler, set_memory_top, 0, top, 0);
}

static Step run(Basic *basic, const Instruction *instruction)
{
    TRY(channels_close_from(basic, 0));
    TRY(print_ready(basic));
    print_line_end(basic);
    return shell_run(basic, instruction->b);
}

void bazic_compile_run(Compiler *compiler)
{
    const int32_t line = optional_argument(compiler, NO_LINE);
    bazic_end_arguments(compiler);
    emit_native(compiler, run, 0, line, 0);
}

void bazic_compile_bye(Compiler *compiler)
{
    emit_call(compiler, close_all);
    emit_native(compiler, shell_end_with, 0, ENDING_LOG_OFF, 0);
}

/* Stored programs. */

/* A command's file name has no quotes, though they do no harm. */
static void compile_bare_name(Compiler *compiler)
{
    if (compile_peek(compiler) == '"') {
        push_quoted(compiler);
        return;
    }
    const char *name = compiler->scan.text + compiler->scan.at;
    if (*name == '\0')
        compile_fail(compiler, BAZIC_ARGUMENT);
    push_literal(compiler, name, strcspn(name, " "));
    compiler->scan.at += strcspn(name, " ");
}

/* b is the FileExistence. */
static Step save(Basic *basic, const Instruction *instruction)
{
    FileRequest request = {.existence = (FileExistence)instruction->b};
    TRY(bazic_name_file(basic, string_peek(basic, 0), request.existence == FILE_MUST_BE_NEW,
                        &request));
    const Step step = command_save(basic, request, 0, UINT16_MAX);
    if (step == STEP_FAIL && basic->trouble.fault == FAULT_FILE_MISSING)
        return fail_because(basic, BAZIC_ARGUMENT,
                            "There is no file called %s yet. Use NSAVE to make a new one.",
                            request.name);
    if (step == STEP_FAIL && basic->trouble.fault == FAULT_FILE_EXISTS)
        return fail_because(basic, BAZIC_ARGUMENT,
                            "There is already a file called %s. Use SAVE to replace it.",
                            request.name);
    return step == STEP_NEXT ? shell_end(basic, ENDING_COMMAND) : step;
}

void bazic_compile_save(Compiler *compiler)
{
    compile_bare_name(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, save, 0, FILE_MUST_EXIST, 0);
}

/* A program's file grows as it needs to, so the size is only checked. */
void bazic_compile_nsave(Compiler *compiler)
{
    compile_bare_name(compiler);
    optional_argument(compiler, 0);
    bazic_end_arguments(compiler);
    emit_native(compiler, save, 0, FILE_MUST_BE_NEW, 0);
}

/* b is the FileLoadPurpose. */
static Step replace_program(Basic *basic, const Instruction *instruction)
{
    FileRequest request = {.purpose = (FileLoadPurpose)instruction->b};
    const bool chains = request.purpose == LOAD_TO_CHAIN;
    TRY(bazic_name_file(basic, string_peek(basic, 0), false, &request));
    TRY(channels_close_from(basic, 0));
    const Step step = command_load(basic, request, (Load){0}, chains ? THEN_RUN : THEN_PROMPT);
    if (step == STEP_FAIL && basic->trouble.fault == FAULT_FILE_MISSING && !chains)
        basic->trouble.fault = BAZIC_ARGUMENT;
    return step;
}

void bazic_compile_load(Compiler *compiler)
{
    compile_bare_name(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, replace_program, 0, LOAD_TO_REPLACE, 0);
}

/* As a statement it takes a string; typed, a name alone will do too. */
static void compile_program_name(Compiler *compiler)
{
    const char next = compile_peek(compiler);
    const char *rest = compiler->scan.text + compiler->scan.at;
    if (compiler->origin.typed && next != '\0' && strpbrk(rest + 1, "$\"") == NULL)
        compile_bare_name(compiler);
    else
        compile_string(compiler);
}

void bazic_compile_chain(Compiler *compiler)
{
    compile_program_name(compiler);
    emit_native(compiler, replace_program, 0, LOAD_TO_CHAIN, 0);
}

static Step append(Basic *basic, const Instruction *instruction)
{
    const Origin origin = code_origin(&basic->code, basic->pc);
    FileRequest request = {.purpose = LOAD_TO_MERGE};
    TRY(bazic_name_file(basic, string_peek(basic, 0), false, &request));
    basic->shell.start_line = origin.line;
    return command_load(basic, request, (Load){.must_follow = true, .cut = instruction->b},
                        origin.typed ? THEN_PROMPT : THEN_RUN_ONWARD);
}

void bazic_compile_append(Compiler *compiler)
{
    const int32_t cut = optional_argument(compiler, INT32_MAX);
    if (cut != INT32_MAX)
        expect_char(compiler, ',');
    compile_program_name(compiler);
    emit_native(compiler, append, 0, cut, 0);
}
