#include "interp/runtime/machine_code.h"

#include <stdio.h>
#include <string.h>

#include "interp/runtime/runtime.h"

/* The phases of a call. */
enum {
    STARTING,
    ENTERING,
    RUNNING,
    LEAVING
};

/* In units of the budget, of which one instruction takes one. */
enum {
    CALL_COST = 10,
    ENTRY_COST = 10
};

static const struct {
    const char *name;
    const char *halt;
} processors[] = {
    [PROCESSOR_CDP1802] = {"1802", "IDL"},
    [PROCESSOR_Z80] = {"Z80", "HALT"},
    [PROCESSOR_8080] = {"8080", "HLT"},
    [PROCESSOR_MC6800] = {"6800", "WAI"},
};

static ProcessorStop run_processor(ProcessorKind kind, MachineCode *code, int32_t *budget)
{
    switch (kind) {
    case PROCESSOR_CDP1802:
        return cdp1802_run(&code->cdp1802, code->bus, budget);
    case PROCESSOR_Z80:
        return z80_run(&code->z80, code->bus, budget);
    case PROCESSOR_8080:
        return z80_run_as_8080(&code->z80, code->bus, budget);
    default:
        return mc6800_run(&code->mc6800, code->bus, budget);
    }
}

static uint16_t program_counter(ProcessorKind kind, const MachineCode *code)
{
    if (kind == PROCESSOR_CDP1802)
        return code->cdp1802.r[code->cdp1802.p];
    return kind == PROCESSOR_MC6800 ? code->mc6800.pc : code->z80.pc;
}

static Step explain(Machine *machine, ProcessorKind kind, ProcessorStop stop, uint16_t at)
{
    const MachineCode *code = &runtime_of(machine)->machine_code;
    const char *name = processors[kind].name;
    char origin[sizeof " The routine was called at 65535 (hex FFFF)."] = "";
    if (at != code->routine)
        snprintf(origin, sizeof origin, " The routine was called at %u (hex %04X).", code->routine,
                 code->routine);
    if (stop == PROCESSOR_HALTED)
        return fail_because(machine, FAULT_NO_ROUTINE,
                            "The %s met %s (hex %02X) at %u (hex %04X), and would wait for an "
                            "interrupt that never comes.%s",
                            name, processors[kind].halt, code->bus->bytes[at], at, at, origin);
    if (stop == PROCESSOR_UNDEFINED)
        return fail_because(machine, FAULT_NO_ROUTINE,
                            "No %s instruction starts with hex %02X %02X, at %u (hex %04X).%s",
                            name, code->bus->bytes[at], code->bus->bytes[(uint16_t)(at + 1)], at,
                            at, origin);
    return fail_because(machine, FAULT_NO_ROUTINE,
                        "There is no %s machine code at %u (hex %04X): nothing has put any there, "
                        "and the original computer's own is not here.%s",
                        name, at, at, origin);
}

/* Runs the routine until it returns. An entry point that was waiting has its answer before the
 * budget is looked at, since the processor stops there again without doing anything. */
static Step run(Machine *machine, const Instruction *instruction, const CallingRules *rules)
{
    MachineCode *code = &runtime_of(machine)->machine_code;
    for (;;) {
        if (machine->budget < 1)
            machine->budget = 1;
        const ProcessorStop stop = run_processor(rules->processor, code, &machine->budget);
        const uint16_t at = program_counter(rules->processor, code);
        if (stop == PROCESSOR_RUNNING)
            return wait_for(machine, BASIC_BUDGET_SPENT);
        if (stop == PROCESSOR_BLOCKED)
            return STEP_WAIT; /* for what the port has asked */
        if (stop != PROCESSOR_ENTRY)
            return explain(machine, rules->processor, stop, at);
        if (at == rules->return_address)
            return STEP_NEXT;
        TRY(rules->serve(machine, instruction, code, at));
        charge(machine, ENTRY_COST);
        TRY(check_budget(machine));
    }
}

/* Whether CONT has brought the program back to the call that Control-C stopped. */
static bool is_continued(const Machine *machine)
{
    const Pause *pause = &machine->control.pause;
    return pause->is_continued && pause->phase >= RUNNING && pause->resume == machine->pc &&
           const_runtime_of(machine)->machine_code.caller == machine->pc;
}

static Step start(Machine *machine, const CallingRules *rules, uint16_t routine)
{
    Runtime *runtime = runtime_of(machine);
    MachineCode *code = &runtime->machine_code;
    TRY(memory_make(runtime));
    memset(code, 0, sizeof *code);
    code->bus = runtime->memory.bus;
    code->routine = routine;
    code->caller = machine->pc;
    if (routine == rules->return_address)
        return explain(machine, rules->processor, PROCESSOR_NO_CODE, routine);
    bus_reserve_entry(code->bus, rules->return_address);
    charge(machine, CALL_COST);
    return STEP_NEXT;
}

bool machine_code_is_under_way(const Machine *machine)
{
    return machine->progress.phase != STARTING || is_continued(machine);
}

Step machine_code_call(Machine *machine, const Instruction *instruction, const CallingRules *rules,
                       uint16_t routine)
{
    MachineCode *code = &runtime_of(machine)->machine_code;
    Progress *progress = &machine->progress;
    if (progress->phase == STARTING) {
        const bool goes_on = is_continued(machine);
        machine->control.pause.is_continued = false;
        if (!goes_on)
            TRY(start(machine, rules, routine));
        *progress = (Progress){goes_on ? RUNNING : ENTERING};
    }
    if (progress->phase == ENTERING) {
        TRY(rules->enter(machine, instruction, code));
        *progress = (Progress){RUNNING};
    }
    if (progress->phase == RUNNING) {
        TRY(run(machine, instruction, rules));
        *progress = (Progress){LEAVING};
    }
    return rules->leave(machine, instruction, code);
}
