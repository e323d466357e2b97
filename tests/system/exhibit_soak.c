/* Four serial exhibits and a page, under random keys, idle spells and restarts.
 *
 * TSBASIC_SOAK_ROUNDS makes it longer, at about three seconds a round, and TSBASIC_SOAK_SEED gives
 * it other keys. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/support/exhibit.h"
#include "tests/support/web_client.h"

enum {
    PORTS = 4,
    TERMINALS = PORTS + 1,
    USUAL_ROUNDS = 4,
    BURSTS = 30,
    BURST_GAP_MS = 40,
    MEMORY_SLACK_KB = 3072, /* the database's cache is still filling */
    DATABASE_SLACK = 64 * 1024,
};

typedef struct {
    TestServer *server;
    Port *ports[PORTS];
    Client *page;
    unsigned seed;
} Museum;

static unsigned from_environment(const char *name, unsigned usual)
{
    const char *value = getenv(name);
    return value != NULL ? (unsigned)strtoul(value, NULL, 10) : usual;
}

static unsigned pick(Museum *museum, size_t count)
{
    return (unsigned)rand_r(&museum->seed) % (unsigned)count;
}

static Client *terminal_at(const Museum *museum, size_t index)
{
    return index < PORTS ? museum->ports[index]->client : museum->page;
}

static void open_page(Museum *museum)
{
    museum->page = web_open(museum->server);
    web_say(museum->page, "{'type':'exhibit','name':'$MENU','idle':'1'}");
}

static void read_all(const Museum *museum)
{
    for (size_t i = 0; i < TERMINALS; i++) {
        for (int reads = 0; reads < 100 && client_read(terminal_at(museum, i), 0); reads++)
            continue;
    }
}

static void press_keys(Museum *museum, Client *client)
{
    static const char *const habits[] = {
        "PROMPT\r",
        "PROMPT\r",
        "\r",
        "\3",
        "Q\r",
        "Y\r",
        "/STOP\r",
        "BYE\r",
        "10 PRINT \"RUDE\"\r20 GOTO 10\r/SAVE RUDE\r/SAVE RUDER\r",
        "10 GOTO 10\rRUN\r",
        "RUN\r",
        "LOAD $ADDRESS\rRUN\r",
        "/COPY $CAVE MINE\r",
        "/SET TERMINAL PETSCII\r",
        "/SET ECHO OFF\r",
        "/MOUNT TTY\rTAPE\r",
        "/RECEIVE MINE\r",
        "/DIALECT M6800\rY\r10 PATCH\rRUN\r",
        "HELP\r",
    };
    const unsigned kind = pick(museum, 8);
    if (kind < 5) {
        client_send(client, habits[pick(museum, LENGTH_OF(habits))]);
    } else if (kind < 7) {
        client_send(client, test_format("%u\r", pick(museum, 17)));
    } else {
        for (unsigned count = pick(museum, 20); count > 0; count--)
            client_send_bytes(client, &(uint8_t){(uint8_t)pick(museum, 256)}, 1);
        /* A terminal that has said XOFF is rightly sent nothing. */
        client_send(client, "\x11");
    }
}

static void visit(Museum *museum)
{
    for (int burst = 0; burst < BURSTS; burst++) {
        for (size_t i = 0; i < TERMINALS; i++)
            press_keys(museum, terminal_at(museum, i));
        test_pause(BURST_GAP_MS);
        read_all(museum);
    }
}

static void upset(Museum *museum)
{
    Port *port = museum->ports[pick(museum, PORTS)];
    switch (pick(museum, 4)) {
    case 0:
        operator_does(museum->server, test_format("line reset %s", port->device));
        break;
    case 1:
        port_unplug(port);
        port_plug(port);
        break;
    case 2:
        client_close(museum->page);
        open_page(museum);
        break;
    default:
        break;
    }
}

