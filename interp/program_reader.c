#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "interp/dialects/dialect.h"
#include "interp/program_reader.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"
#include "interp/text/damaged_text.h"
#include "interp/text/line_ends.h"

/* Before straightening, each character may take three bytes. */
enum {
    RAW_LINE_MAX = BASIC_LINE_MAX * 3
};

typedef struct {
    int32_t number;
    unsigned origin;
    uint32_t start;  /* in Reader.lines */
    uint16_t length; /* with the LF */
    bool is_bare;    /* there is only the number */
} Found;

typedef struct {
    const Dialect *dialect;
    ProgramText *program;
    unsigned origin;                 /* the line of the file that is being read */
    int32_t number;                  /* that line's own, or NO_NUMBER */
    size_t line_count;               /* of those in the file that are not empty */
    char first_cause[BASIC_WHY_MAX]; /* for a line to be left out */
    Buffer joined;                   /* the line, if it is continued */
    bool dialects_flag;              /* for its `line_ending` */
    Buffer lines;
    Buffer found;
} Reader;

enum {
    NO_NUMBER = -1
};

static const char *const decoding_causes[] = {
    [DECODED_BEFORE_JUNK] = "A Control-Z ends the text; the bytes after it were not read.",
    [TEXT_AFTER_END] = "A Control-Z ends the text, but much more follows it.",
    [BROKEN_UTF16] = "The file is UTF-16, but is cut short or damaged.",
    [BROKEN_UTF8] = "The file is UTF-8, but this line is not. Save it all as UTF-8.",
    [UNKNOWN_CODE_PAGE] = "The line is neither UTF-8 nor Latin-1. Save the file as UTF-8.",
    [PARITY_ERROR] = "A character has the wrong parity: the tape is damaged or was misread.",
};

/* Refusals and warnings. */

/* Adds to the program's `why`. Returns false, for a refusal to pass on. */
__attribute__((format(printf, 2, 3))) static bool explain(ProgramText *program, const char *format,
                                                          ...)
{
    const size_t used = strlen(program->why);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(program->why + used, sizeof program->why - used, format, arguments);
    va_end(arguments);
    return false;
}

__attribute__((format(printf, 3, 4))) static void warn(ProgramText *program, ProgramWarning warning,
                                                       const char *format, ...)
{
    if (program->warning_count++ >= PROGRAM_WARNINGS_MAX)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.text, sizeof warning.text, format, arguments);
    va_end(arguments);
    program->warnings[program->warning_count - 1] = warning;
}

static void leave_out(Reader *reader, WarningKind kind, const char *cause)
{
    const ProgramWarning warning = {kind, reader->origin, .number = reader->number};
    if (reader->program->left_out++ == 0)
        snprintf(reader->first_cause, sizeof reader->first_cause, "%s", cause);
    if (reader->number == NO_NUMBER || reader->number == INT32_MAX)
        warn(reader->program, warning, "%s It was left out.", cause);
    else
        warn(reader->program, warning, "%s Line %d was left out.", cause, reader->number);
}

/* The first warning is given in full, and the others by their lines. */
static void sum_up(ProgramText *program)
{
    const size_t count = program->warning_count;
    for (size_t i = 0; i < count && i < PROGRAM_WARNINGS_MAX; i++) {
        const ProgramWarning *warning = &program->warnings[i];
        const unsigned line = warning->kind == WARNING_REPEAT ? warning->earlier : warning->line;
        if (i == 0)
            explain(program, "%s", warning->text);
        else if (i == 1)
            explain(program, " Also left out: line%s %u", count > 2 ? "s" : "", line);
        else
            explain(program, ", %u", line);
    }
    if (count > PROGRAM_WARNINGS_MAX)
        explain(program, " of the file, and %zu more.", count - PROGRAM_WARNINGS_MAX);
    else if (count > 1)
        explain(program, " of the file.");
    program->why_line = program->warnings[0].line;
}

/* One line. */

