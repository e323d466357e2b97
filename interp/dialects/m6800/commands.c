#include <string.h>

#include "interp/dialects/m6800/m6800.h"
#include "interp/shell/commands.h"

static Step list(Basic *basic, const Instruction *instruction)
{
    return command_list(basic, instruction->b, instruction->c);
}

void m6800_compile_list(Compiler *compiler)
{
    m6800_compile_device(compiler);
    const LineRange range = compile_line_range(compiler);
    const int32_t last = range.has_comma ? range.last : range.first;
    expect_line_end(compiler);

    emit_native(compiler, list, 0, range.first, last == NO_LINE ? UINT16_MAX : last);
    emit_call(compiler, print_statement_done);
}

/* A program may be nothing but a RUN, so starting again has to use up the budget. */
static Step run(Basic *basic, const Instruction *instruction)
{
    enum {
        RUN_COST = 100
    };
    (void)instruction;
    charge(basic, RUN_COST);
    return shell_run(basic, NO_LINE);
}

void m6800_compile_run(Compiler *compiler)
{
    compile_whole_line(compiler, run);
}

static Step reset(Basic *basic, const Instruction *instruction)
{
    print_reset_widths(basic);
    basic->print.standing.style = 0;
    basic->tracing = false;
    return command_scratch(basic, instruction);
}

void m6800_compile_new(Compiler *compiler)
{
    compile_whole_line(compiler, reset);
}

/* The name is on the string stack, and an empty one means the tape. */
static Step name_file(Basic *basic, FileRequest *request)
{
    Text name = string_peek(basic, 0);
    while (name.length > 0 && name.start[name.length - 1] == ' ')
        name.length--;
    if (name.length >= 2 && name.start[0] == '"' && name.start[name.length - 1] == '"')
        name = (Text){name.start + 1, name.length - 2};
    request->on_tape = name.length == 0;
    return request->on_tape ? STEP_NEXT : host_name_file(basic, request, name.start, name.length);
}

static Step save(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    FileRequest request = {.existence = FILE_EITHER};
    if (basic->program.lines.count == 0)
        return fail_because(basic, FAULT_BAD_PROGRAM, "There is no program to save.");
    TRY(name_file(basic, &request));
    TRY(command_save(basic, request, 0, UINT16_MAX));
    return shell_end(basic, ENDING_COMMAND);
}

/* b is the FileLoadPurpose. */
static Step load(Basic *basic, const Instruction *instruction)
{
    FileRequest request = {.purpose = (FileLoadPurpose)instruction->b};
    TRY(name_file(basic, &request));
    return command_load(basic, request, (Load){.cut = INT32_MAX}, THEN_PROMPT);
}

void m6800_compile_save(Compiler *compiler)
{
    push_rest_of_line(compiler);
    emit_call(compiler, save);
}

void m6800_compile_load(Compiler *compiler)
{
    push_rest_of_line(compiler);
    emit_native(compiler, load, 0, LOAD_TO_REPLACE, 0);
}

void m6800_compile_append(Compiler *compiler)
{
    push_rest_of_line(compiler);
    emit_native(compiler, load, 0, LOAD_TO_MERGE, 0);
}

/* The original was given its file's name as it started. Here it is the one that the program was
 * last loaded or saved under, and if there is none, the user is asked. */
static Step leave(Basic *basic, const Instruction *instruction)
{
    enum {
        ASKING,
        NAMING,
        SAVING
    };
    M6800 *own = basic->own;
    uint32_t *phase = &basic->progress.phase;
    (void)instruction;
    while (*phase == ASKING) {
        TRY(input_line(basic, "SAVE (Y/N)? "));
        Scanner reply = input_scanner(basic);
        if (scan_peek(&reply) == 'N' ||
            (scan_peek(&reply) == 'Y' && basic->program.lines.count == 0))
            return shell_end(basic, ENDING_SYSTEM);
        if (scan_peek(&reply) == 'Y')
            *phase = basic->shell.name[0] != '\0' ? SAVING : NAMING;
        memcpy(own->exit_name, basic->shell.name, sizeof own->exit_name);
    }
    FileRequest request = {.existence = FILE_EITHER};
    if (*phase == NAMING) {
        TRY(input_line(basic, "FILE NAME? "));
        const char *name = basic->input.line + strspn(basic->input.line, " ");
        TRY(host_name_file(basic, &request, name, strcspn(name, " ")));
        memcpy(own->exit_name, request.name, sizeof own->exit_name);
        *phase = SAVING;
    }
    memcpy(request.name, own->exit_name, sizeof request.name);
    TRY(command_save(basic, request, 0, UINT16_MAX));
    return shell_end(basic, ENDING_SYSTEM);
}

void m6800_compile_exit(Compiler *compiler)
{
    compile_whole_line(compiler, leave);
}
