#include "interp/vm/failure.h"

#include <stdarg.h>
#include <stdio.h>

#include "interp/vm/machine.h"

static Origin blamed_origin(const Machine *machine)
{
    Origin origin = code_origin(&machine->code, machine->pc);
    for (const Frame *frame = machine->control.calls->top;
         origin.blames_caller && frame->tag == FRAME_FUNCTION; frame--)
        origin = code_origin(&machine->code, frame->resume - 1);
    return origin;
}

Step fail_because(Machine *machine, Fault fault, const char *format, ...)
{
    Failure *failure = &machine->failure;
    const Origin origin = blamed_origin(machine);
    failure->fault = fault;
    failure->line = origin.typed ? NO_LINE : origin.line;
    failure->column = origin.column;
    failure->own_name[0] = '\0';

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure->why, sizeof failure->why, format, arguments);
    va_end(arguments);
    if (machine->heap.pool_refused && (fault == FAULT_MEMORY || fault == FAULT_PROGRAM_TOO_LARGE))
        snprintf(failure->why, sizeof failure->why,
                 "The whole system is short of memory just now. Your program is still here; try "
                 "again later.");
    machine->heap.pool_refused = false;
    return STEP_FAIL;
}

Step fail(Machine *machine, Fault fault)
{
    return fail_because(machine, fault, "%s", fault_explain(&machine->rules->errors, fault));
}

unsigned failure_error(const Machine *machine)
{
    return machine->rules->errors.faults[machine->failure.fault].error;
}

const char *failure_name(const Machine *machine)
{
    if (machine->failure.own_name[0] != '\0')
        return machine->failure.own_name;
    return machine->rules->errors.kinds[failure_error(machine)].name;
}

Step fail_no_line(Machine *machine, int64_t number)
{
    machine->failure.detail = (int32_t)number;
    return fail_because(machine, FAULT_NO_SUCH_LINE, "There is no line %lld.", (long long)number);
}

Step check_number(Machine *machine, NumberStatus status, Fault domain_fault)
{
    if (status == NUMBER_OK)
        return STEP_NEXT;
    if (status == NUMBER_DOMAIN)
        return fail(machine, domain_fault);
    if (machine->rules->number_fault != NULL)
        return machine->rules->number_fault(machine, status);
    return fail_for_number(machine, status);
}

Step fail_for_number(Machine *machine, NumberStatus status)
{
    if (status == NUMBER_UNDERFLOW)
        return STEP_NEXT;
    if (status == NUMBER_INTEGER_OVERFLOW)
        return fail_because(machine, FAULT_OVERFLOW, "An integer must be from -32768 to 32767.");
    return fail(machine, status == NUMBER_OVERFLOW ? FAULT_OVERFLOW : FAULT_DIVIDE_ZERO);
}

Fault range_fault(const Machine *machine, int64_t count, Fault usual)
{
    return machine->rules->counts_are_integers && !fits_16_bits(count) ? FAULT_OVERFLOW : usual;
}
