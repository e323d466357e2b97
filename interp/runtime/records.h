/* Each channel's record buffer, and moving it to and from the file. FIELD makes strings windows on
 * it: see fields.h. In a file that several update at once, reading a record locks it. */
#ifndef INTERP_RUNTIME_RECORDS_H
#define INTERP_RUNTIME_RECORDS_H

#include "interp/runtime/channels.h"
#include "interp/vm/string_blocks.h"

enum {
    RECORD_SIZE_MAX = INT16_MAX
};

typedef struct {
    StringBlock *block; /* NULL until it is needed */
    uint32_t size;      /* 0 while the channel has no records */
    uint32_t last_used; /* for the dialect: the number of a record */

    /* Its windows outlive CLOSE, and serve the next OPEN. Otherwise CLOSE empties them. */
    bool keeps_windows;

    /* The channel's text goes to and from the buffer, at this place in it. */
    bool holds_text;
    bool has_overflowed;
    uint32_t text_at;

    bool is_locked;
    uint32_t held; /* for record_hold: the number of the block plus one, or 0 */
    bool is_changed;
} RecordBuffer;

typedef struct {
    RecordBuffer buffers[CHANNEL_PRINTER];
} Records;

RecordBuffer *record_at(Runtime *runtime, uint32_t number);

/* Gives a channel that has just been opened a record of zeros. It never waits. */
Step record_open(Runtime *runtime, uint32_t number, uint32_t size, bool keeps_windows);
void record_close(Runtime *runtime, uint32_t number);
void records_free(Runtime *runtime);

/* Gives the buffer's bytes. */
Step record_bytes(Runtime *runtime, uint32_t number, char **bytes);

/* Reads the first `length` bytes of the buffer from the file, with zeros for any beyond its end. */
Step record_get(Runtime *runtime, uint32_t number, int64_t offset, uint32_t length);

/* Writes them. A file that several update cannot grow, and `offset` must be that of a block. */
Step record_put(Runtime *runtime, uint32_t number, int64_t offset, uint32_t length);

/* For a file that several update. Has the block that `offset` is in locked and in the buffer, and
 * gives that place in it. The block is written back when another is wanted, or it is unlocked. */
Step record_hold(Runtime *runtime, uint32_t number, uint32_t offset, bool to_write, char **bytes);

/* Frees the channel's lock, if it has one. An error waits for pages_check, as in the next. */
Step record_unlock(Runtime *runtime, uint32_t number);

/* Writes back the blocks that are held and changed, and keeps their locks. */
Step records_flush(Runtime *runtime);

/* Printing in a record. What does not fit is left out, and is an error at the next check. */
bool record_is_printed_in(Runtime *runtime, uint32_t number);
void record_print(Runtime *runtime, uint32_t number, const void *bytes, size_t length);
Step record_check(Runtime *runtime, uint32_t number);

#endif
