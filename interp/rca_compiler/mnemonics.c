#include "interp/rca_compiler/mnemonics.h"

#include <string.h>

#include "interp/base/heap.h"

/* clang-format off */
static const Mnemonic mnemonics[] = {
    {"LDN", FORM_REGISTER, 0x00}, {"INC", FORM_REGISTER, 0x10}, {"DEC", FORM_REGISTER, 0x20},
    {"LDA", FORM_REGISTER, 0x40}, {"STR", FORM_REGISTER, 0x50}, {"GLO", FORM_REGISTER, 0x80},
    {"GHI", FORM_REGISTER, 0x90}, {"PLO", FORM_REGISTER, 0xA0}, {"PHI", FORM_REGISTER, 0xB0},
    {"SEP", FORM_REGISTER, 0xD0}, {"SEX", FORM_REGISTER, 0xE0},

    {"LDI", FORM_IMMEDIATE, 0xF8}, {"ORI", FORM_IMMEDIATE, 0xF9}, {"ANI", FORM_IMMEDIATE, 0xFA},
    {"XRI", FORM_IMMEDIATE, 0xFB}, {"ADI", FORM_IMMEDIATE, 0xFC}, {"SDI", FORM_IMMEDIATE, 0xFD},
    {"SMI", FORM_IMMEDIATE, 0xFF}, {"ADCI", FORM_IMMEDIATE, 0x7C}, {"SDBI", FORM_IMMEDIATE, 0x7D},
    {"SMBI", FORM_IMMEDIATE, 0x7F},

    {"BR", FORM_SHORT_BRANCH, 0x30}, {"BQ", FORM_SHORT_BRANCH, 0x31},
    {"BZ", FORM_SHORT_BRANCH, 0x32}, {"BDF", FORM_SHORT_BRANCH, 0x33},
    {"B1", FORM_SHORT_BRANCH, 0x34}, {"B2", FORM_SHORT_BRANCH, 0x35},
    {"B3", FORM_SHORT_BRANCH, 0x36}, {"B4", FORM_SHORT_BRANCH, 0x37},
    {"BNQ", FORM_SHORT_BRANCH, 0x39}, {"BNZ", FORM_SHORT_BRANCH, 0x3A},
    {"BNF", FORM_SHORT_BRANCH, 0x3B}, {"BN1", FORM_SHORT_BRANCH, 0x3C},
    {"BN2", FORM_SHORT_BRANCH, 0x3D}, {"BN3", FORM_SHORT_BRANCH, 0x3E},
    {"BN4", FORM_SHORT_BRANCH, 0x3F},

    {"LBR", FORM_LONG_BRANCH, 0xC0}, {"LBQ", FORM_LONG_BRANCH, 0xC1},
    {"LBZ", FORM_LONG_BRANCH, 0xC2}, {"LBDF", FORM_LONG_BRANCH, 0xC3},
    {"LBNQ", FORM_LONG_BRANCH, 0xC9}, {"LBNZ", FORM_LONG_BRANCH, 0xCA},
    {"LBNF", FORM_LONG_BRANCH, 0xCB},

    {"OUT", FORM_PORT, 0x60}, {"INP", FORM_PORT, 0x68},

    {"IDL", FORM_PLAIN, 0x00}, {"SKP", FORM_PLAIN, 0x38}, {"IRX", FORM_PLAIN, 0x60},
    {"RET", FORM_PLAIN, 0x70}, {"DIS", FORM_PLAIN, 0x71}, {"LDXA", FORM_PLAIN, 0x72},
    {"STXD", FORM_PLAIN, 0x73}, {"ADC", FORM_PLAIN, 0x74}, {"SDB", FORM_PLAIN, 0x75},
    {"SHRC", FORM_PLAIN, 0x76}, {"SMB", FORM_PLAIN, 0x77}, {"SAV", FORM_PLAIN, 0x78},
    {"MARK", FORM_PLAIN, 0x79}, {"REQ", FORM_PLAIN, 0x7A}, {"SEQ", FORM_PLAIN, 0x7B},
    {"SHLC", FORM_PLAIN, 0x7E}, {"NOP", FORM_PLAIN, 0xC4}, {"LSNQ", FORM_PLAIN, 0xC5},
    {"LSNZ", FORM_PLAIN, 0xC6}, {"LSNF", FORM_PLAIN, 0xC7}, {"LSKP", FORM_PLAIN, 0xC8},
    {"LSIE", FORM_PLAIN, 0xCC}, {"LSQ", FORM_PLAIN, 0xCD}, {"LSZ", FORM_PLAIN, 0xCE},
    {"LSDF", FORM_PLAIN, 0xCF}, {"LDX", FORM_PLAIN, 0xF0}, {"OR", FORM_PLAIN, 0xF1},
    {"AND", FORM_PLAIN, 0xF2}, {"XOR", FORM_PLAIN, 0xF3}, {"ADD", FORM_PLAIN, 0xF4},
    {"SD", FORM_PLAIN, 0xF5}, {"SHR", FORM_PLAIN, 0xF6}, {"SM", FORM_PLAIN, 0xF7},
    {"SHL", FORM_PLAIN, 0xFE},

    {"DB", FORM_BYTES}, {"DW", FORM_WORDS}, {"DS", FORM_SPACE}, {"ORG", FORM_ORIGIN},
    {"EQU", FORM_EQUATE}, {"FIT", FORM_FIT}, {"ENDFIT", FORM_END_FIT},
};

static const struct {
    const char *other, *usual;
} spellings[] = {
    {"BGE", "BDF"}, {"BPZ", "BDF"}, {"BL", "BNF"}, {"BM", "BNF"},
    {"NBR", "SKP"}, {"NLBR", "LSKP"}, {"RSHR", "SHRC"}, {"RSHL", "SHLC"},
};
/* clang-format on */

static bool is_spelt(const char *known, const char *name, size_t length)
{
    return known[0] == name[0] && strncmp(known, name, length) == 0 && known[length] == '\0';
}

const Mnemonic *mnemonic_find(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (is_spelt(spellings[i].other, name, length)) {
            name = spellings[i].usual;
            length = strlen(name);
        }
    }
    for (size_t i = 0; i < COUNT_OF(mnemonics); i++) {
        if (is_spelt(mnemonics[i].name, name, length))
            return &mnemonics[i];
    }
    return NULL;
}

const Mnemonic *mnemonic_long_form(const Mnemonic *branch)
{
    enum {
        SHORT_TO_LONG = 0x90
    };
    for (size_t i = 0; i < COUNT_OF(mnemonics); i++) {
        if (mnemonics[i].form == FORM_LONG_BRANCH &&
            mnemonics[i].opcode == branch->opcode + SHORT_TO_LONG)
            return &mnemonics[i];
    }
    return NULL;
}
