#include "server/core/password_hasher.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "server/base/worker.h"

enum {
    AT_ONCE = 2,   /* as each takes its whole memory and a whole processor */
    KEY_SIZE = 32, /* in a hash that libsodium writes */
};

bool password_hash(const char *password, size_t memory, char hash[PASSWORD_HASH_SIZE])
{
    return crypto_pwhash_str_alg(hash, password, strlen(password),
                                 crypto_pwhash_argon2id_OPSLIMIT_INTERACTIVE, memory,
                                 crypto_pwhash_ALG_ARGON2ID13) == 0;
}

const char *password_problem(const char *password)
{
    if (password[0] == '\0')
        return "the password is empty";
    if (strlen(password) > PASSWORD_MAX)
        return "a password has at most 128 bytes";
    for (; *password != '\0'; password++) {
        if ((unsigned char)*password < ' ' || *password == 0x7F)
            return "a password cannot have control characters, which could not be typed";
    }
    return NULL;
}

static bool decode(const char *base64, uint8_t *bytes, size_t size)
{
    size_t length = 0;
    return sodium_base642bin(bytes, size, base64, strlen(base64), NULL, &length, NULL,
                             sodium_base64_VARIANT_ORIGINAL_NO_PADDING) == 0 &&
           length == size;
}

/* libsodium's own check gives one answer for a wrong password and for a lack of memory. So this
 * reads what password_hash wrote, and hashes again with the same salt and costs. */
static HashResult check(const char *password, const char *hash)
{
    char kilobytes[11];
    char passes[11];
    char salt_text[PASSWORD_HASH_SIZE];
    char key_text[PASSWORD_HASH_SIZE];
    uint8_t salt[crypto_pwhash_SALTBYTES];
    uint8_t key[KEY_SIZE];
    uint8_t tried[KEY_SIZE];
    if (sscanf(hash, "$argon2id$v=19$m=%10[0-9],t=%10[0-9],p=1$%127[^$]$%127s", kilobytes, passes,
               salt_text, key_text) != 4 ||
        !decode(salt_text, salt, sizeof salt) || !decode(key_text, key, sizeof key))
        return HASH_WRONG;
    if (crypto_pwhash(tried, sizeof tried, password, strlen(password), salt,
                      strtoull(passes, NULL, 10), strtoul(kilobytes, NULL, 10) * 1024,
                      crypto_pwhash_ALG_ARGON2ID13) != 0)
        return HASH_NO_MEMORY;
    return sodium_memcmp(tried, key, sizeof key) == 0 ? HASH_GOOD : HASH_WRONG;
}

static void work(uv_work_t *request)
{
    PasswordTask *task = CONTAINER_OF(request, PasswordTask, work);
    worker_lower_priority();
    if (task->hash[0] != '\0')
        task->result = check(task->password, task->hash);
    else
        task->result =
            password_hash(task->password, task->memory, task->hash) ? HASH_GOOD : HASH_NO_MEMORY;
}

static void finish(PasswordTask *task)
{
    sodium_memzero(task->password, sizeof task->password);
    task->done(task);
}

static void after_work(uv_work_t *request, int status);

static void start_some(PasswordHasher *hasher)
{
    while (hasher->running < AT_ONCE && !TAILQ_EMPTY(&hasher->queue)) {
        PasswordTask *task = TAILQ_FIRST(&hasher->queue);
        TAILQ_REMOVE(&hasher->queue, task, in_queue);
        hasher->waiting--;
        task->work.data = hasher;
        hasher->running++;
        task->was_started = true;
        uv_queue_work(hasher->loop, &task->work, work, after_work);
    }
}

static void after_work(uv_work_t *request, int status)
{
    PasswordHasher *hasher = request->data;
    (void)status;
    hasher->running--;
    finish(CONTAINER_OF(request, PasswordTask, work));
    start_some(hasher);
}

void hasher_init(PasswordHasher *hasher, uv_loop_t *loop)
{
    *hasher = (PasswordHasher){.loop = loop};
    TAILQ_INIT(&hasher->queue);
}

static void withdraw(PasswordHasher *hasher, PasswordTask *task, HashResult result)
{
    task->result = result;
    TAILQ_REMOVE(&hasher->queue, task, in_queue);
    hasher->waiting--;
    finish(task);
}

void hasher_cancel(PasswordHasher *hasher, PasswordTask *task)
{
    if (!task->was_started)
        withdraw(hasher, task, HASH_CANCELLED);
}

/* Settles the task's rank, and gives the task that it is to go before, or NULL. */
static PasswordTask *find_place(PasswordHasher *hasher, PasswordTask *task)
{
    PasswordTask *other = TAILQ_LAST(&hasher->queue, PasswordQueue);
    while (other != NULL && other->rank >= task->rank && other->origin != task->origin)
        other = TAILQ_PREV(other, PasswordQueue, in_queue);
    if (other != NULL && other->rank >= task->rank)
        task->rank = other->rank + 1;
    other = other != NULL ? other : TAILQ_FIRST(&hasher->queue);
    while (other != NULL && other->rank <= task->rank)
        other = TAILQ_NEXT(other, in_queue);
    return other;
}

bool hasher_submit(PasswordHasher *hasher, PasswordTask *task, size_t most)
{
    const bool is_full = hasher->waiting >= most;
    PasswordTask *last = TAILQ_LAST(&hasher->queue, PasswordQueue);
    PasswordTask *place = find_place(hasher, task);
    if (is_full && (last == NULL || place == NULL))
        return false;
    task->was_started = false;
    if (place != NULL)
        TAILQ_INSERT_BEFORE(place, task, in_queue);
    else
        TAILQ_INSERT_TAIL(&hasher->queue, task, in_queue);
    hasher->waiting++;
    if (is_full)
        withdraw(hasher, last, HASH_CROWDED_OUT);
    start_some(hasher);
    return true;
}
