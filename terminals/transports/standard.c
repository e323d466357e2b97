/* This process's own terminal, or the pipes and files that stand in for it. */
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "terminals/link.h"
#include "terminals/transports/standard.h"

enum {
    TYPE_AHEAD_LIMIT = 64 * 1024
};

typedef struct {
    bool is_raw;
    struct termios before;
    bool after_return;
} Standard;

/* CR LF becomes LF. */
static void encode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    Standard *standard = terminal->state;
    for (const uint8_t *end = bytes + length; bytes < end;) {
        if (standard->after_return && *bytes != '\n')
            link_send(terminal, "\r", 1);
        const uint8_t *next_return = memchr(bytes, '\r', (size_t)(end - bytes));
        standard->after_return = next_return != NULL;
        link_send(terminal, bytes, (size_t)((next_return != NULL ? next_return : end) - bytes));
        bytes = next_return != NULL ? next_return + 1 : end;
    }
}

static void close_standard(Terminal *terminal)
{
    Standard *standard = terminal->state;
    if (standard->is_raw)
        tcsetattr(STDIN_FILENO, TCSADRAIN, &standard->before);
    free(standard);
}

static const Transport transport = {link_receive, encode, TYPE_AHEAD_LIMIT,
                                    .ignores_flow_keys = true, .close = close_standard};

static bool make_raw(Standard *standard)
{
    if (!isatty(STDOUT_FILENO) || tcgetattr(STDIN_FILENO, &standard->before) != 0)
        return false;
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (foreground != -1 && foreground != getpgrp())
        return false;
    struct termios raw = standard->before;
    cfmakeraw(&raw);
    raw.c_oflag = standard->before.c_oflag;
    return tcsetattr(STDIN_FILENO, TCSADRAIN, &raw) == 0;
}

Terminal *terminal_open_standard(uv_loop_t *loop)
{
    Standard *standard = calloc(1, sizeof *standard);
    Terminal *terminal =
        standard != NULL ? link_open(loop, &transport, STDIN_FILENO, STDOUT_FILENO) : NULL;
    if (terminal == NULL) {
        free(standard);
        return NULL;
    }
    terminal->state = standard;
    terminal->is_stdio = true;
    standard->is_raw = make_raw(standard);
    terminal->control_d_ends = standard->is_raw;
    terminal->display.echoes = standard->is_raw || !isatty(STDIN_FILENO);

    struct winsize window;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0)
        terminal_set_type(terminal, terminal_type_find("dumb"));
    else if (window.ws_col >= TERMINAL_WIDTH_MIN)
        terminal_set_width(terminal, window.ws_col);
    return terminal;
}
