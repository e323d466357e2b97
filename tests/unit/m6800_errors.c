/* Every M6800 error number, and the form that it is reported in. */
#include <stdlib.h>

#include "tests/support/driver.h"

typedef struct {
    int number;
    int line;          /* where it is reported; 0 for a typed line */
    const char *typed; /* the last of these lines brings it about */
} Mistake;

static const Mistake mistakes[] = {
    {1, 0, "PRINT TAB(256)"},
    {1, 0, "POKE(1,-1)"},
    {1, 0, "PRINT CHR$(300)"},
    {1, 10, "10 ON 256 GOTO 10\nRUN"},
    {1, 0, "A(-1)=0"},
    {2, 0, "INPUT A"},
    {2, 10, "10 INPUT \"A\";A\nRUN"},
    {3, 0, "HELLO"},
    {3, 0, "PRINT ATN(1)"},
    {3, 0, "TRACE"},
    {4, 0, "PRINT \"A"},
    {5, 20, "10 A(1)=1\n20 DIM A(5)\nRUN"},
    {5, 0, "DIM A(1,2,3)"},
    {6, 0, "A=1:B=2"},
    {6, 0, "A=1++2"},
    {6, 0, "A=(1)(2)"},
    {6, 0, "A=\"X\""},
    {6, 0, "IF 1=>0 THEN END"},
    {7, 10, "10 GOTO 99\nRUN"},
    {7, 0, "GOTO A"},
    {7, 0, "0 END"},
    {7, 0, "10000 END"},
    {8, 9999, "9999 A=1/B\nRUN"},
    {9, 10, "10 GOSUB 10\nRUN"},
    {10, 10, "10 RETURN\nRUN"},
    {11, 0, "LET 5=A"},
    {12, 0, "?1"},
    {12, 0, "NEXT"},
    {13, 0, "A=(1"},
    {13, 0, "A=1)"},
    {14, 10, "10 DEF FNA(X)=FNA(X)\nA=FNA(1)"},
    {15, 0, "A(0)=1"},
    {15, 0, "A$(11)=\"X\""},
    {16, 10, "10 FOR I=1 TO 2\n20 GOTO 10\nRUN"},
    {17, 10, "10 NEXT I\nRUN"},
    {18, 20, "10 FOR I=1 TO 2\n20 NEXT J\nRUN"},
    {19, 10, "10 READ A\nRUN"},
    {19, 10, "10 READ A\n20 DATA X\nRUN"},
    {20, 10, "10 ON 0 GOTO 10\nRUN"},
    {21, 0, "10 REM 890123456789012345678901234567890123456789012345678901234567890123"},
    {22, 10, "10 DEF FNA(X,Y)=X\nRUN"},
    {22, 20, "10 DEF FNA(X)=1\n20 DEF FNA(X)=2\nRUN"},
    {23, 0, "A=FNZ(1)"},
    {24, 0, "A$=1"},
    {24, 0, "A=B$"},
    {24, 0, "A$=STR$(B$)"},
    {25, 0, "A$=\"123456789012345678\"\nPRINT A$+A$+A$+A$+A$+A$+A$+A$"},
    {26, 0, "OPEN #3,A,I\nPRINT #3,1"},
    {26, 0, "OPEN #3,A,O\nINPUT #3,A"},
    {26, 0, "OPEN #3,A,O\nRESTORE #3"},
    {27, 0, "A=VAL(\"+1\")"},
    {28, 0, "OPEN #2,A,I"},
    {28, 0, "CLOSE #4"},
    {28, 10, "10 OPEN #3,A,I\nRUN\nRUN"},
    {29, 0, "OPEN #3,A,I\nOPEN #4,B,I\nOPEN #5,C,I\nOPEN #6,D,I"},
    {30, 0, "OPEN #3,\"A\",I"},
    {30, 0, "OPEN #3,A.TXT,I"},
    {31, 0, "OPEN #3,A,X"},
    {32, 0, "OPEN #3,MISSING,I"},
    {33, 0, "OPEN #3,WRONG,I"},
    {34, 0, "OPEN #3,A,I\nINPUT #3,A,B"},
    {35, 0, "A=LOG(0)"},
    {35, 0, "A=SQR(-1)"},
    {35, 0, "A=(-2)^2"},
    {36, 0, "10 STOP\nRUN\n20 END\nCONT"},
};

/* Each file holds one number, but for those whose names say what is the matter with them. */
static void serve_file(Driver *driver, const FileRequest *request)
{
    static const char record[] = "1\r\n";
    FileReply reply = {.id = request->name[0], .type = FILE_TYPE_TEXT, .size = sizeof record - 1};
    if (request->operation == FILE_READ)
        reply = (FileReply){.data = record, .length = sizeof record - 1};
    else if (request->name[0] == 'M')
        reply = (FileReply){FILE_MISSING, "There is no such file."};
    else if (request->name[0] == 'W')
        reply = (FileReply){FILE_WRONG_TYPE, "It is not text."};
    basic_file_done(driver->basic, &reply);
}

static void each_mistake_gives_its_number_its_line_and_a_reason(void **state)
{
    (void)state;
    for (const Mistake *mistake = mistakes; mistake < mistakes + LENGTH_OF(mistakes); mistake++) {
        Driver *driver = driver_new("m6800", NULL);
        driver->serve_file = serve_file;
        assert_contains(
            test_format("%s\n%s", mistake->typed, driver_type(driver, mistake->typed)),
            test_format("\nERROR #%02d IN LINE %04d\n\nREADY\n#", mistake->number, mistake->line));
        assert_int_equal(driver->errors, 1);
        assert_string_not_equal(basic_why(driver->basic), "");
    }
}

static void all_36_numbers_have_help_and_are_tried(void **state)
{
    (void)state;
    Topic topic;
    int count = 0;
    for (size_t i = 0; dialect_topic(dialect_find("m6800"), i, &topic); i++) {
        if (topic.kind != TOPIC_ERROR)
            continue;
        assert_int_equal(strtol(topic.name, NULL, 10), ++count);
        bool is_tried = false;
        for (size_t j = 0; j < LENGTH_OF(mistakes); j++)
            is_tried |= mistakes[j].number == count;
        if (!is_tried)
            test_fail("No mistake here gives %s", topic.name);
    }
    assert_int_equal(count, 36);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_mistake_gives_its_number_its_line_and_a_reason),
        TEST(all_36_numbers_have_help_and_are_tried),
    };
    return RUN_TESTS(tests, argc, argv);
}
