/* The commands, all of which may stand in a program too. */
#include "interp/dialects/altair/altair.h"
#include "interp/text/characters.h"

enum {
    CLEAR_COST = 100
};

/* a is the room for strings, which share the work area and so need none set aside. */
static Step clear(Machine *machine, const Instruction *instruction)
{
    uint32_t room;
    if (instruction->a != NO_REGISTER)
        TRY(ranged_integer(machine, REGISTER(a), 0, INT16_MAX, "CLEAR's number", &room));
    shell_clear_variables(machine);
    charge(machine, CLEAR_COST);
    return STEP_NEXT;
}

void altair_compile_clear(Compiler *compiler)
{
    if (!microsoft_at_statement_end(compiler))
        compile_number(compiler);
    microsoft_expect_statement_end(compiler);
    emit_with_operands(compiler, NATIVE(clear), 0);
}

void altair_compile_new(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(command_scratch));
}

/* From line b to line c. The original started each line with its line end. */
static Step list(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const Program *program = shell_program(machine);
    if (machine->progress.phase == 0 &&
        program_seek(program, instruction->b) < program_seek(program, instruction->c + 1)) {
        TRY(print_ready(runtime));
        print_line_end(runtime);
        machine->progress.phase++;
    }
    TRY(shell_list(machine, instruction->b, instruction->c));
    return machine_end(machine, ENDING_COMMAND);
}

void altair_compile_list(Compiler *compiler)
{
    int32_t first = 0;
    int32_t last = MICROSOFT_HIGHEST_LINE;
    scan_unsigned(&compiler->scan, &first);
    if (accept_char(compiler, '-'))
        scan_unsigned(&compiler->scan, &last);
    if (first > MICROSOFT_HIGHEST_LINE || last > MICROSOFT_HIGHEST_LINE)
        compile_fail(compiler, FAULT_LINE_NUMBER_HIGH);
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(list), 0, first, last);
}

void altair_compile_run(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler))
        emit_call(compiler, NATIVE(command_run));
    else if (!is_digit(compile_peek(compiler)))
        compile_fail(compiler, FAULT_RUN_ARGUMENT);
    else
        emit_native(compiler, NATIVE(microsoft_run_from), 0, microsoft_expect_destination(compiler),
                    0);
}

/* The name stays on the string stack, since these two are run again when the file has come. */
static Step name_file(Machine *machine, FileRequest *request)
{
    const Text name = string_peek(machine, 0);
    return host_name_file(runtime_of(machine), request, name.start, name.length);
}

static Step save(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.existence = FILE_EITHER};
    (void)instruction;
    TRY(command_check_program(machine));
    TRY(name_file(machine, &request));
    TRY(shell_save(machine, request, 0, UINT16_MAX));
    string_pop(machine);
    return STEP_NEXT;
}

static Step load(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.purpose = LOAD_TO_REPLACE};
    (void)instruction;
    TRY(name_file(machine, &request));
    return shell_load(machine, request, (Merge){.cut = INT32_MAX}, THEN_PROMPT);
}

static void compile_cassette(Compiler *compiler, Native native)
{
    if (accept_char(compiler, '*') || accept_char(compiler, '?') || accept_word(compiler, "PRINT"))
        compile_fail(compiler, ALTAIR_CASSETTE_FORM);
    compile_expression(compiler);
    if (!top_is_string(compiler))
        compile_fail(compiler, ALTAIR_CASSETTE_NAME);
    microsoft_expect_statement_end(compiler);
    emit_with_operands(compiler, native, 0);
}

void altair_compile_csave(Compiler *compiler)
{
    compile_cassette(compiler, NATIVE(save));
}

void altair_compile_cload(Compiler *compiler)
{
    compile_cassette(compiler, NATIVE(load));
}
