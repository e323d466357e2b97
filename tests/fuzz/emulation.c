/* SET EMULATE. The first three bytes choose the emulation, the terminal's type and its width, and
 * the rest is a program's output. */
#include <string.h>

#include "tests/fuzz/rig.h"
#include "tests/fuzz/target.h"

enum {
    HEADER = 3,
    BACKLOG_MAX = 20 * 1024,
    GROWTH_MAX = 16 /* for each byte, beyond the backlog */
};

static void require_no_codes(void *context, const char *text, size_t length)
{
    (void)context;
    REQUIRE(memchr(text, KEY_ESCAPE, length) == NULL);
}

/* What the terminal is sent when the output comes in pieces of that size. The caller frees it. */
static char *translate(const uint8_t *bytes, size_t length, size_t piece, size_t *sent)
{
    Rig rig;
    rig_open(&rig);
    Terminal *terminal = rig.terminal;
    const char *text = (const char *)bytes;
    rig_choose_type(&rig, bytes[1]);
    if (bytes[2] >= TERMINAL_WIDTH_MIN)
        terminal_set_width(terminal, bytes[2]);
    terminal_watch_for_emulation(terminal, text, length);
    terminal_set_emulation(terminal, emulation_find(bytes[0] % 2 == 0 ? "ADM3A" : "H19"));
    for (size_t at = HEADER; at < length; at += piece)
        terminal_write_emulated(terminal, text + at, length - at < piece ? length - at : piece,
                                require_no_codes, NULL);
    terminal_settle_emulation(terminal);

    *sent = terminal->output.length;
    REQUIRE(*sent <= BACKLOG_MAX + GROWTH_MAX * length);
    char *copy = malloc(*sent + 1);
    REQUIRE(copy != NULL);
    if (*sent > 0)
        memcpy(copy, bytes_front(&terminal->output), *sent);
    rig_close(&rig);
    return copy;
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    (void)target;
    if (length < HEADER)
        return;
    size_t whole_length;
    size_t split_length;
    char *whole = translate(bytes, length, length, &whole_length);
    char *split = translate(bytes, length, 1, &split_length);
    REQUIRE(whole_length == split_length && memcmp(whole, split, whole_length) == 0);
    free(whole);
    free(split);
}

static const Sample seeds[] = {
    SAMPLE("\0\0\0\032\033=%5HELLO\v\f\b\036\033T\033G4\033[1m\r\n"),
    SAMPLE("\1\2\0\033E\033Y%5\033J\033b\033l\033Ffac\033G\033j\033x5\033k\033z"),
    SAMPLE("\1\5\0\033Y7o\033K\033pX\033A\033o"),
    SAMPLE("\1\4\x14\033Y%5X\033H\033B\033C\033I"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\033"), SAMPLE("\033Y"), SAMPLE("\033="), SAMPLE("\r\n"), {0}};

const FuzzTarget emulation_target = {"emulation", run, seeds, words};
