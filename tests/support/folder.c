#include "tests/support/folder.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

static void remove_folder(void *path)
{
    enum {
        DESCRIPTORS_MAX = 16
    };
    nftw(path, remove_one, DESCRIPTORS_MAX, FTW_DEPTH | FTW_PHYS);
}

const char *folder_new(void)
{
    char *path = test_format("/tmp/tsbasic-test-XXXXXX");
    if (mkdtemp(path) == NULL)
        test_fail("Cannot make %s: %s", path, strerror(errno));
    test_defer(remove_folder, path);
    return path;
}

const char *folder_write_bytes(const char *folder, const char *name, const void *bytes,
                               size_t length)
{
    const char *path = test_format("%s/%s", folder, name);
    FILE *file = fopen(path, "wbe");
    if (file == NULL)
        test_fail("Cannot write %s: %s", path, strerror(errno));
    const size_t written = length > 0 ? fwrite(bytes, 1, length, file) : 0;
    assert_int_equal(fclose(file), 0);
    assert_int_equal(written, length);
    return path;
}

const char *folder_write(const char *folder, const char *name, const char *text)
{
    return folder_write_bytes(folder, name, text, strlen(text));
}

Capture capture_file(const char *path)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL)
        test_fail("Cannot read %s: %s", path, strerror(errno));
    Capture all = {0};
    char block[BUFSIZ];
    size_t count;
    do {
        count = fread(block, 1, sizeof block, file);
        capture_add(&all, block, count);
    } while (count == sizeof block);
    fclose(file);
    return all;
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}
