#include "interp/runtime/clock.h"

#include "interp/runtime/runtime.h"

BasicTimes clock_read(Runtime *runtime)
{
    enum {
        READING_COST = 100
    };
    const BasicClock *source = &runtime->clock.source;
    charge(&runtime->machine, READING_COST);
    return source->read != NULL ? source->read(source->context) : (BasicTimes){{1970, 1}};
}

Step clock_sleep(Runtime *runtime, uint32_t milliseconds)
{
    Machine *machine = &runtime->machine;
    if (milliseconds == 0 || machine->progress.phase++ > 0)
        return STEP_NEXT;
    runtime->clock.sleep = milliseconds;
    return wait_for(machine, BASIC_WANTS_SLEEP);
}
