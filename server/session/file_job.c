#include "server/session/file_job.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/session/unsaved_program.h"
#include "server/session/whoami.h"

DiskLimits files_disk_limits(const Session *session)
{
    const Settings *settings = &session->server->settings;
    /* The files of `tsbasic run` with no data folder are not on the disk. */
    return (DiskLimits){session_is_local(session) ? INT64_MAX : settings->guest_disk,
                        settings->free_disk};
}

static Asker asker_for(const Session *session)
{
    const Account *account = &session->user.account;
    const char *quiet_groups = session->server->console.quiet_groups;
    Asker asker = {.is_guest = session->user.is_guest,
                   .is_librarian = account->librarian,
                   .is_quiet = account_is_quiet(account, quiet_groups),
                   .has_quiet_groups = quiet_groups[0] != '\0',
                   .authority = session_authority(session),
                   .program = *basic_program_source(session->basic)};
    TEXT_COPY(asker.name, account->name);
    TEXT_COPY(asker.owner, session->user.owner);
    TEXT_COPY(asker.group, account->group);
    if (asker.group[0] == '\0')
        snprintf(asker.class, sizeof asker.class, "%.*s",
                 (int)strcspn(asker.authority.teaches, ","), asker.authority.teaches);
    return asker;
}

FileJob files_job(Session *session, bool writes, StoreStatus (*work)(Database *database, Job *job),
                  void (*then)(Session *session, SessionJob *job))
{
    const Settings *settings = &session->server->settings;
    const int64_t own_quota =
        session_limit(session->user.account.disk_quota,
                      session->user.is_guest ? settings->guest_disk_quota : settings->disk_quota);
    const FileJob job = {
        .base = {{writes, work, .limits = files_disk_limits(session)}, .then = then},
        .asker = asker_for(session),
        .quotas = {own_quota, settings->disk_quota, settings->library_disk_quota},
        .holder = session->holder,
        .dialect = basic_dialect(session->basic),
        .time = time(NULL),
        .is_unattended = session->presence != PRESENCE_ATTACHED,
    };
    session->user.uses_files = true;
    return job;
}

bool files_is_name(const char *name)
{
    const char *slash = strchr(name, '/');
    return file_name_fits(name, strlen(name)) &&
           (text_is_file_name(name + owner_is_library(name)) ||
            (slash != NULL && text_is_file_name(slash + 1)));
}

bool files_read_name(const Session *session, const char *text, size_t length,
                     char name[FILE_NAME_MAX + 1])
{
    file_name_unquote(&text, &length);
    if (!file_name_fits(text, length))
        return false;
    text_copy(name, length + 1, text);
    dialect_tidy_file_name(basic_dialect(session->basic), name);
    return files_is_name(name);
}

bool files_take_name(const Session *session, const char **arguments, char name[FILE_NAME_MAX + 1])
{
    const char *word = *arguments;
    const size_t length = strcspn(word, " ");
    *arguments = word + length + strspn(word + length, " ");
    return files_read_name(session, word, length, name);
}

const char *files_kind_of(int type)
{
    return type == FILE_TYPE_PROGRAM ? "program" : type == FILE_TYPE_TEXT ? "text" : "data";
}

const char *files_ending_of(int type)
{
    return type == FILE_TYPE_PROGRAM ? "bas" : type == FILE_TYPE_TEXT ? "txt" : "dat";
}

StoreStatus files_refuse(FileJob *job, FileStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job->why, sizeof job->why, format, arguments);
    va_end(arguments);
    job->status = status;
    return STORE_REFUSED;
}

