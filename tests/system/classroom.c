/* CLASS, HAND, WATCH and DEMO. */
#include <string.h>

#include "tests/support/port.h"
#include "tests/support/school.h"

static void assert_in_order(const char *text, const char *const *parts)
{
    for (const char *rest = text; *parts != NULL; parts++) {
        rest = strstr(rest, *parts);
        if (rest == NULL)
            test_fail("'%s' is missing or out of order in:\n%s", *parts, text);
    }
}

static void watch(Client *watcher, Client *watched, const char *name)
{
    client_type(watcher, test_format("WATCH %s", name));
    client_expect(watcher, "Control-C to stop");
    client_expect(watched, "is watching your terminal");
}

static void class_puts_those_who_need_help_first(void **state)
{
    (void)state;
    TestServer *server = school_start();
    operator_enrols(server, "abe --group 7b");
    Client *tess = user_arrives(server, "tess");
    Client *bob = user_arrives(server, "bob");
    Client *cat = user_arrives(server, "cat");
    user_types(user_arrives(server, "ann"), "1 END\nSAVE HW1");
    user_types(bob, "10 GOTO 99\n20 END\nRUN\nLIST\n15 PRINT\nRUN");
    assert_contains(user_types(cat, "HAND"), "Your hand is up");
    client_expect(tess, "cat asks for help");
    const char *shown = user_types(tess, "CLASS");
    assert_in_order(shown, WORDS("\ncat", "HAND", "\nbob", "Error x2 in line 10", "99", "\nann",
                                 "Zoë", "ready", "HW1", "\nabe", "off"));
    for (const char *const *name = WORDS("tom", "olga", "lib", "otto"); *name != NULL; name++)
        assert_lacks(shown, *name);

    user_types(bob, "10 PRINT\nRUN");
    user_types(cat, "HAND OFF");
    shown = user_types(tess, "CLASS 7B");
    assert_in_order(shown, WORDS("\nann", "\nbob", "\ncat"));
    assert_lacks(shown, "HAND");
    assert_lacks(shown, "Error");
    assert_contains(user_types(client_guest(server), "HAND"), "in no class");
}

static void each_command_keeps_to_the_role_and_its_reach(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    Client *olga = user_arrives(server, "olga");
    Client *ann = user_arrives(server, "ann");
    Client *beyond[] = {user_arrives(server, "tom"), user_arrives(server, "lib"),
                        user_arrives(server, "otto"), user_arrives(server, "solo"),
                        client_guest(server)};
    for (const char *const *name =
             WORDS("tom", "olga", "lib", "otto", "solo", "guest", "tess", "nobody", "2", "6");
         *name != NULL; name++)
        assert_contains(user_types(tess, test_format("WATCH %s", *name)), "Nobody whom you may");
    assert_int_equal(count_in(user_types(tess, "CLASS 8c\nDEMO 8c"), "no such class"), 2);
    assert_int_equal(count_in(user_types(olga, "CLASS\nDEMO"), "name a group"), 2);
    assert_contains(user_types(olga, "CLASS 8c"), "otto");

    const char *const forced = "/CLASS\n/WATCH ann\n/DEMO";
    for (size_t i = 1; i < LENGTH_OF(beyond); i++) {
        for (const char *const *line = WORDS("/CLASS", "/WATCH ann", "/DEMO"); *line != NULL;
             line++) {
            client_type(beyond[i], *line);
            client_expect(beyond[i], "not a system command");
        }
    }
    assert_int_equal(
        count_in(user_types(school_page(server, "tess", "http"), forced), "works only over"), 3);
    assert_contains(user_types(school_page(server, "tess", "https"), "CLASS"), "ann");

    user_types(tess, "DEMO\nPRINT 6*7");
    client_expect(ann, " 42");
    for (size_t i = 0; i < LENGTH_OF(beyond); i++)
        assert_lacks(user_types(beyond[i], "PRINT 1"), "tess's");
    test_server_expect_log(server, "teacher tess: DEMO");
    test_server_expect_log(server, "operator olga: CLASS 8c");
}

static void a_watch_starts_from_the_last_screenful(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 FOR I=1001 TO 3000\n20 PRINT I\n30 NEXT I\n40 END\nRUN\nHAND");
    watch(tess, ann, "ANN");
    assert_lacks(client_expect(tess, "3000"), "2970");
    assert_contains(tess->text.bytes, "2990");

    /* A fast line misses nothing of a long burst, and what the watcher types goes nowhere. */
    client_send(tess, "NEW");
    user_types(ann, "RUN");
    assert_int_equal(count_in(client_expect(tess, "3000"), " 2"), 1000);
    client_send(tess, "\003");
    client_expect(ann, "tess has stopped watching");
    assert_lacks(user_types(tess, "CLASS"), "HAND");
    test_server_expect_log(server, "teacher tess: WATCH ann");
}

