/* SEND and RECEIVE, against lrzsz's sx and rx. */
#include <arpa/telnet.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "interp/base/file_request.h"
#include "tests/support/port.h"
#include "tests/support/sshd.h"
#include "tests/support/talk.h"

#define PASSWORD "open sesame"
#define PROGRAM "10 PRINT 6*7\n20 END\n"

typedef enum {
    BY_TELNET,
    BY_MODEM, /* which refuses binary and doubles IAC, but leaves CR alone */
    BY_TELNET_WITHOUT_BINARY,
    BY_PLAIN_SOCKET,
    BY_SERIAL_LINE,
    BY_ATTACH,
    BY_SSH
} Way;

/* A terminal program, which hands its line to sx or rx. */
typedef struct {
    TestServer *server;
    Client *client;
    Way way;

    uint8_t command; /* IAC or the verb, part way through one */
    bool is_after_return;
    Capture heard;

    /* Places in what the sender sends, counted from 1; 0 is none. */
    size_t damages_at, kills_at, moved;

    const char *enter; /* that ends a transfer's command; NULL for the client's own */
    bool is_late;      /* sx finds as many invitations waiting as there can be */
} Call;

static Client *connect_by(TestServer *server, const Port *port, Way way)
{
    int master = -1;
    if (port != NULL) {
        client_send(port->client, "\r");
        return port->client;
    }
    if (way < BY_ATTACH)
        return client_connect(server, way == BY_PLAIN_SOCKET ? CLIENT_RAW : CLIENT_CHARACTER);
    process_start_on_pty(way == BY_SSH ? words_join(sshd_start(server), WORDS("-e", "none"))
                                       : WORDS(TSBASIC_BINARY, "attach", "--data", server->data),
                         &master);
    return client_on_fd(master, CLIENT_PLAIN);
}

static Call *call_with(Way way, const char *const *settings)
{
    Call *call = test_memory(sizeof *call);
    const Port *port = way == BY_SERIAL_LINE ? port_new() : NULL;
    call->way = way;
    call->server = port != NULL ? port_serve(port, "115200,xonxoff") : test_server_start(settings);
    test_server_add_user(call->server, "ann", PASSWORD);
    call->client = connect_by(call->server, port, way);
    client_log_in(call->client, "ann", PASSWORD);
    client_expect_prompt(call->client);
    return call;
}

static void put(int fd, const Capture *bytes)
{
    for (size_t at = 0; at < bytes->length;) {
        struct pollfd watched = {fd, POLLOUT, 0};
        assert_int_equal(poll(&watched, 1, PATIENCE_MS), 1);
        const ssize_t count = write(fd, bytes->bytes + at, bytes->length - at);
        if (count < 0)
            return; /* the program has ended */
        at += (size_t)count;
    }
}

static void answer_option(const Call *call, uint8_t verb, uint8_t option)
{
    const bool agrees = call->way == BY_TELNET && (verb == WILL || verb == DO);
    const uint8_t theirs = agrees ? DO : DONT;
    const uint8_t ours = agrees ? WILL : WONT;
    Capture reply = {0};
    capture_add(&reply, (uint8_t[]){IAC, verb == WILL || verb == WONT ? theirs : ours, option}, 3);
    put(call->client->fd, &reply);
}

/* Whether the byte from the server is data. */
static bool decode(Call *call, uint8_t byte)
{
    const uint8_t before = call->command;
    call->command = 0;
    if (call->way > BY_TELNET_WITHOUT_BINARY)
        return true;
    if (before == 0 ? byte != IAC : before == IAC && byte == IAC) {
        const bool is_filler =
            call->is_after_return && byte == 0 && call->way == BY_TELNET_WITHOUT_BINARY;
        call->is_after_return = byte == '\r';
        return !is_filler;
    }
    if (before == 0 || (before == IAC && byte >= WILL))
        call->command = byte;
    else if (before != IAC)
        answer_option(call, before, byte);
    return false;
}

