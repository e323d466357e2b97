/* The operator's commands.
 *
 * A command is parsed where it is typed, to see what it needs from the operator's side: a password
 * or a file. It then runs in the server, or if there is none, in a Server made for the purpose.
 * Either way it goes through the same steps and comes back as text. */
#ifndef SERVER_ADMIN_ADMIN_H
#define SERVER_ADMIN_ADMIN_H

#include <stdio.h>

#include "server/admin/report.h"
#include "server/core/server.h"
#include "server/session/role.h"

typedef struct Task Task;

enum {
    NEEDS_SERVER = 1,
    WRITES = 2,
    IS_QUIET = 4, /* it changes nothing, so it is not logged */
    TAKES_PASSWORD = 8,
    SENDS_FILE = 16,      /* named by its second word; each later word is another file */
    RECEIVES_FILE = 32,   /* named by its third word */
    NAMES_PATH = 64,      /* its first word is a path, which the server must be given in full */
    TAKES_ANY_TEXT = 128, /* its words may start with a dash */
    NAMES_LINE = 256,     /* its first word is a serial line, which may be given by number */
    SENDS_LIST = 512,     /* the file that --csv names, if it is given */
    RECEIVES_FOLDER =
        1024, /* named by its second word; what it reports is the files to put there */
    IS_FOR_TEACHERS = 2048, /* as far as their reach goes */
    IS_FOR_HOST = 4096,     /* so only for the console */
};

enum {
    ANY_NUMBER = 200,
    NEAR_MISS = 2,        /* the most edits that make a word a slip for another */
    CLASS_SIZE_MAX = 500, /* to which a teacher may fill a group */
    TASK_WORDS_MAX = 1024,
    PAYLOAD_MAX = 17 * 1024 * 1024
};

/* A command's steps are taken in this order. Each may be NULL, and once one has failed no more are
 * taken.
 */
typedef struct {
    const char *name;
    const char *form;
    const char *help;
    int least_words, most_words;
    const char
        *options; /* their names, each with a blank before it, and = after it if it has a value */
    unsigned flags;

    void (*prepare)(Task *task); /* on a worker thread */
    StoreStatus (*store)(Database *database, Task *task);
    void (*finish)(Task *task); /* on the loop */

    /* On the loop, after `store`, even if that failed. True to have it run again, as a new job. */
    bool (*go_on)(Task *task);
} AdminCommand;

/* Ends with one that has no name. */
extern const AdminCommand admin_commands[];

typedef struct {
    char name[32];
    const char *value; /* "yes" for one that has none */
} TaskOption;

/* A command as it was typed. The words belong to the caller. */
typedef struct {
    const AdminCommand *command;
    const char *words[TASK_WORDS_MAX];
    int word_count;
    TaskOption options[TASK_WORDS_MAX];
    int option_count;
} AdminRequest;

/* False, with the cause, for bad usage. */
bool request_parse(char *const *arguments, int count, AdminRequest *request,
                   char why[SETTINGS_WHY_MAX]);

/* The last value given for an option, or NULL. */
const char *request_option(const AdminRequest *request, const char *name);

/* Explains the role's commands whose names start with `topic`. False if there are none. */
bool admin_explain(FILE *out, const char *topic, Role role);
void admin_list_commands(FILE *out);

/* The accounts that a command is about, in order of name. See roll.h. */
typedef struct {
    Account *accounts;
    size_t count, capacity;
} Roll;

struct Task {
    Job job;
    uv_work_t work;
    Server *server;
    AdminRequest request;
    const char *payload; /* with a NUL after it */
    size_t payload_length;
    Authority authority;
    bool is_given_file; /* as the payload, by a caller that is not the console */

    /* What the other threads may know of the server. */
    const char *folder;
    size_t password_memory;
    int64_t library_quota;
    Account usual; /* has the limits that the settings give */
    const Dialect *default_dialect;
    DialectSet offered_dialects;

    char device[200]; /* for NAMES_LINE */
    void *state;      /* the command's own, freed at the end */
    Roll roll;
    Report report;
    int status;
    char error[SETTINGS_WHY_MAX];
    bool outlasts_server; /* its caller is to wait until the process has gone */

    _Atomic bool is_cancelled; /* a long `prepare` is to look at this */
    bool is_in_store;
    void (*on_done)(Task *task);
    void *caller;
};

/* Starts a task whose request, payload, authority, report and on_done are set. */
void task_start(Server *server, Task *task);

/* For a task whose caller has gone. It fails, unless it has begun to store a change or a
 * backup, or has finished. on_done is called either way, later. */
void task_cancel(Task *task);

/* Returns STORE_REFUSED, for a `store` step to pass on. */
StoreStatus task_fail(Task *task, int status, const char *format, ...) PRINTF_LIKE(3);

/* Reads an option that is a time, of at least `least` seconds, if it was given. If it is bad, the
 * task has failed. */
StoreStatus task_read_seconds(Task *task, const char *option, int64_t least, int64_t *seconds);

/* Allocates the task's state, zeroed. If it cannot, the task has failed. */
void *task_state(Task *task, size_t size);

/* What a task comes back as. */
typedef struct {
    int status;
    char *output;
    size_t length;
    char error[SETTINGS_WHY_MAX];
} Outcome;

/* Frees what the task holds, and gives its outcome, whose output the caller frees. */
Outcome task_conclude(Task *task);

#endif
