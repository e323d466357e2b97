/* INPUT #, LINE INPUT #, INPUT$ and EOF. They read a sequential file, or a random file's record. */
#include "interp/dialects/mbasic/files.h"

enum {
    LOOK_AHEAD = 640, /* enough for an item, and the blanks and line end after it */
    NO_MORE = -1
};

/* What comes next in the file. Nothing is taken from that until move_on. */
typedef struct {
    uint32_t number;
    char bytes[LOOK_AHEAD];
    size_t count, used;
    bool has_returns; /* else a line feed ends a line, as in a stored program or a Unix file */
    bool ran_out;
} Ahead;

static Step look_ahead(Machine *machine, uint32_t number, size_t most, Ahead *ahead)
{
    Runtime *runtime = runtime_of(machine);
    const RecordBuffer *record = record_at(runtime, number);
    ahead->number = number;
    ahead->used = 0;
    ahead->ran_out = false;
    if (record->holds_text) {
        char *bytes;
        TRY(record_bytes(runtime, number, &bytes));
        const Text rest = {bytes + record->text_at, record->size - record->text_at};
        ahead->count = text_left(rest, most).length;
        memcpy(ahead->bytes, rest.start, ahead->count);
    } else {
        ahead->count = most;
        TRY(channel_peek(runtime, number, ahead->bytes, &ahead->count));
        const char *end = memchr(ahead->bytes, MBASIC_END_OF_TEXT, ahead->count);
        ahead->count = end != NULL ? (size_t)(end - ahead->bytes) : ahead->count;
    }
    ahead->has_returns = record->holds_text || memchr(ahead->bytes, '\r', ahead->count) != NULL;
    return STEP_NEXT;
}

static void move_on(Machine *machine, const Ahead *ahead)
{
    Runtime *runtime = runtime_of(machine);
    if (mbasic_is_random(machine, ahead->number))
        record_at(runtime, ahead->number)->text_at += (uint32_t)ahead->used;
    else
        channel_at(runtime, ahead->number)->position += (uint32_t)ahead->used;
    charge(machine, ahead->used);
}

static Step fail_past_end(Machine *machine, uint32_t number)
{
    if (mbasic_is_random(machine, number))
        return fail_because(machine, FAULT_FIELD_OVERFLOW,
                            "The record has no more to read. GET starts at its beginning again.");
    return fail_because(machine, FAULT_FILE_END,
                        "There is nothing more in the file. Test EOF(%u) before reading.", number);
}

static int take(Ahead *ahead)
{
    ahead->ran_out = ahead->used == ahead->count;
    if (ahead->ran_out)
        return NO_MORE;
    const uint8_t next = (uint8_t)ahead->bytes[ahead->used++];
    return next == '\n' && !ahead->has_returns ? '\r' : next;
}

static bool takes(Ahead *ahead, char wanted)
{
    const bool is_there = ahead->used < ahead->count && ahead->bytes[ahead->used] == wanted;
    ahead->used += is_there;
    return is_there;
}

/* Items. */

typedef enum {
    ITEM_NUMBER,
    ITEM_STRING,
    ITEM_QUOTED,
    ITEM_LINE
} ItemKind;

typedef struct {
    char text[MICROSOFT_STRING_MAX];
    size_t length;
} Item;

static bool ends_item(ItemKind kind, int next)
{
    if (kind == ITEM_QUOTED)
        return next == '"';
    return next == '\r' || (kind != ITEM_LINE && next == ',') ||
           (kind == ITEM_NUMBER && next == ' ');
}

static void skip_separator(Ahead *ahead, int last)
{
    if (last == ' ' || last == '"') {
        while (takes(ahead, ' '))
            continue;
        if (takes(ahead, ',') || (ahead->has_returns && !takes(ahead, '\r')))
            return;
        takes(ahead, '\n');
    } else if (last == '\r' && ahead->has_returns) {
        takes(ahead, '\n');
    }
}

/* A line feed with a return after it continues a line. Only whole lines and quotations keep them.
 */
static void take_item(Ahead *ahead, ItemKind kind, Item *item)
{
    const bool is_verbatim = kind == ITEM_LINE || kind == ITEM_QUOTED;
    bool is_continued = false;
    while (item->length < sizeof item->text) {
        const int next = take(ahead);
        is_continued = next == '\n' || (is_continued && next == '\r' && ahead->used > 1 &&
                                        ahead->bytes[ahead->used - 2] == '\n');
        if (next == NO_MORE || (!is_continued && ends_item(kind, next))) {
            skip_separator(ahead, next);
            break;
        }
        if (next != '\0' && (is_verbatim || !is_continued))
            item->text[item->length++] = (char)next;
    }
    while (!is_verbatim && item->length > 0 && item->text[item->length - 1] == ' ')
        item->length--;
}

