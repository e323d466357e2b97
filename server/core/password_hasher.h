/* Argon2id, off the loop, a few at a time. */
#ifndef SERVER_CORE_PASSWORD_HASHER_H
#define SERVER_CORE_PASSWORD_HASHER_H

#include <sys/queue.h>

#include "server/base/macros.h"
#include "storage/storage.h"

enum {
    PASSWORD_MAX = 128
};

typedef enum {
    HASH_GOOD, /* the password matches, or has been given a new hash */
    HASH_WRONG,
    HASH_NO_MEMORY,
    HASH_CROWDED_OUT, /* it lost its place in a full queue */
    HASH_CANCELLED,
} HashResult;

typedef struct PasswordTask PasswordTask;

struct PasswordTask {
    char password[PASSWORD_MAX + 1]; /* wiped before `done` */

    /* What to check it against. If this is empty, a new hash is put here instead; that takes as
     * long as a check, so it also stands in for the check of a user who does not exist. */
    char hash[PASSWORD_HASH_SIZE];

    size_t memory;

    /* Tasks go in order of rank, and each ranks behind all that wait from the same origin. So one
     * address, however many passwords it sends, holds up another's by no more than a turn. */
    size_t origin; /* a hash of the address */
    size_t rank;   /* set it to the least that the task deserves */

    HashResult result;
    bool was_started;
    void (*done)(PasswordTask *task);

    TAILQ_ENTRY(PasswordTask) in_queue;
    uv_work_t work;
};

typedef struct {
    uv_loop_t *loop;
    TAILQ_HEAD(PasswordQueue, PasswordTask) queue;
    size_t waiting, running;
} PasswordHasher;

void hasher_init(PasswordHasher *hasher, uv_loop_t *loop);

/* False if `most` are waiting already, unless the last of them ranks behind it and makes way. */
bool hasher_submit(PasswordHasher *hasher, PasswordTask *task, size_t most);

/* Ends a task at once, unless it has been started. */
void hasher_cancel(PasswordHasher *hasher, PasswordTask *task);

/* Blocks, so it is for a worker thread. False if there is no memory. */
bool password_hash(const char *password, size_t memory, char hash[PASSWORD_HASH_SIZE]);

/* What is wrong with a new password, or NULL. */
const char *password_problem(const char *password);

#endif