bool files_succeeded(FileJob *job)
{
    const char *name = job->file.name;
    switch (job->base.job.status) {
    case STORE_OK:
        if (job->role_use[0] != '\0')
            role_log(job->base.session, job->base.job.writes ? "stored or changed" : "read",
                     job->role_use);
        job->role_use[0] = '\0';
        return true;
    case STORE_REFUSED:
        break;
    case STORE_CANCELLED:
        files_refuse(job, FILE_DISK_FAILED, "Stopped.");
        break;
    case STORE_MISSING:
        files_refuse(job, FILE_MISSING, "The file is no longer there, or no longer shared.");
        break;
    case STORE_EXISTS:
        files_refuse(job, FILE_EXISTS, "There is already a file of that name.");
        break;
    case STORE_IN_USE:
        files_refuse(job, FILE_IN_USE,
                     "%s is in use: it is open, or another terminal has written to it.", name);
        break;
    case STORE_LOCKED:
        files_refuse(job, FILE_LOCKED,
                     "That block of %s is locked by another channel or terminal, or was changed "
                     "while you were away. GET it again shortly.",
                     name);
        break;
    case STORE_NO_TURN:
        files_refuse(job, FILE_IN_USE, "%s has been in use by others for %d seconds. Try again.",
                     name, TURN_WAIT_SECONDS);
        break;
    case STORE_OVER_QUOTA:
        files_refuse(job, FILE_OVER_QUOTA, "%s would go over %s disk quota of %lld bytes.%s", name,
                     job->access == ACCESS_OWN ? "the" : "its owner's", (long long)job->quota,
                     job->access == ACCESS_OWN ? " UNSAVE something to make room." : "");
        break;
    case STORE_TOO_MANY:
        files_refuse(job, FILE_OVER_QUOTA, "The limit is %d files. UNSAVE something to make room.",
                     FILES_PER_OWNER);
        break;
    case STORE_GUESTS_FULL:
        files_refuse(
            job, FILE_OVER_QUOTA,
            "The disk space that all guests share is full. UNSAVE something, or try later.");
        break;
    case STORE_DISK_LOW:
        files_refuse(job, FILE_OVER_QUOTA,
                     "The system's disk is nearly full%s. Please tell the operator.",
                     job->asker.is_guest ? ", and the rest is kept for accounts" : "");
        break;
    default:
        files_refuse(job, FILE_DISK_FAILED,
                     "The disk failed (%s). What was stored before is unharmed.",
                     job->base.job.error);
    }
    return false;
}

StoreStatus files_read_part(Database *database, FileJob *job, int64_t offset, size_t length)
{
    job->length = length;
    job->data = calloc(length + 1, 1);
    if (job->data == NULL)
        return files_refuse(job, FILE_DISK_FAILED, "There is no memory to read the file just now.");
    if (job->file.id == UNSAVED_PROGRAM_ID) {
        if (offset + (int64_t)length <= job->file.size)
            memcpy(job->data, (char *)job->base.scratch + offset, length);
        return STORE_OK;
    }
    if (job->file.id != WHOAMI_ID)
        return file_read(database, &job->file, offset, job->data, length);
    const RecordFile contents = whoami_make(job, &job->file);
    if (offset == 0)
        memcpy(job->data, contents.bytes, length < contents.length ? length : contents.length);
    return STORE_OK;
}

StoreStatus files_must_be_stored(FileJob *job)
{
    return job->file.id != WHOAMI_ID
               ? STORE_OK
               : files_refuse(job, FILE_WRONG_TYPE,
                              "$" WHOAMI_NAME " can only be opened or shown.");
}

static void pay_for_content(Job *work)
{
    FileJob *job = (FileJob *)work;
    const size_t more = job->content.length - job->content.capacity;
    job->is_short_of_memory = !memory_use_take(job->base.session, more, false);
    if (!job->is_short_of_memory)
        job->content.capacity += more;
}

StoreStatus files_reserve_content(FileJob *job, size_t length)
{
    if (job->is_short_of_memory)
        return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    job->content.length = length;
    return length > job->content.capacity ? job_fetch(&job->base.job, pay_for_content) : STORE_OK;
}

StoreStatus files_read_all(Database *database, FileJob *job, uint64_t holder, char **bytes)
{
    if (job->file.id != UNSAVED_PROGRAM_ID)
        return file_read_all(database, &job->file, holder, bytes);
    free(*bytes);
    *bytes = session_allocate((size_t)job->file.size + 1);
    memcpy(*bytes, job->base.scratch, (size_t)job->file.size);
    return STORE_OK;
}

StoreStatus files_read_content(Database *database, FileJob *job)
{
    STORE_TRY(files_must_be_stored(job));
    STORE_TRY(files_reserve_content(job, (size_t)job->file.size));
    /* Unless the session waits for the job, its own program is a writer like any other. */
    const uint64_t holder = job->base.in_background ? 0 : job->holder;
    const StoreStatus status = files_read_all(database, job, holder, &job->content.bytes);
    if (status != STORE_IN_USE)
        return status;
    return files_refuse(job, FILE_IN_USE, "%s is being written. Try again once it is closed.",
                        job->file.name);
}

StoreStatus files_fetch(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    STORE_TRY(files_find(database, job, job->request.name));
    return files_read_content(database, job);
}
