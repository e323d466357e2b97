/* The one reader of program files. */
#include <string.h>

#include "interp/dialects/dialect.h"
#include "interp/program_reader.h"
#include "tests/support/program_forms.h"

static void free_program(void *program)
{
    program_text_free(program);
}

/* The text is NULL if the file was refused. */
static ProgramText *read_bytes(const Dialect *dialect, const void *bytes, size_t length)
{
    ProgramText *program = test_memory(sizeof *program);
    test_defer(free_program, program);
    const bool good = program_read(dialect, bytes, length, program);
    assert_true(good == (program->text != NULL));
    return program;
}

static ProgramText *read_text(const char *dialect, const char *text)
{
    return read_bytes(dialect_find(dialect), text, strlen(text));
}

static void every_form_gives_the_plain_text_in_every_dialect(void **state)
{
    (void)state;
    ProgramForm form;
    for (size_t i = 0; program_form_at(i, &form); i++) {
        const Dialect *dialect;
        for (size_t j = 0; (dialect = dialect_at(j)) != NULL; j++) {
            ProgramText *program = read_bytes(dialect, form.file.bytes, form.file.length);
            if (program->text == NULL || program->why[0] != '\0')
                test_fail("%s, in %s: %s", form.name, dialect_name(dialect), program->why);
            if (!form.is_respelt)
                assert_string_equal(program->text, program_form_plain(form.printed));
            assert_string_equal(read_bytes(dialect, program->text, program->length)->text,
                                program->text);
        }
    }
}

static void a_bad_line_is_named_with_its_cause_and_the_rest_is_kept(void **state)
{
    (void)state;
    BadProgram bad;
    for (size_t i = 0; bad_program_at(i, &bad); i++) {
        const Dialect *dialect;
        for (size_t j = 0; (dialect = dialect_at(j)) != NULL; j++) {
            const ProgramText *program = read_bytes(dialect, bad.file.bytes, bad.file.length);
            if (dialect->formats.line_ending != NULL && strstr(bad.cause, "line") != NULL &&
                program->left_out == 0)
                continue; /* such a line continues the one before */
            assert_contains(program->why, bad.cause);
            assert_int_equal(program->why_line, bad.line);
            if (bad.is_refused)
                assert_null(program->text);
            else
                assert_contains(program->text, "KEPT");
        }
    }
}

static void a_file_is_refused_only_if_more_than_half_is_left_out(void **state)
{
    (void)state;
    assert_string_equal(read_text("altair", "1 END\nX\n\n2 END\nY\n")->text, "1 END\n2 END\n");
    assert_null(read_text("altair", "1 END\nX\n2 END\nY\nZ\n")->text);

    const ProgramText *many = read_text("altair", test_repeat("1 END\nX\n", 30));
    assert_contains(many->why, "Also left out: lines 4, 6, 8, ");
    assert_contains(many->why, " 40 of the file, and 39 more.");

    const char *good = test_repeat("1 END\n", 40);
    const ProgramText *damaged =
        read_text("altair", test_format("%s%s2 END\n", good, test_repeat("3 REM \x8D\n", 20)));
    assert_string_equal(damaged->text, "1 END\n");
    assert_int_equal(damaged->left_out, 21);
}

static void remarks_and_commands_around_a_listing_are_passed_over(void **state)
{
    (void)state;
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        const ProgramText *program = read_text(
            dialect_name(dialect), "REM A GAME\n' by\n# Ann\nremarkable\nOk\nnew\nSCR\n\aLIST\n"
                                   "10 REM \a\x1B\nREM\n20 END\nSAVE \"GAME\"\nRUN\nREADY.\n");
        assert_string_equal(program->text, "10 REM \a\x1B\n20 END\n");
        assert_string_equal(program->why, "");
    }
    assert_string_equal(read_text("altair", "10 DATA \aHIT\a,2\n")->text, "10 DATA \aHIT\a,2\n");
    assert_int_equal(read_text("altair", "10 END\nNEW=1\n20 END\nNEWT\n")->left_out, 2);
}

