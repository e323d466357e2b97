/* The disk statements, which turn the terminal's input and output to files. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/rca/rca.h"
#include "interp/text/characters.h"

enum {
    NAME_LONGEST = 6,
    EXTENSION_LONGEST = 3
};

static const RcaDevice devices[] = {{"#LP", CHANNEL_PRINTER}, {"#SC", HEAD_TERMINAL}};

static void direct_output(Machine *machine, uint32_t head)
{
    machine->standing_output.head = machine->output.head = head;
}

void rca_use_terminal(Machine *machine)
{
    runtime_of(machine)->input.channel = NO_CHANNEL;
    direct_output(machine, HEAD_TERMINAL);
}

/* Names. */

/* Reads NAME.EXT:1. A colon with no digit after it ends the statement. A file that is only read may
 * have been stored under a longer name by the system. */
static bool scan_file_name(Scanner *scanner, bool to_write, char name[BASIC_LINE_MAX + 1])
{
    char *end = name;
    memset(name, 0, BASIC_LINE_MAX + 1);
    for (size_t i = 0; to_write && i < COUNT_OF(devices); i++) {
        if (scan_word(scanner, devices[i].name)) {
            memcpy(name, devices[i].name, strlen(devices[i].name) + 1);
            return true;
        }
    }
    scan_file_owner(scanner, &end);
    if (!scan_letters_and_digits(scanner, &end, to_write ? NAME_LONGEST : FILE_OWN_NAME_MAX))
        return false;
    if (scan_peek(scanner) == '.') {
        *end++ = scan_take(scanner);
        if (!scan_letters_and_digits(scanner, &end, EXTENSION_LONGEST))
            return false;
    }
    Scanner ahead = *scanner;
    if (!scan_char(&ahead, ':') || !is_digit(scan_peek(&ahead)))
        return true;
    *end++ = ':';
    *end = scan_take(&ahead);
    *scanner = ahead;
    return *end <= '1';
}

/* Opening and closing. Each step is an instruction of its own, so each can wait by itself. */

/* Ends a record of the file being written, if there is one. */
static Step end_record(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    const Channel *channel = channel_at(runtime, RCA_WRITE_CHANNEL);
    if (channel->file != NULL && !channel->lost_output) {
        TRY(channel_ready_to_print(runtime, RCA_WRITE_CHANNEL, 2));
        channel_put(runtime, RCA_WRITE_CHANNEL, RCA_DC3 "\r", 2);
        runtime->print.heads[RCA_WRITE_CHANNEL].column = 0;
    }
    direct_output(machine, HEAD_TERMINAL);
    return STEP_NEXT;
}

/* The channel is a. */
static Step close_file(Machine *machine, const Instruction *instruction)
{
    if (instruction->a == RCA_WRITE_CHANNEL)
        ((Rca *)machine->own)->device = NULL;
    return channel_close(runtime_of(machine), (uint32_t)instruction->a);
}

static Step open_named(Machine *machine, uint32_t number, Text name)
{
    Runtime *runtime = runtime_of(machine);
    Channel *channel = channel_at(runtime, number);
    const bool to_write = number == RCA_WRITE_CHANNEL;
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        if (name.length == strlen(devices[i].name) &&
            memcmp(name.start, devices[i].name, name.length) == 0) {
            ((Rca *)machine->own)->device = &devices[i];
            return STEP_NEXT;
        }
    }
    if (channel->file == NULL) {
        FileRequest request = {.existence = to_write ? FILE_EITHER : FILE_MUST_EXIST,
                               .type = FILE_TYPE_TEXT,
                               .checks_type = true};
        TRY(host_name_file(runtime, &request, name.start, name.length));
        TRY(channel_open(runtime, number, request));
    }
    if (to_write) {
        /* The old contents go with the first write that is stored, and stay if that fails. */
        TRY(channel_ready_to_print(runtime, number, 0));
        assert(channel->file != NULL);
        channel->file->starts_afresh = channel->file->stored_size > 0;
        channel->file->size = 0;
    }
    return STEP_NEXT;
}

static Step open_file(Machine *machine, const Instruction *instruction)
{
    TRY(open_named(machine, (uint32_t)instruction->a, string_peek(machine, 0)));
    string_pop(machine);
    return STEP_NEXT;
}

