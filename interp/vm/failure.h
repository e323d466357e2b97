/* Raising a fault at the current instruction. */
#ifndef INTERP_VM_FAILURE_H
#define INTERP_VM_FAILURE_H

#include "interp/base/fault.h"
#include "interp/base/host_types.h"
#include "interp/number/status.h"
#include "interp/vm/step.h"

/* The last thing that went wrong. */
typedef struct {
    Fault fault;
    int32_t line; /* NO_LINE if it was typed */
    uint8_t column;
    int32_t detail;   /* for FAULT_NO_SUCH_LINE, the number */
    char own_name[3]; /* a CALL routine's, in place of the dialect's; or empty */
    char why[BASIC_WHY_MAX];
} Failure;

/* Records a fault at the current instruction, and returns STEP_FAIL. */
Step fail(Machine *machine, Fault fault);

/* The same, with a more exact explanation than the fault's own. */
Step fail_because(Machine *machine, Fault fault, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

Step fail_no_line(Machine *machine, int64_t number);

/* Applies the dialect's rule to a calculation's status; a domain error is `domain_fault`. */
Step check_number(Machine *machine, NumberStatus status, Fault domain_fault);

/* The usual rule, for a dialect's own to fall back on. It lets an underflow pass. */
Step fail_for_number(Machine *machine, NumberStatus status);

/* The fault for a count or subscript that is out of range: `usual`, unless it overflows. */
Fault range_fault(const Machine *machine, int64_t count, Fault usual);

/* The dialect's error for the last fault: its index, and its name. */
unsigned failure_error(const Machine *machine);
const char *failure_name(const Machine *machine);

#endif
