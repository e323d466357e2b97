/* The list of dialects, and what the host may ask about them. */
#ifndef INTERP_DIALECTS_REGISTRY_H
#define INTERP_DIALECTS_REGISTRY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Dialect Dialect;

/* The dialects in order, then NULL. */
const Dialect *dialect_at(size_t index);

/* Ignores case; NULL if there is none. */
const Dialect *dialect_find(const char *name);

const char *dialect_name(const Dialect *dialect);
const char *dialect_title(const Dialect *dialect);

/* What a beginner would choose it for. */
typedef enum {
    GROUP_SCHOOL,
    GROUP_MICROSOFT,
    GROUP_DECIMAL,
    GROUP_TINY,
    GROUP_COUNT
} DialectGroup;

DialectGroup dialect_group(const Dialect *dialect);
const char *dialect_group_heading(DialectGroup group);

/* Whether its error messages are sentences, which scripts expect to see as they are. */
bool dialect_has_worded_errors(const Dialect *dialect);

/* What RUN first tries adding to a name, or NULL. */
const char *dialect_compiled_suffix(const Dialect *dialect);

/* Whether the two are one language, at different precisions. */
bool dialect_is_kin(const Dialect *a, const Dialect *b);

/* Some of the dialects, with a bit for each. */
typedef uint32_t DialectSet;
#define DIALECTS_ALL UINT32_MAX

/* The set of that one alone; for NULL, the empty set. */
DialectSet dialect_bit(const Dialect *dialect);

/* The set of the dialect and its kin. */
DialectSet dialect_kin(const Dialect *dialect);

/* Whether its CALL statement can reach a routine of this number. */
bool dialect_can_call(const Dialect *dialect, int number);

/* Whether `line`, with no line end, is the word that closes a tape in this dialect. */
bool dialect_ends_tape(const Dialect *dialect, const char *line, size_t length);

/* Makes a file name canonical in place: upper case, less the dialect's default drive and suffix. */
void dialect_tidy_file_name(const Dialect *dialect, char *name);

/* How much of a name with no extension the dialect's own statements keep; 0 for all. */
size_t dialect_longest_bare_name(const Dialect *dialect);

/* Whether the bytes are a data file as this dialect writes them. */
bool dialect_recognises_data(const Dialect *dialect, const uint8_t *bytes, size_t length);

enum {
    DATA_ITEM_HEAD_MAX = 8, /* bytes, from which an item can be told */
    RECORD_NUMBERS = 6,
};

/* One thing in a data file. */
typedef struct {
    enum {
        DATA_ITEM_BLANK, /* a byte that was never written */
        DATA_ITEM_END,
        DATA_ITEM_VALUE,
        DATA_ITEM_STRING,
    } kind;
    size_t size;          /* in bytes, less a string's characters */
    size_t string_length; /* of those, which follow */
    char text[32];        /* of a value */
} DataItem;

/* Reads the item that `bytes` start with. If `dialect` is NULL or has no data files, that is as the
 * first one that has would. */
void dialect_read_item(const Dialect *dialect, const uint8_t *bytes, size_t length, DataItem *item);

/* A short name, and some whole numbers of up to four digits. */
typedef struct {
    const char *name;
    int numbers[RECORD_NUMBERS];
} Record;

typedef struct {
    int type;
    size_t length;
    char bytes[128];
} RecordFile;

/* Makes a file from which a program in this dialect can read the record. */
void dialect_write_record(const Dialect *dialect, const Record *record, RecordFile *file);

typedef enum {
    TOPIC_COMMAND,
    TOPIC_STATEMENT,
    TOPIC_FUNCTION,
    TOPIC_ERROR
} TopicKind;

typedef struct {
    TopicKind kind;
    const char *name;
    const char *form; /* NULL for an error */
    const char *text;
    size_t number; /* that a program knows an error by, or 0 */
} Topic;

/* Fills in one of the dialect's HELP topics, or returns false if `index` is past the last. */
bool dialect_topic(const Dialect *dialect, size_t index, Topic *topic);

#endif
