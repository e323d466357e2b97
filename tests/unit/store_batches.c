/* Large jobs go in pieces: what goes between them, and what they leave if they stop half way. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "storage/database.h"
#include "tests/support/folder.h"

enum {
    MEGABYTE = 1 << 20,
    LARGE = 4 * MEGABYTE + 5,
    PIECES = LARGE / STORE_PIECE_SIZE + 1,
    CROWD = 20,
    WRITER = 1, /* a holder */
};

typedef struct Errand Errand;
struct Errand {
    Job job;
    const char *owner, *name;
    const char *text; /* to put; or the name to copy to */
    int64_t quota;
    StoreStatus (*step)(Database *database, Errand *errand);
    StoreStatus (*midway)(Database *database); /* before the third piece */
    unsigned pieces;
    unsigned place; /* in the order of finishing */
    bool is_whole;  /* what it read is `text` */
    char *bytes;
};

static struct {
    const char *folder;
    unsigned finished;
    size_t held, held_most;
    DiskFigures figures;
    Store *store;
} scene;

static StoredFile file_for(const char *owner, const char *name, const char *text)
{
    StoredFile file = {.size = (int64_t)strlen(text)};
    snprintf(file.owner, sizeof file.owner, "%s", owner);
    snprintf(file.name, sizeof file.name, "%s", name);
    return file;
}

static StoreStatus put(Database *database, Errand *errand)
{
    StoredFile file = file_for(errand->owner, errand->name, errand->text);
    return file_put(database, &file, errand->text, errand->quota);
}

static StoreStatus copy(Database *database, Errand *errand)
{
    StoredFile source;
    StoredFile file = file_for(errand->owner, errand->text, "");
    STORE_TRY(file_find(database, "$", errand->name, &source));
    return file_copy(database, &source, 0, &file, errand->quota);
}

static StoreStatus get(Database *database, Errand *errand)
{
    StoredFile file;
    STORE_TRY(file_find(database, errand->owner, errand->name, &file));
    STORE_TRY(file_read_all(database, &file, 0, &errand->bytes));
    errand->is_whole = (size_t)file.size == strlen(errand->text) &&
                       memcmp(errand->bytes, errand->text, (size_t)file.size) == 0;
    return STORE_OK;
}

static void note_copy(Job *job)
{
    scene.held += job->memory;
    scene.held_most = scene.held > scene.held_most ? scene.held : scene.held_most;
}

static StoreStatus get_with_a_copy(Database *database, Errand *errand)
{
    return errand->pieces == 1 ? job_fetch(&errand->job, note_copy) : get(database, errand);
}

static StoreStatus remove_file(Database *database, Errand *errand)
{
    StoredFile file;
    STORE_TRY(file_find(database, errand->owner, errand->name, &file));
    return file_remove(database, &file);
}

static StoreStatus cut_short(Database *database, Errand *errand)
{
    StoredFile file;
    STORE_TRY(file_find(database, errand->owner, errand->name, &file));
    return file_resize(database, &file, (int64_t)strlen(errand->text), errand->quota);
}

static StoreStatus work(Database *database, Job *job)
{
    Errand *errand = (Errand *)job;
    if (++errand->pieces == 3 && errand->midway != NULL)
        STORE_TRY(errand->midway(database));
    return errand->step(database, errand);
}

static void done(Job *job)
{
    Errand *errand = (Errand *)job;
    errand->place = scene.finished++;
    scene.held -= errand->step == get_with_a_copy ? job->memory : 0;
    scene.figures = store_disk_figures(scene.store);
    free(errand->bytes);
}

static Errand errand_to(StoreStatus (*step)(Database *database, Errand *errand), const char *name,
                        const char *text)
{
    return (Errand){{true, work, done, {INT64_MAX}}, "$", name, text, INT64_MAX, step};
}

static Database *open_database(void)
{
    char why[STORE_WHY_MAX];
    Database *database = database_open(scene.folder, true, why);
    if (database == NULL)
        test_fail("%s", why);
    return database;
}

static int64_t number_from(const char *sql)
{
    int64_t number = -1;
    Database *database = open_database();
    database_number(database, database_query(database, sql, ""), &number);
    database_close(database);
    return number;
}

static void print_problem(void *context, const char *problem)
{
    (void)context;
    print_error("%s\n", problem);
}