static void a_watcher_sees_no_password_and_no_control_code(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    const ClientKind kinds[] = {CLIENT_CHARACTER, CLIENT_LINE};
    for (size_t i = 0; i < LENGTH_OF(kinds); i++) {
        const char *name = i == 0 ? "ann" : "bob";
        Client *pupil = client_connect(server, kinds[i]);
        client_log_in(pupil, name, USUAL_PASSWORD);
        client_expect(pupil, "Type HELP");
        watch(tess, pupil, name);
        for (const char *const *line =
                 WORDS("PASSWORD", USUAL_PASSWORD, "new secret", "new secret", "DIALECT bazic",
                       "FOR I=0 TO 255\\!CHR$(27),CHR$(I),CHR$(I),CHR$(194),CHR$(I),\\NEXT",
                       "!CHR$(27),\"[2J\",CHR$(27),\"[6n\",\"LA\",\"ST\"");
             *line != NULL; line++)
            client_type(pupil, *line);
        const char *shown = client_expect(tess, "LAST");
        assert_contains(shown, "DIALECT bazic");
        for (const char *at = shown; *at != '\0'; at++) {
            assert_true((uint8_t)*at >= ' ' || strchr("\r\n\b", *at) != NULL);
            assert_false((uint8_t)at[0] == 0xC2 && (uint8_t)at[1] < 0xA0);
        }
        client_type(tess, "");
        client_expect(tess, "stopped watching");
    }
    assert_lacks(strstr(tess->text.bytes, "WATCH"), "sesame");
    assert_lacks(tess->text.bytes, "secret");
}

static void what_admin_prints_is_for_its_user_alone(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    Client *olga = user_arrives(server, "olga");
    Client *ann = user_arrives(server, "ann");
    user_types(tess, "PRINT 111*3");
    watch(olga, tess, "tess");
    const char *shown = user_types(tess, "DEMO\nADMIN user passwd bob\n"
                                         "ADMIN user passwd cat --password-stdin\nnew secret\n"
                                         "PRINT 6*7");
    const char *password = test_format("%.10s", strstr(shown, "\nbob   ") + strlen("\nbob   "));
    assert_int_equal(strspn(password, "ACDEFHJKLMNPRTUVWXY3479"), 10);
    Client *viewers[] = {olga, ann};
    for (size_t i = 0; i < LENGTH_OF(viewers); i++) {
        shown = client_expect(viewers[i], " 42");
        assert_contains(shown, "ADMIN user passwd bob");
        assert_lacks(shown, password);
        assert_lacks(shown, "secret");
        assert_lacks(shown, "333");
    }
}

static void a_slow_watcher_holds_nobody_up(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    Client *ann = user_arrives(server, "ann");
    user_types(tess, "SET BAUD 9600");
    watch(tess, ann, "ann");
    /* It would take 9600 baud a quarter of an hour. */
    user_types(ann, "10 FOR I=1 TO 30000\n20 PRINT I,\"AND SO ON\"\n30 NEXT I\n40 END\nRUN");
    client_expect(tess, "left out");
    client_expect(tess, " 30000 ");
}

static void a_watch_and_a_demo_end_with_the_role_or_the_reach(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    Client *ann = user_arrives(server, "ann");
    static const char *const changes[][2] = {
        {"user set tess --teacher none", "user set tess --teacher 7b"},
        {"user set tess --teacher 8c", "user set tess --teacher 7b"},
        {"user set ann --group 8c", "user set ann --group 7b"},
        {"user set ann --librarian", "user set ann --no-librarian"},
        {"user set ann --operator", "user set ann --no-operator"},
    };
    for (size_t i = 0; i < LENGTH_OF(changes); i++) {
        watch(tess, ann, "ann");
        operator_does(server, changes[i][0]);
        client_expect(tess, "The watch is over");
        client_expect(ann, "stopped watching");
        operator_does(server, changes[i][1]);

        user_types(tess, "DEMO");
        client_expect(ann, "tess's terminal");
        operator_does(server, changes[i][0]);
        client_expect(ann, "your own terminal again");
        user_types(tess, "DEMO OFF");
        operator_does(server, changes[i][1]);
    }
    user_types(tess, "DEMO");
    client_expect(ann, "tess's terminal");
    client_close(tess);
    client_expect(ann, "your own terminal again");
    tess = user_calls(server, "tess");
    client_expect(tess, "resumed");
    watch(tess, ann, "ann");
    client_type(ann, "BYE");
    client_expect(tess, "The watch is over");
}