/* Turns tabs outside strings to blanks. Returns the first other control character that stands
 * among the statements, or 0. A bell can be typed anywhere, and so is not counted. */
static char settle_controls(char *line)
{
    bool is_text = false;
    for (bool quoted = false; *line != '\0'; line++) {
        quoted ^= *line == '"';
        if (quoted)
            continue;
        is_text = is_text || *line == '\'' || strncasecmp(line, "REM", 3) == 0 ||
                  strncasecmp(line, "DATA", 4) == 0;
        if (*line == '\t' || *line == '\f')
            *line = ' ';
        if (!is_text && (uint8_t)*line < ' ' && *line != '\a')
            return *line;
    }
    return 0;
}

static char *after_byte_order_mark(char *line)
{
    return line + (strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
}

/* What a listing has around its program: remarks, and the commands and prompts of the session that
 * punched it or is to read it. */
static bool is_passed_over(const Dialect *dialect, const char *line)
{
    static const char *const remarks[] = {"REM", "'", "#", "!", ";", "//"};
    static const char *const commands[] = {"NEW",   "SCR",     "SCRATCH", "CLEAR", "OLD",    "LOAD",
                                           "CLOAD", "SAVE",    "CSAVE",   "NSAVE", "PUNCH",  "TAPE",
                                           "KEY",   "NULL",    "WIDTH",   "LIST",  "LISTNH", "RUN",
                                           "RUNNH", "REPLACE", "OK",      "READY", "BYE"};
    for (size_t i = 0; i < COUNT_OF(remarks); i++) {
        if (strncasecmp(line, remarks[i], strlen(remarks[i])) == 0)
            return true;
    }
    size_t length = 0;
    while (is_letter(line[length]))
        length++;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (length == strlen(commands[i]) && strncasecmp(line, commands[i], length) == 0)
            return strchr(line, '=') == NULL;
    }
    return dialect_ends_tape(dialect, line, strlen(line));
}

static void keep_line(Reader *reader, const char *line, bool is_bare)
{
    const Found found = {reader->number, reader->origin, (uint32_t)reader->lines.length,
                         (uint16_t)(strlen(line) + 1), is_bare};
    buffer_add(&reader->lines, line, found.length - 1U);
    buffer_add_byte(&reader->lines, '\n');
    buffer_add(&reader->found, &found, sizeof found);
}

/* Keeps the line if the dialect would take it at the keyboard. */
static void enter_line(Reader *reader, char *line, bool is_cut)
{
    const Dialect *dialect = reader->dialect;
    const char control = settle_controls(line);
    char cause[BASIC_WHY_MAX];
    Entry entry;
    const Fault fault =
        is_cut || strlen(line) > entry_most_bytes(&dialect->syntax)
            ? FAULT_LINE_TOO_LONG
            : entry_parse(&dialect->shell.entry, &dialect->syntax, line, true, &entry);
    if (control != 0) {
        snprintf(cause, sizeof cause, "The line has the control character %02X (hex) in it.",
                 (unsigned)control);
        leave_out(reader, WARNING_BAD_LINE, cause);
    } else if (fault != FAULT_NONE) {
        const bool is_number = fault == FAULT_LINE_NUMBER_HIGH || fault == FAULT_LINE_NUMBER_LOW;
        entry_explain(&dialect->shell.entry, &dialect->machine.errors, fault, cause);
        leave_out(reader, is_number ? WARNING_BAD_NUMBER : WARNING_BAD_LINE, cause);
    } else if (entry.is_empty && strchr(line, ',') != NULL) {
        leave_out(reader, WARNING_BAD_LINE,
                  "The line would delete others, which only a typed line may do.");
    } else {
        keep_line(reader, line, entry.is_empty);
    }
}

