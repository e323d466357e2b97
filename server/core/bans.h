/* The stored bans, in memory, so that a caller is turned away without a job for the database. */
#ifndef SERVER_CORE_BANS_H
#define SERVER_CORE_BANS_H

#include "server/base/network.h"
#include "storage/storage.h"

#define BANNED "Your address is banned from this system."

typedef struct {
    Network network;
    int64_t expires; /* 0 for never */
} Ban;

typedef struct {
    size_t count;
    Ban list[BANS_MAX];
} Bans;

/* Replaces them with those in the database. */
StoreStatus bans_read(Database *database, Bans *bans);

/* A ban that is in force on all of ADDRESS[/BITS], or NULL. What is no address, such as a serial
 * device, is never banned. */
const Ban *bans_find(const Bans *bans, const char *address);

#endif
