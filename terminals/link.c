/* A terminal's life on the loop: what is watched for, and how it ends. */
#include "terminals/link.h"

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    WIRE_LIMIT = 16 * 1024, /* a peer that asks and never reads the answers is not read either */
    PEEK_INTERVAL_MS = 50,
    PROBE_LEAST_MS = 500,
    PROBE_MOST_MS = 4000,
    LINGER_MS = 3000,
};

static void on_poll(uv_poll_t *poll, int status, int events);
static void on_timer(uv_timer_t *timer);
static void take_turn(TurnTaker *taker, Lane lane);

Terminal *link_open(uv_loop_t *loop, const Transport *transport, int read_fd, int write_fd)
{
    Terminal *terminal = calloc(1, sizeof *terminal);
    if (terminal == NULL || !turns_join(&terminal->turn, loop, take_turn)) {
        free(terminal);
        return NULL;
    }
    terminal->transport = transport;
    terminal->read_fd = read_fd;
    terminal->write_fd = write_fd;
    terminal->control_c_interrupts = true;
    terminal->pacing.bits = 10;
    link_init_display(terminal);
    send_window_limit(&terminal->window, write_fd);

    /* libuv makes the descriptor non-blocking, which would upset others who share standard input.
     */
    const int flags = fcntl(read_fd, F_GETFL);
    terminal->is_polled = uv_poll_init(loop, &terminal->poll, read_fd) == 0;
    if (read_fd != write_fd)
        fcntl(read_fd, F_SETFL, flags);
    uv_timer_init(loop, &terminal->timer);
    terminal->poll.data = terminal->timer.data = terminal;
    terminal->open_handles = 1 + terminal->is_polled;
    return terminal;
}

bool terminal_has_tls(const Terminal *terminal)
{
    return terminal->tls != NULL;
}

void terminal_set_owner(Terminal *terminal, const TerminalEvents *events, void *owner)
{
    terminal->events = events;
    terminal->owner = owner;
    link_update(terminal);
}

static void on_handle_closed(uv_handle_t *handle)
{
    Terminal *terminal = handle->data;
    if (--terminal->open_handles > 0)
        return;
    bytes_free(&terminal->type_ahead);
    bytes_free(&terminal->output);
    bytes_free(&terminal->wire);
    editor_forget(&terminal->editor);
    free(terminal);
}

static void destroy(Terminal *terminal)
{
    if (terminal->is_polled)
        uv_close((uv_handle_t *)&terminal->poll, on_handle_closed);
    uv_close((uv_handle_t *)&terminal->timer, on_handle_closed);
    turns_leave(&terminal->turn);
    tls_close(terminal->tls);
    terminal->transport->close(terminal);
}

static bool has_sent_all(const Terminal *terminal)
{
    return terminal->broken || terminal_output_pending(terminal) == 0;
}

void terminal_close(Terminal *terminal)
{
    terminal->closing = true;
    terminal->events = NULL;
    flow_keys_give_up(terminal);
    send_window_lift(&terminal->window, terminal->write_fd);
    terminal->deadline =
        uv_now(terminal->timer.loop) + link_time_for_last_words(terminal) + LINGER_MS;
    if (terminal->pacing.fixed)
        link_keep_last_words(terminal);
    else
        terminal->pacing.baud = 0;
    if (terminal->transport->finish_output != NULL)
        terminal->transport->finish_output(terminal);
    link_write(terminal);
    if (has_sent_all(terminal))
        destroy(terminal);
    else
        link_update(terminal);
}

void link_break(Terminal *terminal)
{
    terminal->broken = true;
    link_update(terminal);
}

static bool is_stalled(const Terminal *terminal)
{
    return !terminal->skipping &&
           terminal->type_ahead.length >= terminal->transport->type_ahead_limit;
}

static bool wants_input(const Terminal *terminal)
{
    return !terminal->broken && !terminal->input_ended && !is_stalled(terminal) &&
           terminal->wire.length < WIRE_LIMIT;
}

/* What is still in the kernel cannot be searched if it is in cipher. */
static bool looks_ahead(const Terminal *terminal)
{
    return is_stalled(terminal) && terminal->transport->sees_interrupt != NULL &&
           terminal->tls == NULL && !terminal->broken && !terminal->closing;
}

static int64_t sooner(int64_t delay, int64_t other)
{
    return delay < 0 || (other >= 0 && other < delay) ? other : delay;
}

/* A client may shut its side and still wait for the answers to what it sent. One that has gone
 * looks just the same until something is sent to it, so a silence is broken by probes, ever less
 * often. Gives the milliseconds until the next, or -1. */
static int64_t probe_delay(const Terminal *terminal)
{
    if (!terminal->end_is_near || terminal->closing || terminal->transport->probe == NULL)
        return -1;
    const uint64_t age = terminal->quiet_since - terminal->ended_at;
    const uint64_t interval = age < PROBE_MOST_MS ? age : PROBE_MOST_MS;
    const uint64_t due =
        terminal->quiet_since + (interval > PROBE_LEAST_MS ? interval : PROBE_LEAST_MS);
    const uint64_t now = uv_now(terminal->timer.loop);
    return due > now ? (int64_t)(due - now) : 0;
}

static bool has_delivered(const Terminal *terminal)
{
    return terminal->delivery == DELIVERY_AWAITED && terminal_output_pending(terminal) == 0;
}

static int events_wanted(const Terminal *terminal)
{
    /* One that waits for its turn would only be reported again by every poll. */
    if (terminal->broken || turns_is_waiting(&terminal->turn))
        return 0;
    const int writing = terminal->wire.length > 0 || terminal->window.is_full ? UV_WRITABLE : 0;
    if (wants_input(terminal))
        return writing | UV_READABLE;
    return terminal->input_ended || terminal->end_is_near ? writing : writing | UV_DISCONNECT;
}

