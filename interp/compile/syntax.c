#include "interp/compile/syntax.h"

#include <string.h>

#include "interp/text/characters.h"

const Keyword *syntax_find_keyword(const Syntax *syntax, Scanner *scanner)
{
    const char first = scan_peek(scanner);
    const Keyword *found = NULL;
    Scanner longest = *scanner;
    for (const Keyword *keyword = syntax->keywords; keyword->name != NULL; keyword++) {
        Scanner ahead = *scanner;
        if (keyword->name[0] == first && scan_word(&ahead, keyword->name) &&
            ahead.at > longest.at) {
            found = keyword;
            longest = ahead;
        }
    }
    *scanner = longest;
    return found;
}

bool syntax_short_name(Scanner *scanner, unsigned allowed, Name *name)
{
    if (!is_letter(scan_peek(scanner)))
        return false;
    *name = (Name){.text = {scan_take(scanner)}, .takes_subscripts = true};
    Scanner ahead = *scanner;
    if ((allowed & NAME_DIGIT) != 0 && is_digit(scan_peek(&ahead))) {
        name->text[1] = scan_take(&ahead);
        *scanner = ahead;
    }
    const size_t length = strlen(name->text);
    if ((allowed & (length == 1 ? NAME_STRING : NAME_STRING_DIGIT)) != 0 &&
        scan_char(&ahead, '$')) {
        name->text[length] = '$';
        name->is_string = true;
        *scanner = ahead;
    }
    return true;
}
