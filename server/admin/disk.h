/* Reads the files in an image of a disk: North Star DOS's, or Altair Disk BASIC's. It may be used
 * on any thread. */
#ifndef SERVER_ADMIN_DISK_H
#define SERVER_ADMIN_DISK_H

#include "interp/program_reader.h"

enum {
    DISK_ENTRIES_MAX = 256,
    DISK_NAME_LENGTH = 8,
    DISK_FILE_MAX = 77 * 32 * 128, /* on a disk that scatters its files */
    DISK_WHY_MAX = 200
};

typedef enum {
    ENTRY_FILE,
    ENTRY_LABEL,    /* it only names the disk */
    ENTRY_BAD_NAME, /* which is given with ? for each byte that is no character */
    ENTRY_OFF_DISK, /* its sectors run past the last */
    ENTRY_BROKEN,   /* its type or its chain of sectors makes no sense */
} DiskEntryKind;

typedef struct {
    DiskEntryKind kind;
    char name[DISK_NAME_LENGTH + 1];
    int type;
    bool may_be_listing;   /* it is text, which the disk does not tell from a program's */
    const uint8_t *fields; /* in the directory */
    size_t length;
} DiskEntry;

typedef struct DiskFormat DiskFormat;

typedef struct {
    const DiskFormat *format;
    const uint8_t *image;
    size_t length;
    DiskEntry entries[DISK_ENTRIES_MAX];
    size_t count;
    uint8_t gathered[DISK_FILE_MAX]; /* the sectors of one file */
} Disk;

struct DiskFormat {
    const char *title;
    char name_filler;        /* for a character that a name cannot have; not one that rubs out */
    bool has_drive_in_names; /* as its programs give them */

    /* A short program as its BASIC saves one. The dialect that claims it is the disk's. */
    const char *specimen;
    size_t specimen_length;

    /* Only an image's length tells its format. */
    bool (*has_length)(size_t length);

    /* Fills in the entries that are in use. */
    void (*list)(Disk *disk);

    /* See disk_file_bytes. */
    const uint8_t *(*file_bytes)(Disk *disk, const DiskEntry *entry);

    /* Whether a file of the program type has no lines. */
    bool (*is_empty_program)(const uint8_t *bytes, size_t length);
};

extern const DiskFormat north_star_disk, altair_disk;

/* Lists the entries that are in use. False, with the cause, if the image is of the wrong length, or
 * has more damaged entries than files. The image must last as long as `disk`. */
bool disk_read(const void *image, size_t length, Disk *disk, char why[DISK_WHY_MAX]);

/* The dialect that the disk's programs are in. */
const Dialect *disk_dialect(const Disk *disk);

/* Whether `dialect` can read them too. */
bool disk_suits(const Disk *disk, const Dialect *dialect);

/* The bytes of an ENTRY_FILE. They last until the next call. */
const uint8_t *disk_file_bytes(Disk *disk, const DiskEntry *entry);

/* Turns a file of the program type, or one that may be a listing, into text that `dialect` will
 * load. If it cannot, the result is false and the program has the cause. Either way, call
 * program_text_free afterwards. */
bool disk_read_program(Disk *disk, const DiskEntry *entry, const Dialect *dialect,
                       ProgramText *program);

/* For the formats: starts the next entry from its fields, which begin with a padded name. Unless
 * that is printable, it is an ENTRY_BAD_NAME. */
DiskEntry *disk_add_entry(Disk *disk, const uint8_t *fields);

#endif
