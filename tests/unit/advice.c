/* Explanations of mistakes, from the dialects' own tables. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/folder.h"

static const char *command_at(const void *context, size_t index)
{
    (void)context;
    static const char *const names[] = {"CATALOG", "CLS", NULL};
    return names[index];
}

static const HostCommands commands = {command_at};

/* Types the lines, and explains the error that they end with. */
static Advice explain(const char *dialect, const char *lines)
{
    Driver *driver = driver_new(dialect, NULL);
    driver_type(driver, lines);
    assert_true(driver->errors > 0);
    Advice advice;
    basic_explain_error(driver->basic, commands, &advice);
    return advice;
}

static void a_mistake_is_named_and_pointed_to(void **state)
{
    (void)state;
    static const struct {
        const char *dialect, *lines, *place, *text;
    } cases[] = {
        {"alpha16", "PRINT SQRT(2)", "SQRT", "has SQR in place of SQRT. The dialect bazic has"},
        {"bazic", "PRINT SQR(2)", "SQR", "has SQRT in place of SQR."},
        {"altair", "PRINT SQRT(2)", "SQRT", "has SQR in place of SQRT."},
        {"m6800", "PRINT ATN(1)", "ATN", "has ATAN in place of ATN."},
        {"bazic", "POKE 1,2", "POKE", "has FILL in place of POKE."},
        {"lll", "PUNCH", "PUNCH", "has PLST in place of PUNCH."},
        {"alpha16", "? 2+2", "?", "has PRINT in place of ?"},
        {"alpha16", "PRINT CHR$(65)", "CHR$",
         "no CHR$. The dialects bazic, m6800, altair, mbasic,"},
        {"lll", "10 PRINT CHR$(65)\nRUN", "CHR$", "no CHR$."},
        {"rca", "FOR I=1 TO 3", "FOR", "no FOR or NEXT: count with LET"},
        {"alpha16", "PRINT 1:PRINT 2", ":", "only one statement"},
        {"m6800", "10 A=1:B=2\nRUN", ":", "bazic, rca, altair, mbasic, mbasic4 and"},
        {"rca", "A=1\\B=2", "\\", "A colon goes between"},
        {"alpha16", "LET SCORE=5", "SCORE", "one letter, and perhaps a digit"},
        {"rca", "PRICE=5", "PRICE", "one letter in this BASIC: try P for PRICE"},
        {"lll", "10 IF SCORE>5 THEN 10\nRUN", "SCORE", "try S for SCORE."},
        {"altair", "LET SCORE=5", "ORE", "SCORE contains OR"},
        {"alpha16", "X=5", "X", "An assignment needs LET"},
        {"lll", "10 X=5\nRUN", "X", "An assignment needs LET"},
        {"alpha16", "10 INPUT \"NAME\";N$\nRUN", "\"NAME", "INPUT takes no prompt"},
        {"m6800", "10 INPUT \"NAME\";N$\nRUN", ";", "A comma, not a semicolon"},
        {"altair", "10 INPUT \"NAME\",N$\nRUN", ",", "A semicolon, not a comma"},
        {"alpha16", "10 IF 1 THEN PRINT\nRUN", "PRINT", "THEN takes only a line number"},
        {"m6800", "IF A=0 AND B=0 THEN 10", "AND", "use a separate IF"},
        {"rca", "A$=\"X\"", "A$", "only numbers"},
        {"rca", "PRINT 1.5", ".5", "only whole numbers"},
        {"bazic", "PRINT HELLO", "HELLO", "goes in quotes"},
        {"altair", "PRINT 'HI'", "'HI", "double quotation marks"},
        {"alpha16", "PRINT RND", "RND", "RND is written RND(0)"},
        {"alpha16", "10 PRNT 5", "PRNT", "Did you mean PRINT?"},
        {"altair", "PRITN 5", "PRITN", "Did you mean PRINT?"},
        {"bazic", "PRINT SINE(1)", "SINE", "Did you mean SIN?"},
        {"m6800", "CATALGO", "CATALGO", "Did you mean CATALOG?"},
        {"altair", "DELETE 40", "DELETE", "type its number alone"},
        {"altair", "AUTO", "AUTO", "no AUTO. The dialects bazic, mbasic and mbasic4 have it."},
        {"bazic", "IF 1 THEN A=1\\B=1 ELSE PRINT", "PRINT", "ELSE belongs to no IF"},
        {"rca", "CAT", "CAT", "CATALOG lists your files."},
        {"bazic", "CLEAR", "CLEAR", "SCR in place of CLEAR. It erases the program"},
        {"bazic", "DEL 40", "", "The form is: DEL first,last"},
        {"alpha16", "10 CLS", "CLS", "a system command"},
        {"lll", "PRINT 2+2", "PRINT", "PRINT works only in a program"},
        {"alpha16", "2+2", "+2", "put PRINT before it"},
        {"alpha16", "10 IF 1 GOTO 10\nRUN", "GOTO", "The form is: IF condition THEN line"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Advice advice = explain(cases[i].dialect, cases[i].lines);
        assert_contains(advice.text, cases[i].text);
        assert_string_equal(
            test_format("%.*s", (int)strlen(cases[i].place), advice.line + advice.place),
            cases[i].place);
    }
}

static void only_an_assignment_is_told_that_it_needs_let(void **state)
{
    (void)state;
    for (const char *const *line = WORDS("HELLO", "? 2+2", "\"HI\"", "WHILE A"); *line != NULL;
         line++)
        assert_lacks(explain("alpha16", *line).text, "LET");
}

static void an_error_of_the_run_keeps_its_own_explanation(void **state)
{
    (void)state;
    const Advice advice = explain("alpha16", "10 PRINT 1/0;SCORE\nRUN");
    assert_string_equal(advice.text, "A number was divided by zero.");
    assert_string_equal(advice.line, "");
    assert_contains(explain("alpha16", "10 INPUT A\nRUN\nTEN").text, "has ended the run");
}

static bool warns(const char *dialect, const char *line)
{
    Advice advice;
    return advice_on_line(dialect_find(dialect), 0, commands, line, &advice);
}

static void there_is_no_warning_of_what_a_run_never_meets(void **state)
{
    (void)state;
    assert_true(warns("bazic", "10 PRINT 1 X"));
    assert_true(warns("bazic", "10 IF A THEN 10 ELSE PRINT 1 X"));
    assert_true(warns("alpha16", "10 DEF FNA(X)=SCORE"));
    assert_false(warns("bazic", "10 GOTO 10 X"));
    assert_false(warns("m6800", "10 RETURN X"));
    assert_false(warns("lll", "10 STOP HERE"));
    assert_false(warns("alpha16", "10 MAT A=INV(B)"));
    assert_false(warns("bazic", "10 FNEND"));
}

static glob_t library_programs(const Dialect *dialect)
{
    glob_t found = {0};
    glob(test_format(TSBASIC_SOURCE "/deploy/library/%s/*.bas", dialect_name(dialect)), 0, NULL,
         &found);
    return found;
}

/* Gives each line of the library's programs to `each`, with the dialect that it is written in. */
static void for_each_library_line(void (*each)(const Dialect *dialect, char *line))
{
    const Dialect *dialect;
    size_t count = 0;
    for (size_t d = 0; (dialect = dialect_at(d)) != NULL; d++) {
        glob_t found = library_programs(dialect);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            char *rest = capture_file(found.gl_pathv[i]).bytes;
            for (char *line; (line = strtok_r(rest, "\n", &rest)) != NULL; count++)
                each(dialect, line);
        }
        globfree(&found);
    }
    assert_true(count > 1000);
}

