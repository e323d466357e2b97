#include "config/keys.h"

#include <arpa/inet.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef enum {
    KEY_NUMBER,
    KEY_SWITCH,
    KEY_TEXT,
    KEY_LIST
} KeyKind;
typedef enum {
    CHECK_NONE,
    CHECK_ADDRESS,
    CHECK_DIALECT,
    CHECK_PORT,
    CHECK_PATH,
    CHECK_HOST,
    CHECK_PROXY,
    CHECK_PROXY_HEADER,
    CHECK_GROUP,
    CHECK_YES_OR_NO,
    CHECK_MEMORY
} Check;

typedef struct {
    const char *section, *name;
    size_t offset;
    KeyKind kind;
    const char *initial; /* NULL for none */
    Unit unit;
    int64_t least, most;
    Check check;
} Key;

enum {
    LIST_MAX = 4096,
    MEMORY_MIN = 16 * 1024 * 1024,
    SESSIONS_MAX = 1000000
};

#define AT(member) offsetof(Settings, member)

/* tsbasic.conf describes each of these. */
static const Key keys[] = {
    {"server", "listen", AT(listen), KEY_LIST, "127.0.0.1:2323", .check = CHECK_ADDRESS},
    {"server", "listen_tls", AT(listen_tls), KEY_LIST, NULL, .check = CHECK_ADDRESS},
    {"server", "web", AT(web), KEY_LIST, NULL, .check = CHECK_ADDRESS},
    {"server", "web_tls", AT(web_tls), KEY_LIST, NULL, .check = CHECK_ADDRESS},
    {"server", "certificate", AT(certificate), KEY_TEXT, NULL, .check = CHECK_PATH},
    {"server", "key", AT(key), KEY_TEXT, NULL, .check = CHECK_PATH},
    {"server", "data", AT(data), KEY_TEXT, NULL, .check = CHECK_PATH},
    {"server", "dialect", AT(dialect), KEY_TEXT, "alpha16", .check = CHECK_DIALECT},
    {"server", "banner", AT(banner), KEY_TEXT, "TSBASIC TIME-SHARING SYSTEM"},
    {"server", "guests", AT(guests), KEY_SWITCH, "auto"},
    {"server", "routines", AT(routines), KEY_LIST, NULL, .check = CHECK_PATH},
    {"serial", "port", AT(ports), KEY_LIST, NULL, .check = CHECK_PORT},

    {"browser", "host", AT(hosts), KEY_LIST, NULL, .check = CHECK_HOST},
    {"browser", "proxy", AT(proxies), KEY_LIST, NULL, .check = CHECK_PROXY},
    {"browser", "proxy_header", AT(proxy_header), KEY_TEXT, "X-Forwarded-For",
     .check = CHECK_PROXY_HEADER},
    {"browser", "request_time", AT(request_seconds), KEY_NUMBER, "20s", UNIT_SECONDS, 1, 3600},
    {"browser", "ping_time", AT(ping_seconds), KEY_NUMBER, "25s", UNIT_SECONDS, 1, 3600},

    {"limits", "max_sessions", AT(max_sessions), KEY_NUMBER, "2000", UNIT_COUNT, 1, SESSIONS_MAX},
    {"limits", "max_per_address", AT(max_per_address), KEY_NUMBER, "100", UNIT_COUNT, 1,
     SESSIONS_MAX},
    {"limits", "login_time", AT(login_seconds), KEY_NUMBER, "2m", UNIT_SECONDS, 1, SECONDS_MAX},
    {"limits", "idle_time", AT(idle_seconds), KEY_NUMBER, "1h", UNIT_SECONDS, 0, SECONDS_MAX},
    {"limits", "keep_time", AT(keep_seconds), KEY_NUMBER, "7d", UNIT_SECONDS, 1, SECONDS_MAX},
    {"limits", "password_queue", AT(password_queue), KEY_NUMBER, "200", UNIT_COUNT, 1,
     SESSIONS_MAX},
    {"limits", "password_memory", AT(password_memory), KEY_NUMBER, "64M", UNIT_BYTES, 8192,
     1 << 30},

    {"limits", "memory", AT(memory), KEY_NUMBER, "0", UNIT_BYTES, 0, DISK_QUOTA_MAX, CHECK_MEMORY},
    {"limits", "guest_disk", AT(guest_disk), KEY_NUMBER, "1G", UNIT_BYTES, 0, DISK_QUOTA_MAX},
    {"limits", "free_disk", AT(free_disk), KEY_NUMBER, "100M", UNIT_BYTES, 0, DISK_QUOTA_MAX},
    {"users", "work_area", AT(work_area), KEY_NUMBER, "8M", UNIT_BYTES, WORK_AREA_MIN,
     WORK_AREA_MAX},
    {"users", "disk_quota", AT(disk_quota), KEY_NUMBER, "32M", UNIT_BYTES, 0, DISK_QUOTA_MAX},
    {"users", "guest_disk_quota", AT(guest_disk_quota), KEY_NUMBER, "20M", UNIT_BYTES, 0,
     DISK_QUOTA_MAX},
    {"users", "library_disk_quota", AT(library_disk_quota), KEY_NUMBER, "256M", UNIT_BYTES, 0,
     DISK_QUOTA_MAX},
    {"users", "terminals", AT(terminals), KEY_NUMBER, "4", UNIT_COUNT, 1, TERMINALS_MAX},
    {"users", "cpu_limit", AT(cpu_seconds), KEY_NUMBER, "0", UNIT_SECONDS, 0, SECONDS_MAX},
    {"users", "roles_in_the_clear", AT(roles_in_the_clear), KEY_SWITCH, "no",
     .check = CHECK_YES_OR_NO},

    {"visitors", "registration", AT(registration), KEY_SWITCH, "no", .check = CHECK_YES_OR_NO},
    {"visitors", "new_group", AT(new_group), KEY_TEXT, "visitors", .check = CHECK_GROUP},
    {"visitors", "new_disk_quota", AT(new_disk_quota), KEY_NUMBER, "2M", UNIT_BYTES, 0,
     DISK_QUOTA_MAX},
    {"visitors", "new_work_area", AT(new_work_area), KEY_NUMBER, "2M", UNIT_BYTES, WORK_AREA_MIN,
     WORK_AREA_MAX},
    {"visitors", "new_terminals", AT(new_terminals), KEY_NUMBER, "2", UNIT_COUNT, 1, TERMINALS_MAX},
    {"visitors", "new_cpu_limit", AT(new_cpu_seconds), KEY_NUMBER, "0", UNIT_SECONDS, 0,
     SECONDS_MAX},
    {"visitors", "accounts_per_address", AT(accounts_per_address), KEY_NUMBER, "30", UNIT_COUNT, 1,
     1000},
    {"visitors", "accounts_in_all", AT(accounts_in_all), KEY_NUMBER, "500", UNIT_COUNT, 1, 100000},

    {"backup", "every", AT(backup_seconds), KEY_NUMBER, NULL, UNIT_SECONDS, 0, SECONDS_MAX},
    {"backup", "keep", AT(backups_kept), KEY_NUMBER, "7", UNIT_COUNT, 1, 1000},
    {"backup", "folder", AT(backup_folder), KEY_TEXT, NULL, .check = CHECK_PATH},
};

