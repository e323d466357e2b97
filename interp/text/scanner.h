/* Reads a line a character at a time. These BASICs have no tokens to speak of: FORI=1TO9 is a
 * loop, so the parser says what it is looking for and the scanner says whether it is there. */
#ifndef INTERP_TEXT_SCANNER_H
#define INTERP_TEXT_SCANNER_H

#include "interp/base/fault.h"
#include "interp/base/host_types.h"
#include "interp/number/number.h"

typedef struct {
    bool blanks_in_words;
    bool blanks_in_numbers;
    bool doubled_quotes;   /* "" in a string is one quotation mark */
    bool byte_codes;       /* a string may have them: see byte_codes.h */
    bool strict_exponent;  /* an E after a number must have one or two digits */
    bool clips_constants;  /* one that is too large becomes the largest number */
    bool digits_optional;  /* a sign or a point alone is 0, and 1E is 1 */
    bool capital_exponent; /* a small e does not start one */

    bool has_d_exponent; /* a D may start one too */
    bool brackets_are_parentheses;

    /* A word is not found where a letter, digit or point follows it. One that may be the start of
     * another is asked for with a blank after it. */
    bool whole_words;

    /* If not NULL, the words that are found wherever they stand, even inside what would be a name.
     * The first that matches is taken, and the list ends with NULL. */
    const char *const *reserved;
} ScanRules;

/* Copy one to look ahead. */
typedef struct {
    const char *text; /* ends with a NUL */
    size_t at;
    const ScanRules *rules;
} Scanner;

/* Skips blanks, and gives the next character in upper case; NUL at the end. */
char scan_peek(Scanner *scanner);
char scan_take(Scanner *scanner);

/* These take nothing but blanks unless they return true. A blank in `word` is optional. */
bool scan_char(Scanner *scanner, char wanted);
bool scan_word(Scanner *scanner, const char *word);

/* Takes the reserved word that is next, and gives it as it is in the list; or gives NULL. */
const char *scan_reserved(Scanner *scanner);

/* Digits with no sign. A huge number comes out as INT32_MAX. */
bool scan_unsigned(Scanner *scanner, int32_t *number);

bool scan_sees_word(Scanner scanner, const char *word);
bool scan_sees_reserved(Scanner scanner);
bool scan_sees_number(Scanner scanner);

/* Whether a name of any length is next, perhaps with subscripts, and then an equals sign. */
bool scan_sees_assignment(Scanner scanner);

/* Reads a number, after one of `signs` if it is there. If there is no number the fault is
 * FAULT_OPERAND_EXPECTED. */
Fault scan_number(Scanner *scanner, const NumberFormat *format, const char *signs, Value *value);

/* A number as it is written. */
typedef struct {
    Digits digits;
    int length; /* in digits, from the first that is not 0 */
    bool has_point;
    char exponent_letter; /* in upper case, or NUL */
} Numeral;

/* The first part of scan_number. */
Fault scan_numeral(Scanner *scanner, const char *signs, bool has_fraction, Numeral *numeral);

/* Whether a character would carry on a word, under `whole_words`. */
bool scan_is_in_word(char c);

/* Reads a string from its opening quote, and returns whether it was closed. */
bool scan_quoted(Scanner *scanner, char out[BASIC_LINE_MAX + 1], size_t *length);

/* Copies a library's sign, or a user's name and its slash, to `*end`, if one is next. */
void scan_file_owner(Scanner *scanner, char **end);

/* Copies a letter and then letters and digits to `*end`, which it moves on. True if there were from
 * one to `most`. */
bool scan_letters_and_digits(Scanner *scanner, char **end, size_t most);

/* Goes to the first of `stops` that is outside quotes, or to the end. */
void scan_skip_to(Scanner *scanner, const char *stops);

#endif
