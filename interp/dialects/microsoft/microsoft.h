/* What Microsoft's BASICs have in common. MachineRules.variant has each one's MicrosoftRelease. */
#ifndef INTERP_DIALECTS_MICROSOFT_MICROSOFT_H
#define INTERP_DIALECTS_MICROSOFT_MICROSOFT_H

#include "interp/dialects/dialect.h"
#include "interp/dialects/microsoft/numbers.h"

/* Before BASIC-80, GOTO is the one keyword that blanks do not break. */
#define MICROSOFT_GOTO "G O T O"

enum {
    MICROSOFT_HIGHEST_LINE = 65529,
    MICROSOFT_STRING_MAX = 255,
    MICROSOFT_NARROWEST = 15
};

/* A dialect numbers its own faults from the last of these. */
enum {
    MICROSOFT_OPERAND_MISSING = FAULT_COUNT,
    MICROSOFT_THEN_EXPECTED,
    MICROSOFT_PROMPT,
    MICROSOFT_PRINT_ONLY,
    MICROSOFT_BAD_ITEM,
    MICROSOFT_FAULT_COUNT,
};

typedef struct {
    double last; /* 0 until RND is first used */
    unsigned multiplier;
    int count; /* of calls since the last nudge */
} MicrosoftRandom;

/* What the console's serial card has received. */
typedef struct {
    uint8_t key;
    bool is_unread;
} MicrosoftConsole;

/* A dialect's own state starts with this. */
typedef struct {
    MicrosoftRandom random;
    MicrosoftConsole console;

    /* Those lately used in lines with no number, each with a comma after it; for the warnings. */
    char typed_names[BASIC_LINE_MAX + 1];
} Microsoft;

static inline MicrosoftRelease microsoft_release(const Machine *machine)
{
    return (MicrosoftRelease)machine->rules->variant;
}

/* words.c */

/* A keyword, a string in quotes, or else one character. Where keywords are whole words, so is a
 * name or a number. */
typedef struct {
    const char *keyword; /* as it is in the scanner's list, or NULL */
    size_t start;
    size_t verbatim; /* from here to the scanner is a string, a remark, or the text after DATA */
} MicrosoftToken;

MicrosoftToken microsoft_take_token(Scanner *scanner);
bool microsoft_token_has(MicrosoftToken token, const char *keyword);

/* A statement ends at a colon or the line's end, and at ELSE or an apostrophe if it has them. */
bool microsoft_sees_statement_end(Scanner scanner);
void microsoft_skip_statement(Scanner *scanner);

/* Reads a name of which two characters count. */
bool microsoft_scan_name(Scanner *scanner, Name *name);

/* Writes a token in capitals, and returns the end of what it wrote. */
char *microsoft_spell_token(MicrosoftToken token, const Scanner *after, char *out);

/* statements.c */
bool microsoft_at_statement_end(Compiler *compiler);
void microsoft_expect_statement_end(Compiler *compiler);

/* After a mistake in the statement that has `start` in it, goes on compiling at its end. */
void microsoft_recover(Compiler *compiler, Scanner start);

/* Compiles the string that is next, which the end of the line closes as well as a quote does. */
void microsoft_push_quoted(Compiler *compiler);
bool microsoft_take_operand(Compiler *compiler);
void microsoft_compile_unnamed(Compiler *compiler);
void microsoft_compile_dim(Compiler *compiler);
void microsoft_compile_stop(Compiler *compiler);
void microsoft_compile_return(Compiler *compiler);

/* flow.c */
int32_t microsoft_expect_destination(Compiler *compiler);

/* Whether a jump to a possible line is next; if so, goes on to its number. */
bool microsoft_accept_jump(Compiler *compiler);
void microsoft_compile_on(Compiler *compiler);
void microsoft_compile_next(Compiler *compiler);
void microsoft_forget_functions(Machine *machine);

/* print.c. The number is in a, and its NumberType in b. */
Step microsoft_print_number(Machine *machine, const Instruction *instruction);
Step microsoft_print_comma(Machine *machine, const Instruction *instruction);

/* A byte counts the columns. Under WIDTH 255 it stops at the top, and in a file it goes round. */
uint8_t microsoft_column(const Head *head);

/* As before BASIC-80: a is a column if b is set, and otherwise a count. */
Step microsoft_print_padding(Machine *machine, const Instruction *instruction);
void microsoft_compile_null(Compiler *compiler);

/* items.c */

