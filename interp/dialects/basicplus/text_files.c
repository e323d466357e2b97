/* What PRINT # and INPUT # add to PRINT and INPUT. */
#include "interp/dialects/basicplus/files.h"

enum {
    ESCAPE = 0x1B,
    PEEK_SIZE = 128
};

uint32_t basicplus_head_of(Machine *machine, uint32_t number)
{
    const Device device = basicplus_device_on(machine, number);
    if (device == DEVICE_DISK)
        return number;
    return device == DEVICE_KEYBOARD ? HEAD_TERMINAL : HEAD_NOWHERE;
}

static Step choose_output(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(basicplus_find_channel(machine, REGISTER(a), &number));
    const OpenFile *file = channel_at(runtime_of(machine), number)->file;
    if (file != NULL)
        TRY(basicplus_need_writer(machine, number));
    if (file != NULL && file->is_updated)
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "In MODE 1, a file is written by PUT or as a virtual array.");
    machine->output.head = basicplus_head_of(machine, number);
    return STEP_NEXT;
}

/* Only a terminal is shown the prompts. */
static Step choose_input(Machine *machine, const Instruction *instruction)
{
    BasicPlus *own = machine->own;
    TRY(basicplus_find_channel(machine, REGISTER(a), &own->input_channel));
    if (basicplus_device_on(machine, own->input_channel) != DEVICE_KEYBOARD)
        machine->output.head = HEAD_NOWHERE;
    return STEP_NEXT;
}

static bool accept_channel(Compiler *compiler, Native choose)
{
    if (compile_peek(compiler) != '#')
        return false;
    basicplus_compile_channel(compiler);
    emit_with_operands(compiler, choose, 0);
    accept_char(compiler, ',');
    return true;
}

bool basicplus_accept_output(Compiler *compiler)
{
    return accept_channel(compiler, NATIVE_WITH(OP_BRIEF, choose_output));
}

bool basicplus_accept_input(Compiler *compiler)
{
    return accept_channel(compiler, NATIVE_WITH(OP_BRIEF, choose_input));
}

/* Reading a line. Its length so far is in progress.index, and progress.phase is set while a CR is
 * waiting to be seen as part of the line or of its end. */

static Step peek(Runtime *runtime, uint32_t number, char bytes[PEEK_SIZE], size_t *count)
{
    const Channel *channel = channel_at(runtime, number);
    *count = PEEK_SIZE;
    if (channel->file == NULL || !channel->file->is_updated ||
        channel->position >= channel->file->size)
        return channel_peek(runtime, number, bytes, count);
    char *held;
    TRY(record_hold(runtime, number, channel->position, false, &held));
    *count = PEEK_SIZE - channel->position % PEEK_SIZE;
    memcpy(bytes, held, *count);
    return STEP_NEXT;
}

static Step add_to_line(Machine *machine, char next)
{
    if (machine->progress.index == BASIC_LINE_MAX)
        return fail_because(machine, FAULT_FILE_RECORD,
                            "A line of the file has more than %d characters.", BASIC_LINE_MAX);
    runtime_of(machine)->input.line[machine->progress.index++] = next;
    return STEP_NEXT;
}

/* A line feed alone ends a line too, as it does in a file from elsewhere. */
static const char *ending_at(char last)
{
    if (last == '\n')
        return "\r\n";
    return last == '\f' ? "\f" : last == ESCAPE ? "\x1B" : NULL;
}

static Step take_character(Machine *machine, char next)
{
    Progress *progress = &machine->progress;
    if (next == '\0')
        return STEP_NEXT;
    if (progress->phase != 0 && next != '\n')
        TRY(add_to_line(machine, '\r'));
    progress->phase = next == '\r';
    ((BasicPlus *)machine->own)->reply_ending = ending_at(next);
    return next == '\r' || ending_at(next) != NULL ? STEP_NEXT : add_to_line(machine, next);
}

Step basicplus_read_line(Machine *machine)
{
    Runtime *runtime = runtime_of(machine);
    BasicPlus *own = machine->own;
    Channel *channel = channel_at(runtime, own->input_channel);
    if (own->has_read_line)
        return fail(machine, BASICPLUS_SHORT_RECORD);
    for (own->reply_ending = NULL; own->reply_ending == NULL;) {
        char bytes[PEEK_SIZE];
        size_t count;
        TRY(peek(runtime, own->input_channel, bytes, &count));
        if (count == 0)
            return fail(machine, FAULT_FILE_END);
        /* What is printed from now on must not cost the rest of the block that has been read. */
        channel->wrote_last = channel->clears_last_block = false;
        size_t used = 0;
        for (; used < count && own->reply_ending == NULL; used++) {
            if (bytes[used] == BASICPLUS_END_OF_FILE)
                return fail(machine, FAULT_FILE_END);
            channel->position++;
            TRY(take_character(machine, bytes[used]));
        }
        charge(machine, used);
        if (own->reply_ending == NULL)
            TRY(check_budget(machine));
    }
    runtime->input.line[machine->progress.index] = '\0';
    runtime->input.at = 0;
    own->has_read_line = own->has_item = true;
    own->bytes_read = (int32_t)record_at(runtime, own->input_channel)->size;
    return STEP_NEXT;
}

/* One INPUT # reads one line. */
void basicplus_write_record(const NumberFormat *format, const Record *record, RecordFile *file)
{
    (void)format;
    record_write_text(record, record->name, ",", file);
}
