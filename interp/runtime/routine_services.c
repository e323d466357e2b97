/* What a routine can do, checked so that no mistake of its arguments reaches past them. */
#include <string.h>

#include "interp/runtime/routines.h"
#include "interp/runtime/runtime.h"

typedef struct {
    TsbCall call; /* first, so that the services can find the rest */
    Runtime *runtime;
    size_t written;
    bool failed;
    bool waits; /* for a line or a key */
} RoutineRun;

static RoutineRun *run_of(TsbCall *call)
{
    return (RoutineRun *)call;
}

static const Argument *argument_of(const TsbCall *call, size_t index)
{
    const Routines *routines = &((const RoutineRun *)call)->runtime->routines;
    return index < routines->arguments.count ? &routines->arguments.items[index] : NULL;
}

static bool refuse(TsbCall *call, Fault fault, size_t index, const char *what)
{
    fail_because(&run_of(call)->runtime->machine, fault, "Argument %zu of the routine %s.",
                 index + 1, what);
    run_of(call)->failed = true;
    return false;
}

static TsbType type_of(const TsbCall *call, size_t index)
{
    const Argument *argument = argument_of(call, index);
    return argument != NULL && argument->passing >= PASS_STRING ? TSB_STRING : TSB_NUMBER;
}

static size_t extent_of(const TsbCall *call, size_t index)
{
    const Variables *variables = &((const RoutineRun *)call)->runtime->machine.variables;
    const Argument *argument = argument_of(call, index);
    switch (argument != NULL ? argument->passing : PASS_NUMBER) {
    case PASS_VARIABLE:
        return 1;
    case PASS_ELEMENT:
        return array_cell_count(&variables->arrays.items[argument->index]) - argument->offset;
    case PASS_STRING_VARIABLE:
        return variables->strings.items[argument->index].capacity;
    default:
        return 0;
    }
}

static Value *find_number(TsbCall *call, size_t index, size_t offset, bool to_set)
{
    Runtime *runtime = run_of(call)->runtime;
    const Argument *argument = argument_of(call, index);
    if (argument == NULL || type_of(call, index) != TSB_NUMBER)
        refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a number");
    else if (argument->passing == PASS_NUMBER && (to_set || offset > 0))
        refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a variable");
    else if (argument->passing == PASS_NUMBER)
        return &runtime->routines.arguments.items[index].number;
    else if (offset >= extent_of(call, index))
        refuse(call, FAULT_SUBSCRIPT, index, "does not have enough elements");
    else if (argument->passing == PASS_VARIABLE)
        return &runtime->machine.variables.registers[argument->index];
    else
        return &runtime->machine.variables.arrays.items[argument->index]
                    .cells[argument->offset + offset];
    return NULL;
}

static bool get_number(TsbCall *call, size_t index, size_t offset, double *value)
{
    const Value *place = find_number(call, index, offset, false);
    *value =
        place != NULL ? (double)number_to_binary(run_of(call)->runtime->machine.number, *place) : 0;
    return place != NULL;
}

static bool set_number(TsbCall *call, size_t index, size_t offset, double value)
{
    Value *place = find_number(call, index, offset, true);
    Value result;
    if (place == NULL)
        return false;
    if (number_from_binary(run_of(call)->runtime->machine.number, value, &result) >
        NUMBER_UNDERFLOW)
        return refuse(call, FAULT_OVERFLOW, index, "cannot hold the result");
    *place = result;
    return true;
}

static bool get_string(TsbCall *call, size_t index, const char **text, size_t *length)
{
    const Runtime *runtime = run_of(call)->runtime;
    if (type_of(call, index) != TSB_STRING)
        return refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a string");
    const Argument *argument = argument_of(call, index);
    Text found;
    if (argument->passing == PASS_STRING) {
        found = string_peek(&runtime->machine,
                            runtime->machine.strings.starts.count - 1 - (uint32_t)argument->index);
    } else {
        const StringVariable *variable = &runtime->machine.variables.strings.items[argument->index];
        found = (Text){variable->text, variable->length};
    }
    *text = found.start;
    *length = found.length;
    return true;
}

static bool set_string(TsbCall *call, size_t index, const char *text, size_t length)
{
    const Argument *argument = argument_of(call, index);
    if (argument == NULL || argument->passing != PASS_STRING_VARIABLE)
        return refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a string variable");
    return string_assign(&run_of(call)->runtime->machine, argument->index, (Text){text, length}) ==
           STEP_NEXT;
}

