#include "server/admin/north_star_disk.h"

#include <stdio.h>
#include <string.h>

#include "interp/base/file_request.h"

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

    PROGRAM_END = 1,
    CPM_RECORD_SIZE = 128,
    CPM_UNUSED = 0xE5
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

/* Returns whether it is all printable. */
static bool read_name(const uint8_t *fields, char name[DISK_NAME_LENGTH + 1])
{
    size_t length = DISK_NAME_LENGTH;
    bool is_printable = true;
    while (length > 1 && fields[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < length; i++) {
        const bool is_character = fields[i] >= ' ' && fields[i] <= '~';
        name[i] = (char)(is_character ? fields[i] : '?');
        is_printable &= is_character;
    }
    name[length] = '\0';
    return is_printable;
}

static DiskEntry read_entry(const uint8_t *image, size_t length, const uint8_t *fields)
{
    const size_t sector_size = sector_size_of(length);
    const size_t start = word_at(fields + AT_FIRST_SECTOR) * sector_size;
    DiskEntry entry = {.type = fields[AT_TYPE] & TYPE_BITS,
                       .length = word_at(fields + AT_SECTOR_COUNT) * sector_size};
    if (!read_name(fields, entry.name))
        entry.kind = ENTRY_BAD_NAME;
    else if (start + entry.length > length)
        entry.kind = ENTRY_OFF_DISK;
    /* A data file in that place is the directory itself, which programs open. */
    else if (start == 0 && entry.length <= DIRECTORY_SECTORS * sector_size &&
             entry.type != FILE_TYPE_DATA)
        entry.kind = ENTRY_LABEL;
    else
        entry.bytes = image + start;
    return entry;
}

static bool has_cpm_filler(const uint8_t *image, size_t length)
{
    uint8_t record[CPM_RECORD_SIZE];
    memset(record, CPM_UNUSED, sizeof record);
    return memmem(image, length, record, sizeof record) != NULL;
}

bool disk_read(const void *image, size_t length, Disk *disk, char why[DISK_WHY_MAX])
{
    const uint8_t *bytes = image;
    const size_t directory_size = DIRECTORY_SECTORS * sector_size_of(length);
    disk->count = 0;
    if (directory_size == 0) {
        snprintf(why, DISK_WHY_MAX,
                 "it is damaged, or is not a North Star disk image: it has %zu bytes, and an image "
                 "has %d, %d or %d",
                 length, SINGLE_DENSITY_BYTES, DOUBLE_DENSITY_BYTES, DOUBLE_SIDED_BYTES);
        return false;
    }
    size_t files = 0;
    size_t damaged = 0;
    for (size_t at = 0; at < directory_size; at += ENTRY_SIZE) {
        if (is_free(bytes + at))
            continue;
        const DiskEntry entry = read_entry(bytes, length, bytes + at);
        files += entry.kind == ENTRY_FILE;
        damaged += entry.kind == ENTRY_BAD_NAME || entry.kind == ENTRY_OFF_DISK;
        disk->entries[disk->count++] = entry;
    }
    if (files > 0 && damaged <= files)
        return true;
    if (has_cpm_filler(bytes, length))
        snprintf(why, DISK_WHY_MAX,
                 "it looks like a CP/M disk, and only North Star DOS disks can be read");
    else if (damaged > 0)
        snprintf(why, DISK_WHY_MAX,
                 "it is damaged, or is a CP/M disk: %zu of the %zu entries in its directory make "
                 "no sense to North Star DOS",
                 damaged, disk->count);
    else
        snprintf(why, DISK_WHY_MAX, "it is blank or damaged: its directory lists no files");
    return false;
}

bool disk_read_program(const DiskEntry *entry, const Dialect *dialect, ProgramText *program)
{
    if (entry->length == 0 || entry->bytes[0] == PROGRAM_END)
        return program_read(dialect, "", 0, program);
    /* The reader would take anything else for text, and blame a line of it. */
    if (program_tokenised_for(entry->bytes, entry->length) == NULL) {
        *program = (ProgramText){.why = "It is of type 2, but is damaged or holds no program."};
        return false;
    }
    return program_read(dialect, entry->bytes, entry->length, program);
}