/* Whatever they did, they must leave no trash and a sound database. */
static void run_all(Errand *errands, size_t count)
{
    uv_loop_t loop;
    assert_int_equal(uv_loop_init(&loop), 0);
    scene.finished = 0;
    scene.store = store_start(&loop, open_database());
    for (size_t i = 0; i < count; i++)
        store_submit(scene.store, &errands[i].job);
    store_stop(scene.store);
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&loop), 0);
    assert_int_equal(number_from("SELECT count(*) FROM files WHERE owner = '#'"), 0);
    assert_int_equal(database_check(scene.folder, print_problem, NULL, NULL), 0);
}

static StoreStatus run_one(Errand errand)
{
    run_all(&errand, 1);
    return errand.job.status;
}

static void assert_holds(const char *name, const char *text)
{
    Errand errand = errand_to(get, name, text);
    run_all(&errand, 1);
    assert_true(errand.is_whole);
}

/* Gives the text of $BIG, in which no two pages are alike. */
static const char *begin_with_a_large_file(void)
{
    char *text = test_memory(LARGE + 1);
    for (size_t i = 0; i < LARGE; i++)
        text[i] = (char)('A' + (i + i / STORED_PAGE_SIZE) % 53);
    scene.folder = folder_new();
    assert_int_equal(run_one(errand_to(put, "BIG", text)), STORE_OK);
    return text;
}

static void a_small_job_overtakes_large_ones_of_every_kind(void **state)
{
    (void)state;
    const char *text = begin_with_a_large_file();
    Errand errands[] = {errand_to(put, "A", text), errand_to(copy, "BIG", "B"),
                        errand_to(get, "BIG", text), errand_to(put, "SMALL", "1")};
    run_all(errands, LENGTH_OF(errands));
    assert_int_equal(errands[3].place, 0);
    for (size_t i = 0; i < 3; i++)
        assert_true(errands[i].pieces >= PIECES);
    assert_true(errands[2].is_whole);
    assert_holds("A", text);
    assert_holds("B", text);

    Errand cut[] = {errand_to(cut_short, "A", "ABC"), errand_to(put, "SMALL", "2")};
    run_all(cut, LENGTH_OF(cut));
    assert_int_equal(cut[0].pieces, 2);
    assert_holds("A", "ABC");
}

static StoreStatus give_up(Database *database)
{
    (void)database;
    return STORE_REFUSED;
}

static void one_that_stops_half_way_leaves_the_old_file(void **state)
{
    (void)state;
    const char *text = begin_with_a_large_file();
    Errand errand = errand_to(put, "BIG", test_repeat("n", LARGE));
    errand.midway = give_up;
    assert_int_equal(run_one(errand), STORE_REFUSED);
    assert_holds("BIG", text);
}

static StoreStatus replace_source(Database *database)
{
    StoredFile file = file_for("$", "BIG", "new");
    return file_put(database, &file, "new", INT64_MAX);
}

static StoreStatus write_to_source(Database *database)
{
    StoredFile file;
    STORE_TRY(file_find(database, "$", "BIG", &file));
    STORE_TRY(file_lock_open(database, file.id, WRITER));
    STORE_TRY(file_lock_claim(database, file.id, WRITER));
    file_lock_release(database, file.id, WRITER);
    return STORE_OK;
}

/* The other process can read it but not write it, and its sweep spares the draft. */
static StoreStatus meddle_from_outside(Database *database)
{
    char why[STORE_WHY_MAX];
    StoredFile file;
    STORE_TRY(file_find(database, "$", "BIG", &file));
    Database *other = database_open(scene.folder, false, why);
    const bool is_right = other != NULL && file_lock_open(other, file.id, WRITER) == STORE_OK &&
                          file_lock_claim(other, file.id, WRITER) == STORE_IN_USE &&
                          file_lock_is_written(other, database->job->transfer.draft, 0);
    database_close(other);
    return is_right ? STORE_OK : STORE_REFUSED;
}

static void a_copy_is_never_a_mixture(void **state)
{
    (void)state;
    const char *text = begin_with_a_large_file();
    Errand errand = errand_to(copy, "BIG", "A");
    errand.midway = write_to_source;
    assert_int_equal(run_one(errand), STORE_IN_USE);
    assert_int_equal(run_one(errand_to(get, "A", "")), STORE_MISSING);
    errand.midway = meddle_from_outside;
    assert_int_equal(run_one(errand), STORE_OK);
    assert_holds("A", text);
    errand.midway = replace_source;
    assert_int_equal(run_one(errand), STORE_OK);
    assert_holds("A", "new");
}