/* One of the things in a reply, or after DATA. */
typedef struct {
    char text[BASIC_LINE_MAX + 1];
    size_t length;
    bool is_quoted;
    bool is_sound; /* nothing follows its closing quote */
} MicrosoftItem;

/* Leaves the scanner at the one of `stops`, or the line's end, that comes after the item. */
void microsoft_take_item(const Machine *machine, Scanner *scanner, const char *stops,
                         MicrosoftItem *item);

/* The same, from the reply. */
void microsoft_take_reply(Machine *machine, const char *stops, MicrosoftItem *item);

/* Whether the item is written as a number, which is for a source of compile_target_list with
 * those bits. */
bool microsoft_item_as_number(const Machine *machine, const MicrosoftItem *item, int32_t target,
                              MicrosoftNumber *number);
void microsoft_compile_data(Compiler *compiler);
void microsoft_compile_read(Compiler *compiler);

/* input.c: INPUT as it was before BASIC-80. */
void microsoft_compile_input(Compiler *compiler);

/* functions.c. For STR$, c is the NumberType. */
Step microsoft_free_bytes(Machine *machine, const Instruction *instruction);
Step microsoft_position(Machine *machine, const Instruction *instruction);
Step microsoft_number_as_string(Machine *machine, const Instruction *instruction);

/* random.c */
Step microsoft_random(Machine *machine, const Instruction *instruction);
void microsoft_randomize(Machine *machine, int16_t seed);

/* operators.c */
Step microsoft_not(Machine *machine, const Instruction *instruction);
Step microsoft_and(Machine *machine, const Instruction *instruction);
Step microsoft_or(Machine *machine, const Instruction *instruction);
Step microsoft_xor(Machine *machine, const Instruction *instruction);
Step microsoft_eqv(Machine *machine, const Instruction *instruction);
Step microsoft_imp(Machine *machine, const Instruction *instruction);

/* A relation is its signs in any order, with or without blanks between them. */
/* clang-format off */
#define MICROSOFT_RELATION(one, other, precedence, relation) \
    {one, INFIX_RELATION, precedence, .variant = (relation)}, \
    {other, INFIX_RELATION, precedence, .variant = (relation)}
#define MICROSOFT_RELATIONS(precedence) \
    MICROSOFT_RELATION("< = >", "< > =", precedence, RELATION_ANY), \
    MICROSOFT_RELATION("= < >", "= > <", precedence, RELATION_ANY), \
    MICROSOFT_RELATION("> < =", "> = <", precedence, RELATION_ANY), \
    MICROSOFT_RELATION("< =", "= <", precedence, RELATION_LE), \
    MICROSOFT_RELATION("> =", "= >", precedence, RELATION_GE), \
    MICROSOFT_RELATION("< >", "> <", precedence, RELATION_NE), \
    {"<", INFIX_RELATION, precedence, .variant = RELATION_LT}, \
    {">", INFIX_RELATION, precedence, .variant = RELATION_GT}, \
    {"=", INFIX_RELATION, precedence, .variant = RELATION_EQ}
/* clang-format on */

/* memory.c */
Step microsoft_take_address(Machine *machine, Value value, uint32_t *address);

/* Stores the byte b at the address a. */
Step microsoft_poke(Machine *machine, const Instruction *instruction);
void microsoft_compile_poke(Compiler *compiler);

/* What a program reads at an address that is half of a pointer to `routine`, which is at `pointer`
 * unless the program has put something else there. */
uint8_t microsoft_read_pointer(const Runtime *runtime, uint16_t pointer, uint16_t routine,
                               uint16_t address);

/* Makes that pointer real as machine code is entered, and the routine an entry point. */
void microsoft_name_routine(MachineCode *code, uint16_t pointer, uint16_t routine);

/* ports.c. The first two are the PortRules of an Altair. */
Step microsoft_read_port(Runtime *runtime, uint8_t port, uint8_t *byte);
Step microsoft_write_port(Runtime *runtime, uint8_t port, uint8_t byte);
void microsoft_compile_out(Compiler *compiler);
void microsoft_compile_wait(Compiler *compiler);

/* Forgets a key that a WAIT was woken by and no INP has taken, as a line is about to be read. */
void microsoft_drop_key(Runtime *runtime);

/* commands.c. The line is b. */
Step microsoft_run_from(Machine *machine, const Instruction *instruction);
void microsoft_compile_continue(Compiler *compiler);

/* warnings.c, for a release that finds keywords inside names. */
Step microsoft_review(Machine *machine, const Syntax *syntax, Review *review);

#endif
