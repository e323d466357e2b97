/* Words that a dialect does not know. */
#include <stdio.h>
#include <string.h>

#include "interp/advice/mistake.h"
#include "interp/advice/sentences.h"
#include "interp/text/characters.h"

static const char long_name[] = "1 LET XYZ=1";
static const char assignment_without_let[] = "1 A=1";
static const HostCommands no_commands = {0};

static bool starts_statement(const Mistake *mistake)
{
    return mistake->word_start == mistake->statement;
}

static bool is_bare_assignment(const Mistake *mistake)
{
    return scan_sees_assignment(
        (Scanner){mistake->text, mistake->statement, &mistake->dialect->syntax.scan});
}

static void add_need_for_let(const Mistake *mistake, Advice *advice)
{
    if (!trial_accepts(mistake->dialect, assignment_without_let))
        add_sentence(advice->text, "An assignment needs LET in this BASIC, as in LET A=5.");
}

/* Returns false if there is nothing wrong with it as a name. */
static bool explain_name(const Mistake *mistake, Advice *advice)
{
    const Dialect *dialect = mistake->dialect;
    const bool is_string = strchr(mistake->word, '$') != NULL;
    if (trial_accepts(dialect, long_name))
        return false;
    if (is_string && !trial_accepts(dialect, "1 INPUT A$")) {
        add_sentence(advice->text, "Variables hold only numbers in this BASIC.");
        add_owners(advice->text, dialect, trial_accepts, "1 INPUT A$", "strings");
    } else {
        const bool has_digit = trial_accepts(dialect, is_string ? "1 INPUT A1$" : "1 INPUT A1");
        add_sentence(advice->text,
                     "A variable's name is one letter%s in this BASIC: try %c%s for %s.",
                     has_digit ? ", and perhaps a digit," : "", mistake->word[0],
                     is_string ? "$" : "", mistake->word);
        add_owners(advice->text, dialect, trial_accepts, long_name, "longer names");
    }
    return true;
}

static bool explain_near(const Mistake *mistake, HostCommands commands, unsigned kinds,
                         Advice *advice)
{
    char near[WORD_SIZE];
    if (!word_find_near(mistake->dialect, commands, mistake->word, kinds, near))
        return false;
    add_sentence(advice->text, "This BASIC has no %s. Did you mean %s?", mistake->word, near);
    return true;
}

static void add_how_to_print(const Mistake *mistake, Advice *advice)
{
    if (trial_accepts(mistake->dialect, "PRINT 1"))
        add_sentence(advice->text, "To see a value, put PRINT before it, as in PRINT 2+2.");
    else
        add_sentence(advice->text, "To see a value, PRINT it in a program, as in 10 PRINT 2+2.");
}

/* GO TO, where a blank may not stand inside a word. */
static bool explain_split_keyword(const Mistake *mistake, Advice *advice)
{
    static const ScanRules over_blanks = {.blanks_in_words = true};
    Scanner scanner = {mistake->text, mistake->statement, &over_blanks};
    const Keyword *keyword = syntax_find_keyword(&mistake->dialect->syntax, &scanner);
    if (keyword == NULL || keyword == mistake->keyword || is_letter(mistake->text[scanner.at]))
        return false;
    add_sentence(advice->text, "%s is written as one word in this BASIC.", keyword->name);
    return true;
}

static bool explain_host_command(const Mistake *mistake, Advice *advice)
{
    if (!word_is_host_command(mistake->commands, mistake->word))
        return false;
    add_sentence(advice->text, "%s is a system command: type it on its own, with no number.",
                 mistake->word);
    add_owners(advice->text, mistake->dialect, trial_accepts, mistake->text, "it for programs");
    return true;
}

bool explain_known_word(const Mistake *mistake, Advice *advice)
{
    const Dialect *dialect = mistake->dialect;
    const char *name = mistake->word;
    const unsigned kinds = WORD_KEYWORD | WORD_FUNCTION;
    Word own;
    if (strlen(name) < 2 || !starts_statement(mistake) || is_bare_assignment(mistake) ||
        word_find(dialect, name, kinds, &own))
        return false;
    const bool may_be_command = mistake->is_typed || mistake->after_word == '\0';
    const bool is_explained =
        explain_host_command(mistake, advice) ||
        (may_be_command && word_explain_wish(dialect, name, advice->text)) ||
        word_explain_foreign(dialect, name, kinds, advice->text) ||
        explain_split_keyword(mistake, advice) ||
        (mistake->after_word != '(' && word_explain_wish(dialect, name, advice->text)) ||
        explain_near(mistake, mistake->is_typed ? mistake->commands : no_commands, WORD_KEYWORD,
                     advice);
    if (is_explained)
        advice->place = mistake->word_start;
    return is_explained;
}

static bool explain_first_word(const Mistake *mistake, Advice *advice)
{
    const Dialect *dialect = mistake->dialect;
    const char *name = mistake->word;
    Word word;
    if (is_bare_assignment(mistake) && explain_name(mistake, advice)) {
        add_need_for_let(mistake, advice);
        return true;
    }
    if (is_bare_assignment(mistake))
        return false;
    if (word_find(dialect, name, WORD_KEYWORD, &word)) {
        if (mistake->keyword == NULL && word.form != NULL)
            add_sentence(advice->text, "%s is written %s in this BASIC.", word.name, word.form);
        return advice->text[0] != '\0';
    }
    if (word_find(dialect, name, WORD_FUNCTION, &word)) {
        add_sentence(advice->text, "%s is a function, and cannot start a statement.", name);
        add_how_to_print(mistake, advice);
        return true;
    }
    add_sentence(advice->text, "%s is not a statement or command of this BASIC; HELP lists them.",
                 name);
    return true;
}

