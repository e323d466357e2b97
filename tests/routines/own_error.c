/* A routine that gives an error of its own. */
#include <stdio.h>

#include <tsbasic_routine.h>

/* (1,code[,explanation]), or in lll, with no arguments, the code XY. */
static TsbResult complain(TsbCall *call)
{
    char words[2][32] = {"XY", ""};
    for (size_t i = 0; i < call->argument_count; i++) {
        const char *text = NULL;
        size_t length = 0;
        if (!call->services->get_string(call, i, &text, &length))
            return TSB_FAILED;
        snprintf(words[i], sizeof words[i], "%.*s", (int)length, text);
    }
    return call->services->fail_as(call, words[0], call->argument_count > 1 ? words[1] : NULL);
}

static const TsbRoutine routines[] = {{"alpha16", 1, 1, 2, complain}, {"lll", 9, 0, 0, complain}};

const TsbModule tsbasic_module = {
    .version = TSB_ROUTINE_VERSION,
    .name = "own_error",
    .routines = routines,
    .routine_count = sizeof routines / sizeof routines[0],
};