static void encode(const Call *call, uint8_t byte, Capture *out)
{
    capture_add(out, &byte, 1);
    if (byte == IAC && call->way <= BY_TELNET_WITHOUT_BINARY)
        capture_add(out, &byte, 1);
    if (byte == '\r' && call->way == BY_TELNET_WITHOUT_BINARY)
        capture_add(out, "", 1);
}

static uint8_t over_line(Call *call, uint8_t byte)
{
    return ++call->moved == call->damages_at ? byte ^ 0x05 : byte;
}

static bool is_killed(const Call *call)
{
    return call->kills_at != 0 && call->moved >= call->kills_at;
}

static void relay_down(Call *call, int tool, bool tool_sends)
{
    static const char ready[] = "up.\r\n";
    uint8_t bytes[4096];
    Capture passed = {0};
    const ssize_t count = read(call->client->fd, bytes, sizeof bytes);
    bool has_started = memmem(call->heard.bytes, call->heard.length, ready, strlen(ready)) != NULL;
    for (ssize_t i = 0; i < count; i++) {
        if (!decode(call, bytes[i]))
            continue;
        if (has_started)
            capture_add(&passed, (uint8_t[]){tool_sends ? bytes[i] : over_line(call, bytes[i])}, 1);
        capture_add(&call->heard, &bytes[i], 1);
        has_started = has_started || strstr(call->heard.bytes, ready) != NULL;
    }
    if (passed.length > 0)
        put(tool, &passed);
}

/* Returns whether the program is still there. */
static bool relay_up(Call *call, int tool, bool tool_sends)
{
    uint8_t bytes[4096];
    Capture passed = {0};
    const ssize_t count = read(tool, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++)
        encode(call, tool_sends ? over_line(call, bytes[i]) : bytes[i], &passed);
    put(call->client->fd, &passed);
    return count > 0;
}

static bool is_at_prompt(const Call *call)
{
    return call->heard.length > 4 &&
           strcmp(call->heard.bytes + call->heard.length - 4, ".\r\n*") == 0;
}

static const char *last_message(const Call *call)
{
    const char *at = call->heard.bytes + call->heard.length;
    while (at > call->heard.bytes && (at[-1] >= ' ' || at[-1] == '\r' || at[-1] == '\n'))
        at--;
    return at;
}

typedef struct {
    const char *report;
    int status; /* of sx or rx */
} Outcome;

static Outcome transfer(Call *call, const char *line, const char *const *command)
{
    const bool tool_sends = strcmp(command[0], "sx") == 0;
    int ends[2];
    tool_or_skip("sx");
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    const int tool = client_on_fd(ends[0], CLIENT_PLAIN)->fd;
    call->heard = (Capture){0};
    call->moved = 0;
    capture_add(&call->heard, "", 0);
    if (call->enter != NULL)
        client_send(call->client, test_format("%s%s", line, call->enter));
    else
        client_type(call->client, line);
    const int64_t began = test_now();
    const char *ready = call->is_late ? "up.\r\nCC" : "up.\r\n";
    while (strstr(call->heard.bytes, ready) == NULL) {
        relay_down(call, tool, tool_sends);
        test_keep_waiting(began, "the server to be ready");
    }
    if (call->is_late)
        assert_int_equal(write(tool,
                               "C\x15"
                               "CCC\x15"
                               "C",
                               7),
                         7);
    Process *process = process_start(command, ends[1], ends[1], -1);
    close(ends[1]);

    for (bool runs = true; !is_at_prompt(call);) {
        struct pollfd watched[] = {{call->client->fd, POLLIN, 0}, {runs ? tool : -1, POLLIN, 0}};
        if (poll(watched, 2, 100) == 0)
            test_keep_waiting(began, test_visible(call->heard.bytes, call->heard.length));
        if (watched[0].revents != 0)
            relay_down(call, tool, tool_sends);
        if (watched[1].revents != 0)
            runs = relay_up(call, tool, tool_sends);
        if (is_killed(call)) {
            call->kills_at = 0;
            process_signal(process, SIGTERM);
        }
    }
    return (Outcome){last_message(call), process_wait(process)};
}

