#include "interp/advice/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "interp/advice/sentences.h"
#include "interp/advice/trial.h"
#include "interp/text/characters.h"

/* The words that no table has, each with a line that shows whether a dialect knows it. */
static const struct {
    const char *name;
    const char *example;
} joiners[] = {
    {"THEN", "1 IF A=1 THEN 1"},        {"ELSE", "1 IF A=1 THEN LET A=2 ELSE LET A=3"},
    {"TO", "1 FOR I=1 TO 2"},           {"STEP", "1 FOR I=1 TO 2 STEP 1"},
    {"AND", "1 IF A=1 AND B=1 THEN 1"}, {"OR", "1 IF A=1 OR B=1 THEN 1"},
    {"NOT", "1 IF NOT A=1 THEN 1"},
};

/* Goes through a dialect's words. Start from one that has only the dialect and the kinds. */
typedef struct {
    const Dialect *dialect;
    unsigned kinds;
    size_t keywords, builtins, joiners; /* that have been given */
    Word word;
} Walk;

static bool give(Walk *walk, const char *name, Word word)
{
    walk->word = word;
    /* A keyword such as POKE( takes in the sign after it. */
    memcpy(walk->word.name, name, strnlen(name, WORD_SIZE - 1));
    walk->word.name[strcspn(walk->word.name, "(=")] = '\0';
    return true;
}

/* The walk gives every joiner, since to ask whether the dialect has one is slow: see is_real. */
static bool walk_on(Walk *walk)
{
    const Keyword *keyword = &walk->dialect->syntax.keywords[walk->keywords];
    const Builtin *builtin = &walk->dialect->syntax.builtins[walk->builtins];
    if ((walk->kinds & WORD_KEYWORD) != 0 && keyword->name != NULL) {
        walk->keywords++;
        return give(walk, keyword->name,
                    (Word){"", WORD_KEYWORD, keyword->form, keyword->help, keyword, NULL});
    }
    if ((walk->kinds & WORD_FUNCTION) != 0 && builtin->name != NULL) {
        walk->builtins++;
        return give(walk, builtin->name,
                    (Word){"", WORD_FUNCTION, builtin->form, builtin->help, NULL, builtin});
    }
    if ((walk->kinds & WORD_JOINER) != 0 && walk->joiners < COUNT_OF(joiners))
        return give(walk, joiners[walk->joiners++].name, (Word){.kind = WORD_JOINER});
    return false;
}

static bool is_real(const Walk *walk)
{
    return walk->word.kind != WORD_JOINER ||
           trial_accepts(walk->dialect, joiners[walk->joiners - 1].example);
}

bool word_find(const Dialect *dialect, const char *name, unsigned kinds, Word *word)
{
    for (Walk walk = {dialect, kinds}; walk_on(&walk);) {
        if (strcmp(walk.word.name, name) == 0 && is_real(&walk)) {
            *word = walk.word;
            return true;
        }
    }
    return false;
}

void advice_each_word(const Dialect *dialect,
                      void (*each)(void *context, const char *name, WordRole role), void *context)
{
    for (const Operator *sign = dialect->syntax.operators; sign->name != NULL; sign++) {
        if (is_letter(sign->name[0]))
            each(context, sign->name, ROLE_KEYWORD);
    }
    for (Walk walk = {dialect, WORD_ANY}; walk_on(&walk);) {
        const Word *word = &walk.word;
        if (word->keyword != NULL && word->keyword->compile == compile_remark)
            each(context, word->name, ROLE_REMARK);
        else if (word->name[0] != '\0' && is_real(&walk))
            each(context, word->name, word->builtin != NULL ? ROLE_FUNCTION : ROLE_KEYWORD);
    }
}

static const char *command_at(HostCommands commands, size_t index)
{
    return commands.at != NULL ? commands.at(commands.context, index) : NULL;
}

bool word_is_host_command(HostCommands commands, const char *name)
{
    const char *command;
    for (size_t i = 0; (command = command_at(commands, i)) != NULL; i++) {
        if (strcmp(command, name) == 0)
            return true;
    }
    return false;
}

/* Other dialects' words. */

/* Two words mean the same if the same code does their work, or HELP says the same of them. */
static bool mean_the_same(const Word *a, const Word *b)
{
    if (a->help != NULL && b->help != NULL && strcmp(a->help, b->help) == 0)
        return true;
    if (a->keyword != NULL && b->keyword != NULL)
        return a->keyword->compile == b->keyword->compile;
    return a->builtin != NULL && b->builtin != NULL && a->builtin->native != NULL &&
           a->builtin->native == b->builtin->native && a->builtin->variant == b->builtin->variant;
}

/* The owner may have a second word for it, as with ? and PRINT, which this dialect shares. */
static bool translate(const Dialect *owner, const Word *theirs, const Dialect *dialect, Word *ours)
{
    for (Walk walk = {dialect, theirs->kind}; walk_on(&walk);) {
        *ours = walk.word;
        if (mean_the_same(theirs, ours))
            return true;
    }
    for (Walk walk = {owner, theirs->kind}; walk_on(&walk);) {
        if (mean_the_same(theirs, &walk.word) &&
            word_find(dialect, walk.word.name, theirs->kind, ours))
            return true;
    }
    return false;
}

static bool has_word(const Dialect *dialect, const char *name)
{
    Word word;
    return word_find(dialect, name, WORD_ANY, &word);
}