static bool explain_call(const Mistake *mistake, Advice *advice)
{
    if (word_explain_foreign(mistake->dialect, mistake->word, WORD_FUNCTION, advice->text) ||
        explain_near(mistake, no_commands, WORD_FUNCTION, advice))
        return true;
    if (trial_accepts(mistake->dialect, long_name))
        return false;
    add_sentence(advice->text, "This BASIC has no function %s; HELP lists them.", mistake->word);
    if (trial_accepts(mistake->dialect, "1 DIM A(1)"))
        add_sentence(advice->text, "An array's name is one letter.");
    return true;
}

/* Whether the word stands where only a variable can. */
static bool is_target(const Mistake *mistake)
{
    const bool is_before_equals = memchr(mistake->text + mistake->statement, '=',
                                         mistake->word_start - mistake->statement) == NULL;
    return mistake_is_in(mistake, "INPUT") || mistake_is_in(mistake, "READ") ||
           mistake_is_in(mistake, "DIM") || mistake_is_in(mistake, "NEXT") ||
           (is_before_equals && (mistake_is_in(mistake, "LET") || mistake_is_in(mistake, "FOR")));
}

/* Whether it follows a value, where THEN or STEP could stand and a name could not. */
static bool follows_value(const Mistake *mistake)
{
    size_t at = mistake->word_start;
    while (at > mistake->after_keyword && mistake->text[at - 1] == ' ')
        at--;
    if (at <= mistake->after_keyword)
        return false;
    const char last = mistake->text[at - 1];
    const bool is_short_name = is_letter(last) && (at == 1 || !is_letter(mistake->text[at - 2]));
    return is_digit(last) || is_short_name || strchr(")\"$", last) != NULL;
}

static bool explain_inner_word(const Mistake *mistake, Advice *advice)
{
    const Dialect *dialect = mistake->dialect;
    Word word;
    if (is_target(mistake) && !follows_value(mistake))
        return explain_name(mistake, advice);
    if (word_find(dialect, mistake->word, WORD_FUNCTION, &word)) {
        add_sentence(advice->text, "%s is written %s in this BASIC.", word.name, word.form);
        return true;
    }
    if (word_find(dialect, mistake->word, WORD_KEYWORD | WORD_JOINER, &word))
        return false;
    if (follows_value(mistake))
        return word_explain_foreign(dialect, mistake->word, WORD_FUNCTION, advice->text) ||
               explain_near(mistake, no_commands, WORD_JOINER, advice);
    if (strncmp(mistake->word, "FN", strlen("FN")) == 0 && dialect->syntax.has_functions)
        return false;
    if (mistake->after_word == '(')
        return explain_call(mistake, advice);
    if (strcmp(mistake->word, "RND") == 0)
        return word_explain_foreign(dialect, mistake->word, WORD_FUNCTION, advice->text);
    if (mistake_is_in(mistake, "PRINT"))
        add_sentence(advice->text, "Text to print goes in quotes, as in PRINT \"%s\".",
                     mistake->word);
    return explain_name(mistake, advice) || advice->text[0] != '\0';
}

/* What follows these is a line's number or a file's name, and not an expression. */
static bool takes_no_names(const Mistake *mistake)
{
    return mistake->keyword != NULL &&
           ((mistake->keyword->use & IS_COMMAND) != 0 || mistake_is_in(mistake, "GOTO") ||
            mistake_is_in(mistake, "GOSUB") || mistake_is_in(mistake, "DATA") ||
            mistake_is_in(mistake, "OPEN") || mistake->fault == FAULT_OPEN_QUOTE);
}

bool explain_word(const Mistake *mistake, Advice *advice)
{
    if (strcspn(mistake->word, "$") < 2)
        return false;
    const bool is_explained = starts_statement(mistake)
                                  ? explain_first_word(mistake, advice)
                                  : !takes_no_names(mistake) && explain_inner_word(mistake, advice);
    if (is_explained)
        advice->place = mistake->word_start;
    return is_explained;
}

bool explain_start(const Mistake *mistake, Advice *advice)
{
    const char first[] = {mistake->text[mistake->statement], '\0'};
    if (mistake->keyword != NULL)
        return false;
    if (is_bare_assignment(mistake)) {
        add_need_for_let(mistake, advice);
    } else if (is_letter(first[0]) && strchr(mistake->text + mistake->statement, '=') != NULL) {
        return false;
    } else if (!mistake->is_typed && mistake->statement <= mistake->body + 1 &&
               strchr("+-*/^.", first[0]) != NULL) {
        add_sentence(advice->text, "A line that starts with a number is taken for part of the "
                                   "program.");
        add_how_to_print(mistake, advice);
    } else if (!word_explain_foreign(mistake->dialect, first, WORD_KEYWORD, advice->text)) {
        add_sentence(advice->text, "This is not a statement or command; HELP lists them.");
        add_how_to_print(mistake, advice);
    }
    if (advice->text[0] != '\0')
        advice->place = mistake->statement;
    return advice->text[0] != '\0';
}
