#include "server/daemon/listeners.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"

static const struct {
    size_t addresses;           /* where they are in the Settings */
    const char *before, *after; /* an address in the log */
    const char *safer;          /* the flag to use instead; NULL if it is TLS */
} services[SERVICE_COUNT] = {
    [SERVICE_TELNET] = {offsetof(Settings, listen), "listening on ", "", "--listen-tls, or SSH,"},
    [SERVICE_TELNET_TLS] = {offsetof(Settings, listen_tls), "telnet over TLS on ", ""},
    [SERVICE_WEB] = {offsetof(Settings, web), "web on http://", "/", "--web-tls"},
    [SERVICE_WEB_TLS] = {offsetof(Settings, web_tls), "web on https://", "/"},
};

static const SettingList *addresses_of(const Settings *settings, Service service)
{
    return (const void *)((const char *)settings + services[service].addresses);
}

static void want_none(Listeners *listeners)
{
    for (size_t i = 0; i < listeners->count; i++)
        listeners->list[i].is_wanted = false;
}

static bool is_same_port(const char *one, const char *other)
{
    return strcmp(strrchr(one, ':'), strrchr(other, ':')) == 0;
}

/* Closes those that are not wanted: all, or just those on the port of `address`. */
static void close_unwanted(Listeners *listeners, const char *address)
{
    size_t kept = 0;
    for (const OpenAddress *entry = listeners->list; entry < listeners->list + listeners->count;
         entry++) {
        if (entry->is_wanted ||
            (address != NULL && !is_same_port(address, listener_address(entry->listener)))) {
            listeners->list[kept++] = *entry;
        } else {
            listener_close(entry->listener);
            free(entry->address);
        }
    }
    listeners->count = kept;
}

/* Returns whether there was a listener at that address to want. */
static bool want_existing(Listeners *listeners, Service service, const char *address)
{
    for (OpenAddress *entry = listeners->list; entry < listeners->list + listeners->count;
         entry++) {
        if (!entry->is_wanted && entry->service == service &&
            strcmp(entry->address, address) == 0) {
            entry->is_wanted = true;
            return true;
        }
    }
    return false;
}

/* A listener that is going stays open until all the new ones are, unless it is in the way of one.
 */
static bool open_new(Listeners *listeners, Service service, const char *address,
                     char why[SETTINGS_WHY_MAX])
{
    char cause[SOCKET_WHY_MAX] = "out of memory";
    OpenAddress entry = {service, strdup(address), NULL, true, true};
    for (int tries = 0; tries < 2 && entry.address != NULL && entry.listener == NULL; tries++) {
        if (tries > 0)
            close_unwanted(listeners, address);
        entry.listener = listener_open(listeners->loop, address, listeners->on_call[service],
                                       listeners->context, cause);
    }
    if (entry.listener == NULL) {
        snprintf(why, SETTINGS_WHY_MAX, "%s", cause);
        free(entry.address);
        return false;
    }
    listeners->list[listeners->count++] = entry;
    return true;
}

/* If one cannot be opened, the rest still are. */
static bool open_all(Listeners *listeners, const Settings *settings, char why[SETTINGS_WHY_MAX])
{
    bool is_open[SERVICE_COUNT][LISTENERS_MAX] = {0};
    bool all_open = true;
    want_none(listeners);
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        const SettingList *addresses = addresses_of(settings, service);
        for (size_t i = 0; i < addresses->count; i++)
            is_open[service][i] = want_existing(listeners, service, addresses->items[i]);
    }
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        const SettingList *addresses = addresses_of(settings, service);
        for (size_t i = 0; i < addresses->count; i++)
            all_open &=
                is_open[service][i] || open_new(listeners, service, addresses->items[i], why);
    }
    return all_open;
}

bool listeners_change(Listeners *listeners, const Settings *wanted, const Settings *before,
                      char why[SETTINGS_WHY_MAX])
{
    size_t count = 0;
    for (Service service = 0; service < SERVICE_COUNT; service++)
        count += addresses_of(wanted, service)->count;
    if (count > LISTENERS_MAX) {
        snprintf(why, SETTINGS_WHY_MAX, "at most %d addresses can be listened on", LISTENERS_MAX);
        return false;
    }
    char cause[SETTINGS_WHY_MAX];
    const bool all_open = open_all(listeners, wanted, why);
    if (!all_open && !open_all(listeners, before, cause))
        log_event("an address has been lost: %s", cause);
    close_unwanted(listeners, NULL);
    return all_open;
}

void listeners_close(Listeners *listeners)
{
    want_none(listeners);
    close_unwanted(listeners, NULL);
}

void listeners_announce(Listeners *listeners)
{
    for (OpenAddress *entry = listeners->list; entry < listeners->list + listeners->count;
         entry++) {
        const char *address = listener_address(entry->listener);
        const char *safer = services[entry->service].safer;
        if (entry->is_new)
            log_event("%s%s%s", services[entry->service].before, address,
                      services[entry->service].after);
        if (entry->is_new && safer != NULL && !listener_is_loopback(entry->listener))
            log_event("warning: passwords sent to %s cross the network in the clear; %s would "
                      "protect them",
                      address, safer);
        entry->is_new = false;
    }
}

bool listeners_are_loopback(const Listeners *listeners)
{
    for (size_t i = 0; i < listeners->count; i++) {
        if (!listener_is_loopback(listeners->list[i].listener))
            return false;
    }
    return true;
}
