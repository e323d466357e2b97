#include "interp/basic.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/basic_state.h"
#include "interp/runtime/trace.h"
#include "interp/shell/load.h"
#include "interp/vm/disassembler.h"

extern const TsbModule arithmetic_module, display_module;

const TsbModule *const *basic_standard_modules(void)
{
    static const TsbModule *const modules[] = {&arithmetic_module, &display_module, NULL};
    return modules;
}

Basic *basic_new(const Dialect *dialect, const BasicOptions *options)
{
    Basic *basic = calloc(1, sizeof *basic + dialect->own_size);
    if (basic == NULL)
        return NULL;
    Runtime *runtime = &basic->shell.runtime;
    const Heap heap = {.limit = options->work_area, .countdown = -1, .pool = options->pool};
    basic->dialect = dialect;
    machine_init(&runtime->machine, &dialect->machine, heap, basic + 1);
    runtime_init(runtime, &dialect->runtime, &dialect->syntax.scan);
    shell_init(&basic->shell, &dialect->shell, &dialect->syntax);

    runtime->machine.trace = dialect->machine.trace != NULL ? dialect->machine.trace : trace_line;
    runtime->memory.work_area = options->work_area;
    runtime->clock.source = options->clock;
    runtime->random = (Random){.seed = options->seed, .entropy = options->entropy};
    runtime->random.state = random_next(&runtime->random.entropy);
    runtime->routines = (Routines){options->modules, dialect->name};
    return basic;
}

void basic_free(Basic *basic)
{
    if (basic != NULL)
        shell_free(&basic->shell);
    free(basic);
}

const Dialect *basic_dialect(const Basic *basic)
{
    return basic->dialect;
}

void basic_set_work_area(Basic *basic, size_t bytes)
{
    Runtime *runtime = &basic->shell.runtime;
    runtime->memory.work_area = bytes;
    memory_apply_limit(runtime);
    heap_trim_caches(&runtime->machine.heap);
}

size_t basic_memory_used(const Basic *basic)
{
    return basic->shell.runtime.machine.heap.used;
}

size_t basic_memory_cached(const Basic *basic)
{
    return heap_cached(&basic->shell.runtime.machine.heap);
}

bool basic_evict(Basic *basic)
{
    return heap_evict(&basic->shell.runtime.machine.heap);
}

long basic_fail_allocation(Basic *basic, long count)
{
    Machine *machine = &basic->shell.runtime.machine;
    const long left = machine->heap.countdown;
    machine->heap.countdown = count;
    return left;
}

void basic_set_terminal(Basic *basic, const BasicTerminal *terminal)
{
    basic->shell.runtime.terminal = *terminal;
}

Bus *basic_memory(Basic *basic)
{
    Runtime *runtime = &basic->shell.runtime;
    return memory_make(runtime) == STEP_NEXT ? runtime->memory.bus : NULL;
}

BasicStop basic_run(Basic *basic, int32_t budget)
{
    if (basic->shell.runtime.host.pending)
        return BASIC_WANTS_FILE;
    basic->shell.runtime.machine.budget = budget;
    const BasicStop stop = shell_work(&basic->shell);
    if (stop == BASIC_FINISHED && basic->shell.ending == ENDING_ERROR)
        basic_keep_failed_line(basic);
    return stop;
}

const char *basic_take_output(Basic *basic, size_t *length)
{
    Runtime *runtime = &basic->shell.runtime;
    *length = runtime->print.length;
    runtime->print.taken += runtime->print.length;
    runtime->print.length = 0;
    return runtime->print.output;
}

bool basic_is_busy(const Basic *basic)
{
    const Shell *shell = &basic->shell;
    return (shell->phase != PHASE_PROMPT && shell->phase != PHASE_READ) ||
           shell->runtime.input.channel != NO_CHANNEL;
}

bool basic_is_in_program(const Basic *basic)
{
    return shell_is_in_program(&basic->shell);
}

void basic_interrupt(Basic *basic, bool hard)
{
    if (basic_is_busy(basic) && basic->shell.interrupt != INTERRUPT_HARD)
        basic->shell.interrupt = hard ? INTERRUPT_HARD : INTERRUPT_SOFT;
}

void basic_toggle_output(Basic *basic)
{
    Printer *print = &basic->shell.runtime.print;
    print->is_muted = !print->is_muted && basic_is_busy(basic);
}