static size_t count_with(const Errand *errands, StoreStatus status)
{
    size_t count = 0;
    for (size_t i = 0; i < CROWD; i++)
        count += errands[i].job.status == status;
    return count;
}

static void copies_made_at_once_keep_to_the_limits(void **state)
{
    (void)state;
    begin_with_a_large_file();
    Errand errands[CROWD];
    for (size_t i = 0; i < CROWD; i++) {
        errands[i] = errand_to(copy, "BIG", test_format("C%zu", i));
        errands[i].owner = "*group";
        errands[i].quota = INT64_C(2) * LARGE;
    }
    run_all(errands, CROWD);
    assert_int_equal(count_with(errands, STORE_OK), 2);
    assert_int_equal(count_with(errands, STORE_OVER_QUOTA), CROWD - 2);

    for (size_t i = 0; i < CROWD; i++) {
        errands[i] = errand_to(copy, "BIG", "C");
        errands[i].owner = test_format("#%zu", i);
        errands[i].job.limits.guest_bytes = INT64_C(3) * LARGE;
    }
    run_all(errands, CROWD);
    assert_int_equal(count_with(errands, STORE_OK), 3);
    assert_int_equal(count_with(errands, STORE_GUESTS_FULL), CROWD - 3);
    assert_int_equal(scene.figures.guest_bytes, 3 * LARGE);
    assert_true(scene.figures.free_bytes > 0);
}

static void jobs_wait_for_memory_and_small_ones_have_their_own(void **state)
{
    (void)state;
    const char *text = begin_with_a_large_file();
    Errand errands[CROWD + 1];
    for (size_t i = 0; i <= CROWD; i++) {
        errands[i] = errand_to(get_with_a_copy, i < CROWD ? "BIG" : "NONE", text);
        errands[i].job.memory = i < CROWD ? LARGE : 100;
    }
    run_all(errands, LENGTH_OF(errands));
    assert_int_equal(count_with(errands, STORE_OK), CROWD);
    assert_in_range(scene.held_most, LARGE, 8 * MEGABYTE + 100);
    assert_in_range(errands[CROWD].place, 0, CROWD / 2);
}

static void a_crowd_in_one_lane_does_not_hold_up_another(void **state)
{
    (void)state;
    const char *text = begin_with_a_large_file();
    for (size_t memory = 0; memory <= LARGE; memory += LARGE) {
        Errand errands[CROWD + 1];
        for (size_t i = 0; i <= CROWD; i++) {
            errands[i] = errand_to(put, i < CROWD ? "A" : "B", text + LARGE - MEGABYTE);
            errands[i].job.lane = i < CROWD ? JOB_LANE_GUESTS : JOB_LANE_CHECKPOINTS;
            errands[i].job.memory = memory;
        }
        run_all(errands, LENGTH_OF(errands));
        assert_in_range(errands[CROWD].place, 0, CROWD / 2);
    }
}

static void cancel(Job *job)
{
    store_cancel(scene.store, job);
}

static StoreStatus cancel_midway(Database *database)
{
    return job_fetch(database->job, cancel);
}

static StoreStatus put_once_cancelled(Database *database, Errand *errand)
{
    errand->job.is_cancelled = true;
    return put(database, errand);
}

static void a_cancelled_job_changes_nothing_unless_it_is_short(void **state)
{
    (void)state;
    const char *text = begin_with_a_large_file();
    Errand errands[] = {errand_to(put_once_cancelled, "BIG", test_repeat("n", LARGE)),
                        errand_to(put_once_cancelled, "SMALL", "1"), errand_to(get, "BIG", text)};
    errands[2].midway = cancel_midway;
    run_all(errands, LENGTH_OF(errands));
    assert_int_equal(errands[0].job.status, STORE_CANCELLED);
    assert_int_equal(errands[0].pieces, 1);
    assert_int_equal(errands[2].job.status, STORE_CANCELLED);
    assert_holds("BIG", text);
    assert_holds("SMALL", "1");
}