/* Files. */

/* Every byte, and each pair that a line might take for its own; the rest is seeded noise. */
static Capture awkward_bytes(size_t length)
{
    static const char pairs[] =
        "\r\0\r\n\r\r\xFF\xFF\xFF\0\0\x18\x18\x13\x11\r\nRING\r\n\r/STOP\r~.";
    Capture file = {0};
    for (unsigned i = 0; i < 256; i++)
        capture_add(&file, &(uint8_t){(uint8_t)i}, 1);
    capture_add(&file, pairs, sizeof pairs);
    for (uint32_t seed = 1; file.length < length; seed = seed * 1103515245 + 12345)
        capture_add(&file, &(uint8_t){(uint8_t)(seed >> 16)}, 1);
    return file;
}

static const char *file_of(const void *bytes, size_t length)
{
    return folder_write_bytes(folder_new(), "file", bytes, length);
}

static Outcome upload_text(Call *call, const char *line, const char *text)
{
    return transfer(call, line, WORDS("sx", file_of(text, strlen(text))));
}

static void expect_same(Ran ran, const Capture *file)
{
    assert_int_equal(ran.out_length, file->length);
    assert_memory_equal(ran.out, file->bytes, file->length);
}

static Ran download(Call *call, const char *line, const char *option)
{
    const char *folder = folder_new(); /* rx writes only below its own */
    const Outcome outcome = transfer(call, line, WORDS("env", "-C", folder, "rx", option, "got"));
    assert_contains(outcome.report, "Sent ");
    assert_int_equal(outcome.status, 0);
    return run_command(NULL, 0, WORDS("cat", test_format("%s/got", folder)));
}

static void upload(Call *call, const char *line, const char *option, const Capture *file)
{
    const Outcome outcome =
        transfer(call, line, WORDS("sx", option, file_of(file->bytes, file->length)));
    assert_contains(outcome.report, "Stored BLOB as data");
    assert_int_equal(outcome.status, 0);
    expect_same(talk_export(call->server, "ann", "BLOB"), file);
}

static void move_every_byte(Way way)
{
    const Capture file = awkward_bytes(2048);
    Call *call = call_with(way, NULL);
    call->enter = way == BY_MODEM ? "\r" : NULL;
    upload(call, "RECEIVE BLOB", "-b", &file);
    expect_same(download(call, "SEND BLOB", "-c"), &file);

    /* The line is a terminal's again. */
    client_type(call->client, "10 GOTO 10");
    client_type(call->client, "RUN");
    client_send(call->client, way >= BY_ATTACH ? "\x1c" : "\x03");
    client_type(call->client, "PRINT 6*7");
    client_expect(call->client, " 42");
}

static void every_byte_goes_both_ways_on_every_kind_of_line(void **state)
{
    (void)state;
    for (Way way = 0; way <= BY_ATTACH; way++)
        move_every_byte(way);
}

static void every_byte_goes_both_ways_through_openssh(void **state)
{
    (void)state;
    move_every_byte(BY_SSH);
}

/* Each of these has the other's Enter, which is the server's first clue. */
static void what_a_client_does_with_returns_is_learnt_from_the_blocks(void **state)
{
    (void)state;
    static const struct {
        Way way;
        const char *enter;
    } clients[] = {{BY_MODEM, NULL}, {BY_TELNET_WITHOUT_BINARY, "\r"}};
    const Capture file = awkward_bytes(2048);
    for (size_t i = 0; i < LENGTH_OF(clients); i++) {
        Call *call = call_with(clients[i].way, NULL);
        call->enter = clients[i].enter;
        upload(call, "RECEIVE BLOB", "-b", &file);
        expect_same(download(call, "SEND BLOB", "-c"), &file);
    }
}

/* A sender that had an ACK for each copy of its first block would mend the wrong one later. That
 * there are never more invitations than these is checked by the fuzz target's seed. */
