/* The line editor, judged by what an ANSI screen would show. */
#include <stdlib.h>
#include <string.h>

#include "terminals/link.h"
#include "tests/support/check.h"

#define RIGHT "\x1B[C"
#define LEFT "\x1B[D"
#define HOME "\x1B[H"
#define END "\x1B[F"
#define DELETE "\x1B[3~"
#define WIDE "漢"
#define RIGHT_HALF "_" /* what the cell after a wide character holds */
#define ACCENT "\xCC\x81"
#define CONTROL_U "\x15"

enum {
    WIDTH = 20,
    ROWS = 12,
    LINE_LENGTH_MAX = 70
};

/* A cell holds the bytes of one UTF-8 character. */
typedef struct {
    char cells[ROWS * WIDTH][5];
    size_t cursor;
    bool is_at_margin; /* it has printed in the last column, and wraps only if more comes */
} Screen;

static const char *take_sequence(Screen *screen, const char *at)
{
    char *letter = NULL;
    const size_t count = strtoul(at + strlen("\x1B["), &letter, 10);
    if (*letter == 'A') {
        assert_in_range(count, 1, screen->cursor / WIDTH);
        screen->cursor -= count * WIDTH;
    } else {
        assert_int_equal(*letter, 'C');
        assert_in_range(count, 1, WIDTH - 1 - screen->cursor % WIDTH);
        screen->cursor += count;
    }
    return letter + 1;
}

static const char *take_character(Screen *screen, const char *at)
{
    const bool is_wide = strncmp(at, WIDE, strlen(WIDE)) == 0;
    screen->cursor += screen->is_at_margin || (is_wide && screen->cursor % WIDTH == WIDTH - 1);
    assert_true(screen->cursor < LENGTH_OF(screen->cells));
    char *cell = screen->cells[screen->cursor];
    size_t size = 0;
    do
        cell[size++] = *at++;
    while (size < 4 && (*at & 0xC0) == 0x80);
    cell[size] = '\0';
    if (is_wide)
        memcpy(screen->cells[++screen->cursor], RIGHT_HALF, sizeof RIGHT_HALF);
    screen->is_at_margin = screen->cursor % WIDTH == WIDTH - 1;
    screen->cursor += !screen->is_at_margin;
    return at;
}

static void show(Screen *screen, const char *at)
{
    while (*at != '\0') {
        if ((uint8_t)*at >= ' ') {
            at = take_character(screen, at);
            continue;
        }
        screen->is_at_margin = false;
        if (*at == '\b')
            screen->cursor -= screen->cursor % WIDTH > 0;
        else if (*at == '\r')
            screen->cursor -= screen->cursor % WIDTH;
        at = *at == '\x1B' ? take_sequence(screen, at) : at + 1;
    }
}

static void free_terminal(void *thing)
{
    Terminal *terminal = thing;
    bytes_free(&terminal->output);
    editor_forget(&terminal->editor);
}

/* One with no link, just after a prompt. */
static Terminal *open_terminal(void)
{
    static const Transport nowhere = {0};
    Terminal *terminal = test_memory(sizeof *terminal);
    terminal->transport = &nowhere;
    test_defer(free_terminal, terminal);
    link_init_display(terminal);
    terminal->display.width = WIDTH;
    terminal->display.echoes = true;
    terminal->display.column = 1;
    return terminal;
}

static const char *echo_of(Terminal *terminal, const char *key)
{
    for (; *key != '\0'; key++)
        assert_false(editor_key(&terminal->editor, &(LineStyle){0}, (uint8_t)*key));
    Bytes *output = &terminal->output;
    if (output->length == 0)
        return "";
    const char *echo = test_format("%.*s", (int)output->length, (const char *)bytes_front(output));
    bytes_drop(output, output->length);
    return echo;
}

/* What the line should be. */
typedef struct {
    const char *characters[LINE_LENGTH_MAX];
    size_t length, cursor;
} Model;

static void model_key(Model *model, const char *key)
{
    const char **characters = model->characters;
    const bool rubs_out = strcmp(key, "\b") == 0 && model->cursor > 0;
    model->cursor -= rubs_out || (strcmp(key, LEFT) == 0 && model->cursor > 0);
    const size_t after = model->length - model->cursor;
    if (rubs_out || (strcmp(key, DELETE) == 0 && after > 0)) {
        memmove(characters + model->cursor, characters + model->cursor + 1,
                (after - 1) * sizeof *characters);
        model->length--;
    } else if (strcmp(key, RIGHT) == 0) {
        model->cursor += after > 0;
    } else if (strcmp(key, HOME) == 0 || strcmp(key, END) == 0) {
        model->cursor = strcmp(key, HOME) == 0 ? 0 : model->length;
    } else if (strcmp(key, CONTROL_U) == 0) {
        model->length = model->cursor = 0;
    } else if ((uint8_t)key[0] >= ' ') {
        memmove(characters + model->cursor + 1, characters + model->cursor,
                after * sizeof *characters);
        characters[model->cursor++] = key;
        model->length++;
    }
}

