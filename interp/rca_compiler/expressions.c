#include "interp/rca_compiler/expressions.h"

#include <stdio.h>

static const Location in_register = {LOCATION_REGISTER};

/* Operators. */

typedef ByteOperation WordOperation[2]; /* by Half */

static const WordOperation bytewise[] = {
    [OPERATION_ADD] = {{"ADC", "ADCI"}, {"ADD", "ADI"}},
    [OPERATION_SUBTRACT] = {{"SMB", "SMBI"}, {"SM", "SMI"}},
    [OPERATION_AND] = {{"AND", "ANI"}, {"AND", "ANI"}},
    [OPERATION_OR] = {{"OR", "ORI"}, {"OR", "ORI"}},
    [OPERATION_XOR] = {{"XOR", "XRI"}, {"XOR", "XRI"}},
};
static const WordOperation subtract_from = {{"SDB", "SDBI"}, {"SD", "SDI"}};

static int32_t fold(Operation operation, int32_t left, int32_t right)
{
    switch (operation) {
    case OPERATION_ADD:
        return left + right;
    case OPERATION_SUBTRACT:
        return left - right;
    case OPERATION_MULTIPLY:
        return left * right;
    case OPERATION_DIVIDE:
        return left / right;
    case OPERATION_MOD:
        return left % right;
    case OPERATION_AND:
        return left & right;
    case OPERATION_OR:
        return left | right;
    default:
        return left ^ right;
    }
}

static bool is_same_variable(Location one, Location other)
{
    return one.kind == LOCATION_VARIABLE && other.kind == LOCATION_VARIABLE &&
           one.value == other.value;
}

/* D can be loaded from RA but not combined with it, and a constant is best combined with. */
static bool goes_right_first(Location left, Location right)
{
    return right.kind == LOCATION_REGISTER || left.kind == LOCATION_CONSTANT;
}

static void combine_bytes(Generator *generator, const WordOperation operation, Location first,
                          Location second, Half half)
{
    load_byte(generator, first, half);
    combine_byte(generator, operation[half], second, half);
}

/* The result goes straight into its variable, if it has one. */
static void generate_bytewise(Generator *generator, Register result, Operation operation,
                              Location left, Location right)
{
    const bool is_swapped = goes_right_first(left, right);
    const Location first = is_swapped ? right : left;
    const Location second = is_swapped ? left : right;
    const ByteOperation *steps =
        is_swapped && operation == OPERATION_SUBTRACT ? subtract_from : bytewise[operation];
    const Location target =
        result >= TEMPORARY_COUNT ? take_location(generator, result) : in_register;
    free_value_register(generator);
    point_at(generator, first, BYTE_LOW);
    point_at(generator, second, BYTE_LOW);
    point_at(generator, target, BYTE_LOW);
    combine_bytes(generator, steps, first, second, BYTE_LOW);
    store_byte(generator, target, BYTE_LOW);
    combine_bytes(generator, steps, first, second, BYTE_HIGH);
    store_byte(generator, target, BYTE_HIGH);
    put_result(generator, result, target);
}

/* I=I+1 seldom carries, so the high byte is usually left alone. */
static void generate_count(Generator *generator, Location variable, int32_t step)
{
    char done[LABEL_SIZE];
    make_label(generator, done);
    point_at(generator, variable, BYTE_LOW);
    combine_bytes(generator, bytewise[OPERATION_ADD], variable, constant_location(step), BYTE_LOW);
    store_byte(generator, variable, BYTE_LOW);
    CODE(generator, "%s %s", step < 0 ? "BDF" : "BNF", done);
    combine_bytes(generator, bytewise[OPERATION_ADD], variable, constant_location(step), BYTE_HIGH);
    store_byte(generator, variable, BYTE_HIGH);
    reach_byte(generator, variable, BYTE_LOW);
    assembler_add(generator->assembler, "%s:", done);
}

static bool is_count(Generator *generator, Register result, Operation operation, Location left,
                     Location right)
{
    enum {
        LARGEST_STEP = 32
    };
    return operation <= OPERATION_SUBTRACT && right.kind == LOCATION_CONSTANT && right.value > 0 &&
           right.value <= LARGEST_STEP && result >= TEMPORARY_COUNT &&
           is_same_variable(take_location(generator, result), left);
}

