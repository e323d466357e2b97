/* Taking turns at a file that several people may write. A job that must wait is set aside here, and
 * costs nothing until it is its turn.
 *
 * Other processes are met through two bytes of the lock file: one is locked while the turn is held,
 * and one while it is wanted. There is no waiting on those, so only then is anything polled. */
#include <fcntl.h>
#include <stdlib.h>

#include "storage/database.h"

#define MILLISECOND UINT64_C(1000000)
#define WAIT_NS (TURN_WAIT_SECONDS * (1000 * MILLISECOND))
#define HOLD_NS (TURN_HOLD_SECONDS * (1000 * MILLISECOND))
#define ASK_AGAIN_NS (10 * MILLISECOND)
#define LISTEN_AGAIN_NS (500 * MILLISECOND)

/* These are far beyond the bytes of files' own locks. */
#define HELD_BYTES (INT64_C(1) << 60)
#define WANTED_BYTES (INT64_C(1) << 61)

struct Turn {
    LIST_ENTRY(Turn) link;
    int64_t file;
    uint64_t holder;       /* 0 if nobody in this process has it */
    uint64_t wanted_since; /* while this holder has had it; or 0 */
    uint64_t next_asking;  /* of other processes; 0 unless we are asking */
    Queue waiting;
};

static Turn *find(const Database *database, int64_t file)
{
    Turn *turn = LIST_FIRST(&database->turns);
    while (turn != NULL && turn->file != file)
        turn = LIST_NEXT(turn, link);
    return turn;
}

static bool is_wanted_elsewhere(const Database *database, const Turn *turn)
{
    return lock_file_is_taken(database, WANTED_BYTES + turn->file, 1, F_WRLCK);
}

static void stop_asking(const Database *database, Turn *turn)
{
    if (turn->next_asking != 0)
        lock_file_set(database, WANTED_BYTES + turn->file, F_UNLCK);
    turn->next_asking = 0;
}

/* A process that is asking already goes first. */
static bool seize(const Database *database, Turn *turn, uint64_t holder, uint64_t now)
{
    if (now < turn->next_asking)
        return false;
    if ((turn->next_asking == 0 && is_wanted_elsewhere(database, turn)) ||
        !lock_file_set(database, HELD_BYTES + turn->file, F_WRLCK)) {
        lock_file_set(database, WANTED_BYTES + turn->file, F_RDLCK);
        turn->next_asking = now + ASK_AGAIN_NS;
        return false;
    }
    stop_asking(database, turn);
    turn->holder = holder;
    return true;
}

/* The byte stays locked until turns_attend, when the holder's changes have been committed. */
static void give_up(Turn *turn)
{
    turn->holder = turn->wanted_since = 0;
}

static void take_away(Database *database, Turn *turn)
{
    file_lock_make_void(database, turn->file, turn->holder);
    give_up(turn);
}

void turn_end(Database *database, int64_t file, uint64_t holder)
{
    Turn *turn = find(database, file);
    if (turn != NULL && turn->holder == holder)
        give_up(turn);
}

void turn_end_unused(Database *database, const Job *job)
{
    const TurnRequest *request = &job->turn;
    if (request->file != 0 && !file_lock_exists(database, request->file, request->holder))
        turn_end(database, request->file, request->holder);
}

bool file_turn_is_held(Database *database, int64_t file)
{
    const Turn *turn = find(database, file);
    return (turn != NULL && turn->holder != 0) ||
           lock_file_is_taken(database, HELD_BYTES + file, 1, F_WRLCK);
}

void file_lose_turns(Database *database, uint64_t holder)
{
    for (Turn *turn = LIST_FIRST(&database->turns); turn != NULL; turn = LIST_NEXT(turn, link)) {
        if (turn->holder == holder)
            take_away(database, turn);
    }
}

