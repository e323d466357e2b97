/* An assertion for code that runs both under cmocka and under libFuzzer, which knows a failure only
 * as a crash. */
#ifndef TESTS_SUPPORT_REQUIRE_H
#define TESTS_SUPPORT_REQUIRE_H

#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : require_failed(#condition, __FILE__, __LINE__))

static inline _Noreturn void require_failed(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: REQUIRE(%s) failed\n", file, line, condition);
    abort();
}

#endif