/* `damage` is DECODED for a sound line. */
static void take_line(Reader *reader, const char *start, size_t length, Decoding damage)
{
    char raw[RAW_LINE_MAX + 1];
    snprintf(raw, sizeof raw, "%.*s", (int)(length < RAW_LINE_MAX ? length : RAW_LINE_MAX), start);
    char *line = after_byte_order_mark(raw);
    characters_straighten(line);
    while (*line != '\0' && (uint8_t)*line <= ' ')
        line++;
    const bool is_cut = length > RAW_LINE_MAX;
    if (*line == '\0' && !is_cut)
        return;
    reader->line_count++;

    Scanner scanner = {line, 0, &reader->dialect->syntax.scan};
    if (!scan_unsigned(&scanner, &reader->number))
        reader->number = NO_NUMBER;
    if (reader->number == NO_NUMBER && is_passed_over(reader->dialect, line))
        return;
    if (damage != DECODED)
        leave_out(reader, WARNING_BAD_LINE, decoding_causes[damage]);
    else if (reader->number == NO_NUMBER)
        leave_out(reader, WARNING_BAD_NUMBER, "The line does not start with a line number.");
    else
        enter_line(reader, line, is_cut);
}

/* Whether a bare LF in the line has what looks like a later line after it. By BASIC-80's rule that
 * is part of this one, but it may be that a file's line ends have been mixed. */
static bool seems_to_swallow_line(const Reader *reader, const char *start, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        char next[sizeof "65529 "];
        int32_t number = 0;
        if (start[at] != '\n')
            continue;
        text_terminate(next, sizeof next, (Text){start + at + 1, length - at - 1});
        Scanner scanner = {next, 0, &(ScanRules){0}};
        if (is_digit(next[0]) && scan_unsigned(&scanner, &number) && number > reader->number &&
            next[scanner.at] == ' ')
            return true;
    }
    return false;
}

static void take_continued_line(Reader *reader, const char *start, size_t length, Decoding damage)
{
    Buffer *joined = &reader->joined;
    const size_t warnings = reader->program->warning_count;
    joined->length = 0;
    line_join(start, length <= RAW_LINE_MAX ? length : RAW_LINE_MAX + 1, joined);
    reader->lines.exhausted |= joined->exhausted;
    if (!joined->exhausted)
        take_line(reader, joined->bytes, joined->length, damage);
    if (warnings == reader->program->warning_count && seems_to_swallow_line(reader, start, length))
        warn(reader->program,
             (ProgramWarning){WARNING_HARMLESS, reader->origin, .number = reader->number},
             "Line %d goes on past an LF, as other lines end in CR LF. If that is not meant, give "
             "all the lines one ending.",
             reader->number);
}

/* The first character that shows, or NUL. */
static char first_mark(Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        if ((uint8_t)text.start[i] > ' ')
            return text.start[i];
    }
    return '\0';
}

/* Whether a line has a number, or is at the margin and is one of the words around a listing. */
static bool stands_alone(const Dialect *dialect, Text text)
{
    char line[BASIC_LINE_MAX + 1];
    text_terminate(line, sizeof line, text);
    return is_digit(first_mark(text)) || (is_letter(line[0]) && is_passed_over(dialect, line));
}

/* Takes in the lines after `line` that continue it, and gives them all as one in reader->joined. */
static LineExtent join_unnumbered(Reader *reader, const char *bytes, size_t length, size_t at,
                                  LineExtent line)
{
    Buffer *joined = &reader->joined;
    joined->length = 0;
    buffer_add(joined, bytes + at, line.end - at);
    unsigned count = line.count;
    for (LineExtent next = line; joined->length <= RAW_LINE_MAX;) {
        buffer_add_byte(joined, '\0');
        if (joined->exhausted)
            break;
        joined->length--;
        const LineEnding ending =
            reader->dialect->formats.line_ending(joined->bytes, &reader->dialects_flag);
        Text part = {"", 0};
        /* Empty lines are passed over, but one ends what a mark has continued. */
        for (bool looks_on = true; next.next < length && looks_on;
             looks_on = first_mark(part) == '\0' && !ending.goes_on) {
            part.start = bytes + next.next;
            next = line_extent(bytes, length, next.next, false);
            part.length = (size_t)(bytes + next.end - part.start);
            count += next.count;
        }
        const bool is_empty = first_mark(part) == '\0';
        if (!ending.goes_on && (is_empty || stands_alone(reader->dialect, part)))
            break;
        buffer_add(joined, &ending.open_quote, ending.open_quote != '\0');
        buffer_add(joined, BYTE_CODES_BREAK, strlen(BYTE_CODES_BREAK));
        buffer_add(joined, part.start, part.length);
        line = (LineExtent){next.end, next.next, count};
        if (is_empty)
            break;
    }
    reader->lines.exhausted |= joined->exhausted;
    return line;
}

