/* A stand-in for the host's file store, in memory. It refuses what the server would refuse one
 * user, and aborts on a request that breaks the rules of file_request.h. */
#ifndef TESTS_SUPPORT_SMALL_DISK_H
#define TESTS_SUPPORT_SMALL_DISK_H

#include "interp/basic.h"

enum {
    SMALL_DISK_FILES = 8,
    SMALL_DISK_FILE_MAX = 256 * 1024
};

typedef struct {
    int64_t id; /* 0 if the slot is free */
    FileEntry entry;
    uint8_t *bytes;
    bool is_open, is_updated;
} SmallFile;

/* Zeroed, it is empty. */
typedef struct {
    SmallFile files[SMALL_DISK_FILES];
    int64_t last_id;
    unsigned fails_in; /* this request fails, counting from 1; 0 for none */
} SmallDisk;

/* Answers the request that `basic` is waiting on. */
void small_disk_serve(SmallDisk *disk, Basic *basic);

void small_disk_free(SmallDisk *disk);

#endif
