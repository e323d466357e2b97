/* RECEIVE and SEND, in a guest's session. The input is a byte of choices, and then packets: each a
 * byte for what the peer does, a length, and that many bytes. */
#include "server/activities/xmodem.h"

#include <string.h>

#include "tests/fuzz/target.h"
#include "tests/fuzz/visit.h"

enum {
    FILE_MAX = 48 * 1024, /* more than the quota */
    BLOCK_MAX = XMODEM_HEADER + XMODEM_LONG_BLOCK + XMODEM_CHECK_MAX,
    SILENCES_MAX = 2 * XMODEM_TRIES,
    IAC = 0xFF,
};

/* The bits of the first byte. The two above these choose RECEIVE's kind of file. */
enum {
    USES_SUMS = 1,
    REFUSES_BINARY = 2, /* else it speaks no telnet, and every byte is itself */
    HANGS_UP = 4,
    KIND_SHIFT = 3
};

typedef enum {
    SEND_BYTES,
    BE_SILENT,
    SEND_BLOCK, /* a receiver sends an ACK for these two, and a NAK for the next two */
    SEND_LONG_BLOCK,
    REPEAT_BLOCK,
    DAMAGE_BLOCK,
    SEND_END,
    ACTION_COUNT
} Action;

typedef struct {
    Visit visit;
    uint8_t choices;
    XmodemCheck check;
    uint8_t file[FILE_MAX]; /* all that has been put in blocks */
    size_t file_length, blocks;
    uint8_t block[BLOCK_MAX]; /* the latest */
    size_t block_length;
    bool knows_file; /* nothing was sent that could have been taken for another block */
} Peer;

typedef void (*Act)(Peer *peer, Action action, const uint8_t *bytes, size_t length);

static bool is_moving(void)
{
    return visit_session() != NULL && terminal_is_binary(visit_session()->terminal);
}

static void forget_heard(Peer *peer)
{
    bytes_drop(&peer->visit.heard, peer->visit.heard.length);
}

static bool has_heard(const Peer *peer, const char *text)
{
    const Bytes *heard = &peer->visit.heard;
    return heard->length > 0 &&
           memmem(bytes_front(heard), heard->length, text, strlen(text)) != NULL;
}

static void say(Peer *peer, const char *text)
{
    visit_send(&peer->visit, text, strlen(text));
}

static void begin(Peer *peer, uint8_t choices)
{
    *peer = (Peer){.choices = choices, .check = choices & USES_SUMS ? CHECK_SUM : CHECK_CRC};
    peer->knows_file = true;
    visit_begin(&peer->visit, NULL);
    say(peer, "GUEST\r");
}

/* Its first alarm starts it. */
static void start_transfer(Peer *peer, const char *command)
{
    say(peer, command);
    REQUIRE(is_moving());
    forget_heard(peer);
    visit_wait(&peer->visit);
}

static void refuse_binary(Peer *peer)
{
    visit_send(&peer->visit, "\xFF\xFC\0\xFF\xFE\0", 6);
}

/* Silence must end any transfer, and bring back the prompt. */
static void wait_for_end(Peer *peer)
{
    for (int silences = 0; is_moving(); silences++) {
        REQUIRE(silences < SILENCES_MAX);
        visit_wait(&peer->visit);
    }
    REQUIRE(visit_session() == NULL || session_awaits_input(visit_session()));
}

static void play(Peer *peer, Act act, const uint8_t *bytes, size_t length)
{
    for (size_t at = 1; at + 2 <= length && is_moving();) {
        const size_t left = length - at - 2;
        const size_t size = bytes[at + 1] < left ? bytes[at + 1] : left;
        act(peer, bytes[at] % ACTION_COUNT, bytes + at + 2, size);
        at += 2 + size;
    }
}

/* The peer as a sender. */

