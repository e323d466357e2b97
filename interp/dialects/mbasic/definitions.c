/* DEF FN, which defines a function when it is run. */
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"

/* a is the function, and b is where the code's text has its Function. */
static void set_function(Machine *machine, const Instruction *definition)
{
    memcpy(&machine->variables.functions.items[definition->a],
           machine->code.text.items + definition->b, sizeof(Function));
}

/* The body comes next, and ends before c. */
static Step define(Machine *machine, const Instruction *instruction)
{
    /* A call that was interrupted could not return by another definition's parameters. */
    const Address entry = machine->variables.functions.items[instruction->a].entry;
    if (machine->control.pause.active && entry != 0 && entry != machine->pc + 1) {
        machine->control.pause.active = false;
        control_unwind(machine, true);
    }
    set_function(machine, instruction);
    return jump_to(machine, (Address)instruction->c);
}

/* The definition that the statement makes, or NULL. */
static const Instruction *definition_in(const Code *code, const StatementStart *statement)
{
    for (Address at = statement->address; at < statement[1].address; at++) {
        const Instruction *instruction = &code->instructions.items[at];
        if (instruction->opcode == OP_NATIVE && code->natives.items[instruction->x].run == define)
            return instruction;
    }
    return NULL;
}

void mbasic_restore_functions(Machine *machine)
{
    for (uint32_t i = 0; i < machine->variables.functions.count; i++) {
        const Bookmark mark = machine->variables.functions.items[i].definition;
        const StatementStart *statement =
            mark != 0 ? code_find_statement(&machine->code, mark - 1) : NULL;
        const Instruction *definition = statement != NULL && statement->bookmark == mark - 1
                                            ? definition_in(&machine->code, statement)
                                            : NULL;
        if (definition != NULL && definition->a == (int32_t)i)
            set_function(machine, definition);
        charge(machine, 1);
    }
}

/* The original did not look at the body until it was called, so only then does a mistake show. */
static void compile_function(Compiler *compiler)
{
    Code *code = &compiler->machine->code;
    if (compiler->origin.typed)
        compile_fail(compiler, FAULT_PROGRAM_ONLY);
    Heading heading = compile_heading(compiler);
    if (!accept_char(compiler, '='))
        compile_fail(compiler, FAULT_DEFINITION_EQUALS);
    const Address definition = emit_native(compiler, NATIVE(define), heading.index, 0, 0);
    if (compiler->failed)
        return;

    const Scanner body = compiler->scan;
    compiler->origin.blames_caller = true;
    emit_function_entry(compiler, &heading);
    heading.function.definition = code->statements.items[code->statements.count - 1].bookmark + 1;
    const Literal stored = add_literal(compiler, (const char *)&heading.function, sizeof(Function));
    code->instructions.items[definition].b = (int32_t)stored.start;

    mbasic_line_of(compiler)->assigned = heading.type;
    compile_expression(compiler);
    microsoft_expect_statement_end(compiler);
    emit_return_value(compiler, heading.type);
    compiler->origin.blames_caller = false;
    microsoft_recover(compiler, body);
    aim_here(compiler, definition);
}

void mbasic_compile_def(Compiler *compiler)
{
    if (accept_word(compiler, "USR "))
        mbasic_compile_def_usr(compiler);
    else
        compile_function(compiler);
    compiler->parameter_count = 0;
}
