/* The commands, and the two statements that load programs. */
#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/dialects/bazic/bazic.h"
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
static Step list(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const Program *program = shell_program(machine);
    if (instruction->b != NO_LINE && program_seek(program, instruction->b) == program->lines.count)
        return fail_no_line(machine, instruction->b);
    if (machine->progress.phase == 0 && machine->output.head == HEAD_TERMINAL) {
        TRY(print_ready(runtime));
        print_line_end(runtime);
        machine->progress.phase = 1;
    }
    return shell_list(machine, instruction->b, program_number_from(program, instruction->c));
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
    emit_native(compiler, NATIVE(list), 0, first, last);
    emit_command_end(compiler);
}

static Step delete_lines(Machine *machine, const Instruction *instruction)
{
    if (instruction->c <= instruction->b)
        return fail_because(machine, BAZIC_ARGUMENT,
                            "The second line must come after the first. To delete one line, type "
                            "its number alone.");
    if (program_find(shell_program(machine), instruction->b) == NULL)
        return fail_no_line(machine, instruction->b);
    if (program_find(shell_program(machine), instruction->c) == NULL)
        return fail_no_line(machine, instruction->c);
    shell_delete_lines(machine, &(LineRange){instruction->b, instruction->c}, 1);
    return machine_end(machine, ENDING_COMMAND);
}

void bazic_compile_del(Compiler *compiler)
{
    const int32_t first = bazic_expect_argument(compiler);
    if (!accept_char(compiler, ','))
        compile_fail(compiler, BAZIC_ARGUMENT);
    const int32_t last = bazic_expect_argument(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(delete_lines), 0, first, last);
}

static Step close_all(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return channels_close_from(runtime_of(machine), 0);
}

void bazic_compile_scr(Compiler *compiler)
{
    compile_whole_line(compiler, NATIVE(close_all));
    emit_call(compiler, NATIVE(command_scratch));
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
    compile_numbering(compiler, NATIVE(bazic_renumber));
}

static Step start_numbering(Machine *machine, const Instruction *instruction)
{
    bazic_of(machine)->auto_line = instruction->b;
    bazic_of(machine)->auto_step = instruction->c;
    return machine_end(machine, ENDING_EDIT);
}

void bazic_compile_auto(Compiler *compiler)
{
    compile_numbering(compiler, NATIVE(start_numbering));
}

static Step edit(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const Line *line = program_find(shell_program(machine), instruction->b);
    if (line == NULL)
        return fail_no_line(machine, instruction->b);
    TRY(print_ready(runtime));
    print_line(runtime, line->text);
    shell_offer_line(machine, line->number);
    return machine_end(machine, ENDING_EDIT);
}

void bazic_compile_edit(Compiler *compiler)
{
    if (compile_peek(compiler) == '\0')
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    const int32_t line = bazic_expect_argument(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(edit), 0, line, 0);
}

static Step print_size(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    print_formatted(runtime, " %u BLOCKS",
                    bazic_blocks((uint32_t)shell_program(machine)->length + 1));
    return machine_end(machine, ENDING_COMMAND);
}

void bazic_compile_psize(Compiler *compiler)
{
    compile_whole_line(compiler, NATIVE(print_size));
}

static Step set_memory_top(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const int64_t area = (int64_t)instruction->b + 1 - AT_PROGRAM;
    if (area > (int64_t)runtime->memory.work_area)
        return fail_because(machine, BAZIC_ARGUMENT,
                            "There is no memory at that address; the highest is %zu.",
                            runtime->memory.work_area + AT_PROGRAM - 1);
    if (area <= (int64_t)shell_program(machine)->length)
        return fail_because(machine, FAULT_RANGE,
                            "That would cut into the program, which reaches to %zu.",
                            shell_program(machine)->length + AT_PROGRAM);
    shell_clear_variables(machine);
    runtime->memory.chosen_area = (size_t)area;
    memory_apply_limit(runtime);
    return machine_end(machine, ENDING_COMMAND);
}

void bazic_compile_memset(Compiler *compiler)
{
    int32_t top = 0;
    if (!scan_unsigned(&compiler->scan, &top))
        compile_fail(compiler, BAZIC_ARGUMENT);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(set_memory_top), 0, top, 0);
}

