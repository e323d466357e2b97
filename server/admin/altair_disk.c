/* An Altair Disk BASIC disk, of eight inches or five. The image has each sector with its heading,
 * which says how much of it is data and which sector of the file is next. */
#include <string.h>

#include "interp/base/file_request.h"
#include "server/admin/disk.h"

/* 10 REM */
#define SPECIMEN "\xFF\x07\x60\x0A\x00\x8F\x00\x00\x00"

enum {
    FULL_SIZE_BYTES = 337568,
    PADDED_BYTES = 337664, /* the same, filled out to blocks of 128 */
    MINIDISK_BYTES = 76800,

    /* A sector, and where its fields are. */
    SECTOR_SIZE = 137,
    AT_COUNT = 3,
    AT_NEXT = 5,
    AT_DATA = 7,
    DATA_SIZE = 128,

    /* An entry, and where its fields are. */
    ENTRY_SIZE = 16,
    AT_FIRST = 8,
    AT_TYPE = 10,
    ENTRY_FREE = 0,
    ENTRY_LAST = 0xFF,
    TYPE_SEQUENTIAL = 2,
    TYPE_RANDOM = 4,

    INDEX_SECTORS = 2, /* that come before a random file's records */
};

typedef struct {
    unsigned tracks, sectors;
    unsigned skew;
    unsigned first_track; /* those before it hold BASIC, in sectors of another form */
    unsigned directory_track;
} Geometry;

static const Geometry *geometry_of(const Disk *disk)
{
    static const Geometry full_size = {77, 32, 17, 6, 70};
    static const Geometry minidisk = {35, 16, 1, 0, 34};
    return disk->length == MINIDISK_BYTES ? &minidisk : &full_size;
}

static bool has_length(size_t length)
{
    return length == FULL_SIZE_BYTES || length == PADDED_BYTES || length == MINIDISK_BYTES;
}

/* NULL if no file can be there. */
static const uint8_t *sector_at(const Disk *disk, unsigned track, unsigned sector)
{
    const Geometry *geometry = geometry_of(disk);
    if (track < geometry->first_track || track >= geometry->tracks || sector >= geometry->sectors)
        return NULL;
    const size_t place = track * geometry->sectors + sector * geometry->skew % geometry->sectors;
    return disk->image + place * SECTOR_SIZE;
}

/* Follows a file's sectors, and copies their data to the disk's `gathered`. False if they lead off
 * the disk or round in a circle. */
static bool gather(Disk *disk, const uint8_t *fields, size_t *length)
{
    const Geometry *geometry = geometry_of(disk);
    const uint8_t *next = fields + AT_FIRST;
    *length = 0;
    for (unsigned count = 0; next[0] != 0 || next[1] != 0; count++) {
        const uint8_t *sector = sector_at(disk, next[0], next[1]);
        if (sector == NULL || count == geometry->tracks * geometry->sectors)
            return false;
        size_t size = sector[AT_COUNT];
        if (fields[AT_TYPE] == TYPE_RANDOM)
            size = count < INDEX_SECTORS ? 0 : DATA_SIZE;
        if (size > DATA_SIZE)
            return false;
        memcpy(disk->gathered + *length, sector + AT_DATA, size);
        *length += size;
        next = sector + AT_NEXT;
    }
    return true;
}

static bool is_empty_program(const uint8_t *bytes, size_t length)
{
    return length == 3 && memcmp(bytes, "\xFF\0\0", length) == 0;
}

/* A sequential file may be anything. */
static int type_by_contents(const uint8_t *bytes, size_t length)
{
    if (is_empty_program(bytes, length) || program_tokenised_for(bytes, length) != NULL)
        return FILE_TYPE_PROGRAM;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] > 0x7F)
            return FILE_TYPE_DATA;
    }
    return FILE_TYPE_TEXT;
}

static void read_entry(Disk *disk, DiskEntry *entry)
{
    const uint8_t type = entry->fields[AT_TYPE];
    entry->type = FILE_TYPE_DATA;
    if (entry->kind != ENTRY_FILE)
        return;
    if ((type != TYPE_SEQUENTIAL && type != TYPE_RANDOM) ||
        !gather(disk, entry->fields, &entry->length))
        entry->kind = ENTRY_BROKEN;
    else if (type == TYPE_SEQUENTIAL)
        entry->type = type_by_contents(disk->gathered, entry->length);
    entry->may_be_listing = entry->type == FILE_TYPE_TEXT;
}

static void list(Disk *disk)
{
    const Geometry *geometry = geometry_of(disk);
    for (unsigned sector = 0; sector < geometry->sectors; sector++) {
        const uint8_t *data = sector_at(disk, geometry->directory_track, sector) + AT_DATA;
        for (const uint8_t *fields = data; fields < data + DATA_SIZE; fields += ENTRY_SIZE) {
            if (fields[0] == ENTRY_LAST)
                return;
            if (fields[0] != ENTRY_FREE)
                read_entry(disk, disk_add_entry(disk, fields));
        }
    }
}

static const uint8_t *file_bytes(Disk *disk, const DiskEntry *entry)
{
    size_t length;
    gather(disk, entry->fields, &length);
    return disk->gathered;
}

const DiskFormat altair_disk = {
    .title = "Altair Disk BASIC",
    .name_filler = '-',
    .specimen = SPECIMEN,
    .specimen_length = sizeof SPECIMEN - 1,
    .has_length = has_length,
    .list = list,
    .file_bytes = file_bytes,
    .is_empty_program = is_empty_program,
};
