#include "interp/dialects/lll/lll.h"

/* The index is the error's number. The first is for every fault that is not listed below. */
const ErrorKind lll_errors[LLL_ERROR_COUNT] = {
    {"08"},
    {"01", "The program ran past its last line with no END."},
    {"02", "The statement does not start with a keyword."},
    {"03", "END is not the last line."},
    {"04", "A line number to go to is badly formed."},
    {"05", "There is no such line to go to."},
    {"06", "A character is not expected where it stands."},
    {"07", "The statement is not finished."},
    {"08", "The statement is badly formed."},
    {"09", "A number is badly formed, or too large."},
    {"10", "GET is assigned to, or PUT is read."},
    {"11", "An array has had a DIM already."},
    {"12", "An array is used before its DIM."},
    {"13", "A subscript or a port is out of range."},
    {"14", "IF has no comparison, or one that is not allowed."},
    {"15", "CALL names a routine that is not loaded."},
    {"16", "FOR needs a simple variable and an equals sign."},
    {"17", "FOR is badly formed around TO or STEP."},
    {"18", "More than twenty FOR loops are open."},
    {"19", "NEXT has no FOR."},
    {"20", "NEXT is not for the innermost loop."},
    {"21", "FOR or NEXT has something else in place of its variable."},
    [LLL_MEMORY_FULL] = {"MEMORY FULL", "The work area is full."},
};

const FaultRule lll_faults[LLL_FAULT_COUNT] = {
    [FAULT_NO_END] = {1, "The program ran past its last line; that must be END."},
    [FAULT_UNKNOWN_STATEMENT] =
        {2, "The line does not start with a statement or command. An assignment needs LET."},
    [FAULT_DIRECT_ONLY] = {2},
    [LLL_AFTER_END] = {3, "END must be the last line; use STOP elsewhere."},
    [FAULT_LINE_EXPECTED] = {4},
    [LLL_LINE_HIGH] = {4, "A line number is at most 32767."},
    [FAULT_NO_SUCH_LINE] = {5},
    [LLL_CHARACTER] = {6, "A PRINT item cannot start with that character, and items need a comma "
                          "or semicolon between them."},
    [LLL_PARENTHESIS] = {8, "An expression has no parentheses; use several LET statements."},
    [FAULT_MISPLACED_SIGN] = {8, "A minus sign can only start an expression: -3*2, not 2*-3."},
    [FAULT_EXTRA_TEXT] = {8, "The line goes on too far. There is only one of + - * / in an "
                             "expression, and no function but GET."},
    [LLL_NO_CHOICE] = {8, "Nothing was done; the program is still there."},
    [FAULT_RUN_ARGUMENT] = {8, "RUN stands alone, or with the name of a program from CATALOG. It "
                               "starts at the first line."},
    [LLL_UNFINISHED] = {7, "The statement stops short."},
    [FAULT_OPEN_QUOTE] = {7},
    [FAULT_BAD_CONSTANT] = {9},
    [FAULT_HUGE_CONSTANT] = {9},
    [LLL_FUNCTION] = {10, "GET(port) can only be read, and PUT(port) only be given a value."},
    [FAULT_DIMENSIONED_TWICE] = {11},
    [FAULT_NOT_DIMENSIONED] = {12},
    [FAULT_SUBSCRIPT] = {13},
    [FAULT_RANGE] = {13},
    [FAULT_OVERFLOW] = {13},
    [FAULT_BAD_DIMENSION] = {8, "DIM is written DIM A(10), with a whole number from 1 up."},
    [FAULT_RELATION_EXPECTED] = {14, "IF needs one of = <> < <= > >= between two expressions."},
    [FAULT_NO_ROUTINE] = {15},
    [FAULT_LOOP_EQUALS] = {16},
    [FAULT_LOOP_ELEMENT] = {16},
    [FAULT_LOOP_SYNTAX] = {17},
    [LLL_AFTER_LOOP] = {17, "FOR ends with its limit, or with STEP and a size."},
    [FAULT_LOOP_DEPTH] = {18},
    [FAULT_NEXT_WITHOUT_FOR] = {19},
    [FAULT_NEXT_MISMATCH] =
        {20, "This NEXT is not for the innermost loop; jumping out of a loop leaves it open."},
    [FAULT_LOOP_VARIABLE] = {21},
    [FAULT_MEMORY] = {LLL_MEMORY_FULL},
    [FAULT_PROGRAM_TOO_LARGE] = {LLL_MEMORY_FULL},
};

bool lll_ends_in(Scanner rest, const char *word, size_t least)
{
    size_t count = 0;
    while (word[count] != '\0' && scan_char(&rest, word[count]))
        count++;
    return count >= least && scan_peek(&rest) == '\0';
}

Fault lll_refine_fault(const Compiler *compiler, Fault fault)
{
    Scanner rest = compiler->scan;
    switch (fault) {
    case FAULT_VARIABLE_EXPECTED:
    case FAULT_OPERAND_EXPECTED:
    case FAULT_EQUALS_EXPECTED:
    case FAULT_OPEN_EXPECTED:
    case FAULT_CLOSE_EXPECTED:
    case FAULT_RELATION_EXPECTED:
    case FAULT_LINE_EXPECTED:
    case FAULT_LOOP_VARIABLE:
    case FAULT_LOOP_EQUALS:
        return scan_peek(&rest) == '\0' ? LLL_UNFINISHED : fault;
    case FAULT_LOOP_SYNTAX:
        return lll_ends_in(rest, "TO", 0) ? LLL_UNFINISHED : fault;
    default:
        return fault;
    }
}
