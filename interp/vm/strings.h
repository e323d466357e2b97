/* String variables, and the stack on which string expressions are worked out. The strings on the
 * stack lie end to end, so joining the top two moves nothing. */
#ifndef INTERP_VM_STRINGS_H
#define INTERP_VM_STRINGS_H

#include <string.h>

#include "interp/vm/variables.h"

/* No string is longer, which bounds the time that one instruction can take. */
enum {
    STRING_MAX = 1 << 20
};

typedef struct {
    const char *start;
    size_t length;
} Text;

typedef struct {
    uint32_t implied_capacity; /* of a string that has no DIM, unless they grow */
    uint32_t longest;          /* of a joined string; 0 if the dialect has no strings */
    bool grows;                /* each takes the room that it needs: see string_blocks.h */
    bool shares_bytes;         /* C$=A$ makes no copy, so what overwrites one overwrites both */
    bool starts_blank;         /* a new string is full of blanks, not empty */
    enum {
        TAIL_IS_GREATER,       /* when one string is another and more */
        TAIL_MEETS_BLANKS,     /* the shorter is padded with them */
        TAIL_OF_BLANKS_IS_NONE /* and any other is greater */
    } tail;
} StringRules;

typedef struct {
    VECTOR(char) bytes;
    VECTOR(uint32_t) starts;
    uint32_t floor; /* how many belong to statements that await a function's value */
} StringStack;

/* Where an instruction finds a string. One that is a whole variable or a literal is used where it
 * lies. Above 0 it is a variable's index plus one, and below 0 the complement of a literal's start
 * times LITERAL_FACTOR plus its length. */
typedef int32_t StringSource;

enum {
    FROM_STACK = 0,
    LITERAL_FACTOR = 256,
    RELATION_FACTOR = RELATION_ANY + 1
};

/* `text` must not be on the stack, unless it is what was last popped, or part of that. */
Step string_push(Machine *machine, const char *text, size_t length);

/* Pushes a string for the caller to fill in. */
Step string_push_room(Machine *machine, size_t length, char **text);

/* The text lasts until the next push. */
Text string_pop(Machine *machine);

/* Gives the text, which is popped if it is on the stack. */
Step string_take(Machine *machine, StringSource source, Text *text);

/* The string that is `depth` below the top. */
Text string_peek(const Machine *machine, uint32_t depth);

/* Drops all but the bottom `count`. */
void string_drop_to(Machine *machine, uint32_t count);

/* Gives the variable, making it if this is its first use. */
Step string_variable(Machine *machine, int32_t index, StringVariable **variable);

/* These two set a variable to as much of `text` as it holds. The second is for strings that grow.
 */
Step string_assign(Machine *machine, int32_t index, Text text);
Step string_store(Machine *machine, StringVariable *variable, Text text);

/* As string_store, or without a copy if the dialect's rule and the source allow. */
Step string_store_from(Machine *machine, StringVariable *variable, StringSource source);

void string_discard(Machine *machine, StringVariable *variable);

Step string_get_literal(Machine *machine, const Instruction *instruction); /* b start, c length */
Step string_get(Machine *machine, const Instruction *instruction);         /* b variable */
Step string_set(Machine *machine, const Instruction *instruction);       /* b variable, c source */
Step string_dimension(Machine *machine, const Instruction *instruction); /* b variable, c size */
Step string_join(Machine *machine, const Instruction *instruction);      /* b the second's source */
Step string_copy_top(Machine *machine, const Instruction *instruction);
Step string_length(Machine *machine, const Instruction *instruction); /* a result, b source */

/* a is the result, b the left source times RELATION_FACTOR plus a Relation, and c the right source.
 * The left is never a literal. */
Step string_relate(Machine *machine, const Instruction *instruction);

static inline Text string_of(const StringVariable *variable)
{
    return (Text){variable->text != NULL ? variable->text : "", variable->length};
}

static inline Text text_left(Text text, size_t count)
{
    return (Text){text.start, text.length < count ? text.length : count};
}

/* Copies as much as fits in `size` bytes with a NUL after it. */
static inline void text_terminate(char *to, size_t size, Text text)
{
    text = text_left(text, size - 1);
    memmove(to, text.start, text.length);
    to[text.length] = '\0';
}

#endif
