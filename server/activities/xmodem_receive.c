#include "server/activities/xmodem_receive.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* A sender that starts late may find them all waiting, and spend one of its tries on each. */
    INVITATIONS_MAX = XMODEM_TRIES - 1,
    INVITATIONS_IN_ROUND = 4, /* the last of each round is for a sender that knows only sums */
    FIRST_ROUND_MS = 3000,    /* between invitations; later ones are a block's wait apart */
    BLOCK_MS = 10000,
    BYTE_MS = 3000, /* the specification's second is too short for a network */
    END_MS = 300,
    NOISE_MAX = XMODEM_TRIES * XMODEM_LONG_BLOCK,
    FIRST_CAPACITY = 4 * XMODEM_LONG_BLOCK,
};

typedef enum {
    RECEIVER_INVITES,
    RECEIVER_AWAITS_BLOCK,
    RECEIVER_IN_BLOCK,
    RECEIVER_PURGES,       /* a NAK must wait until the sender is listening */
    RECEIVER_SKIPS_COPIES, /* of the first block, one for each invitation: all get one ACK */
    RECEIVER_AFTER_EOT,    /* which was a damaged SOH, if more follows it */
} ReceiverState;

typedef struct {
    Xmodem base;
    ReceiverState state;
    Destination destination;
    XmodemCheck check;
    unsigned invitations;
    size_t length; /* of the block so far, or of the noise */
    uint8_t block[XMODEM_HEADER + XMODEM_LONG_BLOCK + XMODEM_CHECK_MAX];
} Receiver;

static void enter(Receiver *receiver, ReceiverState state, uint64_t patience)
{
    receiver->state = state;
    receiver->length = 0;
    receiver->base.patience = patience;
}

static void answer(Session *session, Receiver *receiver, uint8_t byte)
{
    xmodem_send_byte(session, byte);
    enter(receiver, RECEIVER_AWAITS_BLOCK, BLOCK_MS);
}

static void ask_again(Session *session, Receiver *receiver)
{
    terminal_note_block(session->terminal, false);
    if (++receiver->base.errors < XMODEM_TRIES)
        answer(session, receiver, XMODEM_NAK);
    else
        xmodem_fail(session, &receiver->base, "One block was lost or damaged ten times.");
}

static void invite(Session *session, Receiver *receiver)
{
    if (receiver->invitations++ == INVITATIONS_MAX) {
        xmodem_fail(session, &receiver->base, "No file came from your end in a minute.");
        return;
    }
    const bool asks_crc = receiver->destination.check == CHECK_CRC &&
                          receiver->invitations % INVITATIONS_IN_ROUND != 0;
    xmodem_send_byte(session, asks_crc ? XMODEM_WANTS_CRC : XMODEM_NAK);
    enter(receiver, RECEIVER_INVITES,
          receiver->invitations < INVITATIONS_IN_ROUND ? FIRST_ROUND_MS : BLOCK_MS);
}

/* Blocks. */

static size_t data_size(const Receiver *receiver)
{
    return receiver->block[0] == XMODEM_STX ? XMODEM_LONG_BLOCK : XMODEM_SHORT_BLOCK;
}

static size_t block_size(const Receiver *receiver, XmodemCheck check)
{
    return XMODEM_HEADER + data_size(receiver) + (check == CHECK_CRC ? 2 : 1);
}

static bool is_sound(const Receiver *receiver, XmodemCheck check)
{
    const uint8_t *data = receiver->block + XMODEM_HEADER;
    uint8_t wanted[XMODEM_CHECK_MAX];
    if (receiver->length != block_size(receiver, check) ||
        (receiver->block[1] ^ receiver->block[2]) != 0xFF)
        return false;
    const size_t length = xmodem_check(check, data, data_size(receiver), wanted);
    return memcmp(wanted, data + data_size(receiver), length) == 0;
}

/* Adds the block's data to the file, or returns why it cannot. Only the last block may go over the
 * limit, since that may be padding. */
static const char *keep_data(Session *session, Receiver *receiver)
{
    CountedBuffer *file = &receiver->base.file;
    const size_t room = receiver->destination.room;
    if (file->length > room)
        return room < FILE_SIZE_MAX
                   ? "It would go over your disk quota. UNSAVE something to make room."
                   : "It is longer than any file may be.";
    if (file->length + data_size(receiver) > file->capacity) {
        const size_t wanted = file->capacity + file->capacity / 2 + FIRST_CAPACITY;
        const size_t most = room + XMODEM_LONG_BLOCK;
        if (!counted_buffer_grow(session, file, wanted < most ? wanted : most))
            return SHORT_OF_MEMORY ".";
    }
    memcpy(file->bytes + file->length, receiver->block + XMODEM_HEADER, data_size(receiver));
    file->length += data_size(receiver);
    return NULL;
}

