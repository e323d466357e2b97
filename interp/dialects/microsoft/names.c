/* SCORE and AORB are both an OR between two variables, and only one of them is a slip. What tells
 * them apart is guesswork, which keeps quiet when in doubt: programs were often written with no
 * blanks at all, to save memory. */
#include "interp/dialects/microsoft/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/text/characters.h"

static bool is_keyword(const Part *part, const char *keyword)
{
    return part->keyword != NULL && strcmp(part->keyword, keyword) == 0;
}

static bool is_sign(const Parts *parts, const Part *part, const char *signs)
{
    return part->kind == PART_SIGN && strchr(signs, parts->text[part->start]) != NULL;
}

/* The part that is `step` away, or NULL. */
static const Part *beside(const Parts *parts, const Part *part, int step)
{
    const ptrdiff_t index = part - parts->items + step;
    return index >= 0 && (size_t)index < parts->count ? &parts->items[index] : NULL;
}

/* The same, if it is of that kind and no blank comes between. */
static const Part *touching(const Parts *parts, const Part *part, int step, PartKind kind)
{
    const Part *other = beside(parts, part, step);
    const bool touches = other != NULL && (other->end == part->start || other->start == part->end);
    return touches && other->kind == kind ? other : NULL;
}

static bool starts_statement(const Parts *parts, const Part *last)
{
    return last == NULL || is_sign(parts, last, ":") || is_keyword(last, "THEN");
}

/* BASIC itself would take the E of 10 ELSE too. */
static void skip_number(Scanner *scanner)
{
    static const NumberFormat format = {KIND_WIDE};
    static const ScanRules rules = {0};
    Scanner number = {scanner->text, scanner->at, &rules};
    Value value;
    scan_number(&number, &format, "", &value);
    scanner->at = number.at;
}

static Part take_part(Scanner *scanner, const Parts *parts)
{
    const Part *last = parts->count > 0 ? &parts->items[parts->count - 1] : NULL;
    Part part = {.start = (uint16_t)scanner->at};
    Name name;
    if (starts_statement(parts, last) && !scan_sees_assignment(*scanner) &&
        scan_word(scanner, "WIDTH")) {
        part = (Part){PART_KEYWORD, part.start, .keyword = "WIDTH"};
    } else if (scan_word(scanner, "ELSE")) {
        /* It is a variable to BASIC, but its writer did not mean one. */
        part = (Part){PART_KEYWORD, part.start, .keyword = "ELSE"};
    } else if (microsoft_scan_name(scanner, &name)) {
        part.kind = PART_NAME;
        snprintf(part.variable, sizeof part.variable, "%s%.3s%s",
                 last != NULL && is_keyword(last, "FN") ? "FN" : "", name.text,
                 scan_peek(scanner) == '(' ? "(" : "");
    } else if (scan_sees_number(*scanner)) {
        part.kind = PART_NUMBER;
        skip_number(scanner);
    } else {
        part.keyword = microsoft_take_token(scanner).keyword;
        part.kind = part.keyword != NULL ? PART_KEYWORD : PART_SIGN;
    }
    part.end = (uint16_t)scanner->at;
    while (part.end > part.start + 1 && scanner->text[part.end - 1] == ' ')
        part.end--;
    return part;
}

static bool is_joiner(const Part *part)
{
    return is_keyword(part, "OR") || is_keyword(part, "AND");
}

/* Of those that give a number, and so can end the name of an array, as INT does POINT. */
static bool is_function(const Parts *parts, const Part *part)
{
    for (const Builtin *builtin = parts->builtins; builtin->name != NULL; builtin++) {
        if (is_keyword(part, builtin->name))
            return strchr(builtin->name, '$') == NULL;
    }
    return false;
}

