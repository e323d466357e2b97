/* The last changes to the program, for UNDO. They are kept in whatever room the work area has to
 * spare, and the oldest are dropped as soon as anything else needs it. */
#ifndef INTERP_SHELL_HISTORY_H
#define INTERP_SHELL_HISTORY_H

#include "interp/base/file_request.h"
#include "interp/shell/rules.h"
#include "interp/text/program.h"

enum {
    HISTORY_DEPTH = 50
};

typedef enum {
    CHANGE_LINES,   /* some were typed, deleted or merged */
    CHANGE_PROGRAM, /* it was erased, or another took its place */
    CHANGE_RENUMBERING,
} ChangeKind;

typedef struct {
    ChangeKind kind;
    const ShellRules *rules; /* of the dialect that it was made in */
    Program removed;
    VECTOR(uint16_t) added; /* in order; for CHANGE_LINES */

    /* Of the program before it. */
    char name[FILE_NAME_MAX + 1];
    bool was_saved;
    ProgramSource source;

    bool is_reported;
} Change;

typedef struct {
    Heap heap;                      /* first, for the work area's call to give way */
    Change *changes[HISTORY_DEPTH]; /* the oldest first */
    uint32_t count;
} History;

/* Sets up an empty history, as a cache in `work_area`. Both must stay where they are. */
void history_start(History *history, Heap *work_area);
void history_clear(History *history);

/* NULL if there is none. */
Change *history_latest(const History *history);

/* A change that is not yet in the history, with room for that many lines; NULL if there is no
 * memory. It is for history_add or history_discard. */
Change *history_prepare(History *history, uint32_t removed, uint32_t added);
void history_discard(History *history, Change *change);

/* Takes over the removed lines from the work area. If `change` is NULL it forgets all the earlier
 * ones, which could not be undone across the gap. */
void history_add(History *history, Heap *work_area, Change *change);

/* Takes out the latest change, and gives its lines back to the work area. They are the caller's to
 * move out of it before history_discard. */
Change *history_take(History *history, Heap *work_area);

/* Notes that a file has been written, which may be the one that an earlier program was in. */
void history_note_save(History *history);

/* Moves all the changes to an empty history that draws on the same pool. */
void history_hand_over(History *from, History *to);

#endif
