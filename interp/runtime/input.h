/* Lines and keys from the terminal, for a running statement. */
#ifndef INTERP_RUNTIME_INPUT_H
#define INTERP_RUNTIME_INPUT_H

#include "interp/runtime/types.h"
#include "interp/text/scanner.h"
#include "interp/vm/code.h"

enum {
    NO_CHANNEL = -1
};

typedef struct {
    int channel; /* that lines come from in place of the keyboard, or NO_CHANNEL */
    char line[BASIC_LINE_MAX + 1];
    size_t at;       /* how much of it has been used */
    bool overflowed; /* more was typed than `line` holds */
    bool asked;
    bool arrived;
    bool holds_line;       /* Enter is not to be echoed */
    bool is_hidden;        /* nor is any reply, for the rest of the run */
    bool drops_type_ahead; /* before the next line is read */
    uint32_t patience; /* how many milliseconds a reply may take in this run, or 0 for any time */
    bool timed_out;    /* that is what has arrived */
    uint8_t key;
    uint32_t looks;  /* for a key, since anything last arrived */
    bool key_ready;  /* one has been typed ahead */
    Address restart; /* the INPUT statement under way, to go back to after a bad reply or CONT */
} Input;

/* Prints the prompt, which may be NULL, and waits for a line. It fails if that is too long
 * in coming. */
Step input_line(Runtime *runtime, const char *prompt);

/* The same, but fails if the line has more than `longest` characters. */
Step input_reply(Runtime *runtime, const char *prompt, unsigned longest);

Step input_key(Runtime *runtime, uint8_t *key);

/* Shows a key that has been read, unless the terminal has done so itself. */
void input_echo_key(Runtime *runtime, uint8_t key);

/* Takes the next line of a channel in place of a typed one. */
Step input_record(Runtime *runtime, uint32_t channel);

/* Forgets a question that was asked, and any answer that has not been taken. */
void input_abandon(Runtime *runtime);

/* How many characters the line has; more than any limit if it overflowed. */
size_t input_length(const Runtime *runtime);

/* A scanner on what is left of the line, and the means to note how far it got. */
Scanner input_scanner(const Runtime *runtime);
void input_advance(Runtime *runtime, const Scanner *scanner);

/* Whether only blanks are left. */
bool input_is_spent(const Runtime *runtime);

/* Starts an INPUT statement: drops what is left of the last line, and notes where to restart. */
Step input_begin(Machine *machine, const Instruction *instruction);

#endif
