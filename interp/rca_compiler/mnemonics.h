/* The CDP1802's instructions, and the assembler's directives. */
#ifndef INTERP_RCA_COMPILER_MNEMONICS_H
#define INTERP_RCA_COMPILER_MNEMONICS_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    FORM_PLAIN,
    FORM_REGISTER,
    FORM_PORT,
    FORM_IMMEDIATE,
    FORM_SHORT_BRANCH,
    FORM_LONG_BRANCH,
    FORM_BYTES,   /* DB */
    FORM_WORDS,   /* DW, high byte first */
    FORM_SPACE,   /* DS */
    FORM_ORIGIN,  /* ORG */
    FORM_EQUATE,  /* EQU */
    FORM_FIT,     /* FIT: what follows, up to ENDFIT, is moved on if it would cross a page */
    FORM_END_FIT, /* ENDFIT */
} MnemonicForm;

typedef struct {
    const char *name;
    MnemonicForm form;
    uint8_t opcode;
} Mnemonic;

/* By its name in upper case. A second spelling, such as BGE, gives the first. NULL if none. */
const Mnemonic *mnemonic_find(const char *name, size_t length);

/* The long branch that does what a short one does. NULL for those that test EF1 to EF4. */
const Mnemonic *mnemonic_long_form(const Mnemonic *branch);

#endif