static void a_late_sender_stays_in_step(void **state)
{
    (void)state;
    const Capture file = awkward_bytes(4096);
    Call *call = call_with(BY_PLAIN_SOCKET, NULL);
    call->is_late = true;
    call->damages_at = 20 * 133 + 50;
    upload(call, "RECEIVE BLOB", "-b", &file);
}

static void a_request_that_crosses_the_first_block_brings_no_copy(void **state)
{
    (void)state;
    Client *client = call_with(BY_PLAIN_SOCKET, NULL)->client;
    client_type(client, "SEND $TOUR");
    client_expect(client, "up.\r\n");
    client_send(client, "C");
    client_expect(client, "\x01\x01\xFE");
    client_send(client, "C");
    client_read(client, 100);
    client_send(client, "\x06");
    assert_lacks(client_expect(client, "\x01\x02\xFD"), "\x01\x01\xFE");
}

static void sums_long_blocks_and_more_than_256_blocks_work(void **state)
{
    (void)state;
    const Capture file = awkward_bytes(300 * (size_t)128);
    Call *call = call_with(BY_TELNET, NULL);
    upload(call, "RECEIVE BLOB CHECKSUM", "-b", &file);
    assert_int_equal(call->moved, 300 * 132 + 1);
    upload(call, "RECEIVE BLOB", "-k", &file);
    assert_true(call->moved < 300 * (size_t)130);
    expect_same(download(call, "SEND BLOB", "-b"), &file);
    assert_in_range(call->moved, 300 * 132, 300 * 132 + 100);
}

static void a_sender_that_knows_only_sums_is_asked_for_them_in_the_end(void **state)
{
    (void)state;
    const uint8_t block[132] = {0x01, 1, 0xFE, 'A', [131] = 'A'};
    Client *client = call_with(BY_PLAIN_SOCKET, NULL)->client;
    client_type(client, "RECEIVE OLD DATA");
    client_expect(client, "up.\r\nCCC\x15");
    for (int copies = 0; copies < 2; copies++) {
        client_send_bytes(client, block, sizeof block);
        client_expect(client, "\x06");
    }
    client_send(client, "\x04");
    client_expect(client, "\x06\r\nStored OLD as data, of 128 bytes.");
}

static void a_damaged_block_is_sent_again(void **state)
{
    (void)state;
    const Capture file = awkward_bytes(1024);
    Call *call = call_with(BY_PLAIN_SOCKET, NULL);
    call->damages_at = 200;
    upload(call, "RECEIVE BLOB", "-b", &file);
    expect_same(download(call, "SEND BLOB", "-c"), &file);
    /* The SOH of the fourth block becomes EOT, which its number is too. */
    call->damages_at = 3 * 133 + 1;
    upload(call, "RECEIVE BLOB", "-b", &file);
}

static void a_program_is_read_as_any_program_file_is(void **state)
{
    (void)state;
    Call *call = call_with(BY_TELNET, NULL);
    assert_contains(upload_text(call, "receive game", "20 END\r\n10 PRINT 6*7\r\n").report,
                    "Stored GAME, a program in alpha16, of 20 bytes.");
    client_command(call->client, "LOAD GAME");
    assert_contains(client_command(call->client, "RUN"), " 42");
    assert_string_equal(download(call, "SEND GAME CRLF", "-c").out,
                        test_format("10 PRINT 6*7\r\n20 END\r\n%s", test_repeat("\x1A", 106)));

    const Outcome refused = upload_text(call, "RECEIVE GAME", "10 END\nPRINT\nPRINT\n");
    assert_contains(refused.report,
                    "Nothing was stored. Line 2 of the file: The line does not start");
    assert_int_not_equal(refused.status, 0);
    assert_string_equal(talk_export(call->server, "ann", "GAME").out, PROGRAM);

    assert_contains(upload_text(call, "RECEIVE TOKENS",
                                "\x07\x0A\x01 \x82"
                                "7\r\x01")
                        .report,
                    "a program in bazic");
    assert_contains(upload_text(call, "RECEIVE MARKS TEXT", "10,20\nANN\n").report, "as text");
    assert_string_equal(talk_export(call->server, "ann", "MARKS").out, "10,20\nANN\n");
}

