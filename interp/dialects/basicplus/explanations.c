/* Explanations for the mistakes that come of knowing a later BASIC. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"
#include "interp/text/characters.h"

static const struct {
    const char *text;
    const char *why;
} absentees[] = {
    {"LEFT$(", "Here it is LEFT(A$,N), with no dollar sign."},
    {"MID$(", "Here it is MID(A$,first,N), with no dollar sign."},
    {"RIGHT$(",
     "Here it is RIGHT(A$,first), with no dollar sign, and it takes the place to start from."},
    {"ASC(", "Here it is ASCII(A$)."},
    {"STR$(", "Here it is NUM$(X), or NUM1$(X) for no blanks."},
    {"SPC(", "Here it is SPACE$(N)."},
    {"WEND", "Here a WHILE loop ends with NEXT, and no variable."},
    {"=<", "The equals sign comes second: <= and >=."},
    {"=>", "The equals sign comes second: <= and >=."},
    {"><", "Not equal is written <>."},
};

static bool explain_absentee(Scanner line, Failure *failure)
{
    enum {
        REACH = 6 /* how far before the mistake its word may start */
    };
    for (; line.text[line.at] != '\0' && line.at <= failure->column; line.at++) {
        for (size_t i = 0; i < COUNT_OF(absentees) && line.at + REACH >= failure->column; i++) {
            if (scan_sees_word(line, absentees[i].text)) {
                snprintf(failure->why, sizeof failure->why, "%s", absentees[i].why);
                return true;
            }
        }
    }
    return false;
}

/* The compiler stops inside a long name, or before one that is assigned to and starts like a
 * keyword. */
static void explain_long_name(Scanner line, Failure *failure)
{
    enum {
        SHOWN_MAX = 30
    };
    const char *text = line.text;
    size_t start = failure->column;
    if (start < line.at || start >= strlen(text) || !is_letter(text[start]))
        return;
    while (start > line.at && is_letter(text[start - 1]))
        start--;
    size_t length = 0;
    while (is_letter(text[start + length]) || is_digit(text[start + length]))
        length++;
    line.at = start;
    const bool is_name = failure->fault == FAULT_UNKNOWN_STATEMENT ? scan_sees_assignment(line)
                                                                   : start < failure->column;
    if (is_name && is_letter(text[start + 1]) && text[start + length] != '(')
        snprintf(failure->why, sizeof failure->why,
                 "%.*s is too long for a name, which is a letter and perhaps a digit. For long "
                 "names, make EXTEND the program's first line.",
                 (int)(length < SHOWN_MAX ? length : SHOWN_MAX), text + start);
}

void basicplus_explain(Scanner line, Failure *failure)
{
    switch (failure->fault) {
    case FAULT_UNKNOWN_STATEMENT:
    case FAULT_EXTRA_TEXT:
    case FAULT_OPERAND_EXPECTED:
    case FAULT_CLOSE_EXPECTED:
    case FAULT_LOOP_EQUALS:
    case BASICPLUS_UNCLOSED:
    case BASICPLUS_SYMBOL:
    case BASICPLUS_SEPARATOR:
    case BASICPLUS_CONDITION:
    case BASICPLUS_THEN_EXPECTED:
    case BASICPLUS_MIXED_ASSIGNMENT:
        if (!explain_absentee(line, failure))
            explain_long_name(line, failure);
        break;
    default:
        break;
    }
}
