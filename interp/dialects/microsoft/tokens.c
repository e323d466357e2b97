#include "interp/dialects/microsoft/tokens.h"

#include <stddef.h>
#include <string.h>

enum {
    TABLE_SIZE = 0x100
};

/* clang-format off */
static const char *const words_of_8k[TABLE_SIZE] = {
    [0x80] = "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ", "LET",
    [0x88] = "GOTO", "RUN", "IF", "RESTORE", "GOSUB", "RETURN", "REM", "STOP",
    [0x90] = "OUT", "ON", "NULL", "WAIT", "DEF", "POKE", "PRINT", "CONT",
    [0x98] = "LIST", "CLEAR", "CLOAD", "CSAVE", "NEW", "TAB(", "TO", "FN",
    [0xA0] = "SPC(", "THEN", "NOT", "STEP", "+", "-", "*", "/",
    [0xA8] = "^", "AND", "OR", ">", "=", "<", "SGN", "INT",
    [0xB0] = "ABS", "USR", "FRE", "INP", "POS", "SQR", "RND", "LOG",
    [0xB8] = "EXP", "COS", "SIN", "TAN", "ATN", "PEEK", "LEN", "STR$",
    [0xC0] = "VAL", "ASC", "CHR$", "LEFT$", "RIGHT$", "MID$",
};

/* The later releases share these two tables. */
static const char *const statements[TABLE_SIZE] = {
    [0x81] = "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ",
    [0x88] = "LET", "GOTO", "RUN", "IF", "RESTORE", "GOSUB", "RETURN", "REM",
    [0x90] = "STOP", "PRINT", "CLEAR", "LIST", "NEW", "ON", "NULL", "WAIT",
    [0x98] = "DEF", "POKE", "CONT",
    [0x9D] = "OUT", "LPRINT", "LLIST",
    [0xA1] = "WIDTH", "ELSE", "TRON", "TROFF", "SWAP", "ERASE", "EDIT",
    [0xA8] = "ERROR", "RESUME", "DELETE", "AUTO", "RENUM", "DEFSTR", "DEFINT", "DEFSNG",
    [0xB0] = "DEFDBL", "LINE",
    [0xBF] = "OPEN", "FIELD", "GET", "PUT", "CLOSE", "LOAD", "MERGE", "FILES", "NAME",
    [0xC8] = "KILL", "LSET", "RSET", "SAVE",
    [0xCE] = "TO", "THEN", "TAB(", "STEP", "USR", "FN", "SPC(", "NOT", "ERL", "ERR",
    [0xD8] = "STRING$", "USING", "INSTR", "'", "VARPTR",
    [0xEF] = ">", "=", "<", "+", "-", "*", "/", "^", "AND",
    [0xF8] = "OR", "XOR", "EQV", "IMP", "MOD", "\\",
};

static const char *const functions[TABLE_SIZE] = {
    [0x81] = "LEFT$", "RIGHT$", "MID$", "SGN", "INT", "ABS", "SQR",
    [0x88] = "RND", "SIN", "LOG", "EXP", "COS", "TAN", "ATN", "FRE",
    [0x90] = "INP", "POS", "LEN", "STR$", "VAL", "ASC", "CHR$", "PEEK",
    [0x98] = "SPACE$", "OCT$", "HEX$", "LPOS", "CINT", "CSNG", "CDBL", "FIX",
    [0xAB] = "CVI", "CVS", "CVD",
    [0xAF] = "EOF", "LOC", "LOF", "MKI$", "MKS$", "MKD$",
};
/* clang-format on */

static const struct {
    unsigned token;
    const char *extended, *cpm;
} differences[] = {
    {0x9B, "CSAVE", NULL},  {0x9C, "CLOAD", NULL},      {0xA0, "CONSOLE", NULL},
    {0xB4, NULL, "WHILE"},  {0xB5, NULL, "WEND"},       {0xB6, NULL, "CALL"},
    {0xB7, NULL, "WRITE"},  {0xB8, NULL, "COMMON"},     {0xB9, NULL, "CHAIN"},
    {0xBA, NULL, "OPTION"}, {0xBB, NULL, "RANDOMIZE"},  {0xBC, "DSKO$", NULL},
    {0xBE, "MOUNT", NULL},  {0xBD, "UNLOAD", "SYSTEM"}, {0xCC, "DSKINI", "RESET"},
    {0xDD, NULL, "INKEY$"}, {0xFFAA, "DSKI$", NULL},    {0xFFAE, "DSKF", NULL},
};

const char *microsoft_word(MicrosoftRelease release, unsigned token)
{
    if (release == MICROSOFT_8K)
        return token < TABLE_SIZE ? words_of_8k[token] : NULL;
    const char *shared = (token < TABLE_SIZE ? statements : functions)[token % TABLE_SIZE];
    for (size_t i = 0; shared == NULL && i < sizeof differences / sizeof differences[0]; i++) {
        if (differences[i].token == token)
            return release == MICROSOFT_CPM ? differences[i].cpm : differences[i].extended;
    }
    return shared;
}

bool microsoft_token_is(MicrosoftRelease release, unsigned token, const char *word)
{
    const char *own = microsoft_word(release, token);
    return own != NULL && strcmp(own, word) == 0;
}