void load_operands(Generator *generator, Location left, Location right)
{
    load_registers(generator, (const Location[]){left, right}, (const int[]){R_VALUE, R_RIGHT}, 2);
}

static void generate_product(Generator *generator, Location left, Location right)
{
    /* The routine's time goes by the size of its right operand, and constants are mostly small. */
    const bool is_swapped = left.kind == LOCATION_CONSTANT;
    const Location value = is_swapped ? right : left;
    const Location factor = is_swapped ? left : right;
    if (factor.kind != LOCATION_CONSTANT || factor.value != 2) {
        load_operands(generator, value, factor);
        call(generator, "MATH_MULTIPLY");
        return;
    }
    free_value_register(generator);
    point_at(generator, value, BYTE_LOW);
    load_byte(generator, value, BYTE_LOW);
    CODE(generator, "SHL");
    CODE(generator, "PLO RA");
    load_byte(generator, value, BYTE_HIGH);
    CODE(generator, "SHLC");
    CODE(generator, "PHI RA");
}

void generate_operation(Generator *generator, const Instruction *instruction, Operation operation)
{
    const Register result = instruction->a;
    const Location left = take_location(generator, instruction->b);
    const Location right = take_location(generator, instruction->c);
    const bool divides = operation == OPERATION_DIVIDE || operation == OPERATION_MOD;
    if (right.kind == LOCATION_NONE) {
        put_result(generator, result, left);
    } else if (left.kind == LOCATION_CONSTANT && right.kind == LOCATION_CONSTANT &&
               (!divides || right.value != 0)) {
        put_result(generator, result, constant_location(fold(operation, left.value, right.value)));
    } else if (divides) {
        load_operands(generator, left, right);
        call_with_line(generator, operation == OPERATION_MOD ? "MATH_MOD" : "MATH_DIVIDE");
        put_result(generator, result, in_register);
    } else if (operation == OPERATION_MULTIPLY) {
        generate_product(generator, left, right);
        put_result(generator, result, in_register);
    } else if (is_count(generator, result, operation, left, right)) {
        generate_count(generator, left, fold(operation, 0, right.value));
    } else {
        generate_bytewise(generator, result, operation, left, right);
    }
}

/* Comparisons. */

/* Leaves D zero if the two are equal. */
static void compare_bits(Generator *generator, Location first, Location second)
{
    point_at(generator, first, BYTE_LOW);
    if (second.kind == LOCATION_CONSTANT && second.value == 0) {
        load_byte(generator, first, BYTE_LOW);
        CODE(generator, "STR R2");
        load_byte(generator, first, BYTE_HIGH);
    } else {
        point_at(generator, second, BYTE_LOW);
        combine_bytes(generator, bytewise[OPERATION_XOR], first, second, BYTE_LOW);
        CODE(generator, "%s", second.kind == LOCATION_STACK ? "PLO RF" : "STR R2");
        combine_bytes(generator, bytewise[OPERATION_XOR], first, second, BYTE_HIGH);
    }
    if (second.kind == LOCATION_STACK) {
        CODE(generator, "STR R2");
        CODE(generator, "GLO RF");
    }
    select_x(generator, R_STACK);
    CODE(generator, "OR");
}

/* Sets DF if the value is at least the limit. Turning both signs over makes them unsigned. */
static void compare_with_constant(Generator *generator, Location value, int32_t limit)
{
    const int high = byte_of(limit, BYTE_HIGH) ^ 0x80;
    const bool has_low = byte_of(limit, BYTE_LOW) != 0;
    point_at(generator, value, has_low ? BYTE_LOW : BYTE_HIGH);
    if (has_low)
        combine_bytes(generator, bytewise[OPERATION_SUBTRACT], value, constant_location(limit),
                      BYTE_LOW);
    load_byte(generator, value, BYTE_HIGH);
    CODE(generator, "XRI $80");
    CODE(generator, "%s %d", has_low ? "SMBI" : "SMI", high);
}

