/* Logging in, and what is still there after a restart. */
#include <signal.h>

#include "tests/support/client.h"

static void saved_programs_outlive_the_server(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ann", "secret one");
    Client *ann = client_user(server, "ann", "secret one");
    client_command(ann, "10 PRINT \"FIRST\"");
    client_command(ann, "SAVE ONE");
    test_server_restart(server);

    /* The prompt is back after SAVE, so this one must survive a kill. */
    ann = client_user(server, "ann", "secret one");
    client_command(ann, "10 PRINT \"SECOND\"");
    client_command(ann, "SAVE TWO");
    test_server_kill(server);
    test_server_launch(server);

    ann = client_user(server, "ann", "secret one");
    client_command(ann, "LOAD ONE");
    assert_string_equal(client_command(ann, "RUN"), "FIRST\r\n");
    client_command(ann, "LOAD TWO");
    assert_string_equal(client_command(ann, "RUN"), "SECOND\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(saved_programs_outlive_the_server),
    };
    return RUN_TESTS(tests, argc, argv);
}