static void a_program_gets_the_dialect_that_suits_it(void **state)
{
    (void)state;
    Call *call = call_with(BY_TELNET, NULL);
    assert_contains(
        upload_text(call, "RECEIVE GAME", "REM A GAME\nNEW\nl0 CLEAR\n20 PRINT MID$(\"AB\",2)\n")
            .report,
        "a program in altair, of 22 bytes. Line 3 of the file: ");
    assert_contains(upload_text(call, "RECEIVE LIST", "Shopping\n1 egg\n2 hams\n").report,
                    "as text");

    assert_status(test_server_admin(call->server, "10 PRINT 1/3\n",
                                    WORDS("file", "import", "ann", "-", "--name", "THIRD",
                                          "--dialect", "bazic14")),
                  0);
    const char *sent = download(call, "SEND THIRD CRLF", "-c").out;
    assert_contains(upload_text(call, "RECEIVE COPY", sent).report, "in bazic14");
}

static void text_loses_its_padding_and_nothing_else(void **state)
{
    (void)state;
    static const struct {
        const char *command;
        char block[128];
        size_t kept;
    } files[] = {
        {"RECEIVE A", "ANN\r\n", 5},
        {"RECEIVE B TEXT",
         "ANN\r\n\x1A"
         "OLD\x01\r\n",
         5},
        {"RECEIVE C TEXT", "A\0B\r\n\x7F\xFF\0\x1A\x1A", 5},
        {"RECEIVE D TEXT", "\xFF\xFE\x1A\x04\n\0", 6},
    };
    Call *call = call_with(BY_PLAIN_SOCKET, NULL);
    for (size_t i = 0; i < LENGTH_OF(files); i++) {
        const char *path = file_of(files[i].block, sizeof files[i].block);
        assert_contains(transfer(call, files[i].command, WORDS("sx", path)).report,
                        test_format("as text, of %zu bytes", files[i].kept));
    }
}

static void a_broken_transfer_stores_nothing(void **state)
{
    (void)state;
    const Capture file = awkward_bytes((size_t)64 * 1024);
    Call *call = call_with(BY_PLAIN_SOCKET, NULL);
    upload_text(call, "RECEIVE GAME", PROGRAM);
    call->kills_at = 1000;
    assert_contains(
        transfer(call, "RECEIVE GAME DATA", WORDS("sx", file_of(file.bytes, file.length))).report,
        "Nothing was stored. The transfer was cancelled");

    /* A block, and then one too far on; and a block, and then the line drops. */
    uint8_t block[133] = {0x01, 1, 0xFE};
    for (int drops = 0; drops < 2; drops++) {
        client_type(call->client, "RECEIVE GAME DATA");
        client_expect(call->client, "up.\r\nC");
        block[1] = 1;
        block[2] = 0xFE;
        client_send_bytes(call->client, block, sizeof block);
        client_expect(call->client, "\x06");
        if (drops)
            break;
        block[1] = 3;
        block[2] = 0xFC;
        client_send_bytes(call->client, block, sizeof block);
        client_expect(call->client, "\x18\x18\r\nNothing was stored. A block was left out.");
    }
    client_close(call->client);
    test_server_expect_log(call->server, "lost the line");
    assert_contains(client_command(client_user(call->server, "ann", PASSWORD), "SHOW GAME"), "6*7");
}

