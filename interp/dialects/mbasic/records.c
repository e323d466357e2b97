/* Random files: GET, PUT, FIELD, LSET and RSET, and numbers as bytes. */
#include "interp/dialects/mbasic/files.h"

/* a is the file, and b the record unless it is the next. */
static Step find_record(Machine *machine, const Instruction *instruction, uint32_t *number,
                        uint32_t *wanted)
{
    TRY(mbasic_find_file(machine, REGISTER(a), FOR_RECORDS, number));
    *wanted = record_at(runtime_of(machine), *number)->last_used + 1;
    if (instruction->b != NO_REGISTER)
        TRY(ranged_integer(machine, REGISTER(b), 0, INT16_MAX, "A record's number", wanted));
    return *wanted >= 1 && *wanted <= INT16_MAX ? STEP_NEXT : fail(machine, MBASIC_RECORD_NUMBER);
}

static void start_on_record(Runtime *runtime, uint32_t number, uint32_t used)
{
    RecordBuffer *record = record_at(runtime, number);
    record->last_used = used;
    record->text_at = 0;
    runtime->print.heads[number].column = 0;
}

/* A text is stored without the Control-Z that ended it on the original's disk. */
static void mark_end_of_text(const OpenFile *file, const RecordBuffer *record, int64_t offset)
{
    const int64_t end = file->size - offset;
    if (file->type != FILE_TYPE_DATA && end >= 0 && end < record->size &&
        file->size % MBASIC_BLOCK_SIZE != 0)
        record->block->bytes[end] = MBASIC_END_OF_TEXT;
}

static Step get(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t number;
    uint32_t wanted;
    TRY(find_record(machine, instruction, &number, &wanted));
    const RecordBuffer *record = record_at(runtime, number);
    const int64_t offset = (int64_t)(wanted - 1) * record->size;
    TRY(record_get(runtime, number, offset, record->size));
    mark_end_of_text(channel_at(runtime, number)->file, record, offset);
    start_on_record(runtime, number, wanted);
    return STEP_NEXT;
}

static Step put(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t number;
    uint32_t wanted;
    TRY(find_record(machine, instruction, &number, &wanted));
    const uint32_t size = record_at(runtime, number)->size;
    TRY(record_put(runtime, number, (int64_t)(wanted - 1) * size, size));
    OpenFile *file = channel_at(runtime, number)->file;
    if (file->type == FILE_TYPE_DATA)
        file->size = mbasic_blocks_in(file->size) * MBASIC_BLOCK_SIZE;
    start_on_record(runtime, number, wanted);
    return STEP_NEXT;
}

static void compile_transfer(Compiler *compiler, Native native)
{
    mbasic_compile_file_number(compiler);
    if (accept_char(compiler, ',')) {
        compile_number(compiler);
        convert_top(compiler, TYPE_INTEGER);
    }
    emit_with_operands(compiler, native, 0);
}

void mbasic_compile_get(Compiler *compiler)
{
    compile_transfer(compiler, NATIVE(get));
}

void mbasic_compile_put(Compiler *compiler)
{
    compile_transfer(compiler, NATIVE(put));
}

static Step give_count(Machine *machine, const Instruction *instruction, uint32_t count)
{
    return give_integer(machine, instruction, count < INT16_MAX ? count : INT16_MAX);
}

/* A file that is being read always has its next block in hand. */
Step mbasic_location(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t number;
    TRY(mbasic_find_file(machine, REGISTER(b), FOR_ANYTHING, &number));
    const Channel *channel = channel_at(runtime, number);
    if (mbasic_is_random(machine, number))
        return give_count(machine, instruction, record_at(runtime, number)->last_used);
    const uint32_t blocks = mbasic_blocks_in(channel->position);
    return give_count(machine, instruction,
                      channel->may_read ? blocks + (blocks == 0) : blocks - (blocks > 0));
}

Step mbasic_length_of_file(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(mbasic_find_file(machine, REGISTER(b), FOR_ANYTHING, &number));
    return give_count(machine, instruction,
                      mbasic_blocks_in(channel_at(runtime_of(machine), number)->file->size));
}

/* Fields. */

static Step add_field(Machine *machine, const Instruction *instruction)
{
    const Value *operands = &REGISTER(a);
    uint32_t number;
    uint32_t width;
    TRY(mbasic_find_file(machine, operands[FIELD_CHANNEL], FOR_ANYTHING, &number));
    TRY(mbasic_find_file(machine, operands[FIELD_CHANNEL], FOR_RECORDS, &number));
    TRY(ranged_integer(machine, operands[FIELD_WIDTH], 0, UINT8_MAX, "A field's width", &width));
    return field_add(machine, instruction, number, width);
}

void mbasic_compile_field(Compiler *compiler)
{
    mbasic_compile_file_number(compiler);
    compile_fields(compiler, NATIVE(add_field));
}

static void compile_justifying(Compiler *compiler, int32_t how)
{
    const Target target = compile_string_target(compiler);
    expect_char(compiler, '=');
    compile_string(compiler);
    emit_justify(compiler, &target, how | JUSTIFY_POPS);
    compiler->depth = target.depth;
}

void mbasic_compile_lset(Compiler *compiler)
{
    compile_justifying(compiler, 0);
}

void mbasic_compile_rset(Compiler *compiler)
{
    compile_justifying(compiler, JUSTIFY_RIGHT);
}

/* Numbers as bytes. */

Step mbasic_number_to_bytes(Machine *machine, const Instruction *instruction)
{
    const NumberType type = (NumberType)instruction->c;
    const uint64_t stored = microsoft_pack(type, REGISTER(b));
    char *text;
    TRY(string_push_room(machine, microsoft_size_of(type), &text));
    for (size_t i = 0; i < microsoft_size_of(type); i++)
        text[i] = (char)(stored >> 8 * i);
    return STEP_NEXT;
}

Step mbasic_bytes_to_number(Machine *machine, const Instruction *instruction)
{
    const NumberType type = (NumberType)instruction->c;
    const Text text = string_pop(machine);
    uint64_t stored = 0;
    if (text.length < microsoft_size_of(type))
        return fail_because(machine, FAULT_RANGE,
                            "That number takes %zu bytes, and the string has %zu.",
                            microsoft_size_of(type), text.length);
    for (size_t i = 0; i < microsoft_size_of(type); i++)
        stored |= (uint64_t)(uint8_t)text.start[i] << 8 * i;
    REGISTER(a) = microsoft_unpack(type, stored);
    return STEP_NEXT;
}
