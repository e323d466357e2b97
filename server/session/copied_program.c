#include "server/session/copied_program.h"

#include <string.h>

enum {
    ORIGINALS_MAX = 16 /* files of the right size whose first page is compared */
};

typedef struct {
    size_t length;
    DialectSet dialects;
    StoredFile files[ORIGINALS_MAX];
    size_t count;
} Search;

/* The dialects that lose every tie to an earlier one of the same language. */
static DialectSet other_precisions(void)
{
    DialectSet seen = 0;
    DialectSet others = 0;
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        others |= seen & dialect_bit(dialect);
        seen |= dialect_kin(dialect);
    }
    return others;
}

static void note_if_likely(void *context, const StoredFile *file)
{
    Search *search = context;
    if (search->count < ORIGINALS_MAX && file->type == FILE_TYPE_PROGRAM &&
        (size_t)file->size == search->length &&
        (search->dialects & dialect_bit(dialect_find(file->dialect))) != 0)
        search->files[search->count++] = *file;
}

static bool starts_the_same(Database *database, const StoredFile *file, const char *text)
{
    char page[STORED_PAGE_SIZE];
    const size_t length = file->size < STORED_PAGE_SIZE ? (size_t)file->size : sizeof page;
    return file_read(database, file, 0, page, length) == STORE_OK &&
           memcmp(page, text, length) == 0;
}

const Dialect *copied_program_dialect(Database *database, const char *owner, const char *text,
                                      size_t length, const DialectWishes *wishes,
                                      const Dialect *chosen)
{
    Search search = {length, wishes->allowed & (other_precisions() | dialect_kin(chosen))};
    if (chosen == wishes->replaced ||
        file_list(database, owner, note_if_likely, &search) != STORE_OK)
        return chosen;

    /* Of several originals, one that agrees with the choice counts, or else the newest. */
    const StoredFile *original = NULL;
    for (const StoredFile *file = search.files; file < search.files + search.count; file++) {
        if (!starts_the_same(database, file, text))
            continue;
        if (dialect_find(file->dialect) == chosen)
            return chosen;
        if (original == NULL || file->modified > original->modified)
            original = file;
    }
    return original != NULL ? dialect_find(original->dialect) : chosen;
}
