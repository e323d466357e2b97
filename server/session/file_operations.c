/* Carries out a FileRequest, on the store's thread. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/program_reader.h"
#include "server/session/file_job.h"

_Static_assert((int)FILE_PAGE_SIZE == (int)STORED_PAGE_SIZE, "pages pass straight through");

enum {
    SHORT_TEXT_MAX = 16 * 1024 /* a longer one is not parsed on the store's thread */
};

/* Sets job->file to the file if it exists, and otherwise to its place, with an id of 0. */
static StoreStatus find_or_place(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    const StoreStatus status = files_find(database, job, request->name);
    if (status == STORE_OK && request->existence == FILE_MUST_BE_NEW)
        return files_refuse(job, FILE_EXISTS, "There is already a file called %s.", request->name);
    if (status != STORE_REFUSED || request->existence == FILE_MUST_EXIST)
        return status;
    return files_place(job, request->name, &job->file);
}

static StoreStatus put(Database *database, FileJob *job, int type, const void *bytes, size_t size)
{
    STORE_TRY(files_may_write(job, &job->file));
    TEXT_COPY(job->file.dialect, dialect_name(job->dialect));
    job->file.type = type;
    job->file.size = (int64_t)size;
    return file_put(database, &job->file, bytes, files_quota(job, &job->file));
}

/* A program can be read as text, but not be written over as if it were. */
static bool will_do(const FileRequest *request, int type)
{
    return type == request->type || (type == FILE_TYPE_PROGRAM && request->type == FILE_TYPE_TEXT &&
                                     request->existence == FILE_MUST_EXIST);
}

static StoreStatus serve_open(Database *database, FileJob *job)
{
    STORE_TRY(find_or_place(database, job));
    if (job->file.id == 0)
        STORE_TRY(put(database, job, job->request.type, NULL, 0));
    else if (job->request.checks_type && !will_do(&job->request, job->file.type))
        return files_refuse(job, FILE_WRONG_TYPE, "%s is of type %d, not %d.", job->request.name,
                            job->file.type, job->request.type);
    /* If the job fails after all, only a lock that it added is to be given up. */
    const bool is_held = file_lock_check(database, job->file.id, job->holder) == STORE_OK;
    job->request.id = is_held ? 0 : job->file.id;
    return file_lock_open(database, job->file.id, job->holder);
}

static StoreStatus serve_save(Database *database, FileJob *job)
{
    STORE_TRY(find_or_place(database, job));
    const int type = job->file.type;
    if (job->file.id == 0 && strchr(job->file.name, '"') != NULL)
        return files_refuse(job, FILE_BAD_NAME, "A program's name cannot have a \" in it.");
    if (job->file.id != 0 && type != FILE_TYPE_PROGRAM &&
        !(job->request.on_tape && type == FILE_TYPE_TEXT))
        return files_refuse(job, FILE_WRONG_TYPE,
                            "%s holds data, not a program. Use another name, or UNSAVE it first.",
                            job->request.name);
    return put(database, job, FILE_TYPE_PROGRAM, job->request.data, job->request.length);
}

/* A text file may be a program that was listed into it, or punched a line at a time. If it is, the
 * job's `why` has what the user should be told about it, or is empty. */
static StoreStatus read_text_as_program(Job *work)
{
    FileJob *job = (FileJob *)work;
    const char *name = job->request.name;
    const Dialect *dialect = dialect_find(job->file.dialect);
    if (dialect == NULL || job->request.purpose == LOAD_TO_MERGE)
        dialect = job->dialect;
    ProgramText program;
    const bool good = program_read(dialect, job->data, job->length, &program);
    if (program.why_line != 0)
        snprintf(job->why, sizeof job->why, "%sLine %u of %s: %s",
                 good ? "" : "Nothing was loaded. ", program.why_line, name, program.why);
    else if (!good)
        snprintf(job->why, sizeof job->why, "%s was not loaded. %s", name, program.why);
    if (good) {
        free(job->data);
        job->data = program.text;
        job->length = program.length;
        program.text = NULL;
    } else {
        job->status = FILE_NOT_A_PROGRAM;
    }
    program_text_free(&program);
    return good ? STORE_OK : STORE_REFUSED;
}

/* Whether the file is already lines that the dialect which is to have them can store. A program may
 * have written another, in its dialect's own format. */
static bool is_ready_to_load(const FileJob *job)
{
    const Dialect *own = dialect_find(job->file.dialect);
    const bool is_foreign = job->request.purpose == LOAD_TO_MERGE && own != job->dialect;
    return job->file.type != FILE_TYPE_TEXT && !is_foreign &&
           program_tokenised_for(job->data, job->length) == NULL;
}

