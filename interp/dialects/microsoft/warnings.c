/* Warnings about a line that runs, but not as it reads: one with a keyword inside a name, or with a
 * new name for a variable that has one already. */
#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/dialects/microsoft/names.h"
#include "interp/shell/requests.h"
#include "interp/text/characters.h"

enum {
    SHOWN_MAX = 24,     /* characters of a name */
    SIGHTINGS_MAX = 20, /* after which a search has seen enough */
    COST_OF_SKIMMING = 10,
    COST_PER_CHARACTER = 20,
    COST_OF_INSPECTING = 1000,
    TYPED_EARLIER = NO_LINE - 1, /* stands for the number of a line that had none */
};

typedef struct {
    char text[STORED_LINE_MAX + 1];
} Spelling;

/* A name that is being looked for in the program. */
typedef struct {
    const Syntax *syntax;
    Review *review;
    const Parts *parts; /* of its own line */
    const Part *name;
} Query;

static Spelling spelling_of(const Parts *parts, const Part *name)
{
    Spelling spelling;
    char *end = spelling.text;
    for (size_t at = name->start; at < name->end; at++) {
        if (parts->text[at] != ' ')
            *end++ = upper_case(parts->text[at]);
    }
    *end = '\0';
    return spelling;
}

static bool is_of_function(const Part *name)
{
    return strncmp(name->variable, "FN", strlen("FN")) == 0;
}

static bool is_sound(Machine *machine, const Syntax *syntax, Scanner line, bool is_typed)
{
    Inspection inspection;
    charge(machine, COST_OF_INSPECTING);
    return inspect_line(machine->rules, syntax, line.text, line.at, is_typed, &inspection) &&
           inspection.fault == FAULT_NONE;
}

/* The warnings. */

static void warn_of_keyword(Review *review, const char *text, size_t at, const char *keyword)
{
    while (at > review->line.at && is_letter(text[at - 1]))
        at--;
    const char *word = text + at;
    int length = 0;
    while (length < SHOWN_MAX && (is_letter(word[length]) || is_digit(word[length])))
        length++;
    snprintf(review->warning, sizeof review->warning,
             "%.*s contains %s, so it is not read as one name: keywords are found even inside "
             "words. Choose another name.",
             length, word, keyword);
}

static void warn_of_twins(const Query *query, const char *twin, int32_t number)
{
    const bool is_function = is_of_function(query->name);
    const char *prefix = is_function ? "FN" : "";
    char place[sizeof " in line -2147483648"] = "";
    if (number >= 0 && number != query->review->number)
        snprintf(place, sizeof place, " in line %d", number);
    snprintf(query->review->warning, sizeof query->review->warning,
             "%s%.*s and %s%.*s%s are one %s: only the first two characters of a name count.",
             prefix, SHOWN_MAX, spelling_of(query->parts, query->name).text, prefix, SHOWN_MAX,
             twin, place, is_function ? "function" : "variable");
}

/* The search. */

/* Weighs another mention of the variable, and returns whether that shows there is nothing to say:
 * the supposed piece is a variable in its own right, or the name is not new. */
static bool is_cleared_by(const Query *query, const Parts *parts, const Part *other, int32_t number)
{
    Review *review = query->review;
    if (query->name->cut_by != NULL || other->cut_by != NULL)
        return other->cut_by == NULL;
    const Spelling spelling = spelling_of(parts, other);
    if (strcmp(spelling.text, spelling_of(query->parts, query->name).text) == 0)
        return number != review->number && (review->number == NO_LINE || number < review->number);
    if (review->warning[0] == '\0')
        warn_of_twins(query, spelling.text, number);
    return false;
}

static bool is_cleared_in(const Query *query, const Parts *parts, int32_t number)
{
    bool is_mentioned = false;
    for (const Part *other = parts->items; other < parts->items + parts->count; other++) {
        if (other->kind != PART_NAME || strcmp(other->variable, query->name->variable) != 0)
            continue;
        if (is_cleared_by(query, parts, other, number))
            return true;
        is_mentioned = true;
    }
    query->review->sightings += is_mentioned;
    return false;
}

