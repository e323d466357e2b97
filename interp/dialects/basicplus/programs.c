/* The commands that name, save, fetch and run programs, and CHAIN. Each native has a name on the
 * string stack, where it stays while the host is at work. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"

#define NO_NAME "NONAME"
#define SOURCE ".BAS"

/* Names. */

Text basicplus_program_name(const Machine *machine)
{
    const char *name = shell_program_name(machine);
    name = strchr(name, '/') != NULL ? strchr(name, '/') + 1 : name + strspn(name, "$*");
    name = name[0] != '\0' ? name : NO_NAME;
    return (Text){name, strcspn(name, ".")};
}

bool basicplus_is_compiled(const Machine *machine)
{
    const char *extension = strrchr(shell_program_name(machine), '.');
    return extension != NULL && strcmp(extension, BASICPLUS_COMPILED) == 0;
}

Step basicplus_need_source(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return basicplus_is_compiled(machine) ? fail(machine, BASICPLUS_EXECUTE_ONLY) : STEP_NEXT;
}

/* An owner's name may have a dot in it too. */
static bool has_extension(Text name)
{
    const char *dot = memrchr(name.start, '.', name.length);
    return dot != NULL && memchr(dot, '/', name.length - (size_t)(dot - name.start)) == NULL;
}

static Step name_program(Machine *machine, const char *extension, FileRequest *request)
{
    Text name = text_left(string_peek(machine, 0), BASIC_LINE_MAX);
    file_name_unquote(&name.start, &name.length);
    char whole[BASIC_LINE_MAX + sizeof SOURCE];
    memcpy(whole, name.start, name.length);
    const char *end = stpcpy(whole + name.length, has_extension(name) ? "" : extension);
    return basicplus_name_file(machine, (Text){whole, (size_t)(end - whole)}, request);
}

static Step push_own_name(Machine *machine, const Instruction *instruction)
{
    const Text name = basicplus_program_name(machine);
    (void)instruction;
    return string_push(machine, name.start, name.length);
}

/* b is whether it is a new one. */
static Step ask_for_name(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    TRY(input_reply(runtime, instruction->b ? "New file name--" : "Old file name--",
                    BASIC_LINE_MAX));
    const char *name = input_is_spent(runtime) ? NO_NAME : runtime->input.line;
    return string_push(machine, name, strlen(name));
}

/* If no name has been typed, it comes from `otherwise`, which is given `b`. */
static void compile_name(Compiler *compiler, Native otherwise, bool b)
{
    if (compile_peek(compiler) != '\0')
        push_rest_of_line(compiler);
    else
        emit_string_source(compiler, otherwise, b, 0);
}

/* NEW and RENAME. */

/* b is whether to erase it. */
static Step name_work_area(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {0};
    TRY(name_program(machine, SOURCE, &request));
    if (instruction->b) {
        TRY(channels_close_from(runtime_of(machine), 0));
        shell_erase(machine);
    }
    shell_name_program(machine, request.name);
    return machine_end(machine, ENDING_COMMAND);
}

void basicplus_compile_new(Compiler *compiler)
{
    compile_name(compiler, NATIVE(ask_for_name), true);
    emit_native(compiler, NATIVE(name_work_area), 0, true, 0);
}

void basicplus_compile_rename(Compiler *compiler)
{
    emit_call(compiler, NATIVE(basicplus_need_source));
    if (compile_peek(compiler) == '\0')
        compile_fail(compiler, BASICPLUS_TOO_FEW_ARGUMENTS);
    push_rest_of_line(compiler);
    emit_native(compiler, NATIVE(name_work_area), 0, false, 0);
}

/* OLD and APPEND. */

/* b is the FileLoadPurpose. */
static Step fetch(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.purpose = (FileLoadPurpose)instruction->b};
    TRY(name_program(machine, SOURCE, &request));
    return shell_load(machine, request, (Merge){.cut = INT32_MAX}, THEN_PROMPT);
}

void basicplus_compile_old(Compiler *compiler)
{
    compile_name(compiler, NATIVE(ask_for_name), false);
    emit_native(compiler, NATIVE(fetch), 0, LOAD_TO_REPLACE, 0);
}

void basicplus_compile_append(Compiler *compiler)
{
    emit_call(compiler, NATIVE(basicplus_need_source));
    compile_name(compiler, NATIVE(ask_for_name), false);
    emit_native(compiler, NATIVE(fetch), 0, LOAD_TO_MERGE, 0);
}

/* SAVE, REPLACE, COMPILE and UNSAVE. */

