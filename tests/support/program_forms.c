#include "tests/support/program_forms.h"

#include <string.h>

/* It prints only if its lines are all there, and in order. */
#define LINES(end, printed) \
    "10 LET A=6" end "20 GOTO 40" end "30 END" end "40 PRINT " printed end "50 END"
#define FILE_OF(end) LINES(end, "\"IT IS\"") end

#define CAFE "CAF\xC3\x89"
#define NO_BREAK "\xC2\xA0"
#define CURLY(text) "\xE2\x80\x9C" text "\xE2\x80\x9D"

typedef enum {
    AS_IT_IS,
    CONTROL_Z_PADDED,
    UTF16_LOW_FIRST,
    UTF16_HIGH_FIRST,
    UTF16_PADDED,
    TAPE_SEVEN_BIT,
    TAPE_MARK,
    TAPE_EVEN,
    TAPE_ODD,
    TAPE_MISREAD,
} Packing;

typedef struct {
    const char *name;
    const char *text; /* for UTF-16, in Latin-1 */
    Packing packing;
    const char *printed;
    bool is_respelt;
} Recipe;

static const Recipe recipes[] = {
    {"LF", FILE_OF("\n")},
    {"CR LF", FILE_OF("\r\n")},
    {"CR", FILE_OF("\r")},
    {"CR CR LF", FILE_OF("\r\r\n")},
    {"no last line end", LINES("\r\n", "\"IT IS\"")},
    {"UTF-8 mark", "\xEF\xBB\xBF" FILE_OF("\r\n")},
    {"UTF-8", LINES("\n", "\"" CAFE "\""), AS_IT_IS, CAFE},
    {"Latin-1", LINES("\n", "\"CAF\xC9\""), AS_IT_IS, CAFE},
    {"UTF-16, low first", LINES("\r\n", "\"CAF\xC9\""), UTF16_LOW_FIRST, CAFE},
    {"UTF-16, high first", LINES("\r\n", "\"CAF\xC9\""), UTF16_HIGH_FIRST, CAFE},
    {"UTF-16, no mark, padded", FILE_OF("\r\n"), UTF16_PADDED},
    {"Control-Z padding", FILE_OF("\r\n"), CONTROL_Z_PADDED},
    {"seven-bit tape", FILE_OF("\r\n\x7F\x7F"), TAPE_SEVEN_BIT},
    {"rubbed-out slips", LINES("\r\n", "\x7F\"IT \x7F\x7FIS\"") "\r\n", TAPE_SEVEN_BIT},
    {"mark parity", FILE_OF("\r\n\x7F"), TAPE_MARK},
    {"even parity", FILE_OF("\r\n\x7F"), TAPE_EVEN},
    {"odd parity", FILE_OF("\r\n\x7F"), TAPE_ODD},
    {"lower case", "10 let a=6\n20 goto 40\n30 end\n40 print \"It is\"\n50 End\n", AS_IT_IS,
     "It is", true},
    {"tabs, blanks and empty lines",
     "\n  10\tLET A=6\n\t\n\t20 GOTO\t40\n\f\n   30 END\n\n\n40 PRINT \"IT IS\"\n50 END\n \n"},
    {"zeros", "0010 LET A=6\n020 GOTO 40\n00030 END\n0040 PRINT \"IT IS\"\n0050 END\n", AS_IT_IS,
     NULL, true},
    {"out of order", "50 END\n30 END\n10 LET A=6\n40 PRINT \"IT IS\"\n20 GOTO 40\n"},
    {"#!", "#!/usr/bin/env -S tsbasic run\n" FILE_OF("\n")},
    {"from the web", NO_BREAK LINES("\n" NO_BREAK, CURLY("IT" NO_BREAK "IS")) "\n"},
    {"from a word processor", LINES("\r\n", "\x93IT\xA0IS\x94") "\r\n"},
};

static void add_byte(Capture *file, unsigned byte, size_t count)
{
    for (size_t i = 0; i < count; i++)
        capture_add(file, &(uint8_t){(uint8_t)byte}, 1);
}

static void add_utf16(Capture *file, const char *text, Packing packing)
{
    const bool high_first = packing == UTF16_HIGH_FIRST;
    if (packing != UTF16_PADDED)
        capture_add(file, high_first ? "\xFE\xFF" : "\xFF\xFE", 2);
    for (; *text != '\0'; text++) {
        add_byte(file, high_first ? 0 : (uint8_t)*text, 1);
        add_byte(file, high_first ? (uint8_t)*text : 0, 1);
    }
}