StoreStatus file_take_turn(Database *database, int64_t file, uint64_t holder)
{
    TurnRequest *request = &database->job->turn;
    const uint64_t now = uv_hrtime();
    /* The file may have been replaced while the job waited. */
    if (request->file != file)
        turn_end_unused(database, database->job);
    request->file = file;
    request->holder = holder;
    if (request->deadline == 0)
        request->deadline = now + WAIT_NS;

    Turn *turn = find(database, file);
    if (turn == NULL) {
        turn = calloc(1, sizeof *turn);
        if (turn == NULL)
            return database_out_of_memory(database);
        turn->file = file;
        STAILQ_INIT(&turn->waiting);
        LIST_INSERT_HEAD(&database->turns, turn, link);
    }
    /* Even a free turn is given by way of the queue, so that the job then sees the file afresh. */
    if (turn->holder == holder)
        return STORE_OK;
    return now < request->deadline ? STORE_QUEUED : STORE_NO_TURN;
}

void turn_enqueue(Database *database, Job *job)
{
    queue_append(&find(database, job->turn.file)->waiting, job);
}

static uint64_t sooner(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

static void hand_on(Database *database, Turn *turn, uint64_t now, Queue *ready)
{
    const bool is_overdue = turn->wanted_since != 0 && now - turn->wanted_since >= HOLD_NS;
    if (is_overdue)
        take_away(database, turn);
    if (turn->holder != 0)
        return;
    lock_file_set(database, HELD_BYTES + turn->file, F_UNLCK);
    Job *first = STAILQ_FIRST(&turn->waiting);
    if (first != NULL && seize(database, turn, first->turn.holder, now)) {
        first->turn.was_forced = is_overdue;
        queue_append(ready, queue_take(&turn->waiting));
    }
}

/* Moves on the jobs that are to wait no longer, and returns when the next will have waited enough.
 */
static uint64_t dismiss_waiters(Turn *turn, uint64_t now, Queue *ready)
{
    uint64_t next = UINT64_MAX;
    Queue all = STAILQ_HEAD_INITIALIZER(all);
    STAILQ_CONCAT(&all, &turn->waiting);
    for (Job *job; (job = queue_take(&all)) != NULL;) {
        const bool stays = !job->is_cancelled && now < job->turn.deadline;
        queue_append(stays ? &turn->waiting : ready, job);
        next = stays ? sooner(next, job->turn.deadline) : next;
    }
    return next;
}

/* Notes whether the holder is keeping anyone waiting, and returns when to look again. */
static uint64_t watch_holder(Turn *turn, bool is_wanted, uint64_t now)
{
    if (!is_wanted)
        turn->wanted_since = 0;
    else if (turn->wanted_since == 0)
        turn->wanted_since = now;
    return sooner(now + LISTEN_AGAIN_NS, is_wanted ? turn->wanted_since + HOLD_NS : UINT64_MAX);
}

uint64_t turns_attend(Database *database, Queue *ready)
{
    if (LIST_EMPTY(&database->turns))
        return UINT64_MAX;
    const uint64_t now = uv_hrtime();
    const bool has_rivals = lock_file_is_taken(database, WANTED_BYTES, HELD_BYTES, F_WRLCK);
    uint64_t next = UINT64_MAX;
    for (Turn *turn = LIST_FIRST(&database->turns), *after; turn != NULL; turn = after) {
        after = LIST_NEXT(turn, link);
        hand_on(database, turn, now, ready);
        next = sooner(next, dismiss_waiters(turn, now, ready));
        const bool has_waiters = !STAILQ_EMPTY(&turn->waiting);
        if (turn->holder != 0) {
            const bool is_wanted =
                has_waiters || (has_rivals && is_wanted_elsewhere(database, turn));
            next = sooner(next, watch_holder(turn, is_wanted, now));
        } else if (has_waiters) {
            next = sooner(next, turn->next_asking);
        } else {
            stop_asking(database, turn);
            LIST_REMOVE(turn, link);
            free(turn);
        }
    }
    return next;
}

void turns_free(Database *database)
{
    for (Turn *turn = LIST_FIRST(&database->turns), *after; turn != NULL; turn = after) {
        after = LIST_NEXT(turn, link);
        free(turn);
    }
    LIST_INIT(&database->turns);
}
