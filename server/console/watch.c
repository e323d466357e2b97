/* `who --watch`. */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/console/client.h"

enum {
    INTERVAL_MS = 1000,
    MARGIN_ROWS = 3
};

/* Shows as many lines as the window has room for. */
static void draw(const char *text, size_t length)
{
    struct winsize window = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0) {
        fwrite(text, 1, length, stdout);
        return;
    }
    size_t room = window.ws_row > MARGIN_ROWS ? window.ws_row - (size_t)MARGIN_ROWS : SIZE_MAX;
    size_t hidden = 0;
    fputs("\x1b[H\x1b[2J", stdout);
    for (size_t i = 0; i < length; i++) {
        if (room > 0)
            fputc(text[i], stdout);
        hidden += room == 0 && text[i] == '\n';
        room -= room > 0 && text[i] == '\n';
    }
    if (hidden > 0)
        printf("and %zu more\n", hidden);
    puts("Press any key to stop.");
}

int client_watch(const Client *client, char *const *arguments, int count)
{
    struct termios before;
    const bool has_keys = tcgetattr(STDIN_FILENO, &before) == 0;
    if (has_keys) {
        struct termios single = before;
        single.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
        tcsetattr(STDIN_FILENO, TCSANOW, &single);
    }
    int status = EXIT_DONE;
    struct pollfd keys = {has_keys ? STDIN_FILENO : -1, POLLIN, 0};
    do {
        const Outcome outcome = client_call(client, arguments, count, "", 0);
        if (outcome.status == EXIT_DONE)
            draw(outcome.output, outcome.length);
        else
            status = complain(outcome.status, "%s", outcome.error);
        free(outcome.output);
    } while (status == EXIT_DONE && fflush(stdout) == 0 && poll(&keys, 1, INTERVAL_MS) <= 0);
    if (has_keys)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &before);
    return status;
}
