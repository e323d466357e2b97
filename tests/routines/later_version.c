/* A module built for a header that this server does not know. */
#include <tsbasic_routine.h>

const TsbModule tsbasic_module = {.version = TSB_ROUTINE_VERSION + 1, .name = "later_version"};
