/* Workspaces: unsaved program text, kept against a crash. */
#ifndef STORAGE_PUBLIC_WORKSPACES_H
#define STORAGE_PUBLIC_WORKSPACES_H

#include "storage/public/status.h"

typedef struct {
    int64_t id;
    char owner[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    char name[STORED_PATH_MAX + 1];
    char *text;
    size_t length;
    int64_t source;                   /* the file that it came from, or 0 */
    char author[STORED_NAME_MAX + 1]; /* if it is somebody else's program */
    bool is_saved;
} Workspace;

/* `quota` is for all the owner's workspaces together. It goes in pieces. */
StoreStatus workspace_put(Database *database, const Workspace *workspace, int64_t quota);
StoreStatus workspace_remove(Database *database, int64_t id);
StoreStatus workspace_any_unsaved(Database *database, const char *owner, bool *any);

/* Between these two calls a last change to one of the owner's workspaces is on its way, and
 * workspace_find waits for it. */
StoreStatus workspace_expect(Database *database, const char *owner);
void workspace_stop_expecting(Database *database, const char *owner);

/* Gives the owner's latest that is not one of `taken`. Its text starts as NULL, and the caller
 * frees it in any case. It goes in pieces. */
StoreStatus workspace_find(Database *database, const char *owner, const int64_t *taken,
                           size_t count, Workspace *workspace);

#endif
