/* Bans. One that has expired is as if it had been removed. */
#ifndef STORAGE_PUBLIC_BANS_H
#define STORAGE_PUBLIC_BANS_H

#include "storage/public/status.h"

enum {
    BANS_MAX = 4096
};

typedef struct {
    char network[STORED_ADDRESS_SIZE];
    int64_t made, expires; /* 0 for never */
} StoredBan;

/* Replaces any on the same network. STORE_TOO_MANY if there would be more than BANS_MAX. */
StoreStatus ban_put(Database *database, const StoredBan *ban);
StoreStatus ban_remove(Database *database, const char *network);

/* The oldest comes first. */
StoreStatus ban_list(Database *database, void (*each)(void *context, const StoredBan *ban),
                     void *context);

#endif
