#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/characters.h"

/* The words that are neither statements nor functions. */
static const char *const other_words[] = {"THEN", "ELSE", "TO",  "STEP",
                                          "AND",  "OR",   "NOT", "NOENDMARK"};

LineWalker bazic_walk_line(const Runtime *runtime, const Line *line)
{
    return (LineWalker){.scan = {line->text, line->body, runtime->scan}};
}

static void try_word(const Scanner *from, const char *word, Scanner *longest, const char **found)
{
    Scanner ahead = *from;
    if (scan_word(&ahead, word) && ahead.at > longest->at) {
        *longest = ahead;
        *found = word;
    }
}

/* Takes the longest reserved word that is next. Commands are not reserved in a program. */
static const char *take_word(Scanner *scanner)
{
    const char *found = NULL;
    Scanner longest = *scanner;
    for (const Keyword *keyword = bazic_keywords; keyword->name != NULL; keyword++) {
        if ((keyword->use & IN_PROGRAM) != 0)
            try_word(scanner, keyword->name, &longest, &found);
    }
    for (const Builtin *builtin = bazic_builtins; builtin->name != NULL; builtin++)
        try_word(scanner, builtin->name, &longest, &found);
    for (size_t i = 0; i < COUNT_OF(other_words); i++)
        try_word(scanner, other_words[i], &longest, &found);
    *scanner = longest;
    return found;
}

static bool is_among(const char *word, const char *const *words)
{
    while (*words != NULL && strcmp(*words, word) != 0)
        words++;
    return *words != NULL;
}

/* Goes on to the end of the statement, or to ELSE. */
static void skip_clause(Scanner *scanner)
{
    Scanner end = *scanner;
    scan_skip_to(&end, "\\");
    for (scan_skip_to(scanner, "E"); scanner->at < end.at; scan_skip_to(scanner, "E")) {
        if (scan_sees_word(*scanner, "ELSE"))
            return;
        scanner->at++;
    }
    *scanner = end;
}

static void note_word(LineWalker *walker, const char *word)
{
    static const char *const lists[] = {"GOTO", "GOSUB", NULL};
    static const char *const branches[] = {"THEN", "ELSE", NULL};
    static const char *const singles[] = {"EXIT", "RESTORE", "ERRSET", "APPEND", NULL};
    static const char *const prints[] = {"PRINT", "!", NULL};
    /* A remark that an IF can skip ends with its statement. */
    if (strcmp(word, "REM") == 0 && walker->after_branch)
        skip_clause(&walker->scan);
    else if (strcmp(word, "REM") == 0)
        walker->scan.at += strlen(walker->scan.text + walker->scan.at);
    walker->in_line_list = is_among(word, lists);
    walker->after_branch = is_among(word, branches);
    walker->wants_line = walker->in_line_list || walker->after_branch || is_among(word, singles);
    walker->in_print = is_among(word, prints) || (walker->in_print && !walker->after_branch);
}

/* Goes past a format. Only one that sets the default has a use with no comma after it. */
static bool skip_format(Scanner *scanner)
{
    bool sets_default = false;
    int32_t ignored;
    scan_char(scanner, '%');
    while (scan_peek(scanner) != '\0' && strchr("#$+ACZ", scan_peek(scanner)) != NULL)
        sets_default |= scan_take(scanner) == '#';
    if (scan_unsigned(scanner, &ignored) && !scan_char(scanner, 'I') &&
        (scan_char(scanner, 'F') || scan_char(scanner, 'E')))
        scan_unsigned(scanner, &ignored);
    const char next = scan_peek(scanner);
    return next == ',' ||
           (sets_default && (next == '\0' || next == '\\' || scan_sees_word(*scanner, "ELSE")));
}

static void skip_other(const Machine *machine, LineWalker *walker)
{
    Scanner *scanner = &walker->scan;
    char ignored[BASIC_LINE_MAX + 1];
    size_t length;
    Value value;
    const char next = scan_peek(scanner);
    if (next == '"') {
        if (!scan_quoted(scanner, ignored, &length))
            walker->mistake = "That line has a string with no closing quotation mark.";
    } else if (next == '%' && walker->in_print) {
        if (!skip_format(scanner))
            walker->mistake = "That line has a % format with no comma after it.";
    } else if (scan_sees_number(*scanner)) {
        scan_number(scanner, machine->number, "", &value);
    } else {
        scan_take(scanner);
    }
    walker->in_line_list &= next == ',';
    walker->wants_line = walker->in_line_list;
    walker->in_print &= next != '\\';
    walker->after_branch = false;
}

ItemKind bazic_next_item(const Machine *machine, LineWalker *walker)
{
    Scanner *scanner = &walker->scan;
    while (scan_peek(scanner) != '\0') {
        walker->start = scanner->at;
        if (walker->wants_line && scan_unsigned(scanner, &walker->number)) {
            walker->wants_line = walker->after_branch = false;
            return ITEM_LINE_NUMBER;
        }
        const char *word = take_word(scanner);
        if (word != NULL) {
            note_word(walker, word);
            continue;
        }
        const bool is_function = scan_word(scanner, "FN");
        if (bazic_scan_name(scanner, &walker->name)) {
            walker->wants_line = walker->in_line_list = walker->after_branch = false;
            return is_function ? ITEM_FUNCTION : ITEM_VARIABLE;
        }
        if (is_function)
            walker->mistake = "That line has FN with no letter after it.";
        else
            skip_other(machine, walker);
    }
    return ITEM_END;
}