/* Whether the last that it printed is a whole menu, with no key after it. */
static bool is_at_menu(const Client *client)
{
    const Capture *text = &client->text;
    char tail[800] = "";
    const size_t length = text->length < sizeof tail ? text->length : sizeof tail - 1;
    size_t kept = 0;
    for (size_t i = text->length - length; i < text->length; i++) {
        if ((text->bytes[i] & 0x7F) != '\0')
            tail[kept++] = (char)(text->bytes[i] & 0x7F);
    }
    const char *menu = NULL;
    for (const char *at = tail; (at = strstr(at, MENU_WELCOME)) != NULL; at++)
        menu = at;
    const char *question = menu != NULL ? strstr(menu, MENU_QUESTION) : NULL;
    return question != NULL && strcmp(question, MENU_QUESTION) == 0;
}

static bool are_all_at_menu(const Museum *museum)
{
    read_all(museum);
    for (size_t i = 0; i < TERMINALS; i++) {
        if (!is_at_menu(terminal_at(museum, i)))
            return false;
    }
    const char *who = operator_does(museum->server, "--json who");
    return count_in(who, "\"session\"") == TERMINALS &&
           count_in(who, "\"program\": \"$MENU\"") == TERMINALS;
}

static void leave_idle(const Museum *museum)
{
    WAIT_UNTIL(are_all_at_menu(museum));
    WAIT_UNTIL(json_number_of(operator_does(museum->server, "--json stats"), "guest_disk_bytes") ==
               0);
}

static long database_size(const Museum *museum)
{
    struct stat status;
    const char *copy = test_format("%s/copy.db", folder_new());
    operator_does(museum->server, test_format("backup %s", copy));
    assert_int_equal(stat(copy, &status), 0);
    return (long)status.st_size;
}

static void run_rounds(Museum *museum, unsigned rounds)
{
    for (unsigned round = 0; round < rounds; round++) {
        visit(museum);
        upset(museum);
        leave_idle(museum);
    }
}

static void every_exhibit_always_comes_back_to_its_menu(void **state)
{
    (void)state;
    static const char *const kinds[PORTS] = {"7E2,teletype", "ansi", "vt52,xonxoff", "dumb"};
    const unsigned rounds = from_environment("TSBASIC_SOAK_ROUNDS", USUAL_ROUNDS);
    Museum museum = {.seed = from_environment("TSBASIC_SOAK_SEED", 1)};
    const char *const *arguments = words_join(NULL, WORDS("--web", "127.0.0.1:0"));
    for (size_t i = 0; i < PORTS; i++) {
        museum.ports[i] = port_new();
        const char *settings = test_format("115200,%s,run=$MENU,idle=1s", kinds[i]);
        arguments =
            words_join(arguments, WORDS("--serial", port_setting(museum.ports[i], settings)));
    }
    TestServer *server = museum.server = test_server_start(arguments);
    open_page(&museum);
    leave_idle(&museum);
    const long first_size = database_size(&museum);
    visit(&museum);
    test_server_restart(server);
    open_page(&museum);
    leave_idle(&museum);

    run_rounds(&museum, rounds / 2);
    const long halfway_kb = process_resident_kb(server->process);
    run_rounds(&museum, rounds - rounds / 2);
    const long last_kb = process_resident_kb(server->process);
    const long last_size = database_size(&museum);
    print_message(
        "%u rounds, %.0f sessions; memory from %ld KB halfway to %ld; database from %ld to %ld\n",
        rounds, json_number_of(operator_does(server, "--json who"), "session"), halfway_kb, last_kb,
        first_size, last_size);
    assert_true(TSBASIC_SANITIZED || last_kb <= halfway_kb + MEMORY_SLACK_KB);
    assert_true(last_size <= first_size + DATABASE_SLACK);
    operator_does(server, "check");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {TEST(every_exhibit_always_comes_back_to_its_menu)};
    return RUN_TESTS(tests, argc, argv);
}