/* The whole file. */

static bool take_lines(Reader *reader, const DecodedText *decoded)
{
    const char *bytes = decoded->text.bytes;
    const size_t length = decoded->text.length;
    const Damage *damage = decoded->damage;
    /* A Control-Z may close a whole line, but any other stop is in the middle of one. */
    const bool is_last_whole = decoded->unread_lines == 0 || decoded->ending == TEXT_AFTER_END;
    const bool has_breaks =
        reader->dialect->formats.continues_lines && line_ends_are_pairs(bytes, length);
    for (size_t at = 0; at < length;) {
        LineExtent line = line_extent(bytes, length, at, false);
        if (has_breaks && is_digit(first_mark((Text){bytes + at, line.end - at})))
            line = line_extent(bytes, length, at, true);
        Text text = {bytes + at, line.end - at};
        if (reader->dialect->formats.line_ending != NULL && is_digit(first_mark(text))) {
            line = join_unnumbered(reader, bytes, length, at, line);
            text = reader->joined.exhausted ? text
                                            : (Text){reader->joined.bytes, reader->joined.length};
        }
        Decoding cause = DECODED;
        for (; damage < decoded->damage + decoded->damage_count && damage->at < line.end; damage++)
            cause = damage->cause;
        if (line.end > at && (line.end < length || is_last_whole))
            (has_breaks ? take_continued_line : take_line)(reader, text.start, text.length, cause);
        if (reader->line_count > PROGRAM_FILE_LINES_MAX)
            return explain(reader->program, "A program file may have at most %d lines.",
                           PROGRAM_FILE_LINES_MAX);
        reader->origin += line.count;
        at = line.next;
    }
    return true;
}

/* Decoding stopped where the trouble is, so that is the line that the reader has come to. */
static void note_ending(Reader *reader, const DecodedText *decoded)
{
    if (decoded->unread_lines > 0) {
        char cause[BASIC_WHY_MAX];
        snprintf(cause, sizeof cause, "%s Nothing from here on was read.",
                 decoding_causes[decoded->ending]);
        reader->number = NO_NUMBER;
        leave_out(reader, WARNING_BAD_LINE, cause);
        reader->program->left_out += decoded->unread_lines - 1;
        reader->line_count += decoded->unread_lines;
    } else if (decoded->ending != DECODED) {
        warn(reader->program,
             (ProgramWarning){WARNING_HARMLESS, reader->origin, .number = NO_NUMBER}, "%s",
             decoding_causes[decoded->ending]);
    }
}

static bool has_enough_left(const Reader *reader)
{
    ProgramText *program = reader->program;
    const bool has_any = reader->found.length > 0 || reader->found.exhausted;
    if (program->left_out == 0 || (has_any && program->left_out <= reader->line_count / 2))
        return true;
    program->why_line = program->warnings[0].line;
    return explain(program, "%s Too much of the file would be left out: %zu of %zu lines.",
                   reader->first_cause, program->left_out, reader->line_count);
}

static int by_number_then_origin(const void *left, const void *right)
{
    const Found *a = left;
    const Found *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return a->origin < b->origin ? -1 : a->origin > b->origin;
}

