/* The table of functions, and those that are about numbers. */
#include <math.h>

#include "interp/dialects/basicplus/files.h"

/* Maths. */

static Step give_float(Machine *machine, const Instruction *instruction, double result)
{
    Value value;
    const NumberStatus status = ieee_make(result, &value.ieee);
    charge(machine, MATHS_COST);
    return give_result(machine, instruction, status, value, FAULT_RANGE);
}

static Step square_root(Machine *machine, const Instruction *instruction)
{
    if (REGISTER(b).ieee < 0)
        TRY(basicplus_warn(machine, FAULT_SQUARE_ROOT));
    return give_float(machine, instruction, sqrt(fabs(REGISTER(b).ieee)));
}

static Step logarithm_by(Machine *machine, const Instruction *instruction,
                         double (*function)(double))
{
    const double argument = REGISTER(b).ieee;
    if (argument <= 0)
        TRY(basicplus_warn(machine, FAULT_LOGARITHM));
    return give_float(machine, instruction, argument > 0 ? function(argument) : argument);
}

static Step natural_logarithm(Machine *machine, const Instruction *instruction)
{
    return logarithm_by(machine, instruction, log);
}

static Step common_logarithm(Machine *machine, const Instruction *instruction)
{
    return logarithm_by(machine, instruction, log10);
}

static Step exponential(Machine *machine, const Instruction *instruction)
{
    double result;
    if (ieee_make(exp(REGISTER(b).ieee), &result) != NUMBER_OK || result == 0) {
        TRY(basicplus_warn(machine, BASICPLUS_EXPONENTIAL));
        result = 0;
    }
    return give_float(machine, instruction, result);
}

static Step without_fraction(Machine *machine, const Instruction *instruction)
{
    const double size = ieee_floor(fabs(REGISTER(b).ieee));
    REGISTER(a).ieee = REGISTER(b).ieee < 0 ? 0 - size : size;
    return STEP_NEXT;
}

static void push_pi(Compiler *compiler, const Builtin *builtin, int depth)
{
    (void)builtin;
    if (compiler->depth > depth)
        compile_fail(compiler, BASICPLUS_EXPRESSION);
    push_constant(compiler, TYPE_USUAL, (Value){.ieee = M_PI});
}

static Step swap_bytes(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, whole_wrap(__builtin_bswap16((uint16_t)INTEGER(b))));
}

/* Random numbers. */

static Step random_number(Machine *machine, const Instruction *instruction)
{
    enum {
        FIRST_STATE = 13430,
        MULTIPLIER = 65539
    };
    BasicPlus *own = machine->own;
    own->random = (own->random != 0 ? own->random : FIRST_STATE) * MULTIPLIER;
    REGISTER(a).ieee = own->random * 0x1p-32;
    return STEP_NEXT;
}

/* With no entropy, as under --seed 0, it does nothing. An odd state has the longest period. */
Step basicplus_randomize(Machine *machine, const Instruction *instruction)
{
    Random *random = &runtime_of(machine)->random;
    uint64_t no_entropy = 0;
    (void)instruction;
    if (random->state != random_next(&no_entropy))
        ((BasicPlus *)machine->own)->random = (uint32_t)random_next(&random->entropy) | 1;
    return STEP_NEXT;
}

/* Numbers as text. */

