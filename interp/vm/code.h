/* Compiled code: the stored program, then the line that was typed, then any fragment that a running
 * statement compiles for itself. */
#ifndef INTERP_VM_CODE_H
#define INTERP_VM_CODE_H

#include "interp/base/heap.h"
#include "interp/number/number.h"
#include "interp/vm/failure.h"
#include "interp/vm/opcodes.h"

/* The outcomes of a comparison that make it true. */
typedef enum {
    RELATION_LT = 1,
    RELATION_EQ = 2,
    RELATION_LE = 3,
    RELATION_GT = 4,
    RELATION_NE = 5,
    RELATION_GE = 6,
    RELATION_ANY = 7,
} Relation;

static inline bool relation_holds(unsigned relation, int64_t order)
{
    return (relation >> ((order >= 0) + (order > 0))) & 1;
}

/* Constants have negative numbers, temporaries come next, and variables after them. */
typedef int32_t Register;

enum {
    TEMPORARY_COUNT = 64,
    NO_REGISTER = INT32_MIN
};

typedef uint32_t Address;

typedef struct {
    uint8_t opcode;
    bool is_forwarded; /* its left operand is register a of the instruction before */
    union {
        uint16_t x;
        DecimalHints hints; /* for arithmetic, which has no other use for x */
    };
    int32_t a, b, c;
} Instruction;

/* An instruction written in C. One that waits is run again from the top, so it must not have
 * changed anything yet, or must have noted how far it got in machine->progress. */
typedef Step (*NativeFunction)(Machine *machine, const Instruction *instruction);

typedef struct {
    NativeFunction run;
    const char *name; /* for the disassembler */
    Opcode shortcut;  /* one that does the common case of a dialect's own native, or NO_SHORTCUT */
} Native;

#define NO_SHORTCUT OP_TICK
#define NATIVE(function) ((Native){function, #function, NO_SHORTCUT})
#define NATIVE_WITH(opcode, function) ((Native){function, #function, opcode})

/* Where an instruction came from. */
typedef struct {
    uint16_t line;
    uint8_t column;
    bool typed : 1; /* it has no line */
    bool starts_line : 1;
    bool blames_caller : 1; /* it is in a function whose faults show where that was called */
} Origin;

/* A string constant, as a place in Code.text. */
typedef struct {
    uint32_t start;
    uint32_t length;
} Literal;

typedef struct {
    Value number;
    Literal text;
    uint16_t line;
    uint8_t column;
    bool is_number, is_string; /* an item without quotes can be both */
    Fault fault;               /* raised when READ gets here */
} Datum;

typedef struct {
    uint16_t number;
    Address address;
} LineStart;

/* Names a statement in a way that outlasts its code: its line times BOOKMARK_FACTOR, plus how many
 * come before it there. */
typedef uint32_t Bookmark;

enum {
    BOOKMARK_FACTOR = 2048,
    BOOKMARK_PAST_END = UINT16_MAX * BOOKMARK_FACTOR,
    BOOKMARK_TYPED = BOOKMARK_PAST_END + BOOKMARK_FACTOR
};

/* A dialect notes its statements if it can go back to one, or compile a program as that runs. */
typedef struct {
    Address address;
    Bookmark bookmark;
    uint16_t head;  /* how far back is the statement that it is part of; 0 if it is its own */
    bool ends_line; /* to come to it from the one before is to leave the line */
} StatementStart;

enum {
    RECENT_LINE_COUNT = 61
};

typedef struct {
    VECTOR(Instruction) instructions;
    VECTOR(Origin) origins;
    VECTOR(Native) natives;
    VECTOR(char) text;
    VECTOR(Datum) data;
    VECTOR(StatementStart) statements;
    VECTOR(LineStart) lines;                  /* in order */
    uint16_t recent_lines[RECENT_LINE_COUNT]; /* by a hash of its number, where a line may be */
} Code;

/* The first instruction always ends the run quietly, so it is a safe place to send any jump. */
enum {
    ADDRESS_DONE = 0
};

static inline Origin code_origin(const Code *code, Address address)
{
    return address < code->origins.count ? code->origins.items[address] : (Origin){.typed = true};
}

/* Where a line's code starts, or NULL if there is no such line. */
const LineStart *code_find_line(const Code *code, int64_t number);

/* The same, but quicker for a line that has been asked for lately, as by a computed GOTO. */
static inline const LineStart *code_find_line_again(Code *code, int32_t number)
{
    uint16_t *recent = &code->recent_lines[(uint32_t)number % RECENT_LINE_COUNT];
    if (*recent < code->lines.count && code->lines.items[*recent].number == number)
        return &code->lines.items[*recent];
    const LineStart *line = code_find_line(code, number);
    if (line != NULL)
        *recent = (uint16_t)(line - code->lines.items);
    return line;
}

/* The statement that an instruction belongs to, or NULL if there is none. */
const StatementStart *code_statement_at(const Code *code, Address address);

/* The first statement that is at the bookmark or after it, or NULL. */
const StatementStart *code_find_statement(const Code *code, Bookmark bookmark);

void code_free(Heap *heap, Code *code);

#endif
