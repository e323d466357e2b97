/* A serial line with run=: what starts it again, what a visitor can reach, and the operator. */
#include <string.h>

#include "tests/support/exhibit.h"

static const char asker[] = "10 INPUT \"YOUR WISH? \",A\n"
                            "20 ON A GOTO 30,40,50,60,70,80\n"
                            "30 END\n"
                            "40 STOP\n"
                            "50 PRINT 1/0\n"
                            "60 BYE\n"
                            "70 PRINT \"LOOPING\"\\GOTO 90\n"
                            "80 CHAIN \"$LEAVE\"\n"
                            "90 GOTO 90\n";

static void nothing_that_ends_a_run_leads_to_a_prompt(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = exhibit_serve(port, "115200", asker);
    /* This goes to the prompt for system commands. */
    const char *leave = folder_write(server->folder, "LEAVE", "10 PATCH\n");
    operator_does(server, test_format("file import $ %s --dialect m6800", leave));
    Client *client = port->client;
    client_expect(client, "WISH? ");
    for (const char *const *keys = WORDS("1\r", "2\r", "3\r", "4\r", "6\r", "\3", "/STOP\r");
         *keys != NULL; keys++) {
        client_send(client, test_format("%sPRINT 6*7\r", *keys));
        client_expect(client, "WISH? ");
    }
    for (const char *const *keys = WORDS("\3", "/STOP\r", ""); *keys != NULL; keys++) {
        client_type(client, "5");
        client_expect(client, "LOOPING");
        if (**keys == '\0')
            port_send_break(port);
        else
            client_send(client, *keys);
        client_expect(client, "WISH? ");
    }
    for (const char *const *sign = WORDS("READY", " 42", "\n=", "dialect", "SYNTAX"); *sign != NULL;
         sign++)
        assert_lacks(client->text.bytes, *sign);
    test_server_expect_log(server, "failed: in $SHOW: ");
}

static void a_program_that_is_missing_or_fails_is_logged_once(void **state)
{
    (void)state;
    static const char *const settings[] = {"115200,teletype,run=$SHOW", "115200,ansi,run=$BROKEN"};
    const Port *missing = port_new();
    const Port *failing = port_new();
    TestServer *server = test_server_new(WORDS("--serial", port_setting(missing, settings[0]),
                                               "--serial", port_setting(failing, settings[1])));
    operator_enrols(server, "ann");
    exhibit_add_program(server, "BROKEN", "10 PRINT 1/0\n");
    test_server_launch(server);
    for (int i = 0; i < 3; i++) {
        client_expect(missing->client, "OUT OF ORDER.\r\n");
        client_expect(failing->client, "out of order.\r\n");
        assert_false(client_read(missing->client, 400) || client_read(failing->client, 0));
        if (i == 2)
            break;
        client_send(missing->client, "X");
        client_send(failing->client, "X");
    }
    for (const char *const *event =
             WORDS("failed: There is no file called $SHOW", "failed: in $BROKEN");
         *event != NULL; event++)
        assert_lacks(test_server_expect_log(server, *event), *event);
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "no file called $SHOW"));
    assert_true(json_number_of(operator_does(server, "--json who"), "session") < 20);

    exhibit_add_program(server, "SHOW", asker);
    assert_string_equal(client_expect(missing->client, "YOUR WISH"), "");
}

static void a_visitor_cannot_reach_other_people(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = test_server_start(WORDS("--set", "visitors.registration=yes", "--serial",
                                                 port_setting(port, "115200,run=$MENU")));
    operator_enrols(server, "ann");
    Client *ann = client_user(server, "ann", USUAL_PASSWORD);
    Client *client = port->client;
    visitor_expect_menu(client);
    visitor_take_prompt(client);
    for (const char *const *line =
             WORDS("/TELL ann BOO", "/MAIL operator BOO", "/REGISTER troll", "/RESUME");
         *line != NULL; line++)
        assert_contains(client_command(client, *line), "not a system command");
    assert_lacks(client_command(client, "HELP"), "TELL");
    client_command(client, "SET TELL ON");
    assert_contains(client_command(ann, "TELL GUEST BOO"), "not accepting");
    assert_lacks(client->text.bytes, "REGISTER and");

    client_type(client, "BYE");
    assert_true(count_in(visitor_expect_menu(client), "\n") >= 24);
}