bool word_explain_foreign(const Dialect *dialect, const char *name, unsigned kinds,
                          char text[ADVICE_SIZE])
{
    Word theirs = {0};
    Word ours;
    if (word_find(dialect, name, kinds, &ours))
        return false;
    bool is_translated = false;
    const Dialect *owner;
    for (size_t i = 0; !is_translated && (owner = dialect_at(i)) != NULL; i++) {
        is_translated =
            word_find(owner, name, kinds, &theirs) && translate(owner, &theirs, dialect, &ours);
    }
    if (theirs.name[0] == '\0')
        return false;
    if (is_translated)
        add_sentence(text, "This BASIC has %s in place of %s.", ours.name, name);
    else
        add_sentence(text, "This BASIC has no %s.", name);

    /* CLEAR, for one, means different things to different people. */
    if (is_translated && ours.keyword != NULL && (ours.keyword->use & IS_COMMAND) != 0 &&
        ours.help != NULL)
        add_sentence(text, "It %c%s", tolower((unsigned char)ours.help[0]), ours.help + 1);
    add_owners(text, dialect, has_word, name, is_translated ? name : "it");
    return true;
}

/* Other systems' commands. */

bool word_explain_wish(const Dialect *dialect, const char *name, char text[ADVICE_SIZE])
{
    static const struct {
        const char *words; /* each between blanks */
        const char *way;
    } wishes[] = {
        {" DEL DELETE ERASE KILL ",
         "To delete a line, type its number alone. UNSAVE deletes a file."},
        {" CAT FILES LS ", "CATALOG lists your files."},
        {" REN RENUM RESEQUENCE ", "RENUMBER renumbers the program."},
        {" OLD ", "LOAD fetches a program."},
        {" TRON TROFF NOTRACE ", "Type TRACE ON before RUN to see the number of each line as it "
                                 "runs, and TRACE OFF to stop that."},
        {" SEARCH ", "FIND lists the lines that have some text."},
        {" DUMP LVAR VARS ", "VARIABLES shows the variables."},
        {" HOME ", "CLS clears the screen."},
        {" GOODBYE LOGOFF OFF SYSTEM ", "BYE logs out."},
    };
    char padded[WORD_SIZE + 2];
    snprintf(padded, sizeof padded, " %s ", name);
    for (size_t i = 0; i < COUNT_OF(wishes); i++) {
        if (strstr(wishes[i].words, padded) != NULL && !has_word(dialect, name)) {
            add_sentence(text, "This BASIC has no %s. %s", name, wishes[i].way);
            add_owners(text, dialect, has_word, name, name);
            return true;
        }
    }
    return false;
}

/* Near spellings. */

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped to turn one into the other. */
static size_t distance(const char *a, const char *b)
{
    const size_t rows = strnlen(a, WORD_SIZE - 1);
    const size_t columns = strnlen(b, WORD_SIZE - 1);
    uint8_t costs[WORD_SIZE][WORD_SIZE] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t cost = i + j;
            if (i > 0 && j > 0)
                cost = least(least(costs[i - 1][j], costs[i][j - 1]) + 1,
                             costs[i - 1][j - 1] + (size_t)(a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost = least(cost, costs[i - 2][j - 2] + 1U);
            costs[i][j] = (uint8_t)cost;
        }
    }
    return costs[rows][columns];
}

enum {
    SHORTEST_GUESSED = 3, /* anything shorter is near to too much */
    LONG_WORD = 7,        /* which may have two slips */
    FAR = 100,
};

/* The lower the nearer. People seldom get the first letter wrong. */
static size_t remoteness(const char *typed, const char *word)
{
    const size_t slips = distance(typed, word);
    const bool starts_alike = typed[0] == word[0];
    if (slips == 0 || slips > (strlen(word) >= LONG_WORD ? 2U : 1U) ||
        strlen(word) < SHORTEST_GUESSED || (!starts_alike && strlen(word) == SHORTEST_GUESSED))
        return FAR;
    return 2 * slips + !starts_alike;
}

bool word_find_near(const Dialect *dialect, HostCommands commands, const char *name, unsigned kinds,
                    char near[WORD_SIZE])
{
    size_t best = FAR;
    if (strlen(name) < SHORTEST_GUESSED)
        return false;
    for (Walk walk = {dialect, kinds}; walk_on(&walk);) {
        const size_t score = remoteness(name, walk.word.name);
        if (score < best && is_real(&walk)) {
            best = score;
            memcpy(near, walk.word.name, WORD_SIZE);
        }
    }
    const char *command;
    for (size_t i = 0; (command = command_at(commands, i)) != NULL; i++) {
        const size_t score = remoteness(name, command);
        if (score < best) {
            best = score;
            snprintf(near, WORD_SIZE, "%s", command);
        }
    }
    return best < FAR;
}

bool advice_on_word(const Dialect *dialect, HostCommands commands, const char *word,
                    char text[ADVICE_SIZE])
{
    char name[WORD_SIZE] = "";
    char near[WORD_SIZE];
    text[0] = '\0';
    for (size_t i = 0; i < WORD_SIZE - 1 && word[i] != '\0' && word[i] != '('; i++)
        name[i] = upper_case(word[i]);
    if (word_explain_wish(dialect, name, text) ||
        word_explain_foreign(dialect, name, WORD_ANY, text))
        return true;
    if (!word_find_near(dialect, commands, name, WORD_KEYWORD | WORD_FUNCTION, near))
        return false;
    add_sentence(text, "There is no help on that. Did you mean %s?", near);
    return true;
}