static StoreStatus serve_load(Database *database, FileJob *job)
{
    STORE_TRY(files_find(database, job, job->request.name));
    if (job->file.type != FILE_TYPE_PROGRAM && job->file.type != FILE_TYPE_TEXT)
        return files_refuse(job, FILE_WRONG_TYPE, "%s holds data, not a program.",
                            job->request.name);
    job->length = (size_t)job->file.size;
    STORE_TRY(file_read_all(database, &job->file, job->holder, &job->data));
    if (is_ready_to_load(job))
        return STORE_OK;
    return job->length > SHORT_TEXT_MAX ? job_compute(&job->base.job, read_text_as_program)
                                        : read_text_as_program(&job->base.job);
}

static StoreStatus serve_read(Database *database, FileJob *job)
{
    STORE_TRY(file_find_id(database, job->request.id, &job->file));
    STORE_TRY(file_lock_check(database, job->file.id, job->holder));
    job->length = FILE_PAGE_SIZE;
    job->data = malloc(job->length);
    if (job->data == NULL)
        return files_refuse(job, FILE_DISK_FAILED, "There is no memory to read the file just now.");
    return file_read(database, &job->file, (int64_t)job->request.page * FILE_PAGE_SIZE, job->data,
                     job->length);
}

static StoreStatus serve_claim(Database *database, FileJob *job)
{
    STORE_TRY(file_find_id(database, job->request.id, &job->file));
    STORE_TRY(files_may_write(job, &job->file));
    return file_lock_claim(database, job->file.id, job->holder);
}

static StoreStatus serve_write(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    STORE_TRY(serve_claim(database, job));
    STORE_TRY(file_resize(database, &job->file, request->size, files_quota(job, &job->file)));
    for (size_t i = 0; i < request->page_count; i++)
        STORE_TRY(file_write_page(database, &job->file, request->pages[i].number,
                                  request->pages[i].bytes));
    return STORE_OK;
}

static StoreStatus serve_remove(Database *database, FileJob *job)
{
    STORE_TRY(files_may_write(job, &job->file));
    return file_remove(database, &job->file);
}

static void add_entry(void *context, const StoredFile *file)
{
    FileJob *job = context;
    if (job->length == FILES_PER_OWNER * sizeof(FileEntry))
        return;
    FileEntry entry = {.type = file->type, .size = (uint32_t)file->size};
    TEXT_COPY(entry.name, file->name);
    TEXT_COPY(entry.dialect, file->dialect);
    memcpy(job->data + job->length, &entry, sizeof entry);
    job->length += sizeof entry;
}

static StoreStatus serve_list(Database *database, FileJob *job)
{
    STORE_TRY(files_place(job, job->request.name, &job->file));
    FileEntry *entries = malloc(FILES_PER_OWNER * sizeof *entries);
    job->data = (char *)entries;
    if (job->data == NULL)
        return files_refuse(job, FILE_DISK_FAILED,
                            "There is no memory to list the files just now.");
    return file_list(database, job->file.owner, add_entry, job);
}

StoreStatus files_serve(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    const FileRequest *request = &job->request;
    switch (request->operation) {
    case FILE_STAT:
        return files_find(database, job, request->name);
    case FILE_CREATE:
        job->request.existence = FILE_MUST_BE_NEW;
        STORE_TRY(find_or_place(database, job));
        return put(database, job, request->type, NULL, request->size);
    case FILE_DESTROY:
        STORE_TRY(files_find(database, job, request->name));
        if (request->checks_type && job->file.type != request->type)
            return files_refuse(job, FILE_MISSING, "%s is not of type %d.", request->name,
                                request->type);
        return serve_remove(database, job);
    case FILE_OPEN:
        return serve_open(database, job);
    case FILE_CLAIM:
        return serve_claim(database, job);
    case FILE_READ:
        return serve_read(database, job);
    case FILE_WRITE:
        return serve_write(database, job);
    case FILE_CLOSE: {
        /* What another terminal has written since we opened it is not ours to remove. */
        const bool removes =
            request->remove && file_lock_check(database, request->id, job->holder) == STORE_OK;
        file_lock_release(database, request->id, job->holder);
        if (removes)
            STORE_TRY(file_find_id(database, request->id, &job->file));
        return removes ? serve_remove(database, job) : STORE_OK;
    }
    case FILE_LOAD:
        return serve_load(database, job);
    case FILE_SAVE:
        return serve_save(database, job);
    default:
        return serve_list(database, job);
    }
}
