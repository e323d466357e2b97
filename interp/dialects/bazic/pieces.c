#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/characters.h"

/* The words that are neither statements nor functions. */
static const char *const other_words[] = {"THEN", "ELSE", "TO",  "STEP",
                                          "AND",  "OR",   "NOT", "NOENDMARK"};

Pieces bazic_pieces(const Basic *basic, const Line *line)
{
    return (Pieces){.scan = {line->text, line->body, &basic->dialect->syntax.scan}};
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

/* Goes on to one of `stops`, or to ELSE. */
static void skip_clause(Scanner *scanner, const char *stops)
{
    Scanner end = *scanner;
    scan_skip_to(&end, stops);
    for (scan_skip_to(scanner, "E"); scanner->at < end.at; scan_skip_to(scanner, "E")) {
        if (scan_sees_word(*scanner, "ELSE"))
            return;
        scanner->at++;
    }
    *scanner = end;
}

static void note_word(Pieces *pieces, const char *word)
{
    static const char *const lists[] = {"GOTO", "GOSUB", NULL};
    static const char *const branches[] = {"THEN", "ELSE", NULL};
    static const char *const singles[] = {"EXIT", "RESTORE", "ERRSET", "APPEND", NULL};
    static const char *const prints[] = {"PRINT", "!", NULL};
    /* A remark that an IF can skip ends with its statement. */
    if (strcmp(word, "REM") == 0 && pieces->after_branch)
        skip_clause(&pieces->scan, "\\");
    else if (strcmp(word, "REM") == 0)
        pieces->scan.at += strlen(pieces->scan.text + pieces->scan.at);
    pieces->in_line_list = is_among(word, lists);
    pieces->after_branch = is_among(word, branches);
    pieces->wants_line = pieces->in_line_list || pieces->after_branch || is_among(word, singles);
    pieces->in_print = is_among(word, prints) || (pieces->in_print && !pieces->after_branch);
}

static void skip_other(const Basic *basic, Pieces *pieces)
{
    Scanner *scanner = &pieces->scan;
    char ignored[BASIC_LINE_MAX + 1];
    size_t length;
    Value value;
    const char next = scan_peek(scanner);
    if (next == '"')
        scan_quoted(scanner, ignored, &length);
    else if (scan_sees_number(*scanner))
        scan_number(scanner, basic->number, "", &value);
    else if (next == '%' && pieces->in_print)
        skip_clause(scanner, ",\\");
    else
        scan_take(scanner);
    pieces->in_line_list &= next == ',';
    pieces->wants_line = pieces->in_line_list;
    pieces->in_print &= next != '\\';
    pieces->after_branch = false;
}

PieceKind bazic_next_piece(const Basic *basic, Pieces *pieces)
{
    Scanner *scanner = &pieces->scan;
    while (scan_peek(scanner) != '\0') {
        pieces->start = scanner->at;
        if (pieces->wants_line && scan_unsigned(scanner, &pieces->number)) {
            pieces->wants_line = pieces->after_branch = false;
            return PIECE_LINE_NUMBER;
        }
        const char *word = take_word(scanner);
        if (word != NULL) {
            note_word(pieces, word);
            continue;
        }
        const bool is_function = scan_word(scanner, "FN");
        if (basic->dialect->syntax.scan_name(scanner, &pieces->name)) {
            pieces->wants_line = pieces->in_line_list = pieces->after_branch = false;
            return is_function ? PIECE_FUNCTION : PIECE_VARIABLE;
        }
        skip_other(basic, pieces);
    }
    return PIECE_END;
}
