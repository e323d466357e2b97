/* Building Microsoft's tokenised files, and images of Altair Disk BASIC's disks. */
#ifndef TESTS_SUPPORT_MICROSOFT_FILES_H
#define TESTS_SUPPORT_MICROSOFT_FILES_H

#include "tests/support/check.h"

typedef struct {
    const char *bytes;
    size_t length;
} TokenLine;

#define TOKENS(literal)                \
    {                                  \
        (literal), sizeof(literal) - 1 \
    }

/* tokenised("\xFF", LINES_OF(TOKENS("\x91"), TOKENS("\x81"))) has lines 10 and 20. */
#define LINES_OF(...) ((const TokenLine[]){__VA_ARGS__, {0}})
Capture tokenised(const char *heading, const TokenLine *lines);

/* The file as CP/M keeps it, in whole blocks. */
Capture filled_out(Capture file);

enum {
    ALTAIR_FULL_SIZE = 337568,
    ALTAIR_MINIDISK = 76800,
    ALTAIR_SEQUENTIAL = 2,
    ALTAIR_RANDOM = 4
};

typedef struct {
    uint8_t *bytes;
    size_t length;
    size_t next_entry, next_sector;
} AltairImage;

AltairImage altair_image_new(size_t length);

/* Gives the file's last sector. */
uint8_t *altair_image_add(AltairImage *image, const char *name, int type, const void *bytes,
                          size_t length);

#endif
