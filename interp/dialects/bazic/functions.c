/* The built-in functions, powers, and parts of strings. */
#include <string.h>

#include "interp/dialects/bazic/bazic.h"

/* Each product is rounded, so there is no quicker way to the same digits. */
static Step multiply_out(Machine *machine, Decimal base, int64_t count, Value *result)
{
    Decimal power = base;
    for (int64_t i = 1; i < count; i++)
        TRY(check_number(machine, decimal_multiply(&machine->number->decimal, power, base, &power),
                         FAULT_POWER));
    charge(machine, (size_t)count);
    result->decimal = power;
    return STEP_NEXT;
}

Step bazic_power(Machine *machine, const Instruction *instruction)
{
    enum {
        MULTIPLIED_MAX = 30
    };
    const Value base = REGISTER(b);
    const Decimal exponent = REGISTER(c).decimal;
    if (exponent == 0)
        return give_integer(machine, instruction, 1);
    const int64_t count = INTEGER(c);
    if (count > 0 && count <= MULTIPLIED_MAX &&
        decimal_order(&machine->number->decimal, exponent, decimal_pack(count, 0)) == 0)
        return multiply_out(machine, base.decimal, count, &REGISTER(a));
    if (base.decimal < 0 || (base.decimal == 0 && exponent < 0))
        return fail(machine, FAULT_POWER);
    return maths_power(machine, instruction);
}

static Step exponential(Machine *machine, const Instruction *instruction)
{
    const Step step = maths_function(machine, instruction);
    return step == STEP_FAIL
               ? fail_because(machine, FAULT_RANGE, "EXP's argument can be at most about 145.06.")
               : step;
}

/* The original gives up a little above the smallest number. */
static Step logarithm(Machine *machine, const Instruction *instruction)
{
    const Decimal least = decimal_pack(31622776, -71);
    if (REGISTER(b).decimal > 0 && decimal_compare(REGISTER(b).decimal, least) < 0)
        return fail_because(machine, FAULT_RANGE, "LOG's argument must be at least 3.1622776E-64.");
    return maths_function(machine, instruction);
}

static Step random_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    if (REGISTER(b).decimal < 0)
        runtime->random.state = random_next(&runtime->random.entropy);
    else if (REGISTER(b).decimal > 0)
        random_seed(runtime, REGISTER(b));
    REGISTER(a) = random_fraction(runtime, machine->number->decimal.digits);
    return STEP_NEXT;
}

static Step character(Machine *machine, const Instruction *instruction)
{
    uint32_t code;
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A character's code", &code));
    return string_push(machine, &(char){(char)code}, 1);
}

static Step character_code(Machine *machine, const Instruction *instruction)
{
    const Text text = string_pop(machine);
    if (text.length == 0)
        return fail_because(machine, FAULT_RANGE, "ASC needs a string that is not empty.");
    return give_integer(machine, instruction, (uint8_t)text.start[0]);
}

