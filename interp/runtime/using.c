#include "interp/runtime/using.h"

#include "interp/runtime/runtime.h"

/* Reading the format. */

typedef struct {
    const UsingRules *rules;
    Text format;
    size_t at;
} Reader;

static Reader start_reading(Machine *machine, const Instruction *instruction, uint32_t depth)
{
    return (Reader){runtime_of(machine)->rules->using, string_peek(machine, depth),
                    (size_t)INTEGER(b)};
}

static void stop_reading(Machine *machine, const Instruction *instruction, const Reader *reader)
{
    REGISTER(b) = number_from_integer(machine->number, (int64_t)reader->at);
}

static bool sees(const Reader *reader, const char *marks)
{
    const size_t length = strlen(marks);
    return length <= reader->format.length - reader->at &&
           memcmp(reader->format.start + reader->at, marks, length) == 0;
}

static bool takes(Reader *reader, const char *marks)
{
    const bool is_there = sees(reader, marks);
    reader->at += is_there ? strlen(marks) : 0;
    return is_there;
}

#define WHOLE_STRING SIZE_MAX

/* Takes a string's field and gives its width, or takes nothing and gives 0. */
static size_t take_string_field(Reader *reader)
{
    if (takes(reader, "!"))
        return 1;
    if (reader->rules->has_whole_string && takes(reader, "&"))
        return WHOLE_STRING;
    const size_t start = reader->at;
    if (!takes(reader, "\\"))
        return 0;
    while (takes(reader, " "))
        continue;
    if (!takes(reader, "\\"))
        reader->at = start;
    return reader->at - start;
}

static bool sees_number_field(Reader reader)
{
    if (reader.rules->has_plus)
        takes(&reader, "+");
    return sees(&reader, "#") || sees(&reader, ".#") || sees(&reader, "**") || sees(&reader, "$$");
}

static NumberField take_number_field(Reader *reader)
{
    const UsingRules *rules = reader->rules;
    const size_t start = reader->at;
    NumberField field = {.plus_leads = takes(reader, "+")};
    field.has_stars = takes(reader, "**");
    field.has_dollar =
        field.has_stars ? rules->has_money && takes(reader, "$") : takes(reader, "$$");
    while (sees(reader, "#") || sees(reader, ","))
        field.has_commas |= reader->format.start[reader->at++] == ',';
    field.places = (int)(reader->at - start);
    field.has_point = takes(reader, ".");
    while (takes(reader, "#"))
        field.decimals++;
    if (rules->has_money || !(field.has_stars || field.has_dollar))
        field.has_exponent = takes(reader, "^^^^");
    if (!field.plus_leads && (sees(reader, "-") || (rules->has_plus && sees(reader, "+"))))
        field.last_sign = reader->format.start[reader->at++];
    return field;
}

static bool sees_text(Reader reader)
{
    return reader.at < reader.format.length && !sees_number_field(reader) &&
           take_string_field(&reader) == 0;
}

/* Copies the text up to the next field, and returns the end of what it wrote. */
static char *take_text(Reader *reader, char *out)
{
    while (sees_text(*reader)) {
        if (reader->rules->has_whole_string && reader->at + 1 < reader->format.length)
            takes(reader, "_");
        *out++ = reader->format.start[reader->at++];
    }
    return out;
}

/* Cuts the top string short at `end`. */
static Step keep_up_to(Machine *machine, const char *end)
{
    enum {
        COST_OF_CHARACTER = 4
    };
    const Text room = string_pop(machine);
    charge(machine, (size_t)(end - room.start) * COST_OF_CHARACTER);
    return string_push(machine, room.start, (size_t)(end - room.start));
}

Step using_seek_field(Machine *machine, const Instruction *instruction)
{
    const char *between = runtime_of(machine)->rules->using->between_rounds;
    const size_t length = string_peek(machine, (uint32_t)instruction->c).length;
    char *out;
    TRY(string_push_room(machine, 2 * length + (between != NULL ? strlen(between) + 1 : 0), &out));
    Reader reader = start_reading(machine, instruction, (uint32_t)instruction->c + 1);
    const bool has_had_field = reader.at > 0;
    out = take_text(&reader, out);
    if (reader.at == length && length > 0 && (has_had_field || between != NULL)) {
        reader.at = 0;
        out = take_text(&reader, between != NULL ? stpcpy(out, between) : out);
    }
    stop_reading(machine, instruction, &reader);
    return keep_up_to(machine, out);
}

