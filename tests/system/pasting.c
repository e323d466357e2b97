/* A program that is typed or pasted comes out as it would from a file. */
#include <string.h>

#include "interp/dialects/registry.h"
#include "tests/support/program_forms.h"
#include "tests/support/talk.h"

/* A telnet client doubles IAC. */
static void paste(Client *client, const Capture *file)
{
    Capture wire = {0};
    for (size_t i = 0; i < file->length; i++)
        capture_add(&wire, (const char[]){file->bytes[i], file->bytes[i]},
                    file->bytes[i] == '\xFF' ? 2 : 1);
    client_send_bytes(client, wire.bytes, wire.length);
    client_type(client, "");
}

static const char *stored(const TestServer *server, Client *client, const char *user)
{
    assert_contains(talk(client, "/SAVE PASTED"), "Saved");
    return talk_export(server, user, "PASTED").out;
}

static void every_form_of_text_file_can_be_pasted(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const Dialect *dialect;
    for (size_t d = 0; (dialect = dialect_at(d)) != NULL; d++) {
        Client *client = talk_add_user(server, dialect_name(dialect));
        ProgramForm form;
        for (size_t i = 0; program_form_at(i, &form); i++) {
            /* A DEL in a line is the key that rubs out. */
            if (form.is_utf16 || strcmp(form.name, "rubbed-out slips") == 0)
                continue;
            talk(client, "10\n20\n30\n40\n50");
            paste(client, &form.file);
            const char *answers = talk(client, "");
            if (strchr(answers, '.') != NULL) /* an explanation */
                test_fail("%s, pasted in %s, got: %s", form.name, dialect_name(dialect), answers);
            assert_contains(talk(client, "RUN"), test_format("%s\r\n", form.printed));
        }
        client_close(client);
    }
}

static void a_tapes_reader_codes_do_not_hold_the_output(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_send(client, "\x12"
                        "10 PRINT 6*7\r\n\x13"
                        "20 END\x13\r\n\x13\x14RUN\r");
    client_expect(client, " 42");
}

static void strings_keep_what_would_edit_elsewhere(void **state)
{
    (void)state;
    static const char *const users[] = {"alpha16", "lll", "bazic", "rca"};
    static const char program[] = "10 PRINT \"SCORE: ____ A_B@C\tD\"\n";
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(users); i++) {
        Client *client = talk_add_user(server, users[i]);
        if (strcmp(users[i], "rca") == 0)
            talk(client, "LET @#13=95\nLET @#14=64");
        talk_type(client, program);
        assert_contains(stored(server, client, users[i]), "\"SCORE: ____ A_B@C\tD\"\n");
    }
}

static void outside_quotes_and_on_paper_the_keys_still_edit(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "PRINT \xE2\x80\x9C"
                                           "A_B\xE2\x80\x9D;19_2"),
                    "\nA_B 12");
    assert_contains(client_command(client, "PRINT \"A\tB\""), "\nA\tB");
    assert_contains(client->text.bytes, "PRINT \"A B\"");
    client_command(client, "SET TERMINAL TELETYPE");
    assert_contains(client_command(client, "PRINT \"AX_B\""), "AB\r\n");
}

static void a_character_that_ends_like_a_marked_return_is_kept(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "PRINT \"ō半\""), "ō半\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_form_of_text_file_can_be_pasted),
        TEST(a_tapes_reader_codes_do_not_hold_the_output),
        TEST(strings_keep_what_would_edit_elsewhere),
        TEST(outside_quotes_and_on_paper_the_keys_still_edit),
        TEST(a_character_that_ends_like_a_marked_return_is_kept),
    };
    return RUN_TESTS(tests, argc, argv);
}
