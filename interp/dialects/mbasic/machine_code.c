/* USR and CALL, which run Z80 code. */
#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/characters.h"

/* What the code is given lies where the interpreter was, below the variables. */
enum {
    STACK_TOP = 0x0B00,
    RETURN_ADDRESS = 0x0B00,
    ARGUMENT_ROUTINE = 0x0B01, /* FRCINT */
    RESULT_ROUTINE = 0x0B02,   /* MAKINT */
    ACCUMULATOR = 0x0C04,      /* its byte FAC-3; a double starts four below */
    DESCRIPTOR = 0x0C10,
    ARGUMENT_LIST = 0x0C20,
    ARGUMENT_TEXT = 0x0D00,

    STRING_ARGUMENT = TYPE_PRECISE + 1 /* in place of a NumberType */
};

/* Where the address of FRCINT is. That of MAKINT comes next. */
static uint16_t first_pointer(const Machine *machine)
{
    return mbasic_is_cpm(machine) ? 0x103 : 4;
}

uint8_t mbasic_read_memory(Machine *machine, uint16_t address)
{
    const unsigned offset = (uint16_t)(address - first_pointer(machine));
    if (offset >= 4)
        return memory_read(runtime_of(machine), address);
    return microsoft_read_pointer(runtime_of(machine), (uint16_t)(address - offset % 2),
                                  offset < 2 ? ARGUMENT_ROUTINE : RESULT_ROUTINE, address);
}

static Step prepare(Machine *machine, MachineCode *code)
{
    microsoft_name_routine(code, first_pointer(machine), ARGUMENT_ROUTINE);
    microsoft_name_routine(code, (uint16_t)(first_pointer(machine) + 2), RESULT_ROUTINE);
    code->z80.sp = STACK_TOP;
    code->z80.pc = code->routine;
    z80_push(&code->z80, code->bus, RETURN_ADDRESS);
    return mbasic_show_variables(machine);
}

static uint16_t place_for(NumberType type)
{
    return type == TYPE_PRECISE ? ACCUMULATOR - 4 : ACCUMULATOR;
}

static Step serve(Machine *machine, const Instruction *instruction, MachineCode *code,
                  uint16_t entry)
{
    NumberType *type = &mbasic_of(machine)->accumulator_type;
    Z80 *cpu = &code->z80;
    (void)instruction;
    Value value = {.wide = whole_wrap(z80_pair(cpu, Z80_HL))};
    if (entry == ARGUMENT_ROUTINE) {
        value = mbasic_load_number(code->bus, place_for(*type), *type);
        TRY(check_number(machine, type_convert(machine, *type, TYPE_INTEGER, &value), FAULT_RANGE));
        z80_set_pair(cpu, Z80_HL, (uint16_t)(int32_t)value.wide);
    }
    *type = TYPE_INTEGER;
    mbasic_store_number(code->bus, ACCUMULATOR, TYPE_INTEGER, value);
    cpu->pc = z80_pop(cpu, code->bus);
    return STEP_NEXT;
}

/* USR. c is its digit times TYPE_FACTOR, plus its argument's type. A number is in b. A string is on
 * the stack, and b is its StringSource, since the code may change a variable's own characters. */

static Step enter_function(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    const int type = instruction->c % TYPE_FACTOR;
    z80_set_pair(&code->z80, Z80_HL, ACCUMULATOR);
    if (type == STRING_ARGUMENT) {
        const Text text = string_peek(machine, 0);
        bus_load(code->bus, ARGUMENT_TEXT, (const uint8_t *)text.start, text.length);
        bus_write(code->bus, DESCRIPTOR, (uint8_t)text.length);
        z80_write_word(code->bus, DESCRIPTOR + 1, ARGUMENT_TEXT);
        z80_write_word(code->bus, ACCUMULATOR, DESCRIPTOR);
        z80_set_pair(&code->z80, Z80_DE, DESCRIPTOR);
        code->z80.r[Z80_A] = 3;
        mbasic_of(machine)->accumulator_type = TYPE_INTEGER;
    } else {
        mbasic_store_number(code->bus, place_for((NumberType)type), (NumberType)type, REGISTER(b));
        code->z80.r[Z80_A] = (uint8_t)microsoft_size_of((NumberType)type);
        mbasic_of(machine)->accumulator_type = (NumberType)type;
    }
    return prepare(machine, code);
}

