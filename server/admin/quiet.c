/* group quiet: stopping a class's TELL, MAIL and sharing, as for a test. */
#include <string.h>

#include "server/admin/handlers.h"
#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/session/open_files.h"

typedef struct {
    bool is_on;
    char named[NAME_LIST_SIZE];
    char all[CONSOLE_LIST_SIZE]; /* that are quiet afterwards */
} Quieting;

StoreStatus group_quiet_store(Database *database, Task *task)
{
    const AdminRequest *request = &task->request;
    Quieting *state = task_state(task, sizeof *state);
    if (state == NULL)
        return STORE_REFUSED;
    const char *group = request->word_count > 1 ? request->words[1] : NULL;
    if (!value_read_switch(request->words[0], &state->is_on) ||
        (group == NULL && task->authority.teaches[0] == '\0'))
        return task_fail(task, EXIT_USAGE, "say on or off, and which group");
    TEXT_COPY(state->named, group != NULL ? group + names_group(group) : task->authority.teaches);
    if (group != NULL)
        STORE_TRY(group_require(database, task, state->named));

    char names[NAME_LIST_SIZE];
    TEXT_COPY(names, state->named);
    STORE_TRY(option_get(database, QUIET_GROUPS_OPTION, state->all, sizeof state->all));
    for (char *rest = names, *name; (name = strsep(&rest, ",")) != NULL;) {
        if (!state->is_on)
            text_list_remove(state->all, name);
        else if (!text_list_add(state->all, sizeof state->all, name))
            return task_fail(task, EXIT_FAILED, "too many groups are quiet");
    }
    return option_set(database, QUIET_GROUPS_OPTION, state->all);
}

void group_quiet_finish(Task *task)
{
    Server *server = task->server;
    const Quieting *state = task->state;
    FOR_EACH_SESSION (session, server) {
        const Account *account = &session->user.account;
        if (account_is_quiet(account, state->all) !=
            account_is_quiet(account, server->console.quiet_groups))
            session_notify(session, "TELL, MAIL and sharing are %s.",
                           state->is_on ? "off for now: your class is to be quiet" : "on again");
    }
    TEXT_COPY(server->console.quiet_groups, state->all);
    open_files_doubt(server, ALL_OPEN_FILES);
    report_message(&task->report, "Quiet is %s for %s.", state->is_on ? "on" : "off", state->named);
}
