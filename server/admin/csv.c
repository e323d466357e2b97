#include "server/admin/csv.h"

#include <string.h>
#include <strings.h>

Csv csv_open(char *text)
{
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] != '\0' && text[5] == '\n')
        return (Csv){text + 6, text[4], 0};

    /* The one that is used most, outside quotes. */
    static const char separators[] = ",;\t";
    size_t counts[sizeof separators] = {0};
    size_t best = 0;
    bool quoted = false;
    for (const char *c = text; *c != '\0'; c++) {
        const char *found = quoted ? NULL : strchr(separators, *c);
        if (found != NULL && ++counts[found - separators] > counts[best])
            best = (size_t)(found - separators);
        quoted ^= *c == '"';
    }
    return (Csv){text, separators[best], 0};
}

/* Cuts out one cell, and returns the character that ended it. */
static char take_cell(Csv *csv, CsvRow *row, const char **cell)
{
    char *in = csv->rest + strspn(csv->rest, " ");
    char *out = in;
    char *kept_end = in;
    *cell = in;
    bool quoted = *in == '"';
    for (in += quoted; *in != '\0' && (quoted || (*in != csv->separator && *in != '\n')); in++) {
        if (quoted && *in == '"' && in[1] != '"') {
            quoted = false;
            continue;
        }
        in += quoted && *in == '"';
        *out++ = *in;
        kept_end = quoted || (*in != ' ' && *in != '\t') ? out : kept_end;
    }
    if (quoted)
        row->problem = "a quotation mark is not closed";
    const char end = *in;
    csv->rest = in + (end != '\0');
    *kept_end = '\0';
    return end;
}

bool csv_read(Csv *csv, CsvRow *row)
{
    while (*csv->rest != '\0') {
        *row = (CsvRow){0};
        for (size_t i = 0; i < CSV_COLUMNS_MAX; i++)
            row->cells[i] = "";
        csv->row++;
        char end = csv->separator;
        for (size_t column = 0; end == csv->separator; column++) {
            const char *cell;
            end = take_cell(csv, row, &cell);
            if (cell[0] != '\0' && column >= CSV_COLUMNS_MAX) {
                row->problem = "it has too many columns";
            } else if (cell[0] != '\0') {
                row->cells[column] = cell;
                row->count = column + 1;
            }
        }
        if (row->count > 0 || row->problem != NULL)
            return true;
    }
    return false;
}