enum {
    KEY_COUNT = sizeof keys / sizeof keys[0]
};
_Static_assert(KEY_COUNT <= 64, "a Setter has one bit for each");

static void *place_of(Settings *settings, const Key *key)
{
    return (char *)settings + key->offset;
}

static void free_list(SettingList *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (SettingList){0};
}

void settings_free(Settings *settings)
{
    for (const Key *key = keys; key < keys + KEY_COUNT; key++) {
        if (key->kind == KEY_LIST)
            free_list(place_of(settings, key));
        else if (key->kind == KEY_TEXT)
            free(*(char **)place_of(settings, key));
    }
    *settings = (Settings){0};
}

static bool check_host(const char *value, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX, "'%.60s' will not do; give one name, as in basic.example.org",
             value);
    return value[0] != '\0' && strpbrk(value, "/:,* ") == NULL;
}

static bool check_proxy(const char *value, char why[SETTINGS_WHY_MAX])
{
    struct in6_addr address;
    snprintf(why, SETTINGS_WHY_MAX, "'%.60s' will not do; give one address, as in 127.0.0.1 or ::1",
             value);
    return inet_pton(AF_INET, value, &address) == 1 || inet_pton(AF_INET6, value, &address) == 1;
}

static bool check_proxy_header(const char *value, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX,
             "'%.60s' will not do; give X-Forwarded-For, Forwarded or X-Real-IP", value);
    return strcasecmp(value, "X-Forwarded-For") == 0 || strcasecmp(value, "Forwarded") == 0 ||
           strcasecmp(value, "X-Real-IP") == 0;
}

