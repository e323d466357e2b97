/* The latest of what a session's terminal has shown, as plain text, and those who are looking at
 * it.
 *
 * A pupil's is always kept. Anyone else has one only while it is being looked at. Viewers read it
 * in their own slices, so one who falls behind loses text and holds nobody up. */
#ifndef SERVER_SESSION_MIRROR_H
#define SERVER_SESSION_MIRROR_H

#include <sys/queue.h>

#include "server/base/plain_text.h"
#include "server/session/counted_buffer.h"

enum {
    SCREENFUL_LINES = 24,
    SCREENFUL_BYTES = 3 * 1024,
};

/* Zeroed, it is looking at nobody. */
typedef struct Viewer Viewer;
struct Viewer {
    Session *session;  /* that is woken when there is more to see */
    Session *seen;     /* NULL once that has lost its terminal */
    uint64_t position; /* of the next byte, in all that the mirror has had */
    LIST_ENTRY(Viewer) link;
};

typedef struct {
    CountedBuffer text;  /* with no capacity while none is kept */
    uint64_t start;      /* the position of its first byte */
    uint64_t changed_at; /* by uv_now */
    PlainText plain;
    bool is_concealed; /* what is written meanwhile is for the user alone, and is not kept */
    LIST_HEAD(, Viewer) viewers;
} Mirror;

/* Starts or stops keeping it, and has its viewers check their rights. Call it when the session logs
 * in or ends, or its account changes. */
void mirror_review(Session *session);

/* Takes what the terminal has been given to show. */
void mirror_add(Session *session, const char *text, size_t length);

/* For a session that is losing its terminal. */
void mirror_dismiss_viewers(Session *session);

/* It lasts until the session next prints. It is UTF-8, and has no NUL after it. */
typedef struct {
    const char *text;
    size_t length;
} MirrorView;

/* At most that many lines, and a screenful's bytes in proportion. */
MirrorView mirror_last_lines(const Session *session, unsigned lines);

/* Starts to look at `seen`, from its last `lines` lines, or with 0, from now on. False if memory is
 * short. */
bool viewer_start(Viewer *viewer, Session *session, Session *seen, unsigned lines);

/* It may be looking at nobody. */
void viewer_stop(Viewer *viewer);

/* Prints a little more on the viewer's terminal, unseen by its own viewers. False if there is no
 * more, or no room for it. */
bool viewer_show_more(Viewer *viewer);

#endif