void link_update(Terminal *terminal)
{
    if (tls_has_unread(terminal->tls) && wants_input(terminal)) {
        terminal->is_readable = true;
        turns_ask(&terminal->turn, LANE_BULK);
    }
    const int wanted = events_wanted(terminal);
    if (terminal->is_polled && wanted != terminal->watched) {
        terminal->watched = wanted;
        if (wanted != 0)
            uv_poll_start(&terminal->poll, wanted, on_poll);
        else
            uv_poll_stop(&terminal->poll);
    }

    const uint64_t now = uv_now(terminal->timer.loop);
    int64_t delay = terminal->broken ? 0 : link_pacing_delay(terminal);
    delay = sooner(delay, probe_delay(terminal));
    if (terminal->closing)
        delay = sooner(delay, terminal->deadline > now ? (int64_t)(terminal->deadline - now) : 0);
    if (looks_ahead(terminal))
        delay = sooner(delay, PEEK_INTERVAL_MS);
    if ((terminal->owner_waits && !terminal_output_full(terminal)) || has_delivered(terminal))
        delay = sooner(delay, 1);
    if (delay < 0)
        uv_timer_stop(&terminal->timer);
    else if (!uv_is_active((uv_handle_t *)&terminal->timer) ||
             (uint64_t)delay < uv_timer_get_due_in(&terminal->timer))
        uv_timer_start(&terminal->timer, on_timer, (uint64_t)delay, 0);
}

static void expect_end(Terminal *terminal)
{
    if (!terminal->end_is_near)
        terminal->ended_at = terminal->quiet_since = uv_now(terminal->timer.loop);
    terminal->end_is_near = true;
}

void link_note(Terminal *terminal, News news)
{
    if (news > terminal->news)
        terminal->news = news;
}

static void end_input(Terminal *terminal, bool is_fatal)
{
    terminal->input_ended = true;
    flow_keys_give_up(terminal);
    terminal->broken |= is_fatal;
    link_note(terminal, NEWS_OTHER);
}

void link_read_now(Terminal *terminal, size_t size)
{
    uint8_t bytes[READ_SIZE];
    const ssize_t count = tls_read(terminal->tls, terminal->read_fd, bytes, size);
    if (count > 0) {
        LookAhead *ahead = &terminal->ahead;
        ahead->searched = ahead->searched > (size_t)count ? ahead->searched - (size_t)count : 0;
        if (!terminal->closing)
            terminal->transport->decode(terminal, bytes, (size_t)count);
    } else if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
        terminal->skipping = false;
    } else {
        end_input(terminal, terminal->pacing.fixed || (count < 0 && !terminal->is_patient));
        expect_end(terminal);
    }
    terminal->has_backlog = count == (ssize_t)size;
}

static void tell_owner(Terminal *terminal)
{
    link_write(terminal);
    if (terminal->transport->wire_drained != NULL && terminal->wire.length == 0 &&
        !terminal->window.is_full)
        terminal->transport->wire_drained(terminal);
    if (terminal->closing &&
        (uv_now(terminal->timer.loop) >= terminal->deadline || has_sent_all(terminal))) {
        destroy(terminal);
        return;
    }
    if (terminal->events != NULL && terminal->broken) {
        terminal->events->hang_up(terminal->owner);
        return;
    }
    const bool drained = terminal->owner_waits && !terminal_output_full(terminal);
    terminal->owner_waits &= !drained;
    const bool delivered = has_delivered(terminal);
    if (delivered)
        terminal->delivery = DELIVERY_DONE;
    const News news = terminal->news;
    terminal->news = NEWS_NONE;
    link_update(terminal);
    if (terminal->events != NULL && (news != NEWS_NONE || drained || delivered))
        terminal->events->wake(terminal->owner, news == NEWS_TYPING);
}

static void take_turn(TurnTaker *taker, Lane lane)
{
    Terminal *terminal = (Terminal *)(void *)((char *)taker - offsetof(Terminal, turn));
    if (terminal->is_readable && wants_input(terminal)) {
        link_read_now(terminal, lane == LANE_QUICK ? QUICK_READ_SIZE : READ_SIZE);
    } else if (looks_ahead(terminal) && look_ahead_has_work(terminal)) {
        if (lane == LANE_QUICK || look_ahead(terminal))
            turns_ask(taker, LANE_BULK);
    }
    terminal->is_readable = false;
    if (probe_delay(terminal) == 0) {
        terminal->quiet_since = uv_now(terminal->timer.loop);
        if (terminal_output_pending(terminal) == 0)
            terminal->transport->probe(terminal);
    }
    tell_owner(terminal);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
    Terminal *terminal = poll->data;
    if (status < 0) {
        /* This is how libuv reports a hang-up, and it has stopped the handle already. */
        terminal->watched = 0;
        end_input(terminal, !terminal->is_patient);
    } else if ((events & UV_READABLE) != 0) {
        terminal->is_readable = true;
    } else if ((events & UV_DISCONNECT) != 0) {
        expect_end(terminal);
    }
    /* A turn mostly comes straight after the poll, so watching stops only if it has not. */
    if (turns_is_waiting(&terminal->turn))
        link_update(terminal);
    const bool is_bulk = terminal->is_readable && terminal->has_backlog;
    turns_ask(&terminal->turn, is_bulk ? LANE_BULK : LANE_QUICK);
}

static void on_timer(uv_timer_t *timer)
{
    Terminal *terminal = timer->data;
    turns_ask(&terminal->turn, LANE_QUICK);
}
