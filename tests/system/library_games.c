/* The public library's games for one, played by reading what they print. Each game is new, so a
 * player that luck can beat has enough tries to make that all but impossible. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/library_visit.h"

enum {
    TRIES = 40
};

/* LANDER. */

typedef struct {
    double height, speed;
} Flight;

static Flight read_flight(const Visit *visit)
{
    const char *last_line = strrchr(visit->said, '\n');
    char *at = NULL;
    (void)strtod(last_line == NULL ? visit->said : last_line, &at); /* the time */
    const double height = strtod(at, &at);
    return (Flight){height, strtod(at, NULL)};
}

/* The least burn that lands gently, or leaves room to brake with some power to spare. */
static int choose_burn(Flight now, double gravity)
{
    const double braking = 0.8 * (8 - gravity);
    int burn = 0;
    for (; burn < 20; burn++) {
        const double pull = gravity - 0.4 * burn;
        const double contact_squared = now.speed * now.speed + 2 * pull * now.height;
        const Flight next = {now.height - 2 * (now.speed + pull), now.speed + 2 * pull};
        if (next.height <= 0 ? contact_squared < 20
                             : next.speed < sqrt(2 * braking * next.height + 9))
            break;
    }
    return burn;
}

static void lander_can_be_landed_on_every_world(void **state)
{
    (void)state;
    static const double gravities[] = {1.6, 3.7, 1.8};
    Visit *visit = visit_as_guest("m6800", "LANDER", "? ");
    for (int world = 0; world < (int)LENGTH_OF(gravities); world++) {
        int tries = 0;
        do {
            assert_true(tries++ < TRIES);
            visit_reply(visit, "%d", world + 1);
            while (visit_said(visit, "BURN? "))
                visit_reply(visit, "%d", choose_burn(read_flight(visit), gravities[world]));
        } while (!visit_said(visit, "A SAFE LANDING"));
    }
    assert_contains(visit_end(visit, "q"), "SIGNING OFF");
}

static void lander_falls_as_newton_says(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("m6800", "LANDER", "? ");
    assert_contains(visit_reply(visit, "Venus"), "PLEASE TYPE");
    visit_reply(visit, "1");
    const Flight start = read_flight(visit);
    for (const char *const *junk = WORDS("21", "-5", "1.5", "lots"); *junk != NULL; junk++)
        assert_contains(visit_reply(visit, "%s", *junk), "FROM 0 TO 20");
    while (visit_said(visit, "BURN? "))
        visit_reply(visit, "%s", "");
    const double speed = sqrt(start.speed * start.speed + 2 * 1.6 * start.height);
    assert_true(fabs(strtod(visit_after(visit, "CONTACT AT"), NULL) - speed) < 0.06);
    assert_contains(visit->said, "CRATER");

    visit_reply(visit, "3");
    while (visit_said(visit, "BURN? "))
        visit_reply(visit, "20");
    assert_contains(visit->said, "NO FUEL");
    assert_contains(visit->said, "CRATER");
    visit_end(visit, "Q");
}

/* KINGDOM. */

static int clamp(int value, int most)
{
    if (value < 0)
        return 0;
    return value < most ? value : most;
}

/* Allows for the worst that the forecasts can mean, and sets whoever has no field to digging. */
static void rule_for_a_year(Visit *visit)
{
    int idle = visit_number(visit, ": PEOPLE");
    const int fields = visit_number(visit, ", FIELDS");
    const int lacking = visit_number(visit, "TIDE OF ABOUT") + 6 - visit_number(visit, ", WALL");
    const int builders = clamp(lacking, idle);
    idle -= builders;
    const int raiders = visit_number(visit, "COUNTS ABOUT") + 3;
    const int guards = clamp(raiders, idle);
    idle -= guards;
    visit_reply(visit, "%d", builders);
    visit_reply(visit, "%d", guards);
    visit_reply(visit, "%d", clamp(idle - fields, idle));
    if (builders >= lacking)
        assert_contains(visit->said, "THE WALL HOLDS");
    if (guards == raiders)
        assert_contains(visit->said, "ROW AWAY");
}

