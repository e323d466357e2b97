/* OPEN, CLOSE, KILL and NAME. A name stays on the string stack until the host has answered. */
#include "interp/dialects/basicplus/files.h"

#include "interp/runtime/set_aside.h"

enum {
    MODE_UPDATE = 1,
    MODE_APPEND = 2
};

/* The values of STATUS. */
enum {
    STATUS_DISK = -32768,
    STATUS_KEYBOARD = 30978,
    STATUS_NULL = 278,
    STATUS_READ_ONLY = 1024
};

void basicplus_compile_channel(Compiler *compiler)
{
    accept_char(compiler, '#');
    compile_number(compiler);
}

int basicplus_take_option(Compiler *compiler, const char *const *words, Fault fault)
{
    const bool has_comma = accept_char(compiler, ',');
    for (int i = 0; words[i] != NULL; i++) {
        if (accept_word(compiler, words[i]))
            return i;
    }
    if (has_comma)
        compile_fail(compiler, fault);
    return -1;
}

static Step take_number(Machine *machine, Value value, uint32_t least, uint32_t *number)
{
    const int64_t integer = integer_of(machine, value);
    const bool is_good = integer >= least && integer <= BASICPLUS_LAST_CHANNEL;
    *number = is_good ? (uint32_t)integer : 0;
    return is_good ? STEP_NEXT : fail(machine, BASICPLUS_CHANNEL);
}

Device basicplus_device_on(Machine *machine, uint32_t number)
{
    return number == 0 ? DEVICE_KEYBOARD : (Device)channel_at(runtime_of(machine), number)->device;
}

Step basicplus_find_channel(Machine *machine, Value value, uint32_t *number)
{
    Runtime *runtime = runtime_of(machine);
    TRY(take_number(machine, value, 0, number));
    if (*number == 0)
        record_at(runtime, 0)->size = FILE_BLOCK_SIZE;
    if (basicplus_device_on(machine, *number) == DEVICE_DISK &&
        channel_at(runtime, *number)->file == NULL)
        return fail_because(machine, BASICPLUS_NOT_OPEN, "Channel %u is not open.", *number);
    return STEP_NEXT;
}

Step basicplus_need_writer(Machine *machine, uint32_t number)
{
    const Channel *channel = channel_at(runtime_of(machine), number);
    if (channel->may_write)
        return STEP_NEXT;
    if (channel->file->is_read_only)
        return fail_because(machine, FAULT_FILE_REFUSED, "You may only read %s.",
                            channel->file->name);
    return fail_because(
        machine, FAULT_FILE_REFUSED,
        "Another channel or terminal opened %s first, so this one may only read it. With MODE 1 "
        "both could write.",
        channel->file->name);
}

/* OPEN. Its numbers are in the registers from a. */

enum {
    OPEN_CHANNEL,
    OPEN_RECORD_SIZE,
    OPEN_FILE_SIZE,
    OPEN_MODE,
    OPEN_CLUSTER_SIZE, /* which means nothing here */
    OPEN_NUMBER_COUNT
};

static bool has_writer(Runtime *runtime, const OpenFile *file)
{
    for (uint32_t number = 1; number <= BASICPLUS_LAST_CHANNEL; number++) {
        if (channel_at(runtime, number)->file == file && channel_at(runtime, number)->may_write)
            return true;
    }
    return false;
}

static Step open_on_disk(Machine *machine, uint32_t number, FileRequest request, bool appends)
{
    Runtime *runtime = runtime_of(machine);
    TRY((request.replaces ? set_aside_and_open : channel_open)(runtime, number, request));
    Channel *channel = channel_at(runtime, number);
    const OpenFile *file = channel->file;
    const bool is_first = !has_writer(runtime, file) && !runtime->host.reply.is_open_elsewhere;
    channel->may_write = !file->is_read_only && (file->is_updated || is_first);
    channel->clears_last_block = true;
    channel->position = appends ? file_blocks_in(file->size) * FILE_BLOCK_SIZE : 0;
    ((BasicPlus *)machine->own)->status = STATUS_DISK + (channel->may_write ? 0 : STATUS_READ_ONLY);
    return STEP_NEXT;
}

static void open_device(Machine *machine, uint32_t number, Device device)
{
    *channel_at(runtime_of(machine), number) = (Channel){.device = (uint8_t)device};
    ((BasicPlus *)machine->own)->status = device == DEVICE_NULL ? STATUS_NULL : STATUS_KEYBOARD;
}

