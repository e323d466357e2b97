/* The public library's pictures and tools. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/library_visit.h"

static int star_column(const char *line)
{
    const size_t column = strcspn(line, "*\n");
    assert_int_equal(line[column], '*');
    return (int)column;
}

static void plot_draws_each_curve_to_scale(void **state)
{
    (void)state;
    enum {
        STEPS = 48,
        AXIS = 35,
        REACH = 30
    };
    Visit *visit = visit_as_guest("alpha16", "PLOT", "?");
    assert_contains(visit_reply(visit, "sine"), "PLEASE TYPE");
    assert_contains(visit_reply(visit, "1"), "WAVES");
    assert_contains(visit_reply(visit, "9"), "WAVES");
    visit_reply(visit, "3");
    const char *line = visit_after(visit, "-+\r\n");
    for (int i = 0; i <= STEPS; i++, line = line_after(line)) {
        const double x = (double)i / STEPS;
        const double y = exp(-3 * x) * cos(3 * 2 * M_PI * x);
        assert_true(fabs(star_column(line) - (AXIS + REACH * y)) < 0.51);
    }
    for (int curve = 2; curve <= 5; curve++) {
        visit_reply(visit, "%d", curve);
        visit_reply(visit, "2");
        line = visit_after(visit, "-+\r\n");
        int farthest = 0;
        for (int i = 0; i <= STEPS; i++, line = line_after(line)) {
            const int distance = abs(star_column(line) - AXIS);
            farthest = distance > farthest ? distance : farthest;
        }
        assert_int_equal(farthest, REACH);
    }
    visit_end(visit, "0");
}

static void reply_each(Visit *visit, const char *const *replies)
{
    for (; *replies != NULL; replies++)
        visit_reply(visit, "%s", *replies);
}

static void solve_finds_the_answer_or_says_there_is_none(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("alpha16", "SOLVE", "?");
    for (const char *const *junk = WORDS("two", "-", "1.2.3", "3-", "99999999999999999999999");
         *junk != NULL; junk++)
        assert_contains(visit_reply(visit, "%s", *junk), "PLEASE TYPE");
    assert_contains(visit_reply(visit, "7"), "HOW MANY EQUATIONS");

    /* The zero at the start calls for an exchange of rows. */
    reply_each(visit,
               WORDS("3", "0", "2", "1", "-1.5", "1", "-1", "+2", "5", ".5", "1", "-4", "-1.5"));
    assert_true(fabs(strtod(visit_after(visit, "X ="), NULL) - 3) < 1e-4);
    assert_true(fabs(strtod(visit_after(visit, "Y ="), NULL) + 1) < 1e-4);
    assert_true(fabs(strtod(visit_after(visit, "Z ="), NULL) - 0.5) < 1e-4);

    reply_each(visit, WORDS("2", "1", "3", "5", "0.1", "0.3", "9"));
    assert_contains(visit->said, "NO SINGLE ANSWER");
    reply_each(visit, WORDS("1", "0", "0"));
    assert_contains(visit->said, "NO SINGLE ANSWER");
    reply_each(visit, WORDS("1", ".00000001", "999999"));
    assert_contains(visit->said, "TOO LARGE");
    visit_end(visit, "q");
}

enum {
    MAZE_COLUMNS = 22,
    MAZE_ROWS = 12,
    MAZE_LINE = 3 * MAZE_COLUMNS + 3 /* with the last wall, CR and LF */
};

/* Walks from a cell by every opening but the one it came by, and counts the cells. The marked
 * cells must be just those that lead to the exit. A loop in the maze fails the test. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the maze has cells */
static bool walk_maze(const char *cell, const char *from, const char *exit, int *count)
{
    static const ptrdiff_t steps[][2] = {
        {-1, -3}, {2, 3}, {-MAZE_LINE, -2L * MAZE_LINE}, {MAZE_LINE, 2L * MAZE_LINE}};
    assert_true(++*count <= MAZE_COLUMNS * MAZE_ROWS);
    bool leads_out = cell == exit;
    for (size_t i = 0; i < LENGTH_OF(steps); i++) {
        const bool is_outer_door = (from == NULL && steps[i][0] == -MAZE_LINE) ||
                                   (cell == exit && steps[i][0] == MAZE_LINE);
        if (is_outer_door)
            assert_int_equal(cell[steps[i][0]], ' ');
        else if (cell[steps[i][0]] == ' ' && cell + steps[i][1] != from)
            leads_out |= walk_maze(cell + steps[i][1], cell, exit, count);
    }
    assert_int_equal(*cell, leads_out ? '(' : ' ');
    return leads_out;
}

static void maze_has_one_way_through_and_shows_it(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("alpha16", "MAZE", "?");
    assert_contains(visit_reply(visit, "1 April"), "PLEASE TYPE");
    reply_each(visit, WORDS("1973", "4", "3"));
    const char *first = visit->said;
    reply_each(visit, WORDS("2", "1974", "3"));
    assert_string_not_equal(visit->said, first);
    reply_each(visit, WORDS("2", "1973", "3"));
    assert_string_equal(visit->said, first);

    visit_reply(visit, "1");
    const char *entrance = visit_after(visit, "!");
    const char *exit = entrance + 2L * MAZE_LINE * (MAZE_ROWS - 1) + 3L * (MAZE_COLUMNS - 1);
    int count = 0;
    assert_true(walk_maze(entrance, NULL, exit, &count));
    assert_int_equal(count, MAZE_COLUMNS * MAZE_ROWS);
    visit_end(visit, "0");
}

