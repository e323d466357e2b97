/* Stored programs: RUN, LOAD, SAVE, MERGE, CHAIN and COMMON. */
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"
#include "interp/dialects/microsoft/untokenise.h"
#include "interp/text/characters.h"

/* Protection. */

static bool is_marked(Text program)
{
    char start[sizeof "65529 " MICROSOFT_PROTECTED_MARK];
    text_terminate(start, sizeof start, program);
    const char *body = start + strspn(start, "0123456789 ");
    return strncmp(body, MICROSOFT_PROTECTED_MARK, strlen(MICROSOFT_PROTECTED_MARK)) == 0;
}

bool mbasic_is_protected(const Machine *machine)
{
    const Program *program = shell_program(machine);
    return program->lines.count > 0 &&
           is_marked((Text){program->lines.items[0]->text, program->lines.items[0]->length});
}

Step mbasic_check_unprotected(Machine *machine)
{
    return mbasic_is_protected(machine) ? fail(machine, MBASIC_PROTECTED) : STEP_NEXT;
}

/* A file's name stays on the string stack, since what asks for the file is run again when it has
 * come. On an Altair the number of a disk may follow it. */
static void compile_file_name(Compiler *compiler)
{
    compile_string(compiler);
    pop_string(compiler);
    Scanner ahead = compiler->scan;
    if (mbasic_is_cpm(compiler->machine) || !scan_char(&ahead, ','))
        return;
    const char next = scan_take(&ahead);
    const bool is_option = (next == 'A' || next == 'R') && microsoft_sees_statement_end(ahead);
    if (!is_option && accept_char(compiler, ',')) {
        compile_number(compiler);
        pop_number(compiler);
    }
}

/* Takes a comma and one of the letters, and gives that; or gives NUL if there is no comma. */
static char take_option(Compiler *compiler, const char *letters)
{
    char option = '\0';
    if (accept_char(compiler, ',')) {
        option = scan_take(&compiler->scan);
        if (option == '\0' || strchr(letters, option) == NULL)
            compile_fail(compiler, FAULT_SYNTAX);
    }
    microsoft_expect_statement_end(compiler);
    return option;
}

/* b is whether to protect it. */
static Step save(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {.existence = FILE_EITHER};
    if (!instruction->b)
        TRY(mbasic_check_unprotected(machine));
    TRY(mbasic_name_file(machine, string_peek(machine, 0), &request));
    const bool adds_mark = instruction->b && !mbasic_is_protected(machine);
    TRY(shell_save_marked(machine, request, adds_mark ? " " MICROSOFT_PROTECTED_MARK : ""));
    string_pop(machine);
    return STEP_NEXT;
}

void mbasic_compile_save(Compiler *compiler)
{
    compile_file_name(compiler);
    const char option = take_option(compiler, mbasic_is_cpm(compiler->machine) ? "AP" : "A");
    emit_native(compiler, NATIVE(save), 0, option == 'P', 0);
}

/* A program in another dialect has an interpreter of its own, so no file can stay open for it. */
static Step find_if_files_can_stay(Runtime *runtime, FileRequest request, bool *can_stay)
{
    if (!load_may_change_dialect(request.purpose) || !channels_any_open(runtime))
        return STEP_NEXT;
    request.operation = FILE_STAT;
    request.is_bare = false;
    TRY(host_ask(runtime, &request));
    *can_stay = runtime->host.reply.status != FILE_OK || !runtime->host.reply.is_foreign;
    return STEP_NEXT;
}

static Step close_files_unless_kept(Machine *machine, FileRequest request, bool keeps_files)
{
    enum {
        ASKING,
        CLOSING,
        DONE
    };
    uint32_t *phase = &machine->progress.phase;
    if (*phase == ASKING) {
        if (keeps_files)
            TRY(find_if_files_can_stay(runtime_of(machine), request, &keeps_files));
        *phase = keeps_files ? DONE : CLOSING;
    }
    if (*phase == CLOSING)
        TRY(mbasic_close_files(machine));
    *phase = DONE;
    return STEP_NEXT;
}

static Step fetch(Machine *machine, FileLoadPurpose purpose, bool keeps_files, FileRequest *request)
{
    const Host *host = &runtime_of(machine)->host;
    *request = (FileRequest){FILE_LOAD, .purpose = purpose};
    TRY(mbasic_name_file(machine, string_peek(machine, 0), request));
    TRY(close_files_unless_kept(machine, *request, keeps_files));
    TRY(host_do(runtime_of(machine), request));
    if (purpose == LOAD_TO_MERGE && host->reply.length > 0 &&
        is_marked((Text){host->data, host->reply.length}))
        return fail(machine, MBASIC_MERGE_PROTECTED);
    mbasic_of(machine)->keeps_files = keeps_files;
    return STEP_NEXT;
}

/* b is the FileLoadPurpose, and c whether files stay open. */
static Step load(Machine *machine, const Instruction *instruction)
{
    const FileLoadPurpose purpose = (FileLoadPurpose)instruction->b;
    FileRequest request;
    if (purpose == LOAD_TO_MERGE)
        TRY(mbasic_check_unprotected(machine));
    TRY(fetch(machine, purpose, instruction->c, &request));
    return shell_load_fetched(machine, &request, (Merge){.cut = INT32_MAX},
                              purpose == LOAD_TO_CHAIN ? THEN_RUN : THEN_PROMPT, NO_LINE);
}

