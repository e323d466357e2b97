/* Loops, subroutines and function calls. Nothing here uses the C stack, so a program can stop and
 * resume at any depth. */
#ifndef INTERP_VM_CONTROL_H
#define INTERP_VM_CONTROL_H

#include "interp/vm/code.h"
#include "interp/vm/trap.h"
#include "interp/vm/variables.h"

/* Which loop a NEXT may close. */
typedef enum {
    NEXT_INNERMOST,
    NEXT_DROPS_INNER, /* any, and the loops inside it are forgotten */
    NEXT_ANY,         /* any: a loop belongs to its variable, and a new FOR replaces it */
    NEXT_RESTARTS,    /* as NEXT_DROPS_INNER, and a new FOR on a variable forgets in the same way */
    NEXT_PAIRED,      /* only the one whose FOR it answers in the text: see compile_paired_next */
} NextRule;

typedef struct {
    NextRule next;
    uint32_t most_loops;     /* 0 for as many as memory holds */
    uint32_t most_gosubs;    /* likewise */
    bool one_stack;          /* a subroutine hides its caller's loops, and RETURN closes its own */
    bool may_skip_loop;      /* the body runs no times if it starts past the limit */
    bool sets_variable_last; /* FOR works out its limit and step first */
    bool loops_on_elements;  /* the variable may be an element of an array */
    bool keeps_last_value;   /* the variable is not left past the limit */
    bool on_falls_through;   /* ON with no line for its value is not an error */
    bool return_may_stop;    /* RETURN with no GOSUB is STOP */
    bool zero_step_seeks_limit; /* a loop with a step of 0 ends only when it is at its limit */
    bool can_continue;
    bool continues_after_end;
    bool keeps_variables;         /* across RUN and NEW */
    bool saves_string_parameters; /* across a call, as numeric ones are; the strings must grow */
} ControlRules;

/* Where a statement's output goes, and in what style. The run-time library gives these a meaning;
 * the machine only keeps them across a function call or a pause. */
typedef struct {
    uint32_t head;
    uint32_t style; /* the dialect's own format for numbers */
} OutputMode;

/* Where a number is kept, in one word: a variable's register, or from FIRST_ELEMENT up, an array
 * and one of its cells. */
typedef int32_t Place;

enum {
    FIRST_ELEMENT = 1 << 30
};

/* A frame's tag is the Place of a loop's variable, or one of these. */
enum {
    FRAME_WHILE = TEMPORARY_COUNT - 1, /* a loop, so it has a Place, which no variable has */
    FRAME_BOTTOM = -1,
    FRAME_GOSUB = -2,
    FRAME_FUNCTION = -3
};

typedef struct {
    int32_t tag;
    Address resume; /* a loop's body, or what follows a call */
    union {
        struct {
            Value limit, step;
        } loop;
        struct {
            uint16_t function;
            uint16_t temporaries; /* how many were saved; the next takes the result */
            uint32_t string_floor;
            OutputMode output;
        } call;
    };
} Frame;

/* There is always a FRAME_BOTTOM to look at, so the run loop never asks whether it is empty. */
typedef struct {
    Frame *top;
    Frame *last; /* while top is below this, a frame can be pushed with no more ado */
    VECTOR(Frame) frames;
    Frame bottom; /* the whole stack, until frames are first needed */
} FrameStack;

/* What CONT needs. */
typedef struct {
    bool active;
    Address resume;
    uint32_t string_count;
    OutputMode output;
    Value temporaries[TEMPORARY_COUNT];

    /* For an instruction that can go on from the middle: the phase of its progress when it was
     * interrupted, and whether CONT has been typed since. It clears the second on using it. */
    uint32_t phase;
    bool is_continued;
} Pause;

typedef struct {
    FrameStack stacks[2];
    FrameStack *loops;
    FrameStack *calls;   /* the same as loops, if the dialect has one stack */
    VECTOR(Value) saved; /* the callers' temporaries, and what parameters held before */
    VECTOR(StringVariable) saved_strings;
    VECTOR(Frame) finished; /* for NEXT_ANY: by register, each variable's last finished loop */
    uint32_t next_datum;
    uint32_t datum_used; /* characters of it, in a dialect that splits its DATA as it reads */
    Pause pause;
    Trap trap;
} Control;

/* Forgets every loop and call, any pause, and the trap. */
void control_reset(Machine *machine);

/* After an error or interrupt, leaves the function calls in progress: all, or just those written
 * as one expression. */
void control_unwind(Machine *machine, bool all);

/* Sends to ADDRESS_DONE any frame that would resume in the code from `first` on, which is about to
 * be replaced. */
void control_forget_from(Machine *machine, Address first);

void control_pause(Machine *machine, Address resume);

/* Pushes a GOSUB's frame. */
Step control_push_return(Machine *machine, Address resume);

/* Jumps to a line, by its number. */
Step control_go_to_line(Machine *machine, int64_t number);

/* The slow paths of the opcodes. */
Step control_gosub(Machine *machine, const Instruction *instruction);
Step control_return(Machine *machine, const Instruction *instruction);
Step control_for(Machine *machine, const Instruction *instruction);
Step control_next(Machine *machine, const Instruction *instruction);
Step control_step(Machine *machine, const Instruction *instruction);
Step control_while(Machine *machine, const Instruction *instruction);
Step control_wend(Machine *machine, const Instruction *instruction);

/* Follows a NEXT under NEXT_ANY, and keeps the loop that has finished for another NEXT to step. */
Step control_keep_finished(Machine *machine, const Instruction *instruction);

/* Finds the element that b and c name, as they do for array_get. */
Step control_place_element(Machine *machine, const Instruction *instruction, Place *place);

/* The number there. A Place lasts until the variables are cleared. */
Value *control_value_at(Machine *machine, Place place);

/* FOR and NEXT on such an element. FOR has its limit and step in a and a + 1. */
Step control_for_element(Machine *machine, const Instruction *instruction);
Step control_next_element(Machine *machine, const Instruction *instruction);

/* a = whether a loop on the variable c would run no times; b and b + 1 are its limit and step. */
Step control_loop_is_empty(Machine *machine, const Instruction *instruction);

/* Takes jump number b of the c jumps that follow; as a GOSUB if a is nonzero. */
Step control_on(Machine *machine, const Instruction *instruction);

/* Calls a function. Its arguments are in the temporaries from a % TEMPORARY_COUNT, where its value
 * comes back, or on the string stack if their bit is set in c. The rest of a has a bit for each
 * that is precise. b is the function times ARGUMENT_FACTOR plus their count. */
enum {
    ARGUMENT_FACTOR = 64,
    PRECISE_ARGUMENT_MAX = 24
};
Step control_call(Machine *machine, const Instruction *instruction);

/* Returns register b from a function, or the top string if b is NO_REGISTER. */
Step control_return_value(Machine *machine, const Instruction *instruction);

Step control_continue(Machine *machine, const Instruction *instruction);

#endif