static bool check_text(const Setter *setter, const Key *key, const char *value,
                       char why[SETTINGS_WHY_MAX])
{
    const SettingCheck checks[] = {NULL,
                                   setter->checks->address,
                                   setter->checks->dialect,
                                   setter->checks->port,
                                   NULL,
                                   check_host,
                                   check_proxy,
                                   check_proxy_header,
                                   setter->checks->group};
    if (key->check == CHECK_PATH && (value[0] == '\0' || strlen(value) >= PATH_MAX - NAME_MAX)) {
        snprintf(why, SETTINGS_WHY_MAX, "give the path of a file or folder");
        return false;
    }
    if (key->check == CHECK_PATH && value[0] == '~') {
        snprintf(why, SETTINGS_WHY_MAX, "~ is not understood here; write the path in full");
        return false;
    }
    return checks[key->check] == NULL || checks[key->check](value, why);
}

/* A path in a file must mean the same to the server and to `admin`, wherever each is started. */
static char *copy_text(const Setter *setter, const Key *key, const char *value)
{
    const char *slash = setter->file != NULL ? strrchr(setter->file, '/') : NULL;
    if (key->check != CHECK_PATH || value[0] == '/' || slash == NULL)
        return strdup(value);
    char *path;
    return asprintf(&path, "%.*s/%s", (int)(slash - setter->file), setter->file, value) >= 0 ? path
                                                                                             : NULL;
}

static bool set_text(const Setter *setter, const Key *key, const char *value,
                     char why[SETTINGS_WHY_MAX])
{
    if (!check_text(setter, key, value, why))
        return false;
    char *copy = copy_text(setter, key, value);
    snprintf(why, SETTINGS_WHY_MAX, "there is no room for more than %d", LIST_MAX);
    if (copy == NULL)
        return false;
    if (key->kind == KEY_TEXT) {
        char **text = place_of(setter->settings, key);
        free(*text);
        *text = copy;
        return true;
    }
    SettingList *list = place_of(setter->settings, key);
    char **items =
        list->count < LIST_MAX ? realloc(list->items, (list->count + 1) * sizeof *items) : NULL;
    if (items == NULL) {
        free(copy);
        return false;
    }
    items[list->count++] = copy;
    list->items = items;
    return true;
}

static bool set_number(int64_t *number, const Key *key, const char *value,
                       char why[SETTINGS_WHY_MAX])
{
    if (!value_read_number(value, key->unit, key->least, key->most, number, why))
        return false;
    if (key->check != CHECK_MEMORY || *number == 0 || *number >= MEMORY_MIN)
        return true;
    snprintf(why, SETTINGS_WHY_MAX, "'%.60s' is too little; give at least 16M, or 0", value);
    return false;
}

static bool set_switch(int64_t *place, const Key *key, const char *value,
                       char why[SETTINGS_WHY_MAX])
{
    const bool has_auto = key->check != CHECK_YES_OR_NO;
    const bool is_auto = has_auto && strcasecmp(value, "auto") == 0;
    bool on = false;
    snprintf(why, SETTINGS_WHY_MAX, "'%.60s' will not do; give %s", value,
             has_auto ? "yes, no or auto" : "yes or no");
    if (!is_auto && !value_read_switch(value, &on))
        return false;
    *place = is_auto ? SWITCH_AUTOMATIC : (Switch)on;
    return true;
}

