/* What serves the panel of a teacher or an operator. Each function that is given a message takes
 * the one of docs/web-protocol.md that it is named for. */
#ifndef SERVER_DAEMON_ROLE_PANEL_H
#define SERVER_DAEMON_ROLE_PANEL_H

#include <jansson.h>

#include "server/session/session.h"

typedef struct Browser Browser;

/* Zeroed, it is that of a page which has been told nothing. */
typedef struct {
    bool is_role_told;
    Authority told;
    Watch watch;
    uint64_t wall_seen_at;                /* by uv_now, or 0 */
    char wall_group[STORED_NAME_MAX + 1]; /* that was last logged */
    CountedBuffer attachment;             /* the file for the next console command */
    bool is_attachment_spoilt;
    bool is_called_off; /* the console command under way was given by the last user */
} RolePanel;

/* role_panel.c. These two are for the SideChannel's `attend` and `move`. */
void role_panel_attend(Browser *browser);
void role_panel_call_off(Browser *browser);

/* Whether the user has a role, and the message's `group`, if any, is in its reach. If not, the
 * request is refused. */
bool role_panel_admits(Browser *browser, const json_t *message, char group[STORED_NAME_MAX + 1]);

void role_panel_watch(Browser *browser, const json_t *message);
void role_panel_demo(Browser *browser, const json_t *message);

/* wall.c. */
void role_panel_wall(Browser *browser, const json_t *message);

/* page_console.c. */
void role_panel_attach(Browser *browser, const json_t *message);
void role_panel_admin(Browser *browser, const json_t *message);

#endif
