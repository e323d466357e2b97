/* The line editor, judged by the line that BASIC gets. */
#include "tests/support/client.h"

#define UP "\x1B[A"
#define DOWN "\x1B[B"
#define RIGHT "\x1B[C"
#define LEFT "\x1B[D"
#define HOME "\x1B[H"
#define END "\x1B[F"
#define DELETE "\x1B[3~"
#define CONTROL_U "\x15"

/* The line that the keys make, as LIST shows it. */
static const char *edited(Client *client, const char *keys)
{
    client_command(client, keys);
    return client_command(client, "LIST");
}

static Client *new_guest(void)
{
    return client_guest(test_server_start(NULL));
}

static void rub_out_and_control_u(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(edited(client, "\b\x7F"
                                       "1 REM AXYZ\b\x7F_"),
                        "1 REM A\r\n");
    assert_string_equal(edited(client, "JUNK" LEFT CONTROL_U "1 REM B"), "1 REM B\r\n");
    client_send(client, "X\x7F!");
    assert_string_equal(client_expect(client, "!"), "X\b \b");
}

static void rub_out_takes_a_whole_character(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(edited(client, "1 REM é€𝑥\b\b"), "1 REM é\r\n");
    client_send(client, "€\b!");
    assert_string_equal(client_expect(client, "!"), "€\b \b");
}

static void cursor_keys_move_in_the_line(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(edited(client, "1 REM AD" LEFT "BC" RIGHT RIGHT "E"), "1 REM ABCDE\r\n");
    assert_string_equal(edited(client, "X REM" HOME LEFT DELETE "1" END DELETE " Y"),
                        "1 REM Y\r\n");
    /* The other forms that terminals send, and keys that mean nothing here. */
    assert_string_equal(edited(client, " REM \x1B[1~1\x1B[4~Q\x1BODP\x1B[15~\x1BOP\x1B[[A"),
                        "1 REM PQ\r\n");
}

static void up_and_down_recall_lines(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "PRINT 1");
    client_command(client, "PRINT 2");
    assert_contains(client_command(client, UP UP "0"), "\n 10 ");
    assert_contains(client_command(client, UP UP UP DOWN "0"), "\n 20 ");
    assert_contains(client_command(client, UP DOWN DOWN "PRINT 3"), "\n 3 ");
}

static void cursor_keys_leave_no_junk_where_they_cannot_work(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "SET TERMINAL DUMB");
    assert_string_equal(edited(client, "1 REM A" UP LEFT "B" DOWN RIGHT), "1 REM AB\r\n");
    client_command(client, "SET TERMINAL VT52");
    assert_string_equal(edited(client, "1 REM X\033A\033DY"), "1 REM XY\r\n");
}

static void a_line_beyond_the_editors_room_is_refused(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, test_format("1 REM %s", test_repeat("X", 5000))),
                    "//XI");
    assert_string_equal(
        edited(client, test_format("1 REM A%s%s", test_repeat("X", 500), test_repeat("\b", 500))),
        "1 REM A\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(rub_out_and_control_u),
        TEST(rub_out_takes_a_whole_character),
        TEST(cursor_keys_move_in_the_line),
        TEST(up_and_down_recall_lines),
        TEST(cursor_keys_leave_no_junk_where_they_cannot_work),
        TEST(a_line_beyond_the_editors_room_is_refused),
    };
    return RUN_TESTS(tests, argc, argv);
}
