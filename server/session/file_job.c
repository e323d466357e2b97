#include "server/session/file_job.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

DiskLimits files_disk_limits(const Session *session)
{
    const Settings *settings = &session->server->settings;
    /* The files of `tsbasic run` with no data folder are not on the disk. */
    return (DiskLimits){session_is_local(session) ? INT64_MAX : settings->guest_disk,
                        settings->free_disk};
}

FileJob files_job(Session *session, bool writes, StoreStatus (*work)(Database *database, Job *job),
                  void (*then)(Session *session, SessionJob *job))
{
    const Settings *settings = &session->server->settings;
    const Account *account = &session->user.account;
    FileJob job = {
        .base = {{writes, work, .limits = files_disk_limits(session)}, .then = then},
        .is_librarian = account->librarian,
        .quota =
            session_limit(account->disk_quota, session->user.is_guest ? settings->guest_disk_quota
                                                                      : settings->disk_quota),
        .library_quota = settings->library_disk_quota,
        .holder = session->holder,
        .dialect = basic_dialect(session->basic),
    };
    TEXT_COPY(job.owner, session->user.owner);
    if (account->group[0] != '\0')
        snprintf(job.group, sizeof job.group, "*%s", account->group);
    session->user.uses_files = true;
    return job;
}

bool files_read_name(const Session *session, const char *text, size_t length,
                     char name[FILE_NAME_MAX + 1])
{
    file_name_unquote(&text, &length);
    if (length > FILE_NAME_MAX)
        return false;
    text_copy(name, length + 1, text);
    dialect_tidy_file_name(basic_dialect(session->basic), name);
    return text_is_file_name(name + (name[0] == '$' || name[0] == '*'));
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
        return true;
    case STORE_REFUSED:
        break;
    case STORE_CANCELLED:
        files_refuse(job, FILE_DISK_FAILED, "Stopped.");
        break;
    case STORE_MISSING:
        files_refuse(job, FILE_MISSING, "The file is no longer there.");
        break;
    case STORE_EXISTS:
        files_refuse(job, FILE_EXISTS, "There is already a file of that name.");
        break;
    case STORE_IN_USE:
        files_refuse(job, FILE_IN_USE,
                     "%s is in use: it is open, or another terminal has written to it.", name);
        break;
    case STORE_OVER_QUOTA:
        files_refuse(
            job, FILE_OVER_QUOTA,
            "%s would go over the disk quota of %lld bytes. UNSAVE something to make room.", name,
            (long long)files_quota(job, &job->file));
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
                     job->owner[0] == '#' ? ", and the rest is kept for accounts" : "");
        break;
    default:
        files_refuse(job, FILE_DISK_FAILED,
                     "The disk failed (%s). What was stored before is unharmed.",
                     job->base.job.error);
    }
    return false;
}

StoreStatus files_place(FileJob *job, const char *name, StoredFile *file)
{
    *file = (StoredFile){0};
    if (name[0] == '*' && job->group[0] == '\0')
        return files_refuse(job, FILE_MISSING, "You are in no group, so you have no * library.");
    TEXT_COPY(file->owner, name[0] == '$' ? "$" : name[0] == '*' ? job->group : job->owner);
    TEXT_COPY(file->name, name + (name[0] == '$' || name[0] == '*'));
    TEXT_COPY(file->dialect, dialect_name(job->dialect));
    return STORE_OK;
}

static bool is_own(const FileJob *job, const StoredFile *file)
{
    return strcasecmp(file->owner, job->owner) == 0;
}

StoreStatus files_may_write(FileJob *job, const StoredFile *file)
{
    if (job->base.session->user.is_removed)
        return files_refuse(job, FILE_READ_ONLY, "The operator has removed this account.");
    if (!text_is_file_name(file->name))
        return files_refuse(job, FILE_BAD_NAME,
                            "A file name is up to %d letters, digits and signs, with no blanks.",
                            STORED_NAME_MAX - 1);
    if (is_own(job, file) ||
        (job->is_librarian && (file->owner[0] == '$' || strcasecmp(file->owner, job->group) == 0)))
        return STORE_OK;
    return files_refuse(job, FILE_READ_ONLY, "A library is read-only, except to a librarian.");
}

int64_t files_quota(const FileJob *job, const StoredFile *file)
{
    return is_own(job, file) ? job->quota : job->library_quota;
}

StoreStatus files_find(Database *database, FileJob *job, const char *name)
{
    StoredFile place;
    STORE_TRY(files_place(job, name, &place));
    const StoreStatus status = file_find(database, place.owner, place.name, &job->file);
    if (status != STORE_MISSING)
        return status;

    /* Version 1 of the database may have a file whose name kept the mark of SAVE "NAME. */
    char quoted[STORED_NAME_MAX + 2];
    snprintf(quoted, sizeof quoted, "\"%.*s", STORED_NAME_MAX, place.name);
    if (file_find(database, place.owner, quoted, &job->file) == STORE_OK)
        return STORE_OK;

    /* A newcomer's commonest slip is to leave out the $. */
    StoredFile public;
    if (file_find(database, "$", place.name, &public) == STORE_OK)
        return files_refuse(job, FILE_MISSING, "There is no file called %s. Did you mean $%s?",
                            name, public.name);
    const int sign_length = name[0] == '$' || name[0] == '*';
    return files_refuse(job, FILE_MISSING, "There is no file called %s. CATALOG %.*s%slists them.",
                        name, sign_length, name, sign_length > 0 ? " " : "");
}

static void pay_for_content(Job *work)
{
    FileJob *job = (FileJob *)work;
    const size_t more = job->content.length - job->content.capacity;
    job->is_short_of_memory = !memory_use_take(job->base.session, more, false);
    if (!job->is_short_of_memory)
        job->content.capacity += more;
}

StoreStatus files_read_content(Database *database, FileJob *job)
{
    if (job->is_short_of_memory)
        return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    job->content.length = (size_t)job->file.size;
    if (job->content.length > job->content.capacity)
        return job_fetch(&job->base.job, pay_for_content);
    /* Unless the session waits for the job, its own program is a writer like any other. */
    const uint64_t holder = job->base.in_background ? 0 : job->holder;
    const StoreStatus status = file_read_all(database, &job->file, holder, &job->content.bytes);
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

static StoreStatus release_all(Database *database, Job *job)
{
    file_lock_release_all(database, ((FileJob *)job)->holder);
    return STORE_OK;
}

void files_close_all(Session *session)
{
    if (!session->user.may_have_files_open)
        return;
    session->user.may_have_files_open = false;
    FileJob job = files_job(session, false, release_all, NULL);
    job.base.in_background = true;
    session_submit(session, &job.base, sizeof job);
}