static const char *chosen(DialectSet allowed, const char *replaced, const char *present,
                          const char *text)
{
    const DialectWishes wishes = {allowed, dialect_find(replaced), dialect_find(present)};
    return dialect_name(program_choose_dialect(&wishes, text, strlen(text)).dialect);
}

static void a_file_is_in_the_dialect_in_which_it_has_fewest_mistakes(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"altair", "NEW\n10 A$=MID$(\"AB\",2):PRINT A$\n20 OOPS (\n"},
        {"alpha16", "10 DIM A(2,2)\n20 MAT READ A\n25 CALL (2,A,B)\n30 END\n"},
        {"bazic", "10 A=6\\!A*7\n"},
        {"bazic", "\x07\x0A\x01 \x82"
                  "7\r\x01"},
        {"rca", "10 PR #FF\n20 END\n"},
        {"basicplus", "10 DIM A(2,2)\n20 MAT READ A\n30 END\n"},
        {"basicplus", "10 EXTEND\n20 UNIT.PRICE=2\n30 PRINT UNIT.PRICE IF UNIT.PRICE>1\n"},
        {"basicplus", "10 IF A%\n   THEN PRINT 1\n   ELSE PRINT LEFT(A$,2)\n"},
    };
    for (size_t i = 0; i < LENGTH_OF(files); i++)
        assert_string_equal(chosen(DIALECTS_ALL, "lll", "m6800", files[i][1]), files[i][0]);
    const DialectSet two = dialect_bit(dialect_find("lll")) | dialect_bit(dialect_find("bazic12"));
    assert_string_equal(chosen(two, "bazic", "lll", files[2][1]), "bazic12");
    assert_string_equal(chosen(two, "bazic", "lll", files[3][1]), "bazic12");
    assert_string_equal(chosen(0, "", "lll", files[2][1]), "lll");
}

static void a_tie_goes_to_the_file_replaced_then_the_user_then_the_commonest(void **state)
{
    (void)state;
    const char *text = "10 A=1:PRINT A\n";
    assert_string_equal(chosen(DIALECTS_ALL, "bazic14", "bazic10", text), "bazic14");
    assert_string_equal(chosen(DIALECTS_ALL, "alpha16", "bazic10", text), "bazic10");
    assert_string_equal(chosen(DIALECTS_ALL, "", "alpha16", text), "altair");
    assert_string_equal(chosen(DIALECTS_ALL, "bazic14", "altair",
                               test_format("#!/bin/tsbasic run --dialect bazic12\r\n%s", text)),
                        "bazic12");
}

static void what_a_plain_string_holds_is_kept(void **state)
{
    (void)state;
    const char *text = "10 PRINT \"A\tB \a \xE2\x80\x9Cq\xE2\x80\x9D \xF0\x9F\x98\x80\"\n";
    assert_string_equal(read_text("bazic", text)->text, text);
    assert_string_equal(read_text("bazic", "10 PRINT \"\xFF \x80\"")->text,
                        "10 PRINT \"\xC3\xBF \xE2\x82\xAC\"\n");
    /* By chance, the last two bytes are a character of UTF-8. */
    assert_string_equal(read_text("bazic", "10 PRINT \x93\xC3\x94")->text,
                        "10 PRINT \"\xC3\x83\"\n");
}

static void no_line_is_left_out_in_silence(void **state)
{
    (void)state;
    const ProgramText *twice = read_text("rca", "10 PR 1\n20 END\n10 PR 2\n");
    assert_string_equal(twice->text, "10 PR 2\n20 END\n");
    assert_contains(twice->why, "Line 10 is there twice");
    assert_int_equal(twice->why_line, 3);

    const ProgramText *bare = read_text("rca", "10 END\n20\n");
    assert_string_equal(bare->text, "10 END\n");
    assert_contains(bare->why, "Line 20 is only a number");

    const ProgramText *several = read_text("rca", "1 PR\n1 PR\n2 PR\n2 PR\n3\n\x1A"
                                                  "4 END");
    assert_contains(several->why, "Control-Z");
    assert_contains(several->why, "Also left out: lines 1, 3, 5 of the file.");

    assert_contains(read_text("alpha16", "10 END\n20 END\n5,15\n")->why, "would delete others");
    assert_string_equal(read_text("rca", "10 END\nEND\n")->why, "");
    assert_string_equal(read_text("rca", "10 END\nEND\n20 END\n")->text, "10 END\n20 END\n");
}

