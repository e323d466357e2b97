/* Input that nobody is reading stays in the kernel, but an interrupt behind it must still work. So
 * the socket is peeked at, a piece at a time, and no byte is searched twice. */
#include <linux/sock_diag.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "terminals/link.h"

enum {
    PIECE_SIZE = 16 * 1024,
    LOOK_AHEAD_MAX = 1024 * 1024,
    DISCARD_MAX = 256 * 1024,
    OVERHEAD_MAX = 192 * 1024, /* a few hundred packets */
};

/* Receives `skip` bytes and then up to a piece, all into the one buffer, so that only the last are
 * left in it. A TCP socket cannot be peeked at from an offset. Gives how many those are. */
static size_t receive_after(int fd, size_t skip, void *piece, int flags)
{
    struct iovec parts[LOOK_AHEAD_MAX / PIECE_SIZE + 1];
    size_t count = 0;
    for (size_t left = skip; left > 0; left -= parts[count++].iov_len)
        parts[count] = (struct iovec){piece, left < PIECE_SIZE ? left : PIECE_SIZE};
    parts[count++] = (struct iovec){piece, PIECE_SIZE};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = count};
    const ssize_t received = recvmsg(fd, &message, flags | MSG_DONTWAIT);
    return received > (ssize_t)skip ? (size_t)received - skip : 0;
}

/* The time of a peek goes with the square of the number of packets that it passes over: for 16,000
 * of one byte each, a second. The kernel does not say how many there are, but it says what they
 * take. */
static bool is_in_too_many_packets(int fd, size_t unread)
{
    uint32_t memory[SK_MEMINFO_VARS];
    return getsockopt(fd, SOL_SOCKET, SO_MEMINFO, memory, &(socklen_t){sizeof memory}) == 0 &&
           memory[SK_MEMINFO_RMEM_ALLOC] > unread + OVERHEAD_MAX;
}

bool look_ahead_has_work(const Terminal *terminal)
{
    int unread = 0;
    return terminal->interrupts.owner_is_busy &&
           terminal->interrupts.ahead.searched < LOOK_AHEAD_MAX &&
           ioctl(terminal->read_fd, FIONREAD, &unread) == 0 &&
           (size_t)unread > terminal->interrupts.ahead.searched &&
           !is_in_too_many_packets(terminal->read_fd, (size_t)unread);
}

bool look_ahead(Terminal *terminal)
{
    uint8_t piece[PIECE_SIZE];
    LookAhead *ahead = &terminal->interrupts.ahead;
    const size_t count = receive_after(terminal->read_fd, ahead->searched, piece, MSG_PEEK);
    terminal->interrupts.skipping =
        terminal->transport->sees_interrupt(terminal, ahead, piece, count);
    ahead->searched = terminal->interrupts.skipping ? 0 : ahead->searched + count;
    return !terminal->interrupts.skipping && count == PIECE_SIZE;
}

void link_discard_unread(const Terminal *terminal)
{
    uint8_t piece[PIECE_SIZE];
    receive_after(terminal->read_fd, DISCARD_MAX - PIECE_SIZE, piece, 0);
}
