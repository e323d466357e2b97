/* The settings: the input is a settings file, and then each of its lines is a --set flag. */
#include "config/settings.h"

#include <string.h>

#include "terminals/transports/serial/serial.h"
#include "terminals/transports/sockets.h"
#include "tests/fuzz/target.h"

enum {
    FLAGS_MAX = 8
};

/* These only parse: no address is looked up and no device is opened. */

static bool check_address(const char *value, char why[SETTINGS_WHY_MAX])
{
    return address_is_valid(value, why);
}

static bool check_dialect(const char *value, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX, "there is no such dialect");
    return dialect_find(value) != NULL;
}

static bool check_port(const char *value, char why[SETTINGS_WHY_MAX])
{
    SerialOptions options;
    if (!serial_parse(value, &options, why))
        return false;
    REQUIRE(options.baud >= TERMINAL_BAUD_MIN && options.baud <= TERMINAL_BAUD_MAX);
    REQUIRE(options.type != NULL && options.width <= TERMINAL_WIDTH_MAX);
    return true;
}

static void parse(const char *const *flags, size_t flag_count, const uint8_t *bytes, size_t length)
{
    const SettingsSource source = {
        "fuzz.conf", flags, flag_count, {check_address, check_dialect, check_port}};
    Settings settings;
    char why[SETTINGS_WHY_MAX] = "";
    if (!settings_parse(&source, bytes, length, &settings, why)) {
        REQUIRE(why[0] != '\0' && (length == 0 || strstr(why, source.path) == why));
        return;
    }
    REQUIRE(dialect_find(settings.dialect) != NULL && settings.banner != NULL);
    REQUIRE(settings.work_area >= WORK_AREA_MIN && settings.work_area <= WORK_AREA_MAX);
    REQUIRE(settings.max_sessions > 0 && settings.disk_quota <= DISK_QUOTA_MAX);
    REQUIRE(settings.idle_seconds >= 0 && settings.idle_seconds <= SECONDS_MAX);
    for (size_t i = 0; i < settings.listen.count; i++)
        REQUIRE(check_address(settings.listen.items[i], why));
    settings_free(&settings);
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    (void)target;
    parse(NULL, 0, bytes, length);

    char *text = strndup((const char *)bytes, length);
    REQUIRE(text != NULL);
    const char *flags[FLAGS_MAX];
    size_t count = 0;
    for (char *rest = text; rest != NULL && count < FLAGS_MAX;)
        flags[count++] = strsep(&rest, "\n");
    parse(flags, count, NULL, 0);
    free(text);
}

static const Sample seeds[] = {
    SAMPLE("[server]\nlisten = [::1]:2323\nlisten = none\nguests = on\ndialect = rca\n"
           "banner = \"A # B\" ; C\nroutines = a.so\ndata = d # e\n"),
    SAMPLE("[serial]\nport = line,110,7E2,teletype,xonxoff,modem,noecho,width=72,fill=2,"
           "dialect=lll,user=ann\n"),
    SAMPLE("\xEF\xBB\xBF[limits]\r\nmax_sessions=9\r\nmax_per_address=1\r\nlogin_time=2m\r\n"
           "idle_time=1h\r\nkeep_time=7d\r\npassword_queue=3\r\npassword_memory=64M\r\n"),
    SAMPLE("users.work_area=16K\nusers.disk_quota=1G\nusers.terminals=4\nusers.cpu_limit=5s\n"
           "users.guest_disk_quota=1\nusers.library_disk_quota=2\nserial.port=line,9600,8N1"),
    SAMPLE("\xFF\xFE[\0u\0s\0e\0r\0s\0]\0\r\0\n\0#\0=\xD8\0\xDE"),
    {0},
};

static const Sample words[] = {
    SAMPLE("[server]\n"),
    SAMPLE("[serial]\n"),
    SAMPLE("[limits]\n"),
    SAMPLE("[users]\n"),
    SAMPLE("server."),
    SAMPLE("limits."),
    SAMPLE("9223372036854775807"),
    SAMPLE("4294967296"),
    SAMPLE("none"),
    SAMPLE("auto"),
    {0},
};

const FuzzTarget settings_target = {"settings", run, seeds, words, "config/tsbasic.conf"};
