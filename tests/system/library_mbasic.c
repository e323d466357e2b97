/* The public library's program in BASIC-80. */
#include "tests/support/library_visit.h"

static void loan_is_right_to_the_cent(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("mbasic", "LOAN", "? ");
    visit_reply(visit, "$250,000");
    visit_reply(visit, "6.5%%");
    assert_contains(visit_reply(visit, "30"), "$1,580.18");
    assert_contains(visit_after(visit, "\n  30 "), "$0.00\r\n");

    visit_reply(visit, "99999999");
    visit_reply(visit, "0");
    assert_contains(visit_reply(visit, "1"), "$8,333,333.25");
    assert_contains(visit->said, "$99,999,999.00");
    assert_contains(visit_end(visit, "q"), "GOODBYE");
}

static void loan_asks_again_after_a_bad_reply(void **state)
{
    (void)state;
    Visit *visit = visit_as_guest("mbasic", "LOAN", "? ");
    for (const char *const *reply = WORDS("", "LOTS", "5", "-500", "1E99"); *reply != NULL; reply++)
        assert_contains(visit_reply(visit, "%s", *reply), "FROM 100 TO 99999999");
    assert_contains(visit_reply(visit, "100"), "PER CENT");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(loan_is_right_to_the_cent),
        TEST(loan_asks_again_after_a_bad_reply),
    };
    return RUN_TESTS(tests, argc, argv);
}
