#include "interp/dialects/altair/altair.h"

static Step string_value(Machine *machine, const Instruction *instruction)
{
    const Text text = string_pop(machine);
    const MicrosoftNumber number = microsoft_read_number(machine, text, TYPE_USUAL);
    charge(machine, MATHS_COST + text.length);
    TRY(microsoft_check_number(machine, &number));
    REGISTER(a) = number.value;
    return STEP_NEXT;
}

const Builtin altair_builtins[] = {
    FUNCTION_ABS,
    {"ASC", "S", substring_code, true, "ASC(A$)", "The code of the string's first character."},
    FUNCTION_ARCTANGENT("ATN"),
    FUNCTION_CHR(false),
    FUNCTION_COS,
    FUNCTION_EXP,
    {"FRE", "A", microsoft_free_bytes, 0, "FRE(0)", "How many bytes of the work area are free."},
    {"INP", "N", memory_read_port, 0, "INP(port)",
     "The byte that OUT last wrote to the port. Bit 0 of port 16 is set if a key is waiting, and "
     "port 17 gives the key."},
    FUNCTION_INT,
    FUNCTION_LEFT(1),
    FUNCTION_LEN,
    FUNCTION_LOG,
    FUNCTION_MID,
    {"PEEK", "N", altair_peek, 0, "PEEK(address)", "A byte of your private memory."},
    {"POS", "A", microsoft_position, 0, "POS(0)",
     "The column that will be printed in next, counted from 0."},
    FUNCTION_RIGHT(1),
    {"RND", "N", microsoft_random, 0, "RND(1)",
     "The next random number from 0 to 1. RND(0) is the last again, and a negative argument starts "
     "a sequence of its own.",
     OP_BRIEF},
    FUNCTION_SGN,
    FUNCTION_SIN,
    {"SPC", NULL, NULL, 0, "SPC(N)", "In PRINT, prints N blanks."},
    FUNCTION_SQUARE_ROOT("SQR"),
    {"STR$", "N", microsoft_number_as_string, 0, "STR$(X)",
     "X as PRINT would show it, without the blank after it."},
    {"TAB", NULL, NULL, 0, "TAB(column)", "In PRINT, moves right to a column, counted from 0."},
    FUNCTION_TAN,
    {"USR", "N", altair_usr, 0, "USR(X)",
     "Runs the 8080 code whose address is in locations 73 and 74, low byte first."},
    {"VAL", "S", string_value, 0, "VAL(A$)", "The number that the string starts with, or 0."},
    {NULL},
};
