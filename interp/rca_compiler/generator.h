/* What the code generator knows as it goes: where each value is, and what the registers hold.
 *
 * A constant or a variable is used where it lies. Of the values that have been computed, the newest
 * is in RA and the rest are on the stack. Three registers point into the page of variables, so that
 * A=B+C needs no copying. Wherever control can arrive from elsewhere, X is 2. */
#ifndef INTERP_RCA_COMPILER_GENERATOR_H
#define INTERP_RCA_COMPILER_GENERATOR_H

#include "interp/rca_compiler/assembler.h"
#include "interp/rca_compiler/survey.h"

enum {
    R_STACK = 2,
    R_RIGHT = 8,
    R_VALUE = 10,
    R_SCRATCH = 15,
    POINTER_COUNT = 3,
    LABEL_SIZE = 24,
};

/* In the order that they lie in memory. */
typedef enum {
    BYTE_HIGH,
    BYTE_LOW
} Half;

typedef enum {
    LOCATION_NONE,
    LOCATION_CONSTANT,
    LOCATION_VARIABLE,
    LOCATION_REGISTER, /* RA */
    LOCATION_STACK,    /* with its low byte on top */
} LocationKind;

typedef struct {
    LocationKind kind;
    int32_t value; /* the constant, or the variable's letter */
} Location;

typedef struct {
    char variable; /* NUL if it is not known */
    Half half;
    uint32_t last_used;
} Pointer;

typedef struct {
    Assembler *assembler;
    const LineParser *parser;
    const Survey *survey;

    int32_t line;
    unsigned label_count; /* within the line */
    bool skips_line;      /* something jumps to its end */
    bool is_reachable;
    bool is_after_assembly; /* so X is whatever the last ! line left */
    Literal string;         /* the last one pushed */
    Location temporaries[TEMPORARY_COUNT];

    int x;
    Pointer pointers[POINTER_COUNT];
    uint32_t pointer_uses;
} Generator;

#define CODE(generator, ...) assembler_add((generator)->assembler, " " __VA_ARGS__)

static inline Location constant_location(int32_t value)
{
    return (Location){LOCATION_CONSTANT, (int16_t)value};
}

static inline bool is_computed(Location place)
{
    return place.kind >= LOCATION_REGISTER;
}

static inline int byte_of(int32_t value, Half half)
{
    return (uint8_t)((uint32_t)value >> (half == BYTE_HIGH ? 8 : 0));
}

/* Values. */

/* Where an instruction's operand is. A temporary is used up. */
Location take_location(Generator *generator, Register operand);

/* Makes RA free for a new value, by pushing a temporary that is there. */
void free_value_register(Generator *generator);

/* Gives an instruction's result, which is at `place`, to a variable or a temporary. */
void put_result(Generator *generator, Register result, Location place);

/* Loads each place into its register. They are in the order in which they were computed. */
void load_registers(Generator *generator, const Location *places, const int *registers,
                    size_t count);
void load_register(Generator *generator, int number, Location place);

/* Bytes. Call point_at for each variable first, as that may change D and the rest do not. A value
 * on the stack is taken low byte first. */

void point_at(Generator *generator, Location place, Half half);
void load_byte(Generator *generator, Location place, Half half);
void store_byte(Generator *generator, Location place, Half half);

/* Moves a variable's pointer to one of its bytes, and gives that register's number. */
int reach_byte(Generator *generator, Location place, Half half);

/* Does an operation such as ADD on D and a byte that is not in RA. */
typedef struct {
    const char *on_memory, *on_constant;
} ByteOperation;
void combine_byte(Generator *generator, ByteOperation operation, Location place, Half half);

/* Control. */

void select_x(Generator *generator, int number);
void call(Generator *generator, const char *routine);

/* A call that is followed by the line's number, for an error message. */
void call_with_line(Generator *generator, const char *routine);

void branch(Generator *generator, const char *mnemonic, const char *label);
void make_label(Generator *generator, char label[LABEL_SIZE]);

/* A label that is jumped to, where nothing is known of the pointers. */
void put_label(Generator *generator, const char *label);
void forget_pointers(Generator *generator);

#endif
