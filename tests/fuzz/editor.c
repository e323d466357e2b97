/* The line editor: the input is keys, after a byte each for the terminal's type, its width and the
 * style of line. A NUL, which the editor ignores, makes the next byte something the owner does,
 * except that two of them repeat the key before. */
#include <string.h>

#include "tests/fuzz/rig.h"
#include "tests/fuzz/target.h"

enum {
    HEADER = 3,
    REPEATS = 130,      /* a few of these overfill a line */
    REPEATS_UNTIL = 40, /* bytes into the input: they are slow, so there cannot be many */
};

static void drop_echo(Terminal *terminal)
{
    bytes_drop(&terminal->output, terminal->output.length);
}

static void press(Rig *rig, uint8_t key)
{
    Terminal *terminal = rig->terminal;
    drop_echo(terminal);
    link_receive(terminal, &key, 1);
    const Typed typed = rig_read_line(rig);
    /* Nothing of a password shows. */
    if (rig->style.hidden && typed == TYPED_NOTHING)
        REQUIRE(terminal->output.length == 0);
}

static void act(Rig *rig, uint8_t action)
{
    Terminal *terminal = rig->terminal;
    const uint8_t number = action / 8;
    switch (action % 8) {
    case 1:
        terminal_write(terminal, "\r\nANN: HELLO\r\n? ", 16);
        terminal_retype(terminal);
        break;
    case 2:
        terminal_remember(terminal,
                          &"10 PRINT \"\t\xC3\xA9\xE2\x82\xAC\",A,B$(1,2)\\GOTO 10"[number]);
        break;
    case 3:
        terminal_set_width(terminal, TERMINAL_WIDTH_MIN + number);
        break;
    case 4:
        terminal->display.echoes = !terminal->display.echoes;
        break;
    case 5:
        terminal_forget(terminal);
        break;
    default:
        /* The style changes only between lines. */
        press(rig, CONTROL('C'));
        rig_choose_style(rig, action);
    }
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    (void)target;
    if (length < HEADER)
        return;
    Rig rig;
    rig_open(&rig);
    rig.terminal->display.echoes = true;
    rig_choose_type(&rig, bytes[0]);
    if (bytes[1] >= TERMINAL_WIDTH_MIN)
        terminal_set_width(rig.terminal, bytes[1]);
    rig_choose_style(&rig, bytes[2]);
    for (size_t i = HEADER; i < length; i++) {
        if (bytes[i] != '\0' || i + 1 == length) {
            press(&rig, bytes[i]);
        } else if (bytes[++i] != '\0') {
            act(&rig, bytes[i]);
        } else {
            for (int count = 0; count < REPEATS && i < REPEATS_UNTIL; count++)
                press(&rig, bytes[i - 2]);
        }
    }
    rig_close(&rig);
}

static const Sample seeds[] = {
    SAMPLE("\0\x14\0"
           "10 PRINT \"caf\xC3\xA9\"\x7F\x7F\r\x1B[A\x1B[D\x1B[3~\x1B[HX\x1BOF\x15\r"),
    SAMPLE("\1\x14\0"
           "10 PRINT \"caf\xC3\xA9\"\x7F\x7F\r\x1B[A\x1B[D\x1B[3~\x1B[HX\x1BOF\x15\r"),
    SAMPLE("\1\x48\x42"
           "10 LET A=1\r\x01\x04=\x19XY\x19\x1A\x11\x07\x0E\r\0\2\x07@"),
    SAMPLE("\2\x50\x3E"
           "ab_c\n@X\0\0X\0\0X\0\0Y\0\0\0\1\r"),
    SAMPLE("\3\0\x80secret\b\x1B[A\r\0\6\x1B[A"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\x1B[A"),   SAMPLE("\x1B[B"),           SAMPLE("\x1B[C"),  SAMPLE("\x1B[D"),
    SAMPLE("\x1B[H"),   SAMPLE("\x1B[F"),           SAMPLE("\x1B[3~"), SAMPLE("\x1B[[A"),
    SAMPLE("\xC3\xA9"), SAMPLE("\xF0\x9F\x98\x80"), SAMPLE("X\0\0"),   {0},
};

const FuzzTarget editor_target = {"editor", run, seeds, words};
