/* The tables of functions, and those on numbers. */
#include <math.h>
#include <string.h>

#include "interp/compile/applications.h"
#include "interp/dialects/mbasic/files.h"

bool mbasic_check_arguments(Compiler *compiler, int depth, const char *letters)
{
    const int count = (int)strlen(letters);
    for (int i = 0; i < count && depth + i < compiler->depth; i++) {
        if (letters[i] != 'A' && compiler->operands[depth + i].is_string != (letters[i] == 'S'))
            compile_fail(compiler,
                         letters[i] == 'S' ? FAULT_STRING_ARGUMENT : FAULT_NUMBER_ARGUMENT);
    }
    if (compiler->depth - depth != count)
        compile_fail(compiler, FAULT_ARGUMENT_COUNT);
    return !compiler->failed;
}

static void apply_conversion(Compiler *compiler, const Builtin *builtin, int depth)
{
    if (!mbasic_check_arguments(compiler, depth, "N"))
        return;
    push_register(compiler, pop_as(compiler, (NumberType)builtin->variant));
    set_top_type(compiler, (NumberType)builtin->variant);
}

static Step cut_fraction(Machine *machine, const Instruction *instruction)
{
    REGISTER(a).wide = trunc(REGISTER(b).wide) + 0;
    return STEP_NEXT;
}

static Step cut_precise_fraction(Machine *machine, const Instruction *instruction)
{
    const Precise value = REGISTER(b).precise;
    REGISTER(a).precise = value < 0 ? -precise_floor(-value) : precise_floor(value);
    return STEP_NEXT;
}

static Step precise_as_string(Machine *machine, const Instruction *instruction)
{
    return microsoft_number_as_string(machine,
                                      &(Instruction){.b = instruction->b, .c = TYPE_PRECISE});
}

static Step error_code(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, mbasic_of(machine)->error_code);
}

/* c is the head. */
static Step position(Machine *machine, const Instruction *instruction)
{
    if (instruction->b == NO_REGISTER)
        string_pop(machine);
    const uint8_t column = microsoft_column(&runtime_of(machine)->print.heads[instruction->c]);
    return give_integer(machine, instruction, (uint8_t)(column + mbasic_is_cpm(machine)));
}

static Step free_bytes_as_integer(Machine *machine, const Instruction *instruction)
{
    TRY(microsoft_free_bytes(machine, instruction));
    REGISTER(a).wide = fmin(REGISTER(a).wide, INT16_MAX);
    return STEP_NEXT;
}

/* Programs say X=FRE("") to tidy their strings. The work area is larger than the originals' was,
 * and that must not overflow an integer. */
static void apply_fre(Compiler *compiler, const Builtin *builtin, int depth)
{
    const bool is_for_integer = mbasic_line_of(compiler)->assigned == TYPE_INTEGER;
    apply_builtin(compiler,
                  &(Builtin){builtin->name, builtin->arguments,
                             is_for_integer ? free_bytes_as_integer : microsoft_free_bytes},
                  depth);
}

static Step read_sector(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return fail(machine, MBASIC_RAW_DISK);
}

static Step free_sectors(Machine *machine, const Instruction *instruction)
{
    enum {
        ON_AN_EMPTY_DISK = 2240
    };
    return give_integer(machine, instruction, ON_AN_EMPTY_DISK);
}

/* clang-format off */
#define USR(digit) {"USR " #digit, "N", NULL, digit, .apply = mbasic_apply_usr}
/* clang-format on */

const Builtin mbasic_builtins[] = {
#include "functions.inc"
    {"INKEY$", "", mbasic_waiting_key, 0, "INKEY$",
     "A key that has been pressed, or else an empty string. It does not wait."},
    {"INPUT$", "Nn", mbasic_input_keys, 0, "INPUT$(N[,#1])",
     "Waits for N keys, and does not show them; or reads N characters of a file."},
    FUNCTION_LEFT(0),
    {"POS", "A", position, HEAD_TERMINAL, "POS(0)",
     "The column that will be printed in next, counted from 1.", .type = TYPE_INTEGER},
    FUNCTION_RIGHT(0),
    {"RND", "n", microsoft_random, 0, "RND[(X)]",
     "The next random number from 0 to 1. Each run has the same ones, unless it says RANDOMIZE. "
     "RND(0) is the last again.",
     OP_BRIEF},
    {"TAB", NULL, NULL, 0, "TAB(column)",
     "In PRINT, moves to a column, counted from 1; on the next line if it has been passed."},
    {NULL},
};

const Builtin mbasic4_builtins[] = {
#include "functions.inc" // NOLINT(readability-duplicate-include)
    {"DSKF", "N", free_sectors, 0, "DSKF(disk)",
     "The free sectors of a disk, which always seems empty.", .type = TYPE_INTEGER},
    {"DSKI$", "N", read_sector, 0, "DSKI$(sector)",
     "An error here, as there are no sectors to read."},
    FUNCTION_LEFT(1),
    {"POS", "A", position, HEAD_TERMINAL, "POS(0)",
     "The column that will be printed in next, counted from 0.", .type = TYPE_INTEGER},
    FUNCTION_RIGHT(1),
    {"RND", "N", microsoft_random, 0, "RND(1)",
     "The next random number from 0 to 1. RND(0) is the last again, and a negative argument starts "
     "a sequence of its own.",
     OP_BRIEF},
    {"TAB", NULL, NULL, 0, "TAB(column)", "In PRINT, moves right to a column, counted from 0."},
    {NULL},
};
