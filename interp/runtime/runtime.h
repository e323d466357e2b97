/* The run-time library: printing, input, files, memory, random numbers and CALL. It wraps a
 * machine, as a libuv stream wraps a handle. */
#ifndef INTERP_RUNTIME_RUNTIME_H
#define INTERP_RUNTIME_RUNTIME_H

#include "interp/runtime/channels.h"
#include "interp/runtime/clock.h"
#include "interp/runtime/file_host.h"
#include "interp/runtime/input.h"
#include "interp/runtime/machine_code.h"
#include "interp/runtime/memory.h"
#include "interp/runtime/print.h"
#include "interp/runtime/random.h"
#include "interp/runtime/records.h"
#include "interp/runtime/routines.h"
#include "interp/runtime/using.h"
#include "interp/vm/machine.h"

/* The library's part of a dialect. */
typedef struct {
    PrintRules print;
    const UsingRules *using;
    FileNameRules file_names;
    Fault file_faults[FILE_STATUS_COUNT]; /* where the dialect has a more exact one */
    PortRules ports;
} RuntimeRules;

struct Runtime {
    Machine machine; /* first, for runtime_of */
    const RuntimeRules *rules;
    const ScanRules *scan; /* for replies */
    BasicTerminal terminal;
    Memory memory;
    MachineCode machine_code;
    Clock clock;
    Random random;
    Routines routines;
    Host host;
    Channels channels;
    Records records;
    Pages pages;
    Input input;
    Printer print;

    /* A constant sentence about something that works as it should, but may surprise; or NULL. */
    const char *caution;
};

/* Sets up a zeroed library, all but its machine. */
void runtime_init(Runtime *runtime, const RuntimeRules *rules, const ScanRules *scan);

/* Frees the machine too. What has not been flushed to files is lost. */
void runtime_free(Runtime *runtime);

/* For a Native: the library around its machine. */
static inline Runtime *runtime_of(Machine *machine)
{
    return (Runtime *)machine;
}

static inline const Runtime *const_runtime_of(const Machine *machine)
{
    return (const Runtime *)machine;
}

#endif
