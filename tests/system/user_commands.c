/* RENAME, COPY, SHOW, TELL and PASSWORD. */
#include <string.h>

#include "tests/support/operator.h"

static TestServer *with_ann_and_bob(void)
{
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    operator_enrols(server, "bob");
    return server;
}

static Client *at_prompt(const TestServer *server, const char *name)
{
    return client_user(server, name, USUAL_PASSWORD);
}

static void rename_and_copy_never_write_over_a_file(void **state)
{
    (void)state;
    Client *ann = at_prompt(with_ann_and_bob(), "ann");
    client_command(ann, "10 PRINT 1");
    client_command(ann, "SAVE ONE");
    client_command(ann, "10 PRINT 2");
    client_command(ann, "SAVE TWO");
    assert_contains(client_command(ann, "RENAME ONE TWO"), "already a file");
    assert_contains(client_command(ann, "COPY ONE TWO"), "already a file");
    assert_string_equal(client_command(ann, "SHOW TWO"), "10 PRINT 2\r\n");

    assert_string_equal(client_command(ann, "rename one first"), "");
    assert_string_equal(client_command(ann, "COPY \"FIRST\" AGAIN"), "");
    assert_contains(client_command(ann, "SHOW ONE"), "no file called ONE");
    assert_string_equal(client_command(ann, "UNSAVE FIRST"), "");
    assert_string_equal(client_command(ann, "SHOW AGAIN"), "10 PRINT 1\r\n");

    assert_contains(client_command(ann, "RENAME NONE X"), "no file called NONE");
    assert_contains(client_command(ann, "COPY NONE X"), "no file called NONE");
    assert_contains(client_command(ann, "RENAME TWO"), "Give two file names");
    assert_contains(client_command(ann, "COPY A B C"), "Give two file names");
    assert_contains(client_command(ann, "SHOW"), "Give a file name");
}

static void a_copy_keeps_its_dialect_and_a_data_file_its_bytes(void **state)
{
    (void)state;
    Client *ann = user_arrives(with_ann_and_bob(), "ann");
    user_types(ann, "DIALECT bazic\nCREATE \"D\",20\nOPEN #1,\"D\"\nWRITE #1 %5000,6*7");
    assert_contains(user_types(ann, "RENAME D F"), "D is in use");
    user_types(ann, "CLOSE #1\n10 OPEN #1,\"E\"\\READ #1 %5000,X\\PRINT X\nNSAVE P");
    assert_contains(user_types(ann, "SHOW D"), "SHOW D\r\n42\r\n");
    assert_contains(user_types(ann, "DIALECT rca\nCOPY D E\nCOPY P Q\nLOAD Q\nRUN"), " 42");
}

static void show_prints_a_long_file_whole_and_without_its_control_codes(void **state)
{
    (void)state;
    const TestServer *server = with_ann_and_bob();
    const char *text = test_repeat("caf\xC3\xA9\tau \xE2\x82\xAC \x1B[2J\n", 1000);
    operator_does(server, test_format("file import ann %s --kind text",
                                      folder_write(server->folder, "notes", text)));
    assert_string_equal(client_command(at_prompt(server, "ann"), "SHOW NOTES"),
                        test_repeat("caf\xC3\xA9 au \xE2\x82\xAC ?[2J\r\n", 1000));
}

static void show_can_be_interrupted(void **state)
{
    (void)state;
    const TestServer *server = with_ann_and_bob();
    const char *text = test_format("%sLAST\n", test_repeat("MORE OF THE SAME\n", 20000));
    operator_does(server, test_format("file import ann %s --kind text",
                                      folder_write(server->folder, "notes", text)));
    Client *ann = at_prompt(server, "ann");
    client_send(ann, "SHOW NOTES\r\x03");
    assert_lacks(client_expect_prompt(ann), "LAST");
    assert_contains(client_command(ann, "PRINT 6*7"), "42");
}

