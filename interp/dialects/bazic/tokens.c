/* North Star's program files (type 2). Each line is its whole length, its number with the low byte
 * first, its text and a CR. A length of 1 ends the program. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

enum {
    FIRST_TOKEN = 0x80,
    TOKEN_REM = 0x8F,
    TOKEN_LINE = 0x9A,
    TOKEN_RUN = 0xA0,
    TOKEN_CONT = 0xA6,
    PROGRAM_END = 1,
    LINE_OVERHEAD = 4
};

/* clang-format off */
static const char *const words[FIRST_TOKEN] = {
    /* 80 */ "LET", "FOR", "PRINT", "NEXT", "IF", "READ", "INPUT", "DATA",
    /* 88 */ "GOTO", "GOSUB", "RETURN", "DIM", "STOP", "END", "RESTORE", "REM",
    /* 90 */ "FN", "DEF", "!", "ON", "OUT", "FILL", "EXIT", "OPEN",
    /* 98 */ "CLOSE", "WRITE", NULL, "CHAIN", "LINE", "DESTROY", "CREATE", "ERRSET",
    /* A0 */ "RUN", "LIST", "MEMSET", "SCR", "AUTO", "LOAD", "CONT", "APPEND",
    /* A8 */ "REN", "NSAVE", "SAVE", "BYE", "EDIT", "DEL", "PSIZE", "CAT",
    /* B0 */ "STEP", "TO", "THEN", "TAB", "ELSE", "CHR$", "ASC", "VAL",
    /* B8 */ "STR$", "NOENDMARK", "INCHAR$", "FILE", "SIZE", "FILESIZE", "FILEPTR", NULL,
    /* C0 */ NULL, NULL, NULL, NULL, "SQRT", NULL, "INT", NULL,
    /* C8 */ NULL, "CPMFN", "SGN", "SIN", "LEN", "CALL", "RND", NULL,
    /* D0 */ NULL, NULL, "ATN", "FILESIZE", "FILEPTR", "ADDR", "INSTAT", "INFO",
    /* D8 */ "FREE", "INP", "EXAM", "ABS", "COS", "LOG", "EXP", "TYP",
    /* E0 */ "(", "^", "*", "+", NULL, "-", NULL, "/",
    /* E8 */ NULL, NULL, NULL, NULL, "AND", "OR", NULL, ">=",
    /* F0 */ "<=", "<>", NULL, NULL, "<", "=", ">", "NOT",
};
/* clang-format on */

static bool is_line(const uint8_t *bytes, size_t left)
{
    return left >= LINE_OVERHEAD && bytes[0] >= LINE_OVERHEAD && bytes[0] <= left &&
           bytes[bytes[0] - 1] == '\r';
}

static unsigned number_at(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}

static void add_number(Buffer *text, const uint8_t *bytes)
{
    char digits[8];
    buffer_add(text, digits, (size_t)snprintf(digits, sizeof digits, "%u", number_at(bytes)));
}

/* baZic gave the codes of two commands to statements of its own. Only in a remark can they be the
 * commands. NULL if the byte is no word. */
static const char *word_for(uint8_t byte, bool in_remark)
{
    if (byte == TOKEN_RUN && !in_remark)
        return "CLS";
    if (byte == TOKEN_CONT && !in_remark)
        return "DOSCMD";
    return byte >= FIRST_TOKEN ? words[byte - FIRST_TOKEN] : NULL;
}

/* Whether the byte, which is no word, would be lost or changed if it stood in the text as it is. */
static bool needs_code(uint8_t byte, CodePlace context)
{
    if (context == CODES_IN_STATEMENT && (byte == '\t' || byte == '\f'))
        return false;
    return byte < ' ' || byte > '~' || (context == CODES_IN_REMARK && strchr(":;[]", byte) != NULL);
}

/* Adds the first byte as byte_codes.h has it, with as many after it as can share its braces, and
 * gives their count. */
static size_t add_codes(Buffer *text, const uint8_t *bytes, size_t length, CodePlace context)
{
    size_t count = 1;
    while (count < length && needs_code(bytes[count], context) &&
           (context == CODES_IN_STRING ||
            (bytes[count] != TOKEN_LINE && word_for(bytes[count], true) == NULL)))
        count++;
    byte_codes_write(text, bytes, count, context);
    return count;
}

static void untokenise_line(const uint8_t *line, Buffer *text)
{
    const size_t end = line[0] - 1U;
    size_t at = LINE_OVERHEAD - 1;
    bool quoted = false;
    CodePlace outside = CODES_IN_STATEMENT;
    add_number(text, line + 1);
    /* Digits must not run into the line's number. */
    if (is_digit((char)line[at]) || line[at] == TOKEN_LINE)
        buffer_add_byte(text, ' ');
    while (at < end) {
        const uint8_t byte = line[at];
        const CodePlace context = quoted ? CODES_IN_STRING : outside;
        const char *word = quoted ? NULL : word_for(byte, outside == CODES_IN_REMARK);
        size_t count = 1;
        if (word != NULL) {
            buffer_add(text, word, strlen(word));
            outside = byte == TOKEN_REM ? CODES_IN_REMARK : outside;
        } else if (byte == TOKEN_LINE && !quoted && at + 2 < end) {
            add_number(text, line + at + 1);
            count = 3;
        } else if (needs_code(byte, context)) {
            count = add_codes(text, line + at, end - at, context);
        } else {
            buffer_add_byte(text, (char)byte);
            quoted ^= byte == '"';
        }
        at += count;
    }
    buffer_add_byte(text, '\n');
}

TokenResult bazic_untokenise(const uint8_t *bytes, size_t length, Buffer *text,
                             char why[BASIC_WHY_MAX])
{
    size_t end = 0;
    size_t last = 0;
    for (; is_line(bytes + end, length - end); end += bytes[end])
        last = end;
    if (end == 0)
        return TOKENS_NOT_OURS;
    if (end == length || bytes[end] != PROGRAM_END) {
        /* Text can chance to look like one line, but its third byte is never this small. */
        if (bytes[2] >= '\t' || bytes[0] >= FIRST_TOKEN)
            return TOKENS_NOT_OURS;
        snprintf(why, BASIC_WHY_MAX,
                 "This tokenised program is cut short or damaged after line %u.",
                 number_at(bytes + last + 1));
        return TOKENS_REFUSED;
    }
    for (size_t at = 0; at < end; at += bytes[at])
        untokenise_line(bytes + at, text);
    return TOKENS_READ;
}
