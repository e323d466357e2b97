#include "interp/vm/fault.h"

#include <stdarg.h>
#include <stdio.h>

#include "interp/vm/machine.h"

static const char *const explanations[FAULT_COUNT] = {
#define X(name, why) why,
    FAULTS(X)
#undef X
};

Step fail_because(Basic *basic, Fault fault, const char *format, ...)
{
    Trouble *trouble = &basic->trouble;
    const Origin origin = code_origin(&basic->code, basic->pc);
    trouble->fault = fault;
    trouble->line = origin.typed ? NO_LINE : origin.line;
    trouble->column = origin.column;

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trouble->why, sizeof trouble->why, format, arguments);
    va_end(arguments);
    return STEP_FAIL;
}

const char *dialect_explain(const Dialect *dialect, Fault fault)
{
    const char *why = dialect->faults[fault].why;
    return why != NULL ? why : explanations[fault];
}

Step fail(Basic *basic, Fault fault)
{
    return fail_because(basic, fault, "%s", dialect_explain(basic->dialect, fault));
}

unsigned trouble_error(const Basic *basic)
{
    return basic->dialect->faults[basic->trouble.fault].error;
}

const char *trouble_name(const Basic *basic)
{
    return basic->dialect->errors[trouble_error(basic)].name;
}

Step fail_no_line(Basic *basic, int64_t number)
{
    basic->trouble.detail = (int32_t)number;
    return fail_because(basic, FAULT_NO_SUCH_LINE, "There is no line %lld.", (long long)number);
}

Step check_number(Basic *basic, NumberStatus status, Fault domain_fault)
{
    if (status == NUMBER_OK)
        return STEP_NEXT;
    if (status == NUMBER_DOMAIN)
        return fail(basic, domain_fault);
    if (basic->dialect->number_fault != NULL)
        return basic->dialect->number_fault(basic, status);
    if (status == NUMBER_UNDERFLOW)
        return STEP_NEXT;
    return fail(basic, status == NUMBER_OVERFLOW ? FAULT_OVERFLOW : FAULT_DIVIDE_ZERO);
}
