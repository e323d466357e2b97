/* The operator's commands on files, and on the database as a whole. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "interp/program_reader.h"
#include "server/admin/handlers.h"
#include "server/admin/import.h"
#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/session/copied_program.h"
#include "server/session/open_files.h"
#include "server/session/sharing.h"

enum {
    FILE_TYPE_LAST = 127
};

StoreStatus files_find_owner(Database *database, Task *task, Account *account)
{
    const char *owner = task->request.words[0];
    *account = (Account){.disk_quota = task->library_quota};
    if (!owner_is_library(owner)) {
        STORE_TRY(roll_select(database, task, owner));
        *account = task->roll.accounts[0];
        return STORE_OK;
    }
    if (owner[0] == '$' ? owner[1] != '\0' : !text_is_account_name(owner + 1))
        return task_fail(task, EXIT_FAILED, "an owner is a user, $ or *GROUP, not '%.40s'", owner);
    if (!authority_has_group(&task->authority, owner + 1))
        return task_fail(task, EXIT_FAILED, "%s is not allowed: it is no library of your groups",
                         owner);
    return STORE_OK;
}

/* Tries the name as it is, and then as each dialect would shorten it. */
static StoreStatus find_file(Database *database, Task *task, StoredFile *file)
{
    Account account;
    STORE_TRY(files_find_owner(database, task, &account));
    const char *owner = task->request.words[0];
    StoreStatus status = file_find(database, owner, task->request.words[1], file);
    const Dialect *dialect;
    for (size_t i = 0; status == STORE_MISSING && (dialect = dialect_at(i)) != NULL; i++) {
        char name[2 * FILE_NAME_MAX];
        TEXT_COPY(name, task->request.words[1]);
        dialect_tidy_file_name(dialect, name);
        status = file_find(database, owner, name, file);
    }
    if (status == STORE_MISSING && names_group(owner) &&
        group_find(database, owner + 1) == STORE_MISSING)
        return task_fail(task, EXIT_FAILED, "there is no group '%s', so it has no file %s",
                         owner + 1, task->request.words[1]);
    if (status == STORE_MISSING)
        return task_fail(task, EXIT_FAILED, "%s has no file %s", owner, task->request.words[1]);
    return status;
}

static void report_file(void *report, const StoredFile *file)
{
    report_text(report, "name", file->name);
    report_text(report, "kind", files_kind_of(file->type));
    report_number(report, "type", file->type);
    report_text(report, "dialect", file->dialect);
    report_number(report, "size", file->size);
    report_time(report, "modified", file->modified);
    char shared[32] = "";
    if (file->sharing != SHARING_OFF)
        snprintf(shared, sizeof shared, "%s%s", sharing_name(file->sharing),
                 file->is_for_group ? " GROUP" : "");
    report_text(report, "shared", shared);
}

StoreStatus file_list_store(Database *database, Task *task)
{
    Account account;
    STORE_TRY(files_find_owner(database, task, &account));
    if (names_group(task->request.words[0]))
        STORE_TRY(group_require(database, task, task->request.words[0] + 1));
    report_table(&task->report, "There are no files.");
    return file_list(database, task->request.words[0], report_file, &task->report);
}

StoreStatus file_export_store(Database *database, Task *task)
{
    StoredFile file;
    STORE_TRY(find_file(database, task, &file));
    /* Until it is all there, it is the task's to free. */
    char *bytes = task->state;
    const StoreStatus status = file_read_all(database, &file, 0, &bytes);
    task->state = status == STORE_OK ? NULL : bytes;
    if (status == STORE_OK)
        report_bytes(&task->report, bytes, (size_t)file.size);
    return status;
}

/* Finds a file that is to be changed, and keeps it as the task's state. */
static StoreStatus find_file_to_change(Database *database, Task *task, StoredFile *file)
{
    STORE_TRY(find_file(database, task, file));
    if (task->state == NULL && task_state(task, sizeof *file) == NULL)
        return STORE_REFUSED;
    *(StoredFile *)task->state = *file;
    return STORE_OK;
}

void file_change_finish(Task *task)
{
    open_files_doubt(task->server, ((const StoredFile *)task->state)->id);
}

StoreStatus file_remove_store(Database *database, Task *task)
{
    StoredFile file;
    STORE_TRY(find_file_to_change(database, task, &file));
    report_message(&task->report, "Removed %s of %s.", file.name, file.owner);
    return file_remove(database, &file);
}

