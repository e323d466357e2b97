/* LLL's error 07, for a statement that stops short at any place. */
#include <string.h>

#include "tests/support/driver.h"

static const char *run(const char *statement)
{
    return driver_type(driver_new("lll", NULL),
                       test_format("1 DIM A(9)\n10 %s\n20 END\nRUN\n1,2,3", statement));
}

/* A | marks each place before the end at which the statement is whole. Cut anywhere else after its
 * keyword, it is unfinished. */
static void every_cut_of_a_statement_is_whole_or_unfinished(void **state)
{
    (void)state;
    static const char *const statements[][2] = {
        {"CALL", "(1,A(2),-B,A())"},
        {"DIM", "B(10)|,C(2)"},
        {"FOR", "I1=-1+A(1)TO2|*B|STEP-1|/2"},
        {"GOSUB", "2|0"},
        {"GOTO", "2|0"},
        {"IF", "A(1)+1<=-B*2THEN2|0"},
        {"IF", "GET(1)<>1THEN2|0"},
        {"INPUT", "B|,A|(1+1)|,P|UT(1)"},
        {"LET", "A(B+1)=-A|(2)|/3"},
        {"LET", "PUT(1)=G|ET(2)|+1"},
        {"LET", "B1=+1"},
        {"NEXT", "I"},
        {"PRINT", "|\"AB\"|;|-A|(1)|*2|,|G|ET(1)"},
    };
    for (size_t i = 0; i < LENGTH_OF(statements); i++) {
        const char *text = statements[i][0];
        for (const char *next = statements[i][1]; *next != '\0'; next++) {
            const bool is_whole = *next == '|';
            next += is_whole;
            const char *output = run(text);
            if ((strstr(output, "ERROR 07 IN LINE 10") == NULL) != is_whole)
                test_fail("%s gave %s", text, output);
            text = test_format("%s%c", text, *next);
        }
        assert_lacks(run(text), "ERROR 07");
    }
}

static void a_mistake_before_the_end_keeps_its_own_error(void **state)
{
    (void)state;
    static const char *const mistakes[][2] = {
        {"02", "PRI"},       {"04", "GOTO A"},  {"04", "GOTO 40000"},     {"08", "LET B=1+2+"},
        {"08", "LET B=2*-"}, {"08", "DIM B(N"}, {"08", "IF 1=1 GO"},      {"09", "LET B=1E"},
        {"14", "IF 1=="},    {"16", "FOR A("},  {"17", "FOR I=1 TO 2 T"}, {"17", "FOR I=1 STEP"},
        {"21", "NEXT 1"},
    };
    for (size_t i = 0; i < LENGTH_OF(mistakes); i++)
        assert_contains(run(mistakes[i][1]), test_format("ERROR %s IN LINE 10", mistakes[i][0]));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_cut_of_a_statement_is_whole_or_unfinished),
        TEST(a_mistake_before_the_end_keeps_its_own_error),
    };
    return RUN_TESTS(tests, argc, argv);
}
