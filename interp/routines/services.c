/* What a routine can do, checked so that no mistake of its arguments reaches past them. */
#include <string.h>

#include "interp/routines/call.h"
#include "interp/vm/machine.h"

typedef struct {
    TsbCall call; /* first, so that the services can find the rest */
    Basic *basic;
    size_t written;
    bool failed;
    bool waits; /* for a line or a key */
} Visit;

static Visit *visit_of(TsbCall *call)
{
    return (Visit *)call;
}

static const Argument *argument_of(const TsbCall *call, size_t index)
{
    const Routines *routines = &((const Visit *)call)->basic->routines;
    return index < routines->arguments.count ? &routines->arguments.items[index] : NULL;
}

static bool refuse(TsbCall *call, Fault fault, size_t index, const char *what)
{
    fail_because(visit_of(call)->basic, fault, "Argument %zu of the routine %s.", index + 1, what);
    visit_of(call)->failed = true;
    return false;
}

static TsbType type_of(const TsbCall *call, size_t index)
{
    const Argument *argument = argument_of(call, index);
    return argument != NULL && argument->passing >= PASS_STRING ? TSB_STRING : TSB_NUMBER;
}

static size_t extent_of(const TsbCall *call, size_t index)
{
    const Variables *variables = &((const Visit *)call)->basic->variables;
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
    Basic *basic = visit_of(call)->basic;
    const Argument *argument = argument_of(call, index);
    if (argument == NULL || type_of(call, index) != TSB_NUMBER)
        refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a number");
    else if (argument->passing == PASS_NUMBER && (to_set || offset > 0))
        refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a variable");
    else if (argument->passing == PASS_NUMBER)
        return &basic->routines.arguments.items[index].number;
    else if (offset >= extent_of(call, index))
        refuse(call, FAULT_SUBSCRIPT, index, "does not have enough elements");
    else if (argument->passing == PASS_VARIABLE)
        return &basic->variables.registers[argument->index];
    else
        return &basic->variables.arrays.items[argument->index].cells[argument->offset + offset];
    return NULL;
}

static bool get_number(TsbCall *call, size_t index, size_t offset, double *value)
{
    const Value *place = find_number(call, index, offset, false);
    *value = place != NULL ? (double)number_to_binary(visit_of(call)->basic->number, *place) : 0;
    return place != NULL;
}

static bool set_number(TsbCall *call, size_t index, size_t offset, double value)
{
    Value *place = find_number(call, index, offset, true);
    Value result;
    if (place == NULL)
        return false;
    if (number_from_binary(visit_of(call)->basic->number, value, &result) > NUMBER_UNDERFLOW)
        return refuse(call, FAULT_OVERFLOW, index, "cannot hold the result");
    *place = result;
    return true;
}

static bool get_string(TsbCall *call, size_t index, const char **text, size_t *length)
{
    const Basic *basic = visit_of(call)->basic;
    if (type_of(call, index) != TSB_STRING)
        return refuse(call, FAULT_ROUTINE_ARGUMENT, index, "must be a string");
    const Argument *argument = argument_of(call, index);
    Text found;
    if (argument->passing == PASS_STRING) {
        found = string_peek(basic, basic->strings.starts.count - 1 - (uint32_t)argument->index);
    } else {
        const StringVariable *variable = &basic->variables.strings.items[argument->index];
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
    return string_assign(visit_of(call)->basic, argument->index, (Text){text, length}) == STEP_NEXT;
}

static bool may_write(Visit *visit, size_t length)
{
    if (length <= TSB_WRITE_MAX - visit->written) {
        visit->written += length;
        return true;
    }
    fail_because(visit->basic, FAULT_ROUTINE_ARGUMENT,
                 "The routine wrote more than %d bytes without yielding.", TSB_WRITE_MAX);
    visit->failed = true;
    return false;
}

static bool write_text(TsbCall *call, const char *text, size_t length)
{
    Visit *visit = visit_of(call);
    if (!may_write(visit, length))
        return false;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\n')
            print_line_end(visit->basic);
        else
            print_text(visit->basic, &text[i], 1);
    }
    return true;
}

/* What the codes for the screen count as, toward TSB_WRITE_MAX. */
enum {
    SCREEN_CODE_SIZE = 8
};

static bool clear_screen(TsbCall *call)
{
    return may_write(visit_of(call), SCREEN_CODE_SIZE) && print_clear_screen(visit_of(call)->basic);
}

static bool move_cursor(TsbCall *call, unsigned row, unsigned column)
{
    return row <= UINT8_MAX && column <= UINT8_MAX && may_write(visit_of(call), SCREEN_CODE_SIZE) &&
           print_move_cursor(visit_of(call)->basic, row, column);
}

static const char *read_line(TsbCall *call)
{
    Visit *visit = visit_of(call);
    visit->waits = input_line(visit->basic, NULL) != STEP_NEXT;
    return visit->waits ? NULL : visit->basic->input.line;
}

static int read_key(TsbCall *call)
{
    Visit *visit = visit_of(call);
    uint8_t key = 0;
    visit->waits = input_key(visit->basic, &key) != STEP_NEXT;
    return visit->waits ? -1 : key;
}

static TsbResult fail_routine(TsbCall *call, TsbError error, const char *explanation)
{
    static const Fault faults[] = {FAULT_ROUTINE_ARGUMENT, FAULT_SUBSCRIPT, FAULT_DIVIDE_ZERO,
                                   FAULT_OVERFLOW};
    const Fault fault = (size_t)error < COUNT_OF(faults) ? faults[error] : FAULT_ROUTINE_ARGUMENT;
    if (explanation != NULL)
        fail_because(visit_of(call)->basic, fault, "%s", explanation);
    else
        fail(visit_of(call)->basic, fault);
    visit_of(call)->failed = true;
    return TSB_FAILED;
}

static const TsbServices services = {
    type_of,    extent_of,    get_number,  set_number, get_string, set_string,
    write_text, clear_screen, move_cursor, read_line,  read_key,   fail_routine,
};

static uint64_t printed_in_all(const Basic *basic)
{
    return basic->print.taken + basic->print.length;
}

Step routines_run(Basic *basic, TsbResult (*run)(TsbCall *call), ModuleUse *use)
{
    enum {
        ROUTINE_COST = 200
    };
    Input *input = &basic->input;
    /* Woken with no answer yet: the routine has nothing to do. */
    if (input->asked && !input->arrived && basic->stop != BASIC_OUTPUT_FULL)
        return STEP_WAIT;
    TRY(print_ready(basic));
    Visit visit = {{&services, basic->routines.arguments.count, use->state, basic->progress.index,
                    use->printed != printed_in_all(basic)},
                   basic};
    const TsbResult result = run(&visit.call);
    use->printed = printed_in_all(basic);
    basic->progress.index = visit.call.step;
    charge(basic, ROUTINE_COST);
    /* An answer that was not taken is dropped, since no interrupt is heeded while one is there. */
    if (result != TSB_YIELD || input->arrived)
        input->asked = input->arrived = false;
    if (result == TSB_YIELD)
        return wait_for(basic, visit.waits ? basic->stop : BASIC_BUDGET_SPENT);
    if (result == TSB_DONE)
        return STEP_NEXT;
    return visit.failed ? STEP_FAIL : fail(basic, FAULT_ROUTINE_ARGUMENT);
}
