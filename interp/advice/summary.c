/* A line about a program, for a catalogue. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "interp/advice/advice.h"
#include "interp/dialects/dialect.h"
#include "interp/text/characters.h"

/* What people draw boxes and rules with, and put round a title. */
static const char ornament[] = " \t\"*-=:#_~+/\\";

/* What follows the line's REM, or NULL. */
static const char *find_remark(const Syntax *syntax, const char *line)
{
    Scanner scanner = {line, strspn(line, "0123456789"), &syntax->scan};
    do {
        const Keyword *keyword = syntax_find_keyword(syntax, &scanner);
        if (keyword != NULL && keyword->compile == compile_remark)
            return line + scanner.at;
        scan_skip_to(&scanner, ":\\");
    } while (scan_take(&scanner) != '\0');
    return NULL;
}

static void trim(const char *remark, const char *name, char summary[ADVICE_SUMMARY_SIZE])
{
    if (strncasecmp(remark, "ARK ", strlen("ARK ")) == 0)
        remark += strlen("ARK ");
    remark += strspn(remark, ornament);
    if (strncasecmp(remark, name, strlen(name)) == 0) {
        const char *rest = remark + strlen(name);
        rest += strspn(rest, " ");
        if ((*rest == '-' || *rest == ':') && rest[strspn(rest, ornament)] != '\0')
            remark = rest + strspn(rest, ornament);
    }
    size_t length = strnlen(remark, ADVICE_SUMMARY_SIZE - 1);
    while (length > 0 && (remark[length] & 0xC0) == 0x80)
        length--;
    while (length > 0 && strchr(ornament, remark[length - 1]) != NULL)
        length--;
    snprintf(summary, ADVICE_SUMMARY_SIZE, "%.*s", (int)length, remark);
}

void advice_summary(const Dialect *dialect, const char *name, const char *start, size_t length,
                    char summary[ADVICE_SUMMARY_SIZE])
{
    summary[0] = '\0';
    for (size_t at = 0; at < length && summary[0] == '\0';) {
        const char *end = memchr(start + at, '\n', length - at);
        const size_t size = end != NULL ? (size_t)(end - start) - at : length - at;
        char line[BASIC_LINE_MAX + 1];
        snprintf(line, sizeof line, "%.*s", (int)size, start + at);
        const char *remark = find_remark(&dialect->syntax, line);
        if (remark != NULL)
            trim(remark, name, summary);
        at += size + 1;
    }
}