bool basic_ignores_interrupt(const Basic *basic)
{
    return basic->shell.rules->ignores_interrupt != NULL && basic_is_in_program(basic) &&
           basic->shell.rules->ignores_interrupt(&basic->shell.runtime.machine);
}

BasicOutcome basic_outcome(const Basic *basic)
{
    switch (basic->shell.ending) {
    case ENDING_ERROR:
        return OUTCOME_ERROR;
    case ENDING_BREAK:
        return OUTCOME_INTERRUPTED;
    case ENDING_SYSTEM:
        return OUTCOME_SYSTEM;
    case ENDING_LOG_OFF:
        return OUTCOME_LOG_OFF;
    case ENDING_REFUSED:
        return OUTCOME_REFUSED;
    default:
        return OUTCOME_DONE;
    }
}

const char *basic_why(const Basic *basic)
{
    return basic->shell.runtime.machine.failure.why;
}

int32_t basic_error_line(const Basic *basic)
{
    return basic->shell.runtime.machine.failure.line;
}

bool basic_ran_to_end(const Basic *basic)
{
    return basic->shell.ending == ENDING_END || basic->shell.ending == ENDING_STOP;
}

void basic_resume(Basic *basic)
{
    Shell *shell = &basic->shell;
    Machine *machine = &shell->runtime.machine;
    const bool was_in_program = shell->ending == ENDING_SYSTEM && shell->ended_line != NO_LINE;
    basic_prompt_again(basic);
    if (was_in_program && machine->control.pause.active) {
        control_continue(machine, NULL);
        shell->phase = PHASE_EXECUTE;
    }
}

BasicKeys basic_keys(const Basic *basic)
{
    BasicKeys keys = basic->shell.rules->keys;
    if (basic->shell.rules->adjust_keys != NULL)
        basic->shell.rules->adjust_keys(&basic->shell.runtime.machine, &keys);
    return keys;
}

BasicLineRequest basic_line_request(Basic *basic)
{
    Shell *shell = &basic->shell;
    const Line *old = shell->offered_line != NO_LINE
                          ? program_find(&basic->shell.program, shell->offered_line)
                          : NULL;
    const bool has_own_prompt = shell->rules->has_own_prompt != NULL &&
                                shell->rules->has_own_prompt(&shell->runtime.machine);
    shell->offered_line = NO_LINE;
    Input *input = &shell->runtime.input;
    const BasicLineRequest request = {shell->phase == PHASE_READ && !has_own_prompt,
                                      input->holds_line, old != NULL ? old->text : NULL,
                                      input->is_hidden, input->drops_type_ahead};
    input->drops_type_ahead = false;
    return request;
}

void basic_give_line(Basic *basic, const char *line, size_t length)
{
    Runtime *runtime = &basic->shell.runtime;
    Input *input = &runtime->input;
    input->overflowed = length > BASIC_LINE_MAX;
    length = input->overflowed ? BASIC_LINE_MAX : length;
    memcpy(input->line, line, length);
    input->line[length] = '\0';
    input->at = 0;
    input->arrived = true;
    Head *head = &runtime->print.heads[HEAD_TERMINAL];
    head->column = input->holds_line ? head->column + (uint32_t)length : 0;
    input->holds_line = false;
}

void basic_give_key(Basic *basic, uint8_t key)
{
    Runtime *runtime = &basic->shell.runtime;
    runtime->input.key = key;
    runtime->input.arrived = true;
    runtime->input.key_ready = false;
}

uint32_t basic_wait_time(const Basic *basic)
{
    const Runtime *runtime = &basic->shell.runtime;
    return runtime->machine.stop == BASIC_WANTS_SLEEP ? runtime->clock.sleep
                                                      : runtime->input.patience;
}

void basic_time_out(Basic *basic)
{
    Input *input = &basic->shell.runtime.input;
    input->arrived = input->timed_out = true;
}

void basic_set_key_ready(Basic *basic, bool ready)
{
    basic->shell.runtime.input.key_ready = ready;
}

void basic_prompt_again(Basic *basic)
{
    Runtime *runtime = &basic->shell.runtime;
    if (basic->shell.ending != ENDING_START || basic->shell.phase != PHASE_PROMPT)
        basic->shell.ending = ENDING_AGAIN;
    basic->shell.phase = PHASE_PROMPT;
    runtime->input.asked = runtime->input.arrived = false;
    runtime->print.heads[HEAD_TERMINAL].column = 0;
}

