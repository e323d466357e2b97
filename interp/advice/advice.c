#include "interp/advice/advice.h"

#include <stdio.h>
#include <string.h>

#include "interp/advice/mistake.h"
#include "interp/advice/sentences.h"
#include "interp/text/characters.h"

/* A keyword in the wrong place. It is named, since it may be only the start of what was typed. */
static bool explain_misplaced(const Mistake *mistake, Advice *advice)
{
    if (mistake->keyword == NULL)
        return false;
    const char *name = mistake->keyword->name;
    const unsigned use = mistake->keyword->use;
    if (mistake->fault == FAULT_PROGRAM_ONLY && (use & IN_DIRECT) == 0)
        add_sentence(advice->text,
                     "%s works only in a program in this BASIC: put a line number before it, and "
                     "then type RUN.",
                     name);
    else if (mistake->fault == FAULT_DIRECT_ONLY &&
             !is_letter(mistake->text[mistake->after_keyword]))
        add_sentence(advice->text, "%s is a command: type it without a line number.", name);
    else
        return false;
    if (mistake->is_typed && (mistake_is_in(mistake, "END") || mistake_is_in(mistake, "STOP")))
        add_sentence(advice->text, "To log out, type BYE.");
    advice->place = mistake->statement;
    return true;
}

/* Whether the fault's own explanation leaves the user to guess what was wanted. */
static bool is_vague(Fault fault)
{
    switch (fault) {
    case FAULT_SYNTAX:
    case FAULT_EXTRA_TEXT:
    case FAULT_OPERAND_EXPECTED:
    case FAULT_VARIABLE_EXPECTED:
    case FAULT_EQUALS_EXPECTED:
    case FAULT_COMMA_EXPECTED:
    case FAULT_LINE_EXPECTED:
        return true;
    default:
        return false;
    }
}

static void explain_plainly(const Mistake *mistake, Advice *advice)
{
    const bool has_form = mistake->keyword != NULL && mistake->keyword->form != NULL;
    const bool is_cut_short = mistake->text[mistake->next] == '\0';
    /* A dialect's explanation of these also guesses at an unknown word, which this is not. */
    if (has_form && (mistake->fault == FAULT_SYNTAX || mistake->fault == FAULT_EXTRA_TEXT))
        add_sentence(advice->text, is_cut_short ? "The statement stops short."
                                                : "BASIC did not expect this here.");
    else if (mistake->fault == FAULT_COMMA_EXPECTED)
        add_sentence(advice->text, "A comma is missing.");
    else
        add_sentence(advice->text, "%s",
                     fault_explain(&mistake->dialect->machine.errors, mistake->fault));
    if (has_form && (is_vague(mistake->fault) || (mistake->keyword->use & IS_COMMAND) != 0))
        add_sentence(advice->text, "The form is: %s", mistake->keyword->form);
}

/* A dialect may know its own traps best, but it cannot know another's function when it sees one. */
static bool explain_trap(const Mistake *mistake, const Trial *trial, Advice *advice)
{
    const Dialect *dialect = mistake->dialect;
    Failure failure = {trial->fault, .column = (uint8_t)trial->column};
    if (dialect->shell.explain != NULL)
        dialect->shell.explain((Scanner){trial->text, trial->body, &dialect->syntax.scan},
                               &failure);
    if (failure.why[0] == '\0')
        return false;
    if (mistake->after_word != '(' ||
        !word_explain_foreign(dialect, mistake->word, WORD_FUNCTION, advice->text))
        add_sentence(advice->text, "%s", failure.why);
    return true;
}

static void explain(const Dialect *dialect, HostCommands commands, const Trial *trial,
                    Advice *advice)
{
    const Mistake mistake = mistake_of(dialect, commands, trial);
    *advice = (Advice){.place = mistake.next};
    snprintf(advice->line, sizeof advice->line, "%.*s", BASIC_LINE_MAX, trial->text);
    const bool is_misplaced =
        trial->fault == FAULT_PROGRAM_ONLY || trial->fault == FAULT_DIRECT_ONLY;
    /* Where keywords are whole words, what looks like a misspelt one may only lack a blank. */
    if (dialect->syntax.scan.whole_words && explain_trap(&mistake, trial, advice))
        return;
    if (!is_misplaced && (explain_sign(&mistake, advice) || explain_known_word(&mistake, advice)))
        return;
    if (!explain_trap(&mistake, trial, advice) && !explain_misplaced(&mistake, advice) &&
        !explain_known_word(&mistake, advice) && !explain_word(&mistake, advice) &&
        !explain_start(&mistake, advice))
        explain_plainly(&mistake, advice);
}

bool advice_on_line(const Dialect *dialect, unsigned mode, HostCommands commands, const char *line,
                    Advice *advice)
{
    Trial trial;
    trial_of_line(dialect, mode, line, &trial);
    if (trial.fault == FAULT_NONE || !trial.is_reached)
        return false;
    explain(dialect, commands, &trial, advice);
    return true;
}

/* The others are about a line's length or number, and its explanation gives the limit. */
static bool is_in_wording(const Trial *trial)
{
    return trial->fault != FAULT_LINE_TOO_LONG && trial->fault != FAULT_LINE_NUMBER_HIGH &&
           trial->fault != FAULT_LINE_NUMBER_LOW &&
           trial->text[trial->body + strspn(trial->text + trial->body, " ")] != ',';
}

void advice_on_error(const Dialect *dialect, HostCommands commands, const char *line, int fault,
                     const char *why, Advice *advice)
{
    Trial trial;
    trial_of_line(dialect, 0, line, &trial);
    if (fault != FAULT_NONE && trial.fault == fault && is_in_wording(&trial)) {
        explain(dialect, commands, &trial, advice);
        return;
    }
    *advice = (Advice){0};
    add_sentence(advice->text, "%s", why);
    const Scanner statement = {trial.text, trial.body, &dialect->syntax.scan};
    if (trial.body > 0 && trial.fault == FAULT_NONE && scan_sees_word(statement, "INPUT"))
        add_sentence(advice->text, "That has ended the run; RUN starts it again.");
}

bool advice_accepts_statement(const Dialect *dialect, const char *statement)
{
    char numbered[BASIC_LINE_MAX + 1];
    snprintf(numbered, sizeof numbered, "1 %s", statement);
    return trial_accepts(dialect, numbered);
}

bool advice_has_use_for(const Dialect *dialect, const char *word, const char *line)
{
    Word own;
    if (scan_sees_assignment((Scanner){line, 0, &dialect->syntax.scan}))
        return true;
    const bool is_keyword = word_find(dialect, word, WORD_KEYWORD, &own);
    if (is_keyword && (own.keyword->use & YIELDS_TO_HOST) != 0)
        return trial_accepts(dialect, line);
    if (is_keyword)
        return (own.keyword->use & IN_DIRECT) != 0 || advice_accepts_statement(dialect, line);

    /* The word may be the first part of a keyword, as in GO TO 10. */
    Scanner scanner = {line, 0, &dialect->syntax.scan};
    const Keyword *keyword = syntax_find_keyword(&dialect->syntax, &scanner);
    return keyword != NULL && strlen(keyword->name) > strlen(word) &&
           advice_accepts_statement(dialect, line);
}
