#include "tests/support/library_visit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *prompt_of(const char *dialect)
{
    static const struct {
        const char *dialect, *prompt;
    } prompts[] = {{"alpha16", "*"},       {"altair", "OK\r\n"},
                   {"bazic", "READY\r\n"}, {"lll", "READY\r\n"},
                   {"m6800", "#"},         {"rca", ":"},
                   {"mbasic", "Ok\r\n"},   {"basicplus", "Ready\r\n\r\n"}};
    for (size_t i = 0; i < LENGTH_OF(prompts); i++) {
        if (strcmp(prompts[i].dialect, dialect) == 0)
            return prompts[i].prompt;
    }
    test_fail("the prompt of %s is not known", dialect);
}

void library_load(Client *client, const char *dialect, const char *name)
{
    client->prompt = prompt_of(dialect);
    assert_lacks(client_command(client, test_format("/LOAD $%s", name)), "no file");
}

const char *visit_reply(Visit *visit, const char *format, ...)
{
    char reply[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reply, sizeof reply, format, arguments);
    va_end(arguments);
    client_type(visit->client, reply);
    client_expect(visit->client, "\n");
    visit->said =
        test_format("%s%s", client_expect(visit->client, visit->question), visit->question);
    return visit->said;
}

Visit *visit_begin(Client *client, const char *dialect, const char *name, const char *question)
{
    /* On wider paper, a line that is too long shows, and is not just broken. */
    client_command(client, "SET WIDTH 80");
    library_load(client, dialect, name);
    Visit *visit = test_memory(sizeof *visit);
    *visit = (Visit){.client = client, .question = question, .began = client->seen};
    assert_contains(visit_reply(visit, "RUN"), test_format("%s - ", name));
    return visit;
}

Visit *visit_as_guest(const char *dialect, const char *name, const char *question)
{
    return visit_begin(client_guest(test_server_start(NULL)), dialect, name, question);
}

bool visit_said(const Visit *visit, const char *text)
{
    return strstr(visit->said, text) != NULL;
}

const char *visit_after(const Visit *visit, const char *label)
{
    const char *found = strstr(visit->said, label);
    if (found == NULL)
        test_fail("no \"%s\" in: %s", label, visit->said);
    return found + strlen(label);
}

int visit_number(const Visit *visit, const char *label)
{
    return (int)strtol(visit_after(visit, label), NULL, 10);
}

const char *visit_end(Visit *visit, const char *reply)
{
    const char *farewell = client_command(visit->client, reply);
    assert_fits_teletype(visit->client->text.bytes + visit->began);
    assert_contains(client_command(visit->client, "WHY"), "There has been no error.");
    return farewell;
}

void assert_fits_teletype(const char *text)
{
    while (*text != '\0') {
        const size_t length = strcspn(text, "\r\n");
        if (length > TELETYPE_WIDTH)
            test_fail("a line has %zu characters: %.*s", length, (int)length, text);
        text += length + strspn(text + length, "\r\n");
    }
}

const char *line_after(const char *text)
{
    const char *end = strchr(text, '\n');
    assert_non_null(end);
    return end + 1;
}