/* A data file keeps its size, as no program can make one longer. */
StoreStatus file_clear_store(Database *database, Task *task)
{
    Account account;
    StoredFile file;
    STORE_TRY(files_find_owner(database, task, &account));
    STORE_TRY(find_file_to_change(database, task, &file));
    if (file.type == FILE_TYPE_PROGRAM)
        return task_fail(task, EXIT_FAILED, "%s is a program; 'file remove' deletes it", file.name);
    if (file.type == FILE_TYPE_TEXT)
        file.size = 0;
    report_message(&task->report, "Cleared %s of %s.", file.name, file.owner);
    return file_put(database, &file, NULL,
                    session_limit(account.disk_quota, task->usual.disk_quota));
}

StoreStatus file_share_store(Database *database, Task *task)
{
    StoredFile file;
    STORE_TRY(find_file_to_change(database, task, &file));
    if (!sharing_find(task->request.words[2], &file.sharing))
        return task_fail(task, EXIT_USAGE,
                         "a file is shared for read, write or programs, or is off");
    file.is_for_group =
        request_option(&task->request, "group") != NULL && file.sharing != SHARING_OFF;
    if (file.is_for_group && owner_is_library(file.owner))
        return task_fail(task, EXIT_USAGE, "--group is not for a library's file");
    report_message(&task->report, "Sharing of %s of %s is now %s.", file.name, file.owner,
                   sharing_name(file.sharing));
    return file_share(database, &file);
}

static void report_version(void *report, const Version *version)
{
    report_text(report, "name", version->file.name);
    report_number(report, "number", version->number);
    report_text(report, "kind", files_kind_of(version->file.type));
    report_text(report, "dialect", version->file.dialect);
    report_number(report, "size", version->file.size);
    report_time(report, "modified", version->file.modified);
    report_time(report, "replaced", version->kept);
}

StoreStatus file_versions_store(Database *database, Task *task)
{
    const AdminRequest *request = &task->request;
    Account account;
    STORE_TRY(files_find_owner(database, task, &account));
    report_table(&task->report, "There are no earlier versions.");
    return version_list(database, request->words[0],
                        request->word_count > 1 ? request->words[1] : "", 0, VERSIONS_PER_OWNER,
                        report_version, &task->report);
}

StoreStatus file_recover_store(Database *database, Task *task)
{
    const char *const *words = task->request.words;
    char why[SETTINGS_WHY_MAX];
    Account account;
    Version version = {0};
    STORE_TRY(files_find_owner(database, task, &account));
    if (task->request.word_count > 2 &&
        !value_read_number(words[2], UNIT_COUNT, 1, INT64_MAX, &version.number, why))
        return task_fail(task, EXIT_USAGE, "the version's number: %s", why);
    const StoreStatus found = version_find(database, words[0], words[1], version.number, &version);
    if (found == STORE_MISSING)
        return task_fail(task, EXIT_FAILED,
                         "%s has no such version of %s; 'file versions' lists them", words[0],
                         words[1]);
    STORE_TRY(found);
    report_message(&task->report, "Recovered version %lld of %s of %s.", (long long)version.number,
                   version.file.name, version.file.owner);
    return version_recover(database, &version.file,
                           session_limit(account.disk_quota, task->usual.disk_quota));
}

/* Importing. */

/* What has been made of the payload. That is slow work, so none of it is on the store's thread. */
typedef struct {
    const Dialect *tokenised_for;
    bool looks_like_data;
    const Dialect *dialect; /* NULL until this and the file have been decided */
    DialectWishes wishes;
    bool is_compared;
    StoredFile file;
    char text[]; /* if it is a program */
} Import;

const char *import_owner_name(const Task *task, const Account *account)
{
    return account->name[0] != '\0' ? account->name : task->request.words[0];
}

bool import_is_auto(const AdminRequest *request)
{
    const char *named = request_option(request, "dialect");
    return named != NULL && strcasecmp(named, DIALECT_AUTO) == 0;
}

static const char *named_dialect(const AdminRequest *request)
{
    return import_is_auto(request) ? NULL : request_option(request, "dialect");
}

StoreStatus import_choose_dialect(Task *task, const Account *account, const Dialect *native,
                                  const Dialect **dialect)
{
    const char *named = named_dialect(&task->request);
    char why[SETTINGS_WHY_MAX];
    if (named != NULL && !server_setting_checks.dialect(named, why))
        return task_fail(task, EXIT_FAILED, "%s", why);
    *dialect = dialect_find(named != NULL ? named : account->dialect);
    if (*dialect == NULL)
        *dialect = task->default_dialect;
    if (named == NULL && native != NULL && !dialect_is_kin(*dialect, native))
        *dialect = native;
    return STORE_OK;
}

