#include "tests/support/school.h"

TestServer *school_start(void)
{
    TestServer *server = test_server_start(WORDS(
        "--web", "127.0.0.1:0", "--set", "browser.proxy=127.0.0.1", "--set", "server.guests=yes"));
    for (const char *const *user =
             WORDS("tess --teacher 7b", "ann --group 7b --real-name Zoë", "bob --group 7b",
                   "cat --group 7b", "tom --group 7b --teacher 8c", "olga --group 7b --operator",
                   "lib --group 7b --librarian", "otto --group 8c", "solo");
         *user != NULL; user++)
        operator_enrols(server, *user);
    return server;
}

Client *school_call(TestServer *server, const char *scheme)
{
    return web_upgrade(
        web_connect(server), "/terminal",
        test_format("Host: 127.0.0.1\r\nX-Forwarded-For: 192.0.2.7\r\nX-Forwarded-Proto: %s\r\n",
                    scheme));
}

Client *school_page(TestServer *server, const char *name, const char *scheme)
{
    Client *client = school_call(server, scheme);
    client_log_in(client, name, USUAL_PASSWORD);
    client_expect(client, "Type HELP");
    return client;
}
