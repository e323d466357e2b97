#include "terminals/transports/serial/device.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "terminals/transports/serial/speed.h"

enum {
    FTDI_BAUD_MIN = 184,
    HANG_UP_PATIENCE_MS = 2000
};

static tcflag_t frame_flags(const SerialOptions *options)
{
    const tcflag_t stop = options->stop_bits == 2 ? CSTOPB : 0;
    if (serial_parity_is_soft(options))
        return CS8 | stop;
    tcflag_t flags = (options->data_bits == 7 ? CS7 : CS8) | stop;
    if (options->parity != 'N')
        flags |= PARENB;
    if (options->parity == 'O' || options->parity == 'M')
        flags |= PARODD;
    if (options->parity == 'M' || options->parity == 'S')
        flags |= CMSPAR;
    return flags;
}

static bool configure(int fd, const SerialOptions *options)
{
    struct termios settings;
    if (tcgetattr(fd, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    settings.c_iflag = PARMRK | INPCK;
    /* CLOCAL stays on for a modem too: we watch its carrier ourselves. */
    settings.c_cflag = CREAD | CLOCAL | frame_flags(options) | (options->modem ? HUPCL : 0) |
                       (options->flow == FLOW_RTS_CTS ? CRTSCTS : 0);
    if (cfsetspeed(&settings, options->baud) != 0)
        return false;
    /* A port that cannot do the frame may refuse the whole call, yet have taken the rest. */
    struct termios actual;
    return (tcsetattr(fd, TCSANOW, &settings) == 0 || errno == EINVAL) &&
           tcgetattr(fd, &actual) == 0 && (actual.c_lflag & ICANON) == 0;
}

/* Returns false if the port has modem lines and they cannot be read. */
static bool find_carrier_line(SerialDevice *device)
{
    int lines = 0;
    device->has_carrier_line = ioctl(device->fd, TIOCMGET, &lines) == 0;
    return device->has_carrier_line || errno == ENOTTY || errno == EINVAL;
}

/* A getty heeds no lock, and a service cannot see it in /proc. But when a terminal is asked for
 * signals, Linux aims them at its foreground process group, if it has one, and will say so. The
 * signal is one that does nothing, in case a key comes meanwhile. */
bool serial_device_has_getty(const SerialDevice *device)
{
    const int fd = device->fd;
    const int flags = fcntl(fd, F_GETFL);
    struct f_owner_ex owner = {F_OWNER_PID, 0};
    fcntl(fd, F_SETSIG, SIGURG);
    fcntl(fd, F_SETOWN_EX, &owner);
    fcntl(fd, F_SETFL, flags | O_ASYNC);
    fcntl(fd, F_GETOWN_EX, &owner);
    fcntl(fd, F_SETFL, flags);
    return owner.type == F_OWNER_PGRP;
}

/* Returns what is wrong, or NULL. */
static const char *set_up(SerialDevice *device, const SerialOptions *options)
{
    static const char in_use[] = "another program is using it";
    const int fd = open(options->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    device->fd = fd;
    if (fd < 0)
        return errno == EBUSY ? in_use : errno == EACCES ? SERIAL_IS_DENIED : strerror(errno);
    if (!isatty(fd))
        return "it is not a serial port";
    if (serial_device_has_getty(device))
        return SERIAL_HAS_GETTY;
    if (flock(fd, LOCK_EX | LOCK_NB) != 0)
        return in_use;
    if (options->modem && !find_carrier_line(device))
        return SERIAL_CARRIER_UNREADABLE;
    /* Whatever came while it was closed is from the last caller, or is our own echo. */
    tcflush(fd, TCIFLUSH);
    if (!configure(fd, options) || ioctl(fd, TIOCEXCL) != 0)
        return "it does not take these settings";
    return NULL;
}

static bool is_ftdi(int fd)
{
    struct stat status;
    char link[64];
    char driver[PATH_MAX] = "";
    if (fstat(fd, &status) != 0)
        return false;
    snprintf(link, sizeof link, "/sys/dev/char/%u:%u/device/driver", major(status.st_rdev),
             minor(status.st_rdev));
    return readlink(link, driver, sizeof driver - 1) > 0 &&
           strcmp(basename(driver), "ftdi_sio") == 0;
}

/* A driver that cannot make a speed sets another, and reports no error. FTDI's goes on to report
 * the speed that it was asked for. */
static void note_warning(SerialDevice *device, const SerialOptions *options)
{
    const unsigned speed = serial_speed_of(device->fd);
    const unsigned tolerance = options->baud / 50;
    if (options->baud < FTDI_BAUD_MIN && is_ftdi(device->fd))
        snprintf(device->note, sizeof device->note,
                 "an FTDI adapter cannot go below %d baud, so it is not running at %u; use a "
                 "built-in serial port, or an adapter with a CH340 chip",
                 FTDI_BAUD_MIN, options->baud);
    else if (speed != 0 && (speed + tolerance < options->baud || speed > options->baud + tolerance))
        snprintf(device->note, sizeof device->note, "it was asked for %u baud, but runs at %u",
                 options->baud, speed);
    else if (options->modem && !device->has_carrier_line)
        snprintf(device->note, sizeof device->note,
                 "it has no modem lines, so a caller who hangs up will not be noticed");
}

void serial_device_open(SerialDevice *device, const SerialOptions *options)
{
    *device = (SerialDevice){0};
    const char *problem = set_up(device, options);
    if (problem == NULL) {
        note_warning(device, options);
        return;
    }
    snprintf(device->note, sizeof device->note, "%s", problem);
    if (device->fd >= 0)
        close(device->fd);
    device->fd = -1;
}

void serial_device_close(SerialDevice *device, CloseManner manner)
{
    /* An adapter that is pulled fails a moment before the kernel hangs it up. A close in between
     * waits 30 s for its queue, and until then the adapter cannot come back. */
    if (manner == CLOSE_AFTER_HANG_UP)
        poll(&(struct pollfd){device->fd, 0, 0}, 1, HANG_UP_PATIENCE_MS);
    if (manner != CLOSE_AFTER_OUTPUT)
        tcflush(device->fd, TCOFLUSH);
    ioctl(device->fd, TIOCNXCL);
    close(device->fd);
    device->fd = -1;
}
