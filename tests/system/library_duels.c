/* The public library's games for two, played by reading what they print. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/library_visit.h"

/* NIM. */

enum {
    NIM_ROWS = 4
};

/* Reads the rows, and gives their exclusive or: 0 if whoever moves next should lose. */
static int read_rows(const Visit *visit, int rows[NIM_ROWS])
{
    int sum = 0;
    for (int i = 0; i < NIM_ROWS; i++) {
        rows[i] = visit_number(visit, test_format("%c (", 'A' + i));
        sum ^= rows[i];
    }
    return sum;
}

/* Plays as well as can be, from the side that should win or the other. */
static void play_nim(Visit *visit, bool takes_winning_side)
{
    int rows[NIM_ROWS];
    int sum = read_rows(visit, rows);
    const bool goes_first = (sum != 0) == takes_winning_side;
    visit_reply(visit, goes_first ? "yes" : "no");
    for (bool has_rows = goes_first; !visit_said(visit, "ANOTHER"); has_rows = false) {
        if (!has_rows)
            sum = read_rows(visit, rows);
        assert_int_equal(sum != 0, takes_winning_side);
        int row = 0;
        while (row < NIM_ROWS - 1 && (sum == 0 ? rows[row] == 0 : (rows[row] ^ sum) > rows[row]))
            row++;
        visit_reply(visit, "%c %d", 'a' + row, sum == 0 ? 1 : rows[row] - (rows[row] ^ sum));
    }
}

static void nim_loses_only_when_it_must(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("rca", "NIM", "? ");
    visit_reply(visit, "3");
    for (int round = 1; round <= 5; round++) {
        play_nim(visit, true);
        assert_contains(visit->said, "YOU WIN");
        visit_reply(visit, "Y");
        play_nim(visit, false);
        assert_contains(visit->said, test_format("I WIN.\r\nGAMES: YOU %d, ME %d.", round, round));
        visit_reply(visit, "Y");
    }
    assert_contains(visit_end(visit, "Q"), "THANKS");
}

static void nim_refuses_silly_moves_from_any_terminal(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    static const ClientKind kinds[] = {CLIENT_CHARACTER, CLIENT_LINE, CLIENT_RAW};
    for (size_t i = 0; i < LENGTH_OF(kinds); i++) {
        Client *client = client_connect(server, kinds[i]);
        client_log_in(client, "GUEST", NULL);
        client_expect_prompt(client);
        client_type(client, "LOAD $NIM");
        client_type(client, "RUN");
        client_expect(client, "PERFECTLY? ");
        Visit visit = {.client = client, .question = "? "};
        assert_contains(visit_reply(&visit, "7"), "PERFECTLY");
        visit_reply(&visit, "1");
        assert_contains(visit_reply(&visit, "maybe"), "FIRST");
        visit_reply(&visit, "Y");
        for (const char *const *move = WORDS("", "E1", "A0", "3", "(*"); *move != NULL; move++)
            assert_contains(visit_reply(&visit, "%s", *move), "SUCH AS B3");
        assert_contains(visit_reply(&visit, "A99999999"), "THAT ROW HAS");
    }
}

/* CODE. A code is a number in base 6, and a mark is ten times the hits plus the near. */

enum {
    CODES = 6 * 6 * 6 * 6,
    ALL_HITS = 40
};

static int mark_guess(int guess, int secret)
{
    int in_guess[6] = {0};
    int in_secret[6] = {0};
    int hits = 0;
    for (int place = 0; place < 4; place++, guess /= 6, secret /= 6) {
        hits += guess % 6 == secret % 6;
        in_guess[guess % 6]++;
        in_secret[secret % 6]++;
    }
    int shared = 0;
    for (int digit = 0; digit < 6; digit++)
        shared += in_guess[digit] < in_secret[digit] ? in_guess[digit] : in_secret[digit];
    return 10 * hits + shared - hits;
}

/* Gives the number of guesses. Taking the lowest code that fits never needs ten. */
static int break_code(Visit *visit)
{
    bool is_ruled_out[CODES] = {false};
    int count = 0;
    for (int guess = 0; guess < CODES; guess++) {
        if (is_ruled_out[guess])
            continue;
        count++;
        visit_reply(visit, count % 2 == 0 ? "%d%d%d%d" : "%d,%d, %d %d", guess / 216 + 1,
                    guess / 36 % 6 + 1, guess / 6 % 6 + 1, guess % 6 + 1);
        const int mark = 10 * visit_number(visit, "HITS") + visit_number(visit, "NEAR");
        if (mark == ALL_HITS)
            return count;
        for (int code = 0; code < CODES; code++)
            is_ruled_out[code] |= mark_guess(guess, code) != mark;
    }
    test_fail("no code fits the program's marks");
}

static int have_code_broken(Visit *visit, int secret)
{
    int count = 0;
    for (int mark = 0; mark != ALL_HITS; count++) {
        const char *digits = visit_after(visit, "I GUESS ");
        int guess = 0;
        for (int place = 0; place < 4; place++)
            guess = 6 * guess + digits[place] - '1';
        mark = mark_guess(guess, secret);
        visit_reply(visit, "%d %d", mark / 10, mark % 10);
    }
    return count;
}

