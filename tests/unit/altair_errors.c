/* Every Altair error, the form that it is reported in, and the explanations of the traps. */
#include <string.h>

#include "tests/support/driver.h"

typedef struct {
    const char *report; /* between the question mark and ERROR, then any line after a blank */
    const char *typed;  /* the last of these lines brings it about */
    const char *why;    /* part of the explanation */
} Mistake;

static const Mistake mistakes[] = {
    {"SN", "65530 END", "0 to 65529"},
    {"SN", "GOTO 65530", "0 to 65529"},
    {"SN", "IF 1 THEN 65530", "0 to 65529"},
    {"SN", "PRINT 1<<2", "missing"},
    {"SN", "PRINT (1", "closing"},
    {"SN", "A=TAB(3)", "items of a PRINT"},
    {"SN", "RESTORE 10", "no line number"},
    {"SN", "IF 1 PRINT", "THEN or GOTO"},
    {"SN", "PRINT LEFT$(\"A\")", "number of arguments"},
    {"SN", "FOR A(1)=1 TO 2", "element"},
    {"SN", "NEW X", "more text"},
    {"SN 10", "10 END X\nRUN", "more text"},
    {"SN 10", "10 INPUT \"A\",A\nRUN", "semicolon"},
    {"SN 10", "10 DEF FNA(X,Y)=X\nRUN", "one parameter"},
    {"SN 20", "10 DEF FNA(X)=X Y)\n20 PRINT FNA(1)\nRUN", "parenthesis"},
    {"SN 20", "10 READ A$\n20 DATA \"A\"B\nRUN", "closing quotation"},
    {"SN 20", "10 READ A\n20 DATA 1e2\nRUN", "not one"},
    {"SN 20", "10 READ A\n20 DATA \"1\"\nRUN", "not one"},
    {"NF", "NEXT", "no FOR"},
    {"NF", "FOR I=1 TO 2:NEXT J", "that variable"},
    {"RG", "RETURN", "no GOSUB"},
    {"OD", "READ A", "used up"},
    {"FC", "PRINT SQR(-1)", "square root"},
    {"FC", "PRINT LOG(0)", "logarithm"},
    {"FC", "PRINT (-2)^.5", "power"},
    {"FC", "PRINT ASC(\"\")", "empty"},
    {"FC", "PRINT CHR$(256)", "0 to 255"},
    {"FC", "PRINT CHR$(-.1)", "0 to 255"},
    {"FC", "PRINT RIGHT$(\"A\",0)", "1 to 255"},
    {"FC", "PRINT MID$(\"A\",0)", "number 1"},
    {"FC", "PRINT NOT 1E30", "32767"},
    {"FC", "PRINT SPC(256)", "SPC"},
    {"FC", "A(-.5)=1", "Subscript -1"},
    {"FC", "A(0)=0:A(-.5)=1", "Subscript -1"},
    {"FC", "A(0)=0:A(1E30)=1", "outside"},
    {"FC", "DIM A(32768)", "32767"},
    {"FC", "ON 256 GOTO 1", "0 to 255"},
    {"FC", "POKE 65536,0", "65535"},
    {"FC", "PRINT PEEK(-32769)", "-32768"},
    {"FC", "POKE 0,256", "byte"},
    {"FC", "OUT 256,0", "port"},
    {"FC", "WAIT 0,256", "mask"},
    {"FC", "NULL 71", "0 to 70"},
    {"FC", "WIDTH 14", "15 to 255"},
    {"FC", "CLEAR 32768", "32767"},
    {"FC", "PRINT USR(0)", "73 and 74"},
    {"FC", "POKE 74,96:PRINT USR(0)", "24576"},
    {"FC", "POKE 74,96:POKE 24576,118:PRINT USR(0)", "HLT"},
    {"FC", "CLOAD?\"A\"", "no cassette"},
    {"FC 10", "10 CLOAD?\"A\"\nRUN", "no cassette"},
    {"FC", "CSAVE*A", "no cassette"},
    {"FC", "CSAVE \"A\"", "no program"},
    {"FC", "CLOAD \"\"", "file name"},
    {"OV", "PRINT 1E38*2", "1.70141E+38"},
    {"OV", "PRINT 1E39", "1.70141E+38"},
    {"OV", "PRINT EXP(89)", "1.70141E+38"},
    {"OV", "PRINT VAL(\"1E39\")", "1.70141E+38"},
    {"OV", "FOR I=1E38 TO 1.7E38 STEP 1E38:NEXT", "1.70141E+38"},
    {"OV 10", "10 READ A\n20 DATA 1E39\nRUN", "1.70141E+38"},
    {"OV 10", "10 INPUT A\nRUN\n1E39", "1.70141E+38"},
    {"OM", "DIM A(9999,9999)", "does not fit"},
    {"OM 20", "10 DEF FNA(X)=FNA(X)\n20 A=FNA(1)\nRUN", "full"},
    {"UL", "10", "no such line"},
    {"UL", "GOTO", "no line 0"},
    {"UL", "RUN GAME", "CATALOG"},
    {"UL 10", "10 RUN 20\nRUN", "no line 20"},
    {"BS", "A(11)=1", "0 to 10"},
    {"BS", "A(1)=1:A(1,1)=1", "1 subscript"},
    {"DD", "DIM A(1),A(1)", "already"},
    {"/0", "PRINT 0/0", "zero"},
    {"/0", "PRINT 0^-1", "zero"},
    {"/0 30", "10 DEF FNA(X)=1/X\n20 DEF FNB(X)=FNA(X)\n30 A=FNB(0)\nRUN", "zero"},
    {"/0", "10 DEF FNA(X)=1/X\nRUN\nA=FNA(0)", "zero"},
    {"ID", "INPUT A", "line number"},
    {"ID", "DEF FNA(X)=X", "line number"},
    {"TM", "A=\"X\"", "string"},
    {"TM", "IF \"X\" THEN 10", "string"},
    {"TM", "A$=\"X\"-1", "joined"},
    {"TM", "FOR A$=1 TO 2", "string"},
    {"TM", "CSAVE GAME", "quotation"},
    {"TM 10", "10 DEF FNA$(X)=X\nRUN", "takes a number"},
    {"TM 10", "10 DEF FNA(X)=X:A=FNA(\"X\")\nRUN", "string"},
    {"LS", "A$=\"X\":FOR I=1 TO 8:A$=A$+A$:NEXT", "255"},
    {"CN", "CONT", "stopped"},
    {"CN", "10 STOP\nRUN\nCLEAR\nCONT", "CLEAR"},
    {"CN", "10 STOP\nRUN\n20 END\nCONT", "change"},
    {"CN", "10 STOP\nRUN\nA=1/0\nCONT", "error"},
    {"UF", "A=FNA(1)", "DEF"},
    {"UF 10", "10 DEF FNA(X)=X:CLEAR:A=FNA(1)\nRUN", "CLEAR"},
    {"MO", "A=", "ends"},
    {"MO", "PRINT 2*:PRINT", "ends"},

    {"SN", "SCORE=1", "SCORE contains OR"},
    {"SN 10", "10 A=1:IF A THEN total=1\nRUN", "TOTAL contains TO"},
    {"SN", "PRINT 1;LENGTH", "LENGTH contains LEN"},
    {"SN", "DIM MONEY(5)", "MONEY contains ON"},
    {"SN", "FORM=1", "FORM contains FOR"},
    {"OD", "READY$=\"Y\"", "READY contains READ"},
    {"UL", "RUNS=4", "RUNS contains RUN"},
    {"TM", "PRINT WORD$", "WORD contains OR"},
    {"SN", "LETA=)", "missing"},
    {"SN", "FORI=1TO5STEP)", "missing"},
    {"SN", "IF 1 THEN A=1 ELSE A=2", "no ELSE"},
    {"SN", "IF 1 THEN PRINT \"A\" ELSE PRINT \"B\"", "no ELSE"},
    {"SN", "A$=\"ELSE\")", "parenthesis"},
    {"SN", "GO SUB 10", "without a blank"},
    {"SN", "RANDOMIZE", "no RANDOMIZE"},
    {"SN", "OPTION BASE 1", "no OPTION"},
    {"SN", "A=RND*6", "RND(1)"},
    {"SN", "A%=1", "integer variables"},
    {"SN", "A=1 'ONE", "apostrophe"},
    {"DD", "DIM NAME(5),NAVY(5)", "two letters"},
    {"BS", "DIM NAME(5):NAVY(9)=1", "NAVY is NA"},
    {"/0", "SUM=5:SUB=0:A=1/SUM", "SUM is SU"},
};