/* A short block is padded, and a long one has the bytes over and over. */
static void make_block(Peer *peer, size_t size, const uint8_t *bytes, size_t length)
{
    const bool is_long = size == XMODEM_LONG_BLOCK;
    uint8_t *data = peer->block + XMODEM_HEADER;
    if (peer->file_length + size > FILE_MAX)
        return;
    peer->block[0] = is_long ? XMODEM_STX : XMODEM_SOH;
    peer->block[1] = (uint8_t)++peer->blocks;
    peer->block[2] = (uint8_t)~peer->block[1];
    for (size_t i = 0; i < size; i++)
        data[i] = i < length || (is_long && length > 0) ? bytes[i % length] : XMODEM_PADDING;
    peer->block_length = XMODEM_HEADER + size + xmodem_check(peer->check, data, size, data + size);
    memcpy(peer->file + peer->file_length, data, size);
    peer->file_length += size;
}

static void send_block(Peer *peer, bool is_damaged, bool doubles_iac)
{
    uint8_t wire[2 * BLOCK_MAX];
    size_t length = 0;
    for (size_t i = 0; i < peer->block_length; i++) {
        const uint8_t byte = peer->block[i] ^ (is_damaged && i == XMODEM_HEADER);
        wire[length++] = byte;
        if (byte == IAC && doubles_iac)
            wire[length++] = IAC;
    }
    visit_send(&peer->visit, wire, length);
}

static void act_as_sender(Peer *peer, Action action, const uint8_t *bytes, size_t length)
{
    if (action == SEND_BLOCK || action == SEND_LONG_BLOCK)
        make_block(peer, action == SEND_BLOCK ? XMODEM_SHORT_BLOCK : XMODEM_LONG_BLOCK, bytes,
                   length);
    peer->knows_file &= action != SEND_BYTES;
    if (action == SEND_BYTES)
        visit_send(&peer->visit, bytes, length);
    else if (action == BE_SILENT)
        visit_wait(&peer->visit);
    else if (action == SEND_END)
        say(peer, "\x04");
    else
        send_block(peer, action == DAMAGE_BLOCK, (peer->choices & REFUSES_BINARY) != 0);
}

/* The peer as a receiver. */

/* Each block that has come must be that part of the file, with a sum or a CRC. */
static void check_block(Peer *peer)
{
    const Bytes *heard = &peer->visit.heard;
    if (peer->knows_file && heard->length > 0 && *bytes_front(heard) == XMODEM_SOH) {
        const uint8_t *block = bytes_front(heard);
        const uint8_t *data = block + XMODEM_HEADER;
        const size_t data_end = XMODEM_HEADER + XMODEM_SHORT_BLOCK;
        REQUIRE(heard->length > data_end && (block[1] ^ block[2]) == 0xFF);
        const size_t place = (uint8_t)(block[1] - 1) * (size_t)XMODEM_SHORT_BLOCK;
        REQUIRE(place < peer->file_length);
        REQUIRE(memcmp(data, peer->file + place, XMODEM_SHORT_BLOCK) == 0);
        uint8_t check[XMODEM_CHECK_MAX];
        const size_t length = xmodem_check(heard->length == data_end + 1 ? CHECK_SUM : CHECK_CRC,
                                           data, XMODEM_SHORT_BLOCK, check);
        REQUIRE(heard->length == data_end + length && memcmp(check, block + data_end, length) == 0);
    }
    forget_heard(peer);
}

static void act_as_receiver(Peer *peer, Action action, const uint8_t *bytes, size_t length)
{
    if (action == BE_SILENT)
        visit_wait(&peer->visit);
    else if (action == SEND_BYTES)
        visit_send(&peer->visit, bytes, length);
    else if (action == SEND_END)
        say(peer, "C");
    else
        say(peer, action <= SEND_LONG_BLOCK ? "\x06" : "\x15");
    check_block(peer);
}

static void fetch_and_compare(Peer *peer)
{
    start_transfer(peer, "SEND F\r");
    for (say(peer, "C"); peer->visit.heard.length > 1; say(peer, "\x06"))
        check_block(peer);
    REQUIRE(has_heard(peer, "\x04"));
}

/* The targets. */

