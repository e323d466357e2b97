/* Reading and comparing the networks that bans name. */
#include "server/base/network.h"

#include "tests/support/check.h"

static Network read_good(const char *text)
{
    Network network;
    if (!network_read(text, &network))
        test_fail("%s was refused", text);
    return network;
}

static bool covers(const char *outer, const char *inner)
{
    const Network networks[] = {read_good(outer), read_good(inner)};
    return network_covers(&networks[0], &networks[1]);
}

static void a_network_has_one_spelling(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"192.0.2.7/32", "192.0.2.7"},
        {"192.0.2.77/26", "192.0.2.64/26"},
        {"192.0.2.7/0", "0.0.0.0/0"},
        {"::ffff:192.0.2.7", "192.0.2.7"},
        {"::FFFF:c000:207/120", "192.0.2.0/24"},
        {"2001:DB8:0:0::1/128", "2001:db8::1"},
        {"2001:db8:ffff::1/35", "2001:db8:e000::/35"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        char text[NETWORK_TEXT_SIZE];
        const Network network = read_good(cases[i][0]);
        network_write(&network, text);
        assert_string_equal(text, cases[i][1]);
    }
}

static void what_is_no_network_is_refused(void **state)
{
    (void)state;
    for (const char *const *text =
             WORDS("", "/8", "local", "/dev/ttyS0", "192.0.2", "192.0.2.256", "192.0.2.1/",
                   "192.0.2.1/33", "192.0.2.1/-1", "192.0.2.1/8/8", "192.0.2.1/4294967304",
                   "192.0.2.1:23", "::1/129", "::ffff:192.0.2.0/24", test_repeat("1:", 100));
         *text != NULL; text++) {
        if (network_read(*text, &(Network){0}))
            test_fail("'%s' was taken", *text);
    }
}

static void a_network_covers_those_that_agree_in_its_bits(void **state)
{
    (void)state;
    for (unsigned bits = 0; bits <= 32; bits++) {
        for (unsigned differs = 0; differs < 32; differs++) {
            const uint32_t other = 0x80000000U >> differs;
            const char *address = test_format("%u.%u.%u.%u", other >> 24, other >> 16 & 0xFF,
                                              other >> 8 & 0xFF, other & 0xFF);
            assert_int_equal(covers(test_format("0.0.0.0/%u", bits), address), differs >= bits);
        }
    }
    assert_true(covers("2001:db8::/64", "2001:db8::ffff:1:2:3"));
    assert_false(covers("2001:db8::/64", "2001:db8:0:1::"));
    assert_false(covers("192.0.2.0/24", "192.0.2.0/23"));
    assert_true(covers("192.0.2.0/24", "::ffff:192.0.2.9"));
    assert_false(covers("::/0", "192.0.2.9"));
    assert_false(covers("0.0.0.0/0", "::1"));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_network_has_one_spelling),
        TEST(what_is_no_network_is_refused),
        TEST(a_network_covers_those_that_agree_in_its_bits),
    };
    return RUN_TESTS(tests, argc, argv);
}