static void each_mistake_has_its_error_and_explanation(void **state)
{
    (void)state;
    for (size_t i = 0; i < LENGTH_OF(mistakes); i++) {
        const Mistake *mistake = &mistakes[i];
        const char *line = mistake->report + 2;
        const char *wanted =
            test_format("?%.2s ERROR%s%s\nOK\n", mistake->report, *line != '\0' ? " IN" : "", line);
        Driver *driver = driver_new("altair", NULL);
        const char *printed = driver_type(driver, mistake->typed);
        if (strstr(printed, wanted) == NULL ||
            strstr(basic_why(driver->basic), mistake->why) == NULL)
            test_fail("%s\ngave %s%s", mistake->typed, printed, basic_why(driver->basic));
    }
}

static void every_error_has_a_mistake_above(void **state)
{
    (void)state;
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect_find("altair"), i, &topic); i++) {
        size_t at = 0;
        while (at < LENGTH_OF(mistakes) && strncmp(mistakes[at].report, topic.name, 2) != 0)
            at++;
        assert_true(topic.kind != TOPIC_ERROR || at < LENGTH_OF(mistakes));
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_mistake_has_its_error_and_explanation),
        TEST(every_error_has_a_mistake_above),
    };
    return RUN_TESTS(tests, argc, argv);
}
