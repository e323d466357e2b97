/* The store by itself, with writes to the disk made to fail. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "storage/database.h"
#include "tests/support/folder.h"

enum {
    OLD_SIZE = 3 * STORED_PAGE_SIZE + 5,
    NEW_SIZE = 6 * STORED_PAGE_SIZE - 7,
    LARGE_SIZE = 4 << 20,
    QUOTA = 8 << 20
};

/* How many more writes succeed; all, if it is negative. */
static _Atomic int writes_left = -1;

static ssize_t write_at(int fd, const void *bytes, size_t length, int64_t offset)
{
    if (writes_left == 0) {
        errno = ENOSPC;
        return -1;
    }
    writes_left -= writes_left > 0;
    return pwrite(fd, bytes, length, offset);
}

static Database *open_in(const char *folder)
{
    char why[STORE_WHY_MAX];
    Database *database = database_open(folder, true, why);
    if (database == NULL)
        test_fail("%s", why);
    return database;
}

static void close_database(void *database)
{
    database_close(database);
}

static Database *open_for_test(const char *folder)
{
    Database *database = open_in(folder);
    test_defer(close_database, database);
    return database;
}

static void print_problem(void *context, const char *problem)
{
    (void)context;
    print_error("%s\n", problem);
}

static StoreStatus put(Database *database, const char *name, const char *text, StoredFile *file)
{
    *file = (StoredFile){.owner = "$", .size = (int64_t)strlen(text)};
    memcpy(file->name, name, strlen(name) + 1);
    return file_put_at_once(database, file, text, QUOTA);
}

/* NULL if there is no such file. */
static const char *contents(Database *database, const char *name)
{
    StoredFile file;
    if (file_find(database, "$", name, &file) != STORE_OK)
        return NULL;
    char *text = test_memory((size_t)file.size + 1);
    assert_int_equal(file_read(database, &file, 0, text, (size_t)file.size), STORE_OK);
    return text;
}

/* Jobs. */

typedef struct {
    Job job;
    const char *name, *text;
    StoreStatus ending;
} PutJob;

static StoreStatus do_put(Database *database, Job *job)
{
    const PutJob *put_job = (PutJob *)job;
    StoredFile file;
    if (!job->writes)
        return file_find(database, "$", put_job->name, &file);
    STORE_TRY(put(database, put_job->name, put_job->text, &file));
    return put_job->ending;
}

static void ignore(Job *job)
{
    (void)job;
}

static PutJob job_for(const char *name, const char *text)
{
    return (PutJob){{text != NULL, do_put, ignore}, name, text};
}

static void run_jobs(const char *folder, PutJob *jobs, size_t count, int writes_allowed)
{
    uv_loop_t loop;
    assert_int_equal(uv_loop_init(&loop), 0);
    Database *database = open_in(folder);
    writes_left = writes_allowed;
    Store *store = store_start(&loop, database);
    for (size_t i = 0; i < count; i++)
        store_submit(store, &jobs[i].job);
    store_stop(store);
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&loop), 0);
    writes_left = -1;
}

/* The last of the writes are those that copy the log into the database, as it is closed. */
static void whichever_write_fails_a_file_is_old_or_new_as_its_job_says(void **state)
{
    (void)state;
    const char *folder = folder_new();
    const char *old = test_repeat("o", OLD_SIZE);
    const char *new = test_repeat("n", NEW_SIZE);
    int failures = 0;
    int successes = 0;
    for (int allowed = 0; successes < 20; allowed++) {
        run_jobs(folder, (PutJob[]){job_for("A", old), job_for("B", old)}, 2, -1);
        PutJob jobs[] = {job_for("A", new), job_for("B", new)};
        run_jobs(folder, jobs, LENGTH_OF(jobs), allowed);

        Database *database = open_in(folder);
        for (size_t i = 0; i < LENGTH_OF(jobs); i++) {
            const bool is_stored = jobs[i].job.status == STORE_OK;
            assert_true(strcmp(contents(database, jobs[i].name), is_stored ? new : old) == 0);
            assert_contains(jobs[i].job.error, is_stored ? "" : "full");
        }
        assert_int_equal(database_check(folder, print_problem, NULL, NULL), 0);
        database_close(database);
        *(jobs[1].job.status == STORE_OK ? &successes : &failures) += 1;
    }
    assert_true(failures > 10);
}

