/* An assembler for the CDP1802. Statements are added one at a time, then laid out, and then turned
 * into bytes and into text that other assemblers take. No call does more than a little work.
 *
 * A short branch that cannot reach is made a long one, so code need not know where pages end.
 *
 * A mistake is reported and left out. Once memory has run out, nothing more is added. */
#ifndef INTERP_RCA_COMPILER_ASSEMBLER_H
#define INTERP_RCA_COMPILER_ASSEMBLER_H

#include "interp/base/name_table.h"
#include "interp/rca_compiler/mnemonics.h"

enum {
    ASSEMBLER_LINE_SIZE = 400,
    ASSEMBLER_NAME_MAX = 31,
    ADDRESS_SPACE = 65536,
    PAGE_BYTES = 256,
};

/* A place in Assembler.text. 0 is the empty string. */
typedef uint32_t TextAt;

typedef struct {
    int32_t value;
    bool is_defined;
} Label;

typedef struct {
    const Mnemonic *mnemonic; /* NULL if it is only a label or a comment */
    uint32_t label;           /* an index plus one, or 0 */
    TextAt operand;
    TextAt comment;
    uint32_t address;
    uint16_t size;
    uint16_t extent; /* for FIT, the bytes up to its ENDFIT */
    uint16_t source;
    bool is_fixed;  /* a short branch that must stay short */
    bool is_inline; /* its operand is in RCA's notation, so it is written out as a number */
} Statement;

typedef enum {
    LAYOUT_PLACING,
    LAYOUT_WIDENING,
} LayoutStage;

typedef struct {
    LayoutStage stage;
    uint32_t next; /* statement */
    uint32_t address;
    unsigned passes;
    bool has_changed;
} Layout;

/* Set `heap`, `report` and `context`, and zero the rest. */
typedef struct {
    Heap *heap;
    void (*report)(void *context, unsigned source, const char *why);
    void *context;
    uint16_t source; /* the owner's number for where the next statements come from */

    VECTOR(Statement) statements;
    VECTOR(Label) labels;
    NameTable label_names; /* a name's number is its label's index plus one */
    VECTOR(char) text;
    uint32_t open_fit;   /* the index of a FIT that awaits its ENDFIT, plus one */
    uint32_t least_size; /* of the code, if no branch is made long */
    bool counts_bytes;   /* inline code has used $, so its branches are left as they are */
    bool exhausted;
    Layout layout;
} Assembler;

/* Adding: assembler.c. */

/* Adds one line: `LABEL: MNEMONIC operand ; comment`, in upper case. Each part may be left out. */
void assembler_add(Assembler *assembler, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds a statement from its parts. Any of them may be empty. */
typedef struct {
    const char *label, *mnemonic, *operand, *comment;
    bool is_inline;
} StatementText;
void assembler_add_parts(Assembler *assembler, StatementText parts);

/* Adds DB statements for any bytes, as strings where they can be. */
void assembler_add_bytes(Assembler *assembler, const char *bytes, size_t length);

/* Adds a line in the notation of RCA's ASM8: inline_assembly.c. */
void assembler_add_inline(Assembler *assembler, const char *line);

/* NULL if it has been neither used nor defined. */
const Label *assembler_find(const Assembler *assembler, const char *name, size_t length);

/* Gives up the room that was kept for more statements. There must be some already. */
void assembler_trim(Assembler *assembler);

void assembler_free(Assembler *assembler);

/* Laying out: layout.c. Call it until it returns true. More statements may then be added, and the
 * layout done again. Until the code is written out, a label that is not defined counts as zero. */
bool assembler_lay_out(Assembler *assembler);

/* For the assembler's other files. */

void assembler_complain(Assembler *assembler, unsigned source, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Finds or makes a label, and gives its index plus one; or 0 if memory has run out. */
uint32_t assembler_label(Assembler *assembler, const char *name, size_t length);

static inline const char *assembler_text(const Assembler *assembler, TextAt at)
{
    return at == 0 ? "" : assembler->text.items + at;
}

#endif