/* Whether the writer runs keywords and what they govern together, as in FORI=1TON. */
static bool is_crunched(const Parts *parts)
{
    for (const Part *part = parts->items; part < parts->items + parts->count; part++) {
        if (part->kind != PART_KEYWORD || is_keyword(part, "FN") ||
            !is_letter(parts->text[part->end - 1]))
            continue;
        const bool may_be_in_name =
            is_joiner(part) || is_keyword(part, "NOT") || is_function(parts, part);
        for (int step = -1; step <= 1; step += 2) {
            if (touching(parts, part, step, PART_NUMBER) != NULL ||
                (!may_be_in_name && touching(parts, part, step, PART_NAME) != NULL))
                return true;
        }
    }
    return false;
}

/* Whether there is a comparison on that side of an AND or OR, short of the next such word. */
static bool has_comparison(const Parts *parts, const Part *joiner, int step)
{
    for (const Part *part = beside(parts, joiner, step); part != NULL;
         part = beside(parts, part, step)) {
        if (is_sign(parts, part, "<=>"))
            return true;
        if (is_sign(parts, part, ":;") || is_joiner(part) || is_keyword(part, "THEN"))
            break;
    }
    return false;
}

/* The name that touches a keyword on one side, if it has a letter where they meet; or NULL. */
static Part *piece_beside(const Parts *parts, Part *keyword, int step)
{
    const Part *piece = touching(parts, keyword, step, PART_NAME);
    return piece != NULL && (step > 0 || is_letter(parts->text[piece->end - 1])) ? keyword + step
                                                                                 : NULL;
}

static bool is_one_letter(const Part *piece)
{
    return piece->end - piece->start == 1;
}

/* Whether the keyword and the pieces, of which either may be NULL, look like one word. */
static bool looks_like_name(const Parts *parts, const Part *left, const Part *keyword,
                            const Part *right)
{
    if (is_keyword(keyword, "NOT"))
        return right != NULL && (!is_one_letter(right) || right->variable[0] == 'E');
    if (left == NULL || !is_joiner(keyword))
        return left != NULL && is_function(parts, keyword);
    if (has_comparison(parts, keyword, -1) && has_comparison(parts, keyword, 1))
        return false;
    if (right == NULL)
        return !is_one_letter(left) && parts->text[keyword->end] != ' ';

    /* Variables that go together, such as X and Y, are neighbours in the alphabet. */
    return !is_one_letter(left) || !is_one_letter(right) ||
           abs(left->variable[0] - right->variable[0]) > 2;
}

static void mark_pieces(Parts *parts)
{
    for (Part *part = parts->items; part < parts->items + parts->count; part++) {
        Part *left = piece_beside(parts, part, -1);
        Part *right = piece_beside(parts, part, 1);
        if (part->kind != PART_KEYWORD || !looks_like_name(parts, left, part, right))
            continue;
        if (left != NULL)
            left->cut_by = part->keyword;
        if (right != NULL)
            right->cut_by = part->keyword;
    }
}

void microsoft_find_parts(Scanner line, const Builtin *builtins, Parts *parts)
{
    parts->builtins = builtins;
    parts->text = line.text;
    parts->count = 0;
    while (scan_peek(&line) != '\0' && parts->count < COUNT_OF(parts->items)) {
        const Part part = take_part(&line, parts);
        parts->items[parts->count++] = part;
    }
    if (!is_crunched(parts))
        mark_pieces(parts);
}

/* LETSUM=5 and REMFORX=1TO9 mean what they say, so only English words are taken for names. */
bool microsoft_starts_a_name(const Parts *parts, const Part *part)
{
    static const char *const stems[] = {"DATABASE", "DATASET", "LETTER", "PRINTED",  "PRINTER",
                                        "PRINTING", "REMAIN",  "REMARK", "REMEMBER", "REMIND",
                                        "REMNANT",  "REMOTE",  "REMOV"};
    static const ScanRules rules = {0};
    const Scanner word = {parts->text, part->start, &rules};
    for (size_t i = 0; part->kind == PART_KEYWORD && i < COUNT_OF(stems); i++) {
        if (scan_sees_word(word, stems[i]))
            return scan_sees_assignment(word);
    }
    return false;
}
