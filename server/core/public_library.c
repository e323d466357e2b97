#include "server/core/public_library.h"

#include <stdio.h>
#include <string.h>

#include <sodium.h>

#include "config/settings.h"
#include "interp/base/file_request.h"
#include "server/base/macros.h"
#include "server/base/text.h"

const LibraryFile library_files[] = {
#include "library_files.inc"
    {"bazic", "CAVERS", FILE_TYPE_DATA, NULL, 512},
    {"bazic", "GUESTLOG", FILE_TYPE_DATA, NULL, 16384},
    {"bazic", "RULERS", FILE_TYPE_DATA, NULL, 512},
    {"basicplus", "CHATLOG", FILE_TYPE_DATA, NULL, (size_t)40 * FILE_BLOCK_SIZE},
    {"basicplus", "FLEETS", FILE_TYPE_DATA, NULL, (size_t)61 * FILE_BLOCK_SIZE},
    {NULL},
};

/* One option stands for all the programs of release 1.0.0, so this list must never change. */
static const char first_programs[] =
    "ADDRESS,BANNER,CAVE,CODE,FOUR,KINGDOM,LANDER,MANDEL,MAZE,NIM,PLOT,SOLVE,TOUR";
static const char first_option[] = "library_stocked";

/* A released text that has since been changed, by the start of its SHA-256. */
typedef struct {
    const char *name, *hash;
} Edition;

static const Edition old_editions[] = {
    {"CAVE", "46637076aab3dd1b"},
    {"KINGDOM", "0f983ad0de4441c7"},
    {"TOUR", "d589a26d2436fafa"},
    {"TOUR", "db0c5e4eeaf5a1c6"},
};

/* The option that is set once something has been done. */
typedef struct {
    char name[sizeof first_option + 1 + STORED_NAME_MAX];
} Mark;

static bool is_among_first(const LibraryFile *file)
{
    return text_list_has(first_programs, file->name);
}

static Mark mark_for_offer(const LibraryFile *file)
{
    Mark mark;
    if (is_among_first(file))
        TEXT_COPY(mark.name, first_option);
    else
        snprintf(mark.name, sizeof mark.name, "%s:%s", first_option, file->name);
    return mark;
}

static Mark mark_for_renewal(const Edition *edition)
{
    Mark mark;
    snprintf(mark.name, sizeof mark.name, "library_renewed:%s", edition->hash);
    return mark;
}

static StoreStatus find_if_due(Database *database, Mark mark, bool *is_due)
{
    char value[2];
    STORE_TRY(option_get(database, mark.name, value, sizeof value));
    *is_due = value[0] == '\0';
    return STORE_OK;
}

StoreStatus library_is_behind(Database *database, const LibraryFile *files, bool *is_behind)
{
    *is_behind = false;
    for (const LibraryFile *file = files; file->name != NULL && !*is_behind; file++)
        STORE_TRY(find_if_due(database, mark_for_offer(file), is_behind));
    for (size_t i = 0; i < COUNT_OF(old_editions) && !*is_behind; i++)
        STORE_TRY(find_if_due(database, mark_for_renewal(&old_editions[i]), is_behind));
    return STORE_OK;
}

static StoreStatus put(Database *database, const LibraryFile *file)
{
    StoredFile stored = {.owner = "$", .type = file->type, .size = (int64_t)file->size};
    TEXT_COPY(stored.name, file->name);
    TEXT_COPY(stored.dialect, file->dialect);
    STORE_TRY(file_put(database, &stored, file->text, DISK_QUOTA_MAX));
    stored.sharing = SHARING_PROGRAMS;
    return file->text == NULL ? file_share(database, &stored) : STORE_OK;
}

static StoreStatus offer(Database *database, const LibraryFile *file)
{
    const Mark mark = mark_for_offer(file);
    bool is_new = false;
    STORE_TRY(find_if_due(database, mark, &is_new));
    if (!is_new)
        return STORE_OK;
    StoreStatus status = file_find(database, "$", file->name, &(StoredFile){0});
    if (status == STORE_MISSING)
        status = put(database, file);
    if (status != STORE_OK || is_among_first(file))
        return status == STORE_TOO_MANY ? STORE_OK : status;
    return option_set(database, mark.name, "1");
}

static bool is_stocked(Database *database, const Edition *edition)
{
    char text[4 * STORED_PAGE_SIZE];
    unsigned char hash[crypto_hash_sha256_BYTES];
    char hex[2 * sizeof hash + 1];
    StoredFile stored;
    if (file_find(database, "$", edition->name, &stored) != STORE_OK ||
        stored.size > (int64_t)sizeof text ||
        file_read(database, &stored, 0, text, (size_t)stored.size) != STORE_OK)
        return false;
    crypto_hash_sha256(hash, (const unsigned char *)text, (size_t)stored.size);
    sodium_bin2hex(hex, sizeof hex, hash, sizeof hash);
    return strncmp(hex, edition->hash, strlen(edition->hash)) == 0;
}

static StoreStatus renew(Database *database, const Edition *edition, const LibraryFile *files)
{
    const Mark mark = mark_for_renewal(edition);
    bool is_due = false;
    STORE_TRY(find_if_due(database, mark, &is_due));
    for (const LibraryFile *file = files; is_due && file->name != NULL; file++) {
        if (strcmp(file->name, edition->name) == 0 && is_stocked(database, edition))
            STORE_TRY(put(database, file));
    }
    return option_set(database, mark.name, "1");
}

StoreStatus library_stock(Database *database, const LibraryFile *files)
{
    for (const LibraryFile *file = files; file->name != NULL; file++)
        STORE_TRY(offer(database, file));
    for (size_t i = 0; i < COUNT_OF(old_editions); i++)
        STORE_TRY(renew(database, &old_editions[i], files));
    return option_set(database, first_option, "1");
}