static void tell_reaches_a_user_unless_they_refuse(void **state)
{
    (void)state;
    const TestServer *server = with_ann_and_bob();
    Client *ann = at_prompt(server, "ann");
    assert_contains(client_command(ann, "TELL bob hello"), "bob is not logged in");
    assert_contains(client_command(ann, "TELL bob"), "Type TELL");
    Client *bob = at_prompt(server, "bob");
    assert_string_equal(client_command(ann, "TELL BOB Lunch at one?"), "");
    client_expect(bob, "\r\nMessage from ann (1): Lunch at one?\r\n*");
    client_command(bob, "TELL 1 yes");
    client_expect(ann, "Message from bob (2): yes\r\n*");

    client_command(bob, "SET TELL OFF");
    assert_contains(client_command(ann, "TELL bob unwanted"), "not accepting messages");
    client_command(bob, "SET TELL ON");
    client_command(ann, "TELL bob wanted");
    assert_lacks(client_expect(bob, ": wanted"), "unwanted");
}

static void tell_carries_no_control_bytes(void **state)
{
    (void)state;
    const TestServer *server = with_ann_and_bob();
    Client *ann = at_prompt(server, "ann");
    Client *bob = at_prompt(server, "bob");
    client_command(ann, "TELL bob a\x07\x0E\x1B]0;b\x07\x9B\xC2\x9B"
                        "c\xE2\x80\xA8 end");
    client_expect(bob, "Message from ann (1): ");
    for (const char *c = client_expect(bob, " end\r\n"); *c != '\0'; c++)
        assert_in_range((unsigned char)*c, ' ', '~');
}

static void a_flood_of_messages_is_held_back(void **state)
{
    (void)state;
    const TestServer *server = with_ann_and_bob();
    at_prompt(server, "bob");
    assert_contains(user_types(user_arrives(server, "ann"), test_repeat("TELL bob hi\n", 50)),
                    "too many messages");
}

static const char *change_password(Client *client, const char *old, const char *new,
                                   const char *again)
{
    client_type(client, "PASSWORD");
    client_expect(client, "OLD PASSWORD: ");
    client_type(client, old);
    if (new != NULL) {
        client_expect(client, "NEW PASSWORD: ");
        client_type(client, new);
    }
    if (again != NULL) {
        client_expect(client, "AGAIN: ");
        client_type(client, again);
    }
    return client_expect_prompt(client);
}

static void password_needs_the_old_one_and_the_new_one_twice(void **state)
{
    (void)state;
    TestServer *server = with_ann_and_bob();
    Client *ann = at_prompt(server, "ann");
    assert_contains(change_password(ann, "guess", NULL, NULL), "wrong password");
    assert_contains(change_password(ann, USUAL_PASSWORD, "", NULL), "is empty");
    assert_contains(change_password(ann, USUAL_PASSWORD, "fresh", "frehs"), "are different");
    assert_contains(change_password(ann, USUAL_PASSWORD, "\x03", NULL), "not changed");
    user_leaves(at_prompt(server, "ann"));

    ann = at_prompt(server, "ann");
    assert_contains(change_password(ann, USUAL_PASSWORD, "fresh", "fresh"), "is changed");
    assert_lacks(ann->text.bytes, "fresh");
    test_server_expect_log(server, "ann changed their password");
    client_expect(user_calls(server, "ann"), "Wrong user name or password.");
    client_user(server, "ann", "fresh");
    assert_contains(client_command(client_guest(server), "PASSWORD"), "A guest has no password.");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(rename_and_copy_never_write_over_a_file),
        TEST(a_copy_keeps_its_dialect_and_a_data_file_its_bytes),
        TEST(show_prints_a_long_file_whole_and_without_its_control_codes),
        TEST(show_can_be_interrupted),
        TEST(tell_reaches_a_user_unless_they_refuse),
        TEST(tell_carries_no_control_bytes),
        TEST(a_flood_of_messages_is_held_back),
        TEST(password_needs_the_old_one_and_the_new_one_twice),
    };
    return RUN_TESTS(tests, argc, argv);
}
