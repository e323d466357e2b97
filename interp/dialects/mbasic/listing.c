/* A line is stored as LIST shows it: in capitals, and with each constant spelled afresh from its
 * value, as the originals kept only that. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"

#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

typedef struct {
    Scanner scanner;
    char *end;
    bool is_after_word;    /* a keyword, a name or a number, that ends in a letter or digit */
    bool is_after_operand; /* a name or a number, which digits might seem to carry on */
    bool is_in_name;       /* where a name is read a character at a time */
    bool has_line_numbers; /* since the last keyword, digits are those of a line */
} Speller;

static bool takes_line_numbers(MicrosoftToken token)
{
    static const char *const keywords[] = {
        "GO TO", MICROSOFT_GOTO, "GO SUB", "GOSUB", "THEN",   "ELSE", "RESTORE", "RESUME",
        "RUN",   "ERL",          "LIST",   "LLIST", "DELETE", "EDIT", "AUTO",    "RENUM"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (microsoft_token_has(token, keywords[i]))
            return true;
    }
    return false;
}

static void spell_value(const Scanner *written, MicrosoftNumber number,
                        char text[CONSTANT_TEXT_SIZE])
{
    const char *start = written->text + written->at;
    const uint64_t stored = microsoft_pack(number.type, number.value);
    if (start[0] == '&' && upper_case(start[1]) == 'H')
        snprintf(text, CONSTANT_TEXT_SIZE, "&H%X", (unsigned)stored);
    else if (start[0] == '&')
        snprintf(text, CONSTANT_TEXT_SIZE, "&O%o", (unsigned)stored);
    else if (number.type == TYPE_INTEGER)
        snprintf(text, CONSTANT_TEXT_SIZE, "%u", (unsigned)stored);
    else
        microsoft_spell_constant(written->rules->whole_words ? MICROSOFT_CPM : MICROSOFT_EXTENDED,
                                 stored, number.type == TYPE_PRECISE, text);
}

/* Whether the new spelling, with what follows it, is read as the old one was. */
static bool reads_the_same(const char *spelling, const Scanner *rest, MicrosoftNumber number)
{
    char text[CONSTANT_TEXT_SIZE + STORED_LINE_MAX];
    snprintf(text, sizeof text, "%s%s", spelling, rest->text + rest->at);
    Scanner scanner = {text, 0, rest->rules};
    const MicrosoftNumber again = microsoft_scan_constant(&scanner, "", TYPE_USUAL);
    return scanner.at == strlen(spelling) && again.type == number.type &&
           again.value.precise == number.value.precise;
}

static void spell_constant(Speller *speller)
{
    Scanner *scanner = &speller->scanner;
    const Scanner before = *scanner;
    char text[CONSTANT_TEXT_SIZE];
    int32_t line;
    bool is_respelled;
    if (speller->has_line_numbers && scan_unsigned(scanner, &line)) {
        snprintf(text, sizeof text, "%d", line);
        is_respelled = line <= MBASIC_TYPED_LINE;
    } else {
        const MicrosoftNumber number = microsoft_scan_constant(scanner, "", TYPE_USUAL);
        spell_value(&before, number, text);
        is_respelled = !speller->has_line_numbers && number.status == NUMBER_OK &&
                       !speller->is_after_operand && reads_the_same(text, scanner, number);
    }
    if (is_respelled)
        speller->end = stpcpy(speller->end, text);
    else
        speller->end = microsoft_spell_token((MicrosoftToken){NULL, before.at, scanner->at},
                                             scanner, speller->end);
}

static void spell_token(Speller *speller)
{
    Scanner *scanner = &speller->scanner;
    const bool parts_words = scanner->rules->whole_words && speller->is_after_word;
    const char first = scan_peek(scanner);
    if (first == '{' && strchr(scanner->text + scanner->at, '}') != NULL) {
        const size_t length = strcspn(scanner->text + scanner->at, "}") + 1;
        speller->end = mempcpy(speller->end, scanner->text + scanner->at, length);
        scanner->at += length;
        return;
    }

    const bool is_digit_of_name = speller->is_in_name && is_digit(first);
    if (microsoft_sees_constant(*scanner) && !is_digit_of_name) {
        spell_constant(speller);
        speller->is_after_word = scan_is_in_word(speller->end[-1]);
        speller->is_after_operand = true;
        speller->is_in_name = false;
        return;
    }

    const MicrosoftToken token = microsoft_take_token(scanner);
    if (parts_words && token.keyword != NULL && is_letter(token.keyword[0]) &&
        !microsoft_token_has(token, "ELSE"))
        *speller->end++ = ' ';
    speller->end = microsoft_spell_token(token, scanner, speller->end);
    if (first == '?' && scanner->rules->whole_words && scan_is_in_word(scanner->text[scanner->at]))
        *speller->end++ = ' ';
    speller->is_after_word = scan_is_in_word(speller->end[-1]);
    speller->is_in_name = !scanner->rules->whole_words && token.keyword == NULL &&
                          (is_letter(first) || is_digit_of_name);
    speller->is_after_operand = token.keyword == NULL && speller->is_after_word;
    if (token.keyword != NULL || is_letter(first) || first == ':')
        speller->has_line_numbers = takes_line_numbers(token);
}

/* A line that is too long to be typed, or would grow so, stays as it came. */
Fault mbasic_tidy(const Syntax *syntax, Entry *entry)
{
    char text[2 * ENTRY_SIZE];
    if (byte_codes_measure(entry->text) > BASIC_LINE_MAX)
        return FAULT_NONE;
    const size_t body = (size_t)snprintf(text, sizeof text, "%d ", entry->number) - 1;
    Speller speller = {
        {entry->text, entry->body + (entry->text[entry->body] == ' '), &syntax->scan},
        text + body + 1,
        .is_after_operand = true};
    Scanner *scanner = &speller.scanner;
    while (scanner->text[scanner->at] != '\0' && speller.end - text <= STORED_LINE_MAX) {
        const size_t before = scanner->at;
        const char next = scan_peek(scanner);
        speller.end = mempcpy(speller.end, scanner->text + before, scanner->at - before);
        speller.is_after_word &= scanner->at == before;
        if (next != '\0')
            spell_token(&speller);
    }
    *speller.end = '\0';
    if (speller.end - text <= STORED_LINE_MAX && byte_codes_measure(text) <= BASIC_LINE_MAX) {
        memcpy(entry->text, text, (size_t)(speller.end - text) + 1);
        entry->body = body;
    }
    return FAULT_NONE;
}

/* Where a line goes on below, it is shown so. */
void mbasic_list_line(Machine *machine, const Line *line)
{
    char piece[STORED_LINE_MAX + 1];
    char *end = piece;
    bool is_quoted = false;
    for (const char *at = line->text; *at != '\0';) {
        const char *line_break = is_quoted ? "\"" BYTE_CODES_BREAK "\"" : BYTE_CODES_BREAK;
        if (strncmp(at, line_break, strlen(line_break)) == 0) {
            *end = '\0';
            print_line(runtime_of(machine), piece);
            end = piece;
            at += strlen(line_break);
        } else {
            is_quoted ^= *at == '"';
            *end++ = *at++;
        }
    }
    *end = '\0';
    print_line(runtime_of(machine), piece);
    mbasic_of(machine)->current_line = line->number;
}