/* Compares a picture with the set worked out in doubles, which may differ at a few edge points. */
static void assert_shows_the_set(const char *line, double u, double v, double step, int limit)
{
    int wrong = 0;
    for (int row = 0; row < 24; row++, line = line_after(line)) {
        for (int column = 0; column < 66; column++) {
            const double a = u + (column - 32.5) * step;
            const double b = v - (row - 11.5) * step * 2.2;
            double x = a;
            double y = b;
            int n = 0;
            for (; n < limit && x * x + y * y <= 4; n++) {
                const double next_x = x * x - y * y + a;
                y = 2 * x * y + b;
                x = next_x;
            }
            wrong += (line[column] == '#') != (n == limit);
        }
    }
    assert_in_range(wrong, 0, 4);
}

static void mandel_draws_the_set_and_looks_closer(void **state)
{
    (void)state;
    const double step = 0.047;
    Visit *visit = visit_as_guest("lll", "MANDEL", "WHICH:");
    assert_shows_the_set(line_after(visit_after(visit, "EDGE.\r\n")), -0.7, 0, step, 30);
    assert_contains(visit_reply(visit, "2.5"), "PLEASE TYPE");
    assert_shows_the_set(line_after(visit_reply(visit, "3")), -0.7 + 22 * step, 8 * 2.2 * step,
                         step / 3, 60);
    visit_reply(visit, "10");
    for (int zoom = 0; zoom < 8; zoom++)
        assert_lacks(visit_reply(visit, "%d", zoom == 0 ? 4 : 5), "FLOW IN LINE");
    assert_contains(visit_reply(visit, "5"), "MY DIGITS END HERE");
    visit_end(visit, "0");
}

static void banner_prints_across_and_along(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "BANNER", "? ");
    reply_each(visit, WORDS("hi", "sideways", "1"));
    assert_contains(visit->said, "#   # #####\r\n"
                                 "#   #   #\r\n"
                                 "#####   #\r\n"
                                 "#   #   #\r\n"
                                 "#   # #####\r\n");

    /* A word that does not fit starts a new line, and one that never could is broken. */
    reply_each(visit, WORDS("ABCDEFGHIJ LL", "1"));
    assert_contains(visit->said, "\r\n\r\n#     #\r\n");
    reply_each(visit, WORDS("MMMMMMMMMMMML ~\xc3\xa9", "1"));
    assert_contains(visit->said, "\r\n\r\n#            ###");

    reply_each(visit, WORDS("L", "2"));
    assert_contains(visit->said, test_format("%10s%s\r\n", "", test_repeat("L", 50)));
    assert_contains(visit->said, test_repeat("          LLLLLLLLLL\r\n", 12));
    visit_end(visit, "");
}

static Visit *open_book(const TestServer *server)
{
    Client *client = client_user(server, "ann", "secret word");
    return visit_begin(client, "bazic", "ADDRESS", "? ");
}

static void the_address_book_outlasts_a_crash(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ann", "secret word");
    Visit *visit = open_book(server);
    assert_contains(visit_reply(visit, "xyzzy"), "PLEASE TYPE");
    reply_each(visit, WORDS("add", "Zoe", "555 0100", "1 Quay St, Saltmarsh", "A", "Max", "", ""));
    reply_each(visit, WORDS("A", " Abe", "555 0199 extension 12"));
    assert_contains(visit->said, "ROOM FOR 15");
    reply_each(visit, WORDS("555 0199", "The Mill", "A", "zoe"));
    assert_contains(visit->said, "ALREADY");
    reply_each(visit, WORDS("D", "Ma"));
    assert_contains(visit->said, "NOT IN THE BOOK");
    reply_each(visit, WORDS("D", "max"));
    assert_contains(visit->said, "DELETED");

    test_server_kill(server);
    test_server_launch(server);
    visit = open_book(server);
    assert_int_equal(visit_number(visit, "BOOK:"), 2);
    assert_contains(visit_reply(visit, "L"),
                    test_format("%-20s%-16s%-34s\r\n%-20s%-16s%-34s\r\nFOUND: 2", "ABE", "555 0199",
                                "THE MILL", "ZOE", "555 0100", "1 QUAY ST, SALTMARSH"));
    reply_each(visit, WORDS("F", "quay"));
    assert_contains(visit->said, "ZOE");
    assert_lacks(visit->said, "ABE");
    visit_end(visit, "Q");
}

static void the_address_book_holds_a_hundred(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "ADDRESS", "? ");
    for (int i = 0; i < 100; i++)
        reply_each(visit, WORDS("A", test_format("N%02d", i * 37 % 100), "1", "HERE"));
    assert_contains(visit_reply(visit, "A"), "FULL");
    visit_end(visit, "Q");
    visit_reply(visit, "RUN");
    const char *line = visit_reply(visit, "L");
    for (int i = 0; i < 100; i++, line = line_after(line))
        assert_memory_equal(line, test_format("N%02d", i), 3);
}

static void the_address_book_leaves_another_file_alone(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_command(client, "10 REM MINE");
    client_command(client, "SAVE PEOPLE");
    library_load(client, "bazic", "ADDRESS");
    assert_contains(client_command(client, "RUN"), "NOT AN ADDRESS BOOK");
    assert_contains(client_command(client, "SHOW PEOPLE"), "10 REM MINE");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(plot_draws_each_curve_to_scale),
        TEST(solve_finds_the_answer_or_says_there_is_none),
        TEST(maze_has_one_way_through_and_shows_it),
        TEST(mandel_draws_the_set_and_looks_closer),
        TEST(banner_prints_across_and_along),
        TEST(the_address_book_outlasts_a_crash),
        TEST(the_address_book_holds_a_hundred),
        TEST(the_address_book_leaves_another_file_alone),
    };
    return RUN_TESTS(tests, argc, argv);
}