static Step run(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    TRY(channels_close_from(runtime, 0));
    TRY(print_ready(runtime));
    print_line_end(runtime);
    bazic_of(machine)->default_style = 0;
    return shell_run(machine, instruction->b);
}

void bazic_compile_run(Compiler *compiler)
{
    const int32_t line = optional_argument(compiler, NO_LINE);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(run), 0, line, 0);
}

/* A statement that leaves would never come to the mistake, so a typed one looks first. */
static void check_typed_end(Compiler *compiler)
{
    if (compiler->origin.typed && !bazic_at_statement_end(compiler))
        compile_fail(compiler, BAZIC_ARGUMENT);
}

void bazic_compile_bye(Compiler *compiler)
{
    check_typed_end(compiler);
    emit_call(compiler, NATIVE(close_all));
    emit_native(compiler, NATIVE(machine_end_with), 0, ENDING_LOG_OFF, 0);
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
static Step save(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.existence = (FileExistence)instruction->b};
    TRY(bazic_name_file(machine, string_peek(machine, 0), request.existence == FILE_MUST_BE_NEW,
                        &request));
    const Step step = shell_save(machine, request, 0, UINT16_MAX);
    if (step == STEP_FAIL && machine->failure.fault == FAULT_FILE_MISSING)
        return fail_because(machine, BAZIC_ARGUMENT,
                            "There is no file called %s yet. Use NSAVE to make a new one.",
                            request.name);
    if (step == STEP_FAIL && machine->failure.fault == FAULT_FILE_EXISTS)
        return fail_because(machine, BAZIC_ARGUMENT,
                            "There is already a file called %s. Use SAVE to replace it.",
                            request.name);
    return step == STEP_NEXT ? machine_end(machine, ENDING_COMMAND) : step;
}

void bazic_compile_save(Compiler *compiler)
{
    compile_bare_name(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(save), 0, FILE_MUST_EXIST, 0);
}

/* A program's file grows as it needs to, so the size is only checked. */
void bazic_compile_nsave(Compiler *compiler)
{
    compile_bare_name(compiler);
    optional_argument(compiler, 0);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(save), 0, FILE_MUST_BE_NEW, 0);
}

/* b is the FileLoadPurpose. */
static Step replace_program(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.purpose = (FileLoadPurpose)instruction->b};
    const bool chains = request.purpose == LOAD_TO_CHAIN;
    TRY(bazic_name_file(machine, string_peek(machine, 0), false, &request));
    TRY(channels_close_from(runtime_of(machine), 0));
    const Step step = shell_load(machine, request, (Merge){0}, chains ? THEN_RUN : THEN_PROMPT);
    if (step == STEP_FAIL && machine->failure.fault == FAULT_FILE_MISSING && !chains)
        machine->failure.fault = BAZIC_ARGUMENT;
    if (step == STEP_LEAVE && chains)
        bazic_of(machine)->default_style = 0;
    return step;
}

void bazic_compile_load(Compiler *compiler)
{
    compile_bare_name(compiler);
    bazic_end_arguments(compiler);
    emit_native(compiler, NATIVE(replace_program), 0, LOAD_TO_REPLACE, 0);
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
    check_typed_end(compiler);
}

void bazic_compile_chain(Compiler *compiler)
{
    compile_program_name(compiler);
    emit_native(compiler, NATIVE(replace_program), 0, LOAD_TO_CHAIN, 0);
}

static Step append(Machine *machine, const Instruction *instruction)
{
    const Origin origin = code_origin(&machine->code, machine->pc);
    FileRequest request = {.purpose = LOAD_TO_MERGE};
    TRY(bazic_name_file(machine, string_peek(machine, 0), false, &request));

    return shell_load(machine, request, (Merge){.must_follow = true, .cut = instruction->b},
                      origin.typed ? THEN_PROMPT : THEN_RUN_ONWARD);
}

void bazic_compile_append(Compiler *compiler)
{
    note_line_number(compiler);
    const int32_t cut = optional_argument(compiler, INT32_MAX);
    if (cut != INT32_MAX)
        expect_char(compiler, ',');
    compile_program_name(compiler);
    emit_native(compiler, NATIVE(append), 0, cut, 0);
}
