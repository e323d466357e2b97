/* A disk that is full or read-only, and a database that another program has locked. */
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include <sqlite3.h>

#include "tests/support/talk.h"

typedef struct {
    const char *name;
    const char *save;  /* the dialect's own way to store the program as TAPE */
    const char *error; /* what the dialect prints when the disk fails */
    /* A program that writes the value of its line 1 to the file D, that many times over. */
    const char *make_data, *write_data, *close_data;
} Manner;

static const Manner manners[] = {
    {"alpha16", "PUNCH", "//ER"},
    {"bazic", "SAVE TAPE", "HARD DISK ERROR", "CREATE \"D\",2",
     "2 OPEN #1,\"D\"\n3 WRITE #1,A\n4 N=N+1\\IF N<A THEN 3\n5 END", "CLOSE #1"},
    {"m6800", "SAVE TAPE", "ERROR #26", "",
     "2 OPEN #3,D,U\n3 PRINT #3,A\n4 N=N+1\n5 IF N<A THEN 3\n6 END", "CLOSE #3"},
    {"rca", NULL, "DISK ERROR", "", "2 DOUT D\n3 N=0\n4 PR A\n5 N=N+1\n6 IF N<A GOTO 4\n7 END",
     "CLOSE"},
    {"lll", "PLST", "WHAT?"},
};

typedef struct Scene Scene;
struct Scene {
    TestServer *server;
    const char *marker; /* the file that spoils the disk */
    sqlite3 *other;
    void (*spoil)(Scene *scene, bool is_spoilt);
    const char *cause;
};

static void mark_disk(Scene *scene, bool is_spoilt)
{
    const char *path = folder_write(scene->server->folder, scene->marker, "");
    if (!is_spoilt)
        unlink(path);
}

static void limit_file_size(Scene *scene, bool is_spoilt)
{
    const pid_t pid = scene->server->process->pid;
    struct rlimit limit;
    assert_int_equal(prlimit(pid, RLIMIT_FSIZE, NULL, &limit), 0);
    limit.rlim_cur = is_spoilt ? 0 : limit.rlim_max;
    assert_int_equal(prlimit(pid, RLIMIT_FSIZE, &limit, NULL), 0);
}

static void close_connection(void *connection)
{
    sqlite3_close(connection);
}

static void lock_database(Scene *scene, bool is_spoilt)
{
    if (scene->other == NULL) {
        const char *path = test_format("%s/tsbasic.db", scene->server->data);
        assert_int_equal(sqlite3_open(path, &scene->other), SQLITE_OK);
        test_defer(close_connection, scene->other);
        sqlite3_busy_timeout(scene->other, PATIENCE_MS);
    }
    assert_int_equal(
        sqlite3_exec(scene->other, is_spoilt ? "BEGIN EXCLUSIVE" : "ROLLBACK", NULL, NULL, NULL),
        SQLITE_OK);
}

static void start(Scene *scene)
{
    scene->server =
        test_server_new(WORDS("--set", "server.routines=" TSBASIC_MODULES "/faulty_disk.so"));
    setenv("TSBASIC_TEST_DISK", scene->server->folder, 1);
    test_server_launch(scene->server);
}

static void assert_is_dialects_error(const char *said, const Scene *scene, const Manner *manner)
{
    assert_contains(said, manner->error);
    assert_contains(said, scene->cause);
}

static void prepare(Client *client, const Manner *manner)
{
    if (manner->write_data != NULL) {
        talk(client, test_format("%s\n1 LET A=20\n%s\nRUN\n%s\n1 LET A=3\n/SAVE WRITER",
                                 manner->make_data, manner->write_data, manner->close_data));
        talk(client, "1\n2\n3\n4\n5\n6\n7");
    }
    assert_contains(talk(client, "10 PRINT \"OLD\"\n20 END\n/SAVE TAPE\n10 PRINT \"NEW\""),
                    "Saved");
}

