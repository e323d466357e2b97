/* The copy of an account's unsaved program that is kept in the database, against a crash. */
#ifndef SERVER_SESSION_CHECKPOINT_H
#define SERVER_SESSION_CHECKPOINT_H

#include "server/session/jobs.h"

typedef struct {
    int64_t id;
    uint32_t revision; /* of the program when it was last looked at */
    bool was_wanted;
    bool exists;
    bool is_stale;
    bool restoring;
    bool discards_work; /* when the session ends */
    BackgroundJob writing;
    bool was_refused; /* and the user has been told */
    bool is_expected; /* by the store, as the session has ended */
} Checkpoint;

/* Notes whether the program has changed, and if so, arranges a checkpoint. */
void checkpoint_watch(Session *session);

/* Brings it up to date, in the background. */
void checkpoint_write(Session *session);

/* The same for a session that is ending. The user's next login waits for it. */
void checkpoint_write_last(Session *session);

/* Follows the loading of one, whether or not that worked. */
void checkpoint_restored(Session *session);

#endif
