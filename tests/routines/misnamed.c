/* A shared object that does not define tsbasic_module. */
#include <tsbasic_routine.h>

const TsbModule some_other_name = {.version = TSB_ROUTINE_VERSION, .name = "misnamed"};
