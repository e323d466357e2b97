/* Asking the host for a file operation, from an instruction that is run again when it is done. */
#ifndef INTERP_RUNTIME_FILE_HOST_H
#define INTERP_RUNTIME_FILE_HOST_H

#include "interp/base/file_request.h"
#include "interp/runtime/types.h"
#include "interp/vm/failure.h"

/* Takes the reply to a request that no instruction waits on. */
typedef void (*HostHandler)(Runtime *runtime, const FileReply *reply);

typedef struct {
    FileRequest request;
    bool pending;
    HostHandler handler;

    bool answered;
    FileReply reply;
    char *data; /* the reply's or the request's, from malloc and counted in the heap */
    size_t data_size;
    char why[BASIC_WHY_MAX];
} Host;

/* The first time, sends the request and waits. The next, returns STEP_NEXT with the answer in
 * runtime->host.reply. An instruction that asks twice must count in machine->progress.phase. */
Step host_ask(Runtime *runtime, const FileRequest *request);

/* The same, but fails if the operation did. */
Step host_do(Runtime *runtime, const FileRequest *request);

/* As host_do, to give the file that one request names the name in the other. */
Step host_rename(Runtime *runtime, FileRequest from, const FileRequest *to);

/* Fails as the last reply did. */
Step host_fail(Runtime *runtime);

/* Sends a request whose reply goes to `handler`, and waits. */
Step host_post(Runtime *runtime, const FileRequest *request, HostHandler handler);

void host_deliver(Runtime *runtime, const FileReply *reply);

/* Replaces the data with `size` bytes: those of `block`, or fresh ones if that is NULL. If there is
 * no room, there is then none. */
void host_keep_data(Runtime *runtime, void *block, size_t size);
void host_drop_data(Runtime *runtime);

Fault host_fault(const Runtime *runtime, FileStatus status);

typedef struct {
    const char *implied_suffix[3]; /* dropped from the end of a name, in this order */

    /* For host_name_file_cut. */
    uint8_t longest_stem, longest_extension;
    uint8_t longest_bare; /* of a name with no extension */
    bool marks_programs;  /* with the suffix, so that PHONE and PHONE.BAS are two files */
} FileNameRules;

/* Makes a name canonical in place: upper case, less any implied suffix. */
void file_name_tidy(const FileNameRules *rules, char *name);

/* Starts a request for a named file. Fails if the name is empty or too long. */
Step host_name_file(Runtime *runtime, FileRequest *request, const char *name, size_t length);

/* How many of a name's characters say whose it is: a library's sign, or a name and a slash. */
size_t file_name_owner_length(const char *name, size_t length);

/* As host_name_file, but what follows the owner is cut to the dialect's stem and extension. A file
 * that was given the longer name in some other way is still found. */
Step host_name_file_cut(Runtime *runtime, FileRequest *request, const char *name, size_t length);

#endif