/* Sets DF if left is at least right. The unsigned answer is wrong just when the signs differ. */
static void compare_values(Generator *generator, Location left, Location right)
{
    const bool is_swapped = goes_right_first(left, right);
    const Location first = is_swapped ? right : left;
    const ByteOperation *steps = is_swapped ? subtract_from : bytewise[OPERATION_SUBTRACT];
    point_at(generator, left, BYTE_LOW);
    point_at(generator, right, BYTE_LOW);
    combine_bytes(generator, steps, first, is_swapped ? left : right, BYTE_LOW);
    combine_bytes(generator, steps, first, is_swapped ? left : right, BYTE_HIGH);
    CODE(generator, "SHRC");
    CODE(generator, "XOR");
    CODE(generator, "STR R2");
    load_byte(generator, first, BYTE_HIGH);
    select_x(generator, R_STACK);
    CODE(generator, "XOR");
    CODE(generator, "SHL");
}

/* Goes to the label if whether left is at least right is `wanted`. */
static void branch_if_at_least(Generator *generator, Location left, Location right, bool wanted,
                               const char *label)
{
    if (right.kind == LOCATION_CONSTANT) {
        compare_with_constant(generator, left, right.value);
    } else if (left.kind == LOCATION_CONSTANT && left.value < INT16_MAX) {
        compare_with_constant(generator, right, left.value + 1);
        wanted = !wanted;
    } else if (left.kind == LOCATION_CONSTANT) {
        CODE(generator, "SMI 0");
    } else {
        compare_values(generator, left, right);
    }
    branch(generator, wanted ? "BDF" : "BNF", label);
}

void generate_comparison(Generator *generator, const Instruction *instruction, Opcode opcode,
                         const char *label)
{
    const Location one = take_location(generator, instruction->a);
    const Location other = take_location(generator, instruction->b);
    if (opcode == OP_IF_LT) {
        branch_if_at_least(generator, one, other, false, label);
    } else if (opcode == OP_IF_LE) {
        branch_if_at_least(generator, other, one, true, label);
    } else {
        const bool is_swapped = goes_right_first(one, other);
        compare_bits(generator, is_swapped ? other : one, is_swapped ? one : other);
        branch(generator, opcode == OP_IF_EQ ? "BZ" : "BNZ", label);
    }
}

/* Functions. */

static void load_argument(Generator *generator, int number, Location argument)
{
    load_registers(generator, &argument, &number, 1);
}

static void generate_call(Generator *generator, const Instruction *instruction, const char *routine)
{
    load_argument(generator, R_VALUE, take_location(generator, instruction->b));
    call(generator, routine);
    put_result(generator, instruction->a, in_register);
}

void generate_abs(Generator *generator, const Instruction *instruction)
{
    generate_call(generator, instruction, "MATH_ABS");
}

void generate_sgn(Generator *generator, const Instruction *instruction)
{
    generate_call(generator, instruction, "MATH_SGN");
}

void generate_and(Generator *generator, const Instruction *instruction)
{
    generate_operation(generator, instruction, OPERATION_AND);
}

void generate_or(Generator *generator, const Instruction *instruction)
{
    generate_operation(generator, instruction, OPERATION_OR);
}

void generate_xor(Generator *generator, const Instruction *instruction)
{
    generate_operation(generator, instruction, OPERATION_XOR);
}

void generate_mod(Generator *generator, const Instruction *instruction)
{
    generate_operation(generator, instruction, OPERATION_MOD);
}

/* The computed values are taken first, newest first, since that is how they lie. */
static void generate_extreme(Generator *generator, const Instruction *instruction,
                             const char *routine)
{
    Location places[TEMPORARY_COUNT];
    int count = 0;
    for (int32_t i = instruction->c; i-- > 0;) {
        if (is_computed(generator->temporaries[instruction->b + i]))
            places[count++] = take_location(generator, instruction->b + i);
    }
    for (int32_t i = 0; i < instruction->c; i++) {
        if (generator->temporaries[instruction->b + i].kind != LOCATION_NONE)
            places[count++] = take_location(generator, instruction->b + i);
    }
    for (int i = 0; i < count; i++) {
        load_argument(generator, i == 0 ? R_VALUE : R_RIGHT, places[i]);
        if (i > 0)
            call(generator, routine);
    }
    put_result(generator, instruction->a, in_register);
}

