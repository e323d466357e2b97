/* Reading the settings file and the flags.
 *
 * inih is fed by a reader of our own, which keeps from it what it would misread in silence: a long
 * line's tail becomes a line of its own, an indented line continues the one before, a section with
 * no keys is never reported, and what follows a section's name is ignored. */
#include "config/settings.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <ini.h>

#include "config/keys.h"

enum {
    FILE_MAX = 1024 * 1024,
    NAME_LENGTH_MAX = 64
};

typedef struct {
    Setter setter;
    const char *current; /* the line that inih is working on, as it was written */
    const char *rest;
    bool wants_only_data;
    int line;
    int bad_line; /* the first, or 0 */
    char cause[SETTINGS_WHY_MAX];
} Parse;

/* Whether there is only a comment, or nothing, from here to the end of the line. */
static bool is_at_end(const char *text)
{
    return strchr("#;\n", text[strspn(text, " \t")]) != NULL;
}

static bool check_line(Parse *parse, const char *line, size_t length, size_t room)
{
    if (length >= room) {
        snprintf(parse->cause, sizeof parse->cause,
                 "the line is too long; keep it to %zu characters", room - 1);
        return false;
    }
    const char *close = line[0] == '[' ? memchr(line, ']', length) : NULL;
    if (close == NULL)
        return true;
    if (!is_at_end(close + 1)) {
        snprintf(parse->cause, sizeof parse->cause, "put the [section] on a line of its own");
        return false;
    }
    char section[NAME_LENGTH_MAX];
    snprintf(section, sizeof section, "%.*s", (int)(close - line - 1), line + 1);
    return keys_check_section(section, parse->cause);
}

/* No other section has a key of this name, so a slip in the heading need not matter. */
static bool is_data_line(const char *line)
{
    const size_t length = strlen("data");
    if (strncasecmp(line, "data", length) != 0)
        return false;
    const char next = line[length + strspn(line + length, " \t")];
    return next == '=' || next == ':';
}

static char *read_line(char *out, int size, void *stream)
{
    Parse *parse = stream;
    if (*parse->rest == '\0' || parse->bad_line != 0)
        return NULL;
    const char *line = parse->rest + strspn(parse->rest, " \t");
    size_t length = strcspn(line, "\n");
    parse->rest = line + length + (line[length] == '\n');
    parse->current = line;
    parse->line++;
    if (line[0] == '#' || line[0] == ';' || (parse->wants_only_data && !is_data_line(line)))
        length = 0;
    /* inih takes a line that fills its buffer to be unfinished. */
    if (!check_line(parse, length > 0 ? line : "", length, (size_t)size - 3)) {
        parse->bad_line = parse->line;
        return NULL;
    }
    snprintf(out, (size_t)size, "%.*s\n", (int)length, line);
    return out;
}

/* inih keeps quotation marks, and sees a comment between them, so a quoted value is taken from the
 * line itself. False if it is not one. */
static bool take_quoted(const char *line, char *value, size_t size)
{
    const char *open = line + strcspn(line, "\"\n");
    for (const char *close = open; *close == '"';) {
        close += 1 + strcspn(close + 1, "\"\n");
        if (*close == '"' && is_at_end(close + 1)) {
            snprintf(value, size, "%.*s", (int)(close - open - 1), open + 1);
            return true;
        }
    }
    return false;
}

/* Takes off a comment that starts with #; inih has done those with ;. */
static void trim_comment(char *value)
{
    size_t length = 0;
    for (size_t i = 0; value[i] != '\0' && !(value[i] == '#' && length < i); i++)
        length = value[i] == ' ' || value[i] == '\t' ? length : i + 1;
    value[length] = '\0';
}

static int take_setting(void *user, const char *section, const char *name, const char *value)
{
    Parse *parse = user;
    char trimmed[SETTINGS_WHY_MAX];
    snprintf(trimmed, sizeof trimmed, "%s", value != NULL ? value : "");
    if (trimmed[0] != '"' || !take_quoted(parse->current, trimmed, sizeof trimmed))
        trim_comment(trimmed);
    if (keys_set(&parse->setter, parse->wants_only_data ? "server" : section, name, trimmed,
                 parse->cause))
        return 1;
    parse->bad_line = parse->line;
    return 0;
}

