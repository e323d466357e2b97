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
    PROBE_MIN_MS = 500,
    PROBE_MAX_MS = 4000,
    LINGER_MS = 3000,
};

static void on_poll(uv_poll_t *poll, int status, int events);
static void on_timer(uv_timer_t *timer);
static void do_io(IoTask *task, Lane lane);

Terminal *link_open(uv_loop_t *loop, const Transport *transport, int read_fd, int write_fd)
{
    Terminal *terminal = calloc(1, sizeof *terminal);
    if (terminal == NULL || !io_task_open(&terminal->io, loop, do_io)) {
        free(terminal);
        return NULL;
    }
    terminal->transport = transport;
    terminal->read_fd = read_fd;
    terminal->write_fd = write_fd;
    terminal->interrupts.by_control_c = true;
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

void link_free_buffers(Terminal *terminal)
{
    bytes_free(&terminal->type_ahead);
    bytes_free(&terminal->output);
    bytes_free(&terminal->wire);
    bytes_free(&terminal->receipts.undrawn);
    editor_forget(&terminal->editor);
}

static void on_handle_closed(uv_handle_t *handle)
{
    Terminal *terminal = handle->data;
    if (--terminal->open_handles > 0)
        return;
    link_free_buffers(terminal);
    free(terminal);
}

static void destroy(Terminal *terminal)
{
    if (terminal->is_polled)
        uv_close((uv_handle_t *)&terminal->poll, on_handle_closed);
    uv_close((uv_handle_t *)&terminal->timer, on_handle_closed);
    io_task_close(&terminal->io);
    tls_close(terminal->tls);
    terminal->transport->close(terminal);
}

static bool has_sent_all(const Terminal *terminal)
{
    return link_is_broken(terminal) || terminal_output_pending(terminal) == 0;
}

void terminal_close(Terminal *terminal)
{
    terminal->events = NULL;
    flow_keys_give_up(terminal);
    send_window_lift(&terminal->window, terminal->write_fd);
    terminal->closing.deadline =
        uv_now(terminal->timer.loop) + link_final_output_time(terminal) + LINGER_MS;
    if (terminal->pacing.fixed)
        link_trim_final_output(terminal);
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
    link_fail(terminal);
    link_update(terminal);
}

static bool is_stalled(const Terminal *terminal)
{
    return !terminal->interrupts.skipping &&
           terminal->type_ahead.length >= terminal->transport->type_ahead_limit;
}

static bool wants_input(const Terminal *terminal)
{
    return terminal->closing.state < LINK_INPUT_ENDED && !is_stalled(terminal) &&
           terminal->wire.length < WIRE_LIMIT;
}

/* What is still in the kernel cannot be searched if it is in cipher. */
static bool looks_ahead(const Terminal *terminal)
{
    return is_stalled(terminal) && terminal->transport->sees_interrupt != NULL &&
           terminal->tls == NULL && !link_is_broken(terminal) && !link_is_released(terminal);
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
    if (terminal->closing.state == LINK_OPEN || link_is_released(terminal) ||
        terminal->transport->probe == NULL)
        return -1;
    const uint64_t age = terminal->closing.quiet_since - terminal->closing.since;
    const uint64_t interval = age < PROBE_MAX_MS ? age : PROBE_MAX_MS;
    const uint64_t due =
        terminal->closing.quiet_since + (interval > PROBE_MIN_MS ? interval : PROBE_MIN_MS);
    const uint64_t now = uv_now(terminal->timer.loop);
    return due > now ? (int64_t)(due - now) : 0;
}

static bool has_delivered(const Terminal *terminal)
{
    return terminal->delivery == DELIVERY_AWAITED && terminal_output_pending(terminal) == 0;
}

static int events_wanted(const Terminal *terminal)
{
    /* One that waits in the queue would only be reported again by every poll. */
    if (link_is_broken(terminal) || io_task_is_waiting(&terminal->io))
        return 0;
    const int writing = terminal->wire.length > 0 || terminal->window.is_full ? UV_WRITABLE : 0;
    if (wants_input(terminal))
        return writing | UV_READABLE;
    return terminal->closing.state == LINK_OPEN ? writing | UV_DISCONNECT : writing;
}

void link_update(Terminal *terminal)
{
    if (tls_has_unread(terminal->tls) && wants_input(terminal)) {
        terminal->is_readable = true;
        io_task_queue(&terminal->io, LANE_BULK);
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
    int64_t delay = link_is_broken(terminal) ? 0 : link_pacing_delay(terminal);
    delay = sooner(delay, probe_delay(terminal));
    if (link_is_released(terminal))
        delay = sooner(delay, terminal->closing.deadline > now
                                  ? (int64_t)(terminal->closing.deadline - now)
                                  : 0);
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

static void move_on_to(Terminal *terminal, LinkState state)
{
    Closing *closing = &terminal->closing;
    if (closing->state == LINK_OPEN)
        closing->since = closing->quiet_since = uv_now(terminal->timer.loop);
    if (closing->state < state)
        closing->state = state;
}

void link_note_wake(Terminal *terminal, WakeCause cause)
{
    if (cause == WAKE_TYPING)
        terminal->last_key_time = uv_now(terminal->timer.loop);
    if (cause > terminal->wake_cause)
        terminal->wake_cause = cause;
}

static void end_input(Terminal *terminal, bool is_fatal)
{
    move_on_to(terminal, is_fatal ? LINK_BROKEN : LINK_INPUT_ENDED);
    flow_keys_give_up(terminal);
    link_note_wake(terminal, WAKE_OTHER);
}

void link_read_now(Terminal *terminal, size_t size)
{
    uint8_t bytes[READ_SIZE];
    const ssize_t count = tls_read(terminal->tls, terminal->read_fd, bytes, size);
    if (count > 0) {
        LookAhead *ahead = &terminal->interrupts.ahead;
        ahead->searched = ahead->searched > (size_t)count ? ahead->searched - (size_t)count : 0;
        if (!link_is_released(terminal))
            terminal->transport->decode(terminal, bytes, (size_t)count);
    } else if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
        terminal->interrupts.skipping = false;
    } else {
        end_input(terminal, terminal->pacing.fixed || (count < 0 && !terminal->is_stdio));
    }
    terminal->has_backlog = count == (ssize_t)size;
}

static void tell_owner(Terminal *terminal)
{
    link_write(terminal);
    if (terminal->transport->wire_drained != NULL && terminal->wire.length == 0 &&
        !terminal->window.is_full)
        terminal->transport->wire_drained(terminal);
    if (link_is_released(terminal) &&
        (uv_now(terminal->timer.loop) >= terminal->closing.deadline || has_sent_all(terminal))) {
        destroy(terminal);
        return;
    }
    if (terminal->events != NULL && link_is_broken(terminal)) {
        terminal->events->hang_up(terminal->owner);
        return;
    }
    const bool drained = terminal->owner_waits && !terminal_output_full(terminal);
    terminal->owner_waits &= !drained;
    const bool delivered = has_delivered(terminal);
    if (delivered)
        terminal->delivery = DELIVERY_DONE;
    const WakeCause cause = terminal->wake_cause;
    terminal->wake_cause = WAKE_NONE;
    link_update(terminal);
    if (terminal->events != NULL && (cause != WAKE_NONE || drained || delivered))
        terminal->events->wake(terminal->owner, cause == WAKE_TYPING);
}

static void do_io(IoTask *task, Lane lane)
{
    Terminal *terminal = (Terminal *)(void *)((char *)task - offsetof(Terminal, io));
    if (terminal->is_readable && wants_input(terminal)) {
        link_read_now(terminal, lane == LANE_QUICK ? QUICK_READ_SIZE : READ_SIZE);
    } else if (looks_ahead(terminal) && look_ahead_has_work(terminal)) {
        if (lane == LANE_QUICK || look_ahead(terminal))
            io_task_queue(task, LANE_BULK);
    }
    terminal->is_readable = false;
    if (probe_delay(terminal) == 0) {
        terminal->closing.quiet_since = uv_now(terminal->timer.loop);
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
        end_input(terminal, !terminal->is_stdio);
    } else if ((events & UV_READABLE) != 0) {
        terminal->is_readable = true;
    } else if ((events & UV_DISCONNECT) != 0) {
        move_on_to(terminal, LINK_HALF_CLOSED);
    }
    /* The task mostly runs straight after the poll, so watching stops only if it has not. */
    if (io_task_is_waiting(&terminal->io))
        link_update(terminal);
    const bool is_bulk = terminal->is_readable && terminal->has_backlog;
    io_task_queue(&terminal->io, is_bulk ? LANE_BULK : LANE_QUICK);
}

static void on_timer(uv_timer_t *timer)
{
    Terminal *terminal = timer->data;
    io_task_queue(&terminal->io, LANE_QUICK);
}
