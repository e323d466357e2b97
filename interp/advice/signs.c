/* Habits from other BASICs and other languages. */
#include <string.h>

#include "interp/advice/mistake.h"
#include "interp/advice/sentences.h"
#include "interp/text/characters.h"

typedef struct {
    bool (*is_shown)(const Mistake *mistake);
    const char *example; /* that a dialect which has the feature accepts; NULL if none does */
    const char *rule;
    const char *feature;
} Habit;

static char next_sign(const Mistake *mistake)
{
    return mistake->text[mistake->next];
}

static char last_sign(const Mistake *mistake)
{
    return (char)(mistake->next > 0 ? mistake->text[mistake->next - 1] : '\0');
}

/* Whether the compiler stopped before or between the two. */
static bool is_at_pair(const Mistake *mistake, const char pair[2])
{
    return strncmp(mistake->text + mistake->next, pair, 2) == 0 ||
           (last_sign(mistake) == pair[0] && next_sign(mistake) == pair[1]);
}

static bool has_separator(const Mistake *mistake)
{
    return next_sign(mistake) == ':' || next_sign(mistake) == '\\';
}

static bool has_backslash(const Mistake *mistake)
{
    return next_sign(mistake) == '\\';
}

static bool has_prompt(const Mistake *mistake)
{
    const char *rest = mistake->text + mistake->after_keyword;
    return mistake_is_in(mistake, "INPUT") && rest[strspn(rest, " ")] == '"' &&
           mistake->fault != FAULT_OPEN_QUOTE;
}

static bool has_semicolon_after_prompt(const Mistake *mistake)
{
    return has_prompt(mistake) && (next_sign(mistake) == ';' || last_sign(mistake) == ';');
}

static bool has_comma_after_prompt(const Mistake *mistake)
{
    return has_prompt(mistake) && next_sign(mistake) == ',';
}

static bool has_statement_after_then(const Mistake *mistake)
{
    return mistake->follows_then && mistake->next == mistake->statement;
}

static bool has_string(const Mistake *mistake)
{
    return mistake->word[1] == '$' ||
           (next_sign(mistake) == '"' &&
            (mistake_is_in(mistake, "LET") || last_sign(mistake) == '='));
}

static bool has_fraction(const Mistake *mistake)
{
    return next_sign(mistake) == '.' && is_digit(mistake->text[mistake->next + 1]);
}

static bool has_subscript(const Mistake *mistake)
{
    return mistake->after_word == '(' && strlen(mistake->word) == 1;
}

static bool has_power(const Mistake *mistake)
{
    return next_sign(mistake) == '^' || is_at_pair(mistake, "**");
}

static bool has_two_stars(const Mistake *mistake)
{
    return is_at_pair(mistake, "**");
}

static bool has_two_equals(const Mistake *mistake)
{
    return is_at_pair(mistake, "==");
}

static bool has_bang_equals(const Mistake *mistake)
{
    return is_at_pair(mistake, "!=");
}

static bool has_single_quotes(const Mistake *mistake)
{
    return next_sign(mistake) == '\'' && mistake->next > mistake->statement &&
           strchr(mistake->text + mistake->next + 1, '\'') != NULL;
}

static bool has_bare_next(const Mistake *mistake)
{
    const char *rest = mistake->text + mistake->after_keyword;
    return mistake_is_in(mistake, "NEXT") && rest[strspn(rest, " ")] == '\0';
}

static bool has_implied_product(const Mistake *mistake)
{
    return is_digit(last_sign(mistake)) && mistake->next > mistake->statement &&
           !mistake_is_in(mistake, "IF") &&
           (next_sign(mistake) == '(' ||
            (strlen(mistake->word) == 1 && mistake->word_start == mistake->next));
}

/* In a line that has lost its blanks, the word may run on into others. */
static bool is_at_word(const Mistake *mistake, const char *word)
{
    const Scanner scanner = {mistake->text, mistake->next, &mistake->dialect->syntax.scan};
    return strcmp(mistake->word, word) == 0 ||
           (strchr(mistake->text, ' ') == NULL && scan_sees_word(scanner, word) &&
            (mistake_is_in(mistake, "IF") || mistake->next == mistake->statement));
}

static bool has_and_or(const Mistake *mistake)
{
    return mistake_is_in(mistake, "IF") &&
           (is_at_word(mistake, "AND") || is_at_word(mistake, "OR"));
}

static bool has_not(const Mistake *mistake)
{
    return mistake_is_in(mistake, "IF") && is_at_word(mistake, "NOT");
}

static bool has_else(const Mistake *mistake)
{
    return is_at_word(mistake, "ELSE");
}

static bool has_stray_else(const Mistake *mistake)
{
    return mistake->fault == FAULT_SYNTAX && has_statement_after_then(mistake) &&
           mistake->keyword != NULL;
}

