/* What an existing system's public library gains from a later version, and what it keeps. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "server/core/public_library.h"
#include "tests/support/operator.h"

#define PROGRAM(name)                                        \
    {                                                        \
        "rca", name, 2, (const unsigned char *)"10 END\n", 7 \
    }

static const LibraryFile first[] = {PROGRAM("NIM"), PROGRAM("TOUR"), {0}};
static const LibraryFile second[] = {
    PROGRAM("CHESS"), PROGRAM("NIM"), PROGRAM("POKER"), PROGRAM("TOUR"), {0}};
static const LibraryFile third[] = {PROGRAM("CHESS"), PROGRAM("GO"),   PROGRAM("NIM"),
                                    PROGRAM("POKER"), PROGRAM("TOUR"), {0}};

static void close_database(void *database)
{
    database_close(database);
}

static Database *new_database(void)
{
    char why[STORE_WHY_MAX];
    Database *database = database_open(NULL, true, why);
    assert_non_null(database);
    test_defer(close_database, database);
    return database;
}

static void describe(void *text, const StoredFile *file)
{
    const char *words = test_format("%s/%s ", file->name, file->dialect);
    capture_add(text, words, strlen(words));
}

/* Stocks the library as a start does, and gives what is then in it. */
static const char *start_with(Database *database, const LibraryFile *programs)
{
    bool is_behind = false;
    Capture listing = {0};
    assert_int_equal(library_is_behind(database, programs, &is_behind), STORE_OK);
    if (is_behind)
        assert_int_equal(library_stock(database, programs), STORE_OK);
    assert_int_equal(file_list(database, "$", describe, &listing), STORE_OK);
    return listing.bytes;
}

static void put_own(Database *database, const char *name)
{
    StoredFile file = {.owner = "$", .dialect = "lll", .type = 2};
    snprintf(file.name, sizeof file.name, "%s", name);
    assert_int_equal(file_put(database, &file, "", 0), STORE_OK);
}

static void take_out(Database *database, const char *name)
{
    StoredFile file;
    assert_int_equal(file_find(database, "$", name, &file), STORE_OK);
    assert_int_equal(file_remove(database, &file), STORE_OK);
}

static void each_version_adds_only_what_is_new(void **state)
{
    (void)state;
    Database *database = new_database();
    assert_string_equal(start_with(database, first), "NIM/rca TOUR/rca ");
    take_out(database, "NIM");
    put_own(database, "TOUR");
    put_own(database, "POKER");
    assert_string_equal(start_with(database, second), "CHESS/rca POKER/lll TOUR/lll ");
    take_out(database, "CHESS");
    take_out(database, "POKER");
    assert_string_equal(start_with(database, third), "GO/rca TOUR/lll ");

    bool is_behind = true;
    assert_int_equal(library_is_behind(database, third, &is_behind), STORE_OK);
    assert_false(is_behind);
}

static void a_full_library_gets_them_when_there_is_room(void **state)
{
    (void)state;
    Database *database = new_database();
    start_with(database, first);
    for (int i = 2; i < FILES_PER_OWNER; i++)
        put_own(database, test_format("F%d", i));
    assert_lacks(start_with(database, second), "CHESS");
    take_out(database, "F2");
    assert_contains(start_with(database, second), "CHESS");
}

/* The operator of this database had removed every program that came with it. */
static void a_released_database_gets_the_later_programs(void **state)
{
    (void)state;
    static const char released[] =
        ",TOUR,CAVE,CODE,FOUR,KINGDOM,LANDER,NIM,BANNER,MANDEL,MAZE,PLOT,ADDRESS,SOLVE,";
    TestServer *server = test_server_new(NULL);
    const Capture old = capture_file(TSBASIC_SOURCE "/tests/data/version-1.db");
    assert_int_equal(mkdir(server->data, 0700), 0);
    folder_write_bytes(server->data, DATABASE_NAME, old.bytes, old.length);
    test_server_launch(server);

    const char *listing = operator_does(server, "--json file list $");
    for (const LibraryFile *program = library_files; program->name != NULL; program++) {
        const bool is_later = strstr(released, test_format(",%s,", program->name)) == NULL;
        assert_int_equal(count_in(listing, test_format("\"%s\"", program->name)), is_later);
        if (is_later)
            operator_does(server, test_format("file remove $ %s", program->name));
    }
    test_server_restart(server);
    listing = operator_does(server, "--json file list $");
    assert_contains(listing, "\"PUBLIC\"");
    assert_int_equal(count_in(listing, "\"name\""), 1);
}

/* tests/data/release-1.1.0.db is a new system of that release, with one user. She has saved a
 * program, and left another unsaved. */
static void untouched_games_gain_their_score_tables(void **state)
{
    (void)state;
    TestServer *server = test_server_new(NULL);
    const Capture old = capture_file(TSBASIC_SOURCE "/tests/data/release-1.1.0.db");
    assert_int_equal(mkdir(server->data, 0700), 0);
    folder_write_bytes(server->data, DATABASE_NAME, old.bytes, old.length);
    const char *own = folder_write(server->folder, "cave.bas", "10 REM OUR OWN\n");
    operator_does(server, test_format("file import $ %s --dialect bazic", own));
    test_server_launch(server);
    assert_string_equal(operator_does(server, "file export $ CAVE"), "10 REM OUR OWN\n");
    for (const LibraryFile *file = library_files; file->name != NULL; file++) {
        if (file->text != NULL && strcmp(file->name, "CAVE") != 0)
            assert_string_equal(operator_does(server, test_format("file export $ %s", file->name)),
                                test_format("%.*s", (int)file->size, (const char *)file->text));
    }

    Client *ann = user_arrives(server, "ann");
    assert_contains(user_types(ann, "RUN\nCLEAR\nRUN SAVED"), "UNSAVED\r\n");
    assert_contains(ann->text.bytes, "ON DISK\r\n");
    assert_contains(user_types(ann, "RUN $GUESTBOOK\nhello"), "YOURS IS ENTRY 1.");
    assert_status(operator_tries(server, "check"), 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_version_adds_only_what_is_new),
        TEST(a_full_library_gets_them_when_there_is_room),
        TEST(a_released_database_gets_the_later_programs),
        TEST(untouched_games_gain_their_score_tables),
    };
    return RUN_TESTS(tests, argc, argv);
}