static Step string_value(Machine *machine, const Instruction *instruction)
{
    Text text = string_pop(machine);
    charge(machine, text.length);
    while (text.length > 0 && text.start[0] == ' ')
        text = (Text){text.start + 1, text.length - 1};
    char numeral[BASIC_LINE_MAX + 1] = "";
    memcpy(numeral, text.start, text_left(text, BASIC_LINE_MAX).length);
    Scanner scanner = {numeral, 0, runtime_of(machine)->scan};
    Value value;
    if (scan_number(&scanner, machine->number, "+-", &value) != FAULT_NONE)
        return fail_because(machine, BAZIC_INPUT, "VAL needs a string that starts with a number.");
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step number_as_string(Machine *machine, const Instruction *instruction)
{
    char text[BAZIC_NUMBER_SIZE];
    size_t length = 0;
    TRY(bazic_format(machine, bazic_of(machine)->default_style, REGISTER(b), text, &length));
    charge(machine, length);
    return string_push(machine, text, length);
}

static Step free_memory(Machine *machine, const Instruction *instruction)
{
    const Heap *heap = &machine->heap;
    return give_integer(machine, instruction,
                        heap->used < heap->limit ? (int64_t)(heap->limit - heap->used) : 0);
}

/* Output that cannot go at once only makes the program wait, so a device is always ready. */
static Step output_status(Machine *machine, const Instruction *instruction)
{
    uint32_t device;
    TRY(ranged_integer(machine, REGISTER(b), 0, BAZIC_LAST_DEVICE, "A device's number", &device));
    return give_integer(machine, instruction, 1);
}

const Builtin bazic_builtins[] = {
    FUNCTION_ABS,
    {"ADDR", NULL, NULL, 0, "ADDR(A$)",
     "Where EXAM and FILL find a string's first character, or a number's last byte."},
    {"ASC", "S", character_code, 0, "ASC(A$)", "The code of the string's first character.",
     OP_BRIEF},
    FUNCTION_ARCTANGENT("ATN"),
    {"CALL", "Nn", bazic_call, 0, "CALL(address[,X])",
     "Calls Z80 code that FILL has stored, with X in DE, and gives HL."},
    {"CHR$", "N", character, 0, "CHR$(N)", "The character whose code is N.", OP_BRIEF},
    FUNCTION_COS,
    {"CPMFN", "Nn", bazic_cpmfn, 0, "CPMFN(N[,X])",
     "CP/M's console calls: 1 reads a key, 2 prints one, 6 does either, 11 asks if one is there."},
    {"EXAM", "N", bazic_exam, 0, "EXAM(address)", "A byte of your private memory."},
    {"EXP", "N", exponential, MATHS_EXPONENTIAL, "EXP(X)", "The number e to the power X.",
     OP_FUNCTION},
    {"FILE", "S", bazic_file, 0, "FILE(\"NAME\")", "The file's type, or -1 if there is none."},
    {"FILEPTR", "N", bazic_fileptr, 0, "FILEPTR(channel)",
     "The position in the file, in bytes from 0."},
    {"FILESIZE", "N", bazic_filesize, 0, "FILESIZE(channel)", "The file's size in blocks."},
    {"FREE", "N", free_memory, 0, "FREE(0)", "How many bytes of the work area are left.",
     .is_dummy = true},
    {"INCHAR$", "N", bazic_inchar, 0, "INCHAR$(0)", "Waits for one key, and does not show it."},
    {"INP", "N", memory_read_port, 0, "INP(port)", "The byte last sent to a private port."},
    {"INSTAT", "N", bazic_instat, 0, "INSTAT(0)", "1 if a key has been pressed, else 0."},
    FUNCTION_INT,
    FUNCTION_LEN,
    {"LOG", "N", logarithm, MATHS_LOGARITHM, "LOG(X)", "The natural logarithm of X.", OP_FUNCTION},
    {"OUTSTAT", "N", output_status, 0, "OUTSTAT(0)",
     "1, as every device is always ready for output."},
    {"RND", "N", random_number, 0, "RND(0)",
     "The next random number from 0 to 1. RND(-1) starts a fresh sequence, and RND of a positive "
     "number a fixed one.",
     OP_BRIEF},
    FUNCTION_SGN,
    FUNCTION_SIN,
    FUNCTION_SQUARE_ROOT("SQRT"),
    {"STR$", "N", number_as_string, 0, "STR$(X)", "X as PRINT would show it."},
    {"TAB", NULL, NULL, 0, "TAB(column)", "In PRINT, moves right to a column, counted from 0."},
    {"TYP", "N", bazic_typ, 0, "TYP(channel)",
     "What is next in the file: 0 the end mark, 1 a string, 2 a number."},
    {"VAL", "S", string_value, 0, "VAL(A$)", "The number that the string starts with."},
    {NULL},
};

static Step find_part(Machine *machine, const Instruction *instruction, char **start,
                      size_t *length)
{
    StringVariable *variable;
    TRY(string_variable(machine, instruction->a, &variable));
    const int64_t first = INTEGER(b);
    const int64_t last = instruction->c != NO_REGISTER ? INTEGER(c) : variable->length;
    *start = variable->text;
    *length = 0;
    if (first < 1 || first > last || last > variable->length)
        return fail_because(machine, FAULT_SUBSCRIPT,
                            "Characters %lld to %lld are not part of a string whose length is %u.",
                            (long long)first, (long long)last, variable->length);
    *start += first - 1;
    *length = (size_t)(last - first + 1);
    return STEP_NEXT;
}

Step bazic_get_part(Machine *machine, const Instruction *instruction)
{
    char *start;
    size_t length;
    TRY(find_part(machine, instruction, &start, &length));
    return string_push(machine, start, length);
}

Step bazic_set_part(Machine *machine, const Instruction *instruction)
{
    char *start;
    size_t length;
    TRY(find_part(machine, instruction, &start, &length));
    const Text text = text_left(string_pop(machine), length);
    memcpy(start, text.start, text.length);
    return STEP_NEXT;
}