/* As at the keyboard, a line replaces an earlier one of its number, and a bare number deletes. */
static bool is_deleted(ProgramText *program, const Found *line, const Found *next)
{
    const bool is_replaced = next != NULL && next->number == line->number;
    if (is_replaced)
        warn(program, (ProgramWarning){WARNING_REPEAT, next->origin, line->origin, line->number},
             "Line %d is there twice; the later one replaces the one at line %u of the file.",
             line->number, line->origin);
    else if (line->is_bare)
        warn(program, (ProgramWarning){WARNING_HARMLESS, line->origin, .number = line->number},
             "Line %d is only a number, and was left out.", line->number);
    return is_replaced || line->is_bare;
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
        return explain(program, "There is not enough memory to read the file.");

    if (count > 0)
        qsort(found, count, sizeof *found, by_number_then_origin);
    for (size_t i = 0; i < count; i++) {
        if (is_deleted(program, &found[i], i + 1 < count ? &found[i + 1] : NULL))
            continue;
        memcpy(program->text + program->length, reader->lines.bytes + found[i].start,
               found[i].length);
        program->length += found[i].length;
        program->origins[program->line_count++] = found[i].origin;
    }
    program->text[program->length] = '\0';
    sum_up(program);
    return true;
}

/* `owner` is the dialect with the best claim to the file. */
static bool untokenise(Reader *reader, const Dialect *owner, const void *bytes, size_t length,
                       Buffer *text)
{
    ProgramText *program = reader->program;
    char why[BASIC_WHY_MAX];
    const TokenResult result = dialect_untokenise(reader->dialect, bytes, length, text, why);
    if (result >= TOKENS_BORROWED) {
        if (why[0] != '\0')
            warn(program, (ProgramWarning){WARNING_HARMLESS, reader->origin, .number = NO_NUMBER},
                 "%s", why);
        return true;
    }
    char owners_why[BASIC_WHY_MAX];
    if (dialect_untokenise(owner, bytes, length, NULL, owners_why) < TOKENS_BORROWED)
        return explain(program, "%s", owners_why);
    if (result == TOKENS_FOREIGN)
        return explain(program, "%s Read it as %s.", why, owner->name);
    return explain(program, "This is a tokenised %s program, not %s.", owner->name,
                   reader->dialect->name);
}

bool program_read(const Dialect *dialect, const void *bytes, size_t length, ProgramText *program)
{
    *program = (ProgramText){0};
    if (length > PROGRAM_FILE_MAX)
        return explain(program, "A program file may have at most %d bytes.", PROGRAM_FILE_MAX);
    const Dialect *owner = program_tokenised_for(bytes, length);
    Reader reader = {.dialect = dialect, .program = program, .origin = 1};
    DecodedText decoded = {0};
    bool good = true;
    if (owner != NULL)
        good = untokenise(&reader, owner, bytes, length, &decoded.text);
    else
        damaged_text_decode(bytes, length, &decoded);
    reader.lines.exhausted = decoded.text.exhausted;
    good = good && take_lines(&reader, &decoded);
    if (good)
        note_ending(&reader, &decoded);
    good = good && has_enough_left(&reader) && put_in_order(&reader);
    buffer_free(&decoded.text);
    buffer_free(&reader.joined);
    buffer_free(&reader.lines);
    buffer_free(&reader.found);
    return good;
}

bool program_read_typed(const char *line, char *out, size_t size)
{
    Buffer text = {0};
    bool good = encoding_decode((const uint8_t *)line, strlen(line), &text) == DECODED;
    buffer_add_byte(&text, '\0');
    good = good && !text.exhausted;
    if (good) {
        char *start = after_byte_order_mark(text.bytes);
        characters_straighten(start);
        good = (size_t)snprintf(out, size, "%s", strncmp(start, "#!", 2) == 0 ? "" : start) < size;
    }
    buffer_free(&text);
    return good;
}

void program_text_free(ProgramText *program)
{
    free(program->text);
    free(program->origins);
    *program = (ProgramText){0};
}

bool program_is_list_of_items(const void *bytes, size_t length)
{
    char start[32];
    text_terminate(start, sizeof start, (Text){bytes, length});
    const char *number = start + strspn(start, " -");
    return is_digit(number[0]) && number[strspn(number, "0123456789. ")] == ',';
}
