/* $MENU, the file of its choices, and its first lesson. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/exhibit.h"
#include "tests/support/library_visit.h"

static void every_choice_starts_and_comes_back(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,run=$MENU");
    Client *client = port->client;
    client_expect(client, "MENU:\r\n");
    const char *menu = client_expect(client, MENU_QUESTION);
    int number = 0;
    for (const char *line = menu; strchr(line, '\n') != NULL; line = line_after(line)) {
        char name[16];
        assert_in_range(strcspn(line, "\r"), 0, 39);
        if (line[0] == '\r' || sscanf(line + 3, "%15s", name) != 1)
            continue;
        client_type(client, test_format("%d", ++number));
        client_expect(client, strcmp(name, "PROMPT") != 0 ? test_format("%s - ", name) : "BYE");
        client_send(client, strcmp(name, "PROMPT") != 0 ? "\3" : "UNDO\rBYE\r");
        visitor_expect_menu(client);
    }
    assert_int_equal(number, 15);
    assert_lacks(client->text.bytes, "is back");
    test_server_stop(server);
    assert_lacks(test_server_log(server), "failed");
}

static void a_wrong_answer_is_helped(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    library_load(client, "bazic", "MENU");
    client_type(client, "RUN");
    visitor_expect_menu(client);
    for (const char *const *reply = WORDS("0", "99", "1.5", "TOUR", "\"", "LIST"); *reply != NULL;
         reply++) {
        client_type(client, *reply);
        assert_contains(client_expect(client, MENU_QUESTION), "FROM 1 TO 15");
    }
    client_type(client, "");
    visitor_expect_menu(client);
    assert_string_equal(client_command(client, "q"), "");
}

static void import_choices(const TestServer *server, const char *bytes, size_t length)
{
    const char *const *import = WORDS(TSBASIC_BINARY, "admin", "--data", server->data, "file",
                                      "import", "$", "-", "--name", "CHOICES");
    assert_status(run_command(bytes, length, import), 0);
    operator_does(server, "line reset 1");
}

static void the_choices_are_read_however_they_were_saved(void **state)
{
    (void)state;
#define BYTES(text)            \
    {                          \
        text, sizeof(text) - 1 \
    }
    static const struct {
        const char *bytes;
        size_t length;
    } files[] = {
        BYTES("Caf\xC3\xA9's\n\n# $CAVE\n$NIM Go\n\n\n"),
        BYTES("\xEF\xBB\xBF"
              "Caf\xC3\xA9\xE2\x80\x99s\r\n\r\n  $nim,\tGo"),
        BYTES("Caf\xE9\x92s\r\r$Nim: Go\r\x1A"),
        BYTES("\xFF\xFE"
              "C\0a\0f\0\xE9\0\x19\x20s\0\r\0\n\0\r\0\n\0$\0N\0I\0M\0\t\0G\0o\0"),
        BYTES("\xFE\xFF\0C\0a\0f\0\xE9\0'\0s\0\n\0\n\0$\0N\0I\0M\0\xA0\0G\0o\0\n"),
    };
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,ansi,run=$MENU");
    visitor_expect_menu(port->client);
    for (size_t i = 0; i < LENGTH_OF(files); i++) {
        import_choices(server, files[i].bytes, files[i].length);
        client_expect(port->client, SCREEN_WIPE);
        assert_string_equal(client_expect(port->client, "TYPE A NUMBER"),
                            "Caf\xC3\xA9's\r\n\r\n 1 NIM      Go\r\n\r\n");
        client_type(port->client, "1");
        client_expect(port->client, "NIM - ");
    }
}

static void an_operator_takes_away_the_prompt_and_adds_a_program(void **state)
{
    (void)state;
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,run=$MENU");
    Client *client = port->client;
    visitor_expect_menu(client);
    exhibit_add_program(server, "OUR-LONG-NAME", "10 INPUT \"OURS? \",A\n");
    const char *old = operator_does(server, "file export $ CHOICES");
    const int kept = (int)(strstr(old, "\n$PROMPT") - old);
    const char *edited = test_format("%.*s\n$OUR-LONG-NAME\n$MISTAKE Oh\n", kept, old);
    operator_does(server, test_format("file import $ %s",
                                      folder_write(server->folder, "choices.txt", edited)));
    operator_does(server, "line reset 1");
    visitor_expect_menu(client);
    client_type(client, "$PROMPT");
    client_expect(client, "FROM 1 TO 16");
    client_type(client, "16");
    client_expect(client, "WILL NOT START");
    client_type(client, "15");
    client_expect(client, "OURS? ");
}

static void the_lesson_can_be_followed(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "LESSON", "\n> ");
    assert_contains(visit_reply(visit, "PRINT 6"), "NOT QUITE");
    assert_contains(visit_reply(visit, "print 6 * 7"), " 42");
    for (int step = 0; step < 5; step++) {
        const char *wanted = visit_after(visit, "TYPE THIS:");
        assert_lacks(visit_reply(visit, "%.*s", (int)strcspn(wanted, "\r"), wanted), "NOT QUITE");
    }
    assert_contains(visit_end(visit, "RUN"), " 125");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_choice_starts_and_comes_back),
        TEST(a_wrong_answer_is_helped),
        TEST(the_choices_are_read_however_they_were_saved),
        TEST(an_operator_takes_away_the_prompt_and_adds_a_program),
        TEST(the_lesson_can_be_followed),
    };
    return RUN_TESTS(tests, argc, argv);
}
