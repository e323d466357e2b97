/* The one list of opcodes, from which come the enum, the run loop's table and the disassembler.
 * Beside each are the operands that it uses. Of those, a, b and c are registers, and > is an
 * address in c. In x there is an array for A, a Relation for R, and a Native for N. */
#ifndef INTERP_VM_OPCODES_H
#define INTERP_VM_OPCODES_H

/* clang-format off */
#define OPCODES(X) \
    /* Those up to NATIVE always check the budget. */ \
    X(TICK, "")        /* nothing else */ \
    X(JUMP, ">")       /* go to the address */ \
    X(GOSUB, ">")      /* the same, to come back */ \
    X(RETURN, "")      \
    X(BRIEF, "N")      /* as NATIVE, for one that never waits, jumps or compiles */ \
    X(NATIVE, "N")     /* call a C function, which gives the operands their meaning */ \
    \
    X(MOVE, "ab")      /* a = b */ \
    X(ADD, "abc")      /* a = b + c; these four are in the order of Arithmetic */ \
    X(SUBTRACT, "abc") \
    X(MULTIPLY, "abc") \
    X(DIVIDE, "abc")   \
    X(NEGATE, "ab")    /* a = -b */ \
    X(FLOOR, "ab")     /* a = the largest whole number not above b */ \
    X(QUOTIENT, "abc") /* DIVIDE and then FLOOR */ \
    X(RELATE, "abRc")  /* a = whether b stands to c in the relation */ \
    X(BOTH, "abc")     /* a = whether b and c are true, when each is the result of a relation */ \
    X(EITHER, "abc")   \
    X(IF_EQ, "ab>")    /* go to the address if a = b */ \
    X(IF_NE, "ab>")    \
    X(IF_LT, "ab>")    \
    X(IF_LE, "ab>")    \
    X(FOR, "abc")      /* open a loop on a, to b by steps of c */ \
    X(NEXT, "a")       /* step the loop on a, or the innermost if that is NO_REGISTER; \
                          b is a, or else the variable that it last stepped */ \
    X(PAIRED_NEXT, "b") /* NEXT on b, for the loop whose body is at c and no other */ \
    X(STEP, "ab>")     /* step a by b + 1 and go to the address, unless that would pass b */ \
    X(WHILE, "")       /* open a loop that has no variable, in the statement at c */ \
    X(WEND, "")        /* go to address b, if that loop is open */ \
    X(LEAVE, "")       /* close it */ \
    X(GET1, "aAb")     /* a = array(b) */ \
    X(SET1, "aAb")     /* array(b) = a */ \
    X(GET2, "aAbc")    /* a = array(b, c) */ \
    X(SET2, "aAbc")    /* array(b, c) = a */ \
    \
    /* ADD and SUBTRACT of a whole constant of 16 bits, which keep a binary number in range. */ \
    X(COUNT_UP, "abc") \
    X(COUNT_DOWN, "abc") \
    \
    /* For the other types of number, in the order of Arithmetic again. */ \
    X(INTEGER_ADD, "abc") \
    X(INTEGER_SUBTRACT, "abc") \
    X(INTEGER_MULTIPLY, "abc") \
    X(TO_INTEGER, "ab") \
    X(PRECISE_ADD, "aP") /* P is b and c, as precise numbers */ \
    X(PRECISE_SUBTRACT, "aP") \
    X(PRECISE_MULTIPLY, "aP") \
    X(PRECISE_DIVIDE, "aP") \
    X(PRECISE_ORDER, "aP") /* a = the sign of b - c, as a usual number */ \
    \
    /* Shortcuts. Each stands for the Native in x, whose common case it does in line. */ \
    X(ABS, "ab")       \
    X(SIGN, "ab")      \
    X(ROOT, "ab")      \
    X(SQUARE, "ab")    \
    X(CUBE, "ab")      \
    X(POWER, "abc")    \
    X(FUNCTION, "abM") /* as maths_function; M is the Maths in c */ \
    X(MODULO, "abc")   \
    X(INTEGER_DIVIDE, "abc") /* as types_divide */ \
    X(REMAINDER, "abc") /* as types_remainder */ \
    X(AND, "abc")      /* bit by bit, on 16 bits */ \
    X(OR, "abc")       \
    X(XOR, "abc")      \
    X(SURE_DIVIDE, "abc") /* those five, in order, on operands that are known to be integers */ \
    X(SURE_REMAINDER, "abc") \
    X(SURE_AND, "abc") \
    X(SURE_OR, "abc")  \
    X(SURE_XOR, "abc") \
    X(MAX, "ab")       /* of the c registers from b */ \
    X(MIN, "ab")       \
    X(NOT, "ab")       \
    X(GETN, "N")       /* as array_get, in an array of numbers */ \
    X(SETN, "N")       \
    X(READ, "a")       \
    X(ON, "b")         /* as control_on */ \
    X(KEEP, "")        /* as control_keep_finished */ \
    X(CALL, "aF")      /* as control_call; F is the function in b */ \
    X(RESULT, "b")     /* as control_return_value */

/* The opcodes that can take their left operand straight from the instruction before, and which
 * register that is. */
#define FORWARDABLE(X) \
    X(MOVE, b) X(ADD, b) X(SUBTRACT, b) X(MULTIPLY, b) X(DIVIDE, b) X(QUOTIENT, b) X(NEGATE, b) \
    X(FLOOR, b) X(RELATE, b) X(IF_EQ, a) X(IF_NE, a) X(IF_LT, a) X(IF_LE, a) X(GET1, b) X(SET1, a) \
    X(GET2, b) X(SET2, a) X(ABS, b) X(SIGN, b) X(ROOT, b) X(SQUARE, b) X(CUBE, b) X(POWER, b) \
    X(FUNCTION, b) X(MODULO, b) X(AND, b) X(OR, b) X(XOR, b) X(NOT, b) X(ON, b) X(RESULT, b) \
    X(INTEGER_ADD, b) X(INTEGER_SUBTRACT, b) X(INTEGER_MULTIPLY, b) X(TO_INTEGER, b) \
    X(INTEGER_DIVIDE, b) X(REMAINDER, b) X(SURE_DIVIDE, b) X(SURE_REMAINDER, b) X(SURE_AND, b) \
    X(SURE_OR, b) X(SURE_XOR, b) X(COUNT_UP, b) X(COUNT_DOWN, b)

#define X(name, operands) OP_##name,
typedef enum {
    OPCODES(X)
} Opcode;
#undef X
/* clang-format on */

#endif
