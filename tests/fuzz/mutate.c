#include "tests/fuzz/mutate.h"

#include <ctype.h>
#include <string.h>

#include "interp/dialects/dialect.h"
#include "tests/fuzz/samples.h"
#include "tests/support/typist.h"

enum {
    POOL_MAX = 16384,
    TEXT_MAX = 2 * BASIC_LINE_MAX
};

typedef struct {
    char *items[POOL_MAX];
    size_t count;
} Pool;

typedef struct {
    char *bytes;
    size_t length, capacity;
    unsigned seed;
} Script;

typedef struct {
    size_t start, end;
} Span;

static Pool statements, keywords, functions, operators;
static size_t longest_line;

/* At the edges of the dialects' numbers, arrays, strings, lines and files. */
static const char *const operands[] = {
    "0",
    "1",
    "2",
    "3",
    "7",
    "8",
    "-1",
    ".5",
    "-.5",
    "72",
    "127",
    "128",
    "132",
    "255",
    "256",
    "257",
    "4095",
    "4096",
    "9999",
    "32767",
    "32768",
    "-32768",
    "(-32767-1)",
    "65535",
    "65536",
    "99999999",
    "2147483647",
    "2147483648",
    "-2147483648",
    "4294967296",
    "1E9",
    "1E18",
    "1E19",
    "-1E19",
    "1E38",
    "1E-38",
    "9.9999999E62",
    "1E-64",
    "9.99999999E99",
    "1E-99",
    "9E125",
    "1E999999999999",
    ".99999999999999999999",
    "A",
    "I",
    "X",
    "A(I)",
    "A(1,1)",
    "A$",
    "B$",
    "A$(2,1)",
    "\"\"",
    "\"A\"",
    "FNA(1)",
};

static void keep(Pool *pool, const char *text, size_t length)
{
    if (pool->count < POOL_MAX)
        pool->items[pool->count++] = strndup(text, length);
}

static void keep_statements(void *context, const char *name, Sample sample)
{
    (void)context;
    (void)name;
    for (const char *line = sample.bytes; *line != '\0'; line += *line == '\n') {
        line += strspn(line, "0123456789 ");
        const size_t length = strcspn(line, "\n");
        if (strncmp(line, "REM", 3) != 0)
            keep(&statements, line, length);
        line += length;
    }
}

static void keep_word(void *context, const char *name, Sample sample)
{
    (void)context;
    if (strcmp(name, "keyword") == 0)
        keep(&keywords, sample.bytes, sample.length);
    else
        keep(strcmp(name, "function") == 0 ? &functions : &operators, sample.bytes, sample.length);
}

void mutate_prepare(const FuzzTarget *target)
{
    longest_line = target->dialect->shell.entry.longest;
    samples_seeds(target, keep_statements, NULL);
    samples_words(target, keep_word, NULL);
}

static size_t below(Script *script, size_t limit)
{
    return limit > 0 ? (size_t)rand_r(&script->seed) % limit : 0;
}

static const char *any(Script *script, const Pool *pool)
{
    return pool->count > 0 ? pool->items[below(script, pool->count)] : "";
}

static const char *any_operand(Script *script)
{
    return operands[below(script, COUNT_OF(operands))];
}

static void replace(Script *script, Span span, const char *text)
{
    const size_t size = strlen(text);
    const size_t length = script->length - (span.end - span.start) + size;
    if (length > script->capacity)
        return;
    memmove(script->bytes + span.start + size, script->bytes + span.end, script->length - span.end);
    for (size_t i = 0; i < size; i++)
        script->bytes[span.start + i] = text[i];
    script->length = length;
}

static void append(Script *script, const char *text)
{
    replace(script, (Span){script->length, script->length}, text);
}

/* With its LF. It is the empty one at the end more often than by chance, for commands after RUN. */
static Span any_line(Script *script)
{
    const size_t at = below(script, 8) == 0 ? script->length : below(script, script->length);
    Span span = {at, at};
    while (span.start > 0 && script->bytes[span.start - 1] != '\n')
        span.start--;
    while (span.end < script->length && script->bytes[span.end++] != '\n')
        continue;
    return span;
}

/* A number that does not start its line, or a name of one letter. */
static Span any_number(Script *script)
{
    const uint8_t *bytes = (const uint8_t *)script->bytes;
    for (size_t at = below(script, script->length) + 1; at < script->length; at++) {
        size_t end = at;
        while (end < script->length && (isalnum(bytes[end]) || bytes[end] == '.'))
            end++;
        if (!isalnum(bytes[at - 1]) && bytes[at - 1] != '\n' &&
            (isdigit(bytes[at]) || end == at + 1))
            return (Span){at, end};
    }
    return (Span){script->length, script->length};
}