static void good_programs_get_no_warning(void **state)
{
    (void)state;
    const Dialect *dialect;
    for (size_t d = 0; (dialect = dialect_at(d)) != NULL; d++) {
        glob_t found = library_programs(dialect);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            char *rest = capture_file(found.gl_pathv[i]).bytes;
            Driver *driver = driver_new(dialect_name(dialect), NULL);
            Advice advice;
            for (char *line; (line = strtok_r(rest, "\n", &rest)) != NULL;) {
                driver_type(driver, line);
                if (basic_check_line(driver->basic, commands, line, &advice))
                    test_fail("It warns of %s", line);
            }
        }
        globfree(&found);
    }
}

static void damage_and_explain(const Dialect *own, char *line)
{
    static const char signs[] = " :\\\"'$()=?.AT\t\xC3";
    (void)own;
    unsigned seed = (unsigned)strlen(line) * 31 + (unsigned)line[1] * 7 + (unsigned)line[0];
    const Dialect *dialect;
    for (size_t d = 0; (dialect = dialect_at(d)) != NULL; d++) {
        char *copy = test_format("%s", line);
        copy[(size_t)rand_r(&seed) % strlen(line)] = signs[(size_t)rand_r(&seed) % sizeof signs];
        Advice advice;
        if (advice_on_line(dialect, 0, commands,
                           copy + (d % 2 == 0 ? 0 : strspn(copy, "0123456789 ")), &advice)) {
            assert_true(advice.place <= strlen(advice.line));
            assert_true(strlen(advice.text) > 10 && strlen(advice.text) < ADVICE_SIZE - 1);
        }
    }
}

static void damaged_lines_of_any_dialect_get_whole_explanations(void **state)
{
    (void)state;
    for_each_library_line(damage_and_explain);
}

static const char *summary_of(const char *dialect, const char *text)
{
    char *summary = test_memory(ADVICE_SUMMARY_SIZE);
    advice_summary(dialect_find(dialect), "GAME", text, strlen(text), summary);
    return summary;
}

static void a_summary_is_the_first_remark_that_says_something(void **state)
{
    (void)state;
    assert_string_equal(summary_of("alpha16", "1 REM ****\n2 REM * GAME - A DUEL *\n3 REM X\n"),
                        "A DUEL");
    assert_string_equal(summary_of("lll", "1REM\"GAMES OF CHANCE\"\n"), "GAMES OF CHANCE");
    assert_string_equal(summary_of("rca", "1 PR \":REM NO\"\n2 A=1:! YES\n"), "YES");
    assert_string_equal(summary_of("altair", "1 REM GAME\n"), "GAME");
    assert_string_equal(summary_of("basicplus", "1 ! GAME - A RACE\n"), "A RACE");
    assert_string_equal(summary_of("bazic", "1 PRINT\n"), "");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_mistake_is_named_and_pointed_to),
        TEST(only_an_assignment_is_told_that_it_needs_let),
        TEST(an_error_of_the_run_keeps_its_own_explanation),
        TEST(there_is_no_warning_of_what_a_run_never_meets),
        TEST(good_programs_get_no_warning),
        TEST(damaged_lines_of_any_dialect_get_whole_explanations),
        TEST(a_summary_is_the_first_remark_that_says_something),
    };
    return RUN_TESTS(tests, argc, argv);
}
