#ifndef INTERP_NUMBER_STATUS_H
#define INTERP_NUMBER_STATUS_H

/* How a calculation came out. A result is stored in every case, so that a dialect can go on:
 * the largest number with the right sign if it is too large, but zero if it was to be an integer,
 * and zero after an underflow or a domain error. */
typedef enum {
    NUMBER_OK,
    NUMBER_UNDERFLOW,
    NUMBER_OVERFLOW,
    NUMBER_DIVIDE_ZERO,
    NUMBER_INDEFINITE, /* 0/0 */
    NUMBER_DOMAIN,     /* such as the logarithm of zero */
    NUMBER_INTEGER_OVERFLOW,
    NUMBER_INTEGER_DIVIDE_ZERO,
} NumberStatus;

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* For the arithmetic that the run loop must not pay a call for. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

#endif