void import_name_from_path(const char *path, char *name, size_t size)
{
    const char *slash = strrchr(path, '/');
    text_copy(name, size, slash != NULL ? slash + 1 : path);
    char *dot = strrchr(name, '.');
    if (dot != NULL && dot != name && text_list_has("bas,basic,txt,tap,ptp,002,003", dot + 1))
        *dot = '\0';
}

static StoreStatus choose_name(Task *task, const Dialect *dialect, StoredFile *file)
{
    const char *given = request_option(&task->request, "name");
    char name[2 * FILE_NAME_MAX];
    if (given != NULL)
        TEXT_COPY(name, given);
    else
        import_name_from_path(task->request.words[1], name, sizeof name);
    dialect_tidy_file_name(dialect, name);
    TEXT_COPY(file->name, name);
    if (!text_is_file_name(name) || strcmp(name, "-") == 0)
        return task_fail(task, EXIT_FAILED,
                         "'%s' will not do for a file's name; give --name, with up to %d "
                         "characters and no blanks",
                         name, STORED_NAME_MAX - 1);
    return STORE_OK;
}

/* What was exported and is put back is still in its own dialect, whatever its owner's is. */
static void keep_dialect(Database *database, const Task *task, Import *import)
{
    StoredFile old;
    if (file_find(database, import->file.owner, import->file.name, &old) == STORE_OK)
        import->wishes.replaced = dialect_find(old.dialect);
    if (import->wishes.replaced != NULL && named_dialect(&task->request) == NULL &&
        import->tokenised_for == NULL)
        import->dialect = import->wishes.replaced;
}

void file_import_prepare(Task *task)
{
    Import *import = task_state(task, sizeof *import);
    if (import == NULL)
        return;
    import->tokenised_for = program_tokenised_for(task->payload, task->payload_length);
    const Dialect *dialect;
    for (size_t i = 0; !import->looks_like_data && (dialect = dialect_at(i)) != NULL; i++)
        import->looks_like_data =
            dialect_recognises_data(dialect, (const uint8_t *)task->payload, task->payload_length);
}

/* Unless it is told, it keeps the type of the file that it replaces, or goes by the contents. */
static StoreStatus choose_type(Database *database, Task *task, StoredFile *file)
{
    static const int kinds[] = {FILE_TYPE_PROGRAM, FILE_TYPE_TEXT, FILE_TYPE_DATA};
    const char *kind = request_option(&task->request, "kind");
    const char *number = request_option(&task->request, "type");
    if (number != NULL) {
        char why[SETTINGS_WHY_MAX];
        int64_t type = 0;
        if (!value_read_number(number, UNIT_COUNT, 0, FILE_TYPE_LAST, &type, why))
            return task_fail(task, EXIT_USAGE, "--type: %s", why);
        file->type = (int)type;
        if (kind != NULL && strcasecmp(kind, files_kind_of(file->type)) != 0)
            return task_fail(task, EXIT_USAGE, "--type %s is of the kind %s, not %s", number,
                             files_kind_of(file->type), kind);
        return STORE_OK;
    }
    for (size_t i = 0; kind != NULL && i < COUNT_OF(kinds); i++) {
        file->type = kinds[i];
        if (strcasecmp(kind, files_kind_of(file->type)) == 0)
            return STORE_OK;
    }
    if (kind != NULL)
        return task_fail(task, EXIT_USAGE, "--kind is program, text or data");
    StoredFile old;
    if (file_find(database, file->owner, file->name, &old) == STORE_OK)
        file->type = old.type;
    else if (((const Import *)task->state)->looks_like_data)
        file->type = FILE_TYPE_DATA;
    else
        file->type = program_is_list_of_items(task->payload, task->payload_length)
                         ? FILE_TYPE_TEXT
                         : FILE_TYPE_PROGRAM;
    return STORE_OK;
}

static StoreStatus keep_text(Task *task, const ProgramText *program)
{
    Import *import = realloc(task->state, sizeof *import + program->length);
    if (import == NULL)
        return task_fail(task, EXIT_FAILED, "out of memory");
    import->file.size = (int64_t)program->length;
    memcpy(import->text, program->text, program->length);
    task->state = import;
    return STORE_MORE;
}

