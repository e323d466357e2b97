#include "interp/text/scanner.h"

#include <string.h>

#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

/* How many bytes the blank that is next takes; 0 if there is none. */
static size_t blank_size(const Scanner *scanner)
{
    const char *next = scanner->text + scanner->at;
    const size_t break_size = strlen(BYTE_CODES_BREAK);
    if (*next == '{' && scanner->rules->byte_codes)
        return strncmp(next, BYTE_CODES_BREAK, break_size) == 0 ? break_size : 0;
    return *next == ' ' || *next == '\t';
}

static char peek_within(Scanner *scanner, bool over_blanks)
{
    for (size_t size; over_blanks && (size = blank_size(scanner)) > 0;)
        scanner->at += size;
    const char next = scanner->text[scanner->at];
    if ((next == '[' || next == ']') && scanner->rules->brackets_are_parentheses)
        return next == '[' ? '(' : ')';
    return upper_case(next);
}

bool scan_is_in_word(char c)
{
    return is_letter(c) || is_digit(c) || c == '.';
}

char scan_peek(Scanner *scanner)
{
    return peek_within(scanner, true);
}

char scan_take(Scanner *scanner)
{
    const char next = scan_peek(scanner);
    scanner->at += next != '\0';
    return next;
}

bool scan_char(Scanner *scanner, char wanted)
{
    if (scan_peek(scanner) != wanted)
        return false;
    scanner->at++;
    return true;
}

bool scan_word(Scanner *scanner, const char *word)
{
    if (scan_peek(scanner) != *word)
        return false;
    Scanner ahead = *scanner;
    for (; *word != '\0'; word++) {
        if (*word == ' ')
            scan_peek(&ahead);
        else if (peek_within(&ahead, ahead.rules->blanks_in_words) == *word)
            ahead.at++;
        else
            return false;
    }
    if (ahead.rules->whole_words && is_letter(word[-1]) && scan_is_in_word(ahead.text[ahead.at]))
        return false;
    *scanner = ahead;
    return true;
}

bool scan_sees_word(Scanner scanner, const char *word)
{
    return scan_word(&scanner, word);
}

const char *scan_reserved(Scanner *scanner)
{
    const char next = scan_peek(scanner);
    for (const char *const *word = scanner->rules->reserved; word != NULL && *word != NULL;
         word++) {
        if (**word == next && scan_word(scanner, *word))
            return *word;
    }
    return NULL;
}

bool scan_sees_reserved(Scanner scanner)
{
    return scan_reserved(&scanner) != NULL;
}

/* Takes the next character of a number if it is one of `wanted`, and gives it; else NUL. */
static char take_in_number(Scanner *scanner, const char *wanted)
{
    Scanner ahead = *scanner;
    const char next = peek_within(&ahead, ahead.rules->blanks_in_numbers);
    if (next == '\0' || strchr(wanted, next) == NULL)
        return '\0';
    scanner->at = ahead.at + 1;
    return next;
}

static char take_digit(Scanner *scanner)
{
    return take_in_number(scanner, "0123456789");
}

/* Returns how many digits there were. */
static int take_integer(Scanner *scanner, int32_t *number)
{
    int count = 0;
    *number = 0;
    for (char digit; (digit = take_digit(scanner)) != '\0'; count++)
        *number = *number >= INT32_MAX / 10 ? INT32_MAX : *number * 10 + (digit - '0');
    return count;
}

bool scan_unsigned(Scanner *scanner, int32_t *number)
{
    return is_digit(scan_peek(scanner)) && take_integer(scanner, number) > 0;
}

bool scan_sees_number(Scanner scanner)
{
    return is_digit(scan_peek(&scanner)) || scan_peek(&scanner) == '.';
}

bool scan_sees_assignment(Scanner scanner)
{
    if (!is_letter(scan_peek(&scanner)))
        return false;
    while (is_letter(scanner.text[scanner.at]) || is_digit(scanner.text[scanner.at]))
        scanner.at++;
    scanner.at += scanner.text[scanner.at] == '$';
    for (int open = scan_char(&scanner, '('); open > 0;) {
        scan_skip_to(&scanner, "()");
        const char next = scan_take(&scanner);
        if (next == '\0')
            return false;
        open += next == '(' ? 1 : -1;
    }
    return scan_peek(&scanner) == '=';
}

static bool take_mantissa(Scanner *scanner, bool has_fraction, Numeral *numeral)
{
    Digits *digits = &numeral->digits;
    bool any = false;
    for (bool after_point = false;;) {
        const char digit = take_digit(scanner);
        if (digit == '\0') {
            if (after_point || !has_fraction || take_in_number(scanner, ".") == '\0')
                return any;
            after_point = numeral->has_point = true;
            continue;
        }
        any = true;
        if (digit == '0' && digits->count == 0) {
            digits->exponent -= after_point;
            continue;
        }
        digits->exponent += !after_point;
        numeral->length++;
        if (digits->count < DIGITS_MAX)
            digits->digit[digits->count++] = digit;
    }
}

