/* Reading the settings file and the flags. */
#include <ctype.h>
#include <string.h>

#include "server/core/server.h"
#include "tests/support/folder.h"

#define EXAMPLE TSBASIC_SOURCE "/config/tsbasic.conf"

static void free_settings(void *settings)
{
    settings_free(settings);
}

static const Settings *parse_with(const void *bytes, size_t length, const char *const *flags)
{
    SettingsSource source = {"site/t.conf", flags, 0, server_setting_checks};
    while (flags != NULL && flags[source.assignment_count] != NULL)
        source.assignment_count++;
    Settings *settings = test_memory(sizeof *settings);
    char why[SETTINGS_WHY_MAX];
    if (!settings_parse(&source, bytes, length, settings, why))
        test_fail("The settings were refused: %s", why);
    test_defer(free_settings, settings);
    return settings;
}

static const Settings *parse(const char *text)
{
    return parse_with(text, strlen(text), NULL);
}

static const char *refusal_of(const char *text)
{
    const SettingsSource source = {"t.conf", .checks = server_setting_checks};
    Settings settings;
    char *why = test_memory(SETTINGS_WHY_MAX);
    assert_false(settings_parse(&source, text, strlen(text), &settings, why));
    return why;
}

static void the_example_loads_and_shows_the_true_defaults(void **state)
{
    (void)state;
    char *text = capture_file(EXAMPLE).bytes;
    const Settings *plain = parse(text);
    assert_string_equal(plain->data, "/var/lib/tsbasic");
    assert_string_equal(plain->backup_folder, "/var/backups/tsbasic");

    for (char *at = text; (at = strstr(at, "\n#")) != NULL; at++) {
        if (islower((unsigned char)at[2]))
            at[1] = ' ';
    }
    const Settings *shown = parse(text);
    assert_int_equal(shown->listen.count, 1);
    assert_string_equal(shown->listen.items[0], plain->listen.items[0]);
    assert_string_equal(shown->dialect, plain->dialect);
    assert_string_equal(shown->banner, plain->banner);
    assert_int_equal(shown->guests, plain->guests);
    assert_int_equal(shown->ports.count + shown->routines.count, 0);
    /* From here on they are all numbers. */
    assert_memory_equal(&shown->max_sessions, &plain->max_sessions,
                        sizeof(Settings) - offsetof(Settings, max_sessions));
}

