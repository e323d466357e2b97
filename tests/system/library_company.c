/* The library's programs for several people at once. */
#include <string.h>

#include "tests/support/library_visit.h"
#include "tests/support/operator.h"

enum {
    SIDE = 6 /* of FLEET's map */
};

static TestServer *start(void)
{
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    operator_enrols(server, "bob");
    return server;
}

static Client *runs(Client *client, const char *name, const char *until)
{
    client_type(client, test_format("RUN $%s", name));
    client_expect(client, until);
    return client;
}

static Client *joins_chat(Client *client)
{
    return runs(client, "CHAT", "* HERE: ");
}

static void everyone_in_the_room_hears_every_line_once(void **state)
{
    (void)state;
    enum {
        PEOPLE = 8,
        LINES = 3
    };
    TestServer *server = start();
    Client *people[PEOPLE];
    for (int i = 0; i < PEOPLE; i++)
        people[i] = joins_chat(client_guest(server));
    for (int i = 0; i < PEOPLE * LINES; i++)
        client_type(people[i % PEOPLE], test_format("line %d.", i));
    for (int i = 0; i < PEOPLE; i++) {
        for (int line = 0; line < PEOPLE * LINES; line++) {
            const char *heard = test_format("GUEST %d: line %d.", line % PEOPLE + 1, line);
            people[i]->seen = 0;
            if (line % PEOPLE != i)
                client_expect(people[i], heard);
            assert_int_equal(count_in(people[i]->text.bytes, heard), line % PEOPLE != i);
        }
    }
}

static void what_is_said_is_harmless_and_fits_a_teletype(void **state)
{
    (void)state;
    TestServer *server = start();
    Client *ann = joins_chat(user_arrives(server, "ann"));
    Client *raw = client_connect(server, CLIENT_RAW);
    client_log_in(raw, "bob", USUAL_PASSWORD);
    joins_chat(raw);
    client_send(ann, "half a th");
    client_expect(ann, "half a th");
    const size_t began = ann->seen;
    client_type(raw, test_format("caf\xC3\xA9\a\xC2\x9B%0100d the end", 0));
    client_expect(ann, "\r\nbob: caf?");
    client_expect(ann, " the end\r\nhalf a th");
    assert_fits_teletype(ann->text.bytes + began);
    for (const char *at = ann->text.bytes + began; *at != '\0'; at++)
        assert_true((*at >= ' ' && *at <= '~') || *at == '\r' || *at == '\n');
    client_type(ann, "ought");
    client_expect(raw, "ann: half a thought");
}

static void the_room_goes_on_when_someone_hangs_up(void **state)
{
    (void)state;
    TestServer *server = start();
    Client *ann = joins_chat(user_arrives(server, "ann"));
    Client *bob = joins_chat(user_arrives(server, "bob"));
    user_loses_line(server, bob);
    client_type(ann, "who");
    client_expect(ann, "* bob HAS GONE\r\n* HERE: ann, AND NOBODY ELSE YET");
    client_type(ann, "where is he?");
    bob = user_calls(server, "bob");
    client_expect(bob, "ann: where is he?");
    client_expect(ann, "* bob COMES IN");
    client_type(bob, "q");
    client_expect(ann, "* bob HAS GONE");
    client_expect(bob, "YOU HAVE LEFT");
    assert_contains(user_types(bob, "1 REM\nRUN"), "OUT OF REACH");
}

/* Waits for the first map, and gives the player's own half, row by row. */
static const char *own_waters(Client *player)
{
    char *waters = test_memory(SIDE * SIDE + 1);
    for (int row = 0; row < SIDE; row++) {
        client_expect(player, test_format("%c . . . . . .   %c", 'A' + row, 'A' + row));
        const char *squares = client_expect(player, "\r\n");
        for (int column = 0; column < SIDE; column++)
            waters[row * SIDE + column] = squares[2 * column + 1];
    }
    return waters;
}

static void fire(Client *player, const char *waters, const char *square)
{
    client_expect(player, "YOUR SHOT? ");
    client_type(player, test_format("%c%d", 'a' + (int)(square - waters) / SIDE,
                                    (int)(square - waters) % SIDE + 1));
}

static void two_people_fight_to_the_end(void **state)
{
    (void)state;
    TestServer *server = start();
    Client *ann = runs(user_arrives(server, "ann"), "FLEET", "WAITING FOR SOMEONE");
    Client *bob = runs(user_arrives(server, "bob"), "FLEET", "YOU ARE PLAYING ann. YOU GO SECOND.");
    const size_t began = bob->seen;
    runs(client_guest(server), "FLEET", "WAITING FOR SOMEONE");
    const char *anns = own_waters(ann);
    const char *bobs = own_waters(bob);
    assert_int_equal(count_in(anns, "."), SIDE * SIDE - 2 - 3 - 4);
    client_type(bob, "a1");
    client_expect(bob, "IT IS ann'S TURN.");
    client_type(bob, "say you f\xC3\xAFrst");
    client_expect(ann, "bob: you f?rst");
    fire(ann, bobs, strchr(bobs, '.'));
    client_expect(bob, "SPLASH.");
    for (const char *ship = strpbrk(anns, "234"); ship != NULL; ship = strpbrk(ship + 1, "234"))
        fire(bob, anns, ship);
    client_expect(bob, "YOU WIN!");
    client_expect(ann, "bob WINS.");
    assert_int_equal(count_in(ann->text.bytes, " GOES DOWN!"), 3);
    assert_fits_teletype(bob->text.bytes + began);
    client_type(ann, "y");
    client_expect(ann, "YOU ARE PLAYING GUEST.");
}

static void a_player_may_hang_up_and_come_back(void **state)
{
    (void)state;
    TestServer *server = start();
    Client *ann = runs(user_arrives(server, "ann"), "FLEET", "WAITING FOR SOMEONE");
    Client *bob = runs(user_arrives(server, "bob"), "FLEET", "YOU GO SECOND.");
    const char *bobs = own_waters(bob);
    user_loses_line(server, bob);
    client_expect(ann, "bob HAS GONE.");
    fire(ann, bobs, strchr(bobs, '.'));
    bob = user_calls(server, "bob");
    client_expect(bob, "ann FIRES AT ");
    client_expect(ann, "bob IS BACK.");
    client_type(bob, "q");
    client_expect(ann, "bob HAS GIVEN UP. YOU WIN!");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(everyone_in_the_room_hears_every_line_once),
        TEST(what_is_said_is_harmless_and_fits_a_teletype),
        TEST(the_room_goes_on_when_someone_hangs_up),
        TEST(two_people_fight_to_the_end),
        TEST(a_player_may_hang_up_and_come_back),
    };
    return RUN_TESTS(tests, argc, argv);
}
