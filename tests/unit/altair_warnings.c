/* Warnings about names, for lines that run but not as they read. */
#include <string.h>

#include "tests/support/driver.h"

/* Types the lines, and gives the warnings, each on a line. */
static const char *warnings_for(Driver *driver, const char *lines)
{
    const char *all = "";
    while (*lines != '\0') {
        const size_t length = strcspn(lines, "\n");
        driver_type(driver, test_format("%.*s", (int)length, lines));
        for (char notice[BASIC_WHY_MAX]; basic_take_notice(driver->basic, notice);) {
            if (strstr(notice, "UNDO") == NULL)
                all = test_format("%s%s\n", all, notice);
        }
        lines += length + (lines[length] == '\n');
    }
    return all;
}

static void a_trap_is_named_once(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"10 BEST=SCORE", "SCORE contains OR"},
        {"BEST=SCORE", "SCORE contains OR"},
        {"10 SCORE=5\n20 best = score+1", "SCORE contains OR"},
        {"10 E=1\n20 PRINT \"YOU HAVE\";SCORE", "SCORE contains OR"},
        {"10 IF A=1 AND SCORE>5 THEN 10", "SCORE contains OR"},
        {"10 IF SCORE=5 THEN 10", "SCORE contains OR"},
        {"10 IF A>SCORE THEN 10", "SCORE contains OR"},
        {"10 X=HANDS*2", "HANDS contains AND"},
        {"10 X=FLOOR-1", "FLOOR contains OR"},
        {"10 X=NOTE", "NOTE contains NOT"},
        {"10 PRINT POINT(1)", "POINT contains INT"},
        {"10 REMAINDER=A-B", "REMAINDER contains REM"},
        {"10 LETTER=1", "LETTER contains LET"},
        {"10 PRINTER=1", "PRINTER contains PRINT"},
        {"10 SUM=0\n20 SUB=1\n30 PRINT SUM,SUB", "SUB and SUM in line 10 are one variable"},
        {"20 SUM=0\n10 SU=1", "SU and SUM in line 20 are one variable"},
        {"10 SPEED=SPACE", "SPEED and SPACE are one variable"},
        {"10 NAME$=\"A\"\n20 INPUT NAVY$", "NAVY$ and NAME$ in line 10"},
        {"10 DIM MARK(5)\n20 MAX(1)=2", "MAX and MARK in line 10"},
        {"10 FORA1=1TO2\n20 IFA10>1THEN10", "A10 and A1 in line 10"},
        {"10 DEF FNAREA(X)=X\n20 DEF FNARC(X)=X", "FNARC and FNAREA in line 10 are one function"},
        {"SUM=1\nSUB=2\nPRINT SUM", "SUB and SUM are one variable"},
        {"10 SUM=1\nPRINT SUB", "SUB and SUM in line 10"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const char *warnings = warnings_for(driver_new("altair", NULL), cases[i][0]);
        if (strstr(warnings, cases[i][1]) != warnings || strchr(warnings, '\n')[1] != '\0')
            test_fail("%s\ngave: %s", cases[i][0], warnings);
    }
}

static void a_sound_listing_gets_none(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "10 FORI=1TON:PRINTI:NEXTI",
        "10 FORI=ATOBSTEPC",
        "10 IFA=BORC=DTHEN10",
        "10 IF X<AORX+1>K THEN 10",
        "10 IFAANDKTHENPRINTA",
        "10 X=AORB:Y=XANDY:Z=NOTX:W=YAND15:V=A1ORK1",
        "10 SC=1:E=2\n20 X=SCORE",
        "10 X=SC OR E",
        "10 PRINT XTAB(5)ACHR$(65)",
        "10 LETSUM=5:REMFORX=1TO9",
        "10 REMARK ON THE SCORE",
        "10 PRINT \"SCORE\":DATA SCORE,SUM,SUB\n20 REM SUM SUB",
        "10 SUM=1:SUB$=\"\":SUN(1)=2:DEF FNSUP(X)=X",
        "10 SUM=1\n20 S U M=2",
        "10 SUM=1\n10 SUB=1",
        "10 SUM=1\n10\n20 SUB=1",
        "SUM=1\nCLEAR\nSUB=1",
        "10 X=1E10+1E11:E1=2",
        "10 WIDTH 80\n20 WIDTH 72",
        "10 IF A THEN 10 ELSE 20\n20 IF A THEN 10 ELSE 30",
        "10 TOTAL=0\n20 TAX=1",
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const char *warnings = warnings_for(driver_new("altair", NULL), cases[i]);
        if (warnings[0] != '\0')
            test_fail("%s\ngave: %s", cases[i], warnings);
    }
}

static void a_long_program_is_searched_in_slices(void **state)
{
    (void)state;
    Capture text = {0};
    for (int line = 1; line <= 20000; line++) {
        const char *row = test_format("%d %s=1\n", line, line == 1 ? "SUM" : "AB");
        capture_add(&text, row, strlen(row));
    }
    Driver *driver = driver_new("altair", NULL);
    basic_load(driver->basic, "LONG", text.bytes, text.length, LOAD_ONLY);
    driver_settle(driver);
    driver->budget = 4000;
    driver->runs = 0;
    assert_string_equal(warnings_for(driver, "30000 AB=2"), "");
    assert_in_range(driver->runs, 1, 5);
    assert_contains(warnings_for(driver, "30001 SUB=2"), "SUB and SUM in line 1 ");
    assert_true(driver->runs > 40);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_trap_is_named_once),
        TEST(a_sound_listing_gets_none),
        TEST(a_long_program_is_searched_in_slices),
    };
    return RUN_TESTS(tests, argc, argv);
}