static StoreStatus read_program(Job *job)
{
    Task *task = CONTAINER_OF(job, Task, job);
    Import *import = task->state;
    const char *path = task->request.words[1];
    DialectHint hint = {0};
    if (import_is_auto(&task->request))
        import->dialect =
            program_choose_dialect(&import->wishes, task->payload, task->payload_length).dialect;
    else
        hint = program_hint(import->dialect, task->payload, task->payload_length);

    const Dialect *dialect = import->dialect;
    ProgramText program;
    StoreStatus status;
    char place[16] = "";
    const bool good = program_read(dialect, task->payload, task->payload_length, &program);
    if (program.why[0] == '\0' && hint.text[0] != '\0') {
        TEXT_COPY(program.why, "The line has a mistake in it.");
        program.why_line = hint.line;
    }
    if (program.why_line != 0)
        snprintf(place, sizeof place, ":%u", program.why_line);
    if (!good) {
        status = task_fail(task, EXIT_FAILED,
                           "%s%s: %s Nothing was imported. It was read as a program in %s; see "
                           "--dialect and --kind.%s",
                           path, place, program.why, dialect_name(dialect), hint.text);
    } else if (program.length == 0) {
        status = task_fail(task, EXIT_FAILED, "%s has no program lines in it", path);
    } else {
        /* A warning goes to standard error, though the command succeeds. */
        if (program.why[0] != '\0')
            task_fail(task, EXIT_DONE, "%s%s: %s%s", path, place, program.why, hint.text);
        status = keep_text(task, &program);
    }
    program_text_free(&program);
    return status;
}

/* Decides what the file is to be, once, so that all its pieces agree. */
static StoreStatus plan_import(Database *database, Task *task, const Account *account)
{
    Import *import = task->state;
    StoredFile *file = &import->file;
    STORE_TRY(import_choose_dialect(task, account, import->tokenised_for, &import->dialect));
    TEXT_COPY(file->owner, import_owner_name(task, account));
    import->wishes = (DialectWishes){account_dialects(account, task->offered_dialects),
                                     .present = import->dialect};
    STORE_TRY(choose_name(task, import->dialect, file));
    keep_dialect(database, task, import);
    STORE_TRY(choose_type(database, task, file));
    file->size = (int64_t)task->payload_length;
    if (file->size > FILE_SIZE_MAX)
        return task_fail(task, EXIT_FAILED, "a file holds at most %d bytes", FILE_SIZE_MAX);
    return file->type == FILE_TYPE_PROGRAM ? job_compute(&task->job, read_program) : STORE_OK;
}

StoreStatus file_import_store(Database *database, Task *task)
{
    Import *import = task->state;
    StoredFile *file = &import->file;
    Account account;
    STORE_TRY(files_find_owner(database, task, &account));
    if (import->dialect == NULL)
        STORE_TRY(plan_import(database, task, &account));
    if (file->type == FILE_TYPE_PROGRAM && import_is_auto(&task->request) && !import->is_compared)
        import->dialect =
            copied_program_dialect(database, file->owner, import->text, (size_t)file->size,
                                   &import->wishes, import->dialect);
    import->is_compared = true;
    TEXT_COPY(file->dialect, dialect_name(import->dialect));
    STORE_TRY(file_put(database, file,
                       file->type == FILE_TYPE_PROGRAM ? import->text : task->payload,
                       session_limit(account.disk_quota, task->usual.disk_quota)));
    report_message(&task->report, "Imported %s for %s: %s %s, %lld bytes.", file->name, file->owner,
                   file->dialect, files_kind_of(file->type), (long long)file->size);
    return STORE_OK;
}

/* The database. */

void backup_prepare(Task *task)
{
    char why[STORE_WHY_MAX];
    if (database_backup(task->folder, task->request.words[0], why))
        report_message(&task->report, "Backed up to %s.", task->request.words[0]);
    else
        task_fail(task, EXIT_FAILED, "%s", why);
}

static void report_problem(void *report, const char *problem)
{
    report_text(report, "problem", problem);
}

void check_prepare(Task *task)
{
    report_table(&task->report, "");
    const size_t count =
        database_check(task->folder, report_problem, &task->report, &task->is_cancelled);
    task->report.is_verdict = true;
    if (count == 0)
        report_message(&task->report, "The database is ok.");
    else
        task_fail(task, EXIT_FAILED, "the database has %zu problem%s", count,
                  count == 1 ? "" : "s");
}
