/* The fuzz targets. Each takes any bytes, and aborts if the product breaks a promise. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "interp/basic.h"
#include "tests/support/require.h"

typedef struct {
    const char *bytes;
    size_t length;
} Sample;

#define SAMPLE(literal)                \
    {                                  \
        (literal), sizeof(literal) - 1 \
    }

typedef struct FuzzTarget FuzzTarget;

struct FuzzTarget {
    const char *name;
    void (*run)(const FuzzTarget *target, const uint8_t *bytes, size_t length);

    /* These may be NULL, and otherwise end with an empty sample. */
    const Sample *seeds; /* beside those that are files */
    const Sample *words; /* for the dictionary */

    /* Files under the source folder that are seeds, as a pattern for glob; may be NULL. */
    const char *seed_files;

    const Dialect *dialect; /* if its input is a typist's script */

    /* Frees what is kept from one input to the next; may be NULL. */
    void (*finish)(void);
};

extern const FuzzTarget telnet_target, editor_target, reader_target, settings_target, disk_target;
extern const FuzzTarget cdp1802_target, z80_target, mc6800_target;
extern const FuzzTarget altair_disk_target, microsoft_target, emulation_target;
extern const FuzzTarget compiler_target, web_target;
extern const FuzzTarget xmodem_receive_target, xmodem_send_target, messages_target;

/* The target for a dialect and those that are kin to it. */
FuzzTarget dialect_target(const Dialect *dialect);

/* Fills in the targets in order, and returns false past the last. */
bool target_at(size_t index, FuzzTarget *target);

/* Exits with a message if there is none. */
FuzzTarget target_named(const char *name);

/* Whether `dialect` is the first of its kin, and so stands for them all. */
bool dialect_leads_kin(const Dialect *dialect);

/* Requires that the text of a program, as the dialect saves it, is read and loaded unchanged. */
void require_round_trip(const Dialect *dialect, const char *text);

#endif