/* Asks for a name until it gets one that will do. */
static Step ask_and_open(Machine *machine, const Instruction *instruction)
{
    enum {
        FIRST_ASKING,
        OPENING,
        ASKING_AGAIN
    };
    Runtime *runtime = runtime_of(machine);
    const bool to_write = instruction->a == RCA_WRITE_CHANNEL;
    const char *question = to_write ? "WRITE? " : "READ? ";
    uint32_t *phase = &machine->progress.phase;
    rca_use_terminal(machine);
    for (;; *phase = ASKING_AGAIN) {
        if (*phase != OPENING)
            TRY(input_line(runtime, *phase == ASKING_AGAIN ? "? " : question));
        *phase = OPENING;
        TRY(print_ready(runtime));
        char name[BASIC_LINE_MAX + 1];
        Scanner scanner = input_scanner(runtime);
        const Step step =
            scan_file_name(&scanner, to_write, name) && scan_peek(&scanner) == '\0'
                ? open_named(machine, (uint32_t)instruction->a, (Text){name, strlen(name)})
                : fail(machine, FAULT_FILE_NAME);
        if (step == STEP_NEXT)
            return input_begin(machine, instruction);
        if (step != STEP_FAIL || (machine->failure.fault != FAULT_FILE_NAME &&
                                  machine->failure.fault != FAULT_FILE_MISSING))
            return step;
        print_line(runtime, failure_name(machine));
    }
}

static void emit_close(Compiler *compiler, uint32_t channel)
{
    if (channel == RCA_WRITE_CHANNEL)
        emit_call(compiler, NATIVE(end_record));
    emit_native(compiler, NATIVE(close_file), (int32_t)channel, 0, 0);
}

static void compile_optional_name(Compiler *compiler, uint32_t channel)
{
    char name[BASIC_LINE_MAX + 1];
    if (at_colon_or_line_end(compiler))
        return;
    if (!scan_file_name(&compiler->scan, channel == RCA_WRITE_CHANNEL, name) ||
        !at_colon_or_line_end(compiler))
        compile_fail(compiler, FAULT_FILE_NAME);
    emit_close(compiler, channel);
    push_literal(compiler, name, strlen(name));
    emit_native(compiler, NATIVE(open_file), (int32_t)channel, 0, 0);
}

/* Turning input and output. */

static Step read_disk(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    if (channel_at(runtime, RCA_READ_CHANNEL)->file == NULL)
        return fail_because(machine, FAULT_FILE_MISSING,
                            "No file is open for reading; give DIN a name, or use RFLN first.");
    runtime->input.channel = RCA_READ_CHANNEL;
    return STEP_NEXT;
}

static Step write_disk(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    const RcaDevice *device = ((const Rca *)machine->own)->device;
    if (device == NULL && channel_at(runtime_of(machine), RCA_WRITE_CHANNEL)->file == NULL)
        return fail_because(machine, FAULT_FILE_MISSING,
                            "No file is open for writing; give DOUT a name, or use WFLN first.");
    direct_output(machine, device != NULL ? device->head : RCA_WRITE_CHANNEL);
    return STEP_NEXT;
}

static Step read_terminal(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    runtime_of(machine)->input.channel = NO_CHANNEL;
    return STEP_NEXT;
}

static Step write_to_head(Machine *machine, const Instruction *instruction)
{
    direct_output(machine, (uint32_t)instruction->a);
    return STEP_NEXT;
}

void rca_compile_din(Compiler *compiler)
{
    compile_optional_name(compiler, RCA_READ_CHANNEL);
    emit_call(compiler, NATIVE(read_disk));
}

void rca_compile_dout(Compiler *compiler)
{
    compile_optional_name(compiler, RCA_WRITE_CHANNEL);
    emit_call(compiler, NATIVE(write_disk));
}

void rca_compile_rfln(Compiler *compiler)
{
    emit_close(compiler, RCA_READ_CHANNEL);
    emit_native(compiler, NATIVE(ask_and_open), RCA_READ_CHANNEL, 0, 0);
}

void rca_compile_wfln(Compiler *compiler)
{
    emit_close(compiler, RCA_WRITE_CHANNEL);
    emit_native(compiler, NATIVE(ask_and_open), RCA_WRITE_CHANNEL, 0, 0);
}

void rca_compile_weof(Compiler *compiler)
{
    emit_call(compiler, NATIVE(end_record));
}

void rca_compile_close(Compiler *compiler)
{
    emit_close(compiler, RCA_WRITE_CHANNEL);
}

void rca_compile_tin(Compiler *compiler)
{
    emit_call(compiler, NATIVE(read_terminal));
}

void rca_compile_tout(Compiler *compiler)
{
    emit_native(compiler, NATIVE(write_to_head), HEAD_TERMINAL, 0, 0);
}

void rca_compile_nout(Compiler *compiler)
{
    emit_native(compiler, NATIVE(write_to_head), HEAD_NOWHERE, 0, 0);
}

/* There are no strings. INPUT takes the 0, and the name is left in its buffer in memory. */
void rca_write_record(const NumberFormat *format, const Record *record, RecordFile *file)
{
    char name[sizeof "0," + FILE_OWNER_MAX];
    (void)format;
    snprintf(name, sizeof name, "0,%s", record->name);
    record_write_text(record, name, "\r\n", file);
}