/* Fills an empty item, and leaves it for move_on to take. */
static Step read_item(Machine *machine, ItemKind kind, Ahead *ahead, Item *item)
{
    const uint32_t number = mbasic_of(machine)->input_file;
    for (;;) {
        TRY(look_ahead(machine, number, LOOK_AHEAD, ahead));
        if (ahead->count == 0)
            return fail_past_end(machine, number);
        while (kind != ITEM_LINE && takes(ahead, ' '))
            continue;
        if (ahead->used == 0 || (ahead->used < ahead->count && ahead->used < LOOK_AHEAD / 4))
            break;
        move_on(machine, ahead);
        TRY(check_budget(machine));
    }
    take_item(ahead, kind == ITEM_STRING && takes(ahead, '"') ? ITEM_QUOTED : kind, item);
    return ahead->ran_out && mbasic_is_random(machine, number) ? fail_past_end(machine, number)
                                                               : STEP_NEXT;
}

static Step read_number(Machine *machine, const Instruction *instruction)
{
    Ahead ahead;
    Item item = {0};
    TRY(read_item(machine, ITEM_NUMBER, &ahead, &item));
    const MicrosoftNumber number =
        microsoft_read_number(machine, (Text){item.text, item.length},
                              instruction->b & TARGET_IS_PRECISE ? TYPE_PRECISE : TYPE_USUAL);
    const Step step = microsoft_check_number(machine, &number);
    if (step != STEP_WAIT)
        move_on(machine, &ahead);
    TRY(step);
    REGISTER(a) = number.value;
    charge(machine, MATHS_COST);
    return STEP_NEXT;
}

static Step push_item(Machine *machine, ItemKind kind)
{
    Ahead ahead;
    Item item = {0};
    TRY(read_item(machine, kind, &ahead, &item));
    move_on(machine, &ahead);
    return string_push(machine, item.text, item.length);
}

static Step read_string(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return push_item(machine, ITEM_STRING);
}

static Step read_line(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return push_item(machine, ITEM_LINE);
}

static Step choose_input(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(mbasic_find_file(machine, REGISTER(a), FOR_READING, &number));
    mbasic_of(machine)->input_file = number;
    return STEP_NEXT;
}

static void compile_choice(Compiler *compiler)
{
    mbasic_compile_file_number(compiler);
    emit_with_operands(compiler, NATIVE_WITH(OP_BRIEF, choose_input), 0);
    expect_char(compiler, ',');
}

void mbasic_compile_file_input(Compiler *compiler)
{
    compile_choice(compiler);
    compile_target_list(compiler, NATIVE(read_number), NATIVE(read_string));
}

void mbasic_compile_file_line_input(Compiler *compiler)
{
    compile_choice(compiler);
    const Target target = compile_string_target(compiler);
    emit_string_source(compiler, NATIVE(read_line), 0, 0);
    emit_store(compiler, &target);
}

/* The functions. */

Step mbasic_input_bytes(Machine *machine, const Instruction *instruction)
{
    uint32_t count;
    uint32_t number;
    Ahead ahead;
    TRY(ranged_integer(machine, REGISTER(b), 1, UINT8_MAX, "INPUT$'s count", &count));
    TRY(mbasic_find_file(machine, REGISTER(c), FOR_READING, &number));
    TRY(look_ahead(machine, number, count, &ahead));
    ahead.used = ahead.count;
    move_on(machine, &ahead);
    return ahead.count == count ? string_push(machine, ahead.bytes, count)
                                : fail_past_end(machine, number);
}

/* A random file is at its end if the record that was last used lies beyond it. */
Step mbasic_at_end(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t number;
    Ahead ahead;
    TRY(mbasic_find_file(machine, REGISTER(b), FOR_ANYTHING, &number));
    TRY(mbasic_find_file(machine, REGISTER(b), FOR_READING, &number));
    const RecordBuffer *record = record_at(runtime, number);
    if (record->holds_text) {
        const uint32_t blocks = mbasic_blocks_in(channel_at(runtime, number)->file->size);
        REGISTER(a) = machine->truth[blocks == 0 ||
                                     record->last_used * record->size > blocks * MBASIC_BLOCK_SIZE];
        return STEP_NEXT;
    }
    TRY(look_ahead(machine, number, 1, &ahead));
    REGISTER(a) = machine->truth[ahead.count == 0];
    return STEP_NEXT;
}
