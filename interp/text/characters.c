#include "interp/text/characters.h"

#include <stdint.h>
#include <string.h>

size_t character_count(const char *text)
{
    size_t count = 0;
    for (bool in_sequence = false; *text != '\0'; text++) {
        const uint8_t byte = (uint8_t)*text;
        const bool continues = in_sequence && (byte & 0xC0) == 0x80;
        count += !continues;
        in_sequence = continues || byte >= 0xC2;
    }
    return count;
}

typedef enum {
    OUTSIDE = 1,
    IN_PLAIN_STRING = 2,
    IN_CURLY_STRING = 4
} Place;

typedef struct {
    const char *fancy;
    char plain;
    unsigned places;
} Replacement;

static const Replacement replacements[] = {
    {"\xC2\xA0", ' ', OUTSIDE | IN_PLAIN_STRING | IN_CURLY_STRING},     /* no-break space */
    {"\xE2\x80\xAF", ' ', OUTSIDE | IN_PLAIN_STRING | IN_CURLY_STRING}, /* the narrow one */
    {"\xE2\x80\x9C", '"', OUTSIDE | IN_CURLY_STRING},
    {"\xE2\x80\x9D", '"', OUTSIDE | IN_CURLY_STRING},
    {"\xE2\x80\x9E", '"', OUTSIDE | IN_CURLY_STRING},
    {"\xE2\x80\x98", '\'', OUTSIDE | IN_CURLY_STRING},
    {"\xE2\x80\x99", '\'', OUTSIDE | IN_CURLY_STRING},
    {"\xE2\x86\x91", '^', OUTSIDE},
    {"\xE2\x88\x92", '-', OUTSIDE},
    {NULL, '\0', 0},
};

void characters_straighten(char *line)
{
    Place place = OUTSIDE;
    char *out = line;
    while (*line != '\0') {
        const Replacement *found = NULL;
        /* A string that opens with a plain quote and has no other was closed with a curly one. */
        const Place here =
            place == IN_PLAIN_STRING && (uint8_t)*line >= 0x80 && strchr(line, '"') == NULL
                ? IN_CURLY_STRING
                : place;
        for (const Replacement *r = replacements; (uint8_t)*line >= 0x80 && r->fancy != NULL; r++) {
            if ((r->places & here) != 0 && strncmp(line, r->fancy, strlen(r->fancy)) == 0)
                found = r;
        }
        const char next = (char)(found != NULL ? found->plain : *line);
        line += found != NULL ? strlen(found->fancy) : 1;
        *out++ = next;
        if (next == '"' && place != OUTSIDE)
            place = OUTSIDE;
        else if (next == '"')
            place = found != NULL ? IN_CURLY_STRING : IN_PLAIN_STRING;
    }
    *out = '\0';
}
