#include "interp/dialects/altair/altair.h"

/* The first is for every fault that is not listed below. */
const ErrorKind altair_errors[ALTAIR_ERROR_COUNT] = {
    [ALTAIR_SN] = {"SN",
                   "Syntax: a statement or DATA item is badly formed. Keywords are found even "
                   "inside names (SCORE contains OR), and there is no ELSE."},
    [ALTAIR_NF] = {"NF", "NEXT without FOR."},
    [ALTAIR_RG] = {"RG", "RETURN without GOSUB."},
    [ALTAIR_OD] = {"OD", "Out of data: READ has used up all the DATA."},
    [ALTAIR_FC] = {"FC", "Function call: a function or statement cannot take the value it was "
                         "given, or a file cannot be used."},
    [ALTAIR_OV] = {"OV", "Overflow: a number is larger than 1.70141E+38."},
    [ALTAIR_OM] = {"OM", "Out of memory: the work area is full."},
    [ALTAIR_UL] = {"UL", "Undefined line: there is no line with that number."},
    [ALTAIR_BS] = {"BS", "Bad subscript: one is too large, or there are too many or too few."},
    [ALTAIR_DD] = {"DD", "Double dimension: the array has a size already. Only two letters of a "
                         "name count."},
    [ALTAIR_DIVISION] = {"/0", "Division by zero."},
    [ALTAIR_ID] = {"ID", "Illegal direct: INPUT and DEF need a line number."},
    [ALTAIR_TM] = {"TM", "Type mismatch: a string and a number are mixed."},
    [ALTAIR_LS] = {"LS", "Long string: a string or a line has more than 255 characters."},
    [ALTAIR_CN] = {"CN", "Cannot continue: there has been an error or a change, or no run."},
    [ALTAIR_UF] = {"UF", "Undefined function: its DEF has not been run."},
    [ALTAIR_MO] = {"MO", "Missing operand: the statement ends where a value is needed."},
};

