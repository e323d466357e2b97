#include "interp/runtime/file_host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/runtime/runtime.h"
#include "interp/text/characters.h"

Step host_post(Runtime *runtime, const FileRequest *request, HostHandler handler)
{
    runtime->host.request = *request;
    runtime->host.handler = handler;
    runtime->host.pending = true;
    return wait_for(&runtime->machine, BASIC_WANTS_FILE);
}

Step host_ask(Runtime *runtime, const FileRequest *request)
{
    Host *host = &runtime->host;
    if (!host->answered)
        return host_post(runtime, request, NULL);
    host->answered = false;
    if (host->reply.length > 0 && host->data == NULL)
        return fail(&runtime->machine, FAULT_PROGRAM_TOO_LARGE);
    return STEP_NEXT;
}

Fault host_fault(const Runtime *runtime, FileStatus status)
{
    if (runtime->rules->file_faults[status] != FAULT_NONE)
        return runtime->rules->file_faults[status];
    switch (status) {
    case FILE_MISSING:
        return FAULT_FILE_MISSING;
    case FILE_EXISTS:
        return FAULT_FILE_EXISTS;
    case FILE_BAD_NAME:
        return FAULT_FILE_NAME;
    case FILE_WRONG_TYPE:
        return FAULT_FILE_TYPE;
    case FILE_NOT_A_PROGRAM:
        return FAULT_BAD_PROGRAM;
    case FILE_DISK_FAILED:
        return FAULT_DISK;
    case FILE_LOCKED:
        return FAULT_FILE_LOCKED;
    default:
        return FAULT_FILE_REFUSED;
    }
}

Step host_fail(Runtime *runtime)
{
    return fail_because(&runtime->machine, host_fault(runtime, runtime->host.reply.status), "%s",
                        runtime->host.why);
}

Step host_do(Runtime *runtime, const FileRequest *request)
{
    TRY(host_ask(runtime, request));
    return runtime->host.reply.status == FILE_OK ? STEP_NEXT : host_fail(runtime);
}

Step host_rename(Runtime *runtime, FileRequest from, const FileRequest *to)
{
    from.operation = FILE_RENAME;
    memcpy(from.new_name, to->name, sizeof from.new_name);
    from.new_name_is_bare = to->is_bare;
    return host_do(runtime, &from);
}

void host_drop_data(Runtime *runtime)
{
    Host *host = &runtime->host;
    if (host->data != NULL)
        heap_uncount(&runtime->machine.heap, host->data_size);
    free(host->data);
    host->data = NULL;
}

void host_keep_data(Runtime *runtime, void *block, size_t size)
{
    Host *host = &runtime->host;
    host_drop_data(runtime);
    if (!heap_count(&runtime->machine.heap, size)) {
        free(block);
        return;
    }
    host->data = block != NULL ? block : malloc(size + 1);
    host->data_size = size;
    if (host->data == NULL)
        heap_uncount(&runtime->machine.heap, size);
}

void host_deliver(Runtime *runtime, const FileReply *reply)
{
    Host *host = &runtime->host;
    host->pending = false;
    if (reply->has_uncut_name)
        memcpy(host->request.name, host->request.uncut_name, sizeof host->request.name);
    if (host->handler != NULL) {
        host->handler(runtime, reply);
        return;
    }
    host_drop_data(runtime);
    if (reply->length > 0 || reply->block != NULL)
        host_keep_data(runtime, reply->block, reply->length);
    if (host->data != NULL && reply->block == NULL && reply->length > 0)
        memcpy(host->data, reply->data, reply->length);
    snprintf(host->why, sizeof host->why, "%s", reply->why != NULL ? reply->why : "");
    host->reply = *reply;
    host->reply.data = host->data;
    host->reply.block = NULL;
    host->reply.why = host->why;
    host->answered = true;
}

void file_name_tidy(const FileNameRules *rules, char *name)
{
    size_t length = 0;
    for (; name[length] != '\0'; length++)
        name[length] = upper_case(name[length]);
    for (size_t i = 0; i < COUNT_OF(rules->implied_suffix); i++) {
        const char *suffix = rules->implied_suffix[i];
        if (suffix != NULL && length > strlen(suffix) &&
            strcmp(name + length - strlen(suffix), suffix) == 0) {
            length -= strlen(suffix);
            name[length] = '\0';
        }
    }
}

Step host_name_file(Runtime *runtime, FileRequest *request, const char *name, size_t length)
{
    if (length == 0 || !file_name_fits(name, length) || memchr(name, '\0', length) != NULL)
        return fail_because(&runtime->machine, FAULT_FILE_NAME,
                            "A file name has from 1 to %d characters.", FILE_OWN_NAME_MAX);
    memcpy(request->name, name, length);
    request->name[length] = '\0';
    file_name_tidy(&runtime->rules->file_names, request->name);
    return STEP_NEXT;
}

size_t file_name_owner_length(const char *name, size_t length)
{
    const char *slash = memchr(name, '/', length);
    if (slash != NULL)
        return (size_t)(slash - name) + 1;
    return length > 0 && (name[0] == '$' || name[0] == '*');
}

Step host_name_file_cut(Runtime *runtime, FileRequest *request, const char *name, size_t length)
{
    const FileNameRules *rules = &runtime->rules->file_names;
    const size_t owner = file_name_owner_length(name, length);
    const char *point = memchr(name + owner, '.', length - owner);
    const size_t before = point != NULL ? (size_t)(point - name) : length;
    const Text start = text_left(
        (Text){name, before}, owner + (point != NULL ? rules->longest_stem : rules->longest_bare));
    const Text end = text_left((Text){name + before, length - before > 1 ? length - before : 0},
                               rules->longest_extension + 1U);
    char cut[2 * BASIC_LINE_MAX];
    const int kept =
        snprintf(cut, sizeof cut, "%.*s%.*s", (int)text_left(start, BASIC_LINE_MAX).length,
                 start.start, (int)end.length, end.start);
    TRY(host_name_file(runtime, request, cut, (size_t)kept));
    request->is_bare = end.length == 0 && rules->marks_programs;
    if ((size_t)kept < length && file_name_fits(name, length)) {
        text_terminate(request->uncut_name, sizeof request->uncut_name, (Text){name, length});
        file_name_tidy(rules, request->uncut_name);
    }
    return STEP_NEXT;
}
