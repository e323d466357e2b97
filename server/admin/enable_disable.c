/* Turning dialects and serial lines on and off. */
#include <string.h>

#include "server/admin/handlers.h"
#include "server/base/log.h"
#include "server/session/session.h"

void dialect_list_finish(Task *task)
{
    const Dialect *dialect;
    report_table(&task->report, "");
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        report_text(&task->report, "name", dialect_name(dialect));
        report_flag(&task->report, "enabled", server_offers(task->server, dialect));
        report_flag(&task->report, "default", dialect == server_default_dialect(task->server));
        report_text(&task->report, "title", dialect_title(dialect));
    }
}

void line_list_finish(Task *task)
{
    static const char *const flows[] = {"none", "xonxoff", "rtscts"};
    Report *report = &task->report;
    ServerControl *control = task->server->control;
    PortStatus port;
    report_table(report, "There are no serial lines.");
    for (size_t i = 0; control->port_status(control, i, &port); i++) {
        const SerialOptions *options = port.options;
        const char format[] = {(char)('0' + options->data_bits), options->parity,
                               (char)('0' + options->stop_bits), '\0'};
        report_number(report, "line", (int64_t)i + 1);
        report_text(report, "device", options->device);
        report_text(report, "state", port.state);
        report_number(report, "speed", options->baud);
        report_text(report, "format", format);
        report_text(report, "flow", flows[options->flow]);
        report_text(report, "type", options->type->name);
        report_text(report, "user", port.user);
        report_text(report, "trouble", port.trouble);
    }
}

void line_reset_finish(Task *task)
{
    ServerControl *control = task->server->control;
    const char *device = task->request.words[0];
    const char *refusal = control->reset_port(control, device);
    if (refusal != NULL)
        task_fail(task, EXIT_FAILED, "%s cannot be reset: %s", device, refusal);
    else
        report_message(&task->report, "%s is reset.", device);
}

/* Makes `word` be in a list, or not. False if there is no room. */
static bool set_member(char list[CONSOLE_LIST_SIZE], const char *word, bool is_member)
{
    text_list_remove(list, word);
    return !is_member || text_list_add(list, CONSOLE_LIST_SIZE, word);
}

static bool is_verb(const Task *task, const char *verb)
{
    return strcmp(strchr(task->request.command->name, ' ') + 1, verb) == 0;
}

static StoreStatus read_choices(Database *database, Task *task)
{
    return task_state(task, sizeof(ConsoleSettings)) != NULL
               ? console_settings_read(database, task->state)
               : STORE_REFUSED;
}

StoreStatus dialect_choose_store(Database *database, Task *task)
{
    char why[SETTINGS_WHY_MAX];
    if (!server_setting_checks.dialect(task->request.words[0], why))
        return task_fail(task, EXIT_FAILED, "%s", why);
    const Dialect *dialect = dialect_find(task->request.words[0]);
    const char *name = dialect_name(dialect);
    STORE_TRY(read_choices(database, task));
    ConsoleSettings *console = task->state;
    if (is_verb(task, "disable") && dialect == task->default_dialect)
        return task_fail(task, EXIT_FAILED,
                         "%s is the default; choose another with 'dialect default' first", name);
    if (is_verb(task, "default") && text_list_has(console->disabled_dialects, name))
        return task_fail(task, EXIT_FAILED, "%s is disabled; enable it first", name);
    if (is_verb(task, "default"))
        TEXT_COPY(console->default_dialect, name);
    set_member(console->disabled_dialects, name, is_verb(task, "disable"));
    return console_settings_write(database, console);
}

StoreStatus line_choose_store(Database *database, Task *task)
{
    STORE_TRY(read_choices(database, task));
    ConsoleSettings *console = task->state;
    if (!set_member(console->disabled_ports, task->request.words[0], is_verb(task, "disable")))
        return task_fail(task, EXIT_FAILED,
                         "too many lines are disabled; take some out of the settings instead");
    return console_settings_write(database, console);
}

void choose_finish(Task *task)
{
    Server *server = task->server;
    server->console = *(const ConsoleSettings *)task->state;
    if (server->control != NULL && !server->stopping) {
        server->control->update_ports(server->control);
        sessions_apply_settings(server);
    }
    report_message(&task->report, "%s is %s.", task->request.words[0],
                   is_verb(task, "default")  ? "the default"
                   : is_verb(task, "enable") ? "enabled"
                                             : "disabled");
}
