/* GET, PUT, UNLOCK, FIELD, LSET and RSET. A channel's position says which block is next. */
#include "interp/dialects/basicplus/files.h"

/* For GET and PUT, a is the channel, b the block or 0, and c the count or 0. */
typedef struct {
    uint32_t number;
    Channel *channel;
    Device device;
    int64_t offset;
    uint32_t length;
} Transfer;

static Step prepare(Machine *machine, const Instruction *instruction, Transfer *transfer)
{
    Runtime *runtime = runtime_of(machine);
    TRY(basicplus_find_channel(machine, REGISTER(a), &transfer->number));
    transfer->channel = channel_at(runtime, transfer->number);
    transfer->device = basicplus_device_on(machine, transfer->number);

    /* As in the original, a block's number has 16 bits and no sign. */
    const uint16_t block = (uint16_t)INTEGER(b);
    transfer->offset = (int64_t)FILE_BLOCK_SIZE *
                       (block > 0 ? block - 1U : file_blocks_in(transfer->channel->position));
    const uint32_t size = record_at(runtime, transfer->number)->size;
    const int64_t count = INTEGER(c);
    if (count < 0 || count > size)
        return fail_because(machine, BASICPLUS_BYTE_COUNT,
                            "COUNT is more than the channel's buffer of %u bytes.", size);
    transfer->length = count > 0 ? (uint32_t)count : size;
    return STEP_NEXT;
}

static void move_past(const Transfer *transfer)
{
    transfer->channel->position = (uint32_t)transfer->offset + transfer->length;
    transfer->channel->wrote_last = false;
}

static Step get_from_keyboard(Machine *machine, const Transfer *transfer)
{
    Runtime *runtime = runtime_of(machine);
    const BasicPlus *own = machine->own;
    char *bytes;
    TRY(record_bytes(runtime, transfer->number, &bytes));
    TRY(basicplus_ask_keyboard(machine, ""));
    const size_t length = strlen(runtime->input.line);
    memcpy(bytes, runtime->input.line, length);
    memcpy(bytes + length, own->reply_ending, strlen(own->reply_ending));
    return STEP_NEXT;
}

static Step get(Machine *machine, const Instruction *instruction)
{
    Transfer transfer = {0};
    TRY(prepare(machine, instruction, &transfer));
    if (transfer.device == DEVICE_KEYBOARD)
        return get_from_keyboard(machine, &transfer);
    const OpenFile *file = transfer.channel->file;
    if (file == NULL)
        return fail(machine, FAULT_FILE_END);
    if (file->is_updated || transfer.offset < file->size)
        TRY(record_get(runtime_of(machine), transfer.number, transfer.offset, transfer.length));
    const int64_t left = (int64_t)file_blocks_in(file->size) * FILE_BLOCK_SIZE - transfer.offset;
    if (left <= 0)
        return fail_because(machine, FAULT_FILE_END, "%s has only %u block%s.", file->name,
                            file_blocks_in(file->size), file_blocks_in(file->size) == 1 ? "" : "s");
    transfer.length = left < transfer.length ? (uint32_t)left : transfer.length;
    ((BasicPlus *)machine->own)->bytes_read = (int32_t)transfer.length;
    move_past(&transfer);
    return STEP_NEXT;
}

/* It leaves on the stack what is to be printed, which is nothing unless it is for the terminal. */
static Step put(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    Transfer transfer = {0};
    char *bytes;
    TRY(prepare(machine, instruction, &transfer));
    TRY(record_bytes(runtime, transfer.number, &bytes));
    if (transfer.device != DEVICE_DISK)
        return string_push(machine, bytes,
                           transfer.device == DEVICE_KEYBOARD ? transfer.length : 0);
    TRY(basicplus_need_writer(machine, transfer.number));
    if (transfer.length % FILE_BLOCK_SIZE != 0)
        return fail(machine, BASICPLUS_BYTE_COUNT);

    /* A copy of a text is still a text. */
    OpenFile *file = transfer.channel->file;
    file->becomes_data |= file->size == 0 && memmem(bytes, transfer.length, "\r\n", 2) == NULL;
    TRY(record_put(runtime, transfer.number, transfer.offset, transfer.length));
    move_past(&transfer);
    return string_push(machine, "", 0);
}

static void compile_transfer(Compiler *compiler, Native native)
{
    enum {
        CHANNEL,
        BLOCK,
        COUNT
    };
    static const char *const words[] = {"COUNT", "RECORD", "BLOCK", NULL};
    basicplus_compile_channel(compiler);
    push_register(compiler, add_integer(compiler, 0));
    push_register(compiler, add_integer(compiler, 0));
    pin_operands(compiler, 0);
    for (int option; (option = basicplus_take_option(compiler, words, FAULT_SYNTAX)) >= 0;) {
        compile_number(compiler);
        emit(compiler, OP_MOVE, 0, option == 0 ? COUNT : BLOCK, pop_as(compiler, TYPE_INTEGER), 0);
    }
    emit_native(compiler, native, CHANNEL, BLOCK, COUNT);
    compiler->depth = 0;
}

void basicplus_compile_get(Compiler *compiler)
{
    compile_transfer(compiler, NATIVE(get));
}

void basicplus_compile_put(Compiler *compiler)
{
    compile_transfer(compiler, NATIVE(put));
    emit_call(compiler, NATIVE(print_string));
}

static Step unlock(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(basicplus_find_channel(machine, REGISTER(a), &number));
    TRY(record_unlock(runtime_of(machine), number));
    return pages_check(runtime_of(machine));
}

void basicplus_compile_unlock(Compiler *compiler)
{
    basicplus_compile_channel(compiler);
    emit_with_operands(compiler, NATIVE(unlock), 0);
}

Step basicplus_buffer_size(Machine *machine, const Instruction *instruction)
{
    const int64_t number = INTEGER(b);
    if (number < 0 || number > BASICPLUS_LAST_CHANNEL)
        return fail(machine, BASICPLUS_CHANNEL);
    return give_integer(machine, instruction,
                        number > 0 ? record_at(runtime_of(machine), (uint32_t)number)->size
                                   : FILE_BLOCK_SIZE);
}

Step basicplus_bytes_read(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, ((const BasicPlus *)machine->own)->bytes_read);
}

/* Fields. */

static Step add_field(Machine *machine, const Instruction *instruction)
{
    const Value *operands = &REGISTER(a);
    uint32_t number;
    TRY(basicplus_find_channel(machine, operands[FIELD_CHANNEL], &number));
    return field_add(machine, instruction, number, integer_of(machine, operands[FIELD_WIDTH]));
}

void basicplus_compile_field(Compiler *compiler)
{
    basicplus_compile_channel(compiler);
    if (compile_peek(compiler) != ',')
        compile_fail(compiler, FAULT_COMMA_EXPECTED);
    compile_fields(compiler, NATIVE(add_field));
}

static void compile_justifying(Compiler *compiler, int32_t how)
{
    Target targets[TEMPORARY_COUNT];
    size_t count = 0;
    do
        targets[count++] = compile_string_target(compiler);
    while (count < COUNT_OF(targets) && accept_char(compiler, ','));
    expect_char(compiler, '=');
    basicplus_compile_value(compiler, true);
    while (count-- > 0)
        emit_justify(compiler, &targets[count], how | (count == 0 ? JUSTIFY_POPS : 0));
    compiler->depth = 0;
}

void basicplus_compile_lset(Compiler *compiler)
{
    compile_justifying(compiler, 0);
}

void basicplus_compile_rset(Compiler *compiler)
{
    compile_justifying(compiler, JUSTIFY_RIGHT);
}
