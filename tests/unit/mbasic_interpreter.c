/* What mbasic does in the middle of a run: compiling again, interrupts, and want of memory. */
#include <string.h>

#include "interp/program_reader.h"
#include "tests/support/driver.h"

/* Each @ is a place for one more statement. Nothing is printed of Z. */
static const char restless[] = "10 @DEF FNA$(S$,N%)=LEFT$(S$,N%):@ON ERROR GOTO 200:@Z=1\n"
                               "20 @FOR I=1 TO 2:@WHILE W<I:@W=W+1:@GOSUB 100:@WEND:@NEXT\n"
                               "30 FOR J=1 TO 2\n"
                               "40 REM\n"
                               "50 WHILE V<J\n"
                               "60 @V=V+1:IF V=1 THEN @GOSUB 110 ELSE @ON 1 GOSUB 110\n"
                               "70 @WEND:@READ D#:@PRINT D#;:@NEXT J\n"
                               "80 @PRINT SQR(K-1);:@ERROR 99:@PRINT FNA$(\"END\",2):END\n"
                               "90 DATA .1,.2\n"
                               "100 @PRINT FNA$(\"ABC\",W);\n"
                               "110 @PRINT I;V;:@RETURN\n"
                               "200 @K=5:@IF ERR=5 THEN @RESUME ELSE @RESUME NEXT\n"
                               "RUN";

static const char *with_at_each_place(const char *statement)
{
    const char *text = "";
    for (const char *rest = restless; *rest != '\0';) {
        const int length = (int)strcspn(rest, "@");
        const bool is_place = rest[length] == '@';
        text = test_format("%s%.*s%s", text, length, rest, is_place ? statement : "");
        rest += length + is_place;
    }
    return text;
}

static void compiling_again_keeps_the_runs_place(void **state)
{
    (void)state;
    for (int32_t budget = 1; budget < 10000; budget *= 20) {
        for (const char *const *statement = WORDS("", "DEFDBL Z:DEFSNG Z:"); *statement != NULL;
             statement++) {
            Driver *driver = driver_new("mbasic", NULL);
            driver->budget = budget;
            assert_string_equal(driver_type(driver, with_at_each_place(*statement)),
                                "A 1  0 AB 2  0  3  1  .1  3  2  .2  2 EN\nOk\n");
        }
    }
}

static size_t runs_for(const char *first_line)
{
    Driver *driver = driver_new("mbasic", NULL);
    driver_type(driver, first_line);
    for (int line = 10; line < 500; line++)
        driver_type(driver, test_format("%d IF A THEN A=A+B*C", line));
    driver->budget = 200;
    const size_t before = driver->runs;
    driver_type(driver, "RUN");
    return driver->runs - before;
}

static void types_that_come_first_need_no_second_compilation(void **state)
{
    (void)state;
    const size_t plain = runs_for("1 REM");
    assert_in_range(runs_for("1 PRINT \"TITLE\":CLEAR 500:DEFINT A-B:DEFDBL C"), plain,
                    plain + plain / 4);
    assert_true(runs_for("1 A=0:DEFINT A") > plain + plain / 2);
}

static void interrupt_after(Driver *driver, const char *command, int steps)
{
    basic_give_line(driver->basic, command, strlen(command));
    while (steps-- > 0)
        assert_int_equal(driver_step(driver), BASIC_BUDGET_SPENT);
    basic_interrupt(driver->basic, false);
    driver_settle(driver);
    assert_contains(driver_take(driver), "^C\nBreak");
}

