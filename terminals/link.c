/* A terminal's life on the loop: what is watched for, and how it ends. */
#include "terminals/link.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    WIRE_LIMIT = 16 * 1024, /* a peer that asks and never reads the answers is not read either */
    PEEK_INTERVAL_MS = 50,
    PEEK_SIZE = 1024 * 1024,
    PROBE_LEAST_MS = 500,
    PROBE_MOST_MS = 4000,
    LINGER_MS = 3000,
};

static void on_poll(uv_poll_t *poll, int status, int events);
static void on_timer(uv_timer_t *timer);

Terminal *link_open(uv_loop_t *loop, const Transport *transport, int read_fd, int write_fd)
{
    Terminal *terminal = calloc(1, sizeof *terminal);
    if (terminal == NULL)
        return NULL;
    terminal->transport = transport;
    terminal->read_fd = read_fd;
    terminal->write_fd = write_fd;
    terminal->control_c_interrupts = true;
    terminal->pacing.bits = 10;
    terminal->type = terminal_type_find("ansi");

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
    if (terminal->state != NULL)
        terminal->transport->close(terminal);
    if (terminal->read_fd == terminal->write_fd)
        close(terminal->read_fd);
}

void link_abandon(Terminal *terminal, int fd)
{
    if (terminal != NULL)
        destroy(terminal);
    else
        close(fd);
}

static bool has_sent_all(const Terminal *terminal)
{
    return terminal->broken || terminal_output_pending(terminal) == 0;
}

void terminal_close(Terminal *terminal)
{
    terminal->closing = true;
    terminal->events = NULL;
    terminal->deadline =
        uv_now(terminal->timer.loop) + terminal_time_to_close(terminal) + LINGER_MS;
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

void link_update(Terminal *terminal)
{
    int wanted = 0;
    if (!terminal->broken && !terminal->input_ended) {
        if (!is_stalled(terminal) && terminal->wire.length < WIRE_LIMIT)
            wanted |= UV_READABLE;
        else if (!terminal->end_is_near)
            wanted |= UV_DISCONNECT;
    }
    if (!terminal->broken && terminal->wire.length > 0)
        wanted |= UV_WRITABLE;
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
    if (is_stalled(terminal) && terminal->transport->sees_interrupt != NULL)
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

void link_read_now(Terminal *terminal)
{
    uint8_t bytes[READ_SIZE];
    const ssize_t count = read(terminal->read_fd, bytes, sizeof bytes);
    terminal->peeked = 0;
    if (count > 0) {
        if (!terminal->closing)
            terminal->transport->decode(terminal, bytes, (size_t)count);
        return;
    }
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
        terminal->skipping = false;
        return;
    }
    terminal->input_ended = true;
    terminal->broken |= terminal->pacing.fixed || (count < 0 && !terminal->is_patient);
    expect_end(terminal);
}

/* Input that nobody is reading stays in the kernel, but an interrupt behind it must still work. */
static void peek_for_interrupt(Terminal *terminal)
{
    int unread = 0;
    if (ioctl(terminal->read_fd, FIONREAD, &unread) != 0 || unread == terminal->peeked ||
        !terminal->owner_is_busy)
        return;
    terminal->peeked = unread;
    const size_t size = unread < PEEK_SIZE ? (size_t)unread : PEEK_SIZE;
    uint8_t *bytes = malloc(size + 1);
    const ssize_t count = bytes != NULL ? recv(terminal->read_fd, bytes, size, MSG_PEEK) : 0;
    terminal->skipping =
        count > 0 && terminal->transport->sees_interrupt(terminal, bytes, (size_t)count);
    free(bytes);
}

static void tell_owner(Terminal *terminal, bool typed)
{
    link_write(terminal);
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
    link_update(terminal);
    if (terminal->events != NULL && (typed || drained || delivered))
        terminal->events->wake(terminal->owner, typed);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
    Terminal *terminal = poll->data;
    if (status < 0) {
        /* This is how libuv reports a hang-up, and it has stopped the handle already. */
        terminal->watched = 0;
        terminal->input_ended = true;
        terminal->broken |= !terminal->is_patient;
    } else if ((events & UV_READABLE) != 0) {
        link_read_now(terminal);
    } else if ((events & UV_DISCONNECT) != 0) {
        expect_end(terminal);
    }
    tell_owner(terminal, status < 0 || (events & UV_READABLE) != 0);
}

static void on_timer(uv_timer_t *timer)
{
    Terminal *terminal = timer->data;
    if (is_stalled(terminal) && terminal->transport->sees_interrupt != NULL && !terminal->broken)
        peek_for_interrupt(terminal);
    if (probe_delay(terminal) == 0) {
        terminal->quiet_since = uv_now(timer->loop);
        if (terminal_output_pending(terminal) == 0)
            terminal->transport->probe(terminal);
    }
    tell_owner(terminal, false);
}
