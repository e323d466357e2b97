/* Lines of several statements, IF and ELSE, and the statements that steer a program. */
#include "interp/dialects/bazic/bazic.h"
#include "interp/text/characters.h"

bool bazic_at_statement_end(Compiler *compiler)
{
    const char next = compile_peek(compiler);
    return next == '\0' || next == '\\' || scan_sees_word(compiler->scan, "ELSE");
}

/* A mistake spoils only its own statement, which an IF may skip. */
static void skip_to_statement_end(Compiler *compiler)
{
    compiler->failed = compiler->compilation->exhausted;
    for (scan_skip_to(&compiler->scan, "\\E"); !bazic_at_statement_end(compiler);
         scan_skip_to(&compiler->scan, "\\E"))
        compiler->scan.at++;
}

/* The IFs of one statement. However it goes, it ends in the same place. */
typedef struct {
    struct {
        Address if_false; /* 0 if that just falls through */
        bool has_else;
    } open[BASIC_LINE_MAX / 2];
    size_t count;
    Address exits[BASIC_LINE_MAX];
    size_t exit_count;
} Choice;

static Fault refine_in_condition(const Compiler *compiler, Fault fault)
{
    (void)compiler;
    return fault == FAULT_STRING_OPERATOR ? BAZIC_STRING_CONDITION : fault;
}

void bazic_compile_condition(Compiler *compiler)
{
    compiler->refine = refine_in_condition;
    compile_expression(compiler);
    compiler->refine = compiler->syntax->refine;
    if (top_is_string(compiler))
        compile_fail(compiler, BAZIC_STRING_CONDITION);
    if (!accept_word(compiler, "THEN"))
        compile_fail(compiler, FAULT_SYNTAX);
}

static int32_t expect_branch_line(Compiler *compiler)
{
    if (compiler->origin.typed)
        compile_fail(compiler, FAULT_PROGRAM_ONLY);
    return expect_line_number(compiler);
}

/* Compiles up to an ELSE or the end of the statement. Returns whether control can only arrive there
 * because the innermost condition was false. */
static bool compile_clause(Compiler *compiler, Choice *choice)
{
    while (!compiler->failed && scan_sees_word(compiler->scan, "IF")) {
        compile_statement(compiler);
        const bool jumps = is_digit(compile_peek(compiler));
        const int32_t line = jumps ? expect_branch_line(compiler) : NO_LINE;
        const Address branch = emit_branch(compiler, jumps);
        choice->open[choice->count].if_false = jumps ? 0 : branch;
        choice->open[choice->count++].has_else = false;
        if (jumps) {
            /* Neither way is what follows the number looked at. */
            aim_at_line(compiler, branch, line);
            skip_to_statement_end(compiler);
            return true;
        }
    }
    if (choice->count > 0 && is_digit(compile_peek(compiler))) {
        const int32_t line = expect_branch_line(compiler);
        aim_at_line(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0), line);
    } else if (choice->count > 0 && accept_word(compiler, "REM")) {
        /* Run, it takes the whole line; skipped, it is one statement like any other. */
        aim_at_line_end(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0));
        skip_to_statement_end(compiler);
    } else if (choice->count > 0 && !compiler->origin.typed && accept_word(compiler, "NEXT")) {
        compiler->depth = 0;
        compile_next_of_skippable(compiler, bazic_at_statement_end(compiler), true);
    } else if (!bazic_at_statement_end(compiler)) {
        compile_statement(compiler);
    }
    return false;
}

/* Starts the ELSE of the nearest IF that has none. */
static void begin_else(Compiler *compiler, Choice *choice, bool was_false)
{
    /* As in the original, running from one ELSE clause into another is an error. */
    if (choice->count == 0 || choice->open[choice->count - 1].has_else)
        compile_fail(compiler, FAULT_SYNTAX);
    else if (!was_false)
        choice->exits[choice->exit_count++] = emit(compiler, OP_JUMP, 0, 0, 0, 0);
    compiler->failed = compiler->compilation->exhausted;
    while (choice->count > 0 && choice->open[choice->count - 1].has_else)
        choice->count--;
    if (choice->count == 0)
        return;
    aim_here(compiler, choice->open[choice->count - 1].if_false);
    choice->open[choice->count - 1].if_false = 0;
    choice->open[choice->count - 1].has_else = true;
}

static void compile_choice(Compiler *compiler)
{
    Choice choice;
    choice.count = choice.exit_count = 0;
    for (;;) {
        const bool was_false = compile_clause(compiler, &choice);
        if (!bazic_at_statement_end(compiler))
            compile_fail(compiler,
                         compile_peek(compiler) == ')' ? FAULT_CLOSE_UNEXPECTED : FAULT_EXTRA_TEXT);
        skip_to_statement_end(compiler);
        if (!accept_word(compiler, "ELSE"))
            break;
        begin_else(compiler, &choice, was_false);
    }
    for (size_t i = 0; i < choice.count; i++)
        aim_here(compiler, choice.open[i].if_false);
    for (size_t i = 0; i < choice.exit_count; i++)
        aim_here(compiler, choice.exits[i]);
}

void bazic_compile_line(Compiler *compiler)
{
    do
        compile_choice(compiler);
    while (accept_char(compiler, '\\'));
}

/* Jumps and loops. */

void bazic_compile_return(Compiler *compiler)
{
    if (bazic_at_statement_end(compiler)) {
        compile_return(compiler);
    } else {
        compile_expression(compiler);
        emit_return_value(compiler, TYPE_USUAL);
    }
}

