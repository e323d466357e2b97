/* What an interpreter asks of the host's file store. Each request is all or nothing, and what it
 * changed is on disk by the time it is answered. */
#ifndef INTERP_BASE_FILE_REQUEST_H
#define INTERP_BASE_FILE_REQUEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "interp/base/host_types.h"

enum {
    FILE_OWNER_MAX = 32,
    FILE_OWN_NAME_MAX = 32,                             /* with a library's sign */
    FILE_NAME_MAX = FILE_OWNER_MAX + FILE_OWN_NAME_MAX, /* as in ann/GAME */
    FILE_PAGE_SIZE = 4096,
    FILE_PAGES_MAX = 96,   /* in one request */
    FILE_BLOCK_SIZE = 512, /* of what can be locked */
    FILE_SIZE_MAX = 65535 * 256,
};

/* The last may be short. */
static inline uint32_t file_blocks_in(int64_t bytes)
{
    return (uint32_t)((bytes + FILE_BLOCK_SIZE - 1) / FILE_BLOCK_SIZE);
}

/* Types run from 0 to 127. These have a meaning, with the numbers that the originals gave them. */
enum {
    FILE_TYPE_PROGRAM = 2,
    FILE_TYPE_DATA = 3,
    FILE_TYPE_TEXT = 5
};

#define FILE_PRINTER_NAME "PRINTER"

/* Narrows a typed name to what is inside any blanks and quotation marks. Either mark may have been
 * left out. */
void file_name_unquote(const char **name, size_t *length);

/* Whether each part of a name is within its limit. */
bool file_name_fits(const char *name, size_t length);

/* For a program that has had lines from more than one other person. It is no user's name. */
#define SEVERAL_AUTHORS "/"

/* Where a program came from. The interpreter carries this along with the text, and the host decides
 * from it what the program may reach. */
typedef struct {
    int64_t file;                    /* that it was last loaded from or saved in, or 0 */
    bool is_exact;                   /* it is still that file's text */
    char author[FILE_OWNER_MAX + 1]; /* if any of it is somebody else's; else empty */
} ProgramSource;

/* An `author` that is empty changes nothing. */
void program_source_add_author(ProgramSource *source, const char *author);

/* On whose behalf a request is made. */
typedef enum {
    REQUESTER_USER, /* who typed it */
    REQUESTER_PROGRAM,
    REQUESTER_WHOLE_RUN, /* a program that is exact, was started from the top, and has not stopped
                          */
} Requester;

typedef enum {
    FILE_STAT,    /* name -> type, size */
    FILE_CREATE,  /* name, type, size; it reads as zeros */
    FILE_DESTROY, /* name, type */
    FILE_RENAME,  /* name, new_name */
    FILE_OPEN,    /* name, existence; type and size if it is made -> id, type, size, source */
    FILE_CHECK,   /* id: whether it may still be used */
    FILE_CLAIM,   /* id: become its one writer */
    FILE_READ,    /* id, page -> data */
    FILE_WRITE,   /* id, size, pages, starts_afresh, closes */
    FILE_GET,     /* id, channel, block, length: lock those blocks -> data, none past the end */
    FILE_PUT,     /* id, channel, block, data, keeps_lock */
    FILE_UNLOCK,  /* id, channel */
    FILE_CLOSE,   /* id, remove; name, to keep its version under another */
    FILE_LOAD,    /* name, purpose -> source; data, as numbered lines that end in LF */
    FILE_SAVE,    /* name, existence, data -> id */
    FILE_LIST,    /* name is "", "$" or "*" -> data, as FileEntry records */
} FileOperation;

typedef enum {
    FILE_MUST_EXIST,
    FILE_MUST_BE_NEW,
    FILE_EITHER
} FileExistence;

typedef enum {
    LOAD_TO_MERGE,
    LOAD_TO_REPLACE,
    LOAD_TO_CHAIN,
    LOAD_TO_GO_ON /* in the next part of one program, which is to have its variables */
} FileLoadPurpose;

/* Whether the host may answer by changing dialect. If not, the file is read as the asker's. */
static inline bool load_may_change_dialect(FileLoadPurpose purpose)
{
    return purpose == LOAD_TO_REPLACE || purpose == LOAD_TO_CHAIN;
}

typedef struct {
    uint32_t number;
    const uint8_t *bytes;
} FilePage;

typedef struct {
    FileOperation operation;
    char name[FILE_NAME_MAX + 1];
    char uncut_name[FILE_NAME_MAX + 1]; /* if not empty, and a file has it, this is meant instead */
    char new_name[FILE_NAME_MAX + 1];
    bool on_tape; /* the mounted tape, in place of a name */

    /* The name lacks the ending that the dialect gives a program's. If a program is stored under
     * it, another file is meant, whose name has a point added. */
    bool is_bare, new_name_is_bare;
    bool displaces;  /* FILE_SAVE adds that point to a data file that has its name */
    bool replaces;   /* FILE_OPEN starts the file afresh */
    bool updates;    /* FILE_OPEN is for FILE_GET and FILE_PUT, which several may use at once */
    bool is_derived; /* FILE_SAVE makes it from the program, and so is meant to replace it */
    bool keeps_lock;
    bool makes_data; /* FILE_WRITE changes the file's type to that */
    FileExistence existence;
    FileLoadPurpose purpose;
    bool remove;
    bool starts_afresh; /* what was in the file is being replaced */
    bool closes;        /* the file, whether or not the write succeeds */
    int type;
    bool checks_type; /* a file that is there must be of that type */
    int64_t id;
    int64_t predecessor; /* that was renamed to make way for FILE_OPEN, and hands on its sharing */
    uint32_t size;
    uint32_t page;
    uint32_t channel, block; /* each channel has one lock; blocks count from 0 */
    const FilePage *pages;
    size_t page_count;
    const char *data;
    size_t length;
} FileRequest;

typedef enum {
    FILE_OK,
    FILE_MISSING,
    FILE_EXISTS,
    FILE_BAD_NAME,
    FILE_WRONG_TYPE,
    FILE_NOT_A_PROGRAM,
    FILE_IN_USE,
    FILE_READ_ONLY,
    FILE_OVER_QUOTA,
    FILE_DISK_FAILED,
    FILE_LOCKED, /* a block of it */
    FILE_STATUS_COUNT
} FileStatus;

typedef struct {
    char name[FILE_OWN_NAME_MAX + 1];
    char dialect[FILE_OWN_NAME_MAX + 1];
    int type;
    uint32_t size;
    BasicMoment modified;
} FileEntry;

typedef struct {
    FileStatus status;
    const char *why; /* if it failed, the cause in plain words */
    int64_t id;
    int type;
    uint32_t size;
    const void *data;
    size_t length;
    /* For FILE_LOAD, in place of `data`: a block from malloc for the interpreter to take over.
     * Copying a large one would hold up the host. */
    void *block;
    ProgramSource source; /* for a program that is made of the file's text */
    bool has_uncut_name;
    bool is_foreign;       /* for FILE_STAT: it is stored as another dialect's */
    bool is_of_same_owner; /* FILE_LOAD was asked for by a whole run of a program of its owner */

    /* For FILE_OPEN. Others may write the file, and are waiting until it is closed. Its changes are
     * to come all at once, or not at all. */
    bool takes_turns;
    bool may_write; /* so there is no need for FILE_CLAIM */
    bool is_read_only;
    bool is_open_elsewhere; /* at another of its owner's terminals */
    bool ends_with_run;     /* it is not to be left open when the program stops */
} FileReply;

#endif