static void a_demo_gives_each_pupil_back_their_own(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = user_arrives(server, "tess");
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "PRINT 111*7");
    client_send(ann, "10 PRINT 12");
    client_expect(ann, "PRINT 12");
    user_types(tess, "PRINT 111*3\nDEMO\nPRINT 6*7");
    client_expect(ann, " 42");
    client_type(ann, "34");

    Client *bob = user_calls(server, "bob");
    assert_lacks(client_expect(bob, " 42"), "333");
    client_send(bob, "\003");
    client_expect(bob, "your own terminal again");
    assert_contains(user_types(bob, "PRINT 111*5"), "555");

    assert_lacks(user_types(tess, "DEMO OFF"), "34");
    client_expect(ann, "your own terminal again");
    assert_lacks(client_expect(ann, " 777"), " 42");
    client_expect(ann, "10 PRINT 1234");
    assert_contains(user_types(ann, "LIST"), "PRINT 1234");
}

static void a_teacher_may_come_in_by_any_safe_way(void **state)
{
    (void)state;
    const Port *port = port_new();
    const Credentials credentials = credentials_new("localhost", false);
    TestServer *server = test_server_start(
        WORDS("--serial", port_setting(port, "115200,8N1,teletype,user=tess"), "--web-tls",
              "127.0.0.1:0", "--certificate", credentials.certificate, "--key", credentials.key));
    operator_enrols(server, "tess --teacher 7b");
    operator_enrols(server, "ann --group 7b");
    Client *ann = user_arrives(server, "ann");
    Client *page = web_upgrade(web_connect_tls(server), "/terminal", "Host: 127.0.0.1\r\n");
    client_log_in(page, "tess", USUAL_PASSWORD);
    port_expect_open(server, port, 1);
    Client *ways[] = {page, port_wake(port)};
    for (size_t i = 0; i < LENGTH_OF(ways); i++) {
        client_type(ways[i], "CLASS");
        client_expect(ways[i], "PROGRAM");
        client_type(ways[i], "WATCH ANN");
        client_expect(ann, "tess is watching");
        user_types(ann, "PRINT 6*7");
        client_expect(ways[i], " 42");
        client_type(ways[i], "");
        client_expect(ann, "tess has stopped");
        client_type(ways[i], "DEMO");
        client_type(ways[i], "PRINT 111*3");
        client_expect(ann, " 333");
        client_type(ways[i], "DEMO OFF");
        client_expect(ann, "your own terminal again");
    }
}

/* Beyond the prepaid part of a session's share, a screenful shows in the count. */
static double memory_of(TestServer *server, const char *name)
{
    const double before = json_number_of(operator_does(server, "--json stats"), "memory_bytes");
    user_types(user_arrives(server, name), "10 DIM A(200,200)\n20 LET A(200,200)=1\n30 END\nRUN");
    return json_number_of(operator_does(server, "--json stats"), "memory_bytes") - before;
}

static void only_a_pupils_screen_is_kept(void **state)
{
    (void)state;
    TestServer *server = school_start();
    assert_int_equal((int)(memory_of(server, "ann") - memory_of(server, "solo")), 6 * 1024);
    Client *olga = user_arrives(server, "olga");
    Client *guest = client_guest(server);
    user_types(guest, "PRINT 111*3");
    watch(olga, guest, "guest");
    user_types(guest, "PRINT 6*7");
    assert_lacks(client_expect(olga, " 42"), "333");
    assert_contains(olga->text.bytes, "from now on");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(class_puts_those_who_need_help_first),
        TEST(each_command_keeps_to_the_role_and_its_reach),
        TEST(a_watch_starts_from_the_last_screenful),
        TEST(a_watcher_sees_no_password_and_no_control_code),
        TEST(what_admin_prints_is_for_its_user_alone),
        TEST(a_slow_watcher_holds_nobody_up),
        TEST(a_watch_and_a_demo_end_with_the_role_or_the_reach),
        TEST(a_demo_gives_each_pupil_back_their_own),
        TEST(a_teacher_may_come_in_by_any_safe_way),
        TEST(only_a_pupils_screen_is_kept),
    };
    return RUN_TESTS(tests, argc, argv);
}
