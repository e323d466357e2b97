/* Disks. An image is far longer than a fuzzer's input, so the input is spread over one. */
#include <string.h>

#include "server/admin/disk.h"
#include "tests/fuzz/target.h"

enum {
    ENTRY_SIZE = 16,
    PROGRAMS_MAX = 4 /* that are read from one disk, as entries may all share one */
};

static void check_program(Disk *disk, const DiskEntry *entry)
{
    const Dialect *dialect = disk_dialect(disk);
    ProgramText program;
    if (disk_read_program(disk, entry, dialect, &program)) {
        ProgramText again;
        REQUIRE(program.text != NULL && strlen(program.text) == program.length);
        REQUIRE(program_read(dialect, program.text, program.length, &again));
        REQUIRE(again.line_count == program.line_count);
        program_text_free(&again);
    } else {
        REQUIRE(program.why[0] != '\0');
    }
    program_text_free(&program);
}

static void check_image(const uint8_t *image, size_t length)
{
    static Disk disk;
    char why[DISK_WHY_MAX] = "";
    if (!disk_read(image, length, &disk, why)) {
        REQUIRE(why[0] != '\0');
        return;
    }
    size_t programs = 0;
    REQUIRE(disk.count > 0 && disk.count <= DISK_ENTRIES_MAX);
    for (const DiskEntry *entry = disk.entries; entry < disk.entries + disk.count; entry++) {
        REQUIRE(entry->name[0] != '\0' && entry->type >= 0 && entry->type <= 127);
        for (const char *c = entry->name; *c != '\0'; c++)
            REQUIRE(*c >= ' ' && *c <= '~');
        if (entry->kind != ENTRY_FILE)
            continue;
        const uint8_t *bytes = disk_file_bytes(&disk, entry);
        REQUIRE(bytes == disk.gathered ? entry->length <= sizeof disk.gathered
                                       : bytes >= image && bytes + entry->length <= image + length);
        if ((entry->type == FILE_TYPE_PROGRAM || entry->may_be_listing) &&
            programs++ < PROGRAMS_MAX)
            check_program(&disk, entry);
    }
}

/* North Star's. The first byte picks the format, the second is the number of directory entries that
 * follow, and the rest starts at the first sector after the directory. */
static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    static const struct {
        size_t length, directory;
    } formats[] = {{89600, 1024}, {179200, 2048}, {358400, 2048}};
    (void)target;
    check_image(bytes, length);
    if (length < 2)
        return;
    const size_t size = formats[bytes[0] % 3].length;
    const size_t directory = formats[bytes[0] % 3].directory;
    size_t entries = (size_t)bytes[1] * ENTRY_SIZE % (directory + ENTRY_SIZE);
    entries = entries < length - 2 ? entries : length - 2;
    const size_t rest = length - 2 - entries;

    uint8_t *image = malloc(size);
    REQUIRE(image != NULL);
    memset(image, ' ', size);
    memcpy(image, bytes + 2, entries);
    memcpy(image + directory, bytes + 2 + entries,
           rest < size - directory ? rest : size - directory);
    check_image(image, size);
    free(image);
}

static const Sample seeds[] = {
    SAMPLE("\0\2LABEL   \0\0\4\0\0\0\0\0HELLO   \4\0\1\0\2\1\0\0"
           "\x0B\x0A\0 \x82 \"HI\"\r\x09\x14\0 \x88\x9A\x0A\0\r\1"),
    SAMPLE("\1\3<*>     \0\0\4\0\x83\0\0\0LAST    \x5D\1\1\0\x82\0\0\0 N*S    "
           "\xFF\xFF\xFF\xFF\3\0\0\0"),
    SAMPLE("\2\2ALL     \4\0\xB8\2\x82\0\0\0PAST    \xBB\2\2\0\x8E\0\0\0\x06\x0A\0 \x8D\r\1"),
    {0},
};

/* The numbers of sectors on a disk, and the ends of a program's line and of the program. */
static const Sample words[] = {SAMPLE("\x5E\1"), SAMPLE("\xBC\2"), SAMPLE("\r\1"), {0}};

const FuzzTarget disk_target = {"disk", run, seeds, words};

/* Altair's. The first byte picks the size, and the rest is cut into the first 32 bytes of each
 * sector of the directory's track. So the first has one entry, whose file may be the others. */
static void run_altair(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    enum {
        SECTOR_SIZE = 137,
        PIECE = 32
    };
    (void)target;
    if (length == 0)
        return;
    const bool is_minidisk = bytes[0] % 2 != 0;
    const size_t size = is_minidisk ? 76800 : 337568;
    uint8_t *image = calloc(1, size);
    REQUIRE(image != NULL);
    size_t place = (size_t)(is_minidisk ? 34 * 16 : 70 * 32) * SECTOR_SIZE;
    for (size_t at = 1; at < length && place + PIECE <= size; at += PIECE, place += SECTOR_SIZE)
        memcpy(image + place, bytes + at, length - at < PIECE ? length - at : PIECE);
    check_image(image, size);
    free(image);
}

static const Sample altair_seeds[] = {
    SAMPLE("\0\0\0\0\0\0\0\0HELLO   \x46\x11\2\0\0\0\0\0\xFF\0\0\0\0\0\0\0\0"
           "\0\0\0\x09\0\0\0\xFF\x07\x60\x0A\0\x91\0\0\0"),
    SAMPLE("\1\0\0\0\0\0\0\0LISTED  \x22\1\2\0\0\0\0\0\xFF\0\0\0\0\0\0\0\0"
           "\0\0\0\7\0\0\0"
           "1 END\r\n"),
    {0},
};

/* The directory's tracks, and the start of a program. */
static const Sample altair_words[] = {SAMPLE("\x46"), SAMPLE("\x22"), SAMPLE("\xFF\x07\x60"), {0}};

const FuzzTarget altair_disk_target = {"altair_disk", run_altair, altair_seeds, altair_words};
