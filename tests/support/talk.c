#include "tests/support/talk.h"

#include <string.h>

Client *talk_add_user(const TestServer *server, const char *dialect)
{
    assert_status(
        test_server_admin(server, TALK_PASSWORD "\n",
                          WORDS("user", "add", dialect, "--dialect", dialect, "--password-stdin")),
        0);
    return talk_log_in(server, dialect);
}

Client *talk_log_in(const TestServer *server, const char *name)
{
    Client *client = client_connect(server, CLIENT_LINE);
    client_log_in(client, name, TALK_PASSWORD);
    talk(client, "");
    return client;
}

void talk_type(Client *client, const char *lines)
{
    while (*lines != '\0') {
        const size_t length = strcspn(lines, "\n");
        client_type(client, test_format("%.*s", (int)length, lines));
        lines += length + (lines[length] == '\n');
    }
}

const char *talk(Client *client, const char *lines)
{
    talk_type(client, lines);
    client_type(client, "/MOUNT");
    const char *printed = client_expect(client, "The tape is ");
    client_expect(client, "\n");
    return printed;
}

Ran talk_export(const TestServer *server, const char *owner, const char *name)
{
    const Ran ran = test_server_admin(server, NULL, WORDS("file", "export", owner, name));
    assert_status(ran, 0);
    return ran;
}
