/* The inside of a Browser, shared by the files that serve its requests. */
#ifndef SERVER_DAEMON_BROWSER_REQUESTS_H
#define SERVER_DAEMON_BROWSER_REQUESTS_H

#include <jansson.h>

#include "server/daemon/exhibits.h"
#include "server/daemon/panels.h"
#include "server/daemon/role_panel.h"
#include "server/session/file_job.h"

enum {
    UPLOAD_MAX = 1024 * 1024,
    SHORT_MESSAGE_MAX = 1024 /* only an upload is longer, and it is not parsed on the loop */
};

typedef enum {
    REQUEST_NONE,
    REQUEST_IN_STORE,   /* a job will call back, so the Browser must last */
    REQUEST_AT_CONSOLE, /* as will a task */
    REQUEST_SENDING,
    REQUEST_REPLACING, /* these two are done in the session's slices */
    REQUEST_CHECKING,
} RequestStage;

typedef struct {
    CountedBuffer content;
    size_t sent;
    char name[STORED_NAME_MAX + sizeof ".bas"];
} Download;

/* What the page was last told. */
typedef struct {
    char user[STORED_NAME_MAX + 1]; /* empty before the login */
    bool is_guest, is_secret;
} PageState;

enum {
    PARTING_SIZE = 200
};

/* Of a page that has said that it is a tab. */
typedef struct {
    bool is_on;
    unsigned token_session;     /* the number of the last that gave it a token, or 0 */
    bool has_token, is_held;    /* as it was last told */
    uint64_t heard_at;          /* by uv_now: when it was last told what keys had come */
    char parting[PARTING_SIZE]; /* that the system has said since the last slice ended */
} PageTab;

struct Browser {
    SideChannel channel;
    Session *session; /* NULL once the terminal has been closed */
    Terminal *terminal;
    PageState state;
    PageTab tab;
    RolePanel role_panel;

    CountedBuffer message; /* that is coming in; SHORT_MESSAGE_MAX more bytes are not counted */
    const char *refusal;   /* why the rest of it is being passed over, or NULL */

    RequestStage stage;
    Job *job; /* at REQUEST_IN_STORE */
    Download download;
    size_t list_charge; /* in the session's memory, for lists that the page has not taken */

    char program[FILE_NAME_MAX + 1]; /* to start after the login; empty for none */

    unsigned columns, baud; /* as the page last gave them */
    Stand stand;            /* if it is an exhibit */

    ProgramCopy copy;
    LineCheck check;
};

typedef struct {
    FileJob file;
    Browser *browser;
} BrowserJob;

#define CALLED_OFF "The session changed meanwhile. Please try again."

/* browser.c. */

/* Takes over the message, which may be NULL for want of memory. */
void browser_send(Browser *browser, json_t *message);
void browser_refuse(Browser *browser, const char *reason, bool exists);
void browser_send_state(Browser *browser);

/* Brings the user in `state` up to date, and returns whether that changed it. */
bool browser_note_user(Browser *browser);

/* Starts a request's job, which runs beside whatever the session is doing. */
BrowserJob browser_job(Browser *browser, bool writes, StoreStatus (*work)(Database *, Job *),
                       void (*then)(Session *, SessionJob *));

/* In `then`. True if the job worked and there is still a page to tell. If not, the page has been
 * refused, or the Browser freed. */
bool browser_job_end(BrowserJob *job);

/* browser_tab.c. These two take the page's messages `tab` and `drawn`. */
void browser_tab_begin(Browser *browser, const json_t *message);
void browser_tab_take_receipt(Browser *browser, const json_t *message);

/* As browser_send, if the page is a tab. */
void browser_tab_send(Browser *browser, json_t *message);

/* While a long message is coming in, which the page's heartbeat must wait behind. */
void browser_tab_show_life(Browser *browser);

/* These tell a tab of any change in Control-S's hold, and in its token; and why it has no session.
 */
void browser_tab_report_hold(Browser *browser);
void browser_tab_attend(Browser *browser);
void browser_tab_end(Browser *browser);

/* collection_requests.c. */
void collection_take_collect(Browser *browser, const json_t *message);
void collection_take_list(Browser *browser, const json_t *message);
void collection_take_archive(Browser *browser, const json_t *message);

/* file_lists.c. */
void list_begin(Browser *browser);

/* download.c. `download_send` takes over the content. */
void download_send(Browser *browser, const char *name, int type, CountedBuffer *content);
void download_begin(Browser *browser, const char *name);
void download_send_piece(Browser *browser);

/* upload.c. Takes over browser->message. */
void upload_begin(Browser *browser);

/* url_program.c. */
void url_program_note(Browser *browser, const char *name);
void url_program_start_when_ready(Browser *browser);
void url_exhibit_open(Browser *browser, const char *name, const char *idle);

#endif
