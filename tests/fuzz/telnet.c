/* The telnet input path, from the socket to the lines and keys that a session gets. The input is
 * packets, each a byte for what the owner does next, a length, and that many bytes from the peer.
 */
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/fuzz/rig.h"
#include "tests/fuzz/target.h"

enum {
    IAC = 0xFF,
    WILL = 0xFB,
    FLOOD_SIZE = 6000,
    QUEUE_MAX = 64 * 1024, /* whatever the peer does */
};

typedef enum {
    SENT_DATA,
    SENT_IAC,
    SENT_VERB
} SentState;

typedef struct {
    Rig rig;
    SentState sent;
} Call;

/* All that the server sends must be data or whole negotiations. */
static void peer_reads(Call *call)
{
    uint8_t bytes[READ_SIZE];
    for (ssize_t count; (count = read(call->rig.peer, bytes, sizeof bytes)) > 0;) {
        for (ssize_t i = 0; i < count; i++) {
            if (call->sent == SENT_IAC) {
                REQUIRE(bytes[i] >= WILL);
                call->sent = bytes[i] == IAC ? SENT_DATA : SENT_VERB;
            } else {
                call->sent = call->sent == SENT_DATA && bytes[i] == IAC ? SENT_IAC : SENT_DATA;
            }
        }
    }
}

static bool has_read_all(const Terminal *terminal)
{
    int unread = 0;
    return ioctl(terminal->read_fd, FIONREAD, &unread) == 0 && unread == 0;
}

/* Looking ahead for an interrupt must agree with what reading the same bytes then does. */
static void peer_sends(Rig *rig, const uint8_t *bytes, size_t length)
{
    const Terminal *terminal = rig->terminal;
    const bool is_next = has_read_all(terminal);
    const bool foreseen =
        terminal->transport->sees_interrupt(terminal, &(LookAhead){0}, bytes, length);
    const unsigned before = terminal->interrupts.count;
    const bool sent = write(rig->peer, bytes, length) == (ssize_t)length;
    rig_turn();
    for (size_t given = QUICK_READ_SIZE; given < length; given += READ_SIZE)
        rig_turn();
    if (!rig->hung_up && !link_is_broken(terminal) && sent && is_next && has_read_all(terminal))
        REQUIRE(foreseen == (terminal->interrupts.count > before));
}

static void peer_floods(Rig *rig, const uint8_t *bytes, size_t length)
{
    uint8_t flood[FLOOD_SIZE];
    for (size_t i = 0; i < sizeof flood && length > 0; i++)
        flood[i] = bytes[i % length];
    if (length > 0)
        peer_sends(rig, flood, sizeof flood);
}

static void owner_acts(Call *call, uint8_t action)
{
    Rig *rig = &call->rig;
    Terminal *terminal = rig->terminal;
    const uint8_t number = action / 16;
    uint8_t key = 0;
    switch (action % 16) {
    case 1:
        while (terminal_read_key(terminal, &key) == TYPED_SOMETHING)
            continue;
        break;
    case 2:
        terminal_take_interrupt(terminal);
        break;
    case 3:
        terminal_set_interrupt_keys(terminal, (number & 1) == 0, number > 7 ? KEY_ESCAPE : '\0');
        break;
    case 4:
        rig_choose_type(rig, number);
        break;
    case 5:
        rig_choose_style(rig, action);
        break;
    case 6:
        terminal_take_line(terminal, "DETACH");
        break;
    case 7:
        if (!terminal_output_full(terminal))
            terminal_write(terminal, "\xFF\rREADY\r\n", 9);
        break;
    case 8:
        peer_reads(call);
        break;
    case 9:
        if (number == 0)
            shutdown(rig->peer, SHUT_WR);
        break;
    case 10:
        break;
    default:
        while (rig_read_line(rig) == TYPED_SOMETHING)
            continue;
    }
    terminal_flush(terminal);
    REQUIRE(terminal->type_ahead.length < QUEUE_MAX);
    REQUIRE(terminal_output_pending(terminal) < QUEUE_MAX);
    REQUIRE(terminal->interrupts.count <= terminal->type_ahead.length);
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    enum {
        FLOOD = 10,
        FLOODS_MAX = 8
    };
    (void)target;
    Call call = {0};
    rig_open(&call.rig);
    int floods = 0;
    for (size_t at = 0; at + 2 <= length && !call.rig.hung_up;) {
        const uint8_t action = bytes[at];
        const size_t left = length - at - 2;
        const size_t size = bytes[at + 1] < left ? bytes[at + 1] : left;
        if (action == FLOOD && floods++ < FLOODS_MAX)
            peer_floods(&call.rig, bytes + at + 2, size);
        else
            peer_sends(&call.rig, bytes + at + 2, size);
        if (!call.rig.hung_up)
            owner_acts(&call, action);
        at += 2 + size;
    }
    peer_reads(&call);
    rig_close(&call.rig);
}

static const Sample seeds[] = {
    SAMPLE("\0\x09\xFF\xFD\x01\xFF\xFD\x03\xFF\xFB\x1F\0\x09\xFF\xFA\x1F\0\x50\0\x18\xFF\xF0"
           "\0\x07GUEST\r\0\x85\0\0\x04PW\r\n"),
    SAMPLE("\7\5RUN\r\n\2\5\xFF\xF4\xFF\xFD\x06\1\6\xFF\xF3\xFF\xF6\xFF\xFF\6\7DETACH\r"),
    SAMPLE("\0\x0D\xFF\xFB\x18\xFF\xFA\x18\0ANSI\xFF\xF0\0\x08\xFF\xFA\x27\0\3\2\xFF\xF0"
           "\0\x08\xFF\xFB\x56\xFF\xFA\x56\xFF\xF0\0\6\xFF\xF7\xFF\xF8\xFF\xF5"),
    SAMPLE("\x0A\3\xFF\xFD\x05\x0A\2X\r\x13\1\3\x08\0\x14\2\x83\x8D"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\xFF\xFB"), SAMPLE("\xFF\xFC"),
    SAMPLE("\xFF\xFD"), SAMPLE("\xFF\xFE"),
    SAMPLE("\xFF\xFA"), SAMPLE("\xFF\xF0"),
    SAMPLE("\xFF\xF3"), SAMPLE("\xFF\xF4"),
    SAMPLE("\xFF\xFF"), SAMPLE("\xFF\xFA\x1F\xFF\xFF\xFF\xFF\0\0\xFF\xF0"),
    SAMPLE("\r\0\n"),   {0},
};

const FuzzTarget telnet_target = {"telnet", run, seeds, words};
