#include "interp/advice/mistake.h"

#include <string.h>

#include "interp/text/characters.h"

static Scanner scanner_at(const Mistake *mistake, size_t at)
{
    Scanner scanner = {mistake->text, at, &mistake->dialect->syntax.scan};
    scan_peek(&scanner);
    return scanner;
}

/* Finds the last statement that starts no later than the mistake. */
static void find_statement(Mistake *mistake)
{
    Scanner scanner = scanner_at(mistake, mistake->body);
    mistake->statement = scanner.at;
    for (;;) {
        scan_skip_to(&scanner, ":\\TE");
        if (scanner.at >= mistake->next)
            break;
        const bool is_then = scan_word(&scanner, "THEN") || scan_word(&scanner, "ELSE");
        const bool is_separator = !is_then && !is_letter(scan_take(&scanner));
        if ((is_then || is_separator) && scanner.at <= mistake->next &&
            !is_digit(scan_peek(&scanner)) && scan_peek(&scanner) != '\0') {
            mistake->statement = scanner.at;
            mistake->follows_then = is_then;
        }
    }
    scanner = scanner_at(mistake, mistake->statement);
    mistake->keyword = syntax_find_keyword(&mistake->dialect->syntax, &scanner);
    mistake->after_keyword = scanner.at;
}

static bool drops_blanks(const Dialect *dialect)
{
    Trial trial;
    trial_of_line(dialect, 0, "1 LET A=1", &trial);
    return strchr(trial.text, ' ') == NULL;
}

/* PRINTSQRT is two words, but PRINTT is a slip, and PRICE is a name even where PR is a keyword. */
static bool keyword_stands_apart(const Mistake *mistake, bool is_squeezed)
{
    enum {
        UNMISTAKABLE = 5
    };
    const char *rest = mistake->text + mistake->after_keyword;
    if (mistake->keyword == NULL || !is_letter(rest[0]))
        return false;
    const bool is_stutter = upper_case(rest[0]) == upper_case(rest[-1]) && !is_letter(rest[1]);
    return is_squeezed || (!is_stutter && strlen(mistake->keyword->name) >= UNMISTAKABLE &&
                           (mistake->keyword->use & IS_COMMAND) == 0);
}

/* In a line with no blanks, the length of the word at `at` that parts two others; or 0. */
static size_t divider_at(const Mistake *mistake, size_t at)
{
    Scanner scanner = scanner_at(mistake, at);
    if (scan_word(&scanner, "THEN") || (mistake_is_in(mistake, "FOR") &&
                                        (scan_word(&scanner, "STEP") || scan_word(&scanner, "TO"))))
        return scanner.at - at;
    return 0;
}

static void find_word(Mistake *mistake, size_t column)
{
    const char *text = mistake->text;
    const bool is_squeezed = !mistake->is_typed && drops_blanks(mistake->dialect);
    const size_t earliest =
        keyword_stands_apart(mistake, is_squeezed) ? mistake->after_keyword : mistake->statement;
    const size_t next = scanner_at(mistake, column).at;
    size_t start = is_letter(text[next]) ? next : column;
    while (start > earliest && !is_letter(text[start]) && text[start - 1] == ' ')
        start--;
    if (start > earliest && !is_letter(text[start]) && text[start - 1] == '$')
        start--;
    const size_t stopped = start;
    while (start > earliest && is_letter(text[start - 1]))
        start--;
    for (size_t at = start; is_squeezed && at < stopped; at++) {
        if (divider_at(mistake, at) > 0 && at + divider_at(mistake, at) <= stopped)
            start = at + divider_at(mistake, at);
    }

    size_t end = start;
    while (is_letter(text[end]) && !(is_squeezed && end > stopped && divider_at(mistake, end) > 0))
        end++;
    end += end > start && text[end] == '$';
    for (size_t i = 0; start + i < end && i < WORD_SIZE - 1; i++)
        mistake->word[i] = upper_case(text[start + i]);
    mistake->word_start = start;
    mistake->after_word = text[scanner_at(mistake, end).at];
}

Mistake mistake_of(const Dialect *dialect, HostCommands commands, const Trial *trial)
{
    Mistake mistake = {dialect, commands, trial->text, trial->fault, trial->body == 0, trial->body};
    mistake.next = scanner_at(&mistake, trial->column).at;
    find_statement(&mistake);

    /* The compiler took an unknown first word for a variable, and may have gone past it. */
    const bool is_unknown =
        mistake.keyword == NULL && !scan_sees_assignment(scanner_at(&mistake, mistake.statement));
    find_word(&mistake, is_unknown ? mistake.statement : trial->column);
    return mistake;
}

bool mistake_is_in(const Mistake *mistake, const char *keyword)
{
    return mistake->keyword != NULL && strcmp(mistake->keyword->name, keyword) == 0;
}
