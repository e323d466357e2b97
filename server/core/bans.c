#include "server/core/bans.h"

#include <time.h>

static void add(void *context, const StoredBan *stored)
{
    Bans *bans = context;
    Ban ban = {.expires = stored->expires};
    if (bans->count < BANS_MAX && network_read(stored->network, &ban.network))
        bans->list[bans->count++] = ban;
}

StoreStatus bans_read(Database *database, Bans *bans)
{
    bans->count = 0;
    return ban_list(database, add, bans);
}

const Ban *bans_find(const Bans *bans, const char *address)
{
    Network caller;
    if (!network_read(address, &caller))
        return NULL;
    const int64_t now = time(NULL);
    for (const Ban *ban = bans->list; ban < bans->list + bans->count; ban++) {
        if ((ban->expires == 0 || now < ban->expires) && network_covers(&ban->network, &caller))
            return ban;
    }
    return NULL;
}
