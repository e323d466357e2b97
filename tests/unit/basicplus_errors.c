/* Every BASIC-PLUS error but those of files, with its line and its explanation. */
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"
#include "tests/support/driver.h"

typedef struct {
    int error;
    int line;          /* or NO_LINE */
    const char *typed; /* the last of these lines brings it about */
    const char *why;   /* part of the explanation */
} Mistake;

static const Mistake mistakes[] = {
    {5, NO_LINE, "OLD NONE", ""},
    {10, NO_LINE, "PRINT PEEK(2)", "PEEK"},
    {11, 10, "10 INPUT A\nRUNNH\n\x1A", "nothing more"},
    {18, NO_LINE, "A$=SYS(CHR$(6)+CHR$(1))", "no such service"},
    {48, NO_LINE, "PRINT 1E30*1E30", "larger"},
    {48, NO_LINE, "PRINT 1E-30/1E30", "close to zero"},
    {48, 10, "10 A=1E39", "larger"},
    {49, NO_LINE, "PRINT EXP(89)", "EXP"},
    {49, NO_LINE, "PRINT 2^-999999", "power"},
    {50, 10, "10 READ A%:DATA 1.5\nRUNNH", "DATA in line 10"},
    {50, 10, "10 READ A:DATA '1'\nRUNNH", "DATA in line 10"},
    {50, 10, "10 READ A$:DATA 'A'B\nRUNNH", "closing quote"},
    {51, NO_LINE, "A%=32768", "32767"},
    {52, NO_LINE, "A=VAL('X')", "not a number"},
    {52, 10, "10 READ A%:DATA 40000\nRUNNH", "DATA in line 10"},
    {53, NO_LINE, "A=LOG(0)", "logarithm"},
    {53, NO_LINE, "A=(-2)^.5", "negative"},
    {54, NO_LINE, "A=SQR(-1)", "square root"},
    {55, NO_LINE, "A(-1)=0", "Subscript -1"},
    {55, NO_LINE, "A(10,11)=0", "(10,11)"},
    {55, NO_LINE, "A(1E30,1)=0", "outside"},
    {55, NO_LINE, "MAT A=ZER(11,10)", "larger DIM"},
    {55, NO_LINE, "MAT A=ZER(-1)", "negative"},
    {56, NO_LINE, "MAT A=INV(B)", "singular"},
    {57, NO_LINE, "READ A", "used up"},
    {58, 10, "10 ON 2 GOTO 10\nRUNNH", "from 1 to 1"},
    {60, NO_LINE, "A=1 FOR I%=-32767 TO -32768 STEP -1", "-32768"},
    {61, NO_LINE, "A=0/0", "zero"},
    {61, NO_LINE, "A=1%/0%", "zero"},
    {66, NO_LINE, "A=COMP%('1','2')", "option"},
    {71, 10, "10 ON ERROR GOTO 10:GOTO 20\nRUNNH", "no line 20"},
    {72, NO_LINE, "RETURN", "no GOSUB"},
    {72, 20, "10 DEF FNA\n20 RETURN\n30 FNEND\nPRINT FNA", "FNEND"},
    {73, 30, "10 DEF FNA\n30 FNEND\nGOTO 30", "jump"},
    {74, NO_LINE, "PRINT FNA(1)", "No DEF"},
    {75, NO_LINE, "PRINT @", "character"},
    {75, NO_LINE, "PRINT MID$(A$,1,1)", "no dollar sign"},
    {76, 10, "10 SUM=1", "SUM is too long"},
    {76, 10, "10 RUN", "command"},
    {77, 10, "10 IF A=>B THEN 10", "comes second"},
    {77, NO_LINE, "A=2(3)", "operator"},
    {77, NO_LINE, "A('X')=1", "subscript"},
    {78, NO_LINE, "A$,B=1", "ends in $"},
    {78, NO_LINE, "A=NOT 5", "integers"},
    {79, NO_LINE, "IF 1=1 PRINT", "THEN or GOTO"},
    {79, 10, "10 IF 1=1 THEN NEXT I", "straight after"},
    {80, NO_LINE, "PRINT 1 IF A", "A<>0"},
    {81, 10, "10 DEF A=1", "FN and"},
    {82, 10, "10 DEF FNA(1)=1", "variables"},
    {83, 20, "10 DEF FNA=1\n20 DEF FNA=2", "same function"},
    {84, NO_LINE, "LISTNH 10-", "32767"},
    {85, NO_LINE, "A=1 2 X", "colon"},
    {87, NO_LINE, "A=(((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((1",
     "deeply"},
    {88, NO_LINE, "PRINT LEN(1)", "needs a string"},
    {88, 20, "10 DEF FNA(X)=1\n20 PRINT FNA", "do not match"},
    {89, NO_LINE, "PRINT FNA(1,2,3,4,5,6)", "five"},
    {90, 20, "10 PRINT FNA(1%)\n20 DEF FNA(X)=1", "earlier call"},
    {91, 20, "10 DEF FNA\n20 DEF FNB\n30 FNEND\nRUNNH", "before the FNEND"},
    {92, 10, "10 WHILE 1=1\nRUNNH", "no NEXT"},
    {93, 10, "10 NEXT I\nRUNNH", "just one NEXT"},
    {94, 10, "10 DEF FNA\nRUNNH", "needs an FNEND"},
    {95, 10, "10 FNEND\nRUNNH", "no DEF"},
    {97, NO_LINE, "RENAME", "new name"},
    {98, NO_LINE, "PRINT A B", "semicolon"},
    {98, NO_LINE, "INPUT LINE A", "string variable"},
    {98, NO_LINE, "CHANGE A TO B", "CHANGE A TO A$"},
    {98, NO_LINE, "MAT PRINT A,B", "one array"},
    {99, NO_LINE, "CHAIN 1", "string is needed"},
    {100, NO_LINE, "WAIT 'A'", "number is needed"},
    {102, NO_LINE, "PRINT A(1,2,3)", "one or two"},
    {104, NO_LINE, "RESUME", "no error"},
    {105, 10, "10 DIM A(1),A(2)", "earlier DIM"},
    {106, 10, "10 A(1)=A(1,1)", "another number"},
    {108, 10, "10 END IF A=1", "modifier"},
    {108, 10, "10 A=1 ELSE 10", "no IF"},
    {109, NO_LINE, "HOWDY", "does not start"},
    {109, NO_LINE, "32768 END", "32767"},
    {113, NO_LINE, "10 NEXT I\nGOTO 10", "not paired"},
    {114, NO_LINE, "10 STOP:A(11)=1\nRUNNH\nCONT\nCONT", "STOP"},
    {119, NO_LINE, "DIM A(1)", "line number"},
    {119, NO_LINE, "A=1:B=2", "one statement"},
    {121, 10, "10 A=1+\nRUNNH", "missing"},
    {124, NO_LINE, "10 DIM A(2),B(2,2)\nMAT C=A*B", "sizes"},
    {126, 10, "10 GOSUB 10\nRUNNH", "never returns"},
    {126, 10, "10 DEF FNA$(X$)=FNA$(X$+'A')\nPRINT FNA$('')", "never returns"},
    {126, NO_LINE, "A$=SPACE$(20000)+SPACE$(20000)", "32767"},
};