/* The interrupt falls in a function, in a compilation, and everywhere between. */
static void a_type_may_change_wherever_a_run_is_interrupted(void **state)
{
    (void)state;
    Driver *driver = driver_new("mbasic", NULL);
    driver_type(driver,
                "1 DEF FNA$(S$)=S$+STR$(Z)\n2 FOR I%=1 TO 2:WHILE D%=0:T$=\"A\"+FNA$(\"B\")\n"
                "3 DEFDBL Y:DEFSNG Y:Y=0:WEND:T$=\"A\"+FNA$(\"B\"):PRINT I%;T$;:NEXT");
    for (int steps = 15; steps < 120; steps++) {
        driver->budget = 3;
        interrupt_after(driver, "RUN", steps);
        driver->budget = 1000;
        assert_string_equal(driver_type(driver, "D%=1:DEFINT Z:Z=2.5\nCONT"),
                            "Ok\n 1 AB 3 2 AB 3\nOk\n");
    }
}

static void an_interrupt_is_not_trapped_and_input_is_asked_again(void **state)
{
    (void)state;
    Driver *driver = driver_new("mbasic", NULL);
    assert_string_equal(
        driver_type(driver, "1 ON ERROR GOTO 3\n2 LINE INPUT \"A\";A$:PRINT A$\n3 END\nRUN"), "A");
    basic_interrupt(driver->basic, false);
    driver_step(driver);
    driver_settle(driver);
    assert_string_equal(driver_type(driver, "CONT\nX,Y"), "^C\nBreak in 2\nOk\nAX,Y\nOk\n");
}

static void an_interrupt_leaves_the_line_that_is_being_edited(void **state)
{
    (void)state;
    Driver *driver = driver_new("mbasic", NULL);
    driver_type(driver, "10 PRINT 1\nEDIT 10");
    basic_give_key(driver->basic, 'D');
    driver_step(driver);
    basic_interrupt(driver->basic, false);
    driver_step(driver);
    driver_settle(driver);
    assert_string_equal(driver_type(driver, "LIST"), "\\P\\\nOk\n10 PRINT 1\nOk\n");
}

static void inkey_takes_only_a_key_that_is_waiting(void **state)
{
    (void)state;
    Driver *driver = driver_new("mbasic", NULL);
    assert_string_equal(driver_type(driver, "PRINT LEN(INKEY$)"), " 0 \nOk\n");
    basic_set_key_ready(driver->basic, true);
    driver_type(driver, "PRINT INKEY$;LEN(INKEY$)");
    basic_give_key(driver->basic, 'k');
    driver_step(driver);
    driver_settle(driver);
    assert_string_equal(driver_take(driver), "k 0 \nOk\n");
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    const char *program = with_at_each_place("");
    for (long count = 0, left = -1; left < 0; count++) {
        Driver *driver = driver_new("mbasic", NULL);
        driver_type(driver,
                    test_format("%.*s5 A$=\"X\":P=VARPTR(A$):DEFINT Z,P:DIM B$(1):SWAP A$,B$(1)",
                                (int)(strlen(program) - strlen("RUN")), program));
        basic_fail_allocation(driver->basic, count);
        driver_type(driver, "RUN");
        left = basic_fail_allocation(driver->basic, -1);
        assert_contains(driver_type(driver, "RUN"), " 2 EN\nOk\n");
    }
}

static void a_constant_keeps_its_value_through_list(void **state)
{
    (void)state;
    Driver *driver = driver_new("mbasic", NULL);
    assert_string_equal(
        driver_type(driver, "1 ?1234567-1234560;8.000001>8;1e39>1\nLIST\nRUN"),
        "1 PRINT 1234567!-1.23456E+06;8.000001>8;1E39>1\nOk\n 7 -1 Overflow\n-1 \nOk\n");
}

