/* PRINT USING: reading a format, and laying values out in its fields. The format lies on the string
 * stack, and each native leaves above it a string to be printed. */
#ifndef INTERP_RUNTIME_USING_H
#define INTERP_RUNTIME_USING_H

#include "interp/vm/strings.h"
#include "interp/vm/types.h"

typedef struct {
    int places; /* before the point, with those of a leading sign, stars, dollar and commas */
    int decimals;
    bool has_point, has_stars, has_dollar, has_commas, has_exponent;
    bool plus_leads;
    char last_sign; /* + or -, or NUL for none */
} NumberField;

typedef struct {
    bool has_plus;         /* a number's field may start or end with + */
    bool has_money;        /* it may start with **$, and any that starts so may have an exponent */
    bool has_whole_string; /* & is a field, and _ makes the next character text */
    const char *between_rounds; /* printed when the format starts again; or NULL */

    /* Pushes a number as the field shows it. */
    Step (*push_number)(Machine *machine, const NumberField *field, NumberType type, Value value);
} UsingRules;

/* In these, register b is how much of the format has been used. The first gives the text before the
 * next field, and c strings lie above the format. */
Step using_seek_field(Machine *machine, const Instruction *instruction);
Step using_fill_string(Machine *machine, const Instruction *instruction);
Step using_fill_number(Machine *machine, const Instruction *instruction); /* a, of type c */

/* Puts the text up to the next field in the format's place. */
Step using_finish(Machine *machine, const Instruction *instruction);

/* The rest are for push_number. */

/* Keeps the first `count` digits of a value. It is rounded up if it is the nearest that its type
 * has to a half, as 2.675 is. */
void using_round(const NumberFormat *format, Value value, Digits *digits, int count);

/* Whether digits that have been rounded fit in the field. */
bool using_fits(const NumberField *field, const Digits *digits);

/* Pushes them, with `exponent` after. If they do not fit, they are whole, after a percent sign. */
Step using_push(Machine *machine, const NumberField *field, const Digits *digits, Text exponent);

#endif
