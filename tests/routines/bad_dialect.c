/* A module with a routine for a dialect that there is not. */
#include <tsbasic_routine.h>

static TsbResult do_nothing(TsbCall *call)
{
    (void)call;
    return TSB_DONE;
}

static const TsbRoutine routine = {"fortran", 1, 0, 0, do_nothing};

const TsbModule tsbasic_module = {TSB_ROUTINE_VERSION, "bad_dialect", 0, &routine, 1};
