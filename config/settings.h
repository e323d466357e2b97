/* The settings: defaults, then the file, then the flags. */
#ifndef CONFIG_SETTINGS_H
#define CONFIG_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SETTINGS_WHY_MAX = 600
};

/* A number that has no default. */
#define SETTING_NOT_GIVEN INT64_C(-1)

typedef struct {
    char **items;
    size_t count;
} SettingList;

typedef enum {
    SWITCH_OFF,
    SWITCH_ON,
    SWITCH_AUTOMATIC
} Switch;

typedef struct {
    SettingList listen, listen_tls, web, web_tls;
    char *certificate, *key; /* NULL if they are not given */
    char *data;
    char *dialect;
    char *banner;
    int64_t guests; /* a Switch */
    SettingList routines;
    SettingList ports;

    SettingList hosts, proxies;
    char *proxy_header;
    int64_t request_seconds;
    int64_t ping_seconds;

    char *new_group;     /* for registration */
    char *backup_folder; /* NULL if it is not given */

    int64_t max_sessions;
    int64_t max_per_address;
    int64_t login_seconds;
    int64_t idle_seconds;
    int64_t keep_seconds;
    int64_t password_queue;
    int64_t password_memory;
    int64_t memory; /* 0 for a share of the machine's */
    int64_t guest_disk;
    int64_t free_disk;

    int64_t work_area;
    int64_t disk_quota;
    int64_t guest_disk_quota;
    int64_t library_disk_quota;
    int64_t terminals;
    int64_t cpu_seconds;

    int64_t roles_in_the_clear; /* a Switch, but never automatic */
    int64_t registration;       /* a Switch, but never automatic */
    int64_t new_disk_quota, new_work_area, new_terminals, new_cpu_seconds;
    int64_t accounts_per_address, accounts_in_all;

    int64_t backup_seconds; /* or SETTING_NOT_GIVEN */
    int64_t backups_kept;
} Settings;

/* Values whose meaning lies outside this library. Each gives false, with the cause, for a bad one.
 */
typedef bool (*SettingCheck)(const char *value, char why[SETTINGS_WHY_MAX]);
typedef struct {
    SettingCheck address, dialect, port, group;
} SettingChecks;

typedef struct {
    const char *path; /* of the settings file, or NULL */

    /* Each is SECTION.KEY=VALUE. For a list, they replace what the file gave. */
    const char *const *assignments;
    size_t assignment_count;

    SettingChecks checks;
} SettingsSource;

/* False, with the place, the cause and a suggestion, if anything is wrong; then there is nothing to
 * free. */
bool settings_load(const SettingsSource *source, Settings *settings, char why[SETTINGS_WHY_MAX]);

/* The same with the file's contents given; the path is then only for messages. */
bool settings_parse(const SettingsSource *source, const void *bytes, size_t length,
                    Settings *settings, char why[SETTINGS_WHY_MAX]);

/* The data folder alone, whatever else is wrong in the file. NULL if the file cannot be read, or
 * the folder's own value is bad. The caller frees it. */
char *settings_find_data(const SettingsSource *source);

void settings_free(Settings *settings);

/* Reading values, for the operator's commands too: values.c. */

enum {
    WORK_AREA_MIN = 16 * 1024,
    WORK_AREA_MAX = 256 * 1024 * 1024,
    TERMINALS_MAX = 1000
};
#define DISK_QUOTA_MAX (INT64_C(1) << 40)
#define SECONDS_MAX INT64_C(100000000)

typedef enum {
    UNIT_COUNT,
    UNIT_BYTES,   /* may end in K, M or G */
    UNIT_SECONDS, /* may end in s, m, h or d */
} Unit;

bool value_read_number(const char *text, Unit unit, int64_t least, int64_t most, int64_t *number,
                       char why[SETTINGS_WHY_MAX]);
bool value_read_switch(const char *text, bool *on);

/* How many slips of the keyboard lie between two words, ignoring case. */
size_t value_distance(const char *a, const char *b);

/* Reads a whole file, or standard input for "-", with a NUL after it. NULL with errno set if it
 * cannot; EFBIG if it is longer than `most`. The caller frees it. */
char *text_file_read(const char *path, size_t most, size_t *length);

/* Converts a file that Windows or a spreadsheet saved to UTF-8 with LF line ends and no byte order
 * mark. NULL if it is not text. The caller frees it. */
char *text_file_decode(const void *bytes, size_t length);

#endif
