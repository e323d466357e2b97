#include "tests/support/microsoft_files.h"

#include <string.h>

Capture tokenised(const char *heading, const TokenLine *lines)
{
    Capture file = {0};
    size_t link = 0x61CA;
    capture_add(&file, heading, strlen(heading));
    for (size_t number = 10; lines->bytes != NULL; lines++, number += 10) {
        link += lines->length + 5;
        const uint8_t start[] = {(uint8_t)link, (uint8_t)(link >> 8), (uint8_t)number,
                                 (uint8_t)(number >> 8)};
        capture_add(&file, start, sizeof start);
        capture_add(&file, lines->bytes, lines->length + 1);
    }
    capture_add(&file, "\0", 2);
    return file;
}

Capture filled_out(Capture file)
{
    while (file.length % 128 != 0)
        capture_add(&file, "\x1A", 1);
    return file;
}

static size_t sectors_in_track(const AltairImage *image)
{
    return image->length == ALTAIR_MINIDISK ? 16 : 32;
}

/* `index` counts from the start of the disk. */
static uint8_t *sector_at(const AltairImage *image, size_t index)
{
    const size_t count = sectors_in_track(image);
    const size_t place = count == 16 ? index : index / 32 * 32 + index * 17 % 32;
    return image->bytes + place * 137;
}

static uint8_t *entry_at(const AltairImage *image, size_t index)
{
    const size_t directory = image->length == ALTAIR_MINIDISK ? 34 * 16 : 70 * 32;
    return sector_at(image, directory + index / 8) + 7 + index % 8 * 16;
}

AltairImage altair_image_new(size_t length)
{
    AltairImage image = {test_memory(length), length};
    image.next_sector = 6 * sectors_in_track(&image);
    entry_at(&image, 0)[0] = 0xFF;
    return image;
}

uint8_t *altair_image_add(AltairImage *image, const char *name, int type, const void *bytes,
                          size_t length)
{
    uint8_t *entry = entry_at(image, image->next_entry++);
    memcpy(entry, test_format("%-8s", name), 8);
    entry[10] = (uint8_t)type;
    entry_at(image, image->next_entry)[0] = 0xFF;

    uint8_t *link = entry + 8;
    for (size_t at = 0;; at += 128) {
        link[0] = (uint8_t)(image->next_sector / sectors_in_track(image));
        link[1] = (uint8_t)(image->next_sector % sectors_in_track(image));
        uint8_t *sector = sector_at(image, image->next_sector++);
        sector[3] = (uint8_t)(length - at < 128 ? length - at : 128);
        memset(sector + 7, 'j', 128);
        memcpy(sector + 7, (const char *)bytes + at, sector[3]);
        link = sector + 5;
        if (length - at <= 128)
            return sector;
    }
}
