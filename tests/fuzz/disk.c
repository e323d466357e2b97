/* North Star disks. An image is far longer than a fuzzer's input, so the input is spread over one:
 * its first byte picks the format, its second is the number of directory entries that follow, and
 * the rest starts at the first sector after the directory. */
#include <string.h>

#include "server/admin/north_star_disk.h"
#include "tests/fuzz/target.h"

enum {
    ENTRY_SIZE = 16,
    PROGRAMS_MAX = 4 /* that are read from one disk, as entries may all share one */
};

static void check_program(const DiskEntry *entry)
{
    const Dialect *dialect = dialect_find("bazic");
    ProgramText program;
    if (disk_read_program(entry, dialect, &program)) {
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
    Disk disk;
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
        REQUIRE(entry->bytes >= image && entry->bytes + entry->length <= image + length);
        if (entry->type == FILE_TYPE_PROGRAM && programs++ < PROGRAMS_MAX)
            check_program(entry);
    }
}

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