static void each_mistake_has_its_error_and_explanation(void **state)
{
    (void)state;
    for (const Mistake *mistake = mistakes; mistake < mistakes + LENGTH_OF(mistakes); mistake++) {
        Driver *driver = driver_new("basicplus", NULL);
        const char *shown = driver_type(driver, mistake->typed);
        const char *place =
            mistake->line != NO_LINE ? test_format(" at line %d ", mistake->line) : "";
        const char *why = basic_why(driver->basic);
        if (strstr(shown, test_format("%s%s\n", basicplus_errors[mistake->error].name, place)) ==
                NULL ||
            strstr(why, mistake->why) == NULL)
            test_fail("%s\ngave %s%s", mistake->typed, shown, why);
        assert_non_null(basicplus_errors[mistake->error].meaning);
    }
}

static void a_line_of_more_than_255_characters_is_refused(void **state)
{
    (void)state;
    Driver *driver = driver_new("basicplus", NULL);
    assert_string_equal(driver_type(driver, test_format("1 !%s", test_repeat("X", 252))), "");
    assert_contains(driver_type(driver, test_format("2 !%s", test_repeat("X", 253))),
                    "?Line too long\n");
    assert_contains(driver_type(driver, test_format("EXTEND\n3 A=1 %s&\n+%s1",
                                                    test_repeat(" ", 200), test_repeat(" ", 200))),
                    "?Line too long\n");
    assert_null(basic_program_line(driver->basic, 3));
}

/* A line that comes last is checked without compiling the others again. */
static void typing_a_long_program_in_order_is_not_quadratic(void **state)
{
    (void)state;
    Driver *driver = driver_new("basicplus", NULL);
    size_t runs[2];
    for (size_t half = 0; half < LENGTH_OF(runs); half++) {
        driver->runs = 0;
        for (size_t i = 1; i <= 500; i++)
            driver_type(driver, test_format("%zu A(I)=A(I-1)+FNA(I)", half * 500 + i));
        runs[half] = (size_t)driver->runs;
    }
    assert_true(runs[1] <= runs[0] + 10);
    assert_contains(driver_type(driver, "2000 PRINT FNA(1,2)"), "don't match at line 2000");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_mistake_has_its_error_and_explanation),
        TEST(a_line_of_more_than_255_characters_is_refused),
        TEST(typing_a_long_program_in_order_is_not_quadratic),
    };
    return RUN_TESTS(tests, argc, argv);
}
