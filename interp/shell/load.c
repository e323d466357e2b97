#include "interp/shell/load.h"

#include <stdio.h>
#include <string.h>

#include "interp/text/characters.h"

Step load_begin(Shell *shell, Load load, Sequel sequel)
{
    Machine *machine = &shell->runtime.machine;
    /* A program's author goes only with the whole of it, and only at the user's own command. */
    if (!load.replaces || shell_requester(shell) != REQUESTER_USER)
        program_source_add_author(&load.source, shell->source.author);
    shell->load = load;
    shell->sequel = sequel;
    shell->is_steered = false;
    shell->phase = PHASE_LOAD;
    shell->start_line =
        sequel == THEN_RUN_ONWARD ? code_origin(&machine->code, machine->pc).line : NO_LINE;
    return STEP_LEAVE;
}

static Step refuse_line(Shell *shell, Fault fault, size_t column)
{
    Machine *machine = &shell->runtime.machine;
    if (!code_origin(&machine->code, machine->pc).typed)
        return fail(machine, FAULT_BAD_PROGRAM);
    return shell_refuse(shell, fault, column);
}

static Step load_line(Shell *shell, const char *start, size_t length)
{
    Machine *machine = &shell->runtime.machine;
    snprintf(shell->typed, sizeof shell->typed, "%.*s",
             (int)text_left((Text){start, length}, BASIC_LINE_MAX).length, start);
    if (memchr(start, '\0', length) != NULL || !is_digit(start[0]))
        return refuse_line(shell, FAULT_BAD_PROGRAM, 0);
    if (length > entry_most_bytes(shell->compilation.syntax))
        return refuse_line(shell, FAULT_LINE_TOO_LONG, shell->rules->entry.longest + 1U);

    char line[STORED_LINE_MAX + 1];
    memcpy(line, start, length);
    line[length] = '\0';
    Entry entry;
    const Fault fault =
        entry_parse(&shell->rules->entry, shell->compilation.syntax, line, true, &entry);
    if (fault != FAULT_NONE)
        return refuse_line(shell, fault, entry.body);
    /* A line that is out of order moves all those after it. */
    const uint32_t later = shell->staged.lines.count - program_seek(&shell->staged, entry.number);
    charge_bytes(machine, later * sizeof(Line *));
    if (entry.is_empty)
        program_delete(&machine->heap, &shell->staged, entry.number, entry.last);
    else if (!program_put(&machine->heap, &shell->staged, (uint16_t)entry.number, entry.text,
                          entry.body))
        return fail(machine, FAULT_PROGRAM_TOO_LARGE);
    return STEP_NEXT;
}

static Step merge_staged(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    const Program *staged = &shell->staged;
    const uint32_t kept = program_seek(&shell->program, shell->load.merge.cut);
    if (shell->load.merge.must_follow && kept > 0 && staged->lines.count > 0 &&
        staged->lines.items[0]->number <= shell->program.lines.items[kept - 1]->number)
        return fail(machine, FAULT_LINES_OVERLAP);
    LineRange deleted = {shell->load.merge.first_deleted, shell->load.merge.after_deleted - 1};
    if (shell->load.merge.after_deleted > 0)
        change_by_deleting(shell, &deleted, 1);
    if (!change_by_merging(shell, shell->load.merge.cut))
        return fail(machine, FAULT_PROGRAM_TOO_LARGE);
    if (kept == 0) {
        shell->saved_revision = shell->revision;
        shell->source = shell->load.source;
    }
    program_source_add_author(&shell->source, shell->load.source.author);
    return STEP_NEXT;
}

/* A newcomer is not to be handed the files that are open. */
static bool must_close_files(const Shell *shell)
{
    const Load *load = &shell->load;
    return (load->replaces && shell->rules->closes_files != 0) ||
           strcmp(load->source.author, shell->source.author) != 0;
}

/* The user has not asked for this, so none is deleted for having gone unused. */
static Step close_files(Runtime *runtime)
{
    for (uint32_t number = 0; number < CHANNEL_COUNT; number++)
        channel_at(runtime, number)->goes_if_unused = false;
    return channels_close_from(runtime, 0);
}

Step load_continue(Shell *shell)
{
    Runtime *runtime = &shell->runtime;
    Machine *machine = &shell->runtime.machine;
    Load *load = &shell->load;
    const char *text = runtime->host.data;
    const size_t length = runtime->host.reply.length;
    if (text == NULL && length > 0)
        return fail(machine, FAULT_PROGRAM_TOO_LARGE);
    if (load->at == 0 && must_close_files(shell))
        TRY(close_files(runtime));
    while (load->at < length) {
        TRY(check_budget(machine));
        const char *start = text + load->at;
        const char *end = memchr(start, '\n', length - load->at);
        const size_t size = end != NULL ? (size_t)(end - start) : length - load->at;
        load->at += size + 1;
        charge(machine, 20 + size);
        if (size > 0)
            TRY(load_line(shell, start, size));
    }
    host_drop_data(runtime);
    if (!load->replaces)
        return merge_staged(shell);

    change_program(shell);
    shell_program_saved(shell, load->name);
    shell->saved_revision -= load->unsaved;
    shell->source = load->source;
    if (load->is_fresh_start)
        memcpy(shell->output_name, load->name, sizeof shell->output_name);
    return STEP_NEXT;
}