/* A misread tape has even parity, but has lost a hole of its one 6. */
static void add_tape(Capture *file, const char *text, Packing packing)
{
    enum {
        LEADER = 40
    };
    add_byte(file, 0, LEADER);
    add_byte(file, 0xFF, 3);
    for (; *text != '\0'; text++) {
        const unsigned code = (uint8_t)*text;
        const bool is_odd = __builtin_parity(code) == 1;
        const bool is_set =
            packing == TAPE_MARK || (packing != TAPE_SEVEN_BIT && is_odd != (packing == TAPE_ODD));
        add_byte(file, (packing == TAPE_MISREAD && code == '6' ? '4' : code) | (is_set ? 0x80 : 0),
                 1);
    }
    add_byte(file, 0, LEADER);
}

static Capture pack(const char *text, Packing packing)
{
    enum {
        SECTOR = 128
    };
    Capture file = {0};
    if (packing >= TAPE_SEVEN_BIT)
        add_tape(&file, text, packing);
    else if (packing >= UTF16_LOW_FIRST)
        add_utf16(&file, text, packing);
    else
        capture_add(&file, text, strlen(text));
    if (packing == CONTROL_Z_PADDED || packing == UTF16_PADDED)
        add_byte(&file, 0x1A, SECTOR - file.length % SECTOR);
    return file;
}

bool program_form_at(size_t index, ProgramForm *form)
{
    if (index >= LENGTH_OF(recipes))
        return false;
    const Recipe *recipe = &recipes[index];
    *form = (ProgramForm){recipe->name, pack(recipe->text, recipe->packing),
                          recipe->printed != NULL ? recipe->printed : "IT IS", recipe->is_respelt,
                          recipe->packing >= UTF16_LOW_FIRST && recipe->packing <= UTF16_PADDED};
    return true;
}

const char *program_form_plain(const char *printed)
{
    return test_format(LINES("\n", "\"%s\"") "\n", printed);
}

#define KEPT_FIRST "10 PRINT \"KEPT\"\n"
#define KEPT_AFTER "30 PRINT \"KEPT\"\n40 END\n"

bool bad_program_at(size_t index, BadProgram *bad)
{
    Capture cut_short = pack(KEPT_FIRST "20 END\n30 END\n", UTF16_LOW_FIRST);
    cut_short.length--;
    const BadProgram all[] = {
        {pack("10 REM\n\nl5 PRINT 1\n" KEPT_AFTER, AS_IT_IS), 3, "line number"},
        {pack("NEW\r\r\r70000 PRINT 1\r" KEPT_AFTER, AS_IT_IS), 4, "Line 70000 was left out"},
        {pack("10 REM\r\n20 PRINT \x1B[A\r\n" KEPT_AFTER, AS_IT_IS), 2, "control character 1B"},
        {pack(test_format("10 REM\n20 REM %s\n" KEPT_AFTER, test_repeat("X", 2000)), AS_IT_IS), 2,
         "long"},
        {pack(test_format(KEPT_FIRST "20 END\n\x1A%s", test_repeat("X", 300)), AS_IT_IS), 3,
         "Control-Z"},
        {cut_short, 3, "UTF-16"},
        {pack("10 REM " CAFE "\n20 REM CAF\xC9\n" KEPT_AFTER, AS_IT_IS), 2, "UTF-8"},
        {pack("\xEF\xBB\xBF"
              "10 REM\n20 REM \xED\xA0\x80\n" KEPT_AFTER,
              AS_IT_IS),
         2, "UTF-8"},
        {pack("10 REM\n20 PRINT \"COS\x8D\"\n" KEPT_AFTER, AS_IT_IS), 2,
         "neither UTF-8 nor Latin-1"},
        {pack("1 REM TAPE\r\n2 REM 6 IS MISREAD\r\n30 PRINT \"KEPT\"\r\n40 END\r\n", TAPE_MISREAD),
         2, "parity"},
        {pack("10 END\nDear Sir,\nThis is a letter.\n", AS_IT_IS), 2, "2 of 3 lines", true},
        {pack("70000 END\n", AS_IT_IS), 1, "A line number must be", true},
        {pack(test_format("10 END\n\x1A%s", test_repeat("20 END\n", 30)), AS_IT_IS), 2, "Control-Z",
         true},
    };
    if (index < LENGTH_OF(all))
        *bad = all[index];
    return index < LENGTH_OF(all);
}
