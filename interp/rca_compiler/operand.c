#include "interp/rca_compiler/operand.h"

#include <stdlib.h>
#include <string.h>

#include "interp/text/characters.h"

enum {
    NESTING_MAX = 8,
    LARGEST = 0xFFFF
};

typedef enum {
    PART_WHOLE,
    PART_LOW,
    PART_HIGH
} Part;

/* A sum that is being read: the whole operand, or what is inside parentheses. */
typedef struct {
    int32_t total;
    int32_t sign; /* of the next term */
    Part part;
} Sum;

typedef struct {
    Assembler *assembler;
    uint32_t address;
    const char *at;
    Sum sums[NESTING_MAX];
    int depth;
    int byte_depth; /* how many of the open sums give only a byte */
    OperandValue result;
} Reader;

static const char hex_digits[] = "0123456789ABCDEF";

size_t operand_name_length(const char *text)
{
    return strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
}

static bool accept(Reader *reader, const char *word)
{
    reader->at += strspn(reader->at, " ");
    if (strncmp(reader->at, word, strlen(word)) != 0)
        return false;
    reader->at += strlen(word);
    return true;
}

static void note_word(Reader *reader)
{
    reader->result.is_word |= reader->byte_depth == 0;
}

static int32_t take_digits(Reader *reader, size_t count, int base)
{
    int32_t value = 0;
    reader->result.is_malformed |= count == 0;
    for (size_t i = 0; i < count && !reader->result.is_malformed; i++) {
        const char *digit = memchr(hex_digits, reader->at[i], (size_t)base);
        value = digit != NULL ? value * base + (int32_t)(digit - hex_digits) : 0;
        reader->result.is_malformed = digit == NULL || value > LARGEST;
    }
    if (value > UINT8_MAX || (base == 16 && count >= 4))
        note_word(reader);
    reader->at += count;
    return value;
}

/* One that starts with a digit. */
static int32_t take_number(Reader *reader)
{
    if (accept(reader, "0X"))
        return take_digits(reader, operand_name_length(reader->at), 16);
    const size_t length = operand_name_length(reader->at);
    const char last = reader->at[length - 1];
    if (last != 'H' && last != 'B')
        return take_digits(reader, length, 10);
    const int32_t value = take_digits(reader, length - 1, last == 'H' ? 16 : 2);
    reader->at++;
    return value;
}

static int32_t take_label(Reader *reader)
{
    const size_t length = operand_name_length(reader->at);
    const uint32_t number = length > 0 && length <= ASSEMBLER_NAME_MAX
                                ? assembler_label(reader->assembler, reader->at, length)
                                : 0;
    const Label *label = number != 0 ? &reader->assembler->labels.items[number - 1] : NULL;
    reader->at += length;
    reader->result.uses_labels = true;
    reader->result.is_malformed |= label == NULL;
    note_word(reader);
    if (label != NULL && !label->is_defined)
        reader->result.undefined = number;
    return label != NULL ? label->value : 0;
}

static int32_t take_quoted(Reader *reader, bool is_hexadecimal)
{
    int32_t value = (uint8_t)*reader->at;
    if (is_hexadecimal)
        value = take_digits(reader, operand_name_length(reader->at), 16);
    else
        reader->at += value != 0;
    reader->result.is_malformed |= !accept(reader, "'");
    return value;
}

static int32_t take_term(Reader *reader)
{
    if (accept(reader, "X'"))
        return take_quoted(reader, true);
    if (accept(reader, "'") || accept(reader, "T'"))
        return take_quoted(reader, false);
    const bool has_dollar = accept(reader, "$");
    const size_t length = operand_name_length(reader->at);
    if (has_dollar ? length == 0 : accept(reader, "*")) {
        reader->result.uses_labels = reader->result.uses_location = true;
        note_word(reader);
        return (int32_t)reader->address;
    }
    if (has_dollar || accept(reader, "#"))
        return take_digits(reader, operand_name_length(reader->at), 16);
    return is_digit(*reader->at) ? take_number(reader) : take_label(reader);
}

static void open_sum(Reader *reader, Part part)
{
    if (reader->depth == NESTING_MAX) {
        reader->result.is_malformed = true;
        return;
    }
    reader->byte_depth += part != PART_WHOLE;
    reader->sums[reader->depth++] = (Sum){0, accept(reader, "-") ? -1 : 1, part};
}

static int32_t close_sum(Reader *reader)
{
    const Sum sum = reader->sums[--reader->depth];
    reader->byte_depth -= sum.part != PART_WHOLE;
    if (sum.part == PART_WHOLE)
        return sum.total;
    return (uint8_t)((uint32_t)sum.total >> (sum.part == PART_HIGH ? 8 : 0));
}

static bool take_opening(Reader *reader)
{
    if (accept(reader, "A.0(")) {
        open_sum(reader, PART_LOW);
    } else if (accept(reader, "A.1(")) {
        open_sum(reader, PART_HIGH);
    } else if (accept(reader, "A(")) {
        note_word(reader);
        open_sum(reader, PART_WHOLE);
    } else if (accept(reader, "(")) {
        open_sum(reader, PART_WHOLE);
    } else {
        return false;
    }
    return true;
}

static void add_term(Reader *reader, int32_t term)
{
    Sum *sum = &reader->sums[reader->depth - 1];
    sum->total += sum->sign * term;
    if (abs(sum->total) > LARGEST + 1) {
        sum->total = 0;
        reader->result.is_malformed = true;
    }
}

/* Takes what follows a term. Returns true if another is due. */
static bool take_connective(Reader *reader)
{
    while (reader->depth > 1 && accept(reader, ")"))
        add_term(reader, close_sum(reader));
    const bool is_minus = accept(reader, "-");
    reader->sums[reader->depth - 1].sign = is_minus ? -1 : 1;
    return is_minus || accept(reader, "+");
}

OperandValue operand_read(Assembler *assembler, const char *text, uint32_t address)
{
    Reader reader = {assembler, address, text};
    if (accept(&reader, "<"))
        open_sum(&reader, PART_LOW);
    else
        open_sum(&reader, accept(&reader, ">") ? PART_HIGH : PART_WHOLE);
    while (!reader.result.is_malformed) {
        if (take_opening(&reader))
            continue;
        add_term(&reader, take_term(&reader));
        if (!take_connective(&reader))
            break;
    }
    reader.result.is_malformed |= reader.depth != 1 || (*reader.at != ',' && *reader.at != '\0');
    reader.result.value = close_sum(&reader);
    reader.result.rest = reader.result.is_malformed ? "" : reader.at;
    return reader.result;
}

OperandValue operand_read_register(Assembler *assembler, const char *text)
{
    const bool is_named = text[0] == 'R' && text[1] != '\0';
    if (is_named && text[2] == '\0' && strchr(hex_digits, text[1]) != NULL)
        return (OperandValue){(int32_t)(strchr(hex_digits, text[1]) - hex_digits), .rest = ""};
    return operand_read(assembler, text + (is_named && is_digit(text[1])), 0);
}