static void a_job_that_gives_up_is_undone_and_spoils_no_other(void **state)
{
    (void)state;
    const char *folder = folder_new();
    PutJob jobs[] = {job_for("A", "1"), job_for("A", "2"), job_for("B", "3"), job_for("B", NULL)};
    jobs[1].ending = STORE_REFUSED;
    run_jobs(folder, jobs, LENGTH_OF(jobs), -1);
    Database *database = open_for_test(folder);
    assert_string_equal(contents(database, "A"), "1");
    assert_string_equal(contents(database, "B"), "3");
    assert_int_equal(jobs[3].job.status, STORE_OK);
}

static void once_the_disk_has_failed_reads_do_not_fail_with_writes(void **state)
{
    (void)state;
    const char *folder = folder_new();
    run_jobs(folder, (PutJob[]){job_for("A", "1")}, 1, -1);
    /* The first is too large for SQLite's cache, so it fails by itself, before any commit. */
    PutJob jobs[41] = {job_for("LARGE", test_repeat("x", LARGE_SIZE))};
    for (size_t i = 1; i < LENGTH_OF(jobs); i++)
        jobs[i] = job_for("A", i % 2 == 0 ? NULL : "2");
    run_jobs(folder, jobs, LENGTH_OF(jobs), 0);
    for (size_t i = 0; i < LENGTH_OF(jobs); i++)
        assert_int_equal(jobs[i].job.status, jobs[i].job.writes ? STORE_FAILED : STORE_OK);
}

static void every_commit_is_synced(void **state)
{
    (void)state;
    Database *database = open_for_test(folder_new());
    int64_t good = 0;
    sqlite3_stmt *query =
        database_query(database,
                       "SELECT journal_mode = 'wal' AND synchronous = 2 AND foreign_keys"
                       " FROM pragma_journal_mode, pragma_synchronous, pragma_foreign_keys",
                       "");
    assert_int_equal(database_number(database, query, &good), STORE_OK);
    assert_true(good);
}

static void what_was_cut_off_a_file_does_not_come_back(void **state)
{
    (void)state;
    static const int64_t sizes[] = {0, 1, STORED_PAGE_SIZE, STORED_PAGE_SIZE + 1};
    const char *folder = folder_new();
    Database *database = open_for_test(folder);
    for (size_t i = 0; i < LENGTH_OF(sizes); i++) {
        StoredFile file;
        assert_int_equal(put(database, "A", test_repeat("o", OLD_SIZE), &file), STORE_OK);
        assert_int_equal(file_resize(database, &file, sizes[i], QUOTA), STORE_OK);
        assert_int_equal(database_check(folder, print_problem, NULL, NULL), 0);
        assert_int_equal(file_resize(database, &file, QUOTA + 1, QUOTA), STORE_OVER_QUOTA);
        assert_int_equal(file_resize(database, &file, OLD_SIZE, QUOTA), STORE_OK);
        char *expected = memset(test_memory(OLD_SIZE), 'o', (size_t)sizes[i]);
        assert_memory_equal(contents(database, "A"), expected, OLD_SIZE);
    }
}

