/* Keywords and names. The originals turned each keyword into a byte as the line was typed, before
 * they knew what the line meant. Until BASIC-80, a keyword was one wherever it stood. */
#include <string.h>

#include "interp/dialects/microsoft/microsoft.h"
#include "interp/text/characters.h"

bool microsoft_token_has(MicrosoftToken token, const char *keyword)
{
    return token.keyword != NULL && strcmp(token.keyword, keyword) == 0;
}

/* Takes what is neither a keyword nor a string. */
static void take_other(Scanner *scanner)
{
    const char first = scan_peek(scanner);
    const bool is_whole = scanner->rules->whole_words;
    if (is_whole && microsoft_sees_constant(*scanner)) {
        microsoft_scan_constant(scanner, "", TYPE_USUAL);
        return;
    }
    scan_take(scanner);
    while (is_whole && is_letter(first) && scan_is_in_word(scanner->text[scanner->at]))
        scanner->at++;
}

MicrosoftToken microsoft_take_token(Scanner *scanner)
{
    const char first = scan_peek(scanner);
    MicrosoftToken token = {.start = scanner->at, .verbatim = scanner->at};
    if (first == '"') {
        scanner->at += 1 + strcspn(scanner->text + scanner->at + 1, "\"");
        scanner->at += scanner->text[scanner->at] == '"';
        return token;
    }
    token.keyword = is_letter(first) || first == '\'' ? scan_reserved(scanner) : NULL;
    if (token.keyword == NULL)
        take_other(scanner);
    while (token.keyword != NULL && scanner->text[scanner->at - 1] == ' ') /* after FN or USR */
        scanner->at--;
    if (first == '?')
        token.keyword = "PRINT";
    token.verbatim = scanner->at;
    if (microsoft_token_has(token, "REM") || microsoft_token_has(token, "'"))
        scanner->at += strlen(scanner->text + scanner->at);
    else if (microsoft_token_has(token, "DATA"))
        scan_skip_to(scanner, ":");
    return token;
}

bool microsoft_sees_statement_end(Scanner scanner)
{
    const char next = scan_peek(&scanner);
    if (next == '\'' || scan_sees_word(scanner, "ELSE"))
        return scan_sees_reserved(scanner);
    return next == '\0' || next == ':';
}

void microsoft_skip_statement(Scanner *scanner)
{
    while (!microsoft_sees_statement_end(*scanner))
        microsoft_take_token(scanner);
    scan_peek(scanner);
}

static bool name_goes_on(Scanner ahead, bool is_first)
{
    const char next = scan_peek(&ahead);
    return is_letter(next) ? !scan_sees_reserved(ahead) : is_digit(next) && !is_first;
}

bool microsoft_scan_name(Scanner *scanner, Name *name)
{
    enum {
        SIGNIFICANT = 2
    };
    if (!name_goes_on(*scanner, true))
        return false;
    *name = (Name){.takes_subscripts = true};
    size_t length = 0;
    do {
        const char next = scan_take(scanner);
        if (length < SIGNIFICANT)
            name->text[length++] = next;
    } while (name_goes_on(*scanner, false));
    name->is_string = scan_char(scanner, '$');
    if (name->is_string)
        name->text[length] = '$';
    return true;
}

char *microsoft_spell_token(MicrosoftToken token, const Scanner *after, char *out)
{
    for (const char *letter = token.keyword; letter != NULL && *letter != '\0'; letter++) {
        if (*letter != ' ')
            *out++ = *letter;
    }
    for (size_t at = token.start; token.keyword == NULL && at < token.verbatim; at++)
        *out++ = upper_case(after->text[at]);
    return mempcpy(out, after->text + token.verbatim, after->at - token.verbatim);
}
