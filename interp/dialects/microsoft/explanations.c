/* Explanations for the errors that come of a keyword inside a name, or of a name's third letter. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/microsoft/explanations.h"
#include "interp/text/characters.h"

enum {
    SHOWN_MAX = 32 /* letters of a word */
};

/* Letters and digits that touch, as a person would take them for one word. */
typedef struct {
    size_t start, end;
} Word;

static bool is_in_word(char c)
{
    return is_letter(c) || is_digit(c);
}

void microsoft_find_statement(Scanner scanner, const Failure *failure, FailedStatement *statement)
{
    *statement = (FailedStatement){scanner, scanner};
    while (scan_peek(&scanner) != '\0' && scanner.at < failure->column) {
        const MicrosoftToken token = microsoft_take_token(&scanner);
        if (scanner.text[token.start] == ':')
            statement->start = statement->clause = scanner;
        else if (microsoft_token_has(token, "THEN") || microsoft_token_has(token, "ELSE"))
            statement->clause = scanner;
    }
    statement->column = scanner.at;
    microsoft_skip_statement(&scanner);
    statement->end = scanner.at;
}

static Word word_around(const FailedStatement *statement, size_t at)
{
    const char *text = statement->start.text;
    Word word = {at, at};
    while (word.start > statement->start.at && is_in_word(text[word.start - 1]))
        word.start--;
    while (is_in_word(text[word.end]))
        word.end++;
    return word;
}

static int shown_length(Word word)
{
    return (int)(word.end - word.start < SHOWN_MAX ? word.end - word.start : SHOWN_MAX);
}

/* Explains the first keyword from `from` on, if that is in the word and the word is more. */
static bool blame_keyword(Failure *failure, const FailedStatement *statement, Word word,
                          size_t from)
{
    Scanner scanner = statement->start;
    const char *text = scanner.text;
    while (is_letter(text[word.start]) && scanner.at < word.end) {
        const MicrosoftToken token = microsoft_take_token(&scanner);
        if (token.keyword == NULL || token.start < from)
            continue;
        if (token.start == word.start &&
            (token.verbatim >= word.end || microsoft_token_has(token, "FN") ||
             microsoft_token_has(token, "LET")))
            return false;
        snprintf(
            failure->why, sizeof failure->why,
            "%.*s contains %.*s, so it cannot be a name: keywords are found even inside words.",
            shown_length(word), text + word.start,
            shown_length((Word){token.start, token.verbatim}), text + token.start);
        return true;
    }
    return false;
}

/* Whether the clause is like RUNS=4, and not like FORI=1TO9 or IFA=BTHEN20. */
static bool looks_like_assignment(const FailedStatement *statement, Word first)
{
    Scanner scanner = statement->clause;
    scanner.at = first.end;
    scan_char(&scanner, '$');
    if (!scan_char(&scanner, '='))
        return false;
    while (scanner.at < statement->end) {
        const MicrosoftToken token = microsoft_take_token(&scanner);
        if (microsoft_token_has(token, "TO") || microsoft_token_has(token, "THEN") ||
            microsoft_token_has(token, MICROSOFT_GOTO))
            return false;
    }
    return true;
}

/* A name that starts with a statement's keyword makes it that statement, which can fail anywhere.
 */
bool microsoft_explain_first_word(Failure *failure, const FailedStatement *statement)
{
    Scanner scanner = statement->clause;
    scan_peek(&scanner);
    const Word first = word_around(statement, scanner.at);
    return looks_like_assignment(statement, first) &&
           blame_keyword(failure, statement, first, scanner.at);
}

bool microsoft_explain_bare_function(Failure *failure, const FailedStatement *statement,
                                     const Builtin *builtins)
{
    for (const Builtin *builtin = builtins; builtin->name != NULL; builtin++) {
        Scanner ahead = statement->start;
        ahead.at = statement->column;
        if (failure->fault == FAULT_OPERAND_EXPECTED && scan_word(&ahead, builtin->name)) {
            snprintf(failure->why, sizeof failure->why,
                     "%s is a function, and needs its parentheses: %s.", builtin->name,
                     builtin->form);
            return true;
        }
    }
    return false;
}

/* The parser stops at a keyword in a name, or if that is OR or AND, after the string that it makes
 * of the rest. */
bool microsoft_explain_keyword(Failure *failure, const FailedStatement *statement)
{
    Scanner scanner = statement->start;
    scanner.at = statement->column;
    if (scan_sees_reserved(scanner) &&
        blame_keyword(failure, statement, word_around(statement, scanner.at), scanner.at))
        return true;

    size_t end = statement->column;
    while (end > statement->start.at && scanner.text[end - 1] == ' ')
        end--;
    if (failure->fault != FAULT_STRING_OPERATOR || end == 0 || scanner.text[end - 1] != '$')
        return false;
    const Word last = word_around(statement, end - 1);
    return blame_keyword(failure, statement, last, last.start + 1);
}

void microsoft_mention_long_name(Failure *failure, const FailedStatement *statement, bool of_array)
{
    for (Scanner scanner = statement->clause; scanner.at < statement->end;) {
        Name name;
        scan_peek(&scanner);
        const Word word = {scanner.at, word_around(statement, scanner.at).end};
        if (!microsoft_scan_name(&scanner, &name)) {
            microsoft_take_token(&scanner);
        } else if (word.end - word.start > 2 && word.end <= scanner.at &&
                   (scan_peek(&scanner) == '(') == of_array) {
            const size_t length = strlen(failure->why);
            snprintf(failure->why + length, sizeof failure->why - length,
                     " Only two letters of a name count, so %.*s is %.2s.", shown_length(word),
                     scanner.text + word.start, name.text);
            return;
        }
    }
}
