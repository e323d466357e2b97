#include "server/admin/report.h"

#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

enum {
    COLUMNS_MAX = 32,
    NUMBER_SIZE = 32
};

static void restart(Report *report, ReportKind kind)
{
    json_decref(report->rows);
    free(report->bytes);
    *report = (Report){.json = report->json, .kind = kind};
}

/* A report that was silently short of a row would mislead, so running out of memory is fatal. */
static void add(Report *report, const char *column, json_t *value)
{
    if (report->rows == NULL)
        report->rows = json_array();
    json_t *row = json_array_get(report->rows, json_array_size(report->rows) - 1);
    if (row == NULL || json_object_get(row, column) != NULL) {
        row = json_object();
        if (json_array_append_new(report->rows, row) != 0)
            abort();
    }
    if (json_object_set_new(row, column, value) != 0)
        abort();
}

void report_message(Report *report, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    restart(report, REPORT_MESSAGE);
    report_flag(report, "ok", true);
    report_text(report, "message", text);
}

void report_failure(Report *report, const char *error)
{
    restart(report, REPORT_FAILURE);
    report_flag(report, "ok", false);
    report_text(report, "error", error);
}

void report_table(Report *report, const char *empty_text)
{
    restart(report, REPORT_TABLE);
    report->empty_text = empty_text;
}

void report_record(Report *report)
{
    restart(report, REPORT_RECORD);
}

void report_bytes(Report *report, char *bytes, size_t length)
{
    restart(report, REPORT_BYTES);
    report->bytes = bytes;
    report->length = length;
}

void report_text(Report *report, const char *column, const char *text)
{
    char *harmless = strdup(text);
    if (harmless == NULL)
        abort();
    text_make_harmless(harmless);
    add(report, column, text[0] != '\0' ? json_string(harmless) : json_null());
    free(harmless);
}

void report_number(Report *report, const char *column, int64_t number)
{
    add(report, column, json_integer(number));
}

void report_seconds(Report *report, const char *column, int64_t milliseconds)
{
    add(report, column, json_real((double)milliseconds / 1000));
}

void report_flag(Report *report, const char *column, bool flag)
{
    add(report, column, json_boolean(flag));
}

void report_time(Report *report, const char *column, int64_t unix_time)
{
    char text[32] = "";
    const time_t moment = (time_t)unix_time;
    struct tm parts;
    if (unix_time != 0 && gmtime_r(&moment, &parts) != NULL)
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    report_text(report, column, text);
}

void report_json(Report *report, const char *column, const char *json)
{
    json_t *value = json_loads(json, 0, NULL);
    add(report, column, value != NULL ? value : json_null());
}

/* A table has a line for each row. */
static void write_json(FILE *out, const Report *report)
{
    const bool is_table = report->kind == REPORT_TABLE;
    fputs(is_table ? "[" : "", out);
    for (size_t i = 0; i < json_array_size(report->rows); i++) {
        fputs(i > 0 ? ",\n " : "", out);
        json_dumpf(json_array_get(report->rows, i), out, JSON_REAL_PRECISION(DBL_DIG));
    }
    fputs(is_table ? "]\n" : "\n", out);
}

/* Text. */

static const char *as_text(const json_t *value, char number[NUMBER_SIZE])
{
    if (json_is_integer(value))
        snprintf(number, NUMBER_SIZE, "%lld", (long long)json_integer_value(value));
    else if (json_is_real(value))
        snprintf(number, NUMBER_SIZE, "%.3f", json_real_value(value));
    else if (json_is_boolean(value))
        return json_is_true(value) ? "yes" : "no";
    else
        return json_is_string(value) ? json_string_value(value) : "-";
    return number;
}

static void widen_columns(json_t *row, int widths[COLUMNS_MAX])
{
    const char *column;
    json_t *value;
    json_object_foreach (row, column, value) {
        char number[NUMBER_SIZE];
        const int needed = (int)MAX(strlen(column), strlen(as_text(value, number)));
        *widths = MAX(*widths, needed);
        widths++;
    }
}

static void write_row(FILE *out, json_t *row, const int widths[COLUMNS_MAX], bool is_heading)
{
    size_t count = 0;
    const char *column;
    json_t *value;
    json_object_foreach (row, column, value) {
        char text[NUMBER_SIZE];
        TEXT_COPY(text, column);
        text_upper_case(text);
        const int width = widths[count++];
        const bool is_last = count == json_object_size(row);
        const int to_left = is_last ? 0 : -width;
        fprintf(out, "%*s%s", json_is_number(value) ? width : to_left,
                is_heading ? text : as_text(value, text), is_last ? "\n" : "  ");
    }
}

static void write_table(FILE *out, const Report *report)
{
    const size_t count = json_array_size(report->rows);
    int widths[COLUMNS_MAX] = {0};
    for (size_t i = 0; i < count; i++)
        widen_columns(json_array_get(report->rows, i), widths);
    if (count == 0)
        fprintf(out, "%s\n", report->empty_text);
    else
        write_row(out, json_array_get(report->rows, 0), widths, true);
    for (size_t i = 0; i < count; i++)
        write_row(out, json_array_get(report->rows, i), widths, false);
}

static void write_record(FILE *out, json_t *record)
{
    const char *column;
    json_t *value;
    json_object_foreach (record, column, value) {
        char number[NUMBER_SIZE];
        fprintf(out, "%-18s %s\n", column, as_text(value, number));
    }
}

static void write_text(FILE *out, const Report *report)
{
    json_t *first = json_array_get(report->rows, 0);
    char number[NUMBER_SIZE];
    if (report->kind == REPORT_TABLE)
        write_table(out, report);
    else if (report->kind == REPORT_RECORD)
        write_record(out, first);
    else if (report->kind == REPORT_MESSAGE)
        fprintf(out, "%s\n", as_text(json_object_get(first, "message"), number));
}

char *report_render(Report *report, size_t *length)
{
    char *text = report->bytes;
    *length = report->length;
    report->bytes = NULL;
    FILE *out = report->kind != REPORT_BYTES && report->kind != REPORT_NOTHING
                    ? open_memstream(&text, length)
                    : NULL;
    if (out != NULL) {
        (report->json ? write_json : write_text)(out, report);
        fclose(out);
    }
    restart(report, REPORT_NOTHING);
    return text;
}
