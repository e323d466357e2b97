/* A library to preload, which gives the server's ptys the faults of real serial ports. A test
 * chooses them by making files in the folder named by TSBASIC_TEST_PORT:
 *
 *   no-carrier    the modem lines show no carrier
 *   unreadable    the next reading of them fails, and removes the file
 *   slow-setting  setting a port up waits until the file is removed
 *   slow-closing  so does closing one
 *   only-9600     the port runs at 9600 baud whatever it is asked for
 *   ftdi          its driver is FTDI's
 *   pulled        writing to it fails, as it does just before the kernel hangs up an adapter
 *
 * It notes each wait, setting up, flush of output and close as a line of the file `calls`. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

static const char *path_of(const char *name, char path[PATH_MAX])
{
    const char *folder = getenv("TSBASIC_TEST_PORT");
    snprintf(path, PATH_MAX, "%s/%s", folder != NULL ? folder : "/dev/null", name);
    return path;
}

static bool is_marked(const char *name)
{
    char path[PATH_MAX];
    return access(path_of(name, path), F_OK) == 0;
}

static void note(const char *call)
{
    char path[PATH_MAX];
    const int fd = open(path_of("calls", path), O_WRONLY | O_APPEND | O_CLOEXEC);
    dprintf(fd, "%s\n", call);
    syscall(SYS_close, fd);
}

static void wait_while_marked(const char *name)
{
    if (is_marked(name))
        note(name);
    while (is_marked(name))
        usleep(5000);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request != TIOCMGET)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    char path[PATH_MAX];
    if (unlink(path_of("unreadable", path)) == 0) {
        errno = EIO;
        return -1;
    }
    *(int *)argument = is_marked("no-carrier") ? 0 : TIOCM_CD;
    return 0;
}

int tcflush(int fd, int queue)
{
    if (queue != TCIFLUSH)
        note("flush");
    return (int)syscall(SYS_ioctl, fd, TCFLSH, (long)queue);
}

int tcsetattr(int fd, int when, const struct termios *wanted)
{
    int (*real)(int fd, int when, const struct termios *settings);
    *(void **)&real = dlsym(RTLD_NEXT, "tcsetattr");
    wait_while_marked("slow-setting");
    note("set-up");
    struct termios settings = *wanted;
    if (is_marked("only-9600"))
        cfsetspeed(&settings, B9600);
    return real(fd, when, &settings);
}

int close(int fd)
{
    const int before = errno;
    if (isatty(fd)) {
        note("close");
        wait_while_marked("slow-closing");
    }
    errno = before;
    return (int)syscall(SYS_close, fd);
}

ssize_t write(int fd, const void *bytes, size_t length)
{
    if (!is_marked("pulled") || !isatty(fd))
        return syscall(SYS_write, fd, bytes, length);
    errno = ENODEV;
    return -1;
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    if (strstr(path, "/device/driver") != NULL && is_marked("ftdi"))
        return snprintf(target, size, "../../bus/usb-serial/drivers/ftdi_sio");
    return syscall(SYS_readlinkat, AT_FDCWD, path, target, size);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
