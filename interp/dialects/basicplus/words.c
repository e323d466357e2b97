/* Keywords and names. Without EXTEND, blanks mean nothing and a name is one letter and a digit.
 * With it, a word runs to the next delimiter. A line is split into words once, and the compiler
 * reads a copy in which neither can be mistaken for the other. */
#include <string.h>

#include "interp/dialects/basicplus/line.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

enum {
    /* Set in each character of a name. Only its first letter is a capital. */
    NAME_MARK = 0x80,
    LONG_NAME_MAX = 30
};

/* The keywords that are no statement, function or operator. */
/* clang-format off */
static const char *const particles[] = {
    "THEN", "ELSE", "TO", "STEP", "USING", "ON ERROR", "AS FILE", "AS", "OUTPUT", "RECORD",
    "RECORDSIZE", "FILESIZE", "CLUSTERSIZE", "MODE", "COUNT", "BLOCK", NULL,
};

/* Those that may follow a variable. */
static const char *const connectives[] = {
    "AND", "OR", "XOR", "IMP", "EQV", "TO", "STEP", "THEN", "ELSE", "IF", "UNLESS", "FOR", "WHILE",
    "UNTIL", "GO", "AS", NULL,
};
/* clang-format on */

static const ScanRules unbroken = {.byte_codes = true};

typedef struct {
    Scanner scan;
    char *copy;
    Reading reading;
} Splitter;

static bool is_in_long_name(char c)
{
    return is_letter(c) || is_digit(c) || c == '.';
}

static bool is_suffix(char c)
{
    return c == '$' || c == '%';
}

/* Keywords. */

typedef struct {
    const char *word;
    size_t end;
} Match;

static void try_word(const Splitter *splitter, const char *word, Match *longest)
{
    const char *text = splitter->scan.text;
    Scanner ahead = splitter->scan;
    if (*word != upper_case(text[ahead.at]))
        return;
    if (splitter->reading.extends)
        ahead.rules = &unbroken;
    if (!scan_word(&ahead, word) || ahead.at <= longest->end)
        return;
    if (!splitter->reading.extends || !is_in_long_name(text[ahead.at - 1]) ||
        !is_in_long_name(text[ahead.at]))
        *longest = (Match){word, ahead.at};
}

/* T AND B has no TAN in it, nor has S TO P a STOP. */
static bool is_lone_letter(const Splitter *splitter)
{
    const Scanner rest = {splitter->scan.text, splitter->scan.at + 1, &unbroken};
    for (size_t i = 0; rest.text[rest.at] == ' ' && connectives[i] != NULL; i++) {
        if (scan_sees_word(rest, connectives[i]))
            return true;
    }
    return false;
}

static Match find_keyword(const Splitter *splitter)
{
    Match longest = {0};
    if (is_lone_letter(splitter))
        return longest;
    for (const Keyword *keyword = basicplus_keywords; keyword->name != NULL; keyword++) {
        if ((keyword->use & IS_COMMAND) == 0 &&
            ((keyword->use & IS_EXTENSION) == 0 || splitter->reading.is_lenient))
            try_word(splitter, keyword->name, &longest);
    }
    for (const Builtin *builtin = basicplus_builtins; builtin->name != NULL; builtin++)
        try_word(splitter, builtin->name, &longest);
    for (const Operator *op = basicplus_operators; op->name != NULL; op++)
        try_word(splitter, op->name, &longest);
    for (size_t i = 0; particles[i] != NULL; i++)
        try_word(splitter, particles[i], &longest);
    return longest;
}

/* Each of the following takes one word, and is false if no more of the line is to be read. */

static bool take_illegal(Splitter *splitter)
{
    splitter->copy[splitter->scan.at] = ILLEGAL_SYMBOL;
    splitter->copy[splitter->scan.at + 1] = '\0';
    return false;
}

/* The name is closed up, and the blanks that were in it follow. */
static bool take_name(Splitter *splitter)
{
    Scanner *scan = &splitter->scan;
    const bool extends = splitter->reading.extends;
    if (!is_letter((char)(extends ? scan->text[scan->at] : scan_peek(scan))))
        return take_illegal(splitter);
    const size_t start = scan->at;
    char name[LONG_NAME_MAX + 1] = {scan_take(scan)};
    size_t length = 1;
    if (!extends && is_digit(scan_peek(scan)))
        name[length++] = scan_take(scan);
    for (; extends && is_in_long_name(scan->text[scan->at]); scan->at++) {
        if (length == LONG_NAME_MAX) {
            scan->at = start;
            return take_illegal(splitter);
        }
        const char next = upper_case(scan->text[scan->at]);
        name[length++] = (char)(is_letter(next) ? next - 'A' + 'a' : next);
    }
    if (is_suffix((char)(extends ? scan->text[scan->at] : scan_peek(scan))))
        name[length++] = scan_take(scan);
    memset(splitter->copy + start, ' ', scan->at - start);
    for (size_t i = 0; i < length; i++)
        splitter->copy[start + i] = (char)(name[i] | NAME_MARK);
    return true;
}

