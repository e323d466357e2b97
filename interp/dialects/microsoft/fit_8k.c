#include "interp/dialects/microsoft/fit_8k.h"

#include <stdio.h>
#include <string.h>

#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

enum {
    LACK_SIZE = 80,
    NAME_MAX_LENGTH = 40,
};

static bool has_word(const char *word)
{
    for (unsigned token = TOKEN_FIRST; microsoft_word(MICROSOFT_8K, token) != NULL; token++) {
        if (microsoft_token_is(MICROSOFT_8K, token, word))
            return true;
    }
    /* This is no keyword there, but the statement is. */
    return strcmp(word, "WIDTH") == 0;
}

/* The keyword that 8K BASIC would find inside a name, or NULL. */
static const char *word_within(const char *name)
{
    const char *word;
    for (unsigned token = TOKEN_FIRST; (word = microsoft_word(MICROSOFT_8K, token)) != NULL;
         token++) {
        if (strstr(name, word) != NULL)
            break;
    }
    return word;
}

static bool is_in_name(Piece piece)
{
    const char c = (char)piece.value;
    return piece.kind == PIECE_CHARACTER && (is_letter(c) || is_digit(c) || c == '$');
}

/* Each of these leaves `lack` as it is if nothing is lacking. */

static size_t check_name(const Piece *pieces, size_t count, char lack[LACK_SIZE])
{
    char name[NAME_MAX_LENGTH + 1] = "";
    size_t length = 0;
    for (; length < count && length < NAME_MAX_LENGTH && is_in_name(pieces[length]); length++)
        name[length] = upper_case((char)pieces[length].value);
    const char *word = word_within(name);
    if (word != NULL)
        snprintf(lack, LACK_SIZE, "a name with %s in it, %s", word, name);
    return length;
}

static void check_piece(MicrosoftRelease release, Piece piece, char lack[LACK_SIZE])
{
    const unsigned value = (unsigned)piece.value;
    const bool is_later = release != MICROSOFT_8K;
    const char *word = piece.kind == PIECE_TOKEN ? microsoft_word(release, value) : NULL;
    if (word != NULL && !has_word(word))
        snprintf(lack, LACK_SIZE, "%s", word);
    else if (piece.kind == PIECE_DOUBLE)
        snprintf(lack, LACK_SIZE, "a constant of double precision");
    else if (piece.kind == PIECE_OCTAL || piece.kind == PIECE_HEX)
        snprintf(lack, LACK_SIZE, "a constant with &");
    else if (piece.kind == PIECE_CHARACTER && is_later && strchr("%!#", (int)value) != NULL)
        snprintf(lack, LACK_SIZE, "the sign %c", (char)value);
    else if (piece.kind == PIECE_QUOTED && !byte_codes_can_be_quoted((uint8_t)value))
        snprintf(lack, LACK_SIZE, "the byte %02X (hex) in a string", value);
}

bool microsoft_fits_8k(const SavedProgram *program, char why[BASIC_WHY_MAX])
{
    static const char *const titles[] = {[MICROSOFT_8K] = "Altair 8K BASIC",
                                         [MICROSOFT_EXTENDED] = "Altair Extended or Disk BASIC",
                                         [MICROSOFT_CPM] = "Microsoft BASIC-80"};
    char lack[LACK_SIZE] = "";
    SavedLine line;
    for (size_t at = 0; lack[0] == '\0' && saved_program_line(program, &at, &line);) {
        for (size_t i = 0; lack[0] == '\0' && i < line.count;) {
            if (program->release != MICROSOFT_8K && is_in_name(line.pieces[i]))
                i += check_name(line.pieces + i, line.count - i, lack);
            else
                check_piece(program->release, line.pieces[i++], lack);
        }
    }
    if (lack[0] != '\0')
        snprintf(why, BASIC_WHY_MAX,
                 "This %s program of %s does not fit our 8K BASIC: line %u has %s.",
                 program->is_protected ? "protected" : "tokenised", titles[program->release],
                 line.number, lack);
    return lack[0] == '\0';
}
