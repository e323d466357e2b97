/* The command line, and the four things that it can start. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include "config/settings.h"

#define ADMIN_SOCKET "admin.sock"
#define ATTACH_SOCKET "attach.sock"

typedef struct {
    SettingsSource source; /* flags that stand for settings have become assignments */
    bool has_data;
    bool json;
    const char *dialect;
    const char *user;
    const char *seed;
    char **words; /* what is not a flag */
    int word_count;
} Options;

/* Each returns the exit status. */
int serve_main(const Options *options);
int run_main(const Options *options);
int admin_main(const Options *options);
int attach_main(const Options *options);

/* False, having said why on standard error. */
bool options_load_settings(const Options *options, Settings *settings);

#endif