static void errors_are_explained(void **state)
{
    (void)state;
    static const struct {
        const char *dialect, *typed, *why;
    } mistakes[] = {
        {"mbasic", "FORI=1TO5", "mbasic4 finds keywords"},
        {"mbasic", "A=1:GOTO10", "mbasic4 finds keywords"},
        {"mbasic", "FOR I=1 TO 2", "may be for mbasic4"},
        {"mbasic", "1 FOR I=1 TO 2:IF I=1 THEN NEXT I\n2 NEXT I\nRUN", "may be for mbasic4"},
        {"mbasic", "A=5:CALL A", "at 5 (hex 0005)"},
        {"mbasic", "PRINT USR(1)", "DEF USR"},
        {"mbasic", "DIM A#(9000):PRINT VARPTR(A#(0))", "can have addresses"},
        {"mbasic", "DEFINT Z-A", "DEFINT A,I-N"},
        {"mbasic", "PRINT CHR$(40000)", "0 to 255"},
        {"mbasic4", "TOTAL=1", "TOTAL contains TO"},
        {"mbasic4", "DSKINI 0", "no disk"},
        {"mbasic4", "DSKO$ A$,1", "no disk"},
        {"mbasic4", "A$=DSKI$(1)", "no disk"},
    };
    for (size_t i = 0; i < LENGTH_OF(mistakes); i++) {
        Driver *driver = driver_new(mistakes[i].dialect, NULL);
        driver_type(driver, mistakes[i].typed);
        assert_int_equal(driver->errors, 1);
        assert_contains(basic_why(driver->basic), mistakes[i].why);
    }
}

static void renumber_mends_a_line_that_needs_defstr(void **state)
{
    (void)state;
    Driver *driver = driver_new("mbasic", NULL);
    driver_type(driver, "1 DEFSTR S\n2 ON LEN(S) GOTO 1,3\n3 IF S=\"\" THEN 1 ELSE RESUME 2");
    basic_renumber(driver->basic, 10, 10);
    driver_step(driver);
    driver_settle(driver);
    assert_contains(driver_type(driver, "LIST"),
                    "20 ON LEN(S) GOTO 10,30\n30 IF S=\"\" THEN 10 ELSE RESUME 20\n");
}

static void a_text_is_given_to_the_release_that_it_is_for(void **state)
{
    (void)state;
    static const char *const choices[][2] = {
        {"10 IF A THEN PRINT \"ELSE\":PRINT MID$(A$,2)\n", "altair"},
        {"10 IF A THEN 10 ELSE 20\n20 PRINT MID$(A$,2)\n", "mbasic"},
        {"10 IFATHEN10ELSE20\n20 PRINTMID$(A$,2)\n", "mbasic4"},
        {"10 DEFSTR S\n20 S=\"A\":PRINT LEFT$(S,1)\n", "mbasic"},
    };
    const DialectWishes wishes = {DIALECTS_ALL, .present = dialect_find("rca")};
    for (size_t i = 0; i < LENGTH_OF(choices); i++) {
        const DialectChoice choice =
            program_choose_dialect(&wishes, choices[i][0], strlen(choices[i][0]));
        assert_string_equal(dialect_name(choice.dialect), choices[i][1]);
    }
}

static void a_line_with_no_blanks_is_explained_as_it_is_typed(void **state)
{
    (void)state;
    Advice advice;
    assert_true(advice_on_line(dialect_find("mbasic"), 0, (HostCommands){0}, "10 NEXTI", &advice));
    assert_contains(advice.text, "mbasic4");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(compiling_again_keeps_the_runs_place),
        TEST(types_that_come_first_need_no_second_compilation),
        TEST(a_type_may_change_wherever_a_run_is_interrupted),
        TEST(an_interrupt_is_not_trapped_and_input_is_asked_again),
        TEST(an_interrupt_leaves_the_line_that_is_being_edited),
        TEST(inkey_takes_only_a_key_that_is_waiting),
        TEST(any_allocation_may_fail),
        TEST(a_constant_keeps_its_value_through_list),
        TEST(errors_are_explained),
        TEST(a_text_is_given_to_the_release_that_it_is_for),
        TEST(a_line_with_no_blanks_is_explained_as_it_is_typed),
        TEST(renumber_mends_a_line_that_needs_defstr),
    };
    return RUN_TESTS(tests, argc, argv);
}