void generate_max(Generator *generator, const Instruction *instruction)
{
    generate_extreme(generator, instruction, "MATH_MAX");
}

void generate_min(Generator *generator, const Instruction *instruction)
{
    generate_extreme(generator, instruction, "MATH_MIN");
}

void generate_rnd(Generator *generator, const Instruction *instruction)
{
    const Location first = take_location(generator, instruction->b);
    const Location second = take_location(generator, instruction->c);
    if (second.kind == LOCATION_NONE)
        load_argument(generator, R_VALUE, first);
    else
        load_operands(generator, first, second);
    call_with_line(generator, second.kind == LOCATION_NONE ? "RANDOM_BELOW" : "RANDOM_BETWEEN");
    put_result(generator, instruction->a, in_register);
}

static void give_byte_in_d(Generator *generator, Register result)
{
    CODE(generator, "PLO RA");
    CODE(generator, "LDI 0");
    CODE(generator, "PHI RA");
    put_result(generator, result, in_register);
}

bool is_port(Location place)
{
    return place.kind == LOCATION_CONSTANT && place.value >= 1 && place.value <= 7;
}

void generate_inp(Generator *generator, const Instruction *instruction)
{
    const Location port = take_location(generator, instruction->b);
    if (is_port(port)) {
        free_value_register(generator);
        select_x(generator, R_STACK);
        CODE(generator, "INP %d", port.value);
    } else {
        load_argument(generator, R_RIGHT, port);
        call(generator, "PORT_READ");
    }
    give_byte_in_d(generator, instruction->a);
}

void generate_peek(Generator *generator, const Instruction *instruction)
{
    load_argument(generator, R_VALUE, take_location(generator, instruction->b));
    CODE(generator, "LDN RA");
    give_byte_in_d(generator, instruction->a);
}

/* What stands for the interpreter's routine at an address, or else the address. */
static void name_routine(uint16_t address, char name[LABEL_SIZE])
{
    static const struct {
        uint16_t address;
        const char *name;
    } built_in[] = {{0x106, "USR_KEY"},       {0x109, "USR_PUT"},  {0x114, "USR_PEEK"},
                    {0x116, "USR_PEEK_WORD"}, {0x118, "USR_POKE"}, {0x144, "USR_POKE_WORD"}};
    snprintf(name, LABEL_SIZE, "$%04X", address);
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (built_in[i].address == address)
            snprintf(name, LABEL_SIZE, "%s", built_in[i].name);
    }
}

/* An argument that is left out is the one before it over again. */
void generate_usr(Generator *generator, const Instruction *instruction)
{
    static const int registers[] = {R_SCRATCH, R_RIGHT, R_VALUE};
    Location places[COUNT_OF(registers)] = {{0}};
    const size_t count = (size_t)instruction->c;
    for (size_t i = 0; i < count; i++)
        places[i] = take_location(generator, instruction->b + (Register)i);
    const bool is_known = places[0].kind == LOCATION_CONSTANT;
    const size_t first = is_known && count > 1;
    load_registers(generator, places + first, registers + first, count - first);
    for (size_t i = count; i < COUNT_OF(registers); i++) {
        CODE(generator, "GHI R%d", registers[i - 1]);
        CODE(generator, "PHI R%d", registers[i]);
        CODE(generator, "GLO R%d", registers[i - 1]);
        CODE(generator, "PLO R%d", registers[i]);
    }
    char routine[LABEL_SIZE] = "USR_COMPUTED";
    if (is_known)
        name_routine((uint16_t)places[0].value, routine);
    if (is_known && count == COUNT_OF(registers))
        CODE(generator, "GLO RA");
    call(generator, routine);
    CODE(generator, "PLO RA");
    put_result(generator, instruction->a, in_register);
}