static void a_file_has_one_writer_across_processes(void **state)
{
    (void)state;
    const char *folder = folder_new();
    Database *database = open_for_test(folder);
    Database *other = open_for_test(folder);
    StoredFile file;
    assert_int_equal(put(database, "A", "1", &file), STORE_OK);
    assert_int_equal(file_lock_open(database, file.id, 1), STORE_OK);
    assert_int_equal(file_lock_open(database, file.id, 2), STORE_OK);
    assert_int_equal(file_lock_claim(database, file.id, 2), STORE_OK);
    assert_int_equal(file_lock_claim(database, file.id, 1), STORE_IN_USE);
    assert_int_equal(file_lock_open(other, file.id, 3), STORE_IN_USE);
    assert_int_equal(file_remove(other, &file), STORE_IN_USE);
    file_lock_release_all(database, 2);
    assert_int_equal(file_lock_check(database, file.id, 1), STORE_IN_USE);
    assert_int_equal(file_lock_open(other, file.id, 3), STORE_OK);
}

static void make_writable(void *folder)
{
    assert_int_equal(seteuid(getuid()), 0);
    chmod(folder, 0700);
}

static void a_read_only_folder_can_still_be_read(void **state)
{
    (void)state;
    enum {
        NOBODY = 65534
    };
    const char *parent = folder_new();
    char *folder = test_format("%s/100%% odd?#", parent);
    assert_int_equal(mkdir(folder, 0700), 0);
    run_jobs(folder, (PutJob[]){job_for("A", "old")}, 1, -1);
    test_defer(make_writable, folder);
    chmod(test_format("%s/" DATABASE_NAME, folder), 0444);
    chmod(folder, 0555);
    chmod(parent, 0755);
    /* Permissions do not hold root back. */
    if (geteuid() == 0 && seteuid(NOBODY) != 0)
        test_skip("there is no user but root");

    PutJob jobs[] = {job_for("A", "new")};
    run_jobs(folder, jobs, 1, -1);
    assert_contains(jobs[0].job.error, "readonly");
    assert_string_equal(contents(open_for_test(folder), "A"), "old");
    assert_int_equal(database_check(folder, print_problem, NULL, NULL), 0);
}

typedef struct {
    uv_thread_t thread;
    const char *folder;
    char why[STORE_WHY_MAX];
} Opener;

static void open_and_close(void *argument)
{
    Opener *opener = argument;
    Database *database = database_open(opener->folder, true, opener->why);
    if (database != NULL)
        opener->why[0] = '\0';
    database_close(database);
}

static void several_may_make_the_database_at_once(void **state)
{
    (void)state;
    for (int round = 0; round < 10; round++) {
        Opener openers[4];
        const char *folder = folder_new();
        for (size_t i = 0; i < LENGTH_OF(openers); i++) {
            openers[i].folder = folder;
            assert_int_equal(uv_thread_create(&openers[i].thread, open_and_close, &openers[i]), 0);
        }
        for (size_t i = 0; i < LENGTH_OF(openers); i++)
            uv_thread_join(&openers[i].thread);
        for (size_t i = 0; i < LENGTH_OF(openers); i++)
            assert_string_equal(openers[i].why, "");
    }
}

int main(int argc, char **argv)
{
    /* SQLite uses one name or the other, by how it was built. */
    sqlite3_vfs *system = sqlite3_vfs_find(NULL);
    system->xSetSystemCall(system, "pwrite64", (sqlite3_syscall_ptr)write_at);
    system->xSetSystemCall(system, "pwrite", (sqlite3_syscall_ptr)write_at);
    const struct CMUnitTest tests[] = {
        TEST(whichever_write_fails_a_file_is_old_or_new_as_its_job_says),
        TEST(a_job_that_gives_up_is_undone_and_spoils_no_other),
        TEST(once_the_disk_has_failed_reads_do_not_fail_with_writes),
        TEST(every_commit_is_synced),
        TEST(what_was_cut_off_a_file_does_not_come_back),
        TEST(a_file_has_one_writer_across_processes),
        TEST(a_read_only_folder_can_still_be_read),
        TEST(several_may_make_the_database_at_once),
    };
    return RUN_TESTS(tests, argc, argv);
}