const FileRequest *basic_file_request(const Basic *basic)
{
    return &basic->shell.runtime.host.request;
}

void basic_file_done(Basic *basic, const FileReply *reply)
{
    host_deliver(&basic->shell.runtime, reply);
}

void basic_file_interrupt(Basic *basic, bool hard)
{
    basic->shell.runtime.host.pending = false;
    basic_interrupt(basic, hard);
}

Requester basic_requester(const Basic *basic)
{
    return shell_requester(&basic->shell);
}

void basic_doubt_file(Basic *basic, int64_t id)
{
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        OpenFile *file = &basic->shell.runtime.channels.files[i];
        file->is_in_doubt |= id == ALL_OPEN_FILES || file->id == id;
    }
}

bool basic_sync(Basic *basic)
{
    Machine *machine = &basic->shell.runtime.machine;
    const BasicStop stop = machine->stop;
    const bool asked = channels_flush(&basic->shell.runtime) == STEP_WAIT;
    machine->stop = stop;
    return asked;
}

static void load_reply(Basic *basic, const char *name, const FileReply *reply, BasicLoadKind kind)
{
    Runtime *runtime = &basic->shell.runtime;
    Load load = {.replaces = true,
                 .unsaved = kind == LOAD_AS_UNSAVED,
                 .is_fresh_start = kind == LOAD_AFRESH,
                 .source = reply->source};
    snprintf(load.name, sizeof load.name, "%s", name);
    basic_prompt_again(basic);
    runtime->host.handler = NULL;
    host_deliver(runtime, reply);
    runtime->host.answered = false;
    basic->shell.runtime.machine.pc = ADDRESS_DONE;
    load_begin(&basic->shell, load, kind == LOAD_AND_RUN ? THEN_RUN : THEN_PROMPT);
}

void basic_load(Basic *basic, const char *name, const char *text, size_t length, BasicLoadKind kind)
{
    load_reply(basic, name, &(FileReply){.data = text, .length = length}, kind);
}

void basic_load_block(Basic *basic, const char *name, void *text, size_t length,
                      const ProgramSource *source, BasicLoadKind kind)
{
    load_reply(basic, name, &(FileReply){.length = length, .block = text, .source = *source}, kind);
}

size_t basic_program_length(const Basic *basic)
{
    return basic->shell.program.length;
}

void basic_program_copy(const Basic *basic, char *out)
{
    program_write(&basic->shell.program, 0, basic->shell.program.lines.count, out);
}

const char *basic_program_line_at(const Basic *basic, size_t index)
{
    const Program *program = &basic->shell.program;
    return index < program->lines.count ? program->lines.items[index]->text : NULL;
}

const char *basic_program_name(const Basic *basic)
{
    return basic->shell.name;
}

uint32_t basic_program_revision(const Basic *basic)
{
    return basic->shell.revision;
}

bool basic_program_unsaved(const Basic *basic)
{
    return basic->shell.program.lines.count > 0 &&
           basic->shell.revision != basic->shell.saved_revision;
}

bool basic_saving_was_declined(const Basic *basic)
{
    return basic->shell.revision == basic->shell.declined_revision;
}

void basic_program_saved(Basic *basic, const char *name, int64_t file)
{
    history_note_save(&basic->shell.history);
    shell_program_saved(&basic->shell, name);
    shell_program_stored(&basic->shell, file);
}

const ProgramSource *basic_program_source(const Basic *basic)
{
    return &basic->shell.source;
}

bool basic_dump(Basic *basic, void (*each)(void *context, const char *line), void *context)
{
    Machine *machine = &basic->shell.runtime.machine;
    const Code *code = &machine->code;
    Step step = STEP_WAIT;
    while (step == STEP_WAIT) {
        machine->budget = INT32_MAX;
        step = compile_program(&basic->shell.compilation);
    }
    if (step != STEP_NEXT)
        return false;

    uint32_t line = 0;
    for (Address address = ADDRESS_DONE + 1; address < code->instructions.count; address++) {
        for (; line < code->lines.count && code->lines.items[line].address == address; line++)
            each(context, basic->shell.program.lines.items[line]->text);
        char instruction[DISASSEMBLY_SIZE];
        char numbered[DISASSEMBLY_SIZE + sizeof "  4294967295  "];
        disassemble(machine, address, instruction);
        snprintf(numbered, sizeof numbered, "%10u  %s", address, instruction);
        each(context, numbered);
    }
    return true;
}
