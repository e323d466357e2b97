#include "interp/dialects/registry.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "interp/dialects/dialect.h"

/* Each names a NAME_dialect, defined in a folder beside this file. */
/* clang-format off */
#define DIALECTS(X) \
    X(alpha16, GROUP_SCHOOL) \
    X(bazic, GROUP_DECIMAL) \
    X(bazic10, GROUP_DECIMAL) \
    X(bazic12, GROUP_DECIMAL) \
    X(bazic14, GROUP_DECIMAL) \
    X(m6800, GROUP_DECIMAL) \
    X(rca, GROUP_TINY) \
    X(lll, GROUP_TINY) \
    X(altair, GROUP_MICROSOFT) \
    X(mbasic, GROUP_MICROSOFT) \
    X(mbasic4, GROUP_MICROSOFT) \
    X(basicplus, GROUP_SCHOOL)
/* clang-format on */

#define X(name, group) extern const Dialect name##_dialect;
DIALECTS(X)
#undef X

const Dialect *dialect_at(size_t index)
{
#define X(name, group) &name##_dialect,
    static const Dialect *const dialects[] = {DIALECTS(X)};
#undef X
    _Static_assert(COUNT_OF(dialects) <= 8 * sizeof(DialectSet), "each needs a bit");
    return index < COUNT_OF(dialects) ? dialects[index] : NULL;
}

const Dialect *dialect_find(const char *name)
{
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        if (strcasecmp(dialect->name, name) == 0)
            break;
    }
    return dialect;
}

const char *dialect_name(const Dialect *dialect)
{
    return dialect->name;
}

const char *dialect_title(const Dialect *dialect)
{
    return dialect->title;
}

DialectGroup dialect_group(const Dialect *dialect)
{
#define X(name, group) group,
    static const DialectGroup groups[] = {DIALECTS(X)};
#undef X
    return groups[__builtin_ctz(dialect_bit(dialect))];
}

const char *dialect_group_heading(DialectGroup group)
{
    static const char *const headings[GROUP_COUNT] = {
        [GROUP_SCHOOL] = "To learn with, as schools did. These have matrices:",
        [GROUP_MICROSOFT] = "Microsoft's, for programs from books and magazines:",
        [GROUP_DECIMAL] = "With decimal arithmetic, for money and records:",
        [GROUP_TINY] = "Tiny ones, from the first microcomputers:"};
    return headings[group];
}

bool dialect_has_worded_errors(const Dialect *dialect)
{
    return dialect->shell.has_worded_errors;
}

const char *dialect_compiled_suffix(const Dialect *dialect)
{
    return dialect->formats.compiled_suffix;
}

bool dialect_is_kin(const Dialect *a, const Dialect *b)
{
    return a->syntax.keywords == b->syntax.keywords;
}

DialectSet dialect_bit(const Dialect *dialect)
{
    for (size_t i = 0; dialect_at(i) != NULL; i++) {
        if (dialect_at(i) == dialect)
            return (DialectSet)1 << i;
    }
    return 0;
}

DialectSet dialect_kin(const Dialect *dialect)
{
    DialectSet kin = 0;
    for (size_t i = 0; dialect_at(i) != NULL; i++)
        kin |= (DialectSet)dialect_is_kin(dialect, dialect_at(i)) << i;
    return kin;
}

bool dialect_can_call(const Dialect *dialect, int number)
{
    return dialect->last_routine > 0 && number >= dialect->first_routine &&
           number <= dialect->last_routine;
}

bool dialect_ends_tape(const Dialect *dialect, const char *line, size_t length)
{
    const char *word = dialect->formats.tape_end;
    while (length > 0 && line[length - 1] == ' ')
        length--;
    return word != NULL && length == strlen(word) && strncasecmp(line, word, length) == 0;
}

void dialect_tidy_file_name(const Dialect *dialect, char *name)
{
    file_name_tidy(&dialect->runtime.file_names, name);
}

