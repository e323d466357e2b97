#include "interp/dialects/mbasic/mbasic.h"

const ErrorKind mbasic_errors[MBASIC_ERROR_COUNT] = {
#include "errors.inc"
    [10] = {"Duplicate Definition",
            "The array has a size already, or OPTION BASE has come too late."},
    [26] = {"FOR Without NEXT", "No NEXT answers the FOR, further on in the program."},
    [29] = {"WHILE without WEND", "No WEND answers the WHILE, further on in the program."},
    [30] = {"WEND without WHILE", "WEND was reached, but its loop is not open."},
};

/* This release prints its messages in capitals. */
const ErrorKind mbasic4_errors[MBASIC_ERROR_COUNT] = {
#include "errors.inc" // NOLINT(readability-duplicate-include)
    [10] = {"Redimensioned array",
            "The array has a size already. Only two letters of a name count."},
    [56] = {"Disk not mounted", "Only ERROR raises it."},
    [59] = {"Set to non-disk string", "Only ERROR raises it."},
    [60] = {"Disk already mounted", "Only ERROR raises it."},
};

const FaultRule mbasic_faults[MBASIC_FAULT_COUNT] = {
    [FAULT_NEXT_WITHOUT_FOR] = {1, "NEXT was reached with its FOR loop not open. A subroutine "
                                   "cannot end its caller's loops."},
    [FAULT_NEXT_MISMATCH] = {1, "This NEXT does not belong to a FOR loop that is open."},

    [FAULT_EXTRA_TEXT] =
        {2,
         "There is more text after the end of the statement. A colon goes between two statements."},
    [FAULT_LINE_NUMBER_HIGH] = {2, "A line number must be from 0 to 65529."},
    [MICROSOFT_THEN_EXPECTED] = {2, "IF needs THEN or GOTO after its condition."},
    [MICROSOFT_PROMPT] = {2, "A semicolon must follow the prompt: INPUT \"NAME\";N$."},
    [MICROSOFT_PRINT_ONLY] = {2, "TAB and SPC can only be items of a PRINT."},
    [MICROSOFT_BAD_ITEM] = {2, "A DATA item has text after its closing quotation mark."},
    [MBASIC_LETTER_RANGE] = {2, "A type is given to letters, and ranges of them: DEFINT A,I-N."},
    [MBASIC_BASE_SYNTAX] = {2, "It is OPTION BASE 0 or OPTION BASE 1."},

    [FAULT_RETURN_WITHOUT_GOSUB] = {3},
    [FAULT_FUNCTION_RETURN] = {3},
    [FAULT_OUT_OF_DATA] = {4},

    [FAULT_RANGE] = {5},
    [FAULT_LOGARITHM] = {5},
    [FAULT_SQUARE_ROOT] = {5},
    [FAULT_POWER] = {5},
    [FAULT_SUBSCRIPT_FAR] = {5},
    [FAULT_STRING_START] = {5},
    [FAULT_NO_ROUTINE] = {5,
                          "USR has no code to run. Give its address first, as in DEF USR=&HC000."},
    [MBASIC_UNSET_VARIABLE] =
        {5, "VARPTR's variable, and SWAP's second, must have been given a value."},
    [MBASIC_NO_ARRAY] = {5, "The array has not been made, by DIM or by being used."},
    [MBASIC_PROTECTED] =
        {5, "The program was saved with ,P, so it cannot be seen or changed. NEW erases it."},
    [MBASIC_RAW_DISK] =
        {5, "There is no disk here whose sectors could be read, written or erased. Use OPEN."},

    [FAULT_OVERFLOW] = {6, "A result is larger than 1.70141E+38."},
    [FAULT_HUGE_CONSTANT] = {6, "A number is too large for its type."},
    [FAULT_LOOP_OVERFLOW] = {6},
    [FAULT_MEMORY] = {7},
    [FAULT_TOO_COMPLEX] = {7},
    [FAULT_PROGRAM_TOO_LARGE] = {7},
    [FAULT_NO_SUCH_LINE] = {8},
    [FAULT_NOTHING_TO_DELETE] = {8},
    [FAULT_SUBSCRIPT] = {9},
    [FAULT_SUBSCRIPT_COUNT] = {9},
    [FAULT_BAD_DIMENSION] = {9},
    [FAULT_DIMENSIONED_TWICE] =
        {10, "The array already has a size, from a DIM or from being used. ERASE takes that away."},
    [MBASIC_BASE_TOO_LATE] = {10,
                              "OPTION BASE may be run only once, and before any array is made."},
    [FAULT_DIVIDE_ZERO] = {11},
    [FAULT_PROGRAM_ONLY] = {12},

    [FAULT_STRING_EXPECTED] = {13},
    [FAULT_NUMBER_EXPECTED] = {13},
    [FAULT_STRING_ARGUMENT] = {13},
    [FAULT_NUMBER_ARGUMENT] = {13},
    [FAULT_MIXED_TYPES] = {13},
    [FAULT_STRING_OPERATOR] = {13},
    [FAULT_LOOP_STRING] = {13},
    [FAULT_LOOP_PRECISE] = {13},
    [MBASIC_SWAP_TYPES] = {13, "SWAP's two variables must be of the same type."},

    [FAULT_STRING_TOO_LONG] = {15},
    [FAULT_CANNOT_CONTINUE] =
        {17, "Only a program that has stopped can be continued, and not after a change to it."},
    [FAULT_UNDEFINED_FUNCTION] = {18, "No DEF of that function has been run. It must come before "
                                      "the call, and CLEAR forgets it."},
    [MBASIC_NO_RESUME] = {19, "The program ran past its last line while it was handling an error."},
    [MBASIC_RESUME_WITHOUT_ERROR] = {20, "RESUME was reached with no error being handled. An END "
                                         "may be missing before the handler."},
    [MBASIC_RAISED] = {21, "ERROR was run."},
    [MICROSOFT_OPERAND_MISSING] = {22, "The statement ends where a value is needed."},
    [FAULT_LINE_TOO_LONG] = {23},
    [FAULT_FILE_RECORD] = {23},
    [FAULT_FOR_WITHOUT_NEXT] = {26},
    [FAULT_WHILE_WITHOUT_WEND] = {29},
    [FAULT_WEND_WITHOUT_WHILE] = {30},

    [MBASIC_USING_FORM] = {2, "A semicolon must follow the format: PRINT USING \"##.#\";X."},
    [FAULT_USING_NO_FIELD] = {5},
    [FAULT_USING_TYPE] = {13},
    [FAULT_FIELD_OVERFLOW] = {50},
    [MBASIC_FILE_NUMBER] = {52, "Files are numbered from 1 to 15."},
    [MBASIC_FILE_MODE] = {54},
    [MBASIC_FILE_OPEN] = {55},
    [MBASIC_RECORD_NUMBER] = {63, "Records are numbered from 1 to 32767."},
    [FAULT_FILE_MISSING] = {53},
    [FAULT_FILE_TYPE] = {54},
    [MBASIC_MERGE_PROTECTED] = {54, "A program that was saved with ,P cannot be merged."},
    [FAULT_FILE_REFUSED] = {57},
    [FAULT_DISK] = {57},
    [FAULT_FILE_EXISTS] = {58},
    [FAULT_FILE_FULL] = {61},
    [FAULT_FILE_END] = {62},
    [FAULT_FILE_NAME] = {64},
    [FAULT_BAD_PROGRAM] = {66},
};

uint8_t mbasic_error_code(const Failure *failure)
{
    const unsigned error = mbasic_faults[failure->fault].error;
    if (failure->fault == MBASIC_RAISED)
        return (uint8_t)failure->detail;
    return (uint8_t)(error != 0 ? error : MBASIC_SYNTAX);
}

const ErrorKind *mbasic_error(const Machine *machine, unsigned code)
{
    const ErrorKind *kinds = machine->rules->errors.kinds;
    return &kinds[code < MBASIC_ERROR_COUNT && kinds[code].name != NULL ? code
                                                                        : MBASIC_UNPRINTABLE];
}