static void deleting_gives_the_space_back(void **state)
{
    (void)state;
    begin_with_a_large_file();
    assert_int_equal(run_one(errand_to(copy, "BIG", "A")), STORE_OK);
    assert_int_equal(run_one(errand_to(put, "LAST", "1")), STORE_OK);
    Errand errands[] = {errand_to(remove_file, "BIG", ""), errand_to(put, "A", "small")};
    run_all(errands, LENGTH_OF(errands));

    /* Both are kept as versions, until the quota has no room for them. */
    Errand squeeze = errand_to(put, "A", "less");
    squeeze.quota = 100;
    assert_int_equal(run_one(squeeze), STORE_OK);
    struct stat status;
    assert_int_equal(stat(test_format("%s/" DATABASE_NAME, scene.folder), &status), 0);
    assert_in_range(status.st_size, 1, 3 * MEGABYTE / 2);
    assert_holds("LAST", "1");
}

/* Workspaces. The errand's name is the workspace's id. */

static StoreStatus put_workspace(Database *database, Errand *errand)
{
    if (errand->bytes == NULL)
        errand->bytes = strdup(errand->text);
    const Workspace workspace = {strtol(errand->name, NULL, 10), "ann", .text = errand->bytes,
                                 .length = strlen(errand->text)};
    account_add(database, &(Account){"ann"});
    return workspace_put(database, &workspace, errand->quota);
}

static StoreStatus put_last_workspace(Database *database, Errand *errand)
{
    if (errand->pieces == 1)
        STORE_TRY(workspace_expect(database, "ann"));
    STORE_TRY(put_workspace(database, errand));
    workspace_stop_expecting(database, "ann");
    return STORE_OK;
}

static StoreStatus find_workspace(Database *database, Errand *errand)
{
    Workspace workspace = {.text = errand->bytes};
    const StoreStatus status = workspace_find(database, "ANN", NULL, 0, &workspace);
    errand->bytes = workspace.text;
    errand->is_whole = status == STORE_OK && workspace.length == strlen(errand->text) &&
                       memcmp(workspace.text, errand->text, workspace.length) == 0;
    return status;
}

static StoreStatus remove_ann(Database *database, Errand *errand)
{
    (void)errand;
    return account_remove(database, "ann");
}

static void a_login_gets_the_last_checkpoint_whatever_its_size(void **state)
{
    (void)state;
    const char *large = begin_with_a_large_file();
    for (const char *const *text = WORDS("small", large, large + 1, "again"); *text != NULL;
         text++) {
        Errand errands[] = {errand_to(put_last_workspace, "7", *text),
                            errand_to(find_workspace, "", *text)};
        run_all(errands, LENGTH_OF(errands));
        assert_true(errands[1].is_whole);
        assert_true(errands[0].pieces >= strlen(*text) / STORE_PIECE_SIZE);
    }
    assert_int_equal(number_from("SELECT count(*) FROM files"), 1);
}

static void an_accounts_checkpoints_have_a_quota_and_go_with_it(void **state)
{
    (void)state;
    const char *large = begin_with_a_large_file();
    Errand errand = errand_to(put_workspace, "1", large);
    errand.quota = LARGE + 3;
    assert_int_equal(run_one(errand), STORE_OK);
    assert_int_equal(run_one(errand), STORE_OK);
    errand.name = "2";
    assert_int_equal(run_one(errand), STORE_OVER_QUOTA);
    errand.text = "four";
    assert_int_equal(run_one(errand), STORE_OVER_QUOTA);
    errand.text = "two";
    assert_int_equal(run_one(errand), STORE_OK);
    assert_int_equal(run_one(errand_to(remove_ann, "", "")), STORE_OK);
    assert_int_equal(number_from("SELECT count(*) FROM files"), 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_small_job_overtakes_large_ones_of_every_kind),
        TEST(one_that_stops_half_way_leaves_the_old_file),
        TEST(a_copy_is_never_a_mixture),
        TEST(copies_made_at_once_keep_to_the_limits),
        TEST(jobs_wait_for_memory_and_small_ones_have_their_own),
        TEST(a_crowd_in_one_lane_does_not_hold_up_another),
        TEST(a_cancelled_job_changes_nothing_unless_it_is_short),
        TEST(deleting_gives_the_space_back),
        TEST(a_login_gets_the_last_checkpoint_whatever_its_size),
        TEST(an_accounts_checkpoints_have_a_quota_and_go_with_it),
    };
    return RUN_TESTS(tests, argc, argv);
}