size_t dialect_longest_bare_name(const Dialect *dialect)
{
    return dialect->runtime.file_names.longest_bare;
}

bool dialect_recognises_data(const Dialect *dialect, const uint8_t *bytes, size_t length)
{
    return dialect->formats.recognises_data != NULL &&
           dialect->formats.recognises_data(&dialect->machine.number, bytes, length);
}

void dialect_read_item(const Dialect *dialect, const uint8_t *bytes, size_t length, DataItem *item)
{
    for (size_t i = 0; dialect == NULL || dialect->formats.read_item == NULL; i++)
        dialect = dialect_at(i);
    dialect->formats.read_item(&dialect->machine.number, bytes, length, item);
}

void record_read_bytes(const NumberFormat *format, const uint8_t *bytes, size_t length,
                       DataItem *item)
{
    enum {
        ROW_MAX = 64
    };
    (void)format;
    const size_t most = length < ROW_MAX ? length : ROW_MAX;
    size_t row = 0;
    while (row < most && bytes[row] >= ' ' && bytes[row] <= '~')
        row++;
    *item = (DataItem){row > 0 ? DATA_ITEM_STRING : DATA_ITEM_BLANK, row == 0, row};
    if (row == 0 && bytes[0] != 0) {
        item->kind = DATA_ITEM_VALUE;
        snprintf(item->text, sizeof item->text, "CHR$(%u)", bytes[0]);
    }
}

void record_write_text(const Record *record, const char *name, const char *separator,
                       RecordFile *file)
{
    const int *numbers = record->numbers;
    file->type = FILE_TYPE_TEXT;
    file->length = (size_t)snprintf(file->bytes, sizeof file->bytes, "%s", name);
    for (size_t i = 0; i < RECORD_NUMBERS; i++)
        file->length += (size_t)snprintf(file->bytes + file->length,
                                         sizeof file->bytes - file->length, "%s%d%s", separator,
                                         numbers[i], i + 1 == RECORD_NUMBERS ? "\r\n" : "");
}

void dialect_write_record(const Dialect *dialect, const Record *record, RecordFile *file)
{
    if (dialect->formats.write_record != NULL)
        dialect->formats.write_record(&dialect->machine.number, record, file);
    else
        record_write_text(record, record->name, "\r\n", file);
}

TokenResult dialect_untokenise(const Dialect *dialect, const void *bytes, size_t length,
                               Buffer *text, char why[BASIC_WHY_MAX])
{
    Buffer nowhere = {.exhausted = true};
    why[0] = '\0';
    if (dialect->formats.untokenise == NULL)
        return TOKENS_NOT_OURS;
    return dialect->formats.untokenise(bytes, length, text != NULL ? text : &nowhere, why);
}

bool dialect_topic(const Dialect *dialect, size_t index, Topic *topic)
{
    for (const Keyword *keyword = dialect->syntax.keywords; keyword->name != NULL; keyword++) {
        const TopicKind kind = keyword->use & IS_COMMAND ? TOPIC_COMMAND : TOPIC_STATEMENT;
        *topic = (Topic){kind, keyword->name, keyword->form, keyword->help};
        if (keyword->help != NULL && index-- == 0)
            return true;
    }
    for (const Builtin *builtin = dialect->syntax.builtins; builtin->name != NULL; builtin++) {
        *topic = (Topic){TOPIC_FUNCTION, builtin->name, builtin->form, builtin->help};
        if (builtin->help != NULL && index-- == 0)
            return true;
    }
    for (size_t i = 0; i < dialect->machine.errors.count; i++) {
        *topic = (Topic){TOPIC_ERROR, dialect->machine.errors.kinds[i].name, NULL,
                         dialect->machine.errors.kinds[i].meaning,
                         dialect->machine.errors.are_numbered ? i : 0};
        if (topic->text != NULL && index-- == 0)
            return true;
    }
    return false;
}
