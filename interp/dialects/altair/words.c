/* The keywords, and how a line is stored. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/altair/altair.h"

/* clang-format off */
const char *const altair_reserved[] = {
    "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ", "LET", MICROSOFT_GOTO, "RUN", "IF",
    "RESTORE", "GOSUB", "RETURN", "REM", "STOP", "OUT", "ON", "NULL", "WAIT", "DEF", "POKE",
    "PRINT", "CONT", "LIST", "CLEAR", "CLOAD", "CSAVE", "NEW", "TAB(", "TO", "FN", "SPC(", "THEN",
    "NOT", "STEP", "AND", "OR", "SGN", "INT", "ABS", "USR", "FRE", "INP", "POS", "SQR", "RND",
    "LOG", "EXP", "COS", "SIN", "TAN", "ATN", "PEEK", "LEN", "STR$", "VAL", "ASC", "CHR$", "LEFT$",
    "RIGHT$", "MID$", NULL,
};
/* clang-format on */

/* A line that would grow too long, by spelling out ? or for the blank after its number, stays as it
 * was typed. */
Fault altair_tidy(const Syntax *syntax, Entry *entry)
{
    char text[sizeof "65529 " + BASIC_LINE_MAX * sizeof "PRINT"];
    Scanner scanner = {entry->text, entry->body, &syntax->scan};
    const size_t body = (size_t)snprintf(text, sizeof text, "%d ", entry->number) - 1;
    char *end = text + body + 1;
    for (scan_peek(&scanner); scanner.text[scanner.at] != '\0';) {
        const size_t before = scanner.at;
        const MicrosoftToken token = microsoft_take_token(&scanner);
        end = mempcpy(end, scanner.text + before, token.start - before);
        end = microsoft_spell_token(token, &scanner, end);
    }
    *end = '\0';
    if (end - text <= BASIC_LINE_MAX) {
        memcpy(entry->text, text, (size_t)(end - text) + 1);
        entry->body = body;
    }
    return FAULT_NONE;
}

bool altair_has_else(Scanner line)
{
    for (bool has_if = false; scan_peek(&line) != '\0';) {
        if (has_if && scan_sees_word(line, "ELSE"))
            return true;
        has_if |= microsoft_token_has(microsoft_take_token(&line), "IF");
    }
    return false;
}
