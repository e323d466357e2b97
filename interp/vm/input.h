/* Lines and keys from the terminal, for a running statement. */
#ifndef INTERP_VM_INPUT_H
#define INTERP_VM_INPUT_H

#include "interp/compile/scanner.h"
#include "interp/vm/code.h"

typedef struct {
    char line[BASIC_LINE_MAX + 1];
    size_t at;       /* how much of it has been used */
    bool overflowed; /* more was typed than `line` holds */
    bool asked;
    bool arrived;
    bool holds_line; /* Enter is not to be echoed */
    uint8_t key;
    bool key_ready;  /* one has been typed ahead */
    Address restart; /* the INPUT statement under way, to go back to after a bad reply or CONT */
} Input;

/* Prints the prompt, which may be NULL, and waits for a line. */
Step input_line(Basic *basic, const char *prompt);

Step input_key(Basic *basic, uint8_t *key);

/* Takes the next line of a channel in place of a typed one. */
Step input_record(Basic *basic, uint32_t channel);

/* How many characters the line has; more than any limit if it overflowed. */
size_t input_length(const Basic *basic);

/* A scanner on what is left of the line, and the means to note how far it got. */
Scanner input_scanner(const Basic *basic);
void input_advance(Basic *basic, const Scanner *scanner);

/* Whether only blanks are left. */
bool input_is_spent(const Basic *basic);

/* Starts an INPUT statement: drops what is left of the last line, and notes where to restart. */
Step input_begin(Basic *basic, const Instruction *instruction);

#endif