/* b is the FileExistence, with FILE_MUST_BE_NEW for OUTPUT. */
static Step open_channel(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const Value *numbers = &REGISTER(a);
    const int64_t record_size = integer_of(machine, numbers[OPEN_RECORD_SIZE]);
    const int64_t blocks = integer_of(machine, numbers[OPEN_FILE_SIZE]);
    const int64_t mode = integer_of(machine, numbers[OPEN_MODE]);
    const Device device = basicplus_device_named(string_peek(machine, 0));
    uint32_t number;
    TRY(take_number(machine, numbers[OPEN_CHANNEL], 1, &number));
    if (machine->progress.phase == 0) {
        TRY(channel_close(runtime, number));
        machine->progress.phase = 1;
    }

    FileRequest request = {.replaces = instruction->b == FILE_MUST_BE_NEW,
                           .existence =
                               instruction->b == FILE_MUST_EXIST ? FILE_MUST_EXIST : FILE_EITHER,
                           .updates = (mode & MODE_UPDATE) != 0,
                           .size = blocks > 0 ? (uint32_t)blocks * FILE_BLOCK_SIZE : 0};
    request.type = request.updates || blocks > 0 ? FILE_TYPE_DATA : FILE_TYPE_TEXT;
    if (device == DEVICE_DISK) {
        TRY(basicplus_name_file(machine, string_peek(machine, 0), &request));
        TRY(open_on_disk(machine, number, request, (mode & MODE_APPEND) != 0));
    } else {
        open_device(machine, number, device);
    }
    string_pop(machine);
    runtime->print.heads[number] = (Head){.never_wraps = true};
    return record_open(runtime, number,
                       record_size > FILE_BLOCK_SIZE ? (uint32_t)record_size : FILE_BLOCK_SIZE,
                       false);
}

static FileExistence compile_purpose(Compiler *compiler)
{
    if (!accept_word(compiler, "FOR"))
        return FILE_EITHER;
    if (accept_word(compiler, "INPUT"))
        return FILE_MUST_EXIST;
    if (!accept_word(compiler, "OUTPUT"))
        compile_fail(compiler, BASICPLUS_OPEN_FORM);
    return FILE_MUST_BE_NEW;
}

static void compile_options(Compiler *compiler, Register first)
{
    static const char *const words[] = {"RECORDSIZE", "FILESIZE", "MODE", "CLUSTERSIZE", NULL};
    for (int option; (option = basicplus_take_option(compiler, words, BASICPLUS_OPEN_FORM)) >= 0;) {
        compile_number(compiler);
        emit(compiler, OP_MOVE, 0, first + OPEN_RECORD_SIZE + option,
             pop_as(compiler, TYPE_INTEGER), 0);
    }
}

void basicplus_compile_open(Compiler *compiler)
{
    compile_string(compiler);
    const FileExistence existence = compile_purpose(compiler);
    if (!accept_word(compiler, "AS FILE"))
        compile_fail(compiler, BASICPLUS_OPEN_FORM);
    const int first = compiler->depth;
    basicplus_compile_channel(compiler);
    for (int option = OPEN_RECORD_SIZE; option < OPEN_NUMBER_COUNT; option++)
        push_register(compiler, add_integer(compiler, 0));
    pin_operands(compiler, first);
    compile_options(compiler, first);
    emit_native(compiler, NATIVE(open_channel), first, (int32_t)existence, 0);
    compiler->depth = 0;
}

Step basicplus_status(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, ((const BasicPlus *)machine->own)->status);
}

/* The rest. */

static Step close_channel(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(take_number(machine, REGISTER(a), 0, &number));
    return channel_close(runtime_of(machine), number);
}

void basicplus_compile_close(Compiler *compiler)
{
    do {
        basicplus_compile_channel(compiler);
        emit_with_operands(compiler, NATIVE(close_channel), 0);
    } while (accept_char(compiler, ','));
}

static Step kill_file(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {FILE_DESTROY};
    (void)instruction;
    TRY(basicplus_name_file(machine, string_peek(machine, 0), &request));
    TRY(set_aside_or_destroy(runtime_of(machine), request));
    string_pop(machine);
    return STEP_NEXT;
}

void basicplus_compile_kill(Compiler *compiler)
{
    compile_string(compiler);
    emit_with_operands(compiler, NATIVE(kill_file), 0);
}

static Step rename_file(Machine *machine, const Instruction *instruction)
{
    FileRequest from = {0};
    FileRequest to = {0};
    (void)instruction;
    TRY(basicplus_name_file(machine, string_peek(machine, 1), &from));
    TRY(basicplus_name_file(machine, string_peek(machine, 0), &to));
    TRY(host_rename(runtime_of(machine), from, &to));
    string_pop(machine);
    string_pop(machine);
    return STEP_NEXT;
}

void basicplus_compile_name(Compiler *compiler)
{
    compile_string(compiler);
    if (!accept_word(compiler, "AS"))
        compile_fail(compiler, FAULT_SYNTAX);
    compile_string(compiler);
    emit_with_operands(compiler, NATIVE(rename_file), 0);
}