static void it_stays_within_the_quota_and_the_memory_limit(void **state)
{
    (void)state;
    Call *call = call_with(BY_PLAIN_SOCKET, WORDS("--set", "users.disk_quota=4096"));
    const Capture fitting = awkward_bytes(4096);
    const Capture large = awkward_bytes((size_t)64 * 1024);
    const char *path = file_of(large.bytes, large.length);
    upload(call, "RECEIVE BLOB", "-b", &fitting);
    assert_contains(client_command(call->client, "RECEIVE MORE"), "over the disk quota");
    const Outcome outcome = transfer(call, "RECEIVE BLOB", WORDS("sx", path));
    assert_contains(outcome.report, "Nothing was stored. It would go over your disk quota.");
    assert_int_not_equal(outcome.status, 0);
    assert_true(call->moved < 8192);
    expect_same(talk_export(call->server, "ann", "BLOB"), &fitting);

    call = call_with(BY_PLAIN_SOCKET, WORDS("--set", "limits.memory=16M"));
    path = file_of("", 0);
    assert_int_equal(truncate(path, FILE_SIZE_MAX), 0);
    assert_contains(transfer(call, "RECEIVE BLOB", WORDS("sx", "-k", path)).report,
                    "Nothing was stored. The system is short of memory.");
    assert_status(
        test_server_admin(call->server, NULL,
                          WORDS("file", "import", "ann", path, "--name", "HUGE", "--kind", "data")),
        0);
    assert_contains(client_command(call->client, "SEND HUGE"), "short of memory");
    upload(call, "RECEIVE BLOB", "-k", &large);
}

static void what_cannot_work_is_refused_before_it_starts(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "SEND"), "as in SEND GAME");
    assert_contains(client_command(client, "SEND GAME"), "There is no file called GAME");
    assert_contains(client_command(client, "RECEIVE GAME FAST"), "as in RECEIVE GAME");
    assert_contains(client_command(client, "RECEIVE $GAME"), "read-only");

    const Port *port = port_new();
    port_serve(port, "115200,7S1,user=guest");
    assert_contains(client_command(port_wake(port), "RECEIVE GAME"), "8 data bits");
}

static void the_user_can_give_up_and_no_message_breaks_in(void **state)
{
    (void)state;
    Call *call = call_with(BY_TELNET, NULL);
    Client *other = client_guest(call->server);
    client_type(call->client, "SEND $TOUR");
    client_expect(call->client, "give up.");
    assert_contains(client_command(other, "TELL ann HELLO"), "not accepting messages");
    client_send(call->client, "\x03");
    assert_lacks(client_expect(call->client, "The file was not sent. The transfer was cancelled"),
                 "HELLO");
    client_expect_prompt(call->client);

    client_type(call->client, "RECEIVE GAME");
    client_expect(call->client, "give up.");
    client_send(call->client, "\xFF\xF3");
    client_expect(call->client, "Nothing was stored. The transfer was interrupted.");
}

static void a_tokenised_microsoft_file_is_stored_as_a_program(void **state)
{
    (void)state;
    static const char file[] = "\xFF\x08\x60\x0A\x00\x91\x1A\x00\x00\x00";
    Call *call = call_with(BY_TELNET, NULL);
    const Outcome outcome =
        transfer(call, "RECEIVE NINE", WORDS("sx", "-b", file_of(file, sizeof file - 1)));
    assert_contains(outcome.report, "Stored NINE, a program");
    assert_contains(talk_export(call->server, "ann", "NINE").out, "10 PRINT");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_byte_goes_both_ways_on_every_kind_of_line),
        TEST(every_byte_goes_both_ways_through_openssh),
        TEST(what_a_client_does_with_returns_is_learnt_from_the_blocks),
        TEST(a_late_sender_stays_in_step),
        TEST(a_request_that_crosses_the_first_block_brings_no_copy),
        TEST(sums_long_blocks_and_more_than_256_blocks_work),
        TEST(a_sender_that_knows_only_sums_is_asked_for_them_in_the_end),
        TEST(a_damaged_block_is_sent_again),
        TEST(a_program_is_read_as_any_program_file_is),
        TEST(a_program_gets_the_dialect_that_suits_it),
        TEST(text_loses_its_padding_and_nothing_else),
        TEST(a_broken_transfer_stores_nothing),
        TEST(it_stays_within_the_quota_and_the_memory_limit),
        TEST(what_cannot_work_is_refused_before_it_starts),
        TEST(the_user_can_give_up_and_no_message_breaks_in),
        TEST(a_tokenised_microsoft_file_is_stored_as_a_program),
    };
    return RUN_TESTS(tests, argc, argv);
}
