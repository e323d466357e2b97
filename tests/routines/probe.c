/* Routines that each try one thing that tsbasic_routine.h offers. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <tsbasic_routine.h>

typedef enum {
    FAREWELL_NONE,
    FAREWELL_SHORT,
    FAREWELL_ENDLESS
} Farewell;

typedef struct {
    unsigned count;
    Farewell farewell;
} State;

static TsbResult result_of(bool worked)
{
    return worked ? TSB_DONE : TSB_FAILED;
}

static bool say(TsbCall *call, const char *text)
{
    return call->services->write(call, text, strlen(text));
}

/* An argument that the test is sure to give as a small number. */
static int whole(TsbCall *call, size_t argument)
{
    double value = 0;
    call->services->get_number(call, argument, 0, &value);
    return (int)value;
}

/* (1,...) prints N or S for the type of each argument, and its extent. */
static TsbResult describe(TsbCall *call)
{
    for (size_t i = 0; i < call->argument_count; i++) {
        char text[32];
        snprintf(text, sizeof text, "%c%zu;",
                 call->services->type(call, i) == TSB_STRING ? 'S' : 'N',
                 call->services->extent(call, i));
        say(call, text);
    }
    return result_of(say(call, "\n"));
}

/* (3,from,offset,to,offset) copies a number. */
static TsbResult copy_number(TsbCall *call)
{
    double value = 0;
    return result_of(call->services->get_number(call, 0, (size_t)whole(call, 1), &value) &&
                     call->services->set_number(call, 2, (size_t)whole(call, 3), value));
}

/* (4,from,to) copies a string. */
static TsbResult copy_string(TsbCall *call)
{
    const char *text = NULL;
    size_t length = 0;
    return result_of(call->services->get_string(call, 0, &text, &length) &&
                     call->services->set_string(call, 1, text, length));
}

/* (5,to) gives how many times it has been called. */
static TsbResult count(TsbCall *call)
{
    State *state = call->state;
    return result_of(call->services->set_number(call, 0, 0, ++state->count));
}

/* (6,to) prompts for a line. */
static TsbResult ask_line(TsbCall *call)
{
    if (call->step++ == 0)
        say(call, "NAME>");
    const char *line = call->services->read_line(call);
    if (line == NULL)
        return TSB_YIELD;
    return result_of(call->services->set_string(call, 0, line, strlen(line)));
}

/* (7,to) prompts for a key. */
static TsbResult ask_key(TsbCall *call)
{
    if (call->step++ == 0)
        say(call, "KEY>");
    const int key = call->services->read_key(call);
    return key < 0 ? TSB_YIELD : result_of(call->services->set_number(call, 0, 0, key));
}

/* (8,error) raises a TsbError, or for -1, fails without saying why. */
static TsbResult raise_error(TsbCall *call)
{
    const int error = whole(call, 0);
    return error < 0 ? TSB_FAILED : call->services->fail(call, (TsbError)error, "100% refused.");
}

/* (9,times,to) yields that many times, or for -1, always, and gives the step that it reached. */
static TsbResult dawdle(TsbCall *call)
{
    if (whole(call, 0) < 0 || call->step < (uint32_t)whole(call, 0)) {
        call->step++;
        return TSB_YIELD;
    }
    return result_of(call->services->set_number(call, 1, 0, call->step));
}

/* (10,size,times) writes lines of one # in pieces of that size, and yields after each piece. */
static TsbResult flood(TsbCall *call)
{
    for (int i = 0; i < whole(call, 0); i += 2) {
        if (!say(call, "#\n"))
            return TSB_FAILED;
    }
    return ++call->step < (uint32_t)whole(call, 1) ? TSB_YIELD : TSB_DONE;
}

/* (11,which,to) stores a value that BASIC has no number for. */
static TsbResult store_strange(TsbCall *call)
{
    static const double values[] = {1e-300, 1e30, -INFINITY, NAN};
    return result_of(call->services->set_number(call, 1, 0, values[whole(call, 0)]));
}

/* (12,farewell) chooses what the module does when the program ends. */
static TsbResult choose_farewell(TsbCall *call)
{
    ((State *)call->state)->farewell = (Farewell)whole(call, 0);
    return TSB_DONE;
}

/* (13) uses an argument that it was not given. */
static TsbResult overreach(TsbCall *call)
{
    return result_of(call->services->set_number(call, call->argument_count, 0, 1));
}

/* (14) asks for a line, and once it has come, yields for ever without taking it. */
static TsbResult ignore_answer(TsbCall *call)
{
    if (call->step++ == 0)
        call->services->read_line(call);
    return TSB_YIELD;
}

static TsbResult finish(TsbCall *call)
{
    const Farewell farewell = ((const State *)call->state)->farewell;
    if (farewell == FAREWELL_SHORT)
        return result_of(say(call, "FAREWELL\n"));
    return farewell == FAREWELL_ENDLESS ? TSB_YIELD : TSB_DONE;
}

static const TsbRoutine routines[] = {
    {"alpha16", 1, 0, 9, describe},
    {"alpha16", 3, 4, 4, copy_number},
    {"alpha16", 4, 2, 2, copy_string},
    {"alpha16", 5, 1, 1, count},
    {"alpha16", 6, 1, 1, ask_line},
    {"alpha16", 7, 1, 1, ask_key},
    {"alpha16", 8, 1, 1, raise_error},
    {"alpha16", 9, 2, 2, dawdle},
    {"alpha16", 10, 2, 2, flood},
    {"alpha16", 11, 2, 2, store_strange},
    {"alpha16", 12, 1, 1, choose_farewell},
    {"alpha16", 13, 0, 0, overreach},
    {"alpha16", 14, 0, 0, ignore_answer},
    {"lll", 0, 0, 9, describe},
    {"lll", 4, 0, 9, describe}, /* in place of the display's */
    {"lll", 8, 1, 1, raise_error},
    {"lll", 254, 4, 4, copy_number},
};

const TsbModule tsbasic_module = {
    .version = TSB_ROUTINE_VERSION,
    .name = "probe",
    .state_size = sizeof(State),
    .routines = routines,
    .routine_count = sizeof routines / sizeof routines[0],
    .finish = finish,
};