static bool apply_file(const SettingsSource *source, const void *bytes, size_t length,
                       bool wants_only_data, Settings *settings, char why[SETTINGS_WHY_MAX])
{
    char *text = text_file_decode(bytes, length);
    if (text == NULL) {
        snprintf(why, SETTINGS_WHY_MAX, "%s: this is not a text file; save it as UTF-8",
                 source->path);
        return false;
    }
    Parse parse = {{settings, &source->checks, 0, source->path},
                   .rest = text,
                   .wants_only_data = wants_only_data};
    const int first_error = ini_parse_stream(read_line, &parse, take_setting, &parse);
    free(text);
    if (first_error != 0 && first_error != parse.bad_line)
        snprintf(why, SETTINGS_WHY_MAX, "%s:%d: write a line as [section] or as key = value",
                 source->path, first_error);
    else if (parse.bad_line != 0)
        snprintf(why, SETTINGS_WHY_MAX, "%s:%d: %s", source->path, parse.bad_line, parse.cause);
    return first_error == 0 && parse.bad_line == 0;
}

static bool apply_assignment(Setter *setter, const char *assignment, char why[SETTINGS_WHY_MAX])
{
    const char *equals = strchr(assignment, '=');
    const char *dot =
        equals != NULL ? memchr(assignment, '.', (size_t)(equals - assignment)) : NULL;
    if (dot == NULL) {
        snprintf(why, SETTINGS_WHY_MAX,
                 "--set takes SECTION.KEY=VALUE, as in limits.idle_time=30m, not '%.60s'",
                 assignment);
        return false;
    }
    char section[NAME_LENGTH_MAX];
    char name[NAME_LENGTH_MAX];
    snprintf(section, sizeof section, "%.*s", (int)(dot - assignment), assignment);
    snprintf(name, sizeof name, "%.*s", (int)(equals - dot - 1), dot + 1);
    return keys_set(setter, section, name, equals + 1, why);
}

static bool apply_all(const SettingsSource *source, const void *bytes, size_t length,
                      bool wants_only_data, Settings *settings, char why[SETTINGS_WHY_MAX])
{
    *settings = (Settings){0};
    Setter setter = {settings, &source->checks, 0};
    bool good = keys_set_defaults(&setter, why) &&
                (length == 0 || apply_file(source, bytes, length, wants_only_data, settings, why));
    setter.given = 0;
    for (size_t i = 0; good && i < source->assignment_count; i++)
        good = apply_assignment(&setter, source->assignments[i], why);
    if (!good)
        settings_free(settings);
    return good;
}

bool settings_parse(const SettingsSource *source, const void *bytes, size_t length,
                    Settings *settings, char why[SETTINGS_WHY_MAX])
{
    return apply_all(source, bytes, length, false, settings, why);
}

static bool load(const SettingsSource *source, bool wants_only_data, Settings *settings,
                 char why[SETTINGS_WHY_MAX])
{
    size_t length = 0;
    char *bytes = source->path != NULL ? text_file_read(source->path, FILE_MAX, &length) : NULL;
    if (source->path != NULL && bytes == NULL) {
        snprintf(why, SETTINGS_WHY_MAX, "cannot read %s: %s", source->path, strerror(errno));
        return false;
    }
    const bool good = apply_all(source, bytes, length, wants_only_data, settings, why);
    free(bytes);
    return good;
}

bool settings_load(const SettingsSource *source, Settings *settings, char why[SETTINGS_WHY_MAX])
{
    return load(source, false, settings, why);
}

char *settings_find_data(const SettingsSource *source)
{
    Settings settings;
    char why[SETTINGS_WHY_MAX];
    if (!load(source, true, &settings, why))
        return NULL;
    char *data = settings.data;
    settings.data = NULL;
    settings_free(&settings);
    return data;
}