static Step string_value(Machine *machine, const Instruction *instruction)
{
    Value value;
    const Text text = string_peek(machine, 0);
    charge(machine, MATHS_COST + text_left(text, STORED_LINE_MAX).length);
    charge_bytes(machine, text.length);
    if (basicplus_read_number(text, TYPE_USUAL, &value) != FAULT_NONE)
        TRY(basicplus_warn(machine, BASICPLUS_NUMBER));
    string_pop(machine);
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step number_as_printed(Machine *machine, const Instruction *instruction)
{
    char text[BASICPLUS_NUMBER_SIZE];
    charge(machine, MATHS_COST);
    return string_push(machine, text, basicplus_format(REGISTER(b).ieee, text));
}

static Step number_in_full(Machine *machine, const Instruction *instruction)
{
    enum {
        FULL_DIGITS = 15,
        FULL_SIZE = 64
    };
    Digits digits;
    char text[FULL_SIZE] = "-";
    number_to_digits(machine->number, REGISTER(b), &digits);
    digits_round(&digits, FULL_DIGITS);
    const char *end = basicplus_write_plain(&digits, text + (REGISTER(b).ieee < 0));
    charge(machine, MATHS_COST);
    return string_push(machine, text, (size_t)(end - text));
}

/* What other statements have left. */

static Step position(Machine *machine, const Instruction *instruction)
{
    const int64_t channel = INTEGER(b);
    const Head *heads = runtime_of(machine)->print.heads;
    const uint32_t number =
        channel > 0 && channel <= BASICPLUS_LAST_CHANNEL ? (uint32_t)channel : 0;
    return give_integer(machine, instruction,
                        whole_wrap(heads[basicplus_head_of(machine, number)].column));
}

/* c is whether it is NUM2. */
static Step count_input(Machine *machine, const Instruction *instruction)
{
    const BasicPlus *own = machine->own;
    return give_integer(machine, instruction,
                        instruction->c ? own->columns_input : own->rows_input);
}

static Step determinant(Machine *machine, const Instruction *instruction)
{
    return give_float(machine, instruction, ((BasicPlus *)machine->own)->inversion.determinant);
}

/* What is not to be had. */

static Step not_installed(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return fail(machine, BASICPLUS_NOT_INSTALLED);
}

static Step privileged(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    return fail(machine, BASICPLUS_PRIVILEGED);
}

/* The first that matches is taken, so NUM comes after the names that start with it. */
const Builtin basicplus_builtins[] = {
    FUNCTION_ABS,
    {"ASCII", "S", substring_code, false, "ASCII(A$)",
     "The code of the string's first character, or 0 if it is empty.", .type = TYPE_INTEGER},
    FUNCTION_ARCTANGENT("ATN"),
    {"BUFSIZ", "I", basicplus_buffer_size, 0, "BUFSIZ(channel)",
     "The size of a channel's buffer in bytes, or 0 if it is closed.", .type = TYPE_INTEGER},
    {"CHR$", "I", basicplus_character, 0, "CHR$(N)", "The character whose code is N.", OP_BRIEF},
    FUNCTION_COS,
    {"CVT$$", "SI", basicplus_edit, 0, "CVT$$(A$,N)",
     "Tidies a string, by the sum of: 1 clears top bits, 2 drops blanks, 4 drops line ends, 8 and "
     "128 trim left and right, 16 squeezes blanks, 32 makes capitals, 64 rounds brackets, 256 "
     "spares quotes."},
    {"CVT%$", "I", basicplus_number_to_bytes, TYPE_INTEGER, "CVT%$(N%)",
     "An integer as two bytes, for a record. CVT$% undoes it.", OP_BRIEF},
    {"CVTF$", "N", basicplus_number_to_bytes, TYPE_USUAL, "CVTF$(X)",
     "A number as eight bytes, for a record. CVT$F undoes it.", OP_BRIEF},
    {"CVT$%", "S", basicplus_bytes_to_number, TYPE_INTEGER, "CVT$%(A$)",
     "The integer that CVT%$ made into these bytes.", OP_BRIEF, .type = TYPE_INTEGER},
    {"CVT$F", "S", basicplus_bytes_to_number, TYPE_USUAL, "CVT$F(A$)",
     "The number that CVTF$ made into these bytes.", OP_BRIEF},
    {"DATE$", "I", basicplus_date, 0, "DATE$(0)",
     "Today's date. For another day, give 1000 times the years since 1970, plus the day of the "
     "year."},
    {"DET", "", determinant, 0, "DET", "The determinant of the matrix that INV was last given."},
    {"ERL", "", basicplus_error_line, 0, "ERL", "The line of the last error.", OP_BRIEF,
     .type = TYPE_INTEGER},
    {"ERR", "", basicplus_error_number, 0, "ERR", "The number of the last error.", OP_BRIEF,
     .type = TYPE_INTEGER},
    {"EXP", "N", exponential, MATHS_EXPONENTIAL, "EXP(X)", "The number e to the power X.",
     OP_FUNCTION},
    {"FIX", "N", without_fraction, 0, "FIX(X)", "X without its fraction.", OP_BRIEF},
    {"INSTR", "ISS", basicplus_search, 0, "INSTR(first,A$,B$)",
     "Where B$ is next found in A$, or 0.", OP_BRIEF, .type = TYPE_INTEGER},
    FUNCTION_INT,
    {"LEFT", "SI", basicplus_left, 0, "LEFT(A$,N)", "The first N characters.", OP_BRIEF,
     .cuts_string = true},
    {"LEN", "S", string_length, 0, "LEN(A$)", "How many characters the string has.",
     .type = TYPE_INTEGER},
    {"LINE", "", basicplus_error_line, 0, "LINE", "The line where Control-C was trapped: see SYS.",
     OP_BRIEF, .type = TYPE_INTEGER},
    {"LOG10", "N", common_logarithm, 0, "LOG10(X)", "The logarithm of X to the base 10."},
    {"LOG", "N", natural_logarithm, MATHS_LOGARITHM, "LOG(X)", "The natural logarithm of X.",
     OP_FUNCTION},
    {"MID", "SII", basicplus_middle, 0, "MID(A$,first,N)", "N characters, from the one given.",
     OP_BRIEF, .cuts_string = true},
    {"NUM$", "N", number_as_printed, 0, "NUM$(X)", "X as PRINT shows it, with its blanks."},
    {"NUM1$", "N", number_in_full, 0, "NUM1$(X)",
     "X with up to 15 digits, and no blanks or exponent."},
    {"NUM2", "", count_input, true, "NUM2", "How many columns MAT INPUT filled in its last row.",
     .type = TYPE_INTEGER},
    {"NUM", "", count_input, false, "NUM", "How many elements or rows MAT INPUT was given.",
     .type = TYPE_INTEGER},
    {"PI", "", NULL, 0, "PI", "3.14159, and more digits.", .apply = push_pi},
    {"POS", "I", position, 0, "POS(0)", "The column that will be printed in next, counted from 0.",
     OP_BRIEF, .type = TYPE_INTEGER},
    {"RAD$", "I", basicplus_radix_50, 0, "RAD$(N)",
     "The three characters packed in N in radix 50."},
    {"RECOUNT", "", basicplus_bytes_read, 0, "RECOUNT",
     "How many bytes the last GET or INPUT read.", .type = TYPE_INTEGER},
    {"RIGHT", "SI", basicplus_right, 0, "RIGHT(A$,first)",
     "The characters from the one given to the end.", OP_BRIEF, .cuts_string = true},
    {"RND", "n", random_number, 0, "RND",
     "The next random number from 0 to 1. Every run has the same ones, but for RANDOMIZE.",
     OP_BRIEF, .is_dummy = true},
    FUNCTION_SGN,
    FUNCTION_SIN,
    {"SPACE$", "I", basicplus_spaces, 0, "SPACE$(N)", "N blanks.", OP_BRIEF},
    {"STATUS", "", basicplus_status, 0, "STATUS",
     "What the last OPEN found. STATUS AND 1024% is not 0 if the channel may only read.",
     .type = TYPE_INTEGER},
    {"SQR", "N", square_root, 0, "SQR(X)", "The square root of X.", OP_ROOT},
    {"STRING$", "II", basicplus_repeat, 0, "STRING$(N,code)", "N of the same character.", OP_BRIEF},
    {"SWAP%", "I", swap_bytes, 0, "SWAP%(N)", "N with its two bytes exchanged.", OP_BRIEF,
     .type = TYPE_INTEGER},
    {"SYS", "S", basicplus_system_call, 0, "SYS(CHR$(N))",
     "For N of 2 and 3, turns echo on and off; 4 makes one key the next reply; 5 and 9 end the "
     "run; "
     "8 keeps the text after it across CHAIN, and 7 gives it. CHR$(6)+CHR$(-7) makes Control-C "
     "error 28.",
     .gives_string = true},
    {"TAB", "I", basicplus_tab, 0, "TAB(column)",
     "The blanks that would reach a column, counted from 0.", OP_BRIEF, .gives_string = true},
    FUNCTION_TAN,
    {"TIME$", "I", basicplus_time_of_day, 0, "TIME$(0)",
     "The time of day. For another time, give its minutes before midnight."},
    {"TIME", "I", basicplus_time, 0, "TIME(N)",
     "For 0, the seconds since midnight; 1, your processor time in tenths; 2, your minutes here."},
    {"VAL", "S", string_value, 0, "VAL(A$)", "The number that the string spells."},
    {"XLATE", "SS", basicplus_translate, 0, "XLATE(A$,table$)",
     "Replaces each character of code N by character N+1 of the table, or drops it if that is NUL.",
     .gives_string = true},

    /* MAT parses these. */
    {"CON", NULL, NULL, 0, "MAT A=CON[(rows,columns)]", "A matrix of ones."},
    {"IDN", NULL, NULL, 0, "MAT A=IDN[(rows,columns)]", "The identity matrix."},
    {"INV", NULL, NULL, 0, "MAT A=INV(B)", "The inverse of a square matrix. It sets DET."},
    {"TRN", NULL, NULL, 0, "MAT A=TRN(B)", "The transpose of a matrix."},
    {"ZER", NULL, NULL, 0, "MAT A=ZER[(rows,columns)]", "A matrix of zeros."},

    {"COMP%", "SS", not_installed, .type = TYPE_INTEGER},
    {"DIF$", "SS", not_installed},
    {"PLACE$", "SN", not_installed},
    {"PROD$", "SSN", not_installed},
    {"QUO$", "SSN", not_installed},
    {"SUM$", "SS", not_installed},
    {"PEEK", "N", privileged, .type = TYPE_INTEGER},
    {NULL},
};
