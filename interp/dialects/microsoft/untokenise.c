#include "interp/dialects/microsoft/untokenise.h"

#include <stdio.h>
#include <string.h>

#include "interp/dialects/microsoft/constants.h"
#include "interp/dialects/microsoft/fit_8k.h"
#include "interp/dialects/microsoft/saved_program.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

typedef struct {
    MicrosoftRelease release; /* that the text is for */
    MicrosoftRelease tokens;  /* whose table they are looked up in */
    const SavedLine *line;
    Buffer *text;
    char last; /* that was added to it */
    bool is_after_keyword;
    bool has_statement; /* there is more on the line than its number and blanks */
} Lister;

static bool is_in_word(char c)
{
    return is_letter(c) || is_digit(c) || c == '.';
}

static void add(Lister *lister, const char *text, bool is_keyword)
{
    /* BASIC-80 knows a keyword only as a whole word. */
    if (lister->release == MICROSOFT_CPM && (is_keyword || lister->is_after_keyword) &&
        is_in_word(lister->last) && is_in_word(text[0]))
        buffer_add_byte(lister->text, ' ');
    /* Digits must not run on from the line's number. */
    if (!lister->has_statement && is_digit(text[0]))
        buffer_add_byte(lister->text, ':');
    buffer_add(lister->text, text, strlen(text));
    lister->last = text[strlen(text) - 1];
    lister->is_after_keyword = is_keyword && strcmp(text, "FN") != 0 && strcmp(text, "USR") != 0;
    lister->has_statement |= strchr(" \t\f", text[0]) == NULL;
}

static void add_codes(Lister *lister, const uint8_t *bytes, size_t count, CodePlace place)
{
    byte_codes_write(lister->text, bytes, count, place);
    lister->last = '}';
    lister->has_statement = true;
}

/* Whether the piece at `at` is there, and is of that kind and value. */
static bool has_piece(const Lister *lister, size_t at, PieceKind kind, uint64_t value)
{
    const SavedLine *line = lister->line;
    return at < line->count && line->pieces[at].kind == kind && line->pieces[at].value == value;
}

static bool has_word(const Lister *lister, size_t at, const char *word)
{
    const SavedLine *line = lister->line;
    return at < line->count && line->pieces[at].kind == PIECE_TOKEN &&
           microsoft_token_is(lister->tokens, (unsigned)line->pieces[at].value, word);
}

/* Each of these lists the piece at `at`, and returns how many pieces it has dealt with. */

static size_t list_token(Lister *lister, size_t at)
{
    const unsigned token = (unsigned)lister->line->pieces[at].value;
    const char *word = microsoft_word(lister->tokens, token);
    const uint8_t bytes[] = {TOKEN_FUNCTION, (uint8_t)token};
    const bool is_function = token >= TOKEN_FUNCTIONS;
    if (word == NULL)
        add_codes(lister, bytes + !is_function, 1U + is_function, CODES_IN_STATEMENT);
    else
        add(lister, word, true);
    /* WHILE is stored with a plus sign. */
    return has_word(lister, at, "WHILE") && has_word(lister, at + 1, "+") ? 2 : 1;
}

static size_t list_constant(Lister *lister, size_t at)
{
    const Piece piece = lister->line->pieces[at];
    char text[CONSTANT_TEXT_SIZE];
    if (piece.kind == PIECE_OCTAL)
        snprintf(text, sizeof text, "&O%o", (unsigned)piece.value);
    else if (piece.kind == PIECE_HEX)
        snprintf(text, sizeof text, "&H%X", (unsigned)piece.value);
    else if (piece.kind == PIECE_WHOLE)
        snprintf(text, sizeof text, "%u", (unsigned)piece.value);
    else
        microsoft_spell_constant(lister->release, piece.value, piece.kind == PIECE_DOUBLE, text);
    add(lister, text, false);
    return 1;
}

static bool needs_code(Piece piece)
{
    if (piece.kind == PIECE_QUOTED)
        return !byte_codes_can_be_quoted((uint8_t)piece.value);
    return piece.value > '~' || (piece.value < ' ' && piece.value != '\t' && piece.value != '\a');
}

