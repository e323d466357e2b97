/* Shortcuts, forwarding and folded constants change nothing but speed: a seeded random program
 * prints the same with them as when it is compiled plainly.
 *
 * SHORTCUT_ROUNDS in the environment makes each test that many times longer. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/basic_state.h"
#include "tests/support/driver.h"

enum {
    USUAL_PROGRAMS = 150,
    STATEMENTS = 14,
    FIRST_LINE = 100, /* of the random ones */
    DEEPEST = 3,
    SEED = 1975
};

typedef struct Writer Writer;

typedef struct {
    const char *dialect;
    void (*write_program)(Writer *writer);
    const char *root; /* its name for the function */
    bool has_logic;   /* and three subscripts */
    bool has_strings; /* in lists, and with LEFT$ and its kin */
    bool has_while;
} Spelling;

struct Writer {
    const Spelling *spelling;
    uint64_t random;
    char text[8192];
};

static unsigned pick(Writer *writer, unsigned count)
{
    writer->random = writer->random * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(writer->random >> 33) % count;
}

#define PICK_FROM(writer, list) ((list)[pick(writer, LENGTH_OF(list))])

__attribute__((format(printf, 2, 3))) static void add(Writer *writer, const char *format, ...)
{
    const size_t length = strlen(writer->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(writer->text + length, sizeof writer->text - length, format, arguments);
    va_end(arguments);
}

/* Few names, so that one instruction often uses what the last has made. */
static const char *const targets[] = {"A", "B", "C", "A", "B", "V(K)", "V(K+1)", "M(K,J)"};
static const char *const relations[] = {"=", "<>", "<", "<=", ">", ">="};

static void add_operand(Writer *writer)
{
    static const char *const others[] = {"K", "I", "M(J,K+1)", "V(4-K)", "1",  "2",
                                         "3", "7", ".5",       ".1",     "10", "2.718"};
    static const char *const rare[] = {"0", "1E9", "1E-12", "99999999", "3E17"};
    const unsigned kind = pick(writer, 40);
    add(writer, "%s",
        kind == 0   ? PICK_FROM(writer, rare)
        : kind < 20 ? PICK_FROM(writer, others)
                    : PICK_FROM(writer, targets));
}

/* In a form, # is an expression, and ? the dialect's square root. */
static void add_expression(Writer *writer, unsigned depth) // NOLINT(misc-no-recursion)
{
    static const char *const forms[] = {
        "#+#",      "#-#",      "#*#",       "#+#",       "#-#",      "#*#",    "#/3",
        "#/K",      "(#)",      "(-#)",      "INT(#)",    "INT(#/K)", "ABS(#)", "SGN(#)",
        "SIN(#)",   "COS(#)",   "?(ABS(#))", "ABS(#)^2",  "K^J",      "K^.5",   "K^3",
        "EXP(J/K)", "LOG(K+J)", "FNF(#)",    "1/(K+J/2)",
    };
    if (depth == 0 || pick(writer, 4) == 0) {
        add_operand(writer);
        return;
    }
    const char *form = PICK_FROM(writer, forms);
    for (const char *next = form; *next != '\0'; next++) {
        if (*next == '#')
            add_expression(writer, depth - 1);
        else if (*next == '?')
            add(writer, "%s", writer->spelling->root);
        else
            add(writer, "%c", *next);
    }
}

static const char *const string_targets[] = {"A$", "B$", "A$", "L$(K)", "L$(1+LEN(LEFT$(B$,2)))"};

/* In a form, # is a string. */
static void add_string(Writer *writer, unsigned depth) // NOLINT(misc-no-recursion)
{
    static const char *const literals[] = {"",      "A",        "AB",        "AB ",
                                           "ABCDE", "ABCDEFGH", "ABCDEFGHZ", "ABCDEFGHIJKLMNOPQ"};
    static const char *const forms[] = {"LEFT$(#+#,17)", "RIGHT$(#+#,9)", "LEFT$(#,K)",
                                        "RIGHT$(#,K*J)", "MID$(#,J,K*5)", "MID$(#,K,LEN(#)+1)"};
    if (depth == 0 || pick(writer, 2) == 0) {
        if (pick(writer, 3) == 0)
            add(writer, "\"%s\"", PICK_FROM(writer, literals));
        else
            add(writer, "%s", PICK_FROM(writer, string_targets));
        return;
    }
    for (const char *next = PICK_FROM(writer, forms); *next != '\0'; next++) {
        if (*next == '#')
            add_string(writer, depth - 1);
        else
            add(writer, "%c", *next);
    }
}

static void add_string_statement(Writer *writer, unsigned later)
{
    const bool is_test = pick(writer, 3) == 0;
    if (is_test) {
        add(writer, "IF ");
        add_string(writer, 1);
        add(writer, "%s", PICK_FROM(writer, relations));
    } else {
        add(writer, "LET %s=", PICK_FROM(writer, string_targets));
    }
    add_string(writer, 1);
    if (is_test)
        add(writer, " THEN %u", later);
}

static void add_condition(Writer *writer)
{
    const unsigned count = writer->spelling->has_logic ? 1 + pick(writer, 3) : 1;
    for (unsigned i = 0; i < count; i++) {
        if (i > 0)
            add(writer, "%s", pick(writer, 2) ? " AND " : " OR ");
        add_expression(writer, 1);
        add(writer, "%s", PICK_FROM(writer, relations));
        add_expression(writer, 1);
    }
}

/* Jumps go only forward, and often to an instruction whose operand is forwarded. */
static void add_statement(Writer *writer, unsigned line)
{
    const unsigned kind = pick(writer, 12);
    const unsigned later = line + 1 + pick(writer, 3);
    const unsigned end = FIRST_LINE + STATEMENTS;
    add(writer, "%u ", line);
    if (writer->spelling->has_strings && pick(writer, 2) == 0) {
        add_string_statement(writer, later < end ? later : end);
    } else if (kind < 3) {
        add(writer, "IF ");
        add_condition(writer);
        add(writer, " THEN %u", later < end ? later : end);
    } else if (kind == 3) {
        add(writer, "ON J GOTO %u,%u", later < end ? later : end, line + 1);
    } else if (kind == 5 && writer->spelling->has_logic) {
        add(writer, "LET W(K,J,1)=W(J,K,1)+A");
    } else if (kind == 6 && writer->spelling->has_logic) {
        add(writer, "LET B=W(K,J,1)");
    } else if (kind == 4) {
        add(writer, "GOSUB 900");
    } else {
        add(writer, "LET %s=", PICK_FROM(writer, targets));
        add_expression(writer, DEEPEST);
    }
    add(writer, "\n");
}

static void write_program(Writer *writer)
{
    static const char *const loops[] = {"1 TO 3", "1 TO 2 STEP .3", "2 TO .5 STEP -1", ".5 TO 2.5"};
    add(writer, "10 DIM V(5),M(5,5)\n20 DEF FNF(X)=X/2+K\n30 FOR K=1 TO 3\n40 FOR J=1 TO 2\n");
    add(writer, "50 LET A=K\n60 LET B=J/7\n70 LET C=0\n80 FOR I=%s\n", PICK_FROM(writer, loops));
    for (unsigned i = 0; i < STATEMENTS; i++)
        add_statement(writer, FIRST_LINE + i);
    /* PRINT does not show the last bits of a binary number, but it does those of a difference. */
    add(writer, "%d PRINT A;B;C;V(K);M(K,J);A-INT(A*64)/64\n", FIRST_LINE + STATEMENTS);
    if (writer->spelling->has_strings)
        add(writer, "15 DIM L$(5)\n700 PRINT A$;\"/\";B$;\"/\";L$(K);LEN(A$);ASC(B$+\"!\")\n");
    add(writer, "800 NEXT I\n810 NEXT J\n820 NEXT K\n830 GOTO 999\n");
    add(writer, "900 LET C=C+1\n910 RETURN\n999 END\nRUN");
}

/* basicplus has integers beside its floats, and other forms of loop. In a form, # is an integer
 * and ? a float. */
static void add_typed(Writer *writer, const char *form, unsigned depth) // NOLINT(misc-no-recursion)
{
    static const char *const operands[] = {"P%", "Q%", "N%(K)", "K%", "1%", "7%", "255%", "32767%"};
    static const char *const forms[] = {
        "#+#",       "#-#",       "#*#",      "#/K%",          "#/#",
        "(-#)",      "(# AND #)", "(# OR #)", "(NOT #)",       "(# XOR #)",
        "(# IMP #)", "(?<?)",     "(#=#)",    "(#>1 AND ?<2)", "#^2",
        "#^K%",      "SWAP%(#)",  "FNI%(?)",  "(?==?)",        "ASCII(MID(A$+CHR$(#),K,2))"};
    for (; *form != '\0'; form++) {
        if (*form == '?')
            add_expression(writer, 1);
        else if (*form != '#')
            add(writer, "%c", *form);
        else if (depth == 0 || pick(writer, 4) == 0)
            add(writer, "%s", PICK_FROM(writer, operands));
        else
            add_typed(writer, PICK_FROM(writer, forms), depth - 1);
    }
}

static void write_typed_program(Writer *writer)
{
    static const char *const statements[] = {"P%=#",
                                             "Q%=#",
                                             "N%(K)=#",
                                             "P%=?",
                                             "A=#+?",
                                             "B,Q%,V(K)=?*#",
                                             "C=(#)^3+(?)^2",
                                             "A$=NUM1$(#)",
                                             "IF # THEN P%=# ELSE A=?",
                                             "UNLESS # THEN Q%=#:B=?",
                                             "P%=# IF # UNLESS #",
                                             "Q%=Q%+I%*# FOR I%=K TO J*2",
                                             "A=A+I*? FOR I=2 TO K STEP -J/4",
                                             "B=B+I IF # FOR I=J UNTIL I>3",
                                             "I=0:WHILE I<K:I=I+1:P%=P%+#:NEXT"};
    add(writer, "10 DIM V(5),M(5,5),N%%(5):DEF FNF(X)=X/2+K:DEF FNI%%(X%%)=X%%*3+P%%\n");
    add(writer, "30 FOR K=1 TO 3:FOR J=1 TO 2:K%%,P%%,A=K:B=J/7\n");
    for (unsigned i = 0; i < STATEMENTS; i++) {
        add(writer, "%u ", FIRST_LINE + i);
        add_typed(writer, PICK_FROM(writer, statements), 2);
        add(writer, "\n");
    }
    add(writer, "800 PRINT P%%;Q%%;N%%(K);NUM1$(A);B;C;A$:NEXT J:NEXT K\nRUNNH");
}

/* rca has only integers, and no loops, arrays or strings. In a form, ? is an expression. */
static void add_integer_expression(Writer *writer, unsigned depth) // NOLINT(misc-no-recursion)
{
    static const char *const operands[] = {"A", "B", "C",   "A",     "B",     "K",    "0",
                                           "1", "7", "255", "32767", "#8000", "#FFFF"};
    static const char *const forms[] = {
        "?+?",        "?-?",      "?*?",
        "?/K",        "?/(-K)",   "?/OR(?,1)",
        "(?)",        "(-?)",     "ABS(?)",
        "SGN(?)",     "MOD(?,K)", "MOD(?,OR(?,1))",
        "AND(?,?)",   "OR(?,?)",  "XOR(?,?)",
        "AND(?)",     "MAX(?,?)", "MIN(?,?)",
        "MAX(?,?,?)", "MIN(?)",   "(@#4000+AND(?,3))",
    };
    if (depth == 0 || pick(writer, 4) == 0) {
        add(writer, "%s", PICK_FROM(writer, operands));
        return;
    }
    for (const char *next = PICK_FROM(writer, forms); *next != '\0'; next++) {
        if (*next == '?')
            add_integer_expression(writer, depth - 1);
        else
            add(writer, "%c", *next);
    }
}

static void write_integer_program(Writer *writer)
{
    static const char *const starts[] = {
        "A=", "B=", "C=", "A=", "LET @#4000+K=", "IF ", "IF ", "GOSUB 900+AND(1,"};
    const unsigned end = FIRST_LINE + STATEMENTS;
    add(writer, "10 K=1:C=0\n20 A=K*1000:B=-K\n");
    for (unsigned line = FIRST_LINE; line < end; line++) {
        const char *start = PICK_FROM(writer, starts);
        const unsigned later = line + 1 + pick(writer, 3);
        add(writer, "%u %s", line, start);
        add_integer_expression(writer, start[0] == 'I' ? 1 : 2);
        if (start[0] == 'I') {
            add(writer, "%s", PICK_FROM(writer, relations));
            add_integer_expression(writer, 1);
            add(writer, " THEN %u", later < end ? later : end);
        }
        add(writer, "%s\n", start[0] == 'G' ? ")" : "");
    }
    add(writer, "%u PRINT A,B,C\n800 K=K+1:IF K<4 GOTO 20\n810 END\n", end);
    add(writer, "900 C=C+1\n901 RETURN\nRUN");
}

/* In a form, # is an expression of any of mbasic's three types, and % one that is an integer. */
static void add_mixed(Writer *writer, const char *form, unsigned depth) // NOLINT(misc-no-recursion)
{
    static const char *const integers[] = {"P", "Q%",  "N%(K)",  "K", "J",
                                           "7", "255", "&H7FFF", "-3"};
    static const char *const others[] = {"A", "B!", "D", "E#(K)", ".1", ".1#", "2.5", "1D3"};
    static const char *const integer_forms[] = {
        "(% AND %)",     "(% OR %)", "(% XOR %)",      "(% EQV %)",       "(NOT %)",
        "(%\\K)",        "(%\\-J)",  "(% MOD 7)",      "(% MOD -K)",      "(#<#)",
        "(#>1 AND %=%)", "SGN(#)",   "CINT(9*SIN(#))", "((K+J)*3 AND %)", "INSTR(J,STR$(#),\"1\")"};
    static const char *const forms[] = {
        "#+#",      "#-#",    "#*%",     "#/K",     "%+%",      "%*%", "(-#)",        "ABS(#)",
        "INT(#/J)", "FIX(#)", "CSNG(#)", "CDBL(#)", "FND(#,%)", "%^2", "VAL(STR$(#))"};
    for (; *form != '\0'; form++) {
        const bool is_integer = *form == '%' || (*form == '#' && pick(writer, 3) == 0);
        if (*form != '#' && *form != '%')
            add(writer, "%c", *form);
        else if (depth == 0 || pick(writer, 4) == 0)
            add(writer, "%s", is_integer ? PICK_FROM(writer, integers) : PICK_FROM(writer, others));
        else
            add_mixed(writer,
                      is_integer ? PICK_FROM(writer, integer_forms) : PICK_FROM(writer, forms),
                      depth - 1);
    }
}

/* Its errors are printed, and it goes on. */
static void write_mixed_program(Writer *writer)
{
    static const char *const statements[] = {"P=#",
                                             "P=%+%",
                                             "P=%*%-%",
                                             "A=#",
                                             "B=#",
                                             "D=#",
                                             "IF # THEN P=% ELSE D=#",
                                             "IF % THEN A=#:B=# ELSE IF #>0 THEN SWAP A,B",
                                             "FOR I=J TO K STEP 2-3*(% AND 1):A=A+I*#:NEXT",
                                             "ON % AND 1 GOSUB 900",
                                             "I=0:WHILE I<K:I=I+1:D=D/2+#:WEND"};
    add(writer, "10 DEFINT I-P:DEFDBL D:ON ERROR GOTO 910:DEF FND(X,N)=X/3+N\n");
    add(writer, "30 FOR K=1 TO 3:FOR J=1 TO 2:A=K:B=J/7:D=1#/K:P=-K\n");
    for (unsigned i = 0; i < STATEMENTS; i++) {
        add(writer, "%u ", FIRST_LINE + i);
        add_mixed(writer,
                  statements[pick(writer, LENGTH_OF(statements) - !writer->spelling->has_while)],
                  2);
        add(writer, "\n");
    }
    add(writer, "800 PRINT P;Q%%;A;CDBL(B);D:NEXT J,K:END\n");
    add(writer, "900 SWAP P,N%%(K):SWAP E#(K),D:Q%%=P:RETURN\n910 PRINT ERR;ERL:RESUME NEXT\nRUN");
}

static const char *output_of(Driver *driver, const char *program, bool is_plain, int32_t budget)
{
    driver->basic->shell.compilation.is_plain = is_plain;
    driver->budget = budget;
    return driver_type(driver, program);
}

static void compare_programs(const Spelling *spelling)
{
    const char *rounds = getenv("SHORTCUT_ROUNDS");
    const long count = USUAL_PROGRAMS * (rounds != NULL ? strtol(rounds, NULL, 10) : 1);
    Writer writer = {spelling, SEED};
    Driver *plain = driver_new(spelling->dialect, NULL);
    Driver *quick = driver_new(spelling->dialect, NULL);
    for (long i = 0; i < count; i++) {
        writer.text[0] = '\0';
        spelling->write_program(&writer);
        const char *wanted = output_of(plain, writer.text, true, 4000);
        const char *got = output_of(quick, writer.text, false, i % 4 == 0 ? 2 : 4000);
        if (strcmp(got, wanted) != 0)
            test_fail("%s\nprints\n%s\nand not\n%s", writer.text, got, wanted);
    }
    assert_true(plain->basic->shell.compilation.is_plain);
    /* Some overflow, but a program that fails at once would show little. */
    assert_in_range(plain->errors, 0, count / 2);
}

static void in_alpha16(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"alpha16", write_program, "SQR", false});
}

static void in_altair(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"altair", write_program, "SQR", true});
    compare_programs(&(Spelling){"altair", write_program, "SQR", true, .has_strings = true});
}

static void in_basicplus(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"basicplus", write_program, "SQR"});
    compare_programs(&(Spelling){"basicplus", write_typed_program, "SQR"});
}

static void in_bazic(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"bazic", write_program, "SQRT", true});
    compare_programs(&(Spelling){"bazic14", write_program, "SQRT", true});
}

static void in_m6800(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"m6800", write_program, "SQR", false});
    compare_programs(&(Spelling){"m6800", write_program, "SQR", false, .has_strings = true});
}

static void in_mbasic(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"mbasic", write_program, "SQR", true, .has_strings = true});
    compare_programs(&(Spelling){"mbasic", write_mixed_program, .has_while = true});
    compare_programs(&(Spelling){"mbasic4", write_mixed_program});
}

static void in_rca(void **state)
{
    (void)state;
    compare_programs(&(Spelling){"rca", write_integer_program});
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(in_alpha16), TEST(in_altair), TEST(in_basicplus), TEST(in_bazic),
        TEST(in_m6800),   TEST(in_mbasic), TEST(in_rca),
    };
    return RUN_TESTS(tests, argc, argv);
}