static void a_mistake_is_given_with_its_file_its_line_and_a_suggestion(void **state)
{
    (void)state;
    static const struct {
        const char *text, *place, *suggestion;
    } cases[] = {
        {"[server]\n\n# no\nlisen = x:1\n", "t.conf:4: ", "did you mean 'listen'"},
        {"[limits]\nidle = 5m\n", "t.conf:2: ", "did you mean 'idle_time'"},
        {"[limits]\nmax-sessions = 5\n", "t.conf:2: ", "did you mean 'max_sessions'"},
        {"[serial]\nbaud = 110\n", "t.conf:2: ", "the keys there are port"},
        {"[server]\nidle_time = 5m\n", "t.conf:2: ", "belongs in [limits]"},
        {"listen = x:1\n", "t.conf:1: ", "belongs in [server]"},
        {"[server]\n[limts]\n", "t.conf:2: ", "did you mean [limits]"},
        {"[server] guests = no\n", "t.conf:1: ", "on a line of its own"},
        {"[server\n", "t.conf:1: ", "[section]"},
        {"[server]\nguests\nlisen = x\n", "t.conf:2: ", "key = value"},
        {"[server]\nguests = maybe\n", "t.conf:2: ", "yes, no or auto"},
        {"[server]\nlisten = 2323\n", "t.conf:2: ", "127.0.0.1:2323"},
        {"[server]\nlisten = 127.0.0.1:65536\n", "t.conf:2: ", "HOST:PORT"},
        {"[server]\ndialect = alfa\n", "t.conf:2: ", "alpha16"},
        {"[server]\ndata =\n", "t.conf:2: ", "give the path"},
        {"[server]\ndata = ~/basic\n", "t.conf:2: ", "in full"},
        {"[serial]\nport = /dev/x,9601\n", "t.conf:2: ", "9600"},
        {"[serial]\nport = /dev/x,dialect=alfa\n", "t.conf:2: ", "alpha16"},
        {"[serial]\nport = /dev/x,user=a b\n", "t.conf:2: ", "user's name"},
        {"[limits]\nmax_sessions = 0\n", "t.conf:2: ", "from 1 to"},
        {"[limits]\nmax_sessions = -1\n", "t.conf:2: ", "whole number"},
        {"[limits]\nidle_time = 1.5h\n", "t.conf:2: ", "m, h or d"},
        {"[users]\nwork_area = 99999999999999999999G\n", "t.conf:2: ", "K, M or G"},
        {"[users]\r\n\r\nwork_area = 1\r\n", "t.conf:3: ", "from 16384"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const char *why = refusal_of(cases[i].text);
        assert_contains(why, cases[i].place);
        assert_contains(why, cases[i].suggestion);
    }
}

static void the_tail_of_a_long_line_is_never_a_setting(void **state)
{
    (void)state;
    for (size_t length = 190; length <= 210; length++) {
        const char *filler = test_repeat("x", length);
        assert_int_equal(parse(test_format("[server]\n#%sguests = yes\n", filler))->guests,
                         SWITCH_AUTOMATIC);
        assert_contains(refusal_of(test_format("[server]\nbanner = %sguests = yes\n", filler)),
                        "t.conf:2: the line is too long");
    }
}

static void indents_quotes_and_comments_mean_what_they_seem_to(void **state)
{
    (void)state;
    const Settings *settings = parse("  [Limits] ; why\n  Idle_Time = 2 h # long\n"
                                     "\tlogin_time=90\t; short\n");
    assert_int_equal(settings->idle_seconds, 7200);
    assert_int_equal(settings->login_seconds, 90);
    static const struct {
        const char *written, *meant;
    } banners[] = {
        {"ROOM#5 # the lab", "ROOM#5"},
        {"\"A ; B # C\"", "A ; B # C"},
        {"\" A \" # not \"B\"", " A "},
        {"\"THE \"BIG\" ONE\"", "THE \"BIG\" ONE"},
        {"\"BASIC\" FOR ALL", "\"BASIC\" FOR ALL"},
    };
    for (size_t i = 0; i < LENGTH_OF(banners); i++)
        assert_string_equal(parse(test_format("[server]\nbanner = %s", banners[i].written))->banner,
                            banners[i].meant);
}

/* `text` is Latin-1. */
static Capture as_utf16(const char *text, bool is_big_endian)
{
    Capture wide = {0};
    capture_add(&wide, is_big_endian ? "\xFE\xFF" : "\xFF\xFE", 2);
    for (; *text != '\0'; text++)
        capture_add(&wide, (const char[]){'\0', *text, '\0'} + !is_big_endian, 2);
    return wide;
}

static void a_file_saved_on_windows_is_read(void **state)
{
    (void)state;
    char ansi[] = "[server]\r\nbanner = CAF\xC9\r\n\r\n[limits]\r\nmax_sessions =\xA0 7\r\n\x1A";
    char marked[] = "\xEF\xBB\xBF[server]\r\nbanner = CAF\xC3\x89\r\n[limits]\r\nmax_sessions = 7";
    const Capture files[] = {{ansi, strlen(ansi)},
                             {marked, strlen(marked)},
                             as_utf16(ansi, false),
                             as_utf16(ansi, true)};
    for (size_t i = 0; i < LENGTH_OF(files); i++) {
        const Settings *settings = parse_with(files[i].bytes, files[i].length, NULL);
        assert_string_equal(settings->banner, "CAF\xC3\x89");
        assert_int_equal(settings->max_sessions, 7);
    }
}

static void flags_replace_what_the_file_says(void **state)
{
    (void)state;
    const char *text = "[serial]\nport = /dev/a\nport = /dev/b\n"
                       "[server]\nlisten = none\n[users]\nterminals = 2\nwork_area = 1M\n";
    assert_int_equal(parse(text)->ports.count, 2);
    assert_int_equal(parse(text)->listen.count, 0);
    const Settings *settings =
        parse_with(text, strlen(text), WORDS("serial.port=/dev/c", "users.terminals=3"));
    assert_int_equal(settings->ports.count, 1);
    assert_string_equal(settings->ports.items[0], "/dev/c");
    assert_int_equal(settings->terminals, 3);
    assert_int_equal(settings->work_area, 1024 * 1024);
}

static void a_relative_path_in_the_file_starts_beside_the_file(void **state)
{
    (void)state;
    const char *text = "[server]\ndata = store\nroutines = plot.so\n";
    assert_string_equal(parse(text)->data, "site/store");
    assert_string_equal(parse(text)->routines.items[0], "site/plot.so");
    assert_string_equal(parse_with(text, strlen(text), WORDS("server.data=here"))->data, "here");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(the_example_loads_and_shows_the_true_defaults),
        TEST(a_mistake_is_given_with_its_file_its_line_and_a_suggestion),
        TEST(the_tail_of_a_long_line_is_never_a_setting),
        TEST(indents_quotes_and_comments_mean_what_they_seem_to),
        TEST(a_file_saved_on_windows_is_read),
        TEST(flags_replace_what_the_file_says),
        TEST(a_relative_path_in_the_file_starts_beside_the_file),
    };
    return RUN_TESTS(tests, argc, argv);
}
