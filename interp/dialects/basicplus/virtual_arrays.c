/* Arrays that lie in a file. An element's size is a power of two, and so none crosses a block. */
#include "interp/dialects/basicplus/files.h"
#include "interp/dialects/basicplus/line.h"

enum {
    INTEGER_SIZE = 2,
    USUAL_STRING_SIZE = 16
};

/* DIM #. */

static int32_t expect_constant(Compiler *compiler)
{
    int32_t constant = 0;
    if (!compiler->failed && !scan_unsigned(&compiler->scan, &constant))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    accept_char(compiler, '%');
    return constant;
}

static uint16_t compile_element_size(Compiler *compiler, const Name *name)
{
    if (!name->is_string)
        return type_of_name(name->text) == TYPE_INTEGER ? INTEGER_SIZE : BASICPLUS_FLOAT_SIZE;
    const int32_t wanted =
        accept_char(compiler, '=') ? expect_constant(compiler) : USUAL_STRING_SIZE;
    uint16_t size = INTEGER_SIZE;
    while (size < wanted && size < FILE_BLOCK_SIZE)
        size *= 2;
    return size;
}

void basicplus_compile_virtual_arrays(Compiler *compiler)
{
    const int32_t channel = expect_constant(compiler);
    if (channel < 1 || channel > BASICPLUS_LAST_CHANNEL)
        compile_fail(compiler, BASICPLUS_CHANNEL);
    expect_char(compiler, ',');
    uint64_t end = 0;
    do {
        Name name = {0};
        const int32_t index = basicplus_declare_array(compiler, &name);
        const uint16_t size = compile_element_size(compiler, &name);
        Note *note = basicplus_change_note(compiler, SYMBOL_ARRAY, index);
        if (note == NULL)
            return;
        note->in_file = (FilePlace){(uint8_t)channel, size, (end + size - 1) / size * size};
        end = note->in_file.offset + (uint64_t)size * (note->rows + 1U) * (note->columns + 1U);
    } while (accept_char(compiler, ','));
}

/* Elements. */

static NumberType type_of(const Array *array)
{
    return array->in_file.element_size == INTEGER_SIZE ? TYPE_INTEGER : TYPE_USUAL;
}

static Step move_element(Machine *machine, const Array *array, uint64_t index, char *bytes,
                         bool to_file)
{
    Runtime *runtime = runtime_of(machine);
    const FilePlace *place = &array->in_file;
    const size_t size = place->element_size;
    const uint64_t offset = place->offset + index * size;
    OpenFile *file = channel_at(runtime, place->channel)->file;
    if (file == NULL)
        return fail_because(machine, BASICPLUS_ARRAY_NOT_OPEN,
                            "The array lies in the file on channel %u, and none is open there.",
                            place->channel);
    if (to_file)
        TRY(basicplus_need_writer(machine, place->channel));
    if (offset + size > FILE_SIZE_MAX)
        return fail_because(machine, FAULT_FILE_FULL, "A file holds at most %d bytes.",
                            FILE_SIZE_MAX);
    if (file->is_updated) {
        char *held;
        TRY(record_hold(runtime, place->channel, (uint32_t)offset, to_file, &held));
        memcpy(to_file ? held : bytes, to_file ? bytes : held, size);
        return STEP_NEXT;
    }
    TRY(pages_ready(runtime, file, (uint32_t)offset, size, to_file));
    file->becomes_data |= to_file && file->size == 0;
    if (to_file)
        pages_write(runtime, file, (uint32_t)offset, bytes, size);
    else
        pages_read(runtime, file, (uint32_t)offset, bytes, size);
    return STEP_NEXT;
}

Step basicplus_read_element(Machine *machine, const Array *array, uint64_t index, Value *number)
{
    char bytes[FILE_BLOCK_SIZE];
    TRY(move_element(machine, array, index, bytes, false));
    if (!array->holds_strings) {
        number->ieee = basicplus_unpack(type_of(array), bytes);
        return STEP_NEXT;
    }
    size_t length = array->in_file.element_size;
    while (length > 0 && bytes[length - 1] == '\0')
        length--;
    return string_push(machine, bytes, length);
}

Step basicplus_write_element(Machine *machine, const Array *array, uint64_t index, Value number,
                             Text text)
{
    char bytes[FILE_BLOCK_SIZE];
    text = text_left(text, array->in_file.element_size);
    memset(bytes, 0, array->in_file.element_size);
    if (array->holds_strings)
        memcpy(bytes, text.start, text.length);
    else
        basicplus_pack(type_of(array), number.ieee, bytes);
    return move_element(machine, array, index, bytes, true);
}

/* a is the array, and b says whether it is to the file. */
static Step copy_array(Machine *machine, const Instruction *instruction)
{
    Array *array = &machine->variables.arrays.items[instruction->a];
    if (array->in_file.channel == 0)
        return STEP_NEXT;
    TRY(array_make(machine, array));
    for (uint32_t *at = &machine->progress.index; *at < array_cell_count(array); ++*at) {
        TRY(instruction->b
                ? basicplus_write_element(machine, array, *at, array->cells[*at], (Text){"", 0})
                : basicplus_read_element(machine, array, *at, &array->cells[*at]));
        charge(machine, MATHS_COST);
        if (machine->budget <= 0) {
            ++*at;
            return check_budget(machine);
        }
    }
    return STEP_NEXT;
}

void basicplus_emit_copy_of_array(Compiler *compiler, int32_t index, bool to_file)
{
    emit_native(compiler, NATIVE(copy_array), index, to_file, 0);
}
