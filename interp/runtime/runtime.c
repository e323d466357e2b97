#include "interp/runtime/runtime.h"

void runtime_init(Runtime *runtime, const RuntimeRules *rules, const ScanRules *scan)
{
    runtime->rules = rules;
    runtime->scan = scan;
    runtime->machine.output.head = runtime->machine.standing_output.head = HEAD_TERMINAL;
    runtime->input.channel = NO_CHANNEL;
}

void runtime_free(Runtime *runtime)
{
    routines_reset(runtime);
    pages_free(runtime);
    records_free(runtime);
    host_drop_data(runtime);
    heap_free(&runtime->machine.heap, runtime->memory.bus);
    machine_free(&runtime->machine);
}
