/* A module with a routine that no CALL could reach. */
#include <tsbasic_routine.h>

static TsbResult do_nothing(TsbCall *call)
{
    (void)call;
    return TSB_DONE;
}

static const TsbRoutine routine = {"alpha16", 21, 0, 0, do_nothing};

const TsbModule tsbasic_module = {TSB_ROUTINE_VERSION, "bad_number", 0, &routine, 1};
