/* The symbol table, and the registers, arrays and strings that names resolve to. Names outlive a
 * compilation, so that variables keep their values when the program is edited. */
#ifndef INTERP_VM_VARIABLES_H
#define INTERP_VM_VARIABLES_H

#include "interp/base/name_table.h"
#include "interp/vm/code.h"

enum {
    NAME_MAX_LENGTH = 43,
    RANK_MAX = 24,
    PARAMETER_MAX = 32,
    SYMBOL_MAX = 30000, /* of one class, which keeps an index within an instruction's x */
};

typedef enum {
    SYMBOL_NUMBER,
    SYMBOL_STRING,
    SYMBOL_ARRAY,
    SYMBOL_FUNCTION
} SymbolClass;

typedef struct {
    char name[NAME_MAX_LENGTH + 1]; /* ends in $ if it holds strings; see type_of_name too */
    SymbolClass class;
    int32_t scope;    /* the function whose parameter it is, plus one; else 0 */
    int32_t index;    /* its register, or its place among those of its class */
    bool is_in_code;  /* it has been named since the program was last compiled afresh */
    bool is_common;   /* likewise, in a COMMON statement */
    bool is_assigned; /* some statement has been compiled that could give it a value */
} Symbol;

typedef struct {
    uint32_t rank; /* 0 for none */
    uint32_t extent[RANK_MAX];
} Shape;

/* Where an array's elements are, if they are not in memory. */
typedef struct {
    uint8_t channel; /* 0 if they are */
    uint16_t element_size;
    uint64_t offset;
} FilePlace;

typedef struct {
    /* These are 0 unless the array is made and has the rank to suit, so that the run loop's one
     * bounds check also sends it to the slow path for everything else. */
    uint32_t vector_length;
    uint32_t rows;

    size_t first; /* the lowest subscript */
    Value *cells;
    Shape shape;
    struct {
        uint32_t rank; /* 0 if it has not been reshaped */
        uint32_t extent[2];
    } as_made;
    FilePlace in_file; /* if so, any cells are only a copy */
    bool holds_strings;
    bool declared; /* the shape comes from the program's text and outlasts the cells */
} Array;

typedef struct StringBlock StringBlock;

/* It is aligned so that an array of them lies in whole Values. */
typedef struct {
    _Alignas(Value) char *text; /* NULL until it is first used */
    uint32_t length;
    uint32_t capacity;  /* unless strings grow */
    bool declared;      /* as for an array */
    StringBlock *block; /* if they do: what the text is a part of, or NULL */
} StringVariable;

typedef struct {
    Address entry; /* 0 if it is not defined */
    bool returns_string;
    bool is_block; /* it has lines of its own */
    uint32_t parameter_count;
    uint32_t string_parameters;  /* a bit for each */
    uint32_t precise_parameters; /* likewise; the function's own code makes its integers */
    int32_t parameters[PARAMETER_MAX];
    Bookmark definition; /* of its DEF, plus one, if it is to outlast its code; else 0 */
} Function;

/* Which variables are spared by clearing, while one program gives way to another. */
typedef enum {
    KEEPS_NONE,
    KEEPS_COMMON,
    KEEPS_ALL
} Keeping;

typedef struct {
    VECTOR(Symbol) symbols;
    NameTable keys; /* a key's number is its symbol's index plus one */

    Value *registers; /* points into the middle of its block */
    uint32_t constant_count, constant_room;
    uint32_t number_count, number_room; /* temporaries included */

    VECTOR(Array) arrays;
    VECTOR(StringVariable) strings;
    VECTOR(Function) functions;
    uint8_t first_subscript; /* of the arrays that are made from now on */
    Keeping keeps;
} Variables;

/* Finds or makes a symbol and gives its index. These three are false if memory ran out. */
bool variables_resolve(Machine *machine, const char *name, SymbolClass class, int32_t scope,
                       int32_t *index);
bool variables_add_constant(Machine *machine, Value value, Register *constant);
bool variables_make_registers(Machine *machine);

/* The same for two registers side by side that no program can name. It gives the first. */
bool variables_resolve_pair(Machine *machine, const char *name, Register *first);

/* The symbol of a name that is no parameter, or is of that scope; or NULL. It lasts until another
 * is made. */
Symbol *variables_find(Machine *machine, const char *name, SymbolClass class);
Symbol *variables_find_in(Machine *machine, const char *name, SymbolClass class, int32_t scope);

/* Returns every variable that is not being kept to zero or empty, and frees arrays and strings. */
void variables_clear(Machine *machine);

/* Forgets what the program's text said: functions, sizes from DIM, and which names it has. */
void variables_forget_declarations(Machine *machine);

/* Forgets the names too, so any compiled code is left meaningless. */
void variables_free(Machine *machine);

#endif
