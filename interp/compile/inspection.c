#include "interp/compile/inspection.h"

/* Far more than the longest line needs. */
enum {
    SCRATCH_MEMORY = 256 * 1024
};

static bool inspect(unsigned mode, const MachineRules *rules, const Syntax *syntax,
                    const char *text, size_t body, bool typed, Inspection *inspection)
{
    const Program no_program = {0};
    Machine machine = {0};
    machine_init(&machine, rules, (Heap){.limit = SCRATCH_MEMORY, .countdown = -1}, NULL);
    Compilation compilation = {&machine, syntax, &no_program, .inspection = inspection,
                               .mode = mode};
    compilation.exhausted = !variables_make_registers(&machine);
    *inspection = (Inspection){0};

    Compiler compiler;
    compile_begin(&compiler, &compilation, text, body, (Origin){.typed = typed});
    emit(&compiler, OP_TICK, 0, 0, 0, 0); /* no instruction of a line may have address 0 */
    compile_line(&compiler);
    const bool had_room = !compilation.exhausted;
    inspection->mode = compilation.mode;
    compile_free(&compilation);
    machine_free(&machine);
    return had_room;
}

bool inspect_line(const MachineRules *rules, const Syntax *syntax, const char *text, size_t body,
                  bool typed, Inspection *inspection)
{
    return inspect(0, rules, syntax, text, body, typed, inspection);
}

bool inspect_line_in(unsigned mode, const MachineRules *rules, const Syntax *syntax,
                     const char *text, size_t body, Inspection *inspection)
{
    return inspect(mode, rules, syntax, text, body, false, inspection);
}

static bool is_aimed_at_next(const Compiler *compiler)
{
    const Machine *machine = compiler->machine;
    for (Address at = 0; at < next_address(compiler); at++) {
        const Instruction *instruction = &machine->code.instructions.items[at];
        const Opcode opcode = instruction->opcode;
        if ((opcode == OP_JUMP || (opcode >= OP_IF_EQ && opcode <= OP_IF_LE)) &&
            (Address)instruction->c == next_address(compiler))
            return true;
    }
    return false;
}

/* Whether the last instruction is a GOTO, a RETURN or an END. */
static bool has_just_left(const Compiler *compiler)
{
    const Code *code = &compiler->machine->code;
    const Compilation *compilation = compiler->compilation;
    const Address at = next_address(compiler) - 1;
    const Instruction *last = &code->instructions.items[at];
    if (last->opcode == OP_NATIVE)
        return code->natives.items[last->x].run == machine_end_with;
    if (last->opcode == OP_JUMP && compilation->references.count > 0)
        return compilation->references.items[compilation->references.count - 1].at == at;
    return last->opcode == OP_RETURN;
}

void note_mistake(Compiler *compiler, Fault fault)
{
    Inspection *inspection = compiler->compilation->inspection;
    if (inspection == NULL || compiler->failed || inspection->fault != FAULT_NONE)
        return;
    inspection->fault = fault;
    inspection->column = compiler->scan.at;
    inspection->is_reached = !has_just_left(compiler) || is_aimed_at_next(compiler);
}

void note_line_number(Compiler *compiler)
{
    Inspection *inspection = compiler->compilation->inspection;
    if (inspection == NULL || compiler->failed)
        return;
    Scanner ahead = compiler->scan;
    scan_peek(&ahead);
    const size_t start = ahead.at;
    int32_t number;
    if (scan_unsigned(&ahead, &number))
        inspection->number_ends[start] = (uint16_t)ahead.at;
}

void note_computed_jump(Compiler *compiler)
{
    if (compiler->compilation->inspection != NULL && !compiler->failed)
        compiler->compilation->inspection->computes_jump = true;
}