static bool take_letters(Splitter *splitter, PreparedLine *line)
{
    const Match match = find_keyword(splitter);
    if (match.word == NULL) {
        Scanner ahead = splitter->scan;
        if (splitter->reading.extends)
            ahead.rules = &unbroken;
        if (scan_word(&ahead, "FN"))
            splitter->scan.at = ahead.at;
        return take_name(splitter);
    }
    line->has_remark = strcmp(match.word, "REM") == 0;
    const bool is_last = line->has_remark || strncmp("DATA", match.word, strlen(match.word)) == 0;
    if (is_last)
        splitter->copy[line->has_remark ? splitter->scan.at : match.end] = '\0';
    splitter->scan.at = match.end;
    return !is_last;
}

static bool take_string(Splitter *splitter)
{
    Scanner *scan = &splitter->scan;
    const char quote[] = {scan->text[scan->at], '\0'};
    const size_t length = strcspn(scan->text + scan->at + 1, quote);
    splitter->copy[scan->at++] = '"';
    memset(splitter->copy + scan->at, STRING_FILLER, length);
    scan->at += length;
    if (scan->text[scan->at] != '\0')
        splitter->copy[scan->at++] = '"';
    return true;
}

/* In the place of the ampersand, the scanner is at the break or the end that follows it. */
static bool is_continuation_mark(Scanner scan)
{
    const char *rest = scan.text + scan.at + 1;
    rest += strspn(rest, " \t");
    return *rest == '\0' || strncmp(rest, BYTE_CODES_BREAK, strlen(BYTE_CODES_BREAK)) == 0;
}

static bool take_sign(Splitter *splitter)
{
    static const char signs[] = "[]\\():+-*/^=<>,;#&%";
    static const char meanings[] = "():():+-*/^=<>,;#&%";
    const char *sign = strchr(signs, scan_peek(&splitter->scan));
    if (sign == NULL)
        return take_illegal(splitter);
    const bool is_blank =
        *sign == '&' && splitter->reading.extends && is_continuation_mark(splitter->scan);
    splitter->copy[splitter->scan.at++] = (char)(is_blank ? ' ' : meanings[sign - signs]);
    return true;
}

static bool take_word(Splitter *splitter, bool starts_statement, PreparedLine *line)
{
    static const NumberFormat format = {KIND_IEEE};
    const char next = scan_peek(&splitter->scan);
    if (next == '!' || (next == '\'' && starts_statement && splitter->reading.is_lenient)) {
        splitter->copy[splitter->scan.at] = '\0';
        line->has_remark = true;
        return false;
    }
    if (next == '"' || next == '\'')
        return take_string(splitter);
    if (is_letter(next))
        return take_letters(splitter, line);
    if (!scan_sees_number(splitter->scan))
        return take_sign(splitter);
    scan_number(&splitter->scan, &format, "", &(Value){0});
    return true;
}

void basicplus_prepare(Scanner source, Reading reading, PreparedLine *line)
{
    Splitter splitter = {source, line->text, reading};
    text_terminate(line->text, sizeof line->text, (Text){source.text, strlen(source.text)});
    line->has_remark = false;
    bool starts_statement = true;
    for (char first; (first = scan_peek(&splitter.scan)) != '\0';) {
        if (!take_word(&splitter, starts_statement, line))
            return;
        starts_statement = first == ':' || first == '\\';
    }
}

/* Reading the copy. */

static char unmarked(char c)
{
    return (char)((uint8_t)c >= NAME_MARK ? (uint8_t)c - NAME_MARK : '\0');
}

bool basicplus_scan_name(Scanner *scanner, Name *name)
{
    Scanner ahead = *scanner;
    const bool is_result = scan_word(&ahead, "FN");
    if (unmarked(scan_peek(&ahead)) == '\0')
        return false;
    *name = (Name){.takes_subscripts = !is_result};
    char *end = stpcpy(name->text, is_result ? "FN" : "");
    char next = unmarked(ahead.text[ahead.at]);
    do {
        *end++ = upper_case(next);
        next = unmarked(ahead.text[++ahead.at]);
    } while (next != '\0' && (next < 'A' || next > 'Z'));
    name->is_string = end[-1] == '$';
    *scanner = ahead;
    return true;
}

/* Lines that go on. */

LineEnding basicplus_line_ending(const char *text, bool *extends)
{
    Scanner scanner = {text, 0, &basicplus_dialect.syntax.scan};
    scan_unsigned(&scanner, &(int32_t){0});
    const bool turns_on = scan_word(&scanner, "EXTEND");
    if (turns_on || scan_word(&scanner, "NOEXTEND"))
        *extends = turns_on;

    LineEnding ending = {0};
    bool is_remark = false;
    char last = '\0';
    for (const char *next = text + scanner.at; *next != '\0'; next++) {
        if (*next == ending.open_quote)
            ending.open_quote = '\0';
        else if (ending.open_quote == '\0' && !is_remark && (*next == '"' || *next == '\''))
            ending.open_quote = *next;
        is_remark |= ending.open_quote == '\0' &&
                     (*next == '!' || (!is_letter(last) && strncasecmp(next, "REM", 3) == 0 &&
                                       !(*extends && is_in_long_name(next[3]))));
        last = (char)(*next != ' ' && *next != '\t' ? *next : last);
    }
    ending.goes_on = *extends && last == '&' && ending.open_quote == '\0';
    return ending;
}