static Step leave_function(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    const NumberType held = mbasic_of(machine)->accumulator_type;
    const int type = instruction->c % TYPE_FACTOR;
    TRY(mbasic_take_back_variables(machine));
    if (type == STRING_ARGUMENT) {
        const Text text = mbasic_text_at(code->bus, DESCRIPTOR);
        string_pop(machine);
        if (instruction->b != FROM_STACK)
            TRY(mbasic_take_back_text(machine,
                                      &machine->variables.strings.items[instruction->b - 1], text));
        return string_push(machine, text.start, text.length);
    }
    REGISTER(a) = mbasic_load_number(code->bus, place_for(held), held);
    type_convert(machine, held, (NumberType)type, &REGISTER(a));
    return STEP_NEXT;
}

static Step call_function(Machine *machine, const Instruction *instruction)
{
    static const CallingRules rules = {PROCESSOR_Z80, RETURN_ADDRESS, enter_function, serve,
                                       leave_function};
    const Mbasic *own = mbasic_of(machine);
    const int digit = instruction->c / TYPE_FACTOR;
    if ((own->defined_routines >> digit & 1) == 0)
        return fail(machine, FAULT_NO_ROUTINE);
    return machine_code_call(machine, instruction, &rules, own->routines[digit]);
}

void mbasic_apply_usr(Compiler *compiler, const Builtin *builtin, int depth)
{
    if (!mbasic_check_arguments(compiler, depth, "A"))
        return;
    const NumberType type = compiler->operands[depth].is_whole ? TYPE_INTEGER : top_type(compiler);
    const int32_t digit = builtin->variant * TYPE_FACTOR;
    if (top_is_string(compiler)) {
        const StringSource source = take_back_string(compiler, false);
        pop_string(compiler);
        if (source != FROM_STACK)
            emit_native(compiler, NATIVE(string_get), 0, source - 1, 0);
        emit_string_source(compiler, NATIVE(call_function), source, digit + STRING_ARGUMENT);
    } else {
        emit_number_source(compiler, NATIVE(call_function), pop_as(compiler, type),
                           digit + (int32_t)type);
        set_top_type(compiler, type);
    }
}

static Step define_routine(Machine *machine, const Instruction *instruction)
{
    Mbasic *own = mbasic_of(machine);
    uint32_t address;
    TRY(microsoft_take_address(machine, REGISTER(a), &address));
    own->routines[instruction->b] = (uint16_t)address;
    own->defined_routines |= 1U << instruction->b;
    return STEP_NEXT;
}

void mbasic_compile_def_usr(Compiler *compiler)
{
    const int32_t digit = is_digit(compile_peek(compiler)) ? scan_take(&compiler->scan) - '0' : 0;
    expect_char(compiler, '=');
    compile_number(compiler);
    emit_native(compiler, NATIVE(define_routine), pop_number(compiler), digit, 0);
}

/* CALL. The routine's address is in a, and those of its c arguments in the registers from b. */

static Step enter_subroutine(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    static const Z80Pair pairs[] = {Z80_HL, Z80_DE, Z80_BC};
    for (int32_t i = 0; i < instruction->c; i++) {
        const uint16_t address = (uint16_t)integer_of(machine, (&REGISTER(b))[i]);
        if (i < 2 || instruction->c == 3) {
            z80_set_pair(&code->z80, pairs[i], address);
        } else {
            z80_set_pair(&code->z80, Z80_BC, ARGUMENT_LIST);
            z80_write_word(code->bus, (uint16_t)(ARGUMENT_LIST + 2 * (i - 2)), address);
        }
    }
    return prepare(machine, code);
}

static Step leave_subroutine(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    (void)instruction;
    (void)code;
    return mbasic_take_back_variables(machine);
}

static Step call_subroutine(Machine *machine, const Instruction *instruction)
{
    static const CallingRules rules = {PROCESSOR_Z80, RETURN_ADDRESS, enter_subroutine, serve,
                                       leave_subroutine};
    uint32_t address = 0;
    if (!machine_code_is_under_way(machine))
        TRY(microsoft_take_address(machine, REGISTER(a), &address));
    return machine_code_call(machine, instruction, &rules, (uint16_t)address);
}

void mbasic_compile_call(Compiler *compiler)
{
    Name name = {0};
    if (!scan_variable(compiler, &compiler->scan, &name))
        compile_fail(compiler, FAULT_VARIABLE_EXPECTED);
    if (name.is_string)
        compile_fail(compiler, FAULT_NUMBER_EXPECTED);
    push_register(compiler, resolve_name(compiler, &name, SYMBOL_NUMBER));
    set_top_type(compiler, type_of_name(name.text));
    if (accept_char(compiler, '(')) {
        do
            mbasic_push_address(compiler, false);
        while (accept_char(compiler, ','));
        expect_char(compiler, ')');
    }
    const int count = compiler->depth - 1;
    compiler->depth = 1;
    emit_native(compiler, NATIVE(call_subroutine), pop_number(compiler), 1, count);
}
