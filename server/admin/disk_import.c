/* `file import` of a whole disk. One job checks the owner, and then each file has a job
 * of its own, so that it is stored whole or not at all, whatever becomes of the others. */
#include <stdlib.h>
#include <string.h>

#include "server/admin/disk.h"
#include "server/admin/handlers.h"
#include "server/admin/import.h"
#include "server/base/log.h"
#include "server/session/file_job.h"
#include "server/session/session.h"

enum {
    DRIVE_LAST = 7
};

typedef struct {
    StoredFile file;
    bool is_read; /* as a program, or it has been tried */
    bool is_imported;
    bool replaces;
    char note[SETTINGS_WHY_MAX]; /* why it was left out, or else a warning */
} Item;

typedef struct {
    Disk disk;
    int64_t drive;
    const Dialect *dialect;
    Item items[DISK_ENTRIES_MAX]; /* one for each entry */
    Item *item;                   /* that is being stored; NULL in the first job */
    ProgramText program;          /* its text, once that has been read */
} DiskImport;

bool import_is_of_disk(const AdminRequest *request, const char *path)
{
    const char *dot = strrchr(path, '.');
    if (request_option(request, "drive") != NULL)
        return true;
    return dot != NULL && text_list_has("nsi,dsk", dot + 1) &&
           request_option(request, "kind") == NULL && request_option(request, "type") == NULL;
}

static void prepare(Task *task)
{
    const AdminRequest *request = &task->request;
    const char *drive = request_option(request, "drive");
    char why[SETTINGS_WHY_MAX];
    DiskImport *import = task_state(task, sizeof *import);
    if (import == NULL)
        return;
    if (request_option(request, "name") != NULL || request_option(request, "kind") != NULL ||
        request_option(request, "type") != NULL)
        task_fail(task, EXIT_USAGE,
                  "a disk's files keep their own names and types; to store the image itself as "
                  "one file, give --kind data and no --drive");
    else if (!value_read_number(drive != NULL ? drive : "1", UNIT_COUNT, 1, DRIVE_LAST,
                                &import->drive, why))
        task_fail(task, EXIT_USAGE, "--drive: %s", why);
    else if (!disk_read(task->payload, task->payload_length, &import->disk, why))
        task_fail(task, EXIT_FAILED, "%s: %s. Nothing was imported.", request->words[1], why);
}

/* The first job. */

/* A disk does not say what precision wrote its data, so that is the operator's or the owner's. */
static StoreStatus choose_dialect(Task *task, const Account *account, const Dialect **dialect)
{
    const Disk *disk = &((const DiskImport *)task->state)->disk;
    const Dialect *plain = disk_dialect(disk);
    STORE_TRY(import_choose_dialect(task, account, plain, dialect));
    if (disk_suits(disk, *dialect))
        return STORE_OK;
    return task_fail(task, EXIT_FAILED, "this disk of %s is for %s, and not for %s",
                     disk->format->title, dialect_name(plain), dialect_name(*dialect));
}

/* The name is the one that a program on the disk would ask for. But here a blank ends a name, and a
 * first $ or * means a library. */
static void choose_name(const DiskImport *import, const DiskEntry *entry, Item *item)
{
    char *name = item->file.name;
    TEXT_COPY(item->file.name, entry->name);
    for (char *c = name; *c != '\0'; c++) {
        if (*c == ' ' || (c == name && strchr("$*", *c) != NULL))
            *c = import->disk.format->name_filler;
    }
    if (strcmp(name, entry->name) != 0)
        snprintf(item->note, sizeof item->note, "On the disk it is '%s'.", entry->name);
    const size_t length = strlen(name);
    if (import->disk.format->has_drive_in_names)
        snprintf(name + length, sizeof item->file.name - length, ",%d", (int)import->drive);
    dialect_tidy_file_name(import->dialect, name);
}

static StoreStatus plan(Task *task, const Account *account)
{
    static const char *const reasons[] = {
        [ENTRY_LABEL] = "It is only a label of the disk.",
        [ENTRY_BAD_NAME] = "Its name is damaged.",
        [ENTRY_OFF_DISK] = "It is damaged: it runs past the end of the disk.",
        [ENTRY_BROKEN] = "It is damaged: its type or its chain of sectors makes no sense.",
    };
    DiskImport *import = task->state;
    STORE_TRY(choose_dialect(task, account, &import->dialect));
    for (size_t i = 0; i < import->disk.count; i++) {
        const DiskEntry *entry = &import->disk.entries[i];
        Item *item = &import->items[i];
        item->file = (StoredFile){.type = entry->type, .size = (int64_t)entry->length};
        TEXT_COPY(item->file.owner, import_owner_name(task, account));
        TEXT_COPY(item->file.dialect, dialect_name(import->dialect));
        if (entry->kind == ENTRY_FILE) {
            choose_name(import, entry, item);
        } else {
            TEXT_COPY(item->file.name, entry->name);
            TEXT_COPY(item->note, reasons[entry->kind]);
        }
    }
    return STORE_OK;
}

