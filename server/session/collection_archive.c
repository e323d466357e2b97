/* A collection as a ZIP archive: one folder, with the register and a file for each pupil. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include <archive.h>
#include <archive_entry.h>

#include "server/session/collections.h"

enum {
    ENTRY_OVERHEAD = 1024, /* is more than an entry's two headers, or the archive's end */
    PART_SIZE = STORED_NAME_MAX + 1,
    FOLDER_SIZE = 2 * PART_SIZE,
};

/* Leaves nothing that any system could take for a folder, a drive or a parent. */
static void make_plain(char *name)
{
    for (; *name != '\0'; name++) {
        if (!isalnum((unsigned char)*name) && *name != '-')
            *name = '_';
    }
}

static StoreStatus add_entry(Database *database, FileJob *job, struct archive *archive,
                             const StoredFile *file, const char *path)
{
    const size_t size = (size_t)file->size;
    char *contents = session_allocate(size + 1);
    struct archive_entry *entry = archive_entry_new();
    StoreStatus status = entry != NULL ? file_read(database, file, 0, contents, size)
                                       : files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    if (status == STORE_OK) {
        archive_entry_set_pathname(entry, path);
        archive_entry_set_mode(entry, AE_IFREG | 0644);
        archive_entry_set_size(entry, file->size);
        archive_entry_set_mtime(entry, (time_t)file->modified, 0);
        if (archive_write_header(archive, entry) != ARCHIVE_OK ||
            archive_write_data(archive, contents, size) != file->size)
            status = files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    }
    archive_entry_free(entry);
    free(contents);
    return status;
}

/* A login has only letters, digits and . _ - in it. The collection's name comes before it, as
 * Windows cannot open a file that is called aux or con. */
static StoreStatus add_entries(Database *database, FileJob *job, struct archive *archive,
                               const StoredFile *collection)
{
    char stem[PART_SIZE];
    char folder[FOLDER_SIZE];
    char path[FOLDER_SIZE + FOLDER_SIZE + sizeof "/.bas"];
    TEXT_COPY(stem, collection->name);
    make_plain(stem);
    snprintf(folder, sizeof folder, "%s-%s", stem, collection_group(collection));
    make_plain(folder);
    TEXT_COPY(job->file.name, folder);
    snprintf(path, sizeof path, "%s/register.txt", folder);
    STORE_TRY(add_entry(database, job, archive, collection, path));

    StoredFile copy = {0};
    StoreStatus status;
    while ((status = collection_next_copy(database, collection, &copy)) == STORE_OK) {
        snprintf(path, sizeof path, "%s/%s-%s.%.3s", folder, stem, copy.name,
                 files_ending_of(copy.type));
        STORE_TRY(add_entry(database, job, archive, &copy, path));
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

/* Nothing is compressed, so this takes about as long as reading the copies does. */
static StoreStatus write_archive(Database *database, FileJob *job, struct archive *archive,
                                 const StoredFile *collection)
{
    CountedBuffer *content = &job->content;
    content->bytes = malloc(content->capacity);
    if (content->bytes == NULL || archive == NULL ||
        archive_write_set_format_zip(archive) != ARCHIVE_OK ||
        archive_write_zip_set_compression_store(archive) != ARCHIVE_OK ||
        archive_write_open_memory(archive, content->bytes, content->capacity, &content->length) !=
            ARCHIVE_OK)
        return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    STORE_TRY(add_entries(database, job, archive, collection));
    return archive_write_close(archive) == ARCHIVE_OK
               ? STORE_OK
               : files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
}

StoreStatus collections_archive(Database *database, FileJob *job, const CollectionChoice *choice)
{
    StoredFile collection;
    int64_t copies = 0;
    int64_t bytes = 0;
    STORE_TRY(collections_first(database, job, choice, &collection));
    STORE_TRY(collection_measure(database, &collection, &copies, &bytes));
    STORE_TRY(files_reserve_content(
        job, (size_t)(bytes + collection.size + (copies + 2) * ENTRY_OVERHEAD)));
    files_note_role(database, job, &collection, ACCESS_READ);
    struct archive *archive = archive_write_new();
    const StoreStatus status = write_archive(database, job, archive, &collection);
    archive_write_free(archive);
    return status;
}