static bool is_cleared_by_line(Machine *machine, const Query *query, const Line *line)
{
    const char *start = query->parts->text + query->name->start;
    const char letters[] = {start[0],
                            (char)(query->name->end - query->name->start > 1 ? start[1] : 0), '\0'};
    charge(machine, COST_OF_SKIMMING + line->length / 4U);
    if (line->number == query->review->number ||
        strcasestr(line->text + line->body, letters) == NULL)
        return false;

    const Scanner body = {line->text, line->body, query->review->line.rules};
    char *warning = query->review->warning;
    const bool had_warning = warning[0] != '\0';
    Parts parts;
    microsoft_find_parts(body, query->syntax->builtins, &parts);
    charge(machine, (size_t)line->length * COST_PER_CHARACTER);
    const bool is_cleared = is_cleared_in(query, &parts, line->number);

    /* What passes for a name in a line with a mistake may be anything: TAL, in TOTAL=0. */
    if (!had_warning && warning[0] != '\0' && !is_sound(machine, query->syntax, body, false))
        warning[0] = '\0';
    return is_cleared;
}

static bool is_cleared_by_typed_lines(Machine *machine, const Query *query)
{
    const Microsoft *own = machine->own;
    Parts parts;
    if (query->review->number != NO_LINE)
        return false;
    microsoft_find_parts((Scanner){own->typed_names, 0, query->review->line.rules},
                         query->syntax->builtins, &parts);
    charge(machine, parts.count * COST_PER_CHARACTER);
    return is_cleared_in(query, &parts, TYPED_EARLIER);
}

/* Leaves a warning if the name deserves one. The search goes back from the line and round from the
 * end, so for a name that is in use it is short, however long the program is. */
static Step review_name(Machine *machine, const Query *query)
{
    Review *review = query->review;
    const Program *program = shell_program(machine);
    const uint32_t count = program->lines.count;
    const uint32_t own = program_seek(program, review->number);
    bool is_cleared =
        review->searched == 0 && (is_cleared_in(query, query->parts, review->number) ||
                                  is_cleared_by_typed_lines(machine, query));
    while (!is_cleared && review->searched < count && review->sightings < SIGHTINGS_MAX) {
        const Line *line = program->lines.items[(own + count - ++review->searched) % count];
        is_cleared = is_cleared_by_line(machine, query, line);
        if (!is_cleared)
            TRY(check_budget(machine));
    }
    if (is_cleared)
        review->warning[0] = '\0';
    else if (query->name->cut_by != NULL)
        warn_of_keyword(review, query->parts->text, query->name->start, query->name->cut_by);
    return STEP_NEXT;
}

/* Whether it is a name that could be written in another way. */
static bool has_two_characters(const Part *part)
{
    return part->kind == PART_NAME && (is_letter(part->variable[1]) || is_digit(part->variable[1]));
}

/* The newest come first, and push the oldest out. */
static void remember_typed_names(Microsoft *own, const Parts *parts)
{
    for (const Part *part = parts->items; part < parts->items + parts->count; part++) {
        if (!has_two_characters(part) || part->cut_by != NULL || is_of_function(part))
            continue;
        char names[sizeof(Spelling) + sizeof "(," + sizeof own->typed_names];
        snprintf(names, sizeof names, "%s%s,%s", spelling_of(parts, part).text,
                 strchr(part->variable, '(') != NULL ? "(" : "", own->typed_names);
        const char *last = memrchr(names, ',', strnlen(names, sizeof own->typed_names - 1));
        text_terminate(own->typed_names, sizeof own->typed_names,
                       (Text){names, last != NULL ? (size_t)(last + 1 - names) : 0});
    }
}

Step microsoft_review(Machine *machine, const Syntax *syntax, Review *review)
{
    Parts parts;
    microsoft_find_parts(review->line, syntax->builtins, &parts);
    charge(machine, parts.count);
    for (; review->part < parts.count; review->part++) {
        const Part *part = &parts.items[review->part];
        if (microsoft_starts_a_name(&parts, part))
            warn_of_keyword(review, parts.text, part->start, part->keyword);
        else if (part->cut_by != NULL || has_two_characters(part))
            TRY(review_name(machine, &(Query){syntax, review, &parts, part}));
        review->searched = review->sightings = 0;
        if (review->warning[0] != '\0')
            break;
    }

    if (review->number == NO_LINE)
        remember_typed_names(machine->own, &parts);

    /* A mistake has its own explanation. */
    if (review->warning[0] != '\0' &&
        !is_sound(machine, syntax, review->line, review->number == NO_LINE))
        review->warning[0] = '\0';
    return STEP_NEXT;
}
