#include "interp/shell/requests.h"

#include <stdio.h>
#include <string.h>

#include "interp/shell/load.h"
#include "interp/vm/bookmarks.h"

static const Shell *const_shell_of(const Machine *machine)
{
    return (const Shell *)machine;
}

const Program *shell_program(const Machine *machine)
{
    return &const_shell_of(machine)->program;
}

Compilation *shell_compilation(Machine *machine)
{
    return &shell_of(machine)->compilation;
}

const char *shell_program_name(const Machine *machine)
{
    return const_shell_of(machine)->name;
}

bool shell_program_is_restored(const Machine *machine)
{
    return const_shell_of(machine)->load.unsaved;
}

void shell_note_whole_run(Machine *machine)
{
    shell_of(machine)->is_whole_run = true;
}

void shell_name_program(Machine *machine, const char *name)
{
    snprintf(shell_of(machine)->name, sizeof shell_of(machine)->name, "%s", name);
}

const char *shell_output_name(const Machine *machine)
{
    const Shell *shell = const_shell_of(machine);
    return shell->output_name[0] != '\0' ? shell->output_name : shell->name;
}

void shell_decline_saving(Machine *machine)
{
    Shell *shell = shell_of(machine);
    shell->declined_revision = shell->revision;
}

const char *shell_typed_line(const Machine *machine)
{
    return const_shell_of(machine)->typed;
}

int32_t shell_ended_line(const Machine *machine)
{
    return const_shell_of(machine)->ended_line;
}

Step shell_list(Machine *machine, int64_t first, int64_t last)
{
    Runtime *runtime = runtime_of(machine);
    const Program *program = shell_program(machine);
    const uint32_t from = program_seek(program, first);
    const uint32_t to = program_seek(program, last + 1);
    for (uint32_t *done = &machine->progress.index; from + *done < to; ++*done) {
        TRY(check_budget(machine));
        TRY(print_ready(runtime));
        const Line *line = program->lines.items[from + *done];
        if (shell_of(machine)->rules->list_line != NULL)
            shell_of(machine)->rules->list_line(machine, line);
        else
            print_line(runtime, line->text);
    }
    return STEP_NEXT;
}

/* Into the host's data. It counts the lines in machine->progress.index. */
static Step copy_lines(Shell *shell, uint32_t from, uint32_t to, size_t extra)
{
    Machine *machine = &shell->runtime.machine;
    const Program *program = &shell->program;
    const Host *host = &shell->runtime.host;
    uint32_t next = from + machine->progress.index;
    if (next == from) {
        const bool is_whole = from == 0 && to == program->lines.count;
        const size_t length =
            extra + (is_whole ? program->length : program_write(program, from, to, NULL));

        /* A program that fills the work area must still be saved, so its copy is allowed over. */
        machine->heap.grace = machine->heap.used + length + BASIC_LINE_MAX;
        host_keep_data(&shell->runtime, NULL, length);
        machine->heap.grace = 0;
        if (host->data == NULL)
            return fail(machine, FAULT_MEMORY);
        shell->copied = 0;
    }
    for (;;) {
        const size_t length = program_write_piece(program, &next, to, host->data + shell->copied);
        shell->copied += length;
        machine->progress.index = next - from;
        charge(machine, length / 4);
        if (next >= to)
            return STEP_NEXT;
        TRY(check_budget(machine));
    }
}

static Step store(Machine *machine, FileRequest request, uint32_t from, uint32_t to, Text mark)
{
    Shell *shell = shell_of(machine);
    const Program *program = &shell->program;
    Host *host = &shell->runtime.host;
    if (!host->answered)
        TRY(copy_lines(shell, from, to, mark.length));
    if (!host->answered && mark.length > 0) {
        const size_t body = program->lines.items[from]->body;
        memmove(host->data + body + mark.length, host->data + body, shell->copied - body);
        memcpy(host->data + body, mark.start, mark.length);
    }
    request.operation = FILE_SAVE;
    request.displaces = shell->runtime.rules->file_names.marks_programs;
    request.data = host->data;
    request.length = host->data_size;
    TRY(host_do(&shell->runtime, &request));
    history_note_save(&shell->history);
    return STEP_NEXT;
}

