#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "config/settings.h"

/* What a suffix multiplies by, or 0 if it is none of the unit's. */
static int64_t scale_of(const char *suffix, Unit unit)
{
    static const struct {
        Unit unit;
        const char *suffix;
        int64_t scale;
    } suffixes[] = {
        {UNIT_BYTES, "K", 1 << 10}, {UNIT_BYTES, "KB", 1 << 10}, {UNIT_BYTES, "KiB", 1 << 10},
        {UNIT_BYTES, "M", 1 << 20}, {UNIT_BYTES, "MB", 1 << 20}, {UNIT_BYTES, "MiB", 1 << 20},
        {UNIT_BYTES, "G", 1 << 30}, {UNIT_BYTES, "GB", 1 << 30}, {UNIT_BYTES, "GiB", 1 << 30},
        {UNIT_SECONDS, "s", 1},     {UNIT_SECONDS, "m", 60},     {UNIT_SECONDS, "h", 3600},
        {UNIT_SECONDS, "d", 86400},
    };
    suffix += strspn(suffix, " ");
    for (size_t i = 0; i < sizeof suffixes / sizeof suffixes[0]; i++) {
        if (suffixes[i].unit == unit && strcasecmp(suffixes[i].suffix, suffix) == 0)
            return suffixes[i].scale;
    }
    return *suffix == '\0';
}

bool value_read_number(const char *text, Unit unit, int64_t least, int64_t most, int64_t *number,
                       char why[SETTINGS_WHY_MAX])
{
    static const char *const hints[] = {
        [UNIT_COUNT] = "a whole number",
        [UNIT_BYTES] = "a size in bytes, or with K, M or G after it,",
        [UNIT_SECONDS] = "a time in seconds, or with m, h or d after it,",
    };
    char *end;
    errno = 0;
    const long long count = strtoll(text, &end, 10);
    const int64_t scale = scale_of(end, unit);
    if (isdigit((unsigned char)text[0]) && errno == 0 && scale != 0 && count <= most / scale &&
        count * scale >= least) {
        *number = count * scale;
        return true;
    }
    snprintf(why, SETTINGS_WHY_MAX, "'%.60s' will not do; give %s from %lld to %lld", text,
             hints[unit], (long long)least, (long long)most);
    return false;
}

bool value_read_switch(const char *text, bool *on)
{
    static const char *const words[] = {"no",   "yes", "off", "on", "false",
                                        "true", "0",   "1",   "n",  "y"};
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *on = i % 2 == 1;
            return true;
        }
    }
    return false;
}

size_t value_distance(const char *a, const char *b)
{
    enum {
        LONGEST = 64
    };
    const size_t length = strnlen(b, LONGEST);
    size_t row[LONGEST + 1];
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; i < LONGEST && a[i] != '\0'; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t changed =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            const size_t shifted = (row[j] < row[j - 1] ? row[j] : row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = changed < shifted ? changed : shifted;
        }
    }
    return row[length];
}
