#include "server/session/save_notices.h"

#include <stdio.h>
#include <string.h>

static void tell_of_replacing(const FileJob *job, char *text, size_t size)
{
    const char *name = job->request.name;
    const int length = snprintf(text, size,
                                "That replaced a %s which your workspace did not come from, or "
                                "which had changed since. ",
                                name);
    if (job->is_old_kept)
        snprintf(text + length, size - (size_t)length, "RECOVER %s brings it back.", name);
    else
        snprintf(text + length, size - (size_t)length, "There was no room to keep it for RECOVER.");
}

void save_notices_make(const FileJob *job, SaveNotices *notices)
{
    const ProgramSource *source = &job->asker.program;
    const size_t size = sizeof notices->texts[0];
    notices->count = 0;
    if (!job->request.on_tape && !job->request.is_derived && job->file.replaced != 0 &&
        job->file.replaced != source->file)
        tell_of_replacing(job, notices->texts[notices->count++], size);
    if (job->request.uncut_name[0] != '\0' && job->file.replaced == 0 &&
        strcmp(job->request.uncut_name, job->request.name) != 0)
        snprintf(notices->texts[notices->count++], size,
                 "This dialect cuts long names short, so it is stored as %s.", job->request.name);
    if (source->author[0] != '\0')
        snprintf(notices->texts[notices->count++], size, "This was %s's program. " NOW_YOURS,
                 strcmp(source->author, SEVERAL_AUTHORS) == 0 ? "somebody else" : source->author);
}
