/* Who may do what with a file. Every way in comes here, and nothing else decides. */
#ifndef SERVER_SESSION_ACCESS_H
#define SERVER_SESSION_ACCESS_H

#include "interp/base/file_request.h"
#include "server/session/role.h"

/* Each includes those before it. */
typedef enum {
    ACCESS_NONE,  /* the file is to look as if it were not there */
    ACCESS_READ,  /* load, run, copy, show and read it */
    ACCESS_WRITE, /* write in it */
    ACCESS_OWN,   /* make, replace, rename, delete, recover and share it */
} Access;

/* Who is asking. It is a copy, for the store's thread. */
typedef struct {
    char name[STORED_NAME_MAX + 1];
    char owner[STORED_NAME_MAX + 2]; /* of their own files */
    char group[STORED_NAME_MAX + 1]; /* empty for none */
    char class[STORED_NAME_MAX +
               1]; /* of a teacher who is in no group: the first that they teach */
    bool is_guest, is_librarian;
    bool is_quiet, has_quiet_groups; /* the second is of the whole system */
    Authority authority; /* none for a program, or for a file that a program could use */
    Requester requester;
    ProgramSource program; /* that is in their workspace */
} Asker;

/* `file` need not exist: its owner is enough. If the database fails, the answer errs low. */
Access access_decide(Database *database, const Asker *asker, const StoredFile *file);

/* Whether the asker would have less than that with no role. */
bool access_is_by_role(Database *database, const Asker *asker, const StoredFile *file,
                       Access access);

/* Whether it is somebody else's program that is asking. */
bool asker_is_confined(const Asker *asker);

/* Whether anyone but its owner may write it, so that those who open it take turns. */
bool access_is_open_to_writers(const StoredFile *file);

/* Who may have written the file, as a ProgramSource has it: empty if the asker can trust it. */
const char *access_author(const Asker *asker, const StoredFile *file);

/* Whether the asker is a whole run of one of that owner's programs. */
bool access_runs_program_of(Database *database, const Asker *asker, const char *owner);

#endif