static void fail_to_save(Client *client, const Scene *scene, const Manner *manner)
{
    const char *said = talk(client, "/SAVE TAPE");
    assert_contains(said, scene->cause);
    assert_lacks(said, "Saved");
    if (manner->save != NULL)
        assert_is_dialects_error(talk(client, manner->save), scene, manner);
    assert_contains(talk(client, "/UNSAVE TAPE"), scene->cause);
    assert_contains(talk(client, "/SHOW TAPE"), "OLD");
    assert_contains(talk(client, "RUN"), "NEW\r\n");
    /* It is still known to be unsaved. */
    assert_contains(talk(client, "/LOAD TAPE\nN"), "NOT SAVED");
}

/* Closing the file once the disk is well again must not cut or mark what was there before. */
static void fail_to_write_data(Client *client, Scene *scene, const Manner *manner)
{
    const Ran before = talk_export(scene->server, manner->name, "D");
    assert_true(before.out_length >= 60);
    talk(client, "/LOAD WRITER");
    scene->spoil(scene, true);
    assert_is_dialects_error(talk(client, "RUN"), scene, manner);
    scene->spoil(scene, false);
    talk(client, manner->close_data);
    const Ran after = talk_export(scene->server, manner->name, "D");
    assert_int_equal(after.out_length, before.out_length);
    assert_memory_equal(after.out, before.out, before.out_length);

    assert_lacks(talk(client, test_format("RUN\n%s", manner->close_data)), "The disk failed");
    assert_memory_not_equal(talk_export(scene->server, manner->name, "D").out, before.out, 2);
}

static void play(Scene scene)
{
    start(&scene);
    Client *clients[LENGTH_OF(manners)];
    for (size_t i = 0; i < LENGTH_OF(manners); i++) {
        clients[i] = talk_add_user(scene.server, manners[i].name);
        prepare(clients[i], &manners[i]);
    }
    scene.spoil(&scene, true);
    for (size_t i = 0; i < LENGTH_OF(manners); i++)
        fail_to_save(clients[i], &scene, &manners[i]);
    assert_contains(talk(talk_log_in(scene.server, "lll"), "/LOAD TAPE\nRUN"), "OLD\r\n");
    const Ran refused =
        test_server_admin(scene.server, NULL, WORDS("file", "remove", "lll", "TAPE"));
    assert_status(refused, 1);
    assert_contains(refused.err, scene.cause);
    scene.spoil(&scene, false);

    for (size_t i = 0; i < LENGTH_OF(manners); i++) {
        assert_contains(talk(clients[i], "/SAVE TAPE"), "Saved");
        assert_contains(talk_export(scene.server, manners[i].name, "TAPE").out, "NEW");
        if (manners[i].write_data != NULL)
            fail_to_write_data(clients[i], &scene, &manners[i]);
    }
    assert_status(test_server_admin(scene.server, NULL, WORDS("check")), 0);
}

static void a_full_disk_loses_nothing(void **state)
{
    (void)state;
    play((Scene){.marker = "full", .spoil = mark_disk, .cause = "disk is full"});
}

static void a_read_only_disk_loses_nothing(void **state)
{
    (void)state;
    play((Scene){.marker = "read-only", .spoil = mark_disk, .cause = "Read-only file system"});
}

static void a_limit_on_file_size_loses_nothing(void **state)
{
    (void)state;
    play((Scene){.spoil = limit_file_size, .cause = "File too large"});
}

static void a_locked_database_loses_nothing(void **state)
{
    (void)state;
    play((Scene){.spoil = lock_database, .cause = "database is locked"});
}

static void a_server_starts_on_a_locked_database(void **state)
{
    (void)state;
    Scene scene = {0};
    start(&scene);
    talk(talk_add_user(scene.server, "lll"), "1 PRINT \"OLD\"\n2 END\n/SAVE P");
    test_server_stop(scene.server);
    lock_database(&scene, true);
    test_server_launch(scene.server);
    assert_contains(talk(talk_log_in(scene.server, "lll"), "/LOAD P\nRUN"), "OLD\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_full_disk_loses_nothing),
        TEST(a_read_only_disk_loses_nothing),
        TEST(a_limit_on_file_size_loses_nothing),
        TEST(a_locked_database_loses_nothing),
        TEST(a_server_starts_on_a_locked_database),
    };
    return RUN_TESTS(tests, argc, argv);
}
