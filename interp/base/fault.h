/* What can go wrong, in terms that no dialect owns. Each dialect maps these to its own errors, and
 * numbers faults of its own from FAULT_COUNT. */
#ifndef INTERP_BASE_FAULT_H
#define INTERP_BASE_FAULT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#define FAULTS(X) \
    X(NONE, "") \
    X(SYNTAX, "This statement is not written the way that BASIC expects; HELP shows its form.") \
    X(UNKNOWN_STATEMENT, "The line does not start with a statement or command; HELP lists them.") \
    X(EXTRA_TEXT, "There is more text after the end of the statement.") \
    X(OPERAND_EXPECTED, "A number, variable or function is missing from an expression.") \
    X(MISPLACED_SIGN, "A sign cannot follow another operator here; use parentheses: 2*(-3).") \
    X(VARIABLE_EXPECTED, "The name of a variable is needed here.") \
    X(EQUALS_EXPECTED, "An equals sign is missing.") \
    X(COMMA_EXPECTED, "A comma is missing.") \
    X(RELATION_EXPECTED, "IF needs a comparison, such as A>B.") \
    X(LINE_EXPECTED, "A line number is needed here.") \
    X(OPEN_EXPECTED, "An opening parenthesis is missing.") \
    X(CLOSE_EXPECTED, "A closing parenthesis is missing.") \
    X(CLOSE_UNEXPECTED, "There is a closing parenthesis with no opening one.") \
    X(OPEN_QUOTE, "A string has no closing quotation mark.") \
    X(CONSTANT_EXPECTED, "A number, or a string in quotes, is missing from the list.") \
    X(BAD_CONSTANT, "A number is badly formed.") \
    X(HUGE_CONSTANT, "A number is too large for this BASIC.") \
    X(TOO_MANY_OPERATORS, "An expression may have only one operator; use several LET statements.") \
    X(TOO_COMPLEX, "The expression is nested too deeply; split it into smaller ones.") \
    X(STRING_EXPECTED, "A number stands where a string is needed.") \
    X(NUMBER_EXPECTED, "A string stands where a number is needed.") \
    X(STRING_ARGUMENT, "The function needs a string, and was given a number.") \
    X(NUMBER_ARGUMENT, "The function needs a number, and was given a string.") \
    X(MIXED_TYPES, "A string and a number cannot be combined.") \
    X(INTEGER_EXPECTED, "Only an integer will do here, such as N% or the result of a comparison.") \
    X(STRING_OPERATOR, "Strings can only be joined with + or compared.") \
    X(ARGUMENT_COUNT, "A function was given the wrong number of arguments.") \
    X(PARAMETER_COUNT, "A function's arguments are not as many as in its DEF.") \
    X(DIRECT_ONLY, "This is a command: type it without a line number.") \
    X(PROGRAM_ONLY, "This statement works only in a program: give it a line number.") \
    X(LINE_TOO_LONG, "The line is too long.") \
    X(LINE_NUMBER_HIGH, "The line number is too large.") \
    X(LINE_NUMBER_LOW, "Line numbers start at 1.") \
    X(NOTHING_TO_DELETE, "There is no such line to delete.") \
    X(NO_SUCH_LINE, "There is no line with that number.") \
    X(NO_PROGRAM, "There is no program; type or load one first.") \
    X(RUN_ARGUMENT, "RUN stands alone. LOAD a saved program first.") \
    X(NO_END, "The program ran past its last line; it needs an END.") \
    X(BAD_PROGRAM, "The file does not hold a program.") \
    X(PROGRAM_TOO_LARGE, "The program is too large for your work area.") \
    X(LINES_OVERLAP, "The lines to append must all come after those of the program.") \
    X(CANNOT_CONTINUE, "Only a program that was stopped, and not changed since, can be continued.") \
    X(INTERRUPTED, "The program was interrupted.") \
    X(TIMED_OUT, "No reply came in the time that was allowed.") \
    X(MEMORY, "The work area is full: look for a huge array, or a subroutine that never returns.") \
    X(OVERFLOW, "A result is too large for this BASIC.") \
    X(DIVIDE_ZERO, "A number was divided by zero.") \
    X(LOGARITHM, "Only a number above zero has a logarithm.") \
    X(SQUARE_ROOT, "A negative number has no square root.") \
    X(POWER, "A negative number cannot be raised to that power.") \
    X(RANGE, "A value is out of range.") \
    X(SUBSCRIPT, "A subscript is outside the array.") \
    X(SUBSCRIPT_FAR, "A subscript is negative or far too large.") \
    X(SUBSCRIPT_COUNT, "The array has a different number of subscripts.") \
    X(NOT_DIMENSIONED, "An array must have a DIM before it is used.") \
    X(DIMENSIONED_TWICE, "This array or string already has a size, from a DIM or from being used.") \
    X(BAD_DIMENSION, "That is not a size that an array or string can have.") \
    X(STRING_TOO_LONG, "A string has grown too long.") \
    X(STRING_START, "The first character of a string is number 1.") \
    X(RETURN_WITHOUT_GOSUB, "RETURN was reached with no GOSUB to return to.") \
    X(GOSUB_DEPTH, "Too many GOSUBs are waiting for their RETURN.") \
    X(LOOP_VARIABLE, "A loop needs a simple numeric variable.") \
    X(LOOP_ELEMENT, "A loop cannot count with an element of an array.") \
    X(LOOP_STRING, "A loop cannot count with a string variable.") \
    X(LOOP_PRECISE, "A loop cannot count with a double-precision variable.") \
    X(LOOP_EQUALS, "An equals sign must follow the loop's variable.") \
    X(LOOP_SYNTAX, "FOR is written FOR I=1 TO 9, and may end with STEP 2.") \
    X(LOOP_OVERFLOW, "The loop's integer variable cannot go beyond 32767, or below -32768.") \
    X(LOOP_DEPTH, "Too many FOR loops are open; jumping out of one leaves it open.") \
    X(NEXT_WITHOUT_FOR, "NEXT was reached with no FOR loop open.") \
    X(NEXT_MISMATCH, "This NEXT does not belong to the FOR loop that is open.") \
    X(FOR_WITHOUT_NEXT, "This FOR has no NEXT.") \
    X(WHILE_WITHOUT_WEND, "This WHILE has no WEND.") \
    X(WEND_WITHOUT_WHILE, "WEND was reached, but its WHILE loop is not open.") \
    X(ON_SYNTAX, "ON is written ON N GOTO 100,200 or ON N GOSUB 100,200.") \
    X(ON_RANGE, "The value after ON does not pick one of its line numbers.") \
    X(DEFINITION_SYNTAX, "A definition is written DEF FNA(X)=X*X.") \
    X(DEFINITION_EQUALS, "An equals sign must follow the function's parameters.") \
    X(FUNCTION_SYNTAX, "A function is called as FNA(X).") \
    X(UNDEFINED_FUNCTION, "No DEF defines that function.") \
    X(DEFINED_TWICE, "Two DEF statements define the same function.") \
    X(FUNCTION_RETURN, "RETURN takes a value at the end of a function, and none after GOSUB.") \
    X(OUT_OF_DATA, "READ has used up all the DATA.") \
    X(DATA_NOT_NUMBER, "READ wants a number, but the next DATA item is not one.") \
    X(DATA_NOT_STRING, "READ wants a string, but the next DATA item is a number.") \
    X(NO_ROUTINE, "No routine with that number is loaded.") \
    X(ROUTINE_ARGUMENT, "The routine was given the wrong arguments.") \
    X(FILE_MISSING, "There is no such file.") \
    X(FILE_EXISTS, "There is already a file of that name.") \
    X(FILE_NAME, "That is not a file name.") \
    X(FILE_TYPE, "The file is of another type.") \
    X(FILE_REFUSED, "The file cannot be used.") \
    X(FILE_FULL, "The file cannot grow any larger.") \
    X(FILE_END, "There is nothing more to read in the file.") \
    X(FILE_RECORD, "A line of the file is too long to read.") \
    X(FILE_LOCKED, "Another channel or terminal has locked that block of the file.") \
    X(FIELD_OVERFLOW, "That is more than the file's record holds.") \
    X(USING_NO_FIELD, "The format after USING has no field, such as ##.##, to put a value in.") \
    X(USING_TYPE, "A string has met a number's field in the format, or a number a string's.") \
    X(DISK, "The disk failed.")
/* clang-format on */

#define X(name, why) FAULT_##name,
enum {
    FAULTS(X) FAULT_COUNT
};
#undef X

typedef int Fault;

/* One of the errors in the dialect's manual. */
typedef struct {
    const char *name; /* as it is printed */
    const char *meaning;
} ErrorKind;

typedef struct {
    uint16_t error;  /* an index into the errors; the first is for any fault not listed */
    const char *why; /* NULL for the fault's usual explanation */
} FaultRule;

typedef struct {
    const ErrorKind *kinds; /* there may be gaps, with no name */
    size_t count;
    const FaultRule *faults; /* indexed by Fault */
    bool are_numbered;       /* a program knows each by its index, which is not printed */
} ErrorRules;

/* The dialect's explanation of a fault, or else the usual one. */
const char *fault_explain(const ErrorRules *errors, Fault fault);

#endif
