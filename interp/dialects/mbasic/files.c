/* Naming, opening, closing and deleting files. A name stays on the string stack until the host has
 * answered. */
#include "interp/dialects/mbasic/files.h"

#include <string.h>

#include "interp/runtime/set_aside.h"
#include "interp/text/characters.h"

/* CP/M kept a file's attributes in the top bits of its name. Two such bytes together are more
 * likely to be a letter of UTF-8, which is left to be refused. */
static char without_attribute(Text name, size_t at)
{
    const uint8_t *bytes = (const uint8_t *)name.start;
    const unsigned neighbours =
        (at > 0 ? bytes[at - 1] : 0U) | (at + 1 < name.length ? bytes[at + 1] : 0U);
    return (char)(neighbours < 0x80 ? bytes[at] & 0x7F : bytes[at]);
}

/* Blanks pad a name that has come from a record, and a drive means nothing here. An Altair's name
 * may have blanks inside it, which become hyphens, as they do when a disk is imported. */
Step mbasic_name_file(Machine *machine, Text name, FileRequest *request)
{
    char text[MICROSOFT_STRING_MAX + 1];
    size_t length = 0;
    name = text_left(name, MICROSOFT_STRING_MAX);
    const bool has_drive = name.length > 1 && is_letter(name.start[0]) && name.start[1] == ':';
    while (name.length > 0 && strchr(" ", name.start[name.length - 1]) != NULL)
        name.length--;
    for (size_t i = has_drive ? strlen("A:") : 0; i < name.length; i++) {
        const char next = without_attribute(name, i);
        if (next != ' ' && next != '\0')
            text[length++] = next;
        else if (!mbasic_is_cpm(machine))
            text[length++] = '-';
    }
    text[length] = '\0';
    /* CP/M's temporary files, such as $$$.SUB or $WORK.$$$, are not the library's. */
    if (text[0] == '$' && strchr(text + 1, '$') != NULL)
        text[0] = '-';
    const char *own = text + file_name_owner_length(text, length);
    /* Only a colon in a drive's place is refused, so a name such as SY1:DATA will do. */
    if (own[0] == '\0' || (mbasic_is_cpm(machine) &&
                           (own[0] == '.' || strcspn(own, ":") < strnlen(own, strlen("A:")) ||
                            strchr(own, '.') != strrchr(own, '.'))))
        return fail_because(machine, FAULT_FILE_NAME,
                            "A file's name is up to eight characters, and perhaps a dot and three "
                            "more.");
    return host_name_file_cut(runtime_of(machine), request, text, length);
}

void mbasic_compile_file_number(Compiler *compiler)
{
    accept_char(compiler, '#');
    compile_number(compiler);
}

/* The Altair's statements may name a disk, which makes no difference here. */
static void skip_disk_number(Compiler *compiler)
{
    if (!mbasic_is_cpm(compiler->machine) && accept_char(compiler, ',')) {
        compile_number(compiler);
        pop_number(compiler);
    }
}

static Step take_number(Machine *machine, Value value, uint32_t *number)
{
    TRY(ranged_integer(machine, value, 0, UINT8_MAX, "A file's number", number));
    return *number <= MBASIC_LAST_FILE ? STEP_NEXT : fail(machine, MBASIC_FILE_NUMBER);
}

Step mbasic_find_file(Machine *machine, Value value, FileUse use, uint32_t *number)
{
    static const char *const modes[] = {
        [FOR_READING] = "I", [FOR_WRITING] = "O", [FOR_RECORDS] = "R"};
    TRY(take_number(machine, value, number));
    const Channel *channel = channel_at(runtime_of(machine), *number);
    if (channel->file == NULL)
        return fail_because(machine, use == FOR_ANYTHING ? MBASIC_FILE_NUMBER : MBASIC_FILE_MODE,
                            "File #%u is not open.", *number);
    if (use != FOR_ANYTHING &&
        ((use != FOR_READING && !channel->may_write) || (use != FOR_WRITING && !channel->may_read)))
        return fail_because(machine, MBASIC_FILE_MODE, "For that, file #%u needs OPEN \"%s\".",
                            *number, modes[use]);
    return STEP_NEXT;
}

/* A file that is only being read may be replaced. One that is taken in turns is replaced where it
 * is, so that the turn lasts from the reading to the writing. */
static bool may_set_aside(Runtime *runtime, const char *name)
{
    for (uint32_t number = 1; number <= MBASIC_LAST_FILE; number++) {
        const Channel *channel = channel_at(runtime, number);
        if (channel->file != NULL && (channel->may_write || channel->file->takes_turns) &&
            strcmp(channel->file->name, name) == 0)
            return false;
    }
    return true;
}

