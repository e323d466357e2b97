/* The table of settings, and setting one. */
#ifndef CONFIG_KEYS_H
#define CONFIG_KEYS_H

#include "config/settings.h"

typedef struct {
    Settings *settings;
    const SettingChecks *checks;
    uint64_t given;   /* a bit for each key that the current source has set */
    const char *file; /* that relative paths start beside; NULL for the working folder */
} Setter;

/* The first value that a source gives for a list replaces the list; later ones are added. */
bool keys_set(Setter *setter, const char *section, const char *name, const char *value,
              char why[SETTINGS_WHY_MAX]);

bool keys_set_defaults(Setter *setter, char why[SETTINGS_WHY_MAX]);
bool keys_check_section(const char *section, char why[SETTINGS_WHY_MAX]);

#endif
