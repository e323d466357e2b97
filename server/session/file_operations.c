/* Carries out a FileRequest, on the store's thread. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "interp/program_reader.h"
#include "server/session/clock.h"
#include "server/session/file_list.h"
#include "server/session/open_files.h"

enum {
    SHORT_TEXT_MAX = 16 * 1024 /* a longer one is not parsed on the store's thread */
};

/* Sets job->file to the file if it exists, and otherwise to its place, with an id of 0. */
static StoreStatus find_or_place(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    if (request->existence == FILE_MUST_EXIST)
        return files_find(database, job, request->name);
    STORE_TRY(files_look_up(database, job, request->name));
    if (job->file.id != 0 && request->existence == FILE_MUST_BE_NEW)
        return files_refuse(job, FILE_EXISTS, "There is already a file called %s.", request->name);
    return STORE_OK;
}

static StoreStatus put(Database *database, FileJob *job, int type, const void *bytes, size_t size)
{
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    STORE_TRY(files_check_name(database, job));
    TEXT_COPY(job->file.dialect, dialect_name(job->dialect));
    job->file.type = type;
    job->file.size = (int64_t)size;
    return file_put(database, &job->file, bytes, job->quota);
}

static void note_source(FileJob *job)
{
    job->source = (ProgramSource){job->file.id, true};
    TEXT_COPY(job->source.author, access_author(&job->asker, &job->file));
}

/* A program can be read as text, but not be written over as if it were. */
static bool will_do(const FileRequest *request, int type)
{
    return type == request->type || (type == FILE_TYPE_PROGRAM && request->type == FILE_TYPE_TEXT &&
                                     request->existence == FILE_MUST_EXIST);
}

static StoreStatus inherit_sharing(Database *database, FileJob *job)
{
    StoredFile old;
    STORE_TRY(file_find_id(database, job->request.predecessor, &old));
    job->file.sharing = old.sharing;
    job->file.is_for_group = old.is_for_group;
    return file_share(database, &job->file);
}

/* A file that is taken in turns is emptied only with the rest of the turn's changes. */
static StoreStatus serve_open(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    STORE_TRY(find_or_place(database, job));
    if (request->replaces && open_files_take_turns(job))
        STORE_TRY(files_need(database, job, ACCESS_WRITE));
    else if (job->file.id == 0 || request->replaces)
        STORE_TRY(put(database, job, request->type, NULL, request->size));
    else if (job->request.checks_type && !will_do(&job->request, job->file.type))
        return files_refuse(job, FILE_WRONG_TYPE, "%s is of type %d, not %d.", job->request.name,
                            job->file.type, job->request.type);
    if (request->predecessor != 0 && job->access == ACCESS_OWN)
        STORE_TRY(inherit_sharing(database, job));
    note_source(job);
    return open_files_lock(database, job);
}

/* Only the dialect that made a file is sure to find it under its new name. */
static StoreStatus displace(Database *database, FileJob *job)
{
    const StoredFile *file = &job->file;
    char pointed[STORED_NAME_MAX + 2];
    STORE_TRY(files_look_up(database, job, job->request.name));
    stpcpy(stpcpy(pointed, file->name), ".");
    if (file->id == 0 || file->type == FILE_TYPE_PROGRAM || job->access < ACCESS_OWN ||
        strchr(file->name, '.') != NULL || !text_is_file_name(pointed) ||
        dialect_find(file->dialect) != job->dialect)
        return STORE_OK;
    return file_rename(database, file, pointed, job->holder);
}

static StoreStatus serve_save(Database *database, FileJob *job)
{
    if (job->request.displaces)
        STORE_TRY(displace(database, job));
    STORE_TRY(find_or_place(database, job));
    const int type = job->file.type;
    if (job->file.id == 0 && strchr(job->file.name, '"') != NULL)
        return files_refuse(job, FILE_BAD_NAME, "A program's name cannot have a \" in it.");
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    if (job->file.id != 0 && type != FILE_TYPE_PROGRAM &&
        !(job->request.on_tape && type == FILE_TYPE_TEXT))
        return files_refuse(job, FILE_WRONG_TYPE,
                            "%s holds data, not a program. Use another name, or UNSAVE it first.",
                            job->request.name);
    STORE_TRY(put(database, job, FILE_TYPE_PROGRAM, job->request.data, job->request.length));
    job->is_old_kept = job->file.replaced != 0 && version_exists(database, job->file.replaced);
    return STORE_OK;
}

/* A text file may be a program that was listed into it, or punched a line at a time. If it is, the
 * job's `why` has what the user should be told about it, or is empty. */
static StoreStatus read_text_as_program(Job *work)
{
    FileJob *job = (FileJob *)work;
    const char *name = job->request.name;
    const Dialect *dialect = dialect_find(job->file.dialect);
    if (dialect == NULL || !load_may_change_dialect(job->request.purpose))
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
    const bool is_foreign = !load_may_change_dialect(job->request.purpose) && own != job->dialect;
    return job->file.type != FILE_TYPE_TEXT && !is_foreign &&
           program_tokenised_for(job->data, job->length) == NULL;
}

StoreStatus files_load(Database *database, FileJob *job)
{
    if (job->file.type != FILE_TYPE_PROGRAM && job->file.type != FILE_TYPE_TEXT)
        return files_refuse(job, FILE_WRONG_TYPE, "%s holds data, not a program.",
                            job->request.name);
    STORE_TRY(files_must_be_stored(job));
    note_source(job);
    job->is_of_same_owner = access_runs_program_of(database, &job->asker, job->file.owner);
    job->length = (size_t)job->file.size;
    STORE_TRY(files_read_all(database, job, job->holder, &job->data));
    if (is_ready_to_load(job))
        return STORE_OK;
    return job->length > SHORT_TEXT_MAX ? job_compute(&job->base.job, read_text_as_program)
                                        : read_text_as_program(&job->base.job);
}

