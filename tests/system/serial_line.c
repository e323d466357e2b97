/* One serial line, on a pty: its speed, frame, flow control, echo and BREAK. */
#include <string.h>

#include "tests/support/port.h"

#define XON "\x11"
#define XOFF "\x13"

enum {
    QUIET_MS = 300
};

static void start_flood(Client *client)
{
    client_send(client, "10 PRINT \"FLOODFLOODFLOOD\"\r20 GOTO 10\rRUN\r");
    client_expect(client, "RUN\r\nFLOOD");
}

static void the_port_is_given_its_settings(void **state)
{
    (void)state;
    static const struct {
        const char *settings;
        speed_t speed;
        tcflag_t flags;
    } cases[] = {
        {"local", B9600, 0},
        {"110,7E2", B110, CSTOPB},
        {"1200,modem", B1200, HUPCL},
        {"115200,8N1,rtscts", B115200, CRTSCTS},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Port *port = port_new();
        port_serve(port, cases[i].settings);
        const struct termios settings = port_termios(port);
        assert_int_equal(cfgetospeed(&settings), cases[i].speed);
        assert_int_equal(settings.c_cflag & (CSTOPB | HUPCL | CRTSCTS), cases[i].flags);
        assert_int_equal(settings.c_iflag & (PARMRK | IGNBRK | BRKINT | IGNPAR | IXON), PARMRK);
        assert_int_equal(settings.c_lflag & (ICANON | ECHO | ISIG), 0);
    }
}

static const char *with_parity(char parity, const char *text)
{
    char *bytes = test_format("%s", text);
    for (char *byte = bytes; *byte != '\0'; byte++) {
        int ones = 0;
        for (int bit = 0; bit < 7; bit++)
            ones += *byte >> bit & 1;
        if (parity == 'M' || (parity != 'S' && ones % 2 == (parity == 'E')))
            *byte = (char)(*byte | 0x80);
    }
    return bytes;
}

static void parity_is_added_to_output_and_taken_off_input(void **state)
{
    (void)state;
    for (const char *parity = "EOMS"; *parity != '\0'; parity++) {
        const Port *port = port_new();
        port_serve(port, test_format("115200,7%c1,user=guest", *parity));
        /* With mark or even parity a rub-out is FF, which the kernel doubles. */
        client_send(port->client, with_parity(*parity, "\rPRINT 1119\x7f*111\r"));
        client_expect(port->client, with_parity(*parity, " 12321"));

        char *stripped = test_format("%s", port->client->text.bytes);
        for (char *byte = stripped; *byte != '\0'; byte++)
            *byte &= 0x7F;
        assert_string_equal(port->client->text.bytes, with_parity(*parity, stripped));
    }
}

static void eight_bit_lines_pass_utf8(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,8N1,user=guest");
    assert_string_equal(client_command(port_wake(port), "PRINT \"CAF\xC3\x89\""),
                        "CAF\xC3\x89\r\n");
}

static void xoff_holds_output_and_xon_frees_it_with_nothing_lost(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,7S1,xonxoff,user=guest");
    Client *client = port_wake(port);
    /* Its top bit would hide this XOFF from the kernel. */
    client_send(client, "\x93"
                        "10 FOR I=1 TO 1000\r20 PRINT \"ROW\"\r30 NEXT I\rRUN\r");
    WAIT_UNTIL(strstr(test_server_admin(server, NULL, WORDS("who")).out, "output"));
    assert_false(client_read(client, QUIET_MS));
    client_send(client, XON);
    client_expect(client, "RUN\r\n");
    assert_string_equal(client_expect_prompt(client), test_repeat("ROW\r\n", 1000));
}

static void without_flow_control_xoff_holds_nothing(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,noflow,user=guest");
    client_send(port_wake(port), XOFF);
    assert_contains(client_command(port->client, "PRINT 6*7"), "42");
}

