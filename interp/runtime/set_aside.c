#include "interp/runtime/set_aside.h"

#include <stdio.h>
#include <string.h>

#include "interp/runtime/runtime.h"

enum {
    PHASE_FIND = 1,
    PHASE_SET_ASIDE, /* progress.index says which of the open files */
    PHASE_GONE,
    PHASE_STILL_THERE
};

static Step close_channels_on(Runtime *runtime, const OpenFile *file)
{
    for (uint32_t number = 0; number < CHANNEL_COUNT; number++) {
        if (channel_at(runtime, number)->file == file)
            TRY(channel_close(runtime, number));
    }
    return STEP_NEXT;
}

/* Frees the name, if a channel has that file open. */
static Step set_aside(Runtime *runtime, FileRequest request)
{
    Progress *progress = &runtime->machine.progress;
    OpenFile *file;
    if (progress->phase <= PHASE_FIND) {
        TRY(channels_find_file(runtime, request, &file));
        *progress = file == NULL
                        ? (Progress){PHASE_STILL_THERE}
                        : (Progress){PHASE_SET_ASIDE, (uint32_t)(file - runtime->channels.files)};
    }
    if (progress->phase != PHASE_SET_ASIDE)
        return STEP_NEXT;
    file = &runtime->channels.files[progress->index];
    if (file->takes_turns || file->is_updated) {
        TRY(close_channels_on(runtime, file));
        progress->phase = PHASE_STILL_THERE;
        return STEP_NEXT;
    }
    request.operation = FILE_RENAME;
    snprintf(request.new_name, sizeof request.new_name, "%.*sTEMP%lld.TMP",
             request.name[0] == '$' || request.name[0] == '*', request.name, (long long)file->id);
    TRY(host_do(runtime, &request));
    memcpy(file->name, runtime->host.request.name, sizeof file->name);
    file->was_name_bare = request.is_bare;
    file->goes_when_closed = true;
    progress->phase = PHASE_GONE;
    return STEP_NEXT;
}

Step set_aside_and_open(Runtime *runtime, uint32_t number, FileRequest request)
{
    const Progress *progress = &runtime->machine.progress;
    TRY(set_aside(runtime, request));
    if (progress->phase == PHASE_GONE)
        request.predecessor = runtime->channels.files[progress->index].id;
    return channel_open(runtime, number, request);
}

Step set_aside_or_destroy(Runtime *runtime, FileRequest request)
{
    TRY(set_aside(runtime, request));
    return runtime->machine.progress.phase == PHASE_GONE ? STEP_NEXT : host_do(runtime, &request);
}