/* A block comes twice if our ACK was lost. */
static void take_block(Session *session, Receiver *receiver)
{
    Xmodem *xmodem = &receiver->base;
    const uint8_t number = receiver->block[1];
    const bool may_have_copies = xmodem->blocks == 0 && receiver->invitations > 1;
    const char *problem = NULL;
    terminal_note_block(session->terminal, true);
    if (number == (uint8_t)(xmodem->blocks + 1)) {
        problem = keep_data(session, receiver);
        xmodem->blocks++;
        xmodem->errors = 0;
    } else if (xmodem->blocks == 0 && number == 0) {
        problem = "Your end is sending by YMODEM. Choose XMODEM.";
    } else if (number != (uint8_t)xmodem->blocks) {
        problem = "A block was left out.";
    }
    if (problem != NULL)
        xmodem_fail(session, xmodem, problem);
    else if (may_have_copies)
        enter(receiver, RECEIVER_SKIPS_COPIES, XMODEM_QUIET_MS);
    else
        answer(session, receiver, XMODEM_ACK);
}

/* The sender may be answering any of our invitations, so the first block says which check it has:
 * with a sum, it stops one byte short. */
static void take_block_byte(Session *session, Receiver *receiver, uint8_t byte)
{
    receiver->block[receiver->length++] = byte;
    const bool may_be_whole = receiver->length == block_size(receiver, CHECK_SUM);
    receiver->base.patience = may_be_whole ? XMODEM_QUIET_MS : BYTE_MS;
    if (receiver->length < block_size(receiver, receiver->check))
        return;
    if (is_sound(receiver, receiver->check))
        take_block(session, receiver);
    else
        enter(receiver, RECEIVER_PURGES, XMODEM_QUIET_MS);
}

static void take_between_blocks(Session *session, Receiver *receiver, uint8_t byte)
{
    if (xmodem_take_cancel(session, &receiver->base, byte))
        return;
    if (byte == XMODEM_SOH || byte == XMODEM_STX) {
        enter(receiver, RECEIVER_IN_BLOCK, BYTE_MS);
        take_block_byte(session, receiver, byte);
    } else if (byte == XMODEM_EOT) {
        enter(receiver, RECEIVER_AFTER_EOT, END_MS);
    } else if (receiver->state != RECEIVER_INVITES) {
        enter(receiver, RECEIVER_PURGES, XMODEM_QUIET_MS);
    }
}

static void take(Session *session, Xmodem *xmodem, uint8_t byte)
{
    Receiver *receiver = (Receiver *)xmodem;
    switch (receiver->state) {
    case RECEIVER_IN_BLOCK:
        take_block_byte(session, receiver, byte);
        break;
    case RECEIVER_PURGES:
    case RECEIVER_SKIPS_COPIES:
        xmodem->patience = XMODEM_QUIET_MS;
        if (++receiver->length == NOISE_MAX)
            ask_again(session, receiver);
        break;
    case RECEIVER_AFTER_EOT:
        if (byte != XMODEM_EOT)
            enter(receiver, RECEIVER_PURGES, XMODEM_QUIET_MS);
        break;
    default:
        take_between_blocks(session, receiver, byte);
    }
}

/* The end. EOT is answered only when the file is on the disk, so that the sender's success is ours.
 */

static void after_storing(Session *session, bool is_stored, const char *report)
{
    Xmodem *xmodem = (Xmodem *)session->activity;
    if (xmodem->phase == XMODEM_CUT_OFF) {
        activity_end(session);
        session_reply(session, "%s", report);
    } else if (is_stored) {
        xmodem_send_byte(session, XMODEM_ACK);
        xmodem_finish(session, xmodem, "%s", report);
    } else {
        xmodem_fail(session, xmodem, report);
    }
}

static void time_out(Session *session, Xmodem *xmodem)
{
    Receiver *receiver = (Receiver *)xmodem;
    if (receiver->state == RECEIVER_INVITES) {
        invite(session, receiver);
    } else if (receiver->state == RECEIVER_SKIPS_COPIES) {
        answer(session, receiver, XMODEM_ACK);
    } else if (receiver->state == RECEIVER_AFTER_EOT && xmodem->errors > 0) {
        /* The EOT may be a Control-D, typed after the sender has died. A sender will say it again.
         */
        xmodem->errors = 0;
        answer(session, receiver, XMODEM_NAK);
    } else if (receiver->state == RECEIVER_AFTER_EOT) {
        received_file_store(session, &receiver->destination, &xmodem->file, after_storing);
    } else if (receiver->state == RECEIVER_IN_BLOCK && xmodem->blocks == 0 &&
               is_sound(receiver, CHECK_SUM)) {
        receiver->check = CHECK_SUM;
        take_block(session, receiver);
    } else {
        ask_again(session, receiver);
    }
}

static void start(Session *session, const Destination *destination)
{
    static const XmodemEnd end = {take, NULL, time_out, "Nothing was stored."};
    static const ActivityKind kind = XMODEM_KIND(Receiver);
    if (!xmodem_is_possible(session))
        return;
    session_say(session,
                "Ready to receive %s%s. Tell your terminal program to send by XMODEM, or press "
                "Control-C to give up.",
                destination->name,
                destination->replaces ? ", in place of the file of that name" : "");
    Receiver *receiver = xmodem_begin(session, &kind, &end);
    receiver->destination = *destination;
    receiver->check = CHECK_CRC;
}

void xmodem_receive_begin(Session *session, const char *name, int type, XmodemCheck check)
{
    Destination destination = {.type = type, .check = check};
    TEXT_COPY(destination.name, name);
    if (xmodem_is_possible(session))
        received_file_prepare(session, &destination, start);
}