static void change_operand(Script *script)
{
    const Span span = any_number(script);
    const int length = (int)(span.end - span.start);
    const char *old = script->bytes + span.start;
    const char *operand = any_operand(script);
    char text[TEXT_MAX];
    switch (below(script, 8)) {
    case 0:
        snprintf(text, sizeof text, "%s(%s)", any(script, &functions), operand);
        break;
    case 1:
        snprintf(text, sizeof text, "%s(%s,%.*s)", any(script, &functions), operand, length, old);
        break;
    case 2:
        snprintf(text, sizeof text, "%.*s%s%s", length, old, any(script, &operators), operand);
        break;
    case 3:
        snprintf(text, sizeof text, "%zu", below(script, 20) * 10);
        break;
    default:
        snprintf(text, sizeof text, "%s", operand);
    }
    replace(script, span, text);
}

static void write_host_action(Script *script, char text[TEXT_MAX])
{
    size_t count = 0;
    while (typist_word_at(count) != NULL)
        count++;
    const char *word = typist_word_at(below(script, count));
    snprintf(text, TEXT_MAX, "/%s %zu\n", word, below(script, below(script, 2) == 0 ? 4 : 40));
}

static void add_line(Script *script)
{
    Span span = any_line(script);
    char text[TEXT_MAX];
    snprintf(text, sizeof text, "%.*s", (int)(span.end - span.start), script->bytes + span.start);
    const unsigned long number = strtoul(text, NULL, 10) + below(script, 3);
    const char *operand = any_operand(script);
    span.end = span.start;
    switch (below(script, 10)) {
    case 0:
        write_host_action(script, text);
        break;
    case 1:
        snprintf(text, sizeof text, "%s\n", any(script, &statements));
        break;
    case 2:
        snprintf(text, sizeof text, "%s\n", below(script, 2) == 0 ? any(script, &keywords) : "RUN");
        break;
    case 3:
        snprintf(text, sizeof text, "%s %s\n", any(script, &keywords), operand);
        break;
    case 4:
        snprintf(text, sizeof text, "%lu %s %s\n", number, any(script, &keywords),
                 below(script, 2) == 0 ? operand : "");
        break;
    case 5:
        snprintf(text, sizeof text, "%lu %s %zu\n", number,
                 below(script, 2) == 0 ? "GOTO" : "GOSUB", below(script, 12) * 10);
        break;
    default:
        snprintf(text, sizeof text, "%lu %s\n", number, any(script, &statements));
    }
    replace(script, span, text);
}

/* Types one of the script's own statements again at the end, with no number. */
static void repeat_directly(Script *script)
{
    const Span span = any_line(script);
    char text[TEXT_MAX];
    snprintf(text, sizeof text, "%.*s", (int)(span.end - span.start), script->bytes + span.start);
    append(script, text + strspn(text, "0123456789 "));
}

/* Runs the program again, interrupts it anywhere, and does something else before going on. */
static void meddle(Script *script)
{
    char text[TEXT_MAX];
    snprintf(text, sizeof text, "/BUDGET 0\n/%s %zu\nRUN\n",
             below(script, 2) == 0 ? "BREAK" : "CONTROLC", below(script, 80));
    append(script, text);
    if (below(script, 2) == 0) {
        repeat_directly(script);
    } else {
        append(script, any(script, &keywords));
        append(script, "\n");
    }
    append(script, "CONT\n");
}

/* Repeats a part of a line until the line is full, to reach the limits of the compiler's tables. */
static void stutter(Script *script)
{
    const Span line = any_line(script);
    const size_t start = line.start + below(script, line.end - line.start);
    const size_t size = 1 + below(script, 12);
    if (start + size >= line.end)
        return;
    char part[TEXT_MAX];
    snprintf(part, sizeof part, "%.*s", (int)size, script->bytes + start);
    for (size_t length = line.end - line.start + size; length <= longest_line; length += size)
        replace(script, (Span){start, start}, part);
}

size_t mutate_script(char *bytes, size_t length, size_t capacity, unsigned seed)
{
    Script script = {.length = length, .capacity = capacity, .seed = seed};
    script.bytes = bytes;
    const size_t choice = below(&script, 13);
    if (choice == 0)
        replace(&script, any_line(&script), "");
    else if (choice == 1)
        repeat_directly(&script);
    else if (choice == 2)
        meddle(&script);
    else if (choice == 3)
        stutter(&script);
    else if (choice < 8)
        change_operand(&script);
    else
        add_line(&script);
    return script.length;
}
