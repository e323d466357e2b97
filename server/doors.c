#include "server/doors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/log.h"

static void want_none(Doors *doors)
{
    for (size_t i = 0; i < doors->count; i++)
        doors->list[i].is_wanted = false;
}

static bool is_same_port(const char *one, const char *other)
{
    return strcmp(strrchr(one, ':'), strrchr(other, ':')) == 0;
}

/* Closes those that are not wanted: all, or just those on the port of `address`. */
static void close_unwanted(Doors *doors, const char *address)
{
    size_t kept = 0;
    for (const Door *door = doors->list; door < doors->list + doors->count; door++) {
        if (door->is_wanted ||
            (address != NULL && !is_same_port(address, listener_address(door->listener)))) {
            doors->list[kept++] = *door;
        } else {
            listener_close(door->listener);
            free(door->address);
        }
    }
    doors->count = kept;
}

/* Returns whether there was a door at that address to want. */
static bool want_existing(Doors *doors, const char *address)
{
    for (Door *door = doors->list; door < doors->list + doors->count; door++) {
        if (!door->is_wanted && strcmp(door->address, address) == 0) {
            door->is_wanted = true;
            return true;
        }
    }
    return false;
}

/* A door that is going stays open until all the new ones are, unless it is in the way of one. */
static bool open_new(Doors *doors, const char *address, char why[SETTINGS_WHY_MAX])
{
    char cause[SOCKET_WHY_MAX] = "out of memory";
    Door door = {strdup(address), NULL, true, true};
    for (int tries = 0; tries < 2 && door.address != NULL && door.listener == NULL; tries++) {
        if (tries > 0)
            close_unwanted(doors, address);
        door.listener = listener_open(doors->loop, address, doors->on_call, doors->context, cause);
    }
    if (door.listener == NULL) {
        snprintf(why, SETTINGS_WHY_MAX, "%s", cause);
        free(door.address);
        return false;
    }
    doors->list[doors->count++] = door;
    return true;
}

/* If one cannot be opened, the rest still are. */
static bool open_all(Doors *doors, const SettingList *addresses, char why[SETTINGS_WHY_MAX])
{
    bool is_open[DOORS_MOST];
    bool all_open = true;
    const size_t count = addresses->count;
    want_none(doors);
    for (size_t i = 0; i < count; i++)
        is_open[i] = want_existing(doors, addresses->items[i]);
    for (size_t i = 0; i < count; i++)
        all_open &= is_open[i] || open_new(doors, addresses->items[i], why);
    return all_open;
}

bool doors_change(Doors *doors, const SettingList *addresses, const SettingList *before,
                  char why[SETTINGS_WHY_MAX])
{
    if (addresses->count > DOORS_MOST) {
        snprintf(why, SETTINGS_WHY_MAX, "at most %d addresses can be listened on", DOORS_MOST);
        return false;
    }
    char cause[SETTINGS_WHY_MAX];
    const bool all_open = open_all(doors, addresses, why);
    if (!all_open && !open_all(doors, before, cause))
        log_event("an address has been lost: %s", cause);
    close_unwanted(doors, NULL);
    return all_open;
}

void doors_close(Doors *doors)
{
    want_none(doors);
    close_unwanted(doors, NULL);
}

void doors_announce(Doors *doors)
{
    for (Door *door = doors->list; door < doors->list + doors->count; door++) {
        if (door->is_new)
            log_event("listening on %s", listener_address(door->listener));
        door->is_new = false;
    }
}

bool doors_are_loopback(const Doors *doors)
{
    for (size_t i = 0; i < doors->count; i++) {
        if (!listener_is_loopback(doors->list[i].listener))
            return false;
    }
    return true;
}