static void kingdom_rewards_a_careful_ruler(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "KINGDOM", "? ");
    for (int tries = 0;; tries++) {
        assert_true(tries < TRIES);
        while (!visit_said(visit, "ANOTHER"))
            rule_for_a_year(visit);
        if (visit_said(visit, "THE GREAT"))
            break;
        visit_reply(visit, "Y");
    }
    assert_true(visit_number(visit, "ENDS WITH") >= 550);
    assert_contains(visit_end(visit, "N"), "FAREWELL");
}

static int compare_downwards(const void *a, const void *b)
{
    return *(const int *)b - *(const int *)a;
}

static void kingdom_keeps_the_ten_best_in_order(void **state)
{
    (void)state;
    enum {
        REIGNS = 13,
        KEPT = 10
    };
    Visit *visit = visit_as_guest("bazic", "KINGDOM", "? ");
    int scores[REIGNS];
    for (int count = 0, tries = 0; count < REIGNS; tries++) {
        assert_true(tries < REIGNS + TRIES);
        if (tries > 0)
            visit_reply(visit, "Y");
        while (!visit_said(visit, "ANOTHER"))
            rule_for_a_year(visit);
        if (visit_said(visit, "ENDS WITH"))
            scores[count++] = visit_number(visit, "ENDS WITH");
    }
    qsort(scores, REIGNS, sizeof scores[0], compare_downwards);
    const char *row = line_after(visit_after(visit, "THE BEST RULERS"));
    for (int place = 1; place <= KEPT; place++, row = line_after(row)) {
        const char *wanted = test_format("%3d%7d  GUEST ", place, scores[place - 1]);
        assert_memory_equal(row, wanted, strlen(wanted));
    }
    assert_memory_equal(row, "ANOTHER", strlen("ANOTHER"));
}

static void kingdom_deposes_a_foolish_one(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "KINGDOM", "? ");
    for (const char *const *junk = WORDS("101", "-1", "2.5", "all", ""); *junk != NULL; junk++)
        assert_contains(visit_reply(visit, "%s", *junk), "FROM 0 TO 100");
    visit_reply(visit, "100");
    assert_contains(visit_reply(visit, "1"), "FROM 0 TO 0");
    visit_reply(visit, "0");
    assert_contains(visit_reply(visit, "0"), "STARVE");
    while (!visit_said(visit, "ANOTHER")) {
        visit_reply(visit, "%d", visit_number(visit, ": PEOPLE"));
        visit_reply(visit, "0");
        visit_reply(visit, "0");
    }
    assert_contains(visit->said, "BARREL");
    visit_end(visit, "Q");
}

/* CAVE. */

enum {
    ROOMS = 20,
    ENTRANCE = 1
};

typedef struct {
    bool joins[ROOMS + 1][ROOMS + 1];
    bool is_visited[ROOMS + 1], is_safe[ROOMS + 1], is_deadly[ROOMS + 1];
    int room, stones;
    bool has_gold;
} Cave;

static void look_around(const Visit *visit, Cave *cave)
{
    const int room = cave->room = visit_number(visit, "\nROOM");
    cave->stones = visit_number(visit, "STONES");
    cave->has_gold |= visit_said(visit, "THE GOLD!");
    cave->is_visited[room] = cave->is_safe[room] = true;
    for (int other = 1; other <= ROOMS; other++)
        cave->joins[room][other] = cave->joins[other][room] = false;
    const bool is_calm = !visit_said(visit, "A DRAUGHT") && !visit_said(visit, "SNORING");
    for (const char *at = visit_after(visit, "TUNNELS TO"); *at != '.';) {
        char *end = NULL;
        const long other = strtol(at, &end, 10);
        assert_true(other >= 1 && other <= ROOMS);
        cave->joins[room][other] = cave->joins[other][room] = true;
        cave->is_safe[other] |= is_calm;
        at = end;
    }
}

