#include "interp/shell/commands.h"

#include <stdio.h>
#include <string.h>

#include "interp/text/characters.h"
#include "interp/vm/machine.h"

Step command_list(Basic *basic, int64_t first, int64_t last)
{
    const Program *program = &basic->program;
    const uint32_t from = program_seek(program, first);
    const uint32_t to = program_seek(program, last + 1);
    for (uint32_t *done = &basic->progress.index; from + *done < to; ++*done) {
        TRY(check_budget(basic));
        TRY(print_ready(basic));
        print_source(basic, program->lines.items[from + *done]->text);
        print_line_end(basic);
    }
    return STEP_NEXT;
}

Step command_save(Basic *basic, FileRequest request, int64_t first, int64_t last)
{
    const Program *program = &basic->program;
    const uint32_t from = program_seek(program, first);
    const uint32_t to = program_seek(program, last + 1);
    Host *host = &basic->host;
    if (!host->answered) {
        /* A program that fills the work area must still be saved, so its copy is allowed over. */
        request.length = program_write(program, from, to, NULL);
        host_drop_data(basic);
        basic->heap.grace = basic->heap.used + request.length + BASIC_LINE_MAX;
        host->data = heap_allocate(&basic->heap, request.length);
        basic->heap.grace = 0;
        if (host->data == NULL)
            return fail(basic, FAULT_MEMORY);
        program_write(program, from, to, host->data);
        charge_bytes(basic, request.length);
    }
    request.operation = FILE_SAVE;
    request.data = host->data;
    TRY(host_do(basic, &request));
    if (from == 0 && to == program->lines.count)
        basic_program_saved(basic, request.on_tape ? basic->shell.name : request.name);
    return STEP_NEXT;
}

Step command_begin_load(Basic *basic, Load load, Sequel sequel)
{
    Shell *shell = &basic->shell;
    shell->load = load;
    shell->sequel = sequel;
    shell->refused_line = 0;
    shell->phase = PHASE_LOAD;
    if (sequel != THEN_RUN_ONWARD)
        shell->start_line = NO_LINE;
    return STEP_LEAVE;
}

Step command_load(Basic *basic, FileRequest request, Load load, Sequel sequel)
{
    request.operation = FILE_LOAD;
    TRY(host_do(basic, &request));
    load.replaces = request.purpose != LOAD_TO_MERGE;
    memcpy(load.name, request.name, sizeof load.name);
    return command_begin_load(basic, load, sequel);
}

Step command_scratch(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    shell_scratch(basic);
    return shell_end(basic, ENDING_COMMAND);
}

Step command_read_tape(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    return command_load(basic, (FileRequest){.on_tape = true}, (Load){.cut = INT32_MAX},
                        THEN_PROMPT);
}

static Step refuse_line(Basic *basic, Fault fault, size_t column)
{
    basic->shell.refused_line = basic->shell.load.line;
    if (!code_origin(&basic->code, basic->pc).typed)
        return fail(basic, FAULT_BAD_PROGRAM);
    return shell_refuse(basic, fault, column);
}

static Step load_line(Basic *basic, const char *start, size_t length)
{
    Shell *shell = &basic->shell;
    snprintf(shell->typed, sizeof shell->typed, "%.*s",
             (int)text_left((Text){start, length}, BASIC_LINE_MAX).length, start);
    if (memchr(start, '\0', length) != NULL || !is_digit(start[0]))
        return refuse_line(basic, FAULT_BAD_PROGRAM, 0);
    if (length > BASIC_LINE_MAX)
        return refuse_line(basic, FAULT_LINE_TOO_LONG, basic->dialect->entry.longest + 1U);

    Entry entry;
    const Fault fault = entry_parse(basic->dialect, shell->typed, true, &entry);
    if (fault != FAULT_NONE)
        return refuse_line(basic, fault, entry.body);
    if (entry.is_empty)
        program_delete(&basic->heap, &shell->staged, entry.number, entry.last);
    else if (!program_put(&basic->heap, &shell->staged, (uint16_t)entry.number, entry.text,
                          entry.body))
        return fail(basic, FAULT_PROGRAM_TOO_LARGE);
    return STEP_NEXT;
}

static Step merge_staged(Basic *basic)
{
    Shell *shell = &basic->shell;
    const Program *staged = &shell->staged;
    const uint32_t kept = program_seek(&basic->program, shell->load.cut);
    if (shell->load.must_follow && kept > 0 && staged->lines.count > 0 &&
        staged->lines.items[0]->number <= basic->program.lines.items[kept - 1]->number)
        return fail(basic, FAULT_LINES_OVERLAP);
    if (!program_merge(&basic->heap, &basic->program, &shell->staged, shell->load.cut))
        return fail(basic, FAULT_PROGRAM_TOO_LARGE);
    shell_program_changed(basic);
    if (kept == 0)
        shell->saved_revision = shell->revision;
    return STEP_NEXT;
}

Step command_continue_load(Basic *basic)
{
    Shell *shell = &basic->shell;
    Load *load = &shell->load;
    const char *text = basic->host.data;
    const size_t length = basic->host.reply.length;
    if (text == NULL && length > 0)
        return fail(basic, FAULT_PROGRAM_TOO_LARGE);
    while (load->at < length) {
        TRY(check_budget(basic));
        const char *start = text + load->at;
        const char *end = memchr(start, '\n', length - load->at);
        const size_t size = end != NULL ? (size_t)(end - start) : length - load->at;
        load->at += size + 1;
        load->line++;
        charge(basic, 20 + size);
        if (size > 0)
            TRY(load_line(basic, start, size));
    }
    host_drop_data(basic);
    if (!load->replaces)
        return merge_staged(basic);

    shell_scratch(basic);
    basic->program = shell->staged;
    shell->staged = (Program){0};
    basic_program_saved(basic, load->name);
    shell->saved_revision -= load->unsaved;
    return STEP_NEXT;
}
