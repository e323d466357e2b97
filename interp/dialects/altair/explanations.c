/* Explanations for the errors that surprise people: those that come of a keyword inside a name, of
 * a name's third letter, or of something that only later BASICs have. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/altair/altair.h"
#include "interp/text/characters.h"

enum {
    SHOWN_MAX = 32 /* letters of a word */
};

/* The statement that failed, and where in it. */
typedef struct {
    Scanner start;
    Scanner clause; /* after the last THEN before the column, or else the start */
    size_t column, end;
} Statement;

/* Letters and digits that touch, as a person would take them for one word. */
typedef struct {
    size_t start, end;
} Word;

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

static bool is_in_word(char c)
{
    return is_letter(c) || is_digit(c);
}

static void find_statement(Scanner scanner, const Failure *failure, Statement *statement)
{
    *statement = (Statement){scanner, scanner};
    while (scan_peek(&scanner) != '\0' && scanner.at < failure->column) {
        const AltairToken token = altair_take_token(&scanner);
        if (scanner.text[token.start] == ':')
            statement->start = statement->clause = scanner;
        else if (altair_token_is(token, "THEN"))
            statement->clause = scanner;
    }
    statement->column = scanner.at;
    altair_skip_statement(&scanner);
    statement->end = scanner.at;
}

static bool explain_absentee(Failure *failure, const Statement *statement)
{
    Scanner scanner = statement->start;
    for (size_t name_end = SIZE_MAX; scanner.at < statement->end;) {
        const Scanner before = scanner;
        const AltairToken token = altair_take_token(&scanner);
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

static Word word_around(const Statement *statement, size_t at)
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
static bool blame_keyword(Failure *failure, const Statement *statement, Word word, size_t from)
{
    Scanner scanner = statement->start;
    const char *text = scanner.text;
    while (is_letter(text[word.start]) && scanner.at < word.end) {
        const AltairToken token = altair_take_token(&scanner);
        if (token.keyword == NULL || token.start < from)
            continue;
        if (token.start == word.start &&
            (token.verbatim >= word.end || altair_token_is(token, "FN") ||
             altair_token_is(token, "LET")))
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
static bool looks_like_assignment(const Statement *statement, Word first)
{
    Scanner scanner = statement->clause;
    scanner.at = first.end;
    scan_char(&scanner, '$');
    if (!scan_char(&scanner, '='))
        return false;
    while (scanner.at < statement->end) {
        const AltairToken token = altair_take_token(&scanner);
        if (altair_token_is(token, "TO") || altair_token_is(token, "THEN") ||
            altair_token_is(token, ALTAIR_GOTO))
            return false;
    }
    return true;
}

/* A name that starts with a statement's keyword makes it that statement, which can fail anywhere.
 */
static bool explain_first_word(Failure *failure, const Statement *statement)
{
    Scanner scanner = statement->clause;
    scan_peek(&scanner);
    const Word first = word_around(statement, scanner.at);
    return looks_like_assignment(statement, first) &&
           blame_keyword(failure, statement, first, scanner.at);
}

static bool explain_bare_function(Failure *failure, const Statement *statement)
{
    for (const Builtin *builtin = altair_builtins; builtin->name != NULL; builtin++) {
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
static bool explain_keyword(Failure *failure, const Statement *statement)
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

/* Adds to the explanation, if the statement has a name that is longer than what counts of it. */
static void mention_long_name(Failure *failure, const Statement *statement, bool of_array)
{
    for (Scanner scanner = statement->clause; scanner.at < statement->end;) {
        Name name;
        scan_peek(&scanner);
        const Word word = {scanner.at, word_around(statement, scanner.at).end};
        if (!altair_scan_name(&scanner, &name)) {
            altair_take_token(&scanner);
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

void altair_explain(Scanner line, Failure *failure)
{
    const AltairError error = (AltairError)altair_faults[failure->fault].error;
    Statement statement;
    find_statement(line, failure, &statement);
    switch (error) {
    case ALTAIR_SN:
    case ALTAIR_TM:
    case ALTAIR_MO:
        if (!explain_absentee(failure, &statement) && !explain_first_word(failure, &statement) &&
            !explain_keyword(failure, &statement))
            explain_bare_function(failure, &statement);
        break;
    case ALTAIR_ID:
    case ALTAIR_OD:
    case ALTAIR_UL:
        explain_first_word(failure, &statement);
        break;
    case ALTAIR_NF:
        if (!explain_first_word(failure, &statement))
            mention_long_name(failure, &statement, false);
        break;
    case ALTAIR_BS:
    case ALTAIR_DIVISION:
        mention_long_name(failure, &statement, error == ALTAIR_BS);
        break;
    default:
        break;
    }
}
