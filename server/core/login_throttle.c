#include "server/core/login_throttle.h"

#include <strings.h>

#include "server/base/name_index.h"
#include "server/base/text.h"

enum {
    PLACES_FOR_A_KEY = 8,
    MEMORY_MS = 10 * 60 * 1000,
    FIRST_DELAY_MS = 500,
    DOUBLINGS_BEFORE_MAX = 3,
    DOUBLINGS_AFTER_MAX = 4,
    FREE_FAILURES_BY_NAME = 3,
    FREE_FAILURES_BY_ORIGIN = 30, /* a class shares one address, and all its slips */
};

static unsigned recent_failures(const FailureRecord *record, uint64_t now)
{
    return now - record->latest < MEMORY_MS ? record->failures : 0;
}

/* The key's record, or else the one that it would replace, which has no failures for it. */
static FailureRecord *find(FailureRecord *table, const char *key, uint64_t now, unsigned *failures)
{
    FailureRecord *first =
        table + name_hash(key) % (THROTTLE_RECORDS / PLACES_FOR_A_KEY) * PLACES_FOR_A_KEY;
    FailureRecord *least = first;
    for (FailureRecord *record = first; record < first + PLACES_FOR_A_KEY; record++) {
        const unsigned count = recent_failures(record, now);
        if (strncasecmp(record->key, key, THROTTLE_KEY_SIZE - 1) == 0) {
            *failures = count;
            return record;
        }
        const unsigned fewest = recent_failures(least, now);
        if (count < fewest || (count == fewest && record->latest < least->latest))
            least = record;
    }
    *failures = 0;
    return least;
}

unsigned throttle_failures_from(LoginThrottle *throttle, const char *origin, uint64_t now)
{
    unsigned failures;
    find(throttle->origins, origin, now, &failures);
    return failures;
}

static uint64_t doubled(int times, int most)
{
    return times < 0 ? 0 : (uint64_t)FIRST_DELAY_MS << (times < most ? times : most);
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

uint64_t throttle_delay_before(LoginThrottle *throttle, const char *name, const char *origin,
                               uint64_t now)
{
    unsigned by_name;
    unsigned by_origin;
    find(throttle->names, name, now, &by_name);
    find(throttle->origins, origin, now, &by_origin);
    return doubled(
        larger((int)by_name - FREE_FAILURES_BY_NAME, (int)by_origin - FREE_FAILURES_BY_ORIGIN),
        DOUBLINGS_BEFORE_MAX);
}

/* Returns how many failures there had been before. */
static int count_failure(FailureRecord *table, const char *key, uint64_t now)
{
    enum {
        PLENTY = 1000
    };
    unsigned failures;
    FailureRecord *record = find(table, key, now, &failures);
    TEXT_COPY(record->key, key);
    record->failures = failures + (failures < PLENTY);
    record->latest = now;
    return (int)failures;
}

uint64_t throttle_note_wrong(LoginThrottle *throttle, const char *name, const char *origin,
                             uint64_t now)
{
    const int by_name = count_failure(throttle->names, name, now);
    const int by_origin = count_failure(throttle->origins, origin, now);
    return doubled(larger(by_name, by_origin / 2), DOUBLINGS_AFTER_MAX);
}

void throttle_note_right(LoginThrottle *throttle, const char *name, uint64_t now)
{
    unsigned failures;
    FailureRecord *record = find(throttle->names, name, now, &failures);
    if (failures > 0)
        record->failures = 0;
}
