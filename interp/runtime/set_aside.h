/* Deleting or replacing a file that a channel has open. It is renamed, and lasts until it is
 * closed. One that others may be using is just closed. */
#ifndef INTERP_RUNTIME_SET_ASIDE_H
#define INTERP_RUNTIME_SET_ASIDE_H

#include "interp/runtime/channels.h"

/* These use machine->progress. Its phase must be 0 or 1 at first, which the caller may use. */

/* As channel_open, for a request that replaces the file. */
Step set_aside_and_open(Runtime *runtime, uint32_t number, FileRequest request);

/* As host_do, for FILE_DESTROY. */
Step set_aside_or_destroy(Runtime *runtime, FileRequest request);

#endif
