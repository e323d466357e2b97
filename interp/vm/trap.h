/* ON ERROR: a failure goes to a line of the program, and does not end the run. */
#ifndef INTERP_VM_TRAP_H
#define INTERP_VM_TRAP_H

#include "interp/vm/code.h"
#include "interp/vm/failure.h"

/* It is forgotten along with the loops and calls. */
typedef struct {
    int32_t line; /* the handler's, or 0 for none */
    bool is_handling;
    Address failed_at; /* as trap_failed_address gave it for the last that was caught */
    Failure caught;
} Trap;

/* Makes line b the handler. If that is 0 there is to be none, and a failure that is being handled
 * is raised again. If c is set, the line need not exist until there is a failure. */
Step trap_set(Machine *machine, const Instruction *instruction);

/* For ShellRules.trap: goes to the handler, unless there is none or it is at work. An interrupt is
 * never caught. */
bool trap_catch(Machine *machine);

/* Raises the failure that was last caught, at its own line. */
Step trap_fail_again(Machine *machine);

/* Ends the handling, for RESUME. False if there was none. */
bool trap_leave(Machine *machine);

/* The instruction that is to blame for the last failure. For a fault in a function of one
 * expression that is its call, and for a line that is not there, the jump to it. */
Address trap_failed_address(const Machine *machine);

#endif
