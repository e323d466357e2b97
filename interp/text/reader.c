#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/dialects/dialect.h"
#include "interp/program_reader.h"
#include "interp/text/characters.h"
#include "interp/text/encoding.h"

/* Before straightening, each character may take three bytes. */
enum {
    RAW_LINE_MAX = BASIC_LINE_MAX * 3
};

typedef struct {
    int32_t number;
    unsigned origin;
    size_t start, length; /* in Reader.lines, with the LF */
} Found;

typedef struct {
    const Dialect *dialect;
    ProgramText *program;
    unsigned origin;
    bool tape_ended;
    Buffer lines;
    Buffer found;
} Reader;

__attribute__((format(printf, 3, 4))) static bool remark(ProgramText *program, unsigned line,
                                                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(program->why, sizeof program->why, format, arguments);
    va_end(arguments);
    program->why_line = line;
    return false;
}

/* Turns tabs outside strings to blanks, and returns the first other control byte there, or 0. */
static char settle_controls(char *line)
{
    for (bool quoted = false; *line != '\0'; line++) {
        quoted ^= *line == '"';
        if (!quoted && (*line == '\t' || *line == '\f'))
            *line = ' ';
        if (!quoted && (uint8_t)*line < ' ')
            return *line;
    }
    return 0;
}

static bool take_line(Reader *reader, const char *start, size_t length)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    ProgramText *program = reader->program;
    char raw[RAW_LINE_MAX + 1];
    snprintf(raw, sizeof raw, "%.*s", (int)(length < RAW_LINE_MAX ? length : RAW_LINE_MAX), start);
    char *line = raw + (strncmp(raw, byte_order_mark, 3) == 0 ? 3 : 0);
    if (reader->origin == 1 && strncmp(line, "#!", 2) == 0)
        return true;
    characters_straighten(line);
    const char control = settle_controls(line);
    line += strspn(line, " ");

    if (control != 0)
        return remark(program, reader->origin,
                      "The line has the control character %02X (hex) in it.", (unsigned)control);
    if (length > RAW_LINE_MAX || strlen(line) > BASIC_LINE_MAX) {
        entry_explain(reader->dialect, FAULT_LINE_TOO_LONG, program->why);
        program->why_line = reader->origin;
        return false;
    }
    if (*line == '\0')
        return true;
    if (reader->tape_ended)
        return remark(program, reader->origin, "There is more after the %s that ends the tape.",
                      reader->dialect->tape_end);
    reader->tape_ended = dialect_ends_tape(reader->dialect, line, strlen(line));
    if (reader->tape_ended)
        return true;

    Scanner scanner = {line, 0, &reader->dialect->syntax.scan};
    Found found = {0, reader->origin, reader->lines.length, strlen(line) + 1};
    if (!scan_unsigned(&scanner, &found.number))
        return remark(program, reader->origin, "The line does not start with a line number.");
    buffer_add(&reader->lines, line, found.length - 1);
    buffer_add_byte(&reader->lines, '\n');
    buffer_add(&reader->found, &found, sizeof found);
    return true;
}

static bool take_lines(Reader *reader, const Buffer *text)
{
    for (size_t at = 0; at < text->length;) {
        size_t end = at;
        while (end < text->length && text->bytes[end] != '\r' && text->bytes[end] != '\n')
            end++;
        reader->origin++;
        if (!take_line(reader, text->bytes + at, end - at))
            return false;
        /* One line end is an LF with any CRs before it, or a lone CR. */
        at = end;
        while (at < text->length && text->bytes[at] == '\r')
            at++;
        at = at < text->length && text->bytes[at] == '\n' ? at + 1 : end + 1;
    }
    return true;
}

static int by_number_then_origin(const void *left, const void *right)
{
    const Found *a = left;
    const Found *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return a->origin < b->origin ? -1 : a->origin > b->origin;
}

static bool put_in_order(Reader *reader)
{
    ProgramText *program = reader->program;
    Found *found = (void *)reader->found.bytes;
    const size_t count = reader->found.length / sizeof *found;
    program->text = malloc(reader->lines.length + 1);
    program->origins = calloc(count + 1, sizeof *program->origins);
    if (program->text == NULL || program->origins == NULL || reader->lines.exhausted ||
        reader->found.exhausted)
        return remark(program, 0, "There is not enough memory to read the file.");

    if (count > 0)
        qsort(found, count, sizeof *found, by_number_then_origin);
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && found[i + 1].number == found[i].number) {
            remark(program, found[i + 1].origin,
                   "Line %d is there twice; the later one replaces the one at line %u of the file.",
                   found[i].number, found[i].origin);
            continue;
        }
        memcpy(program->text + program->length, reader->lines.bytes + found[i].start,
               found[i].length);
        program->length += found[i].length;
        program->origins[program->line_count++] = found[i].origin;
    }
    program->text[program->length] = '\0';
    return true;
}

static bool judge_decoding(Decoding decoding, const Reader *reader)
{
    ProgramText *program = reader->program;
    if (decoding == BROKEN_UTF16)
        return remark(program, reader->origin, "The file is UTF-16, but is cut short or damaged.");
    if (decoding == TEXT_AFTER_END)
        return remark(program, reader->origin,
                      "A Control-Z ends the text, but much more follows it.");
    if (decoding == DECODED_BEFORE_JUNK)
        remark(program, reader->origin,
               "A Control-Z ends the text; the bytes after it were not read.");
    return true;
}

bool program_read(const Dialect *dialect, const void *bytes, size_t length, ProgramText *program)
{
    *program = (ProgramText){0};
    if (length > PROGRAM_FILE_MAX)
        return remark(program, 0, "A program file may have at most %d bytes.", PROGRAM_FILE_MAX);
    const Dialect *owner = program_tokenised_for(bytes, length);
    if (owner != NULL && !dialect_is_kin(owner, dialect))
        return remark(program, 0, "This is a tokenised %s program, not %s.", owner->name,
                      dialect->name);

    Reader reader = {.dialect = dialect, .program = program};
    Buffer text = {0};
    Decoding decoding = DECODED;
    bool good = true;
    if (owner != NULL)
        good = owner->untokenise(bytes, length, &text, program->why) == TOKENS_READ;
    else
        decoding = encoding_decode(bytes, length, &text);
    reader.lines.exhausted = text.exhausted;
    good = good && take_lines(&reader, &text) && judge_decoding(decoding, &reader) &&
           put_in_order(&reader);
    buffer_free(&text);
    buffer_free(&reader.lines);
    buffer_free(&reader.found);
    return good;
}

bool program_check(const Dialect *dialect, ProgramText *program)
{
    const char *start = program->text;
    for (size_t i = 0; i < program->line_count; i++) {
        char line[BASIC_LINE_MAX + 1];
        const size_t length = strcspn(start, "\n");
        snprintf(line, sizeof line, "%.*s", (int)length, start);
        start += length + 1;

        Entry entry;
        const Fault fault = entry_parse(dialect, line, true, &entry);
        if (fault != FAULT_NONE) {
            entry_explain(dialect, fault, program->why);
            program->why_line = program->origins[i];
            return false;
        }
    }
    return true;
}

const Dialect *program_tokenised_for(const void *bytes, size_t length)
{
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        char why[BASIC_WHY_MAX];
        Buffer nowhere = {.exhausted = true};
        if (dialect->untokenise != NULL &&
            dialect->untokenise(bytes, length, &nowhere, why) != TOKENS_NOT_OURS)
            break;
    }
    return dialect;
}

void program_text_free(ProgramText *program)
{
    free(program->text);
    free(program->origins);
    *program = (ProgramText){0};
}