/* b is the FileExistence. The work area keeps its own name. */
static Step save(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.existence = (FileExistence)instruction->b};
    char own_name[FILE_NAME_MAX + 1];
    snprintf(own_name, sizeof own_name, "%s", shell_program_name(machine));
    TRY(name_program(machine, SOURCE, &request));
    const Step step = shell_save(machine, request, 0, UINT16_MAX);
    if (step == STEP_FAIL && machine->failure.fault == FAULT_FILE_EXISTS)
        return fail(machine, BASICPLUS_ALREADY_SAVED);
    TRY(step);
    shell_name_program(machine, own_name);
    return machine_end(machine, ENDING_COMMAND);
}

static Step save_compiled(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.existence = FILE_EITHER};
    (void)instruction;
    TRY(name_program(machine, BASICPLUS_COMPILED, &request));
    TRY(shell_save_copy(machine, request));
    return machine_end(machine, ENDING_COMMAND);
}

static void compile_saving(Compiler *compiler, Native native, FileExistence existence)
{
    emit_call(compiler, NATIVE(basicplus_need_source));
    compile_name(compiler, NATIVE(push_own_name), false);
    emit_native(compiler, native, 0, (int32_t)existence, 0);
}

void basicplus_compile_save(Compiler *compiler)
{
    compile_saving(compiler, NATIVE(save), FILE_MUST_BE_NEW);
}

void basicplus_compile_replace(Compiler *compiler)
{
    compile_saving(compiler, NATIVE(save), FILE_EITHER);
}

void basicplus_compile_compile(Compiler *compiler)
{
    compile_saving(compiler, NATIVE(save_compiled), FILE_EITHER);
}

static Step unsave(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {FILE_DESTROY};
    (void)instruction;
    TRY(name_program(machine, SOURCE, &request));
    TRY(host_do(runtime_of(machine), &request));
    return machine_end(machine, ENDING_COMMAND);
}

void basicplus_compile_unsave(Compiler *compiler)
{
    compile_name(compiler, NATIVE(push_own_name), false);
    emit_call(compiler, NATIVE(unsave));
}

/* RUN and CHAIN. */

/* b is the register that has the line to start at, or NO_REGISTER. */
static Step chain(Machine *machine, const Instruction *instruction)
{
    enum {
        CLOSING,
        TRYING_COMPILED,
        TRYING_SOURCE
    };
    Runtime *runtime = runtime_of(machine);
    uint32_t *phase = &machine->progress.phase;
    FileRequest request = {FILE_LOAD, .purpose = LOAD_TO_CHAIN};
    if (*phase == CLOSING) {
        TRY(channels_close_from(runtime, 0));
        *phase = has_extension(string_peek(machine, 0)) ? TRYING_SOURCE : TRYING_COMPILED;
    }
    if (*phase == TRYING_COMPILED) {
        TRY(name_program(machine, BASICPLUS_COMPILED, &request));
        TRY(host_ask(runtime, &request));
        *phase = runtime->host.reply.status == FILE_OK ? TRYING_COMPILED : TRYING_SOURCE;
    }
    if (*phase == TRYING_SOURCE) {
        TRY(name_program(machine, SOURCE, &request));
        TRY(host_do(runtime, &request));
    }
    const int64_t line = instruction->b != NO_REGISTER ? INTEGER(b) : 0;
    return shell_load_fetched(machine, &request, (Merge){.cut = INT32_MAX}, THEN_RUN,
                              line > 0 ? (int32_t)line : NO_LINE);
}

void basicplus_compile_chain(Compiler *compiler)
{
    Register line = NO_REGISTER;
    compile_string(compiler);
    if (!basicplus_at_statement_end(compiler)) {
        compile_number(compiler);
        line = pop_as(compiler, TYPE_INTEGER);
    }
    emit_native(compiler, NATIVE(chain), 0, line, 0);
}

static Step run(Machine *machine, const Instruction *instruction)
{
    TRY(channels_close_from(runtime_of(machine), 0));
    return command_run(machine, instruction);
}

void basicplus_compile_run_bare(Compiler *compiler)
{
    if (compile_peek(compiler) == '\0') {
        emit_call(compiler, NATIVE(run));
        return;
    }
    push_rest_of_line(compiler);
    emit_native(compiler, NATIVE(chain), 0, NO_REGISTER, 0);
}

void basicplus_compile_run(Compiler *compiler)
{
    if (compile_peek(compiler) == '\0')
        emit_call(compiler, NATIVE(basicplus_print_heading));
    basicplus_compile_run_bare(compiler);
}
