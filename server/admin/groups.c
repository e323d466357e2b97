/* group list, export and remove. */
#include "server/admin/handlers.h"
#include "server/admin/roll.h"

static const char *group_named(const Task *task)
{
    return task->request.words[0] + names_group(task->request.words[0]);
}

static void report_group(void *context, const Group *group)
{
    Task *task = context;
    Report *report = &task->report;
    if (!authority_has_group(&task->authority, group->name))
        return;
    report_text(report, "name", group->name);
    report_number(report, "members", group->members);
    report_number(report, "disk_used", group->disk_used);
    report_number(report, "library_files", group->library_files);
    report_number(report, "library_bytes", group->library_bytes);
}

StoreStatus group_list_store(Database *database, Task *task)
{
    report_table(&task->report, "There are no groups.");
    return group_list(database, report_group, task);
}

static void report_file(void *report, const StoredFile *file)
{
    report_text(report, "owner", file->owner);
    report_text(report, "name", file->name);
}

/* Only lists the files. The operator's side fetches them: see console/group_export.c. */
StoreStatus group_export_store(Database *database, Task *task)
{
    char library[STORED_NAME_MAX + 2];
    STORE_TRY(roll_select_group(database, task, group_named(task)));
    report_table(&task->report, "There are no files.");
    for (size_t i = 0; i < task->roll.count; i++)
        STORE_TRY(file_list(database, task->roll.accounts[i].name, report_file, &task->report));
    snprintf(library, sizeof library, "*%s", group_named(task));
    return file_list(database, library, report_file, &task->report);
}

StoreStatus group_remove_store(Database *database, Task *task)
{
    STORE_TRY(roll_select_group(database, task, group_named(task)));
    for (size_t i = 0; i < task->roll.count; i++)
        STORE_TRY(account_remove(database, task->roll.accounts[i].name));
    STORE_TRY(collections_remove(database, group_named(task)));
    return group_remove_library(database, group_named(task));
}

void group_remove_finish(Task *task)
{
    users_end_removed(task);
    report_message(&task->report, "Removed the group %s, with its library and %zu user%s.",
                   group_named(task), task->roll.count, task->roll.count == 1 ? "" : "s");
}