/* a is the file's number, and b any length of a record. The mode is under the name. */
static Step open_file(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const Text letters = string_peek(machine, 1);
    const char mode = upper_case((char)(letters.length > 0 ? letters.start[0] : ' '));
    uint32_t number;
    uint32_t record_size = MBASIC_BLOCK_SIZE;
    if (mode != 'I' && mode != 'O' && mode != 'R')
        return fail_because(machine, MBASIC_FILE_MODE,
                            "OPEN's mode is \"I\" to read, \"O\" to write or \"R\" for records. To "
                            "add to a file, copy it to a new one.");
    TRY(take_number(machine, REGISTER(a), &number));
    if (number == 0)
        return fail(machine, MBASIC_FILE_NUMBER);
    if (channel_at(runtime, number)->file != NULL)
        return fail_because(machine, MBASIC_FILE_OPEN, "File #%u is open already. CLOSE it first.",
                            number);
    if (instruction->b != NO_REGISTER && mode != 'R')
        return fail_because(machine, FAULT_SYNTAX, "Only OPEN \"R\" takes a record's length.");
    if (instruction->b != NO_REGISTER)
        TRY(ranged_integer(machine, REGISTER(b), 1, RECORD_SIZE_MAX, "A record's length",
                           &record_size));

    FileRequest request = {.existence = mode == 'I' ? FILE_MUST_EXIST : FILE_EITHER,
                           .replaces = mode == 'O',
                           .type = mode == 'R' ? FILE_TYPE_DATA : FILE_TYPE_TEXT};
    TRY(mbasic_name_file(machine, string_peek(machine, 0), &request));
    const bool sets_aside = mode == 'O' && may_set_aside(runtime, request.name);
    TRY((sets_aside ? set_aside_and_open : channel_open)(runtime, number, request));
    string_pop(machine);
    string_pop(machine);
    channel_at(runtime, number)->may_read = mode != 'O';
    channel_at(runtime, number)->may_write = mode != 'I';
    runtime->print.heads[number] = (Head){.never_wraps = true};
    if (mode != 'R')
        return STEP_NEXT;
    const Step step = record_open(runtime, number, record_size, true);
    record_at(runtime, number)->holds_text = true;
    return step;
}

void mbasic_compile_open(Compiler *compiler)
{
    compile_string(compiler);
    expect_char(compiler, ',');
    mbasic_compile_file_number(compiler);
    expect_char(compiler, ',');
    compile_string(compiler);
    skip_disk_number(compiler);
    if (mbasic_is_cpm(compiler->machine) && accept_char(compiler, ','))
        compile_number(compiler);
    emit_with_operands(compiler, NATIVE(open_file), 0);
}

Step mbasic_close_files(Machine *machine)
{
    return channels_close_from(runtime_of(machine), 0);
}

/* With no number in a, it closes them all. */
static Step close_file(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    if (instruction->a == NO_REGISTER)
        return mbasic_close_files(machine);
    TRY(take_number(machine, REGISTER(a), &number));
    return channel_close(runtime_of(machine), number);
}

void mbasic_compile_reset(Compiler *compiler)
{
    emit_with_operands(compiler, NATIVE(close_file), 0);
}

void mbasic_compile_close(Compiler *compiler)
{
    do {
        if (!microsoft_at_statement_end(compiler))
            mbasic_compile_file_number(compiler);
        emit_with_operands(compiler, NATIVE(close_file), 0);
    } while (accept_char(compiler, ','));
}

static Step kill_file(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    FileRequest request = {FILE_DESTROY};
    OpenFile *file = NULL;
    (void)instruction;
    TRY(mbasic_name_file(machine, string_peek(machine, 0), &request));
    if (machine->progress.phase == 0)
        TRY(channels_find_file(runtime, request, &file));
    if (file != NULL)
        return fail_because(machine, MBASIC_FILE_OPEN, "%s is open. CLOSE it first.", file->name);
    machine->progress.phase = 1;
    TRY(host_do(runtime, &request));
    string_pop(machine);
    return STEP_NEXT;
}

void mbasic_compile_kill(Compiler *compiler)
{
    compile_string(compiler);
    skip_disk_number(compiler);
    emit_with_operands(compiler, NATIVE(kill_file), 0);
}

static Step rename_file(Machine *machine, const Instruction *instruction)
{
    FileRequest from = {0};
    FileRequest to = {0};
    (void)instruction;
    TRY(mbasic_name_file(machine, string_peek(machine, 1), &from));
    TRY(mbasic_name_file(machine, string_peek(machine, 0), &to));
    TRY(host_rename(runtime_of(machine), from, &to));
    string_pop(machine);
    string_pop(machine);
    return STEP_NEXT;
}

void mbasic_compile_name(Compiler *compiler)
{
    compile_string(compiler);
    if (!accept_word(compiler, "AS "))
        compile_fail(compiler, FAULT_SYNTAX);
    compile_string(compiler);
    skip_disk_number(compiler);
    emit_with_operands(compiler, NATIVE(rename_file), 0);
}
