/* OPEN, CLOSE and RESTORE #. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/m6800/m6800.h"

enum {
    OPEN_FILES_MAX = 3,
    NAME_LONGEST = 8,
    SUFFIX_LONGEST = 2
};

static Step check_number_range(Machine *machine, Value number, uint32_t *channel)
{
    const int64_t integer = number_truncate(machine->number, number);
    const bool is_good = integer >= M6800_FIRST_FILE && integer <= M6800_LAST_FILE;
    *channel = is_good ? (uint32_t)integer : 0;
    return is_good ? STEP_NEXT : fail(machine, M6800_FILE_NUMBER);
}

static Step find_open(Machine *machine, Value number, uint32_t *channel)
{
    TRY(check_number_range(machine, number, channel));
    if (channel_at(runtime_of(machine), *channel)->file == NULL)
        return fail_because(machine, M6800_FILE_NUMBER, "File #%u is not open.", *channel);
    return STEP_NEXT;
}

Step m6800_find_file(Machine *machine, Value number, bool to_write, uint32_t *channel)
{
    TRY(find_open(machine, number, channel));
    const Channel *found = channel_at(runtime_of(machine), *channel);
    return (to_write ? found->may_write : found->may_read) ? STEP_NEXT
                                                           : fail(machine, M6800_DIRECTION);
}

static Step check_free(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t channel;
    TRY(check_number_range(machine, REGISTER(a), &channel));
    if (channel_at(runtime, channel)->file != NULL)
        return fail_because(machine, M6800_FILE_NUMBER,
                            "File #%u is still open, perhaps from an earlier run. Type CLOSE #%u.",
                            channel, channel);
    unsigned count = 0;
    for (uint32_t i = M6800_FIRST_FILE; i <= M6800_LAST_FILE; i++)
        count += channel_at(runtime, i)->file != NULL;
    return count < OPEN_FILES_MAX ? STEP_NEXT : fail(machine, M6800_TOO_MANY_FILES);
}

static FileExistence existence_for(char mode)
{
    if (mode == 'U')
        return FILE_EITHER;
    return mode == 'I' ? FILE_MUST_EXIST : FILE_MUST_BE_NEW;
}

/* b is the mode's letter, and the name is on the string stack. */
static Step open_file(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const char mode = (char)instruction->b;
    const uint32_t number = (uint32_t)INTEGER(a);
    const Text name = string_peek(machine, 0);
    FileRequest request = {
        .existence = existence_for(mode), .type = FILE_TYPE_TEXT, .checks_type = true};
    TRY(host_name_file(runtime, &request, name.start, name.length));
    TRY(channel_open(runtime, number, request));
    string_pop(machine);
    Channel *channel = channel_at(runtime, number);
    channel->may_read = mode != 'O';
    channel->may_write = channel->goes_if_unused = channel->ends_at_last_write = mode != 'I';
    return STEP_NEXT;
}

static bool take_sign(Compiler *compiler, char **end, const char *signs)
{
    if (compile_peek(compiler) == '\0' || strchr(signs, compile_peek(compiler)) == NULL)
        return false;
    *(*end)++ = scan_take(&compiler->scan);
    return true;
}

static void compile_name(Compiler *compiler)
{
    char name[BASIC_LINE_MAX + 1];
    char *end = name;
    scan_file_owner(&compiler->scan, &end);
    const bool is_good = scan_letters_and_digits(&compiler->scan, &end, NAME_LONGEST) &&
                         (!take_sign(compiler, &end, ".") ||
                          scan_letters_and_digits(&compiler->scan, &end, SUFFIX_LONGEST)) &&
                         (!take_sign(compiler, &end, ":") || take_sign(compiler, &end, "0123"));
    if (!is_good || (compile_peek(compiler) != ',' && compile_peek(compiler) != '\0'))
        compile_fail(compiler, FAULT_FILE_NAME);
    push_literal(compiler, name, (size_t)(end - name));
}

static Register compile_file_number(Compiler *compiler)
{
    if (!accept_char(compiler, '#'))
        compile_fail(compiler, M6800_FILE_NUMBER);
    compile_number(compiler);
    return pop_number(compiler);
}

void m6800_compile_open(Compiler *compiler)
{
    const Register number = compile_file_number(compiler);
    emit_native(compiler, NATIVE(check_free), number, 0, 0);
    if (!accept_char(compiler, ','))
        compile_fail(compiler, FAULT_FILE_NAME);
    compile_name(compiler);
    char mode[2] = "";
    char *end = mode;
    if (!accept_char(compiler, ',') || !take_sign(compiler, &end, "IOU") ||
        !at_colon_or_line_end(compiler))
        compile_fail(compiler, M6800_MODE);
    emit_native(compiler, NATIVE(open_file), number, mode[0], 0);
}

/* CLOSE is run again after the channel has been closed, so only the first time may it complain. */
static Step close_file(Machine *machine, const Instruction *instruction)
{
    uint32_t channel = (uint32_t)INTEGER(a);
    if (machine->progress.phase == 0)
        TRY(find_open(machine, REGISTER(a), &channel));
    machine->progress.phase = 1;
    return channel_close(runtime_of(machine), channel);
}

void m6800_compile_close(Compiler *compiler)
{
    emit_native(compiler, NATIVE(close_file), compile_file_number(compiler), 0, 0);
}

static Step rewind_file(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t number = 0;
    TRY(m6800_find_file(machine, REGISTER(a), false, &number));
    Channel *channel = channel_at(runtime, number);
    channel->position = 0;
    channel->wrote_last = false;
    runtime->print.heads[number].column = 0;
    return STEP_NEXT;
}

void m6800_compile_restore(Compiler *compiler)
{
    if (compile_peek(compiler) == '#') {
        emit_native(compiler, NATIVE(rewind_file), compile_file_number(compiler), 0, 0);
        return;
    }
    compile_restore(compiler);
    scan_skip_to(&compiler->scan, ":");
}

/* One INPUT reads one line, and a string variable holds no more than this of the name. */
void m6800_write_record(const NumberFormat *format, const Record *record, RecordFile *file)
{
    char name[M6800_STRING_SIZE + sizeof "\"\""];
    (void)format;
    snprintf(name, sizeof name, "\"%.*s\"", M6800_STRING_SIZE, record->name);
    record_write_text(record, name, ",", file);
}
