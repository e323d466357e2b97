/* MAIL and IGNORE. */
#include <stdio.h>

#include "storage/storage.h"
#include "tests/support/operator.h"

static Client *start(TestServer **server)
{
    *server = test_server_start(NULL);
    operator_enrols(*server, "ann");
    operator_enrols(*server, "bob");
    return user_arrives(*server, "ann");
}

static void mail_waits_for_a_login(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    assert_contains(user_types(ann, "TELL bob hi"), "MAIL bob text");
    assert_contains(user_types(ann, "MAIL nobody hi"), "no user nobody");
    for (const char *const *dialect = WORDS("altair", "bazic", "m6800", "rca", "lll");
         *dialect != NULL; dialect++)
        assert_contains(
            user_types(ann, test_format("DIALECT %s\nmail Bob x=1 isn't 100%%s \"so\"", *dialect)),
            "Mail sent");
    test_server_kill(server);
    test_server_launch(server);

    Client *bob = user_calls(server, "bob");
    client_expect(bob, "You have 5 new messages");
    assert_int_equal(count_in(user_types(bob, "MAIL"), " (new):\r\n  x=1 isn't 100%s \"so\"\r\n"),
                     5);
    user_types(user_arrives(server, "ann"), "MAIL bob one more");
    client_expect(bob, "You have mail from ann");
    assert_contains(user_types(bob, "MAIL CLEAR"),
                    "5 messages deleted.\r\n1 that you have not seen");
    assert_contains(user_types(bob, "MAIL\nMAIL CLEAR\nMAIL"), "You have no mail");
}

static void a_guest_writes_only_to_the_operator(void **state)
{
    (void)state;
    TestServer *server;
    start(&server);
    Client *guest = client_guest(server);
    assert_contains(user_types(guest, "MAIL ann hi"), "only to the operator");
    assert_contains(user_types(guest, "MAIL operator paper \xC2\x9B"
                                      "2J is out"),
                    "Mail sent");
    assert_contains(operator_does(server, "mail --clear"), "1 unread is kept");
    const char *mail = operator_does(server, "mail");
    assert_contains(mail, "2J is out");
    assert_lacks(mail, "\xC2\x9B");
    operator_does(server, "mail --clear");
    assert_contains(operator_does(server, "mail"), "no mail");
}

static void ignore_stops_tell_and_mail(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    assert_contains(user_types(ann, "IGNORE nobody"), "no user");
    assert_contains(user_types(ann, "IGNORE BOB\nIGNORE guests\nIGNORE bob\nIGNORE"),
                    ": bob GUEST\r\n");
    test_server_restart(server);
    ann = user_arrives(server, "ann");
    Client *bob = user_arrives(server, "bob");
    Client *guest = client_guest(server);
    assert_int_equal(count_in(user_types(bob, "TELL ann hi\nMAIL ann hi"), "not accepting"), 2);
    assert_contains(user_types(guest, "TELL ann hi"), "not accepting");
    user_types(ann, "IGNORE bob OFF");
    assert_lacks(user_types(bob, "TELL ann hi\nMAIL ann hi"), "not accepting");
    assert_contains(user_types(guest, "TELL ann hi\nIGNORE bob"), "not accepting");
    assert_contains(user_types(bob, "TELL guest hi"), "not accepting");
}

static void sending_has_a_rate(void **state)
{
    (void)state;
    TestServer *server;
    assert_contains(user_types(start(&server), test_repeat("MAIL bob hi\n", 20)),
                    "too many messages");
}

static void close_database(void *database)
{
    database_close(database);
}

static int send_until_refused(Database *database, const char *to, const char *from,
                              const char *origin)
{
    Letter letter = {.text = "hi"};
    int count = 0;
    snprintf(letter.sender, sizeof letter.sender, "%s", from);
    snprintf(letter.origin, sizeof letter.origin, "%s", origin);
    while (mail_send(database, to, &letter) == STORE_OK)
        count++;
    return count;
}

static void mailboxes_and_senders_have_bounds(void **state)
{
    (void)state;
    char why[STORE_WHY_MAX];
    Database *database = database_open(NULL, true, why);
    test_defer(close_database, database);
    int from_one = 0;
    int to_one = 0;
    int from_guests = 0;
    for (int i = 0; i < 40; i++) {
        Account account = {0};
        snprintf(account.name, sizeof account.name, "u%d", i);
        assert_int_equal(account_add(database, &account), STORE_OK);
        from_one += i > 0 ? send_until_refused(database, account.name, "pest", "") : 0;
        to_one += send_until_refused(database, "u0", account.name, "");
        from_guests += send_until_refused(database, NULL, "GUEST", account.name);
    }
    assert_int_equal(from_one, LETTERS_UNREAD_MAX);
    assert_int_equal(to_one, MAILBOX_MAX);
    assert_int_equal(from_guests, OPERATORS_MAILBOX_MAX / 2);
    assert_int_equal(send_until_refused(database, NULL, "u1", ""), LETTERS_TO_ONE_MAX);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(mail_waits_for_a_login),
        TEST(a_guest_writes_only_to_the_operator),
        TEST(ignore_stops_tell_and_mail),
        TEST(sending_has_a_rate),
        TEST(mailboxes_and_senders_have_bounds),
    };
    return RUN_TESTS(tests, argc, argv);
}
