/* A collection as a ZIP archive: one folder, with the register and a file for each pupil. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include <zip.h>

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

static StoreStatus refuse_for_memory(FileJob *job)
{
    return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
}

/* The bytes lie in job->content until the archive is closed, which is when libzip reads them. */
static StoreStatus add_entry(Database *database, FileJob *job, zip_t *archive,
                             const StoredFile *file, const char *path)
{
    const size_t size = (size_t)file->size;
    char *bytes = job->content.bytes + job->content.length;
    STORE_TRY(file_read(database, file, 0, bytes, size));
    job->content.length += size;
    zip_source_t *source = zip_source_buffer(archive, bytes, size, false);
    const zip_int64_t index = source != NULL ? zip_file_add(archive, path, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return refuse_for_memory(job);
    }
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    zip_file_set_mtime(archive, (zip_uint64_t)index, (time_t)file->modified, 0);
    return STORE_OK;
}

/* A login has only letters, digits and . _ - in it. The collection's name comes before it, as
 * Windows cannot open a file that is called aux or con. */
static StoreStatus add_entries(Database *database, FileJob *job, zip_t *archive,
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
static StoreStatus write_archive(Database *database, FileJob *job, zip_source_t *output,
                                 const StoredFile *collection)
{
    CountedBuffer *content = &job->content;
    content->length = 0;
    content->bytes = malloc(content->capacity);
    zip_t *archive =
        content->bytes != NULL ? zip_open_from_source(output, ZIP_TRUNCATE, NULL) : NULL;
    if (archive == NULL)
        return refuse_for_memory(job);
    zip_source_keep(output); /* as the archive frees it */
    const StoreStatus status = add_entries(database, job, archive, collection);
    if (status != STORE_OK || zip_close(archive) != 0) {
        zip_discard(archive);
        return status != STORE_OK ? status : refuse_for_memory(job);
    }
    if (zip_source_open(output) != 0)
        return refuse_for_memory(job);
    const zip_int64_t length = zip_source_read(output, content->bytes, content->capacity);
    zip_source_close(output);
    content->length = length > 0 ? (size_t)length : 0;
    return length > 0 ? STORE_OK : refuse_for_memory(job);
}

StoreStatus collections_archive(Database *database, FileJob *job, const CollectionChoice *choice)
{
    StoredFile collection;
    int64_t copies = 0;
    int64_t bytes = 0;
    STORE_TRY(collections_first(database, job, choice, &collection));
    STORE_TRY(collection_measure(database, &collection, &copies, &bytes));
    /* Half of it is for libzip's own copy. */
    STORE_TRY(files_reserve_content(
        job, 2 * (size_t)(bytes + collection.size + (copies + 2) * ENTRY_OVERHEAD)));
    files_note_role(database, job, &collection, ACCESS_READ);
    zip_source_t *output = zip_source_buffer_create(NULL, 0, false, NULL);
    const StoreStatus status =
        output != NULL ? write_archive(database, job, output, &collection) : refuse_for_memory(job);
    zip_source_free(output);
    return status;
}
