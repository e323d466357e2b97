/* The CALL statement: passing arguments to a routine, and the services behind tsbasic_routine.h. */
#ifndef INTERP_ROUTINES_CALL_H
#define INTERP_ROUTINES_CALL_H

#include "interp/compile/syntax.h"
#include "interp/routines/tsbasic_routine.h"

typedef enum {
    PASS_NUMBER,
    PASS_VARIABLE,
    PASS_ELEMENT,
    PASS_STRING,
    PASS_STRING_VARIABLE
} Passing;

typedef struct {
    Passing passing;
    int32_t index;   /* of the register, array or string; for PASS_STRING, its place on the stack */
    uint32_t offset; /* of the element */
    Value number;
} Argument;

typedef struct {
    const TsbModule *module;
    void *state;
    bool must_finish;
    uint64_t printed; /* how much the terminal had been sent when the module last returned */
} ModuleUse;

typedef struct {
    VECTOR(Argument) arguments;
    VECTOR(ModuleUse) uses;
} Routines;

/* Compiles `(n, arguments)`. */
void routines_compile_call(Compiler *compiler);

/* Runs the finish of each module that the program has called. */
Step routines_finish(Basic *basic);

/* Gives up those that have not finished. */
void routines_abandon(Basic *basic);

/* Frees every module's state. */
void routines_reset(Basic *basic);

/* Runs a routine until it returns. Defined in services.c. */
Step routines_run(Basic *basic, TsbResult (*run)(TsbCall *call), ModuleUse *use);

#endif
