/* Reads an image of a North Star DOS disk: its sectors in order, with the directory in the first
 * four. It may be used on any thread. */
#ifndef SERVER_ADMIN_NORTH_STAR_DISK_H
#define SERVER_ADMIN_NORTH_STAR_DISK_H

#include "interp/program_reader.h"

enum {
    DISK_ENTRIES_MAX = 128,
    DISK_NAME_LENGTH = 8,
    DISK_WHY_MAX = 200
};

typedef enum {
    ENTRY_FILE,
    ENTRY_LABEL,    /* it only names the disk */
    ENTRY_BAD_NAME, /* which is given with ? for each byte that is no character */
    ENTRY_OFF_DISK, /* its sectors run past the last */
} DiskEntryKind;

typedef struct {
    DiskEntryKind kind;
    char name[DISK_NAME_LENGTH + 1];
    int type;
    const uint8_t *bytes; /* within the image; NULL unless it is a file */
    size_t length;        /* of all its sectors */
} DiskEntry;

typedef struct {
    DiskEntry entries[DISK_ENTRIES_MAX];
    size_t count;
} Disk;

/* Lists the entries that are in use. False, with the cause, if the image is of the wrong length, or
 * has more damaged entries than files. */
bool disk_read(const void *image, size_t length, Disk *disk, char why[DISK_WHY_MAX]);

/* Turns a file of the program type into text that `dialect` will load. If it cannot, the result is
 * false and the program has the cause. Either way, call program_text_free afterwards. */
bool disk_read_program(const DiskEntry *entry, const Dialect *dialect, ProgramText *program);

#endif