const FaultRule altair_faults[ALTAIR_FAULT_COUNT] = {
    [FAULT_EXTRA_TEXT] = {ALTAIR_SN, "There is more text after the end of the statement. A colon "
                                     "goes between two statements."},
    [FAULT_LINE_NUMBER_HIGH] = {ALTAIR_SN, "A line number must be from 0 to 65529."},
    [FAULT_DEFINITION_SYNTAX] = {ALTAIR_SN,
                                 "A definition is written DEF FNA(X)=X*X, with one parameter."},
    [MICROSOFT_THEN_EXPECTED] = {ALTAIR_SN, "IF needs THEN or GOTO after its condition."},
    [MICROSOFT_PROMPT] = {ALTAIR_SN, "A semicolon must follow the prompt: INPUT \"NAME\";N$."},
    [ALTAIR_RESTORE_LINE] = {ALTAIR_SN, "RESTORE takes no line number: it goes back to the first "
                                        "DATA."},
    [MICROSOFT_PRINT_ONLY] = {ALTAIR_SN, "TAB and SPC can only be items of a PRINT."},
    [MICROSOFT_BAD_ITEM] = {ALTAIR_SN, "A DATA item has text after its closing quotation mark."},

    [FAULT_NEXT_WITHOUT_FOR] = {ALTAIR_NF, "NEXT was reached with no FOR loop open. A subroutine "
                                           "cannot end its caller's loops."},
    [FAULT_NEXT_MISMATCH] = {ALTAIR_NF,
                             "No FOR loop is open on that variable. Ending or restarting "
                             "an outer loop closes those inside it."},
    [FAULT_RETURN_WITHOUT_GOSUB] = {ALTAIR_RG},
    [FAULT_FUNCTION_RETURN] = {ALTAIR_RG},
    [FAULT_OUT_OF_DATA] = {ALTAIR_OD},

    [FAULT_RANGE] = {ALTAIR_FC},
    [FAULT_LOGARITHM] = {ALTAIR_FC},
    [FAULT_SQUARE_ROOT] = {ALTAIR_FC},
    [FAULT_POWER] = {ALTAIR_FC},
    [FAULT_SUBSCRIPT_FAR] = {ALTAIR_FC},
    [FAULT_STRING_START] = {ALTAIR_FC},
    [FAULT_NO_ROUTINE] = {ALTAIR_FC, "USR has no code to run. POKE its address into locations 73 "
                                     "and 74, low byte first."},
    [ALTAIR_CASSETTE_FORM] = {ALTAIR_FC,
                              "CSAVE and CLOAD keep whole programs. There is no cassette "
                              "to check with ? or to hold an array with *."},
    [FAULT_NO_PROGRAM] = {ALTAIR_FC},
    [FAULT_BAD_PROGRAM] = {ALTAIR_FC},
    [FAULT_FILE_MISSING] = {ALTAIR_FC},
    [FAULT_FILE_EXISTS] = {ALTAIR_FC},
    [FAULT_FILE_NAME] = {ALTAIR_FC},
    [FAULT_FILE_TYPE] = {ALTAIR_FC},
    [FAULT_FILE_REFUSED] = {ALTAIR_FC},
    [FAULT_FILE_FULL] = {ALTAIR_FC},
    [FAULT_DISK] = {ALTAIR_FC},

    [FAULT_OVERFLOW] = {ALTAIR_OV, "A result is larger than 1.70141E+38."},
    [FAULT_HUGE_CONSTANT] = {ALTAIR_OV, "A number is larger than 1.70141E+38."},
    [FAULT_MEMORY] = {ALTAIR_OM},
    [FAULT_TOO_COMPLEX] = {ALTAIR_OM},
    [FAULT_PROGRAM_TOO_LARGE] = {ALTAIR_OM},
    [FAULT_NO_SUCH_LINE] = {ALTAIR_UL},
    [FAULT_NOTHING_TO_DELETE] = {ALTAIR_UL},
    [FAULT_RUN_ARGUMENT] =
        {ALTAIR_UL,
         "RUN stands alone, or takes a line number, or the name of a program from CATALOG."},
    [FAULT_SUBSCRIPT] = {ALTAIR_BS},
    [FAULT_SUBSCRIPT_COUNT] = {ALTAIR_BS},
    [FAULT_DIMENSIONED_TWICE] = {ALTAIR_DD,
                                 "The array already has a size, from a DIM or from being "
                                 "used. Only two letters of a name count."},
    [FAULT_DIVIDE_ZERO] = {ALTAIR_DIVISION},
    [FAULT_PROGRAM_ONLY] = {ALTAIR_ID},

    [FAULT_STRING_EXPECTED] = {ALTAIR_TM},
    [FAULT_NUMBER_EXPECTED] = {ALTAIR_TM},
    [FAULT_STRING_ARGUMENT] = {ALTAIR_TM},
    [FAULT_NUMBER_ARGUMENT] = {ALTAIR_TM},
    [FAULT_MIXED_TYPES] = {ALTAIR_TM},
    [FAULT_STRING_OPERATOR] = {ALTAIR_TM},
    [FAULT_LOOP_STRING] = {ALTAIR_TM},
    [ALTAIR_STRING_FUNCTION] = {ALTAIR_TM, "A defined function takes a number and gives a number."},
    [ALTAIR_CASSETTE_NAME] = {ALTAIR_TM, "The program's name is a string, so it needs quotation "
                                         "marks: CSAVE \"GAME\"."},

    [FAULT_STRING_TOO_LONG] = {ALTAIR_LS},
    [FAULT_LINE_TOO_LONG] = {ALTAIR_LS},
    [FAULT_CANNOT_CONTINUE] = {ALTAIR_CN, "Only a program that has stopped can be continued, and "
                                          "not after an error, CLEAR or a change to it."},
    [FAULT_UNDEFINED_FUNCTION] = {ALTAIR_UF, "No DEF of that function has been run. It must come "
                                             "before the call, and CLEAR forgets it."},
    [MICROSOFT_OPERAND_MISSING] = {ALTAIR_MO, "The statement ends where a value is needed."},
};
