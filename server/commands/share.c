/* SHARE: letting others use a file. */
#include <string.h>
#include <strings.h>

#include "server/commands/commands.h"
#include "server/session/open_files.h"
#include "server/session/sharing.h"

typedef struct {
    FileJob base;
    Sharing sharing;
    bool is_for_group;
} ShareJob;

static StoreStatus share(Database *database, Job *work)
{
    ShareJob *job = (ShareJob *)work;
    return sharing_set(database, &job->base, job->sharing, job->is_for_group);
}

static void after_sharing(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    if (files_succeeded(job)) {
        open_files_doubt(session->server, job->file.id);
        sharing_describe(job, job->why, sizeof job->why);
    }
    session_reply(session, "%s", job->why);
}

static bool read_arguments(const Session *session, const char *arguments, ShareJob *job)
{
    char level[16];
    if (!files_take_name(session, &arguments, job->base.request.name) ||
        !text_take_word(&arguments, level, sizeof level) || !sharing_find(level, &job->sharing))
        return false;
    job->is_for_group = strcasecmp(arguments, "GROUP") == 0;
    return job->is_for_group || arguments[0] == '\0';
}

void command_share(Session *session, const char *arguments)
{
    ShareJob job = {files_job(session, true, share, after_sharing)};
    if (arguments[0] == '\0' || strcmp(arguments, "$") == 0 || strcmp(arguments, "*") == 0)
        catalog_shares(session, arguments);
    else if (read_arguments(session, arguments, &job))
        session_submit(session, &job.base.base, sizeof job);
    else
        session_reply(session, "Type SHARE, a file's name, and READ, WRITE, PROGRAMS or OFF. Add "
                               "the word GROUP to share it with your group alone.");
}
