/* Keywords and names. */
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/characters.h"

/* clang-format off */
#define WORDS_OF_BOTH \
    "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ", "LET", "RUN", "IF", "RESTORE", \
    "RETURN", "REM", "STOP", "PRINT", "CLEAR", "LIST", "NEW", "ON", "NULL", "WAIT", "DEFSTR", \
    "DEFINT", "DEFSNG", "DEFDBL", "DEF", "POKE", "CONT", "OUT", "LPRINT", "LLIST", "WIDTH", \
    "ELSE", "TRON", "TROFF", "SWAP", "ERASE", "EDIT", "ERROR", "RESUME", "DELETE", "AUTO", \
    "RENUM", "LINE", "OPEN", "FIELD", "GET", "PUT", "CLOSE", "LOAD", "MERGE", "FILES", "NAME", \
    "KILL", "LSET", "RSET", "SAVE", "TO", "THEN", "TAB(", "STEP", "SPC(", "NOT", "ERL", "ERR", \
    "STRING$", "USING", "INSTR", "'", "VARPTR", "AND", "OR", "XOR", "EQV", "IMP", "MOD", \
    "LEFT$", "RIGHT$", "MID$", "SGN", "INT", "ABS", "SQR", "RND", "SIN", "LOG", "EXP", "COS", \
    "TAN", "ATN", "FRE", "INP", "POS", "LEN", "STR$", "VAL", "ASC", "CHR$", "PEEK", "SPACE$", \
    "OCT$", "HEX$", "LPOS", "CINT", "CSNG", "CDBL", "FIX", "CVI", "CVS", "CVD", "EOF", "LOC", \
    "LOF", "MKI$", "MKS$", "MKD$"

const char *const mbasic_reserved[] = {
    WORDS_OF_BOTH, "GO TO", "GO SUB", "FN ", "USR ", "WHILE", "WEND", "CALL", "WRITE", "COMMON",
    "CHAIN", "OPTION", "RANDOMIZE", "SYSTEM", "RESET", "INKEY$", NULL,
};

const char *const mbasic4_reserved[] = {
    WORDS_OF_BOTH, MICROSOFT_GOTO, "GOSUB", "FN", "USR", "CSAVE", "CLOAD", "CONSOLE", "MOUNT",
    "UNLOAD", "DSKINI", "DSKI$", "DSKO$", "DSKF", NULL,
};
/* clang-format on */

static bool scan_long_name(Scanner *scanner, Name *name)
{
    enum {
        SIGNIFICANT = 40
    };
    if (!is_letter(scan_peek(scanner)) || scan_sees_reserved(*scanner))
        return false;
    *name = (Name){.takes_subscripts = true};
    for (size_t length = 0; scan_is_in_word(scanner->text[scanner->at]); scanner->at++) {
        if (length < SIGNIFICANT)
            name->text[length++] = upper_case(scanner->text[scanner->at]);
    }
    return true;
}

bool mbasic_scan_name(Scanner *scanner, Name *name)
{
    const bool is_whole_word = scanner->rules->whole_words;
    if (!(is_whole_word ? scan_long_name : microsoft_scan_name)(scanner, name))
        return false;
    Scanner ahead = *scanner;
    const char ending = (char)(is_whole_word ? scanner->text[ahead.at++] : scan_take(&ahead));
    if (!name->is_string && ending != '\0' && strchr("$%!#", ending) != NULL) {
        name->text[strlen(name->text)] = ending;
        name->is_string = ending == '$';
        *scanner = ahead;
    }
    return true;
}