void mbasic_compile_load(Compiler *compiler)
{
    compile_file_name(compiler);
    const bool runs = take_option(compiler, "R") == 'R';
    emit_native(compiler, NATIVE(load), 0, runs ? LOAD_TO_CHAIN : LOAD_TO_REPLACE, runs);
}

void mbasic_compile_merge(Compiler *compiler)
{
    compile_file_name(compiler);
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(load), 0, LOAD_TO_MERGE, false);
}

static Step run_from(Machine *machine, const Instruction *instruction)
{
    const Step step = microsoft_run_from(machine, instruction);
    if (step == STEP_LEAVE)
        mbasic_types_start_midway(machine);
    return step;
}

void mbasic_compile_run(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler)) {
        emit_call(compiler, NATIVE(command_run));
    } else if (is_digit(compile_peek(compiler))) {
        emit_native(compiler, NATIVE(run_from), 0, microsoft_expect_destination(compiler), 0);
    } else {
        compile_file_name(compiler);
        emit_native(compiler, NATIVE(load), 0, LOAD_TO_CHAIN, take_option(compiler, "R") == 'R');
    }
}

Step mbasic_start(Machine *machine)
{
    Mbasic *own = mbasic_of(machine);
    if (!own->keeps_files)
        TRY(mbasic_close_files(machine));
    own->keeps_files = own->types.starts_midway = false;
    mbasic_restore_functions(machine);
    return STEP_NEXT;
}

/* CHAIN. */

void mbasic_compile_common(Compiler *compiler)
{
    do {
        Name name = {0};
        if (!scan_variable(compiler, &compiler->scan, &name))
            compile_fail(compiler, FAULT_VARIABLE_EXPECTED);
        SymbolClass class = name.is_string ? SYMBOL_STRING : SYMBOL_NUMBER;
        if (accept_char(compiler, '(')) {
            int32_t rank; /* which the compiler for BASIC-80 wanted here */
            scan_unsigned(&compiler->scan, &rank);
            expect_char(compiler, ')');
            class = SYMBOL_ARRAY;
        }
        resolve_name(compiler, &name, class);
        if (!compiler->failed && !compiler->origin.typed)
            variables_find(compiler->machine, name.text, class)->is_common = true;
    } while (accept_char(compiler, ','));
}

/* Checks what COMMON has named, and keeps it if there is any. */
static Step find_common(Machine *machine, Keeping *keeps)
{
    const Variables *variables = &machine->variables;
    charge(machine, variables->symbols.count);
    for (uint32_t i = 0; i < variables->symbols.count; i++) {
        const Symbol *symbol = &variables->symbols.items[i];
        if (symbol->is_common && *keeps == KEEPS_NONE)
            *keeps = KEEPS_COMMON;
        if (symbol->is_common && symbol->class == SYMBOL_ARRAY &&
            variables->arrays.items[symbol->index].cells == NULL)
            return fail_because(machine, MBASIC_NO_ARRAY,
                                "COMMON names the array %s, which has not been made.",
                                symbol->name);
    }
    return STEP_NEXT;
}

typedef struct {
    bool merges, keeps_all, deletes;
    LineRange deleted;
} Chaining;

/* a is the line to start at, or NO_REGISTER; b is where the code's text has a Chaining. */
static Step chain(Machine *machine, const Instruction *instruction)
{
    Mbasic *own = mbasic_of(machine);
    Chaining chaining;
    memcpy(&chaining, machine->code.text.items + instruction->b, sizeof chaining);
    Merge merge = {.cut = INT32_MAX};
    uint32_t line = 0;
    if (instruction->a != NO_REGISTER)
        TRY(microsoft_take_address(machine, REGISTER(a), &line));
    if (chaining.deletes) {
        TRY(mbasic_check_deletion(machine, &chaining.deleted));
        merge.first_deleted = chaining.deleted.first;
        merge.after_deleted = chaining.deleted.last + 1;
    }
    Keeping keeps = chaining.keeps_all ? KEEPS_ALL : chaining.merges ? KEEPS_COMMON : KEEPS_NONE;
    if (!chaining.keeps_all)
        TRY(find_common(machine, &keeps));
    FileRequest request;
    const FileLoadPurpose purpose =
        keeps != KEEPS_NONE || line != 0 ? LOAD_TO_GO_ON : LOAD_TO_CHAIN;
    TRY(fetch(machine, chaining.merges ? LOAD_TO_MERGE : purpose, true, &request));

    machine->variables.keeps = keeps;
    own->keeps_declarations = chaining.merges;
    own->keeps_functions = chaining.merges && chaining.keeps_all;
    own->types.starts_midway = (uint16_t)line != 0;
    return shell_load_fetched(machine, &request, merge, THEN_RUN,
                              (uint16_t)line != 0 ? (uint16_t)line : NO_LINE);
}

void mbasic_compile_chain(Compiler *compiler)
{
    Chaining chaining = {.merges = accept_word(compiler, "MERGE")};
    Register line = NO_REGISTER;
    compile_file_name(compiler);
    if (accept_char(compiler, ',') && compile_peek(compiler) != ',' &&
        !microsoft_at_statement_end(compiler)) {
        compile_number(compiler);
        line = pop_number(compiler);
    }
    chaining.keeps_all = accept_word(compiler, ", ALL");
    chaining.deletes = accept_word(compiler, ", DELETE");
    if (chaining.deletes)
        chaining.deleted = mbasic_take_range(compiler);
    microsoft_expect_statement_end(compiler);
    const Literal stored = add_literal(compiler, (const char *)&chaining, sizeof chaining);
    emit_native(compiler, NATIVE(chain), line, (int32_t)stored.start, 0);
}
