/* Explanations for the errors that come of taking one release for the other. */
#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/dialects/mbasic/mbasic.h"
#include "interp/dialects/microsoft/explanations.h"

/* Whether the line has a mistake in `wrong`, and none in `right`. */
static bool suits_only(const Dialect *right, const Dialect *wrong, Scanner line)
{
    Inspection inspection;
    return inspect_line(&wrong->machine, &wrong->syntax, line.text, line.at, false, &inspection) &&
           inspection.fault != FAULT_NONE &&
           inspect_line(&right->machine, &right->syntax, line.text, line.at, false, &inspection) &&
           inspection.fault == FAULT_NONE;
}

/* Whether the statement has a name with a keyword inside it. */
static bool is_crunched(const FailedStatement *statement)
{
    for (Scanner scanner = statement->start; scanner.at < statement->end;) {
        const MicrosoftToken word = microsoft_take_token(&scanner);
        Scanner inner = {scanner.text, word.start, &mbasic4_dialect.syntax.scan};
        while (word.keyword == NULL && inner.at < word.verbatim) {
            if (microsoft_take_token(&inner).keyword != NULL)
                return true;
        }
    }
    return false;
}

void mbasic_explain(Scanner line, Failure *failure)
{
    const unsigned error = mbasic_error_code(failure);
    const size_t length = strlen(failure->why);
    FailedStatement statement;
    microsoft_find_statement(line, failure, &statement);
    if (failure->fault == MBASIC_RAISED)
        return;
    if (error == MBASIC_NEXT_WITHOUT_FOR || error == MBASIC_FOR_WITHOUT_NEXT)
        snprintf(failure->why + length, sizeof failure->why - length,
                 " Here each FOR has one NEXT, found by counting. A program with more or fewer may "
                 "be for mbasic4.");
    else if (is_crunched(&statement) && suits_only(&mbasic4_dialect, &mbasic_dialect, line))
        snprintf(failure->why, sizeof failure->why,
                 "A keyword needs a blank between it and a name or number. The dialect mbasic4 "
                 "finds keywords without, and would take this line.");
}

void mbasic4_explain(Scanner line, Failure *failure)
{
    const unsigned error = mbasic_error_code(failure);
    FailedStatement statement;
    microsoft_find_statement(line, failure, &statement);
    if (failure->fault == MBASIC_RAISED)
        return;
    if (error == MBASIC_SYNTAX || error == MBASIC_TYPE_MISMATCH ||
        error == MBASIC_MISSING_OPERAND) {
        if (!microsoft_explain_first_word(failure, &statement) &&
            !microsoft_explain_keyword(failure, &statement))
            microsoft_explain_bare_function(failure, &statement, mbasic4_builtins);
    } else if (error == MBASIC_NEXT_WITHOUT_FOR || error == MBASIC_SUBSCRIPT ||
               error == MBASIC_DIVISION) {
        microsoft_mention_long_name(failure, &statement, error == MBASIC_SUBSCRIPT);
    }
}