static void each_dialect_has_its_own_longest_line_and_highest_number(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t longest;
        int highest;
    } limits[] = {{"alpha16", 72, 9999},
                  {"bazic", 165, 65535},
                  {"m6800", 72, 9999},
                  {"rca", 255, 32767},
                  {"lll", 72, 32767}};
    for (size_t i = 0; i < LENGTH_OF(limits); i++) {
        const char *name = limits[i].name;
        const char *head = test_format("%d  REM ", limits[i].highest);
        const char *full =
            test_format("%s%s", head, test_repeat("X", limits[i].longest - strlen(head)));
        assert_string_equal(read_text(name, full)->why, "");
        const ProgramText *over = read_text(name, test_format("1 END\n%sXXXXXX", full));
        assert_string_equal(over->text, "1 END\n");
        assert_int_equal(over->why_line, 2);
        for (const char *const *number = WORDS(test_format("%d", limits[i].highest + 1),
                                               "4294967306", "99999999999999999999999");
             *number != NULL; number++) {
            ProgramText *high = read_text(name, test_format("%s END", *number));
            assert_null(high->text);
            assert_contains(high->why, test_format("to %d", limits[i].highest));
        }
    }
}

static void a_tokenised_program_is_read_only_whole_and_only_by_its_dialect(void **state)
{
    (void)state;
    static const uint8_t file[] = {7, 10, 0, ' ', 0x82, '7', '\r', 6, 20, 0, ' ', 0x8D, '\r', 1};
    assert_string_equal(read_bytes(dialect_find("bazic12"), file, sizeof file)->text,
                        "10 PRINT7\n20 END\n");
    assert_contains(read_bytes(dialect_find("bazic"), file, 10)->why, "after line 10");
    assert_contains(read_bytes(dialect_find("rca"), file, sizeof file)->why, "tokenised bazic");
}

/* A reader that looked ahead from each line end would not finish these in the test's time. */
static void the_largest_files_are_read_in_one_pass(void **state)
{
    (void)state;
    char *file = test_memory(PROGRAM_FILE_MAX + 1);
    for (const char *filler = "\r\n\x7F"; *filler != '\0'; filler++) {
        memset(file, *filler, PROGRAM_FILE_MAX);
        assert_string_equal(read_text("lll", file)->text, "");
    }
    assert_contains(read_bytes(dialect_find("lll"), file, PROGRAM_FILE_MAX + 1)->why, "at most");
    assert_contains(read_text("lll", test_repeat("1\n", PROGRAM_FILE_LINES_MAX + 1))->why,
                    "at most 131072 lines");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_form_gives_the_plain_text_in_every_dialect),
        TEST(a_bad_line_is_named_with_its_cause_and_the_rest_is_kept),
        TEST(a_file_is_refused_only_if_more_than_half_is_left_out),
        TEST(remarks_and_commands_around_a_listing_are_passed_over),
        TEST(a_file_is_in_the_dialect_in_which_it_has_fewest_mistakes),
        TEST(a_tie_goes_to_the_file_replaced_then_the_user_then_the_commonest),
        TEST(what_a_plain_string_holds_is_kept),
        TEST(no_line_is_left_out_in_silence),
        TEST(each_dialect_has_its_own_longest_line_and_highest_number),
        TEST(a_tokenised_program_is_read_only_whole_and_only_by_its_dialect),
        TEST(the_largest_files_are_read_in_one_pass),
    };
    return RUN_TESTS(tests, argc, argv);
}