/* A sender that starts late spends one of its tries on each invitation. */
static void require_few_invitations(Peer *peer)
{
    wait_for_end(peer);
    const Bytes *heard = &peer->visit.heard;
    const uint8_t *cancel = memchr(bytes_front(heard), XMODEM_CAN, heard->length);
    REQUIRE(cancel != NULL && cancel - bytes_front(heard) < XMODEM_TRIES);
}

static void run_receive(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    static const char *const commands[] = {"RECEIVE F DATA\r", "RECEIVE F\r", "RECEIVE F TEXT\r",
                                           "RECEIVE F PROGRAM CHECKSUM\r"};
    static Peer peer;
    const uint8_t choices = length > 0 ? bytes[0] : 0;
    (void)target;
    begin(&peer, choices);
    if ((choices & REFUSES_BINARY) != 0)
        refuse_binary(&peer);
    start_transfer(&peer, commands[(choices >> KIND_SHIFT) % 4]);
    play(&peer, act_as_sender, bytes, length);
    if (length <= 1)
        require_few_invitations(&peer);
    if ((choices & HANGS_UP) == 0)
        wait_for_end(&peer);
    if ((choices & REFUSES_BINARY) == 0 && peer.knows_file && has_heard(&peer, "Stored F as data"))
        fetch_and_compare(&peer);
    visit_end(&peer.visit);
}

/* The file is the input itself. */
static void run_send(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    static Peer peer;
    const uint8_t choices = length > 0 ? bytes[0] : 0;
    const bool adds_returns = (choices & USES_SUMS) != 0;
    (void)target;
    begin(&peer, 0);
    start_transfer(&peer, "RECEIVE F DATA\r");
    act_as_sender(&peer, SEND_LONG_BLOCK, bytes, length);
    say(&peer, "\x04");
    wait_for_end(&peer);
    REQUIRE(has_heard(&peer, "Stored F as data, of 1024 bytes."));

    if ((choices & REFUSES_BINARY) != 0)
        refuse_binary(&peer);
    peer.knows_file = (choices & REFUSES_BINARY) == 0 && !adds_returns;
    start_transfer(&peer, adds_returns ? "SEND F CRLF\r" : "SEND F\r");
    play(&peer, act_as_receiver, bytes, length);
    if ((choices & HANGS_UP) == 0)
        wait_for_end(&peer);
    visit_end(&peer.visit);
}

static const Sample receive_seeds[] = {
    SAMPLE("\0"),
    SAMPLE("\0\2\3A\r\0\5\0\1\0\4\0\3\2\xFF\r\4\0\6\0"),
    SAMPLE("\0\1\0\1\0\2\1A\4\0\4\0\1\0\2\1B\6\0"),
    SAMPLE("\x09\2\x0D"
           "10 PRINT 6*7\n\1\0\6\0"),
    SAMPLE("\x12\2\3A\r\0\5\0\1\0\4\0\0\2\xFF\xF3"),
    SAMPLE("\x1C\2\4JUNK\0\2\x18\x18"),
    {0},
};

static const Sample send_seeds[] = {
    SAMPLE("\0\6\0\6\0\1\0\2\0\4\0\2\0\2\0\2\0\2\0\2\0\2\0\2\0\1\0\2\0"),
    SAMPLE("\1\4\0\2\1\n\0\2\x18\x18"),
    SAMPLE("\6\6\1\r\2\0\4\0\4\0\0\2\xFF\xF3"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\x18\x18"),   SAMPLE("\x01\x01\xFE"), SAMPLE("\x01\0\xFF"), SAMPLE("\r\0"),
    SAMPLE("\xFF\xFB\0"), SAMPLE("\xFF\xFD\0"),   SAMPLE("\xFF\xF4"),   {0},
};

const FuzzTarget xmodem_receive_target = {"xmodem_receive", run_receive, receive_seeds, words,
                                          .finish = visits_finish};
const FuzzTarget xmodem_send_target = {"xmodem_send", run_send, send_seeds, words,
                                       .finish = visits_finish};
