/* Every ALPHA-16 error code, and the form that it is reported in. The manual does not say at which
 * character each is detected, so the position need only be within the line. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"

typedef struct {
    const char *code;
    const char *before; /* lines that are typed first, or NULL */
    const char *line;   /* the one at fault */
    const char *after;  /* what is typed to reach it, or NULL if it is refused at once */
} Mistake;

static const Mistake mistakes[] = {
    {"AR", "10 DIM A(2,2),B(2,3)", "20 MAT A=B", "RUN"},
    {"CA", NULL, "10 CALL (19)", "RUN"},
    {"CN", NULL, "10 INPUT A,B,C", "RUN\n1,,3"},
    {"CN", "10 READ A,B,C", "20 DATA 1,,3", "RUN"},
    {"CN", "10 DIM A(1,2)\n20 MAT READ A", "30 DATA 1,", "RUN"},
    {"DA", "10 DIM A(2)", "20 DIM A(3)", "RUN"},
    {"DC", "10 DATA 1", "20 READ A,B", "RUN"},
    {"DF", "10 DEF FNA(X)=1", "20 DEF FNA(X)=2", "RUN"},
    {"DZ", NULL, "10 PRINT 1/Z", "RUN"},
    {"ER", NULL, "10 FOR I=1", "RUN"},
    {"EX", NULL, "10 RESTORE 10", "RUN"},
    {"EX", NULL, "RUN MAZE"},
    {"FA", "10 DEF FNA(X)=X", "20 PRINT FNA(1,2)", "RUN"},
    {"FA", NULL, "10 CALL (2,1,2)", "RUN"},
    {"FO", NULL, "10 FOR A(1)=1 TO 2", "RUN"},
    {"IA", NULL, "10 LET 5=A", "RUN"},
    {"ID", NULL, "10 DIM A(0)", "RUN"},
    {"IM", "10 DIM A(2,3)", "20 MAT A=IDN", "RUN"},
    {"IN", NULL, "10 PRINT 1E+", "RUN"},
    {"IN", "10 READ A", "20 DATA 1E", "RUN"},
    {"IO", NULL, "10 PRINT \"A\"*\"B\"", "RUN"},
    {"IS", NULL, "10000 END"},
    {"IS", NULL, "10 IF 1 THEN PRINT", "RUN"},
    {"LG", NULL, "10 PRINT LOG(0)", "RUN"},
    {"LN", NULL, "10 LIST", "RUN"},
    {"LS", NULL, "10 PRINT LEN(5)", "RUN"},
    {"M=", NULL, "10 LET A", "RUN"},
    {"M(", NULL, "10 LET A=1)", "RUN"},
    {"M)", NULL, "10 LET A=(1", "RUN"},
    {"MA", "10 DIM A(2,2)", "20 MAT A=A/A", "RUN"},
    {"ML", NULL, "10 CALL (2,1,2,S,D,P,4)", "RUN"},
    {"MM", NULL, "10 LET A=\"X\"", "RUN"},
    {"MM", "20 DATA \"X\"", "10 READ A", "RUN"},
    {"MO", NULL, "10 LET A=1+", "RUN"},
    {"MS", NULL, "10 GOTO 99", "RUN"},
    {"MT", NULL, "LIST"},
    {"NL", NULL, "GOSUB 10"},
    {"NO", NULL, "10 PRINT TAB(40000)", "RUN"},
    {"NO", NULL, "10 PRINT A(-40000)", "RUN"},
    {"NS", NULL, "10"},
    {"NX", NULL, "10 NEXT I", "RUN"},
    {"OV", NULL, "10 PRINT 1E18*10", "RUN"},
    {"RT", NULL, "10 RETURN", "RUN"},
    {"SA", NULL, "10 PRINT SIN(\"X\")", "RUN"},
    {"SA", "10 DEF FNA(X)=X", "20 PRINT FNA(\"X\")", "RUN"},
    {"SM", "10 DIM A(2,2),B(2,2)\n20 MAT A=CON", "30 MAT B=INV(A)", "RUN"},
    {"SN", "10 DIM A(2,2)", "20 PRINT A(1)", "RUN"},
    {"SO", "10 DIM A$(3)", "20 LET A$(1,4)=\"ABCD\"", "RUN"},
    {"SQ", NULL, "10 PRINT SQR(-1)", "RUN"},
    {"SR", NULL, "10 PRINT A(11)", "RUN"},
    {"SR", NULL, "10 PRINT A(-1)", "RUN"},
    {"SS", "10 LET A$=\"ABCD\"", "20 PRINT A$(3,1)", "RUN"},
    {"ST", NULL, "10 MAT A$=ZER", "RUN"},
    {"TD", "10 DIM A(2)", "20 MAT A=IDN", "RUN"},
    {"UF", NULL, "10 PRINT FNZ(1)", "RUN"},
    {"UF", NULL, "10 LET A=TAB(1)", "RUN"},
    {"UM", NULL, "10 MAT A=ZER", "RUN"},
    {"UQ", NULL, "10 PRINT \"A", "RUN"},
    {"US", NULL, "10 A=1"},
    {"WA", NULL, "10 GOSUB 10", "RUN"},
    {"XI", NULL, "10 REM 8901234567890123456789012345678901234567890123456789012345678901234"},
    {"XP", NULL, "10 DIM A(1+1)", "RUN"},
};

