/* For a release that finds keywords inside names, and counts two letters of a name. Each of these
 * that is true has explained the failure. */
#ifndef INTERP_DIALECTS_MICROSOFT_EXPLANATIONS_H
#define INTERP_DIALECTS_MICROSOFT_EXPLANATIONS_H

#include "interp/dialects/microsoft/microsoft.h"

/* The statement that failed, and where in it. */
typedef struct {
    Scanner start;
    Scanner clause; /* after the last THEN before the column, or else the start */
    size_t column, end;
} FailedStatement;

void microsoft_find_statement(Scanner scanner, const Failure *failure, FailedStatement *statement);

bool microsoft_explain_first_word(Failure *failure, const FailedStatement *statement);
bool microsoft_explain_keyword(Failure *failure, const FailedStatement *statement);
bool microsoft_explain_bare_function(Failure *failure, const FailedStatement *statement,
                                     const Builtin *builtins);

/* Adds to the explanation, if the statement has a name that is longer than what counts of it. */
void microsoft_mention_long_name(Failure *failure, const FailedStatement *statement, bool of_array);

#endif
