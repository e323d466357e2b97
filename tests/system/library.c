/* The public library as a whole: how it is stocked, and what holds for every program. */
#include <glob.h>
#include <string.h>

#include "interp/text/characters.h"
#include "tests/support/library_visit.h"

typedef struct {
    char dialect[16], name[16];
    const char *text;
} Program;

/* The programs in the source tree, and after them one with no text. */
static const Program *source_programs(void)
{
    static const char folder[] = TSBASIC_SOURCE "/deploy/library/";
    glob_t found;
    assert_int_equal(glob(test_format("%s*/*.bas", folder), 0, NULL, &found), 0);
    Program *programs = test_memory((found.gl_pathc + 1) * sizeof *programs);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i] + strlen(folder);
        const size_t slash = strcspn(path, "/");
        assert_true(slash < sizeof programs->dialect);
        memcpy(programs[i].dialect, path, slash);
        for (size_t at = 0; path[slash + 1 + at] != '.' && at + 1 < sizeof programs->name; at++)
            programs[i].name[at] = upper_case(path[slash + 1 + at]);
        programs[i].text = capture_file(found.gl_pathv[i]).bytes;
    }
    globfree(&found);
    return programs;
}

static size_t count_lines(const char *text, const char *first_characters)
{
    size_t count = 0;
    for (; *text != '\0'; text = line_after(text))
        count += strchr(first_characters, *text) != NULL;
    return count;
}

static void a_new_system_has_programs_in_every_dialect(void **state)
{
    (void)state;
    const char *catalog = client_command(client_guest(test_server_start(NULL)), "CATALOG $");
    assert_true(count_lines(catalog, "$") >= 12);
    for (const char *const *dialect = WORDS("alpha16", "altair", "bazic", "lll", "m6800", "rca");
         *dialect != NULL; dialect++)
        assert_contains(catalog, *dialect);
}

static void a_wrong_name_points_to_the_library(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "LOAD nim"), "Did you mean $NIM?");
    assert_contains(client_command(client, "LOAD $CHESS"), "CATALOG $ lists them.");
    assert_contains(client_command(client, "LOAD CHESS"), "CATALOG lists them.");
    library_load(client, "m6800", "CODE");
    assert_contains(client_command(client, "LOAD NIM"), "Did you mean $NIM?");
}

static void every_program_lists_whole_on_a_teletype(void **state)
{
    (void)state;
    static const char digits[] = "0123456789";
    Client *client = client_guest(test_server_start(NULL));
    for (const Program *program = source_programs(); program->text != NULL; program++) {
        library_load(client, program->dialect, program->name);
        const char *listing = client_command(client, "LIST");
        assert_fits_teletype(listing);
        assert_int_equal(count_lines(listing, digits), count_lines(program->text, digits));

        /* ALPHA-16 has no way to know a small letter but to compare with one. */
        for (const char *at = program->text; *at != '\0'; at++) {
            if (*at > '_' && strncmp(at - 1, "\"q\"", 3) != 0)
                test_fail("%s has a character that a Teletype lacks: %.20s", program->name, at);
        }
    }
}

static void the_tour_and_the_manual_name_every_program(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "TOUR", "QUIT: ");
    visit->question = "PRINT? ";
    visit_reply(visit, "what");
    visit->question = "QUIT: ";
    assert_contains(visit_reply(visit, "16"), "RIGHT!");
    assert_contains(visit->said, " 1\r\n 4\r\n 9\r\n 16\r\n");
    for (int page = 2; page <= 4; page++)
        assert_contains(visit_reply(visit, "%s", ""), test_format("%d. ", page));
    const char *last_page = visit_end(visit, "");
    const char *manual = capture_file(TSBASIC_SOURCE "/docs/library.md").bytes;
    for (const Program *program = source_programs(); program->text != NULL; program++) {
        assert_contains(last_page, test_format(" %s", program->name));
        assert_contains(manual, test_format("| `$%s` | %s |", program->name, program->dialect));
    }
}

static void the_tours_advice_works_after_leaving_early(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("bazic", "TOUR", "QUIT: ");
    assert_contains(visit_end(visit, "q"), "SCR TO ERASE");
    Client *client = visit->client;
    client_send(client, "SCR\r10 FOR I=1 TO 4\r20 PRINT I*I\r30 NEXT I\r40 END\r/SAVE NAME\r");
    client_expect(client, "Saved NAME.");
    client_send(client, "SCR\r/LOAD NAME\rRUN\r");
    client_expect(client, " 9\r\n 16\r\nREADY");
}

static void what_the_operator_removed_does_not_come_back(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    assert_status(test_server_admin(server, NULL, WORDS("file", "remove", "$", "NIM")), 0);
    test_server_restart(server);
    const char *catalog = client_command(client_guest(server), "CATALOG $");
    assert_lacks(catalog, "$NIM");
    assert_contains(catalog, "$CAVE");

    /* Nor does an empty library pass for a new one. */
    test_server_stop(server);
    for (const Program *program = source_programs(); program->text != NULL; program++) {
        if (strcmp(program->name, "NIM") != 0)
            assert_status(
                test_server_admin(server, NULL, WORDS("file", "remove", "$", program->name)), 0);
    }
    assert_status(test_server_admin(server, NULL, WORDS("file", "remove", "$", "CHOICES")), 0);
    test_server_launch(server);
    assert_int_equal(count_lines(client_command(client_guest(server), "CATALOG $"), "$"), 0);
}

static void what_the_operator_replaced_stays_replaced(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    const char *path = folder_write(server->folder, "tour.bas", "10 PRINT \"OUR OWN\"\n");
    assert_status(test_server_admin(server, NULL, WORDS("file", "remove", "$", "TOUR")), 0);
    assert_status(test_server_admin(server, NULL, WORDS("file", "import", "$", path)), 0);
    test_server_restart(server);
    Client *client = client_guest(server);
    library_load(client, "alpha16", "TOUR");
    assert_contains(client_command(client, "RUN"), "OUR OWN");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_new_system_has_programs_in_every_dialect),
        TEST(a_wrong_name_points_to_the_library),
        TEST(every_program_lists_whole_on_a_teletype),
        TEST(the_tour_and_the_manual_name_every_program),
        TEST(the_tours_advice_works_after_leaving_early),
        TEST(what_the_operator_removed_does_not_come_back),
        TEST(what_the_operator_replaced_stays_replaced),
    };
    return RUN_TESTS(tests, argc, argv);
}
