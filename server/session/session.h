/* One user's visit: a terminal, an interpreter, and the activity that joins them.
 *
 * An account's session can outlive its terminal, and be given another. */
#ifndef SERVER_SESSION_SESSION_H
#define SERVER_SESSION_SESSION_H

#include "server/session/activity.h"
#include "server/session/alarms.h"
#include "server/session/checkpoint.h"
#include "server/session/command.h"
#include "server/session/counted_buffer.h"
#include "server/session/demo.h"
#include "server/session/exhibit.h"
#include "server/session/jobs.h"
#include "server/session/lookup.h"
#include "server/session/memory_use.h"
#include "server/session/output.h"
#include "server/session/pupil.h"
#include "server/session/role.h"
#include "server/session/side_channel.h"
#include "server/session/tab.h"
#include "server/session/usage.h"
#include "server/session/user.h"
#include "server/session/watch.h"
#include "terminals/terminal.h"
#include "terminals/transports/sockets.h"

typedef enum {
    PRESENCE_ATTACHED,
    PRESENCE_DETACHED, /* by choice: its program runs on until it needs the terminal */
    PRESENCE_DROPPED,  /* its program is paused */
    PRESENCE_ENDING,
} Presence;

/* What has a terminal between sessions, as a serial port does. */
typedef struct TerminalLender TerminalLender;
struct TerminalLender {
    void (*take_back)(TerminalLender *lender, bool link_is_lost);
    Session *session; /* that has the terminal, or NULL */
    bool is_local;    /* a link that is lost is a pulled cable, and not a caller who has gone */
};

enum {
    PLACE_SIZE = 200
};

/* How the terminal came. */
typedef struct {
    TerminalLender *lender;    /* NULL if it is to be closed when it is let go */
    SideChannel *side_channel; /* or NULL */
    Exhibit *exhibit;          /* that it shows, or NULL */
    bool is_counted;           /* toward the limits on connections */
    bool is_secure;            /* nobody between can overhear it */
    char place[PLACE_SIZE];    /* address or device */
    char origin[ADDRESS_MAX];
    const Dialect *dialect; /* that its port starts users in, or NULL */
    bool has_fixed_user;    /* its port logs in by itself */
} Connection;

/* What SET, TELL and MOUNT keep. */
typedef struct {
    bool explains, takes_messages;
    uint64_t next_message_time;
    char tape[FILE_NAME_MAX + 1]; /* empty for the terminal's own */
} Preferences;

/* What `tsbasic run` wants of its session. */
typedef struct {
    bool is_batch; /* it ends with its first run */
    void (*on_finish)(Session *session, bool input_ran_out);
    bool is_scripted; /* its keys come from a file or a pipe */
} LocalRun;

struct Session {
    Server *server;
    const Command *commands; /* ends with one that has no name */
    bool is_command_forced;  /* the last of those was typed where it could be nothing else */
    IndexEntry index;
    Runner runner;
    unsigned number;
    uint64_t holder; /* its name to the file store */
    Presence presence;
    bool is_closed;        /* it has ended, and waits only to be freed */
    const LocalRun *local; /* NULL on a server */

    Terminal *terminal;
    Activity *activity;
    Basic *basic; /* NULL until it has logged in */

    Connection connection;
    Tab tab;
    OutputTail tail;
    User user;
    Preferences preferences;
    Alarms alarms;
    SessionJobs jobs;
    MemoryUse memory;
    Checkpoint checkpoint;
    Usage usage;

    Mirror mirror;
    Standing pupil;
    Watch watch; /* by WATCH */
    Demo demo;
    Seat seat;
};

#define FOR_EACH_SESSION(session, server)                                      \
    for (Session * (session) = session_after(server, NULL); (session) != NULL; \
         (session) = session_after(server, session))

/* Takes over the terminal. NULL, leaving it alone, if there is no memory. */
Session *session_new(Server *server, const Command *commands, Terminal *terminal,
                     const char *place);

/* The next session that is not ending, or the first. One may end while they are being walked. */
Session *session_after(const Server *server, const Session *session);

void session_attach(Session *session, Terminal *terminal);

/* Tells the side channel, if there is one, where its terminal is going: see SideChannel. */
void session_move_side_channel(Session *from, Session *to);

/* Gives up the terminal, to be closed or to go back to its line. */
void session_let_go(Session *session, bool link_is_lost);

/* Lets go of the terminal. An account's workspace waits for its next login. A guest's ends, unless
 * its tab or its port may bring it back. */
void session_drop(Session *session, bool link_is_lost);

/* Stores what is to be kept, and frees the session, in its own time. */
void session_end(Session *session);

/* Says why, and ends it. */
void session_turn_away(Session *session, const char *reason);

/* The end of session_end: stores what the session leaves; and frees it once no job will call back.
 */
void session_finish(Session *session);
void session_close(Session *session);

/* For a session whose input has ended. */
void session_end_of_input(Session *session);

/* Hangs up and leaves the program running. False if the session is one that cannot. */
bool session_may_detach(const Session *session);
bool session_detach(Session *session);

void session_wake(Session *session, Priority priority);

/* In a word, as `who` shows it. */
const char *session_state(const Session *session);

/* Zeroed memory for one of the session's own small things. It does not return if there is none. */
void *session_allocate(size_t size);

static inline Session *session_at(IndexEntry *entry)
{
    return CONTAINER_OF(entry, Session, index);
}

static inline bool session_is_local(const Session *session)
{
    return session->local != NULL;
}

/* Whether it is an exhibit's, whose visitor has not been given the prompt. */
static inline bool session_is_confined(const Session *session)
{
    return session->connection.exhibit != NULL && !session->connection.exhibit->gives_prompt;
}

static inline bool session_is_piped(const Session *session)
{
    return session->local != NULL && session->local->is_scripted;
}

static inline bool session_is_batch(const Session *session)
{
    return session->local != NULL && session->local->is_batch;
}

#endif
