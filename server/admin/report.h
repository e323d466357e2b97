/* What a command has to say, shown as aligned text or as JSON. Users' text is made harmless in
 * both. */
#ifndef SERVER_ADMIN_REPORT_H
#define SERVER_ADMIN_REPORT_H

#include <stdint.h>

#include <jansson.h>

#include "server/base/text.h"

typedef enum {
    REPORT_NOTHING,
    REPORT_MESSAGE, /* {"ok": true, "message": ...} */
    REPORT_FAILURE, /* {"ok": false, "error": ...}; as text it is nothing, as it goes to standard
                       error */
    REPORT_TABLE,   /* an array of objects */
    REPORT_RECORD,  /* one object */
    REPORT_BYTES,   /* a file, as it is */
} ReportKind;

/* Zeroed, it is empty. */
typedef struct {
    bool json;
    bool is_verdict; /* it is to be shown even though the command failed */
    ReportKind kind;
    const char *empty_text; /* for a table with no rows */
    json_t *rows;           /* an array of objects, or NULL */
    char *bytes;
    size_t length;
} Report;

/* Each of these starts the report afresh. */
void report_message(Report *report, const char *format, ...) PRINTF_LIKE(2);
void report_failure(Report *report, const char *error);
void report_table(Report *report, const char *empty_text);
void report_record(Report *report);
void report_bytes(Report *report, char *bytes, size_t length); /* takes them over */

/* Every row has the same columns in the same order; a row ends where its first column comes again.
 * Text that is empty is null in JSON. */
void report_text(Report *report, const char *column, const char *text);
void report_number(Report *report, const char *column, int64_t number);
void report_seconds(Report *report, const char *column, int64_t milliseconds);
void report_flag(Report *report, const char *column, bool flag);
void report_time(Report *report, const char *column, int64_t unix_time); /* 0 is never */
void report_json(Report *report, const char *column, const char *json);  /* another, rendered */

/* Empties the report, and gives its text, which the caller frees. */
char *report_render(Report *report, size_t *length);

#endif
