#include "server/activities/xmodem_send.h"

#include <string.h>

#include "server/activities/xmodem.h"
#include "server/session/file_job.h"

enum {
    ANSWER_MS = 60000, /* it is for the receiver to notice a loss, and to ask again */
    END_ANSWER_MS = 3000
};

typedef enum {
    SENDER_NEW,
    SENDER_AWAITS_REQUEST,
    SENDER_IS_DUE, /* to send, once all that has come has been read: a request may come twice */
    SENDER_AWAITS_ANSWER,
    SENDER_IS_ASKED_AGAIN, /* for the first block; if the request crossed it, an ACK will follow */
} SenderState;

typedef struct {
    Xmodem base;
    SenderState state;
    XmodemCheck check;
    char name[FILE_NAME_MAX + 1];
    bool adds_returns;

    size_t taken; /* bytes of the file that have gone into blocks */
    uint8_t last_byte;
    bool is_at_end; /* so EOT takes the place of the block */
    uint8_t data[XMODEM_SHORT_BLOCK];
} Sender;

static void fill_block(Sender *sender)
{
    const CountedBuffer *file = &sender->base.file;
    sender->is_at_end = sender->taken == file->length;
    memset(sender->data, XMODEM_PADDING, sizeof sender->data);
    for (size_t i = 0; i < sizeof sender->data && sender->taken < file->length; i++) {
        const uint8_t byte = (uint8_t)file->bytes[sender->taken];
        const bool needs_return = sender->adds_returns && byte == '\n' && sender->last_byte != '\r';
        sender->data[i] = sender->last_byte = needs_return ? '\r' : byte;
        sender->taken += !needs_return;
    }
}

static void send_block(Session *session, const Sender *sender)
{
    const uint8_t number = (uint8_t)(sender->base.blocks + 1);
    uint8_t block[XMODEM_HEADER + XMODEM_SHORT_BLOCK + XMODEM_CHECK_MAX] = {XMODEM_SOH, number,
                                                                            (uint8_t)~number};
    const size_t data_end = XMODEM_HEADER + sizeof sender->data;
    memcpy(block + XMODEM_HEADER, sender->data, sizeof sender->data);
    const size_t check_length =
        xmodem_check(sender->check, sender->data, sizeof sender->data, block + data_end);
    terminal_write_raw(session->terminal, (const char *)block, data_end + check_length);
}

static void send_if_due(Session *session, Xmodem *xmodem)
{
    Sender *sender = (Sender *)xmodem;
    if (sender->state != SENDER_IS_DUE)
        return;
    sender->state = SENDER_AWAITS_ANSWER;
    xmodem->patience = sender->is_at_end ? END_ANSWER_MS : ANSWER_MS;
    if (sender->is_at_end)
        xmodem_send_byte(session, XMODEM_EOT);
    else
        send_block(session, sender);
}

static void try_again(Session *session, Sender *sender)
{
    terminal_note_block(session->terminal, false);
    if (++sender->base.errors < XMODEM_TRIES)
        sender->state = SENDER_IS_DUE;
    else if (sender->is_at_end)
        xmodem_finish(
            session, &sender->base,
            "All of %s was taken, but your end did not answer when told that it had ended.",
            sender->name);
    else
        xmodem_fail(session, &sender->base, "One block was refused ten times.");
}

static void go_on(Session *session, Sender *sender)
{
    Xmodem *xmodem = &sender->base;
    if (sender->is_at_end) {
        xmodem_finish(session, xmodem, "Sent %s, in %zu block%s.", sender->name, xmodem->blocks,
                      xmodem->blocks == 1 ? "" : "s");
        return;
    }
    terminal_note_block(session->terminal, true);
    xmodem->blocks++;
    xmodem->errors = 0;
    fill_block(sender);
    sender->state = SENDER_IS_DUE;
}

static void take(Session *session, Xmodem *xmodem, uint8_t byte)
{
    Sender *sender = (Sender *)xmodem;
    if (xmodem_take_cancel(session, xmodem, byte))
        return;
    const bool wants_crc = byte == XMODEM_WANTS_CRC && xmodem->blocks == 0;
    const bool asks = wants_crc || byte == XMODEM_NAK;
    const bool has_sent =
        sender->state == SENDER_AWAITS_ANSWER || sender->state == SENDER_IS_ASKED_AGAIN;
    if (has_sent && byte == XMODEM_ACK) {
        go_on(session, sender);
    } else if (sender->state == SENDER_AWAITS_ANSWER && asks && xmodem->blocks == 0) {
        sender->state = SENDER_IS_ASKED_AGAIN;
        xmodem->patience = XMODEM_QUIET_MS;
    } else if (sender->state == SENDER_AWAITS_ANSWER && asks) {
        try_again(session, sender);
    } else if (!has_sent && asks && xmodem->blocks == 0 && xmodem->errors == 0) {
        /* A receiver that has waited long may have gone over to sums, so its last word counts. */
        sender->check = wants_crc ? CHECK_CRC : CHECK_SUM;
        sender->state = SENDER_IS_DUE;
    }
}

static void time_out(Session *session, Xmodem *xmodem)
{
    Sender *sender = (Sender *)xmodem;
    if (sender->state == SENDER_NEW) {
        sender->state = SENDER_AWAITS_REQUEST;
        xmodem->patience = XMODEM_START_MS;
    } else if (sender->is_at_end || sender->state == SENDER_IS_ASKED_AGAIN) {
        try_again(session, sender);
    } else {
        xmodem_fail(session, xmodem, "Nothing came from your end for a minute.");
    }
}

/* Fetching the file. */

typedef struct {
    FileJob base;
    bool adds_returns;
} Fetch;

static void start(Session *session, SessionJob *finished)
{
    static const XmodemEnd end = {take, send_if_due, time_out, "The file was not sent."};
    static const ActivityKind kind = XMODEM_KIND(Sender);
    Fetch *fetch = (Fetch *)finished;
    FileJob *job = &fetch->base;
    CountedBuffer file = job->content;
    if (!files_succeeded(job)) {
        session_reply(session, "%s", job->why);
    } else if (file.length == 0) {
        session_reply(session, "%s is empty, so there is nothing to send.", job->request.name);
    } else if (xmodem_is_possible(session)) {
        session_say(session,
                    "Ready to send %s, of %zu bytes. Tell your terminal program to receive by "
                    "XMODEM, or press Control-C to give up.",
                    job->request.name, file.length);
        Sender *sender = xmodem_begin(session, &kind, &end);
        sender->base.file = file;
        sender->adds_returns = fetch->adds_returns;
        TEXT_COPY(sender->name, job->request.name);
        fill_block(sender);
        return;
    }
    counted_buffer_free(session, &file);
}

void xmodem_send_begin(Session *session, const char *name, bool adds_returns)
{
    if (!xmodem_is_possible(session))
        return;
    Fetch fetch = {files_job(session, false, files_fetch, start), adds_returns};
    TEXT_COPY(fetch.base.request.name, name);
    session_submit(session, &fetch.base.base, sizeof fetch);
}