Step using_finish(Machine *machine, const Instruction *instruction)
{
    Reader reader = start_reading(machine, instruction, 0);

    /* The room is where the format was, and the text is never longer than what it is made from. */
    char *out;
    TRY(string_push_room(machine, string_pop(machine).length, &out));
    reader.format.start = out;
    return keep_up_to(machine, take_text(&reader, out));
}

static Step refuse_value(Machine *machine, const Reader *reader)
{
    return fail(machine,
                reader->at == reader->format.length ? FAULT_USING_NO_FIELD : FAULT_USING_TYPE);
}

Step using_fill_string(Machine *machine, const Instruction *instruction)
{
    Reader reader = start_reading(machine, instruction, 1);
    const size_t width = take_string_field(&reader);
    if (width == 0)
        return refuse_value(machine, &reader);
    stop_reading(machine, instruction, &reader);
    if (width == WHOLE_STRING)
        return STEP_NEXT;

    /* The room starts where the string did, so its characters are there already. */
    const size_t kept = text_left(string_pop(machine), width).length;
    char *out;
    TRY(string_push_room(machine, width, &out));
    memset(out + kept, ' ', width - kept);
    charge(machine, width);
    return STEP_NEXT;
}

Step using_fill_number(Machine *machine, const Instruction *instruction)
{
    Reader reader = start_reading(machine, instruction, 0);
    if (!sees_number_field(reader))
        return refuse_value(machine, &reader);
    const NumberField field = take_number_field(&reader);
    stop_reading(machine, instruction, &reader);
    charge(machine, (size_t)4 * MATHS_COST + (size_t)field.places + (size_t)field.decimals);
    return reader.rules->push_number(machine, &field, (NumberType)instruction->c, REGISTER(a));
}

/* Laying a number out. */

void using_round(const NumberFormat *format, Value value, Digits *digits, int count)
{
    if (count >= 0 && count < digits->count && digits_at(digits, count) == '4') {
        Digits half = *digits;
        Value nearest = {0};
        half.digit[count] = '5';
        half.count = count + 1;
        if (number_from_digits(format, &half, &nearest) == NUMBER_OK &&
            number_compare(format, nearest, value) == 0)
            *digits = half;
    }
    digits_round(digits, count);
}

/* What stands before the point. */
typedef struct {
    char text[2 * DIGITS_MAX];
    int length;
} WholePart;

static WholePart whole_part_of(const NumberField *field, const Digits *digits)
{
    WholePart whole = {0};
    if (field->last_sign == '\0' && (digits->negative || field->plus_leads))
        whole.text[whole.length++] = digits->negative ? '-' : '+';
    if (field->has_dollar)
        whole.text[whole.length++] = '$';
    for (int i = 0; i < digits->exponent; i++) {
        if (field->has_commas && i > 0 && (digits->exponent - i) % 3 == 0)
            whole.text[whole.length++] = ',';
        whole.text[whole.length++] = digits_at(digits, i);
    }
    if (digits->exponent <= 0 && (whole.length < field->places || !field->has_point))
        whole.text[whole.length++] = '0';
    return whole;
}

bool using_fits(const NumberField *field, const Digits *digits)
{
    return whole_part_of(field, digits).length <= field->places;
}

Step using_push(Machine *machine, const NumberField *field, const Digits *digits, Text exponent)
{
    const WholePart whole = whole_part_of(field, digits);
    const int spare = field->places - whole.length;
    const size_t padding = spare >= 0 ? (size_t)spare : 1;
    char *out;
    TRY(string_push_room(machine,
                         padding + (size_t)(whole.length + field->has_point + field->decimals) +
                             exponent.length + (field->last_sign != '\0'),
                         &out));
    memset(out, spare < 0 ? '%' : field->has_stars ? '*' : ' ', padding);
    memcpy(out + padding, whole.text, (size_t)whole.length);
    out += padding + (size_t)whole.length;
    if (field->has_point)
        *out++ = '.';
    out = digits_write(digits, digits->exponent, digits->exponent + field->decimals, out);
    memcpy(out, exponent.start, exponent.length);
    if (field->last_sign != '\0')
        out[exponent.length] = (char)(digits->negative ? '-' : field->last_sign == '+' ? '+' : ' ');
    return STEP_NEXT;
}