static StoreStatus serve_destroy(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    STORE_TRY(files_find(database, job, request->name));
    if (request->checks_type && job->file.type != request->type)
        return files_refuse(job, FILE_MISSING, "%s is not of type %d.", request->name,
                            request->type);
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    return file_remove(database, &job->file);
}

static void add_entry(Database *database, void *context, const ListedFile *listed)
{
    FileJob *job = context;
    const StoredFile *file = listed->file;
    FileEntry entry = {.type = file->type,
                       .size = (uint32_t)file->size,
                       .modified = clock_moment((time_t)file->modified)};
    (void)database;
    TEXT_COPY(entry.name, file->name);
    TEXT_COPY(entry.dialect, file->dialect);
    memcpy(job->data + job->length, &entry, sizeof entry);
    job->length += sizeof entry;
}

static StoreStatus serve_list(Database *database, FileJob *job)
{
    FileList list = {{job->request.name[0]}};
    FileEntry *entries = malloc(FILES_PER_OWNER * sizeof *entries);
    job->data = (char *)entries;
    if (job->data == NULL)
        return files_refuse(job, FILE_DISK_FAILED,
                            "There is no memory to list the files just now.");
    return file_list_more(database, job, &list, FILES_PER_OWNER, add_entry, job);
}

/* Adds a point to a bare name if a file has that already, or else to keep it off a program. One
 * that only reads may mean a program, since an import can take lines of numbers for one. */
static StoreStatus settle_bare_name(Database *database, FileJob *job, char name[FILE_NAME_MAX + 1])
{
    const size_t length = strlen(name);
    char pointed[FILE_NAME_MAX + 1];
    if (length == FILE_NAME_MAX)
        return STORE_OK;
    STORE_TRY(files_look_up(database, job, name));
    const bool is_program = job->file.id != 0 && job->file.type == FILE_TYPE_PROGRAM;
    if (job->file.id != 0 && !is_program)
        return STORE_OK;
    const bool is_shunned =
        is_program && (job->base.job.writes || job->file.id == job->asker.program.file);
    stpcpy(stpcpy(pointed, name), ".");
    STORE_TRY(files_look_up(database, job, pointed));
    if (is_shunned || job->file.id != 0)
        memcpy(name, pointed, length + sizeof ".");
    return STORE_OK;
}

StoreStatus files_settle_names(Database *database, FileJob *job)
{
    FileRequest *request = &job->request;
    if (request->uncut_name[0] != '\0') {
        STORE_TRY(files_look_up(database, job, request->uncut_name));
        if (job->file.id != 0)
            TEXT_COPY(request->name, request->uncut_name);
    }
    if (request->is_bare && request->operation != FILE_LOAD && request->operation != FILE_SAVE)
        STORE_TRY(settle_bare_name(database, job, request->name));
    if (request->new_name_is_bare)
        STORE_TRY(settle_bare_name(database, job, request->new_name));
    return STORE_OK;
}

StoreStatus files_serve(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    const FileRequest *request = &job->request;
    STORE_TRY(files_settle_names(database, job));
    switch (request->operation) {
    case FILE_STAT:
        return files_find(database, job, request->name);
    case FILE_CREATE:
        job->request.existence = FILE_MUST_BE_NEW;
        STORE_TRY(find_or_place(database, job));
        return put(database, job, request->type, NULL, request->size);
    case FILE_DESTROY:
        return serve_destroy(database, job);
    case FILE_RENAME:
        TEXT_COPY(job->other_name, request->new_name);
        return files_rename(database, work);
    case FILE_OPEN:
        return serve_open(database, job);
    case FILE_LOAD:
        STORE_TRY(files_find(database, job, request->name));
        return files_load(database, job);
    case FILE_SAVE:
        return serve_save(database, job);
    case FILE_LIST:
        return serve_list(database, job);
    default:
        return open_files_serve(database, job);
    }
}

StoreStatus files_rename(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    STORE_TRY(files_find(database, job, job->request.name));
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    const StoredFile file = job->file;
    STORE_TRY(files_look_up(database, job, job->other_name));
    if (strcasecmp(file.owner, job->file.owner) != 0)
        return files_refuse(job, FILE_BAD_NAME,
                            "RENAME cannot move a file to another owner, or in or out of a "
                            "library. Use COPY.");
    STORE_TRY(files_check_name(database, job));
    const StoredFile place = job->file;
    job->file = file;
    const uint64_t holder = job->is_for_dialect ? job->holder : 0;
    return place.id == 0 ? file_rename(database, &file, place.name, holder) : STORE_EXISTS;
}

StoreStatus files_recover(Database *database, FileJob *job, int64_t *number)
{
    const char *name = job->request.name;
    Version version;
    STORE_TRY(files_look_up(database, job, name));
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    const StoreStatus found =
        version_find(database, job->file.owner, job->file.name, *number, &version);
    if (found == STORE_MISSING)
        return files_refuse(job, FILE_MISSING, "There is no %s version of %s. VERSIONS lists them.",
                            *number == 0 ? "earlier" : "such", name);
    STORE_TRY(found);
    job->file = version.file;
    STORE_TRY(version_recover(database, &job->file, job->quota));
    *number = version.number;
    return STORE_OK;
}
