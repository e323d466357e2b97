/* Products of two 64-bit words, which take 128 bits. A 32-bit processor has no type for them, and
 * uses the long_hand_ functions. Those are compiled everywhere, so that they are always tested. */
#ifndef INTERP_NUMBER_LONG_PRODUCT_H
#define INTERP_NUMBER_LONG_PRODUCT_H

#include <stdint.h>

#include "interp/number/status.h"

ALWAYS_INLINE uint64_t long_hand_product_high(uint64_t a, uint64_t b)
{
    const uint64_t a_low = (uint32_t)a;
    const uint64_t b_low = (uint32_t)b;
    const uint64_t first = (a >> 32) * b_low + (a_low * b_low >> 32);
    const uint64_t second = a_low * (b >> 32) + (uint32_t)first;
    return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

static inline uint64_t long_hand_product_over(uint64_t a, uint64_t b, uint64_t divisor)
{
    /* Each step moves a bit of the product out of the top of `low`, and one of the quotient in. */
    uint64_t remainder = long_hand_product_high(a, b);
    uint64_t low = a * b;
    for (int i = 0; i < 64; i++) {
        remainder = remainder << 1 | low >> 63;
        low <<= 1;
        if (remainder >= divisor) {
            remainder -= divisor;
            low++;
        }
    }
    return low;
}

/* The top 64 bits of `a` times `b`. */
ALWAYS_INLINE uint64_t product_high(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)((__uint128_t)a * b >> 64);
#else
    return long_hand_product_high(a, b);
#endif
}

/* `a` times `b` over `divisor`, rounded down. The divisor must be below 2^63, and the result must
 * fit in a word. */
ALWAYS_INLINE uint64_t product_over(uint64_t a, uint64_t b, uint64_t divisor)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)((__uint128_t)a * b / divisor);
#else
    return long_hand_product_over(a, b, divisor);
#endif
}

#endif
