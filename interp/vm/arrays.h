/* Arrays of any rank. Cells lie row by row; subscripts below the dialect's first have none. */
#ifndef INTERP_VM_ARRAYS_H
#define INTERP_VM_ARRAYS_H

#include "interp/vm/strings.h"

typedef struct {
    uint8_t first; /* the lowest subscript */
    uint8_t most_rank;
    bool dim_gives_count;    /* DIM A(5) makes five elements from 0 */
    uint8_t implied_bound;   /* of an array that has no DIM; 0 if it must have one */
    uint32_t far_subscript;  /* beyond this, or below 0, a subscript is FAULT_SUBSCRIPT_FAR */
    bool far_has_sign;       /* not below 0, but only as far below as that is above */
    bool pads_subscripts;    /* those left out are taken as the lowest */
    bool checks_only_offset; /* row times width plus column, where a list is 1 wide */

    /* For an element of an array that lies in a file. A string that is read is pushed. */
    Step (*read_element)(Machine *machine, const Array *array, uint64_t index, Value *number);
    Step (*write_element)(Machine *machine, const Array *array, uint64_t index, Value number,
                          Text text);
} ArrayRules;

/* Gives an array its shape from the program's text, dropping its cells if they have another. */
void array_declare(Machine *machine, Array *array, const Shape *shape);

/* Makes the cells of an array that has its shape, unless they are there. */
Step array_make(Machine *machine, Array *array);

/* Makes such an array, and gives it other bounds within the cells that it has. They last until it
 * is discarded. With no columns it is a list. */
Step array_reshape(Machine *machine, Array *array, uint32_t rows, uint32_t columns);

void array_discard(Machine *machine, Array *array);
size_t array_cell_count(const Array *array);

/* A cell of an array that is made, by its place among them all. */
const Value *array_cell_at(const Machine *machine, const Array *array, size_t index);

/* An element's place among them all, by the rule of `checks_only_offset`. */
Step array_offset(Machine *machine, const Array *array, const Value *subscripts, uint32_t count,
                  uint64_t *offset);

/* A cell of strings is a StringVariable if they grow, and else a length byte and the characters. */
Text array_string_in(const Machine *machine, const Value *cell);

/* Finds a cell, making the array if this is its first use. */
Step array_locate(Machine *machine, Array *array, const Value *subscripts, uint32_t count,
                  Value **cell);

/* The slow path of GET1, SET1, GET2 and SET2. */
Step array_access(Machine *machine, const Instruction *instruction);

/* Natives for any rank. c is the array times RANK_FACTOR plus the rank, and the subscripts or
 * bounds are in the registers from b. The value is register a. A string is pushed, or is
 * taken from the StringSource in a. */
enum {
    RANK_FACTOR = 256
};
Step array_get(Machine *machine, const Instruction *instruction);
Step array_set(Machine *machine, const Instruction *instruction);
Step array_share(Machine *machine, const Instruction *instruction); /* with the string variable a */
Step array_dimension(Machine *machine, const Instruction *instruction);

#endif
