/* Finding the row of a class list that names its columns. */
#ifndef SERVER_ADMIN_CLASS_HEADING_H
#define SERVER_ADMIN_CLASS_HEADING_H

#include "server/admin/csv.h"

/* What a column may say about who a row is. */
typedef enum {
    COLUMN_LOGIN,
    COLUMN_NAME, /* either logins or people's names */
    COLUMN_FIRST_NAME,
    COLUMN_SURNAME,
    COLUMN_FULL_NAME,
    COLUMN_ROLE_COUNT
} ColumnRole;

enum {
    HEADING_KEY_SIZE = 32,
    HEADING_ROW_LAST = 10, /* of those that are not empty */
    NO_COLUMN = -1
};

typedef struct {
    char keys[CSV_COLUMNS_MAX][HEADING_KEY_SIZE]; /* in lower case, with - for each blank */
    int columns[COLUMN_ROLE_COUNT];
    size_t rows; /* that it and any titles take up; 0 if the list has no heading */
} Heading;

/* With no heading among the rows, it gives the fixed order of columns. */
Heading class_heading_find(const CsvRow *rows, size_t count);

/* Whether the cell says something that lists have at the head of a column. */
bool class_heading_is_word(const char *cell);

static inline bool class_heading_has(const Heading *heading, ColumnRole role)
{
    return heading->columns[role] != NO_COLUMN;
}

#endif