static size_t list_codes(Lister *lister, size_t at)
{
    const Piece *pieces = lister->line->pieces + at;
    if (pieces[0].kind != PIECE_QUOTED && pieces[0].value == '\n') {
        if (lister->release == MICROSOFT_8K)
            add(lister, " ", false);
        else
            byte_codes_write_break(lister->text, false);
        lister->last = ' ';
        return 1;
    }
    uint8_t bytes[SAVED_PIECES_MAX] = {(uint8_t)pieces[0].value};
    size_t count = 1;
    for (; pieces[0].kind == PIECE_QUOTED && at + count < lister->line->count &&
           pieces[count].kind == PIECE_QUOTED && needs_code(pieces[count]);
         count++)
        bytes[count] = (uint8_t)pieces[count].value;
    add_codes(lister, bytes, count,
              pieces[0].kind == PIECE_QUOTED      ? CODES_IN_STRING
              : pieces[0].kind == PIECE_CHARACTER ? CODES_IN_STATEMENT
                                                  : CODES_IN_REMARK);
    return count;
}

/* ELSE is stored after a colon, and an apostrophe after a colon and REM. */
static size_t list_colon(Lister *lister, size_t at)
{
    enum {
        APOSTROPHE = 0xDB
    };
    if (has_word(lister, at + 1, "REM") && has_piece(lister, at + 2, PIECE_REMARK, APOSTROPHE)) {
        add(lister, lister->release == MICROSOFT_8K ? ":REM" : "'", false);
        return 3;
    }
    if (!has_word(lister, at + 1, "ELSE"))
        add(lister, ":", false);
    return 1;
}

static size_t list_piece(Lister *lister, size_t at)
{
    const Piece piece = lister->line->pieces[at];
    if (piece.kind == PIECE_TOKEN)
        return list_token(lister, at);
    if (piece.kind > PIECE_TOKEN)
        return list_constant(lister, at);
    if (needs_code(piece))
        return list_codes(lister, at);
    if (has_piece(lister, at, PIECE_CHARACTER, ':'))
        return list_colon(lister, at);
    add(lister, (const char[]){(char)piece.value, '\0'}, false);
    return 1;
}

static void list_line(Lister lister, bool is_marked)
{
    char number[sizeof "65535 "];
    buffer_add(lister.text, number,
               (size_t)snprintf(number, sizeof number, "%u ", lister.line->number));
    if (is_marked)
        buffer_add(lister.text, MICROSOFT_PROTECTED_MARK, strlen(MICROSOFT_PROTECTED_MARK));
    for (size_t at = 0; at < lister.line->count;)
        at += list_piece(&lister, at);
    /* A number alone would delete the line, and another may go to it. */
    if (!lister.has_statement)
        buffer_add_byte(lister.text, ':');
    buffer_add_byte(lister.text, '\n');
}

static TokenResult untokenise(MicrosoftRelease release, const uint8_t *bytes, size_t length,
                              Buffer *text, char why[BASIC_WHY_MAX])
{
    SavedProgram program;
    if (!saved_program_open(bytes, length, &program))
        return TOKENS_NOT_OURS;
    if (release == MICROSOFT_8K && !microsoft_fits_8k(&program, why))
        return TOKENS_FOREIGN;
    if (!program.is_whole)
        snprintf(why, BASIC_WHY_MAX,
                 "This tokenised program is cut short or damaged after line %d. The rest is lost.",
                 program.last_line);
    else if (program.last_sound != NO_SAVED_LINE)
        snprintf(why, BASIC_WHY_MAX,
                 "The program may be damaged just after line %d: its links are out of step.",
                 program.last_sound);

    /* Between the later two, a token means what it would if that release loaded the file. */
    const bool shares_table = release != MICROSOFT_8K && program.release != MICROSOFT_8K;
    SavedLine line;
    bool is_marked = program.is_protected && release != MICROSOFT_8K;
    for (size_t at = 0; !text->exhausted && saved_program_line(&program, &at, &line);
         is_marked = false)
        list_line((Lister){release, shares_table ? release : program.release, &line, text},
                  is_marked);
    return release == program.release ? TOKENS_READ : TOKENS_BORROWED;
}

TokenResult microsoft_untokenise_8k(const uint8_t *bytes, size_t length, Buffer *text,
                                    char why[BASIC_WHY_MAX])
{
    return untokenise(MICROSOFT_8K, bytes, length, text, why);
}

TokenResult microsoft_untokenise_extended(const uint8_t *bytes, size_t length, Buffer *text,
                                          char why[BASIC_WHY_MAX])
{
    return untokenise(MICROSOFT_EXTENDED, bytes, length, text, why);
}

TokenResult microsoft_untokenise_cpm(const uint8_t *bytes, size_t length, Buffer *text,
                                     char why[BASIC_WHY_MAX])
{
    return untokenise(MICROSOFT_CPM, bytes, length, text, why);
}
