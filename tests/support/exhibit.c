#include "tests/support/exhibit.h"

void exhibit_add_program(const TestServer *server, const char *name, const char *text)
{
    const char *path = folder_write(server->folder, name, text);
    operator_does(server, test_format("file import $ %s --dialect bazic", path));
}

TestServer *exhibit_serve(const Port *port, const char *settings, const char *text)
{
    const char *line = port_setting(port, test_format("%s,run=$SHOW", settings));
    TestServer *server = test_server_new(words_join(NULL, WORDS("--serial", line)));
    operator_enrols(server, "ann");
    exhibit_add_program(server, "SHOW", text);
    test_server_launch(server);
    return server;
}

const char *visitor_expect_menu(Client *client)
{
    const char *before = client_expect(client, MENU_WELCOME);
    client_expect(client, MENU_QUESTION);
    return before;
}

void visitor_take_prompt(Client *client)
{
    client_type(client, "PROMPT");
    client_expect(client, " BYE ");
    client_expect_prompt(client);
}

void visitor_await_silence(Client *client, int milliseconds)
{
    WAIT_UNTIL(!client_read(client, milliseconds));
}
