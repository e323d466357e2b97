/* One line of a program as bytecode, from the rca dialect's own parser. This holds all that the
 * compiler's language has differently. */
#ifndef INTERP_RCA_COMPILER_PARSER_H
#define INTERP_RCA_COMPILER_PARSER_H

#include "interp/dialects/dialect.h"
#include "interp/rca_compiler/rca_compiler.h"

enum {
    KEYWORD_ROOM = 48,
    TABLE_ENTRIES_MAX = BASIC_LINE_MAX / 2,
};

/* The native that a ! line compiles to. Its text is the string before it. */
#define ASSEMBLY_NATIVE "assembly"

typedef enum {
    LINE_STATEMENTS,
    LINE_TABLE, /* of the lines that a computed jump may go to */
    LINE_BAD,
} LineKind;

typedef struct {
    LineKind kind;
    Entry entry;

    /* LINE_STATEMENTS. A jump's c is a line number; or if it is negative, it skips the rest. */
    const Instruction *instructions;
    uint32_t count;

    /* LINE_TABLE. */
    int32_t table[TABLE_ENTRIES_MAX];
    uint32_t table_count;
    bool ends_table;

    /* LINE_BAD: the original's message, and the cause. */
    const char *message;
    char why[BASIC_WHY_MAX];
} ParsedLine;

typedef struct {
    Machine machine; /* only to hold the code; nothing is run */
    Compilation compilation;
    Syntax syntax;
    Keyword keywords[KEYWORD_ROOM];
} LineParser;

/* Sets up a zeroed parser, which must then stay where it is. */
void parser_init(LineParser *parser, Heap heap);
void parser_free(LineParser *parser);

/* The result lasts until the next call. False if memory ran out. */
bool parser_read(LineParser *parser, const char *text, ParsedLine *line);

/* For an instruction of the last line: the name of its native, or "" if it is another opcode. */
const char *parser_native_name(const LineParser *parser, const Instruction *instruction);

/* Whether it is GOTO, GOSUB or IF. */
bool parser_is_jump(const Instruction *instruction);

/* The letter of the variable that a register is. */
char parser_variable(const LineParser *parser, Register place);

#endif
