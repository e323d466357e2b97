/* Explanations for the errors that surprise people: those that come of its names, or of something
 * that only later BASICs have. */
#include <stdio.h>

#include "interp/dialects/altair/altair.h"
#include "interp/dialects/microsoft/explanations.h"
#include "interp/text/characters.h"

static const struct {
    const char *word;
    const char *why;
} absentees[] = {
    {"ELSE", "There is no ELSE: it is taken for a variable. Use a second IF, or a GOTO."},
    {"GO SUB", "GOSUB is written without a blank."},
    {"RANDOMIZE", "There is no RANDOMIZE, nor need of it: RND differs from one visit to the next."},
    {"OPTION", "There is no OPTION BASE: subscripts always start at 0."},
    {"USING", "There is no PRINT USING. Lay numbers out with TAB and STR$."},
    {"WHILE", "There is no WHILE. Make a loop with IF and GOTO."},
    {"'", "An apostrophe does not start a remark here. Write :REM in its place."},
    {"%", "There are no integer variables, so a name cannot end in %."},
};

static bool explain_absentee(Failure *failure, const FailedStatement *statement)
{
    Scanner scanner = statement->start;
    for (size_t name_end = SIZE_MAX; scanner.at < statement->end;) {
        const Scanner before = scanner;
        const MicrosoftToken token = microsoft_take_token(&scanner);
        const bool is_name = token.keyword == NULL && is_letter(scanner.text[token.start]);
        const bool may_start = token.keyword == NULL && !(is_name && token.start == name_end);
        for (size_t i = 0; may_start && i < COUNT_OF(absentees); i++) {
            if (scan_sees_word(before, absentees[i].word)) {
                snprintf(failure->why, sizeof failure->why, "%s", absentees[i].why);
                return true;
            }
        }
        name_end = is_name ? scanner.at : SIZE_MAX;
    }
    return false;
}

void altair_explain(Scanner line, Failure *failure)
{
    const AltairError error = (AltairError)altair_faults[failure->fault].error;
    FailedStatement statement;
    microsoft_find_statement(line, failure, &statement);
    switch (error) {
    case ALTAIR_SN:
    case ALTAIR_TM:
    case ALTAIR_MO:
        if (!explain_absentee(failure, &statement) &&
            !microsoft_explain_first_word(failure, &statement) &&
            !microsoft_explain_keyword(failure, &statement))
            microsoft_explain_bare_function(failure, &statement, altair_builtins);
        break;
    case ALTAIR_ID:
    case ALTAIR_OD:
    case ALTAIR_UL:
        microsoft_explain_first_word(failure, &statement);
        break;
    case ALTAIR_NF:
        if (!microsoft_explain_first_word(failure, &statement))
            microsoft_mention_long_name(failure, &statement, false);
        break;
    case ALTAIR_BS:
    case ALTAIR_DIVISION:
        microsoft_mention_long_name(failure, &statement, error == ALTAIR_BS);
        break;
    default:
        break;
    }
}
