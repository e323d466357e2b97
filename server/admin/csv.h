/* Rows from a spreadsheet, with commas, semicolons or tabs between their cells. */
#ifndef SERVER_ADMIN_CSV_H
#define SERVER_ADMIN_CSV_H

#include <stdbool.h>
#include <stddef.h>

enum {
    CSV_COLUMNS_MAX = 32
};

typedef struct {
    char *rest; /* the cells are cut out of it in place */
    char separator;
    unsigned row; /* the number of the last one read, as the spreadsheet shows it */
} Csv;

typedef struct {
    const char *cells[CSV_COLUMNS_MAX]; /* trimmed; empty beyond the count */
    size_t count;                       /* up to the last that is not empty */
    const char *problem;                /* if the row is badly formed */
} CsvRow;

/* `text` has LF line ends. */
Csv csv_open(char *text);

/* Reads the next row that is not empty. False at the end. */
bool csv_read(Csv *csv, CsvRow *row);

#endif
