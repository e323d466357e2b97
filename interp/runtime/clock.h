/* Telling the time, and letting it pass. Both are the host's work. */
#ifndef INTERP_RUNTIME_CLOCK_H
#define INTERP_RUNTIME_CLOCK_H

#include "interp/base/host_types.h"
#include "interp/runtime/types.h"
#include "interp/vm/step.h"

typedef struct {
    BasicClock source;
    uint32_t sleep; /* in milliseconds, of the one that is under way */
} Clock;

BasicTimes clock_read(Runtime *runtime);

/* Waits for that long. It uses machine->progress.phase. */
Step clock_sleep(Runtime *runtime, uint32_t milliseconds);

#endif
