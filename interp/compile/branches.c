/* Conditional jumps, and aiming jumps of every kind.
 *
 * A condition with AND or OR may become a row of IF instructions that all go to one place. The last
 * of them stands for the row, and has in its x how many come before it. */
#include "interp/compile/compiler.h"

/* The IF that jumps when a RELATE would give `when`. */
static Instruction branch_on(Instruction relate, bool when)
{
    static const struct {
        uint8_t opcode;
        bool swapped;
    } branches[] = {
        [RELATION_LT] = {OP_IF_LT, false}, [RELATION_EQ] = {OP_IF_EQ, false},
        [RELATION_LE] = {OP_IF_LE, false}, [RELATION_GT] = {OP_IF_LT, true},
        [RELATION_NE] = {OP_IF_NE, false}, [RELATION_GE] = {OP_IF_LE, true},
    };
    const unsigned relation = when ? relate.x : relate.x ^ (unsigned)RELATION_ANY;
    const bool swapped = branches[relation].swapped;
    return (Instruction){branches[relation].opcode, .a = swapped ? relate.c : relate.b,
                         swapped ? relate.b : relate.c, 0};
}

static bool is_relation_into(const Instruction *instruction, Register place)
{
    return instruction->opcode == OP_RELATE && instruction->a == place &&
           instruction->x != RELATION_ANY;
}

/* How many times over the code ends with a relation, and then the same BOTH or EITHER of that and
 * what came before. Nothing there can fail, so what cannot change the answer need not be done. */
static uint32_t count_joined_relations(const Instruction *last)
{
    uint32_t count = 0;
    if (last->opcode != OP_BOTH && last->opcode != OP_EITHER)
        return 0;
    for (const Instruction *join = last; join->opcode == last->opcode && join->a == last->a &&
                                         join->b == last->a && is_relation_into(join - 1, join->c);
         join -= 2)
        count++;
    return count;
}

/* Rewrites those relations, and what they are joined to, as a row of IFs. */
static Address branch_in_turn(Compiler *compiler, uint32_t joined, Register zero, bool when)
{
    Code *code = &compiler->machine->code;
    Instruction *instructions = code->instructions.items;
    const Instruction last = instructions[next_address(compiler) - 1];
    const bool decides = last.opcode == OP_EITHER; /* any one part that is so gives the answer */
    const Address relations = next_address(compiler) - 2 * joined;
    const bool starts_with_relation = is_relation_into(&instructions[relations - 1], last.a);
    const Address first = relations - starts_with_relation;
    const Address end = first + joined + 1;

    Instruction part = starts_with_relation
                           ? instructions[first]
                           : (Instruction){OP_RELATE, .x = RELATION_NE, 0, last.a, zero};
    for (uint32_t i = 0; i < joined; i++) {
        const Instruction next_part = instructions[relations + 2 * i];
        instructions[first + i] = branch_on(part, decides);
        instructions[first + i].c = (int32_t)end;
        part = next_part;
    }
    instructions[end - 1] = branch_on(part, when);
    instructions[end - 1].x = (uint16_t)(decides == when ? joined : 0);
    code->instructions.count = code->origins.count = end;
    compiler->last_result = 0;
    return end - 1;
}

Address emit_branch(Compiler *compiler, bool when)
{
    const Register condition = pop_number(compiler);
    Instruction *last = producer_of(compiler, condition);
    if (last != NULL && is_relation_into(last, condition)) {
        *last = branch_on(*last, when);
        compiler->last_result = 0;
        return next_address(compiler) - 1;
    }
    const uint32_t joined = last != NULL ? count_joined_relations(last) : 0;
    const Register zero = add_integer(compiler, 0);
    if (joined > 0 && !compiler->failed)
        return branch_in_turn(compiler, joined, zero, when);
    return emit(compiler, when ? OP_IF_NE : OP_IF_EQ, 0, condition, zero, 0);
}

static Address start_of_row(const Compiler *compiler, Address jump)
{
    const Instruction *last = &compiler->machine->code.instructions.items[jump];
    const Opcode opcode = last->opcode;
    return opcode >= OP_IF_EQ && opcode <= OP_IF_LE ? jump - last->x : jump;
}

void aim_here(Compiler *compiler, Address jump)
{
    if (jump == 0)
        return;
    for (Address at = start_of_row(compiler, jump); at <= jump; at++)
        compiler->machine->code.instructions.items[at].c = (int32_t)next_address(compiler);
}

void aim_at_line(Compiler *compiler, Address jump, int32_t line)
{
    if (jump == 0)
        return;
    for (Address at = start_of_row(compiler, jump); at <= jump; at++) {
        const LineReference reference = {at, line};
        if (!VECTOR_PUSH(&compiler->machine->heap, compiler->compilation->references, reference))
            compile_run_out_of_memory(compiler);
    }
}

void aim_at_line_end(Compiler *compiler, Address jump)
{
    if (jump == 0)
        return;
    compiler->machine->code.instructions.items[jump].c = (int32_t)compiler->line_skips;
    compiler->line_skips = jump;
}

void aim_at_fault(Compiler *compiler, Address jump, Fault fault, int32_t detail)
{
    Code *code = &compiler->machine->code;
    aim_here(compiler, jump);
    const Address raise =
        emit_native(compiler, NATIVE(machine_raise), (int32_t)jump, fault, detail);
    if (raise != 0) {
        code->origins.items[raise] = code->origins.items[jump];
        code->origins.items[raise].starts_line = false;
    }
}
