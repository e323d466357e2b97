#include "terminals/base/send_window.h"

#include <limits.h>
#include <linux/sockios.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

enum {
    UNSENT_MAX = 1024,
    CREDIT_MAX = 16 * 1024 /* the congestion window may shrink while it is being spent */
};

/* The socket is reported writable only while it has less than this unsent. That alone is not
 * enough, because the kernel still lets a write join its last packet, which may be a large one. */
static bool set_unsent_mark(int fd, int bytes)
{
    return setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &bytes, sizeof bytes) == 0;
}

void send_window_limit(SendWindow *window, int fd)
{
    *window = (SendWindow){.is_limited = set_unsent_mark(fd, UNSENT_MAX)};
}

void send_window_lift(SendWindow *window, int fd)
{
    if (window->is_limited)
        set_unsent_mark(fd, INT_MAX);
    *window = (SendWindow){0};
}

static size_t room_in_kernel(int fd)
{
    /* A kernel before 5.4 leaves the peer's window as 0, which makes for small writes. */
    struct tcp_info info = {0};
    int queued = 0;
    if (getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}) != 0 ||
        ioctl(fd, SIOCOUTQ, &queued) != 0)
        return UNSENT_MAX;
    if (info.tcpi_notsent_bytes >= UNSENT_MAX)
        return 0;
    const size_t congestion = (size_t)info.tcpi_snd_cwnd * info.tcpi_snd_mss;
    const size_t window = congestion < info.tcpi_snd_wnd ? congestion : info.tcpi_snd_wnd;
    const size_t open = window > (size_t)queued ? window - (size_t)queued : 0;
    /* A packet that overran the window by even a byte would be kept back whole. */
    if (open > UNSENT_MAX)
        return open < CREDIT_MAX ? open : CREDIT_MAX;
    return UNSENT_MAX - info.tcpi_notsent_bytes;
}

size_t send_window_take(SendWindow *window, int fd, size_t wanted)
{
    if (!window->is_limited)
        return wanted;
    if (window->credit < wanted)
        window->credit = room_in_kernel(fd);
    const size_t count = wanted < window->credit ? wanted : window->credit;
    window->credit -= count;
    window->is_full = count == 0;
    return count;
}
