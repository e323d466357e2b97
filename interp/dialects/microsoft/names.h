/* The names in a line, both as BASIC reads them and as their writer seems to have meant them. */
#ifndef INTERP_DIALECTS_MICROSOFT_NAMES_H
#define INTERP_DIALECTS_MICROSOFT_NAMES_H

#include "interp/dialects/microsoft/microsoft.h"

typedef enum {
    PART_SIGN, /* or a string in quotes */
    PART_NUMBER,
    PART_KEYWORD,
    PART_NAME,
} PartKind;

/* Places are offsets in the line. */
typedef struct {
    PartKind kind;
    uint16_t start, end;
    const char *keyword;
    char variable[sizeof "FNAB$("]; /* the same for all the names of one variable */

    /* For a name that seems to be a piece of a longer one: the keyword that has cut it off. */
    const char *cut_by;
} Part;

typedef struct {
    const char *text;
    const Builtin *builtins;
    size_t count;
    Part items[BASIC_LINE_MAX];
} Parts;

/* Takes the line apart from the scanner on. */
void microsoft_find_parts(Scanner line, const Builtin *builtins, Parts *parts);

/* Whether the part is a statement's keyword that was meant as the start of a name, as in
 * REMAINDER=5. */
bool microsoft_starts_a_name(const Parts *parts, const Part *part);

#endif
