/* The tables in which a dialect describes its language. Each feeds both the parser and HELP, and
 * ends with an entry that has no name. */
#ifndef INTERP_COMPILE_SYNTAX_H
#define INTERP_COMPILE_SYNTAX_H

#include "interp/text/scanner.h"
#include "interp/vm/types.h"
#include "interp/vm/variables.h"

typedef struct Compiler Compiler;

/* Where a keyword may stand. */
enum {
    IN_PROGRAM = 1,
    IN_DIRECT = 2,
    ANYWHERE = IN_PROGRAM | IN_DIRECT,
    IS_COMMAND = 4,
    NEEDS_NO_CODE = 8,   /* it can run without compiling the program, which may not fit in memory */
    YIELDS_TO_HOST = 16, /* a form that it does not take is for the host's command */
    COMMAND = IN_DIRECT | IS_COMMAND | NEEDS_NO_CODE,
};

typedef struct {
    const char *name; /* the longest that matches is taken */
    void (*compile)(Compiler *compiler);
    unsigned use;
    const char *form;
    const char *help; /* NULL for a second spelling */
} Keyword;

typedef struct Builtin Builtin;

/* A function's value is a string if its name ends in $. */
struct Builtin {
    const char *name;

    /* N for a number and S for a string, in lower case if it may be left out; then * if the last
     * may be repeated. I and P are for a number that is first made an integer, or precise. A is for
     * anything, and is NO_REGISTER if it is a string. NULL if the dialect parses it, and it is here
     * only for HELP. */
    const char *arguments;

    /* The native puts a number in register a. Strings come and go by the string stack. Numeric
     * arguments are in b and c, or NO_REGISTER if left out; with fewer than two, c is the variant.
     * If there can be more than two, they are in the registers from b, and c says how many. If this
     * is NULL, the variant is an Opcode that does the work in line. */
    NativeFunction native;
    int variant;

    const char *form;
    const char *help;
    Opcode shortcut; /* for the native, if it has one */
    bool is_dummy;   /* its arguments are checked for their form, and never worked out */

    NumberType type;   /* of its value */
    bool gives_string; /* though its name does not say so */
    bool cuts_string;  /* likewise; and the native finds its first argument by the StringSource in a
                        */

    /* If not NULL, this is called when the one argument is precise, and gives a precise number or
     * a string. */
    NativeFunction for_precise;

    /* If not NULL, this checks the arguments and emits the code, in place of all the above. They
     * are the operands from `depth` up. */
    void (*apply)(Compiler *compiler, const Builtin *builtin, int depth);
};

typedef enum {
    INFIX_ARITHMETIC, /* the variant is an Arithmetic */
    INFIX_RELATION,   /* the variant is a Relation */
    INFIX_LOGIC,      /* OP_BOTH or OP_EITHER, with any number but 0 as true */
    INFIX_NATIVE,     /* the variant is its shortcut, if it has one */
    PREFIX_PLUS,      /* the variant is whether it may stand before a string */
    PREFIX_MINUS,
    PREFIX_IS_ZERO,
    PREFIX_NATIVE, /* as for an infix */
} OperatorForm;

enum {
    PRECEDENCE_WHOLE = 1, /* of a prefix that takes all the rest as a new expression */
    ONLY_AT_START = 255,
};

/* The first that matches is taken. */
typedef struct {
    const char *name;
    OperatorForm form;
    uint8_t precedence; /* higher binds tighter; equals go from left to right */
    uint8_t follows;    /* a prefix may follow only operators of at least this precedence */
    int variant;
    NativeFunction native;
    NumberType type;             /* of what the native gives; it is never given a precise number */
    NativeFunction for_integers; /* if not NULL, it gives an integer when both operands are */
    bool needs_integers;         /* any other operand is a mistake */
    NativeFunction for_strings;  /* of a relation that has a native, and so no Relation */
} Operator;

typedef struct {
    char text[NAME_MAX_LENGTH + 1]; /* in upper case */
    bool is_string;
    bool takes_subscripts; /* a parenthesis after it would be its own */
} Name;

/* Gives the fault to raise for a mistake that the compiler has just come to. */
typedef Fault (*RefineFault)(const Compiler *compiler, Fault fault);

typedef struct {
    ScanRules scan;
    const Keyword *keywords;
    const Builtin *builtins;
    const Operator *operators;
    bool one_operator;           /* in each expression, which has no parentheses of its own */
    bool signs_take_powers;      /* even after a power: 2^-3^2 is 2^-(3^2) */
    bool has_functions;          /* FN starts the name of a defined function */
    bool has_bare_functions;     /* one may have no parameters, and then has no parentheses */
    bool functions_need_program; /* they cannot be called in a typed line */
    bool lists_onward;           /* LIST with one number goes on to the end */
    bool lists_with_dash;        /* LIST 10-20 is LIST 10,20 */
    bool list_needs_program;
    bool shares_parameters; /* they are the variables of the same name, saved across the call */

    /* Natives for A$(b) and A$(b,c), with the variable in a: to push that part, and to pop into it.
     * If they are NULL, subscripts pick from an array of strings. */
    NativeFunction get_part;
    NativeFunction set_part;

    /* Required. Reads a variable's name, or takes nothing and returns false. */
    bool (*scan_name)(Scanner *scanner, Name *name);

    /* Gives a name that has been read the ending for its type, if that depends on the program. */
    void (*complete_name)(const Compiler *compiler, Name *name);

    /* Reads the line that GOTO, GOSUB or THEN names, and sees to what follows. Without it, that is
     * a plain number. */
    int32_t (*destination)(Compiler *compiler);

    /* Tried first wherever an operand is due. True if it has compiled one, or failed. */
    bool (*operand)(Compiler *compiler);

    /* Sees each array and defined function that is named, with its subscripts or arguments as the
     * operands from `depth` up. */
    void (*note_use)(Compiler *compiler, const Name *name, SymbolClass class, int depth);

    /* Compiles a whole line. Without it, a line is one statement. */
    void (*line)(Compiler *compiler);

    /* Compiles a statement that starts with no keyword. Without it, that is an error. */
    void (*unnamed)(Compiler *compiler);

    /* Compiles what happens past the last line. Without it, the program ends. */
    void (*past_end)(Compiler *compiler);

    /* For a dialect whose error depends on where the mistake stands. */
    RefineFault refine;

    /* Frees Compilation.own, which is not NULL. */
    void (*free_own)(Heap *heap, void *own);
} Syntax;

/* Takes the longest keyword that is next, or returns NULL. */
const Keyword *syntax_find_keyword(const Syntax *syntax, Scanner *scanner);

/* For scan_name hooks: reads a letter, then a digit and a dollar sign as far as they are allowed.
 * The name takes subscripts unless the caller says otherwise. */
enum {
    NAME_DIGIT = 1,
    NAME_STRING = 2,
    NAME_STRING_DIGIT = 4
};
bool syntax_short_name(Scanner *scanner, unsigned allowed, Name *name);

#endif
