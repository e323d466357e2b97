/* What serves the page's panels: the programs, the files and the editor. Each function that is
 * given a message takes the one of docs/web-protocol.md that it is named for. */
#ifndef SERVER_DAEMON_PANELS_H
#define SERVER_DAEMON_PANELS_H

#include <jansson.h>

#include "server/session/session.h"

typedef struct Browser Browser;

typedef enum {
    COPY_NONE,    /* the page has not asked for the program, or has been told that it changed */
    COPY_SENT,    /* as it stood at `revision` */
    COPY_FOREIGN, /* of another session's or another user's, and the page has yet to be told */
} CopyState;

/* The editor's copy of the workspace's program. */
typedef struct {
    CopyState state;
    uint32_t revision;
    bool was_unsaved;
    bool awaits_prompt;  /* its change came while the session was busy */
    CountedBuffer draft; /* the part of a new text that differs from it */
} ProgramCopy;

/* The lines that the editor has asked about, and the mistakes in those before `next`. */
typedef struct {
    json_t *lines, *mistakes; /* NULL unless that request is under way */
    size_t next;
} LineCheck;

/* file_lists.c. */
void panel_catalog(Browser *browser, const json_t *message);
void panel_versions(Browser *browser, const json_t *message);

/* file_changes.c. */
void panel_rename(Browser *browser, const json_t *message);
void panel_delete(Browser *browser, const json_t *message);
void panel_share(Browser *browser, const json_t *message);
void panel_recover(Browser *browser, const json_t *message);

/* workspace.c. */
void panel_start(Browser *browser, const json_t *message);
void panel_undo(Browser *browser, const json_t *message);
void panel_program(Browser *browser, const json_t *message);
void panel_draft(Browser *browser, const json_t *message);
void panel_replace(Browser *browser, const json_t *message);

/* These two are for the SideChannel's `attend` and `move`. */
void panels_attend(Browser *browser);
void panels_call_off(Browser *browser);

/* language.c. */
void panel_words(Browser *browser, const json_t *message);
void panel_check(Browser *browser, const json_t *message);

/* Checks one more line, and answers after the last. */
void line_check_step(Browser *browser);
void line_check_free(LineCheck *check);

/* The rest are in panels.c. */

/* Empty if it is missing, or not a string. */
const char *panel_text(const json_t *message, const char *key);

/* Copies a file's name from the message. If it will not do, the request is refused. */
bool panel_take_name(Browser *browser, const json_t *message, const char *key,
                     char name[FILE_NAME_MAX + 1]);

/* A string for a message, from a sentence that may quote a user. */
json_t *panel_sentence(const char *text);

/* Answers a request that has been carried out. */
void panel_done(Browser *browser, const char *report);

#endif
