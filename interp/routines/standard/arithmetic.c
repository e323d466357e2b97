/* ALPHA-16 routine 2: CALL (2,X,Y,S,D,P,Q) gives the sum, difference, product and quotient. */
#include <tsbasic_routine.h>

static TsbResult four_results(TsbCall *call)
{
    const TsbServices *basic = call->services;
    double x;
    double y;
    if (!basic->get_number(call, 0, 0, &x) || !basic->get_number(call, 1, 0, &y))
        return TSB_FAILED;
    for (size_t i = 2; i < call->argument_count; i++) {
        if (basic->type(call, i) != TSB_NUMBER || basic->extent(call, i) == 0)
            return basic->fail(call, TSB_ERROR_ARGUMENT,
                               "Routine 2 needs four numeric variables for its results.");
    }
    if (!basic->set_number(call, 2, 0, x + y) || !basic->set_number(call, 3, 0, x - y) ||
        !basic->set_number(call, 4, 0, x * y))
        return TSB_FAILED;
    if (y == 0)
        return basic->fail(call, TSB_ERROR_DIVIDE_ZERO, "Routine 2 was asked to divide by zero.");
    return basic->set_number(call, 5, 0, x / y) ? TSB_DONE : TSB_FAILED;
}

static const TsbRoutine routines[] = {{"alpha16", 2, 6, 6, four_results}};

const TsbModule TSB_MODULE = {
    .version = TSB_ROUTINE_VERSION,
    .name = "arithmetic",
    .routines = routines,
    .routine_count = sizeof routines / sizeof routines[0],
};