static Fault take_exponent(Scanner *scanner, Numeral *numeral)
{
    enum {
        FAR_EXPONENT = 9999
    };
    Scanner ahead = *scanner;
    const char letter = take_in_number(&ahead, scanner->rules->has_d_exponent ? "ED" : "E");
    if (letter == '\0' || scan_sees_reserved(*scanner) ||
        (scanner->rules->capital_exponent && ahead.text[ahead.at - 1] != letter))
        return FAULT_NONE;
    const bool negative = take_in_number(&ahead, "+-") == '-';
    int32_t exponent;
    const int count = take_integer(&ahead, &exponent);
    if (count == 0 && !scanner->rules->strict_exponent && !scanner->rules->digits_optional)
        return FAULT_NONE;
    *scanner = ahead;
    if (scanner->rules->strict_exponent && (count == 0 || count > 2))
        return FAULT_BAD_CONSTANT;
    exponent = exponent < FAR_EXPONENT ? exponent : FAR_EXPONENT;
    numeral->digits.exponent += negative ? -exponent : exponent;
    numeral->exponent_letter = letter;
    return FAULT_NONE;
}

Fault scan_numeral(Scanner *scanner, const char *signs, bool has_fraction, Numeral *numeral)
{
    *numeral = (Numeral){0};
    scan_peek(scanner);
    numeral->digits.negative = take_in_number(scanner, signs) == '-';
    const size_t start = scanner->at;
    if (!take_mantissa(scanner, has_fraction, numeral) && !scanner->rules->digits_optional)
        return scanner->at == start ? FAULT_OPERAND_EXPECTED : FAULT_BAD_CONSTANT;
    const Fault fault = has_fraction ? take_exponent(scanner, numeral) : FAULT_NONE;
    digits_trim(&numeral->digits);
    return fault;
}

Fault scan_number(Scanner *scanner, const NumberFormat *format, const char *signs, Value *value)
{
    Numeral numeral;
    const Fault fault = scan_numeral(scanner, signs, format->kind != KIND_WHOLE, &numeral);
    if (number_from_digits(format, &numeral.digits, value) == NUMBER_OVERFLOW &&
        fault == FAULT_NONE && !scanner->rules->clips_constants)
        return FAULT_HUGE_CONSTANT;
    return fault;
}

bool scan_quoted(Scanner *scanner, char out[BASIC_LINE_MAX + 1], size_t *length)
{
    const char *text = scanner->text;
    *length = 0;
    scan_take(scanner);
    while (text[scanner->at] != '\0') {
        const size_t codes =
            scanner->rules->byte_codes ? byte_codes_in_string(text + scanner->at) : 0;
        if (codes > 0) {
            const char *first = text + scanner->at + strlen("\"{");
            for (size_t i = 0; i < codes && *length < BASIC_LINE_MAX; i++)
                out[(*length)++] = byte_codes_value(first + 2 * i);
            scanner->at += 2 * codes + strlen("\"{}\"");
            continue;
        }
        const char next = text[scanner->at++];
        if (next == '"' && !(scanner->rules->doubled_quotes && text[scanner->at] == '"'))
            return true;
        scanner->at += next == '"';
        if (*length < BASIC_LINE_MAX)
            out[(*length)++] = next;
    }
    return false;
}

void scan_skip_to(Scanner *scanner, const char *stops)
{
    for (bool quoted = false; scanner->text[scanner->at] != '\0'; scanner->at++) {
        const char next = upper_case(scanner->text[scanner->at]);
        if (!quoted && strchr(stops, next) != NULL)
            return;
        quoted ^= next == '"';
    }
}

void scan_file_owner(Scanner *scanner, char **end)
{
    const char first = scan_peek(scanner);
    const char *start = scanner->text + scanner->at;
    size_t length = 0;
    while (is_letter(start[length]) || is_digit(start[length]) ||
           (start[length] != '\0' && strchr("._-", start[length]) != NULL))
        length++;
    if (first != '$' && first != '*' && (length == 0 || start[length] != '/'))
        return;
    for (size_t i = 0; i <= length; i++)
        *(*end)++ = scan_take(scanner);
}

bool scan_letters_and_digits(Scanner *scanner, char **end, size_t most)
{
    size_t count = 0;
    for (; is_letter(scan_peek(scanner)) || (count > 0 && is_digit(scan_peek(scanner))); count++)
        *(*end)++ = scan_take(scanner);
    return count > 0 && count <= most;
}
