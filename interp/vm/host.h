/* Asking the host for a file operation, from an instruction that is run again when it is done. */
#ifndef INTERP_VM_HOST_H
#define INTERP_VM_HOST_H

#include "interp/vm/fault.h"

/* Takes the reply to a request that no instruction waits on. */
typedef void (*HostHandler)(Basic *basic, const FileReply *reply);

typedef struct {
    FileRequest request;
    bool pending;
    HostHandler handler;

    bool answered;
    FileReply reply;
    char *data; /* our own copy of the reply's, with a NUL after it */
    char why[BASIC_WHY_MAX];
} Host;

/* The first time, sends the request and waits. The next, returns STEP_NEXT with the answer in
 * basic->host.reply. An instruction that asks twice must count in basic->progress.phase. */
Step host_ask(Basic *basic, const FileRequest *request);

/* The same, but fails if the operation did. */
Step host_do(Basic *basic, const FileRequest *request);

/* Fails as the last reply did. */
Step host_fail(Basic *basic);

/* Sends a request whose reply goes to `handler`, and waits. */
Step host_post(Basic *basic, const FileRequest *request, HostHandler handler);

void host_deliver(Basic *basic, const FileReply *reply);
void host_drop_data(Basic *basic);

Fault host_fault(FileStatus status);

/* Starts a request for a named file. Fails if the name is empty or too long. */
Step host_name_file(Basic *basic, FileRequest *request, const char *name, size_t length);

#endif
