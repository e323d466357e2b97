/* Open files, as every dialect sees them: a position in a row of bytes. */
#ifndef INTERP_RUNTIME_CHANNELS_H
#define INTERP_RUNTIME_CHANNELS_H

#include "interp/runtime/pages.h"

/* A dialect numbers the first sixteen as it likes. The rest open themselves when they are used. */
enum {
    CHANNEL_PRINTER = 16,
    CHANNEL_PUNCH,
    CHANNEL_READER,
    CHANNEL_COUNT
};

typedef struct {
    OpenFile *file; /* NULL if it is closed */
    uint32_t position;
    bool may_read, may_write; /* for the dialect to set and check */
    bool was_used;
    bool wrote_last;
    bool lost_output;        /* the host refused some, so its position means nothing */
    bool ends_at_last_write; /* closing it cuts off what lies beyond */
    bool goes_if_unused;     /* closing it deletes the file, unless it was read or written */
    bool clears_last_block;  /* closing it puts zeros in the rest of the block that it wrote in */
    uint8_t device;          /* the dialect's own number for one that is open with no file */
} Channel;

typedef struct {
    Channel channels[CHANNEL_COUNT];
    OpenFile files[CHANNEL_COUNT];
} Channels;

Channel *channel_at(Runtime *runtime, uint32_t number);

/* Opens a closed channel at the start of the file. `request` has the name, existence and type. */
Step channel_open(Runtime *runtime, uint32_t number, FileRequest request);

bool channels_any_open(const Runtime *runtime);

/* The record of the file that `request` names, if any channel has it open; else NULL. It may ask
 * the host. */
Step channels_find_file(Runtime *runtime, FileRequest request, OpenFile **file);

/* Stores what was written, and closes it. A closed channel is no error. */
Step channel_close(Runtime *runtime, uint32_t number);

/* Closes the channels from number `first` up. */
Step channels_close_from(Runtime *runtime, uint32_t first);

/* Closes the files that end with the run, and stores their changes or drops them. */
Step channels_end_turns(Runtime *runtime, bool keeps_changes);

/* Whether there are any such changes. */
bool channels_hold_changes(const Runtime *runtime);

/* Stores what was written to the files that do not take turns. An error waits for pages_check. */
Step channels_flush(Runtime *runtime);

/* Stops the channels that have the file open from adding to output that the host has refused. */
void channels_lose_output(Runtime *runtime, const OpenFile *file);

/* Waits until `length` bytes can be put. */
Step channel_ready_to_print(Runtime *runtime, uint32_t number, size_t length);
void channel_put(Runtime *runtime, uint32_t number, const void *bytes, size_t length);

/* Copies what comes next without moving on, and cuts `count` to how much there is, which may be
 * none. */
Step channel_peek(Runtime *runtime, uint32_t number, void *bytes, size_t *count);

Step channel_read_byte(Runtime *runtime, uint32_t number, uint8_t *byte);

/* Reads up to the next CR, LF or CR LF. Control bytes are left out. */
Step channel_read_line(Runtime *runtime, uint32_t number, char *line, size_t size);

#endif
