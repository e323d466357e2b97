/* The system commands that look for text in the program. */
#include <ctype.h>
#include <string.h>

#include "server/activities/interpreter.h"
#include "server/activities/listing.h"
#include "server/commands/commands.h"

typedef struct {
    Listing base;
    char wanted[LINE_CAPACITY + 1];
    size_t next; /* line, by its place in the program */
    bool has_found;
} Finding;

static bool try_next_line(Session *session, Listing *listing)
{
    Finding *finding = (Finding *)listing;
    const size_t index = finding->next++;
    const char *line = basic_program_line_at(session->basic, index);
    if (line == NULL && !finding->has_found) {
        session_say(session, "No line has that text.");
    } else if (basic_program_line_has(session->basic, index, finding->wanted)) {
        session_say(session, "%s", line);
        finding->has_found = true;
    }
    return line != NULL;
}

void command_find(Session *session, const char *arguments)
{
    static const ActivityKind kind = LISTING_KIND(Finding);
    if (arguments[0] == '\0') {
        session_reply(session, "Give the text to look for, as in FIND GOSUB.");
        return;
    }
    Finding *finding = listing_begin(session, &kind, try_next_line);
    TEXT_COPY(finding->wanted, arguments);
}

/* `*text` is at a mark. Copies what lies between that and the next like it, and moves to that. */
static bool take_part(const char **text, char part[BASIC_LINE_MAX + 1])
{
    const char *start = *text + 1;
    const char *end = strchr(start, **text);
    if (end == NULL || end - start > BASIC_LINE_MAX)
        return false;
    text_copy(part, (size_t)(end - start) + 1, start);
    *text = end;
    return true;
}

void command_change(Session *session, const char *arguments)
{
    char old[BASIC_LINE_MAX + 1];
    char new[BASIC_LINE_MAX + 1];
    if (ispunct((unsigned char)arguments[0]) && take_part(&arguments, old) &&
        take_part(&arguments, new) && arguments[1] == '\0' && old[0] != '\0')
        interpreter_change(session, old, new);
    else
        session_reply(session, "Type CHANGE /old/new/, with all three slashes. If the text has a "
                               "slash, use another mark, as in CHANGE !A/2!A/3!");
}