static bool may_write(RoutineRun *run, size_t length)
{
    if (length <= TSB_WRITE_MAX - run->written) {
        run->written += length;
        return true;
    }
    fail_because(&run->runtime->machine, FAULT_ROUTINE_ARGUMENT,
                 "The routine wrote more than %d bytes without yielding.", TSB_WRITE_MAX);
    run->failed = true;
    return false;
}

static bool write_text(TsbCall *call, const char *text, size_t length)
{
    RoutineRun *run = run_of(call);
    if (!may_write(run, length))
        return false;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\n')
            print_line_end(run->runtime);
        else
            print_text(run->runtime, &text[i], 1);
    }
    return true;
}

/* What the codes for the screen count as, toward TSB_WRITE_MAX. */
enum {
    SCREEN_CODE_SIZE = 8
};

static bool clear_screen(TsbCall *call)
{
    return may_write(run_of(call), SCREEN_CODE_SIZE) && print_clear_screen(run_of(call)->runtime);
}

static bool move_cursor(TsbCall *call, unsigned row, unsigned column)
{
    return row <= UINT8_MAX && column <= UINT8_MAX && may_write(run_of(call), SCREEN_CODE_SIZE) &&
           print_move_cursor(run_of(call)->runtime, row, column);
}

static const char *read_line(TsbCall *call)
{
    RoutineRun *run = run_of(call);
    run->waits = input_line(run->runtime, NULL) != STEP_NEXT;
    return run->waits ? NULL : run->runtime->input.line;
}

static int read_key(TsbCall *call)
{
    RoutineRun *run = run_of(call);
    uint8_t key = 0;
    run->waits = input_key(run->runtime, &key) != STEP_NEXT;
    return run->waits ? -1 : key;
}

static TsbResult fail_routine(TsbCall *call, TsbError error, const char *explanation)
{
    static const Fault faults[] = {FAULT_ROUTINE_ARGUMENT, FAULT_SUBSCRIPT, FAULT_DIVIDE_ZERO,
                                   FAULT_OVERFLOW};
    const Fault fault = (size_t)error < COUNT_OF(faults) ? faults[error] : FAULT_ROUTINE_ARGUMENT;
    if (explanation != NULL)
        fail_because(&run_of(call)->runtime->machine, fault, "%s", explanation);
    else
        fail(&run_of(call)->runtime->machine, fault);
    run_of(call)->failed = true;
    return TSB_FAILED;
}

static bool is_printing(char c)
{
    return c >= ' ' && c <= '~';
}

static TsbResult fail_as(TsbCall *call, const char *code, const char *explanation)
{
    Failure *failure = &run_of(call)->runtime->machine.failure;
    if (code == NULL || !is_printing(code[0]) || !is_printing(code[1]) || code[2] != '\0')
        return fail_routine(call, TSB_ERROR_ARGUMENT,
                            "The routine gave an error whose code is not two printing characters.");
    fail_routine(call, TSB_ERROR_ARGUMENT,
                 explanation != NULL ? explanation : "The routine gave this error of its own.");
    memcpy(failure->own_name, code, sizeof failure->own_name);
    return TSB_FAILED;
}

static const TsbServices services = {
    type_of,      extent_of,   get_number, set_number, get_string,   set_string, write_text,
    clear_screen, move_cursor, read_line,  read_key,   fail_routine, fail_as,
};

static uint64_t printed_in_all(const Runtime *runtime)
{
    return runtime->print.taken + runtime->print.length;
}

Step routines_run(Runtime *runtime, TsbResult (*routine)(TsbCall *call), ModuleUse *use)
{
    enum {
        ROUTINE_COST = 200
    };
    Machine *machine = &runtime->machine;
    Input *input = &runtime->input;
    /* Woken with no answer yet: the routine has nothing to do. */
    if (input->asked && !input->arrived && machine->stop != BASIC_OUTPUT_FULL)
        return STEP_WAIT;
    TRY(print_ready(runtime));
    RoutineRun run = {{&services, runtime->routines.arguments.count, use->state,
                       machine->progress.index, use->printed != printed_in_all(runtime)},
                      runtime};
    const TsbResult result = routine(&run.call);
    use->printed = printed_in_all(runtime);
    machine->progress.index = run.call.step;
    charge(machine, ROUTINE_COST);
    /* An answer that was not taken is dropped, since no interrupt is heeded while one is there. */
    if (result != TSB_YIELD || input->arrived)
        input->asked = input->arrived = false;
    if (result == TSB_YIELD)
        return wait_for(machine, run.waits ? machine->stop : BASIC_BUDGET_SPENT);
    if (result == TSB_DONE)
        return STEP_NEXT;
    return run.failed ? STEP_FAIL : fail(machine, FAULT_ROUTINE_ARGUMENT);
}
