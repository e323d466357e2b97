#include "server/admin/disk.h"

#include <stdio.h>
#include <string.h>

enum {
    CPM_RECORD_SIZE = 128,
    CPM_UNUSED = 0xE5
};

#define LOOKS_LIKE_CPM "it looks like a CP/M disk, whose files must be taken out with cpmtools"

DiskEntry *disk_add_entry(Disk *disk, const uint8_t *fields)
{
    DiskEntry *entry = &disk->entries[disk->count++];
    size_t length = DISK_NAME_LENGTH;
    *entry = (DiskEntry){ENTRY_FILE, .fields = fields};
    while (length > 1 && fields[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < length; i++) {
        const bool is_character = fields[i] >= ' ' && fields[i] <= '~';
        entry->name[i] = (char)(is_character ? fields[i] : '?');
        entry->kind = is_character ? entry->kind : ENTRY_BAD_NAME;
    }
    return entry;
}

static bool has_cpm_filler(const Disk *disk)
{
    uint8_t record[CPM_RECORD_SIZE];
    memset(record, CPM_UNUSED, sizeof record);
    return memmem(disk->image, disk->length, record, sizeof record) != NULL;
}

static bool check_directory(const Disk *disk, char why[DISK_WHY_MAX])
{
    size_t files = 0;
    size_t damaged = 0;
    for (const DiskEntry *entry = disk->entries; entry < disk->entries + disk->count; entry++) {
        files += entry->kind == ENTRY_FILE;
        damaged += entry->kind != ENTRY_FILE && entry->kind != ENTRY_LABEL;
    }
    if (files > 0 && damaged <= files)
        return true;
    if (has_cpm_filler(disk))
        snprintf(why, DISK_WHY_MAX, LOOKS_LIKE_CPM);
    else if (damaged > 0)
        snprintf(why, DISK_WHY_MAX,
                 "it is damaged, or is a CP/M disk: %zu of the %zu entries in its directory make "
                 "no sense to %s",
                 damaged, disk->count, disk->format->title);
    else
        snprintf(why, DISK_WHY_MAX, "it is blank or damaged: its directory lists no files");
    return false;
}

bool disk_read(const void *image, size_t length, Disk *disk, char why[DISK_WHY_MAX])
{
    static const DiskFormat *const formats[] = {&north_star_disk, &altair_disk, NULL};
    disk->image = image;
    disk->length = length;
    disk->count = 0;
    for (size_t i = 0; (disk->format = formats[i]) != NULL; i++) {
        if (disk->format->has_length(length)) {
            disk->format->list(disk);
            return check_directory(disk, why);
        }
    }
    snprintf(
        why, DISK_WHY_MAX, "%s: it has %zu bytes, and %s",
        length > 0 && has_cpm_filler(disk) ? LOOKS_LIKE_CPM
                                           : "it is damaged, or is not a disk image",
        length,
        "a North Star image has 89600, 179200 or 358400, an Altair one 76800, 337568 or 337664");
    return false;
}

const Dialect *disk_dialect(const Disk *disk)
{
    return program_tokenised_for(disk->format->specimen, disk->format->specimen_length);
}

bool disk_suits(const Disk *disk, const Dialect *dialect)
{
    ProgramText program;
    const bool is_read =
        program_read(dialect, disk->format->specimen, disk->format->specimen_length, &program);
    program_text_free(&program);
    return is_read;
}

const uint8_t *disk_file_bytes(Disk *disk, const DiskEntry *entry)
{
    return disk->format->file_bytes(disk, entry);
}

/* Data may have numbered lines too, so all of it must be kept, and most of it be sound. */
static bool read_listing(const uint8_t *bytes, size_t length, const Dialect *dialect,
                         ProgramText *program)
{
    const DialectWishes wishes = {dialect_bit(dialect), .present = dialect};
    if (program_read(dialect, bytes, length, program) && program->line_count > 0 &&
        program->warning_count == 0 && !program_choose_dialect(&wishes, bytes, length).is_doubtful)
        return true;
    program_text_free(program);
    *program = (ProgramText){.why = "It is text, but not a program."};
    return false;
}

bool disk_read_program(Disk *disk, const DiskEntry *entry, const Dialect *dialect,
                       ProgramText *program)
{
    const uint8_t *bytes = disk_file_bytes(disk, entry);
    if (entry->may_be_listing)
        return read_listing(bytes, entry->length, dialect, program);
    if (disk->format->is_empty_program(bytes, entry->length))
        return program_read(dialect, "", 0, program);
    /* The reader would take anything else for text, and blame a line of it. */
    if (program_tokenised_for(bytes, entry->length) == NULL) {
        *program = (ProgramText){.why = "It is of type 2, but is damaged or holds no program."};
        return false;
    }
    return program_read(dialect, bytes, entry->length, program);
}