static void the_operator_sees_and_resets_an_exhibit(void **state)
{
    (void)state;
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,ansi,run=$menu");
    Client *client = port->client;
    visitor_expect_menu(client);
    for (const char *const *command = WORDS("line reset 1", "kill GUEST"); *command != NULL;
         command++) {
        client_type(client, "lander");
        client_expect(client, "LANDER - ");
        const char *who = operator_does(server, "--json who");
        assert_contains(who, "\"program\": \"$LANDER\"");
        assert_contains(who, "\"exhibit\": \"$MENU\"");
        operator_does(server, *command);
        assert_contains(visitor_expect_menu(client), SCREEN_WIPE);
    }
    operator_does(server, "line disable 1");
    assert_contains(operator_fails(server, 1, "line reset 1"), "it is disabled");
    assert_contains(operator_fails(server, 1, "line reset 2"), "there is no line 2");
    operator_does(server, "line enable 1");
    visitor_expect_menu(client);
}

static void resetting_a_plain_line_ends_its_run(void **state)
{
    (void)state;
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,user=ann");
    operator_enrols(server, "ann");
    client_send(port_wake(port), "10 GOTO 10\rRUN\r");
    WAIT_UNTIL(operator_sees(server, "running"));
    operator_does(server, test_format("line reset %s", port->device));
    client_expect(port->client, "reset this line");
    client_send(port->client, "\rLIST\r");
    client_expect(port->client, "10 GOTO 10");
}

static void an_exhibit_comes_back_with_its_port(void **state)
{
    (void)state;
    Port *port = port_missing();
    port_serve(port, "115200,run=$MENU");
    port_plug(port);
    visitor_expect_menu(port->client);
    visitor_take_prompt(port->client);
    port_unplug(port);
    port_plug(port);
    visitor_expect_menu(port->client);
}

static void a_reload_waits_only_for_a_visitor(void **state)
{
    (void)state;
    const Port *port = port_new();
    const char *folder = folder_new();
    const char *start = test_format("[serial]\nport = %s, 115200, run=", port->device);
    const char *path = folder_write(folder, "conf", test_format("%s$MENU\n", start));
    const TestServer *server = test_server_start(WORDS("--config", path));
    Client *client = port->client;
    visitor_expect_menu(client);
    folder_write(folder, "conf", test_format("%s$PROMPT, idle = 0\n", start));
    operator_fails(server, 1, "reload");
    folder_write(folder, "conf", test_format("%s$PROMPT, idle=0\n", start));
    operator_does(server, "reload");
    client_expect(client, "BYE to finish");
    client_expect_prompt(client);

    client_command(client, "LET A=42");
    folder_write(folder, "conf", test_format("%s$MENU\n", start));
    operator_does(server, "reload");
    assert_contains(client_command(client, "PRINT A"), "42");
    client_type(client, "BYE");
    visitor_expect_menu(client);
}

static void an_exhibit_does_not_talk_to_its_own_echo(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "9600,teletype,run=$MENU");
    Client *client = port->client;
    client_expect(client, MENU_WELCOME);
    client_send(client, MENU_WELCOME);
    test_server_expect_log(server, "sends back all");
    visitor_await_silence(client, 2000);
    assert_int_equal(count_in(client->text.bytes, MENU_WELCOME), 1);
    operator_does(server, "line reset 1");
    visitor_expect_menu(client);
}

static void a_program_that_a_user_shares_can_be_shown(void **state)
{
    (void)state;
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,run=ann/GAME");
    operator_enrols(server, "ann");
    client_expect(port->client, "out of order");
    user_types(user_arrives(server, "ann"),
               "10 PRINT \"MINE\"\n20 INPUT A\n30 END\n/SAVE GAME\nSHARE GAME READ");
    client_send(port->client, " ");
    client_expect(port->client, "MINE");
}

static void bad_settings_are_explained(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"run=", "single quotes"},
        {"run=$A B", "not a program's name"},
        {"run=$MENU,idle=soon", "a time in seconds"},
        {"idle=90s", "for a line with run="},
        {"run=$MENU,user=museum", "fresh guest"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Ran ran = run_tsbasic(NULL, WORDS("serve", "--data", folder_new(), "--serial",
                                                port_setting(port_missing(), cases[i][0])));
        assert_status(ran, 2);
        assert_contains(ran.err, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(nothing_that_ends_a_run_leads_to_a_prompt),
        TEST(a_program_that_is_missing_or_fails_is_logged_once),
        TEST(a_visitor_cannot_reach_other_people),
        TEST(the_operator_sees_and_resets_an_exhibit),
        TEST(resetting_a_plain_line_ends_its_run),
        TEST(an_exhibit_comes_back_with_its_port),
        TEST(a_reload_waits_only_for_a_visitor),
        TEST(an_exhibit_does_not_talk_to_its_own_echo),
        TEST(a_program_that_a_user_shares_can_be_shown),
        TEST(bad_settings_are_explained),
    };
    return RUN_TESTS(tests, argc, argv);
}
