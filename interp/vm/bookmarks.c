#include "interp/vm/bookmarks.h"

#include "interp/vm/machine.h"

enum {
    NO_BOOKMARK = INT32_MAX,
    COST_PER_SEARCH = 10
};

Address statement_start(const Code *code, Address address)
{
    const StatementStart *statement = code_statement_at(code, address);
    return statement != NULL ? (statement - statement->head)->address : ADDRESS_DONE;
}

Address statement_after(const Code *code, Address address)
{
    const StatementStart *statement = code_statement_at(code, address);
    if (statement == NULL)
        return ADDRESS_DONE;
    const Bookmark next = statement->bookmark - statement->head + 1;
    statement = code_find_statement(code, next);
    if (statement != NULL && statement->ends_line)
        statement = code_find_statement(code, (next / BOOKMARK_FACTOR + 1) * BOOKMARK_FACTOR);
    return statement != NULL ? statement->address : ADDRESS_DONE;
}

/* Statements that have no code share an address with the next that has, and may not the next time.
 * So it matters whether the address is meant as that of an instruction, or as what follows one. */
typedef Address (*Conversion)(const Code *code, Address place, bool follows);

static Bookmark to_bookmark(const Code *code, Address address, bool follows)
{
    const StatementStart *statement = code_statement_at(code, address);
    if (statement == NULL)
        return NO_BOOKMARK;
    const StatementStart *before = code_statement_at(code, address - 1);
    return (follows && before != NULL && before != statement ? before + 1 : statement)->bookmark;
}

static Address to_address(const Code *code, Bookmark bookmark, bool follows)
{
    (void)follows;
    const StatementStart *statement = code_find_statement(code, bookmark);
    return statement != NULL ? statement->address : ADDRESS_DONE;
}

static void convert_all(Machine *machine, Conversion convert)
{
    const Code *code = &machine->code;
    Control *control = &machine->control;
    machine->pc = convert(code, machine->pc, true);
    control->pause.resume = convert(code, control->pause.resume, true);
    control->trap.failed_at = convert(code, control->trap.failed_at, false);
    for (size_t i = 0; i < COUNT_OF(control->stacks); i++) {
        for (Frame *frame = control->stacks[i].top; frame->tag != FRAME_BOTTOM; frame--) {
            frame->resume = convert(code, frame->resume, frame->tag != FRAME_WHILE);
            charge(machine, COST_PER_SEARCH);
        }
    }
}

/* A statement that was interrupted will start again, since its values may change their types. */
static void abandon_statement(Machine *machine)
{
    Pause *pause = &machine->control.pause;
    for (const Frame *frame = machine->control.calls->top; frame->tag != FRAME_BOTTOM; frame--) {
        if (frame->tag == FRAME_FUNCTION)
            pause->resume = frame->resume - 1;
    }
    pause->phase = pause->string_count = 0;
    pause->output = machine->standing_output;
    control_unwind(machine, true);
}

void bookmarks_place(Machine *machine)
{
    if (machine->control.pause.active)
        abandon_statement(machine);
    convert_all(machine, to_bookmark);
}

void bookmarks_follow(Machine *machine)
{
    convert_all(machine, to_address);
}
