/* A North Star DOS disk: its sectors in order, with the directory in the first four. A file is one
 * run of sectors. */
#include <string.h>

#include "interp/base/file_request.h"
#include "server/admin/disk.h"

/* 10 REM */
#define SPECIMEN "\x05\x0A\x00\x8F\r\x01"

enum {
    SINGLE_DENSITY_BYTES = 350 * 256,
    DOUBLE_DENSITY_BYTES = 350 * 512,
    DOUBLE_SIDED_BYTES = 700 * 512,
    DIRECTORY_SECTORS = 4,

    /* An entry, and where its fields are. */
    ENTRY_SIZE = 16,
    AT_FIRST_SECTOR = 8,
    AT_SECTOR_COUNT = 10,
    AT_TYPE = 12,
    TYPE_BITS = 0x7F,

    PROGRAM_END = 1
};

/* Only the length tells the format: an entry's density bit is not always set. 0 if it is none. */
static size_t sector_size_of(size_t length)
{
    if (length == SINGLE_DENSITY_BYTES)
        return 256;
    return length == DOUBLE_DENSITY_BYTES || length == DOUBLE_SIDED_BYTES ? 512 : 0;
}

static size_t word_at(const uint8_t *bytes)
{
    return bytes[0] | (size_t)bytes[1] << 8;
}

/* DOS frees an entry with a blank. Tools that make images may leave zeros. */
static bool is_free(const uint8_t *fields)
{
    static const uint8_t zeros[ENTRY_SIZE];
    return fields[0] == ' ' || memcmp(fields, zeros, sizeof zeros) == 0;
}

static bool has_length(size_t length)
{
    return sector_size_of(length) != 0;
}

static size_t start_of(const Disk *disk, const DiskEntry *entry)
{
    return word_at(entry->fields + AT_FIRST_SECTOR) * sector_size_of(disk->length);
}

static void read_entry(const Disk *disk, DiskEntry *entry)
{
    const size_t sector_size = sector_size_of(disk->length);
    const size_t start = start_of(disk, entry);
    entry->type = entry->fields[AT_TYPE] & TYPE_BITS;
    entry->length = word_at(entry->fields + AT_SECTOR_COUNT) * sector_size;
    if (entry->kind != ENTRY_FILE)
        return;
    if (start + entry->length > disk->length)
        entry->kind = ENTRY_OFF_DISK;
    /* A data file in that place is the directory itself, which programs open. */
    else if (start == 0 && entry->length <= DIRECTORY_SECTORS * sector_size &&
             entry->type != FILE_TYPE_DATA)
        entry->kind = ENTRY_LABEL;
}

static void list(Disk *disk)
{
    for (size_t at = 0; at < DIRECTORY_SECTORS * sector_size_of(disk->length); at += ENTRY_SIZE) {
        if (!is_free(disk->image + at))
            read_entry(disk, disk_add_entry(disk, disk->image + at));
    }
}

static const uint8_t *file_bytes(Disk *disk, const DiskEntry *entry)
{
    return disk->image + start_of(disk, entry);
}

static bool is_empty_program(const uint8_t *bytes, size_t length)
{
    return length == 0 || bytes[0] == PROGRAM_END;
}

const DiskFormat north_star_disk = {
    .title = "North Star DOS",
    .name_filler = '_',
    .has_drive_in_names = true,
    .specimen = SPECIMEN,
    .specimen_length = sizeof SPECIMEN - 1,
    .has_length = has_length,
    .list = list,
    .file_bytes = file_bytes,
    .is_empty_program = is_empty_program,
};
