/* $MOTD, which is shown after login. */
#include <string.h>

#include "tests/support/operator.h"

static void set_message(const TestServer *server, const char *bytes, size_t length)
{
    operator_does(server, test_format("file import $ %s --kind text",
                                      folder_write_bytes(server->folder, "motd", bytes, length)));
}

static const char *shown_to(const TestServer *server, const char *name)
{
    return user_arrives(server, name)->text.bytes;
}

static void it_is_shown_once_at_each_login_while_there_is_one(void **state)
{
    (void)state;
    static const char message[] = "Closed on Monday.\r\n\r\n  100%s sure.";
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    set_message(server, message, strlen(message));
    assert_lacks(client_expect(client_connect(server, CLIENT_RAW), "USER: "), "Monday");
    assert_contains(shown_to(server, "GUEST"), test_format("\n%s\r\nType HELP", message));

    Client *ann = user_arrives(server, "ann");
    assert_int_equal(count_in(ann->text.bytes, "Monday"), 1);
    user_types(ann, "10 END");
    user_loses_line(server, ann);
    const char *resumed = client_expect(user_calls(server, "ann"), "Your workspace is resumed");
    assert_int_equal(count_in(resumed, "Monday"), 1);

    operator_does(server, "file remove $ MOTD");
    assert_lacks(shown_to(server, "GUEST"), "MOTD");
}

static void it_is_harmless_and_short(void **state)
{
    (void)state;
    static const char rude[] = "\xEF\xBB\xBF<\033[2J\a\xFF\xC2\x9B\0\t>\n";
    const TestServer *server = test_server_start(NULL);
    set_message(server, rude, sizeof rude - 1);
    assert_contains(shown_to(server, "GUEST"), "\n<?[2J????  >\r\n");
    set_message(server, test_repeat("line\n", 1000), 5000);
    assert_int_equal(count_in(shown_to(server, "GUEST"), "line\r\n"), 24);
    set_message(server, test_repeat(test_format("%s\n", test_repeat("~", 255)), 1000), 256000);
    assert_int_equal(count_in(shown_to(server, "GUEST"), "~"), 2048 - 8);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {TEST(it_is_shown_once_at_each_login_while_there_is_one),
                                       TEST(it_is_harmless_and_short)};
    return RUN_TESTS(tests, argc, argv);
}
