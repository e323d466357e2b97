/* Searching unread input for an interrupt, over real TCP. */
#include <arpa/inet.h>
#include <linux/sock_diag.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "terminals/link.h"
#include "tests/support/check.h"

enum {
    BYTES = 8000
};

static int unread(int fd)
{
    int count = 0;
    assert_int_equal(ioctl(fd, FIONREAD, &count), 0);
    return count;
}

typedef struct {
    int caller;
    int receiver;
} Pair;

static Pair connect_pair(void)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    const int caller = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&address, length), 0);
    setsockopt(listener, SOL_SOCKET, SO_RCVBUF, &(int){1 << 20}, sizeof(int));
    assert_int_equal(listen(listener, 1), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &length), 0);
    assert_int_equal(connect(caller, (struct sockaddr *)&address, length), 0);
    setsockopt(caller, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    const Pair pair = {caller, accept(listener, NULL, NULL)};
    close(listener);
    return pair;
}

/* Gives the receiving end of a connection, with BYTES waiting that were sent `size` at a time.
 * Another caller's bytes go between them, or the kernel would join them up. */
static int receive_in_packets(size_t size)
{
    static const char bytes[BYTES];
    const Pair pair = connect_pair();
    const Pair other = connect_pair();
    for (size_t sent = size; sent <= BYTES; sent += size) {
        assert_int_equal(write(pair.caller, bytes, size), size);
        assert_int_equal(write(other.caller, bytes, 1), 1);
    }
    WAIT_UNTIL(unread(pair.receiver) == BYTES);
    close(pair.caller);
    close(other.caller);
    close(other.receiver);
    return pair.receiver;
}

static void a_paste_is_searched(void **state)
{
    (void)state;
    const Terminal terminal = {.read_fd = receive_in_packets(BYTES / 2),
                               .interrupts.owner_is_busy = true};
    assert_true(look_ahead_has_work(&terminal));
    close(terminal.read_fd);
}

static void a_flood_of_tiny_packets_is_not(void **state)
{
    (void)state;
    const Terminal terminal = {.read_fd = receive_in_packets(1), .interrupts.owner_is_busy = true};
    uint32_t memory[SK_MEMINFO_VARS] = {0};
    getsockopt(terminal.read_fd, SOL_SOCKET, SO_MEMINFO, memory, &(socklen_t){sizeof memory});
    const bool has_work = look_ahead_has_work(&terminal);
    close(terminal.read_fd);
    if (memory[SK_MEMINFO_RMEM_ALLOC] < 256 * 1024)
        test_skip("this kernel has joined the packets");
    assert_false(has_work);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_paste_is_searched),
        TEST(a_flood_of_tiny_packets_is_not),
    };
    return RUN_TESTS(tests, argc, argv);
}