static Step save(Machine *machine, FileRequest request, int64_t first, int64_t last, Text mark)
{
    Shell *shell = shell_of(machine);
    const Program *program = &shell->program;
    const uint32_t from = program_seek(program, first);
    const uint32_t to = program_seek(program, last + 1);
    TRY(store(machine, request, from, to, mark));
    if (from != 0 || to != program->lines.count)
        return STEP_NEXT;
    shell_program_saved(shell, request.on_tape ? shell->name : shell->runtime.host.request.name);
    if (!request.on_tape)
        shell_program_stored(shell, shell->runtime.host.reply.id);
    return STEP_NEXT;
}

Step shell_save_copy(Machine *machine, FileRequest request)
{
    request.is_derived = true;
    return store(machine, request, 0, shell_program(machine)->lines.count, (Text){0});
}

Step shell_save(Machine *machine, FileRequest request, int64_t first, int64_t last)
{
    return save(machine, request, first, last, (Text){0});
}

Step shell_save_marked(Machine *machine, FileRequest request, const char *mark)
{
    const bool has_lines = shell_program(machine)->lines.count > 0;
    return save(machine, request, 0, UINT16_MAX, (Text){mark, has_lines ? strlen(mark) : 0});
}

Step shell_load(Machine *machine, FileRequest request, Merge merge, Sequel sequel)
{
    request.operation = FILE_LOAD;
    TRY(host_do(runtime_of(machine), &request));
    return shell_load_fetched(machine, &request, merge, sequel, NO_LINE);
}

Step shell_load_fetched(Machine *machine, const FileRequest *request, Merge merge, Sequel sequel,
                        int32_t line)
{
    Shell *shell = shell_of(machine);
    Load load = {request->purpose != LOAD_TO_MERGE, merge,
                 .source = runtime_of(machine)->host.reply.source};
    memcpy(load.name, runtime_of(machine)->host.request.name, sizeof load.name);
    const Step step = load_begin(shell, load, sequel);
    if (sequel != THEN_RUN)
        return step;
    shell->start_line = line;

    /* A run that is steered keeps its rights only if its owner's own program did that. */
    shell->is_steered = line != NO_LINE || !load.replaces || machine->variables.keeps != KEEPS_NONE;
    if (shell->is_steered)
        shell->is_whole_run = runtime_of(machine)->host.reply.is_of_same_owner;
    return step;
}

Step shell_compile_again(Machine *machine)
{
    Shell *shell = shell_of(machine);
    Compilation *compilation = &shell->compilation;
    machine->pc++;
    bookmarks_place(machine);
    shell->resume = machine->pc;
    shell->has_typed_code =
        compilation->typed_end.instructions > compilation->program_end.instructions ||
        !compilation->is_current;
    machine->pc = ADDRESS_DONE;
    compilation->is_current = false;
    compilation->is_again = true;
    return shell_enter_phase(shell, PHASE_COMPILE_AGAIN);
}

void shell_forget_code(Machine *machine)
{
    shell_of(machine)->compilation.is_current = false;
}

bool shell_can_trace(const Machine *machine)
{
    return !const_shell_of(machine)->compilation.has_untraceable_lines;
}

Step shell_run(Machine *machine, int32_t line)
{
    Shell *shell = shell_of(machine);
    shell->sequel = THEN_RUN;
    shell->start_line = line;
    shell->is_steered = line != NO_LINE;
    return shell_enter_phase(shell, PHASE_COMPILE);
}

void shell_begin_fragment(Machine *machine, Compiler *compiler, Scanner text)
{
    compile_begin_fragment(compiler, &shell_of(machine)->compilation, text);
}

void shell_clear_variables(Machine *machine)
{
    const ShellRules *rules = shell_of(machine)->rules;
    control_reset(machine);
    variables_clear(machine);
    routines_reset(runtime_of(machine));
    machine->control.next_datum = 0;
    if (rules->clear != NULL)
        rules->clear(machine);
}

void shell_offer_line(Machine *machine, int32_t number)
{
    shell_of(machine)->offered_line = number;
}

void shell_type_command(Machine *machine, const char *command)
{
    Shell *shell = shell_of(machine);
    snprintf(shell->typed, sizeof shell->typed, "%s", command);
    shell->is_typed_for_user = true;
}

Step shell_enter_line(Machine *machine, const char *line)
{
    TRY(shell_store_line(shell_of(machine), line));
    return machine_end(machine, ENDING_EDIT);
}

void shell_delete_lines(Machine *machine, LineRange *ranges, size_t count)
{
    change_by_deleting(shell_of(machine), ranges, count);
}

void shell_erase(Machine *machine)
{
    shell_of(machine)->load.unsaved = false;
    change_program(shell_of(machine));
}
