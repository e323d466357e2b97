/* Fails each allocation of an interpreter in turn, for every case of every dialect. Nothing may
 * crash or go wrong in silence, the interpreter must work afterwards, and basic_free asserts that
 * nothing has leaked. */
#include <glob.h>
#include <limits.h>
#include <string.h>

#include "interp/program_reader.h"
#include "tests/support/folder.h"
#include "tests/support/typist.h"

typedef struct {
    const Dialect *dialect;
    const char *path;
    const char *program; /* loaded as a whole before the keys are typed, or NULL */
    const char *keys;
    uint64_t digest; /* of what it prints when nothing fails */
} Trial;

static void require_recovery(Typist *typist, const Trial *trial, long allocation)
{
    static const char program[] = "10 GOSUB 30\n20 GOTO 50\n30 PRINT 6*7\n40 RETURN\n50 END\n";
    basic_fail_allocation(typist->basic, -1);
    typist->errors = 0;
    typist->stamina = typist->patience;
    typist_load(typist, program, strlen(program));
    typist_type(typist, "RUN\n", 4);
    if (typist->errors > 0)
        test_fail("%s: after allocation %ld failed, a sound program gives: %s", trial->path,
                  allocation, basic_why(typist->basic));
}

/* Returns whether there were enough allocations for that one to fail. */
static bool fails(Trial *trial, long allocation)
{
    Typist typist;
    typist_begin(&typist, trial->dialect);
    basic_fail_allocation(typist.basic, allocation);
    if (trial->program != NULL && !typist_load(&typist, trial->program, strlen(trial->program)))
        assert_int_equal(basic_program_length(typist.basic), 0);
    typist_type(&typist, trial->keys, strlen(trial->keys));
    const bool has_failed = basic_fail_allocation(typist.basic, -1) < 0;
    if (!has_failed)
        trial->digest = typist.digest;
    if (typist.digest != trial->digest && basic_why(typist.basic)[0] == '\0')
        test_fail("%s: allocation %ld failed, and the output changed with no error", trial->path,
                  allocation);
    if (has_failed)
        require_recovery(&typist, trial, allocation);
    typist_end(&typist);
    return has_failed;
}

static long fail_each(Trial *trial)
{
    assert_false(fails(trial, LONG_MAX));
    long allocation = 0;
    while (fails(trial, allocation))
        allocation++;
    return allocation;
}

static const char *text_of(const char *path)
{
    const char *text = path_exists(path) ? capture_file(path).bytes : NULL;
    return text != NULL ? text : "";
}

static void free_program(void *program)
{
    program_text_free(program);
}

static long try_case(const Dialect *dialect, const char *path)
{
    const char *suffix = strrchr(path, '.');
    const char *text = text_of(path);
    if (strcmp(suffix, ".keys") == 0)
        return fail_each(&(Trial){dialect, path, NULL, text});

    ProgramText *program = test_memory(sizeof *program);
    test_defer(free_program, program);
    if (!program_read(dialect, text, strlen(text), program))
        return 0;
    const char *input = text_of(test_format("%.*s.in", (int)(suffix - path), path));
    return fail_each(&(Trial){dialect, path, program->text, test_format("RUN\n%s", input)});
}

static void free_glob(void *found)
{
    globfree(found);
}

static void any_allocation_of_any_case_may_fail(void **state)
{
    (void)state;
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        glob_t *found = test_memory(sizeof *found);
        const char *pattern =
            test_format("%s/tests/dialects/%s/*.{bas,keys}", TSBASIC_SOURCE, dialect_name(dialect));
        assert_int_equal(glob(pattern, GLOB_BRACE, NULL, found), 0);
        test_defer(free_glob, found);
        long failures = 0;
        for (size_t j = 0; j < found->gl_pathc; j++)
            failures += try_case(dialect, found->gl_pathv[j]);
        print_message("%s: %ld allocations in %zu cases\n", dialect_name(dialect), failures,
                      found->gl_pathc);
        assert_true(failures > 0);
    }
}

/* Every line here makes an allocation in some dialect; the others refuse it. */
static void any_allocation_of_an_edit_or_a_command_may_fail(void **state)
{
    (void)state;
    static const char keys[] =
        "10 DIM A(5)\n30 GOSUB 60\n20 FOR I=1 TO 2\n40 NEXT I\n50 STOP\n60 RETURN\n70 END\n"
        "60 LET A(I)=I\n65 RETURN\nLIST\nRUN\nPRINT I\nCONT\nCONTINUE\nNSAVE ONE\nSAVE ONE\nPUNCH\n"
        "REN 100,5\nXREF\nCAT\nSCR\nNEW\nLOAD ONE\nAPPEND ONE\nLOAD\n/RELOAD 1\n70\nRUN\n";
    for (size_t i = 0; dialect_at(i) != NULL; i++)
        assert_true(fail_each(&(Trial){dialect_at(i), dialect_name(dialect_at(i)), NULL, keys}) >
                    0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(any_allocation_of_any_case_may_fail),
        TEST(any_allocation_of_an_edit_or_a_command_may_fail),
    };
    return RUN_TESTS(tests, argc, argv);
}