static void assert_cell_shows(const Screen *screen, size_t place, const char *character)
{
    assert_string_equal(screen->cells[place][0] != '\0' ? screen->cells[place] : " ", character);
}

static void assert_screen_shows(const Screen *screen, const Model *model)
{
    size_t place = 0;
    assert_cell_shows(screen, place++, "*");
    size_t cursor = place;
    for (size_t i = 0; i < model->length; i++) {
        const bool is_wide = strcmp(model->characters[i], WIDE) == 0;
        if (is_wide && place % WIDTH == WIDTH - 1)
            assert_cell_shows(screen, place++, " ");
        assert_cell_shows(screen, place++, model->characters[i]);
        if (is_wide)
            assert_cell_shows(screen, place++, RIGHT_HALF);
        cursor = i < model->cursor ? place : cursor;
    }
    while (place < LENGTH_OF(screen->cells))
        assert_cell_shows(screen, place++, " ");
    assert_int_equal(screen->cursor + screen->is_at_margin, cursor);
}

static void the_screen_follows_any_editing_of_a_wrapped_line(void **state)
{
    (void)state;
    static const char *const keys[] = {"A",  "B",  "C",  WIDE,  WIDE,  "é",    "€",  "𝑥",
                                       "\b", LEFT, LEFT, RIGHT, RIGHT, DELETE, HOME, END};
    Terminal *editing = open_terminal();
    Screen screen = {0};
    Model model = {0};
    show(&screen, "*");
    unsigned short seed[3] = {1, 2, 3};
    for (int i = 0; i < 20000; i++) {
        const char *key = model.length == LINE_LENGTH_MAX
                              ? CONTROL_U
                              : keys[(size_t)nrand48(seed) % LENGTH_OF(keys)];
        model_key(&model, key);
        show(&screen, echo_of(editing, key));
        assert_screen_shows(&screen, &model);
    }
}

static void rubbing_out_blanks_the_columns_that_a_character_took(void **state)
{
    (void)state;
    Terminal *editing = open_terminal();
    echo_of(editing, "e" ACCENT WIDE "😀");
    assert_int_equal(terminal_column(editing), 1 + 1 + 2 + 2);
    assert_string_equal(echo_of(editing, "\b"), "\b\b  \b\b");
    assert_string_equal(echo_of(editing, "\b"), "\b\b  \b\b");
    assert_string_equal(echo_of(editing, "\b"), "\b \b");
    assert_int_equal(editing->editor.length, 0);
    assert_int_equal(terminal_column(editing), 1);

    editing->display.is_seven_bit = true; /* where it is shown as one question mark */
    echo_of(editing, WIDE);
    assert_string_equal(echo_of(editing, "\b"), "\b \b");
}

static size_t effort_of(Terminal *terminal, const char *keys)
{
    terminal->editor.effort = 0;
    echo_of(terminal, keys);
    return terminal->editor.effort;
}

static void keys_cost_no_more_on_a_long_line_than_on_a_short_one(void **state)
{
    (void)state;
    static const char keys[] = "x\b" WIDE "\b" LEFT "y\b" RIGHT;
    size_t efforts[2];
    for (size_t i = 0; i < LENGTH_OF(efforts); i++) {
        Terminal *editing = open_terminal();
        editing->display.width = 1000;
        echo_of(editing, test_format("%s%s", test_repeat(WIDE, i == 0 ? 2 : 130), keys));
        efforts[i] = effort_of(editing, keys);
    }
    assert_int_equal(efforts[0], efforts[1]);
}

static void copying_into_mid_line_draws_the_rest_once(void **state)
{
    (void)state;
    Terminal *editing = open_terminal();
    terminal_remember(editing, test_repeat("A", LINE_CAPACITY / 2));
    echo_of(editing, test_format("%s" HOME, test_repeat("B", LINE_CAPACITY / 2)));
    editing->editor.previous_at = 0;
    editor_key(&editing->editor, &(LineStyle){.has_north_star_keys = true}, CONTROL('G'));
    assert_int_equal(editing->editor.length, LINE_CAPACITY);
    assert_in_range(editing->output.length, LINE_CAPACITY, 2 * LINE_CAPACITY);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(the_screen_follows_any_editing_of_a_wrapped_line),
        TEST(rubbing_out_blanks_the_columns_that_a_character_took),
        TEST(keys_cost_no_more_on_a_long_line_than_on_a_short_one),
        TEST(copying_into_mid_line_draws_the_rest_once),
    };
    return RUN_TESTS(tests, argc, argv);
}