/* The first step to the nearest room worth reaching, or 0. Only if `dares` may it be unknown. */
static int find_step(const Cave *cave, bool dares)
{
    int first_step[ROOMS + 1] = {0};
    int queue[ROOMS + 1] = {cave->room};
    for (int head = 0, tail = 1; head < tail; head++) {
        const int from = queue[head];
        for (int to = 1; to <= ROOMS; to++) {
            if (!cave->joins[from][to] || first_step[to] != 0 || to == cave->room ||
                cave->is_deadly[to] || !(dares || cave->is_safe[to]))
                continue;
            first_step[to] = head == 0 ? to : first_step[from];
            if (cave->has_gold && !dares ? to == ENTRANCE : !cave->is_visited[to])
                return first_step[to];
            queue[tail++] = to;
        }
    }
    return 0;
}

static void explore(Visit *visit)
{
    Cave cave = {0};
    look_around(visit, &cave);
    for (;;) {
        int step = find_step(&cave, false);
        step = step != 0 ? step : find_step(&cave, true);
        assert_int_not_equal(step, 0);
        if (!cave.is_safe[step] && cave.stones-- > 0) {
            visit_reply(visit, "throw %d", step);
            cave.is_deadly[step] = visit_said(visit, "SPLASH") || visit_said(visit, "THUD");
            cave.is_safe[step] = !cave.is_deadly[step];
            continue;
        }
        visit_reply(visit, "%d", step);
        if (cave.is_safe[step])
            assert_false(visit_said(visit, "NO FLOOR") || visit_said(visit, "A TAIL"));
        if (visit_said(visit, "ANOTHER"))
            return;
        look_around(visit, &cave);
    }
}

static void cave_yields_to_an_explorer_who_heeds_its_signs(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "CAVE", "? ");
    for (int tries = 0, wins = 0; wins < 3; tries++) {
        assert_true(tries < 3 * TRIES);
        explore(visit);
        wins += visit_said(visit, "YOU WIN");
        if (visit_said(visit, "YOU WIN"))
            assert_contains(visit->said,
                            test_format("%7d  GUEST", visit_number(visit, "YOUR SCORE IS")));
        visit_reply(visit, "Y");
    }
    assert_contains(visit_end(visit, "quit"), "THANKS");
}

static void cave_runs_out_of_stones_and_oil(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "CAVE", "? ");
    const int neighbour = visit_number(visit, "TUNNELS TO");
    assert_contains(visit_reply(visit, "xyzzy"), "THROWS A STONE");
    assert_contains(visit_reply(visit, "21"), "NO TUNNEL");
    assert_contains(visit_reply(visit, "map"), test_format("1 LEADS TO %d ", neighbour));
    for (int stone = 0; stone < 3; stone++)
        assert_contains(visit_reply(visit, "T%d", neighbour), "SOLID FLOOR");
    assert_contains(visit_reply(visit, "T%d", neighbour), "NO STONES");
    for (int move = 0; move < 30; move++)
        visit_reply(visit, "%d", move % 2 == 0 ? neighbour : ENTRANCE);
    assert_contains(visit->said, "THE LAMP GOES OUT");
    visit_end(visit, "no");
}

static void games_differ_from_one_visit_to_the_next(void **state)
{
    (void)state;
    static const struct {
        const char *dialect, *name, *first_reply;
    } games[] = {{"bazic", "CAVE", "M"}, {"m6800", "LANDER", "1"}, {"rca", "NIM", "1"}};
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(games); i++) {
        const char *openings[2];
        int tries = 0;
        do {
            assert_true(tries++ < 5);
            for (size_t n = 0; n < LENGTH_OF(openings); n++) {
                Visit *visit =
                    visit_begin(client_guest(server), games[i].dialect, games[i].name, "? ");
                openings[n] = visit_reply(visit, "%s", games[i].first_reply);
            }
        } while (strcmp(openings[0], openings[1]) == 0);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(lander_can_be_landed_on_every_world),
        TEST(lander_falls_as_newton_says),
        TEST(kingdom_rewards_a_careful_ruler),
        TEST(kingdom_keeps_the_ten_best_in_order),
        TEST(kingdom_deposes_a_foolish_one),
        TEST(cave_yields_to_an_explorer_who_heeds_its_signs),
        TEST(cave_runs_out_of_stones_and_oil),
        TEST(games_differ_from_one_visit_to_the_next),
    };
    return RUN_TESTS(tests, argc, argv);
}