static void a_sender_that_is_far_ahead_is_asked_to_wait(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,xonxoff,user=guest");
    Client *client = port_wake(port);
    client_command(client, "10 GOTO 10");
    client_type(client, "RUN");
    client_send(client, test_repeat("X", 70000));
    client_expect(client, XOFF);
    client_send(client, "\x03");
    client_expect(client, XON);
    client_type(client, "PRINT 6*7");
    assert_lacks(client_expect(client, " 42"), "XX");
}

static void with_echo_off_only_answers_are_sent(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,noecho,user=guest");
    assert_string_equal(client_command(port_wake(port), "PRINT \"ANSWER\""), "ANSWER\r\n");
    assert_lacks(port->client->text.bytes, "PRINT");
}

static void enter_or_break_wakes_a_line_and_noise_does_not(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200");
    client_send(port->client, "noise\xFE\x80");
    assert_false(client_read(port->client, QUIET_MS));
    port_send_break(port);
    client_log_in(port->client, "GUEST", NULL);
    assert_lacks(client_expect_prompt(port->client), "noise");
}

/* Counts characters and not time: at 110 baud, ten of them are a second. */
static void break_stops_a_flood_at_110_baud_within_ten_characters(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "110,user=ann");
    test_server_add_user(server, "ann", "a password");
    /* Getting this far at 110 baud would be slow, so the workspace is made over telnet. */
    Client *caller = client_user(server, "ann", "a password");
    client_send(caller, "1 LET A$=\"~~~~~~~~~~~~~~~\"\r2 PRINT A$\r3 GOTO 2\r");
    client_type(caller, "DETACH");
    client_expect_close(caller);

    Client *client = port->client;
    client_send(client, "\r");
    client_expect(client, "Y");
    port_send_break(port);
    client_expect_prompt(client);
    client_type(client, "RUN");
    client_expect(client, "~~");
    while (client_read(client, 0))
        continue;
    client->seen = client->text.length;
    port_send_break(port);
    assert_in_range(count_in(client_expect(client, "//HL"), "~"), 0, 10);
}

static void break_cuts_short_a_listing_and_the_help(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "2400,noecho,user=guest");
    Client *client = port_wake(port);
    for (int line = 1; line <= 999; line++)
        client_type(client, test_format("%d REM ONE LINE OF A LONG PROGRAM", line));
    client_type(client, "LIST");
    client_expect(client, "REM ONE");
    port_send_break(port);
    client_type(client, "PRINT 6*7");
    assert_lacks(client_expect(client, " 42"), "999 REM");

    client_type(client, "HELP");
    client_expect(client, "e");
    port_send_break(port);
    client_type(client, "PRINT 6*9");
    assert_lacks(client_expect(client, " 54"), "BYE");
}

static void break_frees_a_line_that_xoff_holds(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,xonxoff,user=guest");
    Client *client = port_wake(port);
    start_flood(client);
    client_send(client, XOFF);
    port_send_break(port);
    client_expect_prompt(client);
    assert_contains(client_command(client, "PRINT 6*7"), "42");
}

static void a_terminal_that_takes_nothing_holds_up_nobody(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,rtscts,user=guest");
    start_flood(port_wake(port));
    /* To the server this is what a terminal that drops CTS is: the kernel takes no more. */
    assert_int_equal(tcflow(port->near_end, TCOOFF), 0);
    assert_contains(client_command(client_guest(server), "PRINT 6*7"), "42");
    test_server_stop(server);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(the_port_is_given_its_settings),
        TEST(parity_is_added_to_output_and_taken_off_input),
        TEST(eight_bit_lines_pass_utf8),
        TEST(xoff_holds_output_and_xon_frees_it_with_nothing_lost),
        TEST(without_flow_control_xoff_holds_nothing),
        TEST(a_sender_that_is_far_ahead_is_asked_to_wait),
        TEST(with_echo_off_only_answers_are_sent),
        TEST(enter_or_break_wakes_a_line_and_noise_does_not),
        TEST(break_stops_a_flood_at_110_baud_within_ten_characters),
        TEST(break_cuts_short_a_listing_and_the_help),
        TEST(break_frees_a_line_that_xoff_holds),
        TEST(a_terminal_that_takes_nothing_holds_up_nobody),
    };
    return RUN_TESTS(tests, argc, argv);
}