void bazic_compile_next(Compiler *compiler)
{
    compile_next_of_skippable(compiler, bazic_at_statement_end(compiler), false);
}

static Step leave_loop(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    if (machine->control.loops->top->tag < 0)
        return fail(machine, BAZIC_EXIT);
    machine->control.loops->top--;
    return STEP_NEXT;
}

void bazic_compile_exit(Compiler *compiler)
{
    emit_call(compiler, NATIVE(leave_loop));
    compile_goto(compiler);
}

/* Functions. They are all looked over before the run starts. */

static void note_early_fault(Compiler *compiler)
{
    if (compiler->compilation->early_fault == 0 && !compiler->compilation->exhausted)
        compiler->compilation->early_fault = next_address(compiler) - 1;
}

static void fail_open_definition(Compiler *compiler)
{
    if (compiler->compilation->open_definition == 0)
        return;
    aim_at_fault(compiler, compiler->compilation->open_definition, BAZIC_NO_FNEND, 0);
    note_early_fault(compiler);
    compiler->compilation->open_definition = 0;
}

void bazic_compile_def(Compiler *compiler)
{
    bool is_repeated;
    Heading heading;
    fail_open_definition(compiler);
    const Address over = compile_definition_head(compiler, &is_repeated, &heading);
    if (is_repeated)
        note_early_fault(compiler);
    if (compiler->failed)
        return;
    if (!accept_char(compiler, '=')) {
        compiler->machine->variables.functions.items[heading.index].is_block = true;
        compiler->compilation->open_definition = over;
        return;
    }
    if (accept_word(compiler, "! @")) {
        bazic_compile_print_at(compiler);
        push_register(compiler, add_integer(compiler, 0));
    } else {
        compile_expression(compiler);
    }
    if (!bazic_at_statement_end(compiler))
        compile_fail(compiler, FAULT_EXTRA_TEXT);
    emit_return_value(compiler, TYPE_USUAL);
    aim_here(compiler, over);
}

void bazic_compile_fnend(Compiler *compiler)
{
    emit_native(compiler, NATIVE(machine_raise), 0, BAZIC_NO_FNEND, 0);
    aim_here(compiler, compiler->compilation->open_definition);
    compiler->compilation->open_definition = 0;
    skip_to_statement_end(compiler);
}

void bazic_compile_past_end(Compiler *compiler)
{
    const Code *code = &compiler->machine->code;
    if (!compiler->failed && code->instructions.items[next_address(compiler) - 1].opcode == OP_FOR)
        emit_native(compiler, NATIVE(machine_raise), 0, BAZIC_LAST_FOR, 0);
    compile_end(compiler);
    fail_open_definition(compiler);
}

/* ERRSET. */

static Step set_trap(Machine *machine, const Instruction *instruction)
{
    Bazic *own = bazic_of(machine);
    if (instruction->c != NO_LINE && code_find_line(&machine->code, instruction->c) == NULL)
        return fail_no_line(machine, instruction->c);
    own->is_trapping = instruction->c != NO_LINE;
    own->trap_line = instruction->c;
    return STEP_NEXT;
}

/* Notes the variable b, or the element in b and c, as the one for the line, or if a is set, for the
 * error. */
static Step set_trap_variable(Machine *machine, const Instruction *instruction)
{
    Bazic *own = bazic_of(machine);
    Place *place = instruction->a ? &own->error_variable : &own->line_variable;
    if (instruction->c != 0)
        return control_place_element(machine, instruction, place);
    *place = instruction->b;
    return STEP_NEXT;
}

void bazic_compile_errset(Compiler *compiler)
{
    const int32_t line = bazic_at_statement_end(compiler) ? NO_LINE : expect_line_number(compiler);
    for (int32_t i = 0; line != NO_LINE && i < 2; i++) {
        expect_char(compiler, ',');
        const Target target = compile_target(compiler);
        if (target.name.is_string)
            compile_fail(compiler, FAULT_NUMBER_EXPECTED);
        else if (target.subscript_count > 0)
            emit_on_element(compiler, NATIVE(set_trap_variable), i, &target);
        else
            emit_native(compiler, NATIVE(set_trap_variable), i, target.index, 0);
    }
    emit_native(compiler, NATIVE(set_trap), 0, 0, line);
}

bool bazic_trap(Machine *machine)
{
    Bazic *own = bazic_of(machine);
    const unsigned error =
        failure_error(machine) != 0 ? failure_error(machine) : BAZIC_SYNTAX_ERROR;
    if (!own->is_trapping || error > BAZIC_LAST_TRAPPABLE)
        return false;
    own->is_trapping = false;
    /* Leaving a function puts its parameters back, which must not undo these two. */
    control_unwind(machine, false);
    *control_value_at(machine, own->line_variable) =
        number_from_integer(machine->number, machine->failure.line);
    *control_value_at(machine, own->error_variable) = number_from_integer(machine->number, error);
    return control_go_to_line(machine, own->trap_line) == STEP_JUMP;
}

/* DATA. A mistake in it shows only when READ gets there, and an item with no comma after it is
 * the statement's last, whatever follows. */

void bazic_compile_data(Compiler *compiler)
{
    do {
        const Datum datum = scan_datum(compiler);
        add_datum(compiler, datum);
        if (datum.fault != FAULT_NONE)
            scan_skip_to(&compiler->scan, ",\\");
    } while (accept_char(compiler, ','));
    skip_to_statement_end(compiler);
}

void bazic_compile_restore(Compiler *compiler)
{
    emit_native(compiler, NATIVE(data_restore), 0,
                bazic_at_statement_end(compiler) ? NO_LINE : expect_line_number(compiler), 0);
}