static void assert_reported(const char *output, const char *code, const char *line)
{
    const char *start = test_format("//%s ", code);
    assert_contains(output, start);
    const char *digits = strstr(output, start) + strlen(start);
    assert_int_equal(strspn(digits, "0123456789"), 2);
    assert_in_range(strtol(digits, NULL, 10), 1, strlen(line) + 1);
    assert_contains(digits, test_format("\n%.72s", line));
}

static void each_mistake_gives_its_code_its_line_and_a_reason(void **state)
{
    (void)state;
    for (const Mistake *mistake = mistakes; mistake < mistakes + LENGTH_OF(mistakes); mistake++) {
        Driver *driver = driver_new("alpha16", NULL);
        if (mistake->before != NULL)
            driver_type(driver, mistake->before);
        const char *output = driver_type(driver, mistake->line);
        if (mistake->after != NULL) {
            assert_string_equal(output, "*");
            output = driver_type(driver, mistake->after);
        }
        assert_reported(output, mistake->code, mistake->line);
        assert_int_equal(driver->errors, 1);
        assert_string_not_equal(basic_why(driver->basic), "");
    }
}

static void an_interrupt_is_reported_as_hl(void **state)
{
    (void)state;
    Driver *driver = driver_new("alpha16", NULL);
    driver_type(driver, "10 INPUT A\nRUN");
    basic_interrupt(driver->basic, false);
    driver_settle(driver);
    assert_reported(driver_take(driver), "HL", "10 INPUT A");
}

static void run_with_an_unknown_name_points_to_catalog(void **state)
{
    (void)state;
    Driver *driver = driver_new("alpha16", NULL);
    driver_type(driver, "RUN MAZE");
    assert_contains(basic_why(driver->basic), "CATALOG");
}

static void no_code_is_left_untried(void **state)
{
    (void)state;
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect_find("alpha16"), i, &topic); i++) {
        bool is_tried = topic.kind != TOPIC_ERROR || strcmp(topic.name, "HL") == 0;
        for (size_t j = 0; j < LENGTH_OF(mistakes); j++)
            is_tried |= strcmp(mistakes[j].code, topic.name) == 0;
        if (!is_tried)
            test_fail("No mistake here gives %s", topic.name);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_mistake_gives_its_code_its_line_and_a_reason),
        TEST(an_interrupt_is_reported_as_hl),
        TEST(run_with_an_unknown_name_points_to_catalog),
        TEST(no_code_is_left_untried),
    };
    return RUN_TESTS(tests, argc, argv);
}
