/* Every RCA error, and the form that it is reported in. */
#include <string.h>

#include "tests/support/driver.h"

typedef struct {
    const char *name;
    const char *typed;  /* the last of these lines brings it about */
    const char *report; /* its line of output */
} Mistake;

static const Mistake mistakes[] = {
    {"2", "10 RETURN\nRUN", "!2 AT #10\a"},
    {"3", "10 REM\nRUN", "!3 AT #0\a"},
    {"4", "10 FOR I=1 TO 2\nRUN", "!4 AT #10\a"},
    {"4", "A", "!4\a"},
    {"5", "A=1 B", "!5\a"},
    {"5", "@1=2", "!5\a"},
    {"6", "10 GOTO 10:END\nRUN", "!6 AT #10\a"},
    {"6", "10 IF 1=1 THEN 10:END\nRUN", "!6 AT #10\a"},
    {"6", "END:REM", "!6\a"},
    {"7", "10 GOSUB 25\nRUN", "!7 AT #25\a"},
    {"7", "10 GOTO A\nRUN", "!7 AT #10\a"},
    {"7", "A=USR(#5000)", "!7\a"},
    {"9", "A=(1", "!9\a"},
    {"9", "A=AND(1,2,3)", "!9\a"},
    {"10", "A=7/-2", "!10\a"},
    {"10", "PR ;", "!10\a"},
    {"10", "10 INPUT A,B\nRUN\n1,", "!10 AT #10\a"},
    {"11", "A=32768", "!11\a"},
    {"13", "32767 A=MOD(1,0)\nRUN", "!13 AT #32767\a"},
    {"14", "LET 5=1", "!14\a"},
    {"14", "10 IN A,5\nRUN\n1", "!14 AT #10\a"},
    {"15", "LET A", "!15\a"},
    {"16", "IF A THEN END", "!16\a"},
    {"22", "32768 END", "!22\a"},
    {"23", "PR \"A", "!23\a"},
    {"26", "0 END", "!26\a"},
    {"29", "RUN", "!29\a"},
    {"318", "LIST 0", "!318\a"},
    {"673", "10 GOSUB 10\nRUN", "!673 AT #10\a"},
    {"1001", "A=RND(2,1)", "!1001\a"},
    {"F.N. NOT FOUND", "DIN MISSING", "F.N. NOT FOUND"},
    {"LOG. EOF", "DIN EMPTY", "LOG. EOF"},
    {"BAD FILE NAME", "DOUT A:2", "BAD FILE NAME"},
    {"DISK ERROR", "DIN BROKEN", "DISK ERROR"},
};

/* A file's name says what is the matter with it. */
static void serve_file(Driver *driver, const FileRequest *request)
{
    FileReply reply = {.id = 1, .type = FILE_TYPE_TEXT};
    if (strcmp(request->name, "MISSING") == 0)
        reply = (FileReply){FILE_MISSING, "There is no such file."};
    else if (strcmp(request->name, "BROKEN") == 0)
        reply = (FileReply){FILE_DISK_FAILED, "The disk failed."};
    basic_file_done(driver->basic, &reply);
}

static void each_mistake_gives_its_report_and_a_reason(void **state)
{
    (void)state;
    for (const Mistake *mistake = mistakes; mistake < mistakes + LENGTH_OF(mistakes); mistake++) {
        Driver *driver = driver_new("rca", NULL);
        driver->serve_file = serve_file;
        assert_contains(test_format("%s\n%s", mistake->typed, driver_type(driver, mistake->typed)),
                        test_format("\n%s\n:", mistake->report));
        assert_int_equal(driver->errors, 1);
        assert_string_not_equal(basic_why(driver->basic), "");
    }
}

static void an_interrupt_is_error_0(void **state)
{
    (void)state;
    Driver *driver = driver_new("rca", NULL);
    driver_type(driver, "10 INPUT A\nRUN");
    basic_interrupt(driver->basic, false);
    driver_settle(driver);
    assert_string_equal(driver_take(driver), "\n!0 AT #10\a\n:");
}

static void no_error_is_left_untried(void **state)
{
    (void)state;
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect_find("rca"), i, &topic); i++) {
        bool is_tried = topic.kind != TOPIC_ERROR || strcmp(topic.name, "0") == 0;
        for (size_t j = 0; j < LENGTH_OF(mistakes); j++)
            is_tried |= strcmp(mistakes[j].name, topic.name) == 0;
        if (!is_tried)
            test_fail("No mistake here gives %s", topic.name);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_mistake_gives_its_report_and_a_reason),
        TEST(an_interrupt_is_error_0),
        TEST(no_error_is_left_untried),
    };
    return RUN_TESTS(tests, argc, argv);
}
