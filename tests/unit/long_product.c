/* Products of two words, both ways, against OpenSSL's big integers. */
#include "interp/number/long_product.h"

#include <openssl/bn.h>

#include "interp/runtime/random.h"
#include "tests/support/check.h"

enum {
    ROUNDS = 20000
};

static BIGNUM *big(BN_CTX *pool, uint64_t word)
{
    BIGNUM *number = BN_CTX_get(pool);
    BN_set_word(number, (uint32_t)(word >> 32));
    BN_lshift(number, number, 32);
    BN_add_word(number, (uint32_t)word);
    return number;
}

/* Of any length but none. Words that are all ones make the longest carries. */
static uint64_t draw(uint64_t *seed)
{
    const uint64_t bits = random_next(seed) % 4 == 0 ? UINT64_MAX : random_next(seed);
    return (bits | UINT64_C(1) << 63) >> random_next(seed) % 64;
}

static void high_words_and_quotients_are_exact(void **state)
{
    (void)state;
    BN_CTX *pool = BN_CTX_new();
    uint64_t seed = 1985;
    int quotients = 0;
    for (int i = 0; i < ROUNDS; i++) {
        const uint64_t a = draw(&seed);
        const uint64_t b = draw(&seed);
        const uint64_t divisor = draw(&seed) & INT64_MAX;
        BN_CTX_start(pool);
        BIGNUM *product = BN_CTX_get(pool);
        BIGNUM *wanted = BN_CTX_get(pool);
        BN_mul(product, big(pool, a), big(pool, b), pool);
        BN_rshift(wanted, product, 64);
        assert_int_equal(BN_cmp(wanted, big(pool, product_high(a, b))), 0);
        assert_int_equal(long_hand_product_high(a, b), product_high(a, b));
        if (product_high(a, b) < divisor) {
            BN_div(wanted, NULL, product, big(pool, divisor), pool);
            assert_int_equal(BN_cmp(wanted, big(pool, product_over(a, b, divisor))), 0);
            assert_int_equal(long_hand_product_over(a, b, divisor), product_over(a, b, divisor));
            quotients++;
        }
        BN_CTX_end(pool);
    }
    BN_CTX_free(pool);
    assert_true(quotients > ROUNDS / 2);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(high_words_and_quotients_are_exact),
    };
    return RUN_TESTS(tests, argc, argv);
}