static bool has_for_loop(const Mistake *mistake)
{
    return is_at_word(mistake, "FOR") || is_at_word(mistake, "NEXT");
}

static bool has_while_loop(const Mistake *mistake)
{
    return is_at_word(mistake, "WHILE") || is_at_word(mistake, "WEND");
}

static bool has_label(const Mistake *mistake)
{
    return (mistake_is_in(mistake, "GOTO") || mistake_is_in(mistake, "GOSUB")) &&
           strlen(mistake->word) > 1 && mistake->after_word == '\0' &&
           mistake->word_start >= mistake->after_keyword &&
           mistake->word_start <= mistake->after_keyword + 1;
}

/* The first that is shown, and that the dialect does not allow, is the one to explain. */
static const Habit habits[] = {
    {has_separator, "1 LET A=1:LET B=2",
     "A line holds only one statement in this BASIC: give the next a line of its own.",
     "several to a line"},
    {has_backslash, "1 LET A=1\\LET B=2", "A colon goes between statements in this BASIC."},
    {has_prompt, "1 INPUT \"A\";A\n1 INPUT \"A\",A",
     "INPUT takes no prompt in this BASIC: PRINT it first, with a semicolon after it.", "prompts"},
    {has_semicolon_after_prompt, "1 INPUT \"A\";A",
     "A comma, not a semicolon, follows INPUT's prompt in this BASIC."},
    {has_comma_after_prompt, "1 INPUT \"A\",A",
     "A semicolon, not a comma, follows INPUT's prompt in this BASIC."},
    {has_statement_after_then, "1 IF A=1 THEN LET A=2",
     "THEN takes only a line number in this BASIC: put the statement on a line of its own, and "
     "write that line's number.",
     "statements after THEN"},
    {has_string, "1 LET A$=\"A\"", "Variables hold only numbers in this BASIC.", "strings"},
    {has_fraction, "1 LET A=1.5", "This BASIC has only whole numbers.", "fractions"},
    {has_subscript, "1 LET A(1)=1", "This BASIC has no arrays.", "them"},
    {has_power, "1 LET A=2^2", "This BASIC has no powers: multiply, as in X*X.", "X^2"},
    {has_two_stars, "1 LET A=2**2", "A power is written with ^, as in X^2."},
    {has_two_equals, NULL, "One equals sign is enough to compare."},
    {has_bang_equals, NULL, "Not equal is written <>."},
    {has_single_quotes, NULL, "Text goes between double quotation marks, as in \"HELLO\"."},
    {has_bare_next, "1 NEXT", "NEXT needs its loop's variable in this BASIC, as in NEXT I."},
    {has_and_or, "1 IF A=1 AND B=1 THEN 1",
     "This BASIC cannot join tests with AND or OR: use a separate IF for each.", "them"},
    {has_not, "1 IF NOT A=1 THEN 1", "This BASIC has no NOT: use the opposite comparison.", "it"},
    {has_else, "1 IF A=1 THEN LET A=2 ELSE LET A=3",
     "This BASIC has no ELSE: a test that fails goes on to the next line.", "it"},
    {has_stray_else, NULL,
     "ELSE belongs to no IF here: it must come straight after the one statement that follows "
     "THEN."},
    {has_for_loop, "1 FOR I=1 TO 2",
     "This BASIC has no FOR or NEXT: count with LET, and go back with IF.", "them"},
    {has_while_loop, "1 WHILE A<1", "This BASIC has no WHILE: make the loop with IF and GOTO.",
     "it"},
    {has_label, NULL, "A line has a number and no name, so a jump is written as in GOTO 100."},
    {has_implied_product, NULL, "An operator is missing: a product needs a star, as in 2*X."},
};

/* The examples have LF between them. */
static bool accepts_any(const Dialect *dialect, const char *examples)
{
    while (examples != NULL && *examples != '\0') {
        char line[BASIC_LINE_MAX + 1] = "";
        const size_t length = strcspn(examples, "\n");
        memcpy(line, examples, length);
        if (trial_accepts(dialect, line))
            return true;
        examples += length + (examples[length] == '\n');
    }
    return false;
}

bool explain_sign(const Mistake *mistake, Advice *advice)
{
    for (const Habit *habit = habits; habit < habits + COUNT_OF(habits); habit++) {
        if (!habit->is_shown(mistake) || accepts_any(mistake->dialect, habit->example))
            continue;
        add_sentence(advice->text, "%s", habit->rule);
        if (is_letter(next_sign(mistake)) && mistake->word[0] != '\0')
            advice->place = mistake->word_start;
        if (habit->feature != NULL)
            add_owners(advice->text, mistake->dialect, accepts_any, habit->example, habit->feature);
        return true;
    }
    return false;
}