static void code_is_broken_both_ways(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("m6800", "CODE", "? ");
    for (const char *const *junk = WORDS("", "123", "12345", "1270", "red"); *junk != NULL; junk++)
        assert_contains(visit_reply(visit, "%s", *junk), "FOUR DIGITS FROM 1 TO 6");
    static const int secrets[] = {0, 373, CODES - 1};
    for (size_t i = 0; i < LENGTH_OF(secrets); i++) {
        const int mine = break_code(visit);
        assert_int_equal(visit_number(visit, "YOU BROKE IT WITH GUESS"), mine);
        assert_contains(visit_reply(visit, "3 3"), "ADD UP TO 4 OR LESS");
        const int its = have_code_broken(visit, secrets[i]);
        assert_int_equal(visit_number(visit, "I BROKE IT WITH GUESS"), its);
        if (mine == its)
            assert_contains(visit->said, "DRAW");
        else
            assert_contains(visit->said, mine < its ? "YOU WIN" : "I WIN");
        visit_reply(visit, "y");
    }
    break_code(visit);
    assert_contains(visit_reply(visit, "3,1"), "NO CODE FITS");
    assert_contains(visit_end(visit, "N"), "THANKS");
}

/* FOUR. A side's pieces are bits, seven to a column, so that lines cannot run from one column into
 * the next. */

enum {
    COLUMNS = 7,
    ROWS = 6,
    STRIDE = ROWS + 1,
    WON = 1000
};

typedef struct {
    uint64_t mover, other;
} Board;

static uint64_t square(int column, int row)
{
    return (uint64_t)1 << (column * STRIDE + row);
}

static bool has_four(uint64_t pieces)
{
    static const int steps[] = {1, STRIDE - 1, STRIDE, STRIDE + 1};
    for (size_t i = 0; i < LENGTH_OF(steps); i++) {
        const uint64_t pairs = pieces & (pieces >> steps[i]);
        if ((pairs & (pairs >> (2 * steps[i]))) != 0)
            return true;
    }
    return false;
}

static Board read_board(const Visit *visit)
{
    const char *line = visit_after(visit, "  1  2  3  4  5  6  7\r\n");
    const ptrdiff_t line_length = 3 * COLUMNS + 2;
    Board board = {0};
    line -= line_length;
    for (int row = 0; row < ROWS; row++) {
        line -= line_length;
        for (int column = 0; column < COLUMNS; column++) {
            board.mover |= line[3 * column + 2] == 'X' ? square(column, row) : 0;
            board.other |= line[3 * column + 2] == 'O' ? square(column, row) : 0;
        }
    }
    return board;
}

/* The square that a piece would drop to, or 0 if the column is full. */
static uint64_t landing(Board board, int column)
{
    for (int row = 0; row < ROWS; row++) {
        if (((board.mover | board.other) & square(column, row)) == 0)
            return square(column, row);
    }
    return 0;
}

/* Alpha-beta search that knows only wins, and otherwise likes the middle. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than `depth` */
static int search(Board board, int depth, int low, int high, int *choice)
{
    static const int order[COLUMNS] = {3, 2, 4, 1, 5, 0, 6};
    bool can_move = false;
    for (int i = 0; i < COLUMNS && depth > 0 && low < high; i++) {
        const uint64_t piece = landing(board, order[i]);
        if (piece == 0)
            continue;
        can_move = true;
        const Board next = {board.other, board.mover | piece};
        int ignored = 0;
        const int value =
            has_four(next.other) ? WON + depth : -search(next, depth - 1, -high, -low, &ignored);
        if (value > low) {
            low = value;
            *choice = order[i];
        }
    }
    return can_move ? low : 0;
}

static void play_four(Visit *visit, int depth)
{
    while (!visit_said(visit, "ANOTHER")) {
        int column = 0;
        search(read_board(visit), depth, -2 * WON, 2 * WON, &column);
        visit_reply(visit, "%d", column + 1);
        const Board board = read_board(visit);
        assert_int_equal(visit_said(visit, "YOU WIN"), has_four(board.mover));
        assert_int_equal(visit_said(visit, "I WIN"), has_four(board.other));
    }
}

static void play_four_until(Visit *visit, int depth, const char *outcome)
{
    for (int game = 0; game < 200; game++) {
        play_four(visit, depth);
        if (visit_said(visit, outcome))
            return;
        visit_reply(visit, "Y");
    }
    test_fail("no game ended with %s", outcome);
}

static void four_beats_a_careless_player_and_not_a_careful_one(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "FOUR", "? ");
    for (const char *const *junk = WORDS("", "0", "8", "-3", ".4", "left"); *junk != NULL; junk++)
        assert_contains(visit_reply(visit, "%s", *junk), "FROM 1 TO 7");
    visit_reply(visit, "4");
    play_four_until(visit, 1, "I WIN");
    visit_reply(visit, "Y");
    play_four_until(visit, 8, "YOU WIN");
    assert_contains(visit_end(visit, "n"), "THANKS");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(nim_loses_only_when_it_must),
        TEST(nim_refuses_silly_moves_from_any_terminal),
        TEST(code_is_broken_both_ways),
        TEST(four_beats_a_careless_player_and_not_a_careful_one),
    };
    return RUN_TESTS(tests, argc, argv);
}