static bool set_value(Setter *setter, const Key *key, const char *value, char why[SETTINGS_WHY_MAX])
{
    void *place = place_of(setter->settings, key);
    const uint64_t bit = UINT64_C(1) << (key - keys);
    if (key->kind == KEY_LIST && (setter->given & bit) == 0)
        free_list(place);
    setter->given |= bit;

    switch (key->kind) {
    case KEY_NUMBER:
        return set_number(place, key, value, why);
    case KEY_SWITCH:
        return set_switch(place, key, value, why);
    default:
        return (key->kind == KEY_LIST && strcasecmp(value, "none") == 0) ||
               set_text(setter, key, value, why);
    }
}

bool keys_check_section(const char *section, char why[SETTINGS_WHY_MAX])
{
    const Key *nearest = keys;
    for (const Key *key = keys; key < keys + KEY_COUNT; key++) {
        if (value_distance(section, key->section) < value_distance(section, nearest->section))
            nearest = key;
    }
    snprintf(why, SETTINGS_WHY_MAX, "unknown section [%.60s]; did you mean [%s]?", section,
             nearest->section);
    return strcasecmp(section, nearest->section) == 0;
}

/* Part of a key's name, such as `idle`, is as near to it as one slip of the keyboard. */
static size_t distance_to(const char *name, const Key *key)
{
    const size_t distance = value_distance(name, key->name);
    return distance > 1 && strlen(name) > 2 && strcasestr(key->name, name) != NULL ? 1 : distance;
}

static void describe_unknown(const char *section, const char *name, const Key *nearest,
                             char why[SETTINGS_WHY_MAX])
{
    if (strcasecmp(name, nearest->name) == 0) {
        snprintf(why, SETTINGS_WHY_MAX, "'%s' is in the wrong place; it belongs in [%s]",
                 nearest->name, nearest->section);
        return;
    }
    size_t length =
        (size_t)snprintf(why, SETTINGS_WHY_MAX, "unknown key '%.60s' in [%.60s]; ", name, section);
    const char *lead = "the keys there are ";
    const bool is_near = distance_to(name, nearest) <= strlen(nearest->name) / 2;
    const size_t start = length;
    for (const Key *key = keys; key < keys + KEY_COUNT && !is_near; key++) {
        if (strcasecmp(section, key->section) == 0)
            length += (size_t)snprintf(why + length, SETTINGS_WHY_MAX - length, "%s%s",
                                       length == start ? lead : ", ", key->name);
    }
    if (length == start)
        snprintf(why + length, SETTINGS_WHY_MAX - length, "did you mean '%s' in [%s]?",
                 nearest->name, nearest->section);
}

bool keys_set(Setter *setter, const char *section, const char *name, const char *value,
              char why[SETTINGS_WHY_MAX])
{
    const Key *nearest = keys;
    for (const Key *key = keys; key < keys + KEY_COUNT; key++) {
        if (distance_to(name, key) < distance_to(name, nearest))
            nearest = key;
    }
    if (strcasecmp(name, nearest->name) != 0 || strcasecmp(section, nearest->section) != 0) {
        describe_unknown(section, name, nearest, why);
        return false;
    }
    char cause[SETTINGS_WHY_MAX];
    if (set_value(setter, nearest, value, cause))
        return true;
    snprintf(why, SETTINGS_WHY_MAX, "%s: %s", nearest->name, cause);
    return false;
}

static void find_state_folder(char folder[PATH_MAX])
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (home == NULL || home[0] == '\0') {
        const struct passwd *user = getpwuid(geteuid());
        home = user != NULL ? user->pw_dir : ".";
    }
    if (state != NULL && state[0] == '/')
        snprintf(folder, PATH_MAX, "%s/tsbasic", state);
    else
        snprintf(folder, PATH_MAX, "%s/.local/state/tsbasic", home);
}

bool keys_set_defaults(Setter *setter, char why[SETTINGS_WHY_MAX])
{
    for (const Key *key = keys; key < keys + KEY_COUNT; key++) {
        if (key->initial == NULL && key->kind == KEY_NUMBER)
            *(int64_t *)place_of(setter->settings, key) = SETTING_NOT_GIVEN;
        if (key->initial != NULL && !set_value(setter, key, key->initial, why))
            return false;
    }
    char folder[PATH_MAX];
    find_state_folder(folder);
    return keys_set(setter, "server", "data", folder, why);
}
