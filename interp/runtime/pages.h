/* The cache of open files' pages. An instruction first has the pages that it needs brought in,
 * waiting as often as that takes, and then does its work in one go.
 *
 * The changed pages of a file that takes turns are held here until it is closed, while there is a
 * slot for them. */
#ifndef INTERP_RUNTIME_PAGES_H
#define INTERP_RUNTIME_PAGES_H

#include "interp/base/file_request.h"
#include "interp/runtime/spare_pages.h"
#include "interp/runtime/types.h"
#include "interp/vm/failure.h"

enum {
    PAGES_CACHED = 32,                                    /* besides those that are held */
    PAGES_SPAN_MAX = (PAGES_CACHED - 2) * FILE_PAGE_SIZE, /* that can be asked for at once */
};

/* Channels that have one file open share this, so each sees what the other wrote. */
typedef struct {
    int64_t id;
    char name[FILE_NAME_MAX + 1];
    uint32_t size;
    uint32_t stored_size; /* as the host has it */
    unsigned users;
    bool claimed;
    bool takes_turns;
    bool is_updated; /* by several at once, a block at a time, so none of it is cached */
    bool is_read_only;
    bool ends_with_run;
    bool goes_when_closed; /* it has been renamed, and `name` is the one that it had */
    bool was_name_bare;
    int type;
    bool becomes_data;  /* with the next write */
    bool starts_afresh; /* it has been emptied, and the host has yet to hear */
    bool is_in_doubt;   /* the host is to be asked before it is used again */
    bool is_spoilt;     /* some of its held changes were refused, so none may follow */
    char author[FILE_OWNER_MAX + 1];
} OpenFile;

typedef struct {
    OpenFile *file; /* NULL if the slot is free */
    uint32_t number;
    bool dirty;
    uint64_t used_at;
    uint8_t *bytes;
} Page;

typedef struct {
    Page *slots;       /* FILE_PAGES_MAX of them, once any is needed */
    size_t slots_used; /* none after these has ever been */
    uint64_t clock;
    Page *recent;
    SparePages spare;    /* a page is never both there and in a slot */
    OpenFile *busy_file; /* what the request under way is for */
    Page *busy_page;
    FilePage *outgoing;
    Fault fault; /* of a request that failed, until an instruction raises it */
    char why[BASIC_WHY_MAX];
} Pages;

/* Waits until the bytes from `offset` are in the cache, and if `to_write`, may be changed. */
Step pages_ready(Runtime *runtime, OpenFile *file, uint32_t offset, size_t length, bool to_write);

/* These two need pages_ready first. Writing past the end makes the file longer. */
void pages_read(Runtime *runtime, OpenFile *file, uint32_t offset, void *out, size_t length);
void pages_write(Runtime *runtime, OpenFile *file, uint32_t offset, const void *bytes,
                 size_t length);

/* Waits until the host has all that was written. What it refuses is dropped, and the error waits
 * for pages_check. A file with no users is closed by the same request. */
Step pages_flush(Runtime *runtime, OpenFile *file);

/* Whether there is anything to flush. */
bool pages_have_changes(const Runtime *runtime, const OpenFile *file);

/* A HostHandler that keeps any error for pages_check. */
void pages_take_reply(Runtime *runtime, const FileReply *reply);

/* Raises, once, the error of a request that failed. */
Step pages_check(Runtime *runtime);

void pages_forget(Runtime *runtime, const OpenFile *file);
void pages_free(Runtime *runtime);

#endif