/* Each file's job. */

static const DiskEntry *entry_of(const DiskImport *import, const Item *item)
{
    return &import->disk.entries[item - import->items];
}

static StoreStatus read_program(Job *job)
{
    Task *task = CONTAINER_OF(job, Task, job);
    DiskImport *import = task->state;
    Item *item = import->item;
    ProgramText *program = &import->program;
    const DiskEntry *entry = entry_of(import, item);
    item->is_read = true;
    if (!disk_read_program(&import->disk, entry, import->dialect, program))
        return entry->may_be_listing ? STORE_MORE
                                     : task_fail(task, EXIT_FAILED, "%s", program->why);
    item->file.type = FILE_TYPE_PROGRAM;
    const size_t used = strlen(item->note);
    if (program->why[0] != '\0')
        snprintf(item->note + used, sizeof item->note - used, "%s%s", used > 0 ? " " : "",
                 program->why);
    item->file.size = (int64_t)program->length;
    return STORE_MORE;
}

static StoreStatus store_item(Database *database, Task *task, const Account *account)
{
    DiskImport *import = task->state;
    Item *item = import->item;
    StoredFile *file = &item->file;
    for (const Item *earlier = import->items; earlier < item; earlier++) {
        if (earlier->is_imported && strcmp(earlier->file.name, file->name) == 0)
            return task_fail(task, EXIT_FAILED, "An earlier file on the disk has that name.");
    }
    const DiskEntry *entry = entry_of(import, item);
    if ((file->type == FILE_TYPE_PROGRAM || entry->may_be_listing) && !item->is_read)
        return job_compute(&task->job, read_program);
    const void *bytes = import->program.text;
    if (file->type != FILE_TYPE_PROGRAM)
        bytes = disk_file_bytes(&import->disk, entry);
    StoredFile old;
    item->replaces = file_find(database, file->owner, file->name, &old) == STORE_OK;
    return file_put(database, file, bytes,
                    session_limit(account->disk_quota, task->usual.disk_quota));
}

static StoreStatus store(Database *database, Task *task)
{
    const DiskImport *import = task->state;
    Account account;
    STORE_TRY(files_find_owner(database, task, &account));
    return import->item == NULL ? plan(task, &account) : store_item(database, task, &account);
}

/* Between the jobs. */

/* The first file from `item` on, or NULL. */
static Item *next_file(DiskImport *import, Item *item)
{
    for (; item < import->items + import->disk.count; item++) {
        if (entry_of(import, item)->kind == ENTRY_FILE)
            return item;
    }
    return NULL;
}

static bool go_on(Task *task)
{
    DiskImport *import = task->state;
    Item *item = import->item;
    if (item == NULL) {
        import->item = next_file(import, import->items);
        return task->status == EXIT_DONE;
    }
    program_text_free(&import->program);
    item->is_imported = task->status == EXIT_DONE;
    if (!item->is_imported)
        TEXT_COPY(item->note, task->error);
    task->status = EXIT_DONE;
    task->error[0] = '\0';

    /* Each of the others would only wait for the database, to fail the same way. */
    const bool is_hopeless = task->job.status == STORE_FAILED;
    while ((item = next_file(import, item + 1)) != NULL && is_hopeless)
        TEXT_COPY(item->note, "It was not tried, as the database had failed.");
    import->item = item;
    return item != NULL;
}

static void report_item(Report *report, const Item *item)
{
    report_text(report, "name", item->file.name);
    report_text(report, "kind", files_kind_of(item->file.type));
    report_number(report, "type", item->file.type);
    report_number(report, "size", item->file.size);
    report_text(report, "result",
                !item->is_imported ? "left out"
                : item->replaces   ? "replaced"
                                   : "imported");
    report_text(report, "note", item->note);
}

static void finish(Task *task)
{
    const DiskImport *import = task->state;
    size_t files = 0;
    size_t lost = 0;
    report_table(&task->report, "");
    task->report.is_verdict = true;
    for (size_t i = 0; i < import->disk.count; i++) {
        const bool is_file = import->disk.entries[i].kind != ENTRY_LABEL;
        report_item(&task->report, &import->items[i]);
        files += is_file;
        lost += is_file && !import->items[i].is_imported;
    }
    if (lost > 0)
        task_fail(task, EXIT_FAILED, "%s: %zu of its %zu files %s left out", task->request.words[1],
                  lost, files, lost == 1 ? "was" : "were");
}

const AdminCommand disk_import_command = {
    "file import",      .flags = IS_FOR_TEACHERS | WRITES | SENDS_FILE,
    .prepare = prepare, .store = store,
    .finish = finish,   .go_on = go_on};
