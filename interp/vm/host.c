#include "interp/vm/host.h"

#include <stdio.h>
#include <string.h>

#include "interp/vm/machine.h"

Step host_post(Basic *basic, const FileRequest *request, HostHandler handler)
{
    basic->host.request = *request;
    basic->host.handler = handler;
    basic->host.pending = true;
    return wait_for(basic, BASIC_WANTS_FILE);
}

Step host_ask(Basic *basic, const FileRequest *request)
{
    Host *host = &basic->host;
    if (!host->answered)
        return host_post(basic, request, NULL);
    host->answered = false;
    if (host->reply.length > 0 && host->data == NULL)
        return fail(basic, FAULT_PROGRAM_TOO_LARGE);
    return STEP_NEXT;
}

Fault host_fault(FileStatus status)
{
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
    default:
        return FAULT_FILE_REFUSED;
    }
}

Step host_fail(Basic *basic)
{
    return fail_because(basic, host_fault(basic->host.reply.status), "%s", basic->host.why);
}

Step host_do(Basic *basic, const FileRequest *request)
{
    TRY(host_ask(basic, request));
    return basic->host.reply.status == FILE_OK ? STEP_NEXT : host_fail(basic);
}

void host_drop_data(Basic *basic)
{
    heap_free(&basic->heap, basic->host.data);
    basic->host.data = NULL;
}

void host_deliver(Basic *basic, const FileReply *reply)
{
    Host *host = &basic->host;
    host->pending = false;
    if (host->handler != NULL) {
        host->handler(basic, reply);
        return;
    }
    host_drop_data(basic);
    if (reply->length > 0) {
        host->data = heap_allocate(&basic->heap, reply->length + 1);
        if (host->data != NULL)
            memcpy(host->data, reply->data, reply->length);
    }
    snprintf(host->why, sizeof host->why, "%s", reply->why != NULL ? reply->why : "");
    host->reply = *reply;
    host->reply.data = host->data;
    host->reply.why = host->why;
    host->answered = true;
}

Step host_name_file(Basic *basic, FileRequest *request, const char *name, size_t length)
{
    if (length == 0 || length > FILE_NAME_MAX || memchr(name, '\0', length) != NULL)
        return fail_because(basic, FAULT_FILE_NAME, "A file name has from 1 to %d characters.",
                            FILE_NAME_MAX);
    memcpy(request->name, name, length);
    request->name[length] = '\0';
    dialect_tidy_file_name(basic->dialect, request->name);
    return STEP_NEXT;
}
