/* `tsbasic compile`: its files, its errors, and its assembly in the hands of another assembler. */
#include <string.h>

#include "tests/support/assemblers.h"
#include "tests/support/board_model.h"
#include "tests/support/folder.h"
#include "tests/support/process.h"
#include "tests/support/random_program.h"

static const char hello[] = "20 END\n10 PR \"HELLO\"\n";

static void writes_each_form(void **state)
{
    (void)state;
    static const char *const names[] = {"a.asm", "a.LST", "a.hex", "a.bin"};
    const char *folder = folder_new();
    const char *const *words =
        WORDS("compile", folder_write(folder, "hello.bas", hello), "--target", "ut71",
              "--origin=#8800", "--vars", "0x300", "--stack", "4095");
    for (size_t i = 0; i < LENGTH_OF(names); i++)
        words = words_join(words, WORDS("-o", test_format("%s/%s", folder, names[i])));
    const Ran ran = run_tsbasic(NULL, words);
    assert_status(ran, 0);
    assert_string_equal(ran.err, "");

    RcaTarget target = target_of("ut71");
    target.origin = 0x8800;
    target.vars = 0x300;
    target.stack = 0xFFF;
    const Compiled compiled = compile_text("10 PR \"HELLO\"\n20 END\n", target);
    for (size_t i = 0; i < LENGTH_OF(names); i++) {
        const Capture file = capture_file(test_format("%s/%s", folder, names[i]));
        assert_int_equal(file.length, compiled.outputs[i].length);
        assert_memory_equal(file.bytes, compiled.outputs[i].bytes, file.length);
    }
    assert_contains(compiled.outputs[OUTPUT_LISTING].bytes,
                    "\n8800  C0 88 0C             LBR  COLD_START\n");
    assert_false(path_exists(test_format("%s/hello.hex", folder)));
}

static void writes_hex_beside_the_program(void **state)
{
    (void)state;
    const char *folder = folder_new();
    assert_status(run_tsbasic(NULL, WORDS("compile", folder_write(folder, "hello.bas", hello))), 0);
    const char *hex = capture_file(test_format("%s/hello.hex", folder)).bytes;
    assert_contains(hex, ":04000000C4C0010077\n:10010000C0010C");
    assert_contains(hex, "\n:00000001FF\n");
}

static void bad_usage_is_status_2(void **state)
{
    (void)state;
    const char *folder = folder_new();
    const char *path = folder_write(folder, "hello.bas", hello);
    const struct {
        const char *const *words;
        const char *message;
    } cases[] = {
        {WORDS("compile"), "needs a program file"},
        {WORDS("compile", path, path), "unexpected argument"},
        {WORDS("compile", test_format("%s/none.bas", folder)), "cannot read"},
        {WORDS("compile", folder_write(folder, "p.hex", hello)), "is the program itself"},
        {WORDS("compile", path, "-o", test_format("%s/a.txt", folder)), "must end in .asm"},
        {WORDS("compile", path, "-o", test_format("%s/no/a.hex", folder)), "cannot write"},
        {WORDS("compile", path, "--target", "vip"), "there is no target 'vip'"},
        {WORDS("compile", path, "--target", "uart,baud=300"), "uart has no setting 'baud'"},
        {WORDS("compile", path, "--target", "membership,q-idle=2"), "q-idle must be from 0 to 1"},
        {WORDS("compile", path, "--target", "membership,baud=38400"), "a bit is 13 machine cycles"},
        {WORDS("compile", path, "--target", "membership,ram=1"), "ram must be 0 or #8000"},
        {WORDS("compile", path, "--origin", "65536"), "--origin needs an address"},
        {WORDS("compile", path, "--vars", "-1"), "--vars needs an address"},
        {WORDS("compile", path, "--stack", "#"), "--stack needs an address"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Ran ran = run_tsbasic(NULL, cases[i].words);
        assert_status(ran, 2);
        assert_contains(ran.err, cases[i].message);
    }
    assert_false(path_exists(test_format("%s/hello.hex", folder)));
}

/* Gives what it said, having checked that the old image is as it was. */
static const char *refusal(const char *program, const char *const *flags)
{
    const char *folder = folder_new();
    const char *old = folder_write(folder, "bad.hex", "OLD");
    const Ran ran = run_tsbasic(
        NULL, words_join(WORDS("compile", folder_write(folder, "bad.bas", program)), flags));
    assert_status(ran, 1);
    assert_string_equal(capture_file(old).bytes, "OLD");
    return ran.err;
}

static void each_error_has_its_place_and_cause(void **state)
{
    (void)state;
    static const char *const lines[][2] = {
        {"90 FOR I=1 TO 2", "BAD STATEMENT; LINE IGNORED: This is neither"},
        {"89 IF A=1 LIST", "BAD STATEMENT; LINE IGNORED: LIST, RUN"},
        {"88 DOUT F", "BAD STATEMENT; LINE IGNORED: The disk"},
        {"0 END", "BAD LINE NUMBER; LINE IGNORED: A line number must be"},
        {"40000 END", "BAD LINE NUMBER; LINE IGNORED"},
        {"10 LET =1", "MISSING VARIABLE NAME; LINE IGNORED: The name"},
        {"11 LET A 1", "MISSING = IN LET; LINE IGNORED: An equals"},
        {"12 GOTO 10:END", "SYNTAX ERROR - CODE INCOMPLETE: Nothing may follow"},
        {"13 A=2*-3", "EXPRESSION ERROR - CODE INCOMPLETE: A sign"},
        {"14 A=(1", "RIGHT PARENTHESIS EXPECTED - CODE INCOMPLETE: A closing"},
        {"15 A=MOD(1)", "BAD FUNCTION CALL - CODE INCOMPLETE: A function"},
        {"16 IF A=1 THEN 10:END", "BAD IF - CODE INCOMPLETE"},
        {"17 IF A THEN 10", "IF RELATION EXPECTED - CODE INCOMPLETE: IF needs"},
        {"18 PR \"A", "BAD PRINT STRING - CODE INCOMPLETE: A string"},
        {"19 A=32768", "OVERSIZE NUMBER TRUNCATED: A decimal"},
        {"20 GOSUB 99", "MISSING LINE: There is no line 99"},
        {"21 GOTO -1", "MISSING LINE"},
        {"22 ! LDI", "ASSEMBLY ERROR: LDI needs an operand"},
        {"23 ! JMP 1", "ASSEMBLY ERROR: JMP is not an 1802 instruction"},
        {"24 !X1: NOP; X1: NOP", "ASSEMBLY ERROR: The name X1 is in use"},
        {"25 ! ORG 0", "ASSEMBLY ERROR: ORG cannot be used"},
        {"26 !VA: DC 0", "ASSEMBLY ERROR: A label is"},
        {"32001 ,10,77,-1", "MISSING LINE: There is no line 77"},
        {"32002 ,10", "SYNTAX ERROR - CODE INCOMPLETE: A line of a jump table"},
        {"32003 ,10,-1", "BAD JUMP TABLE: Its last line"},
        {"90 FOR I=1 TO 3", "DUPLICATE LINE: Line 1 of the file"},
    };
    Capture program = {0};
    for (size_t i = 0; i < LENGTH_OF(lines); i++)
        capture_add(&program, test_format("%s\n", lines[i][0]), strlen(lines[i][0]) + 1);
    const char *said = refusal(program.bytes, NULL);
    for (size_t i = 1; i < LENGTH_OF(lines); i++)
        assert_contains(said,
                        test_format("bad.bas:%zu: %.*s..***%s", i + 1,
                                    (int)strcspn(lines[i][0], " "), lines[i][0], lines[i][1]));
    assert_contains(said, lines[0][1]);
    assert_contains(said, "\n26 ERRORS; nothing was written.\n");

    assert_contains(refusal("10 END\nPR 1\n", NULL), "bad.bas:2: ***BAD LINE NUMBER");
    assert_contains(refusal("10 END\n10 END\n", NULL), "\n1 ERROR;");
    assert_contains(refusal("", NULL), "no program lines");
}

static void operands_are_checked_once_they_have_values(void **state)
{
    (void)state;
    const char *said = refusal("1 ! BR NOWHERE\n2 ! LDI L1\n3 ! OUT 8\n4 ! LDN R0\n5 ! GLO 16\n"
                               "6 ! B1 FAR; DS 256; FAR: EXIT\n",
                               NULL);
    assert_contains(said, ":1: 1..***ASSEMBLY ERROR: There is no label NOWHERE.");
    assert_contains(said, ":2: 2..***ASSEMBLY ERROR: LDI needs one byte");
    assert_contains(said, ":3: 3..***ASSEMBLY ERROR: OUT needs a port");
    assert_contains(said, ":4: 4..***ASSEMBLY ERROR: LDN cannot use R0");
    assert_contains(said, ":5: 5..***ASSEMBLY ERROR: GLO needs a register");
    assert_contains(said, "which is in another page");
    assert_contains(refusal("1 !K=K+1\n", NULL), "K depends on itself");
}

static void memory_may_not_overlap(void **state)
{
    (void)state;
    assert_contains(refusal(hello, WORDS("--origin", "0", "--vars", "46")),
                    "overlap of the code, at #0000");
    assert_contains(refusal(hello, WORDS("--stack", "#110")), "and the stack, at #00DF to #0110");
    assert_contains(refusal(hello, WORDS("--stack", "#C0")), "overlap of the variables");
    assert_contains(refusal(hello, WORDS("--stack", "10")), "bytes of the stack");
    assert_contains(refusal(hello, WORDS("--origin", "#FFF0")), "bytes of the code");
    assert_contains(refusal(hello, WORDS("--vars", "#3080")), "must lie in one page");
    assert_contains(refusal("1 ! DS 40000\n2 ! DS 40000\n", NULL), ":2: 2..***MEMORY FULL");
}

/* The library. */

static const char *line_at(void *lines, size_t index)
{
    return ((const char **)lines)[index];
}

static void count_error(void *lines, size_t line, const char *message)
{
    (void)lines;
    assert_int_equal(line, 0);
    assert_contains(message, "MEMORY FULL");
}

static size_t pool_held;
static long pool_grants;

static bool pool_take(void *context, size_t bytes, MemoryPurpose purpose)
{
    (void)context;
    (void)purpose;
    if (pool_grants-- == 0)
        return false;
    pool_held += bytes;
    return true;
}

static void pool_give_back(void *context, size_t bytes)
{
    (void)context;
    pool_held -= bytes;
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    const char *lines[] = {"10 INPUT A:PR \"HI\",A/2:GOSUB A", "20 !X: LDI A.0(X); EXIT", NULL};
    const RcaCompilerOptions options = {
        target_of("uart"), ~0U,         SIZE_MAX / 2, {pool_take, pool_give_back},
        line_at,           count_error, lines};
    long failures = 0;
    for (RcaCompilerStatus status = COMPILER_FAILED; status != COMPILER_DONE; failures++) {
        pool_grants = failures;
        RcaCompiler *compiler = rca_compiler_new(&options);
        while (compiler != NULL && (status = rca_compiler_step(compiler)) == COMPILER_WORKING)
            continue;
        rca_compiler_free(compiler);
        assert_int_equal(pool_held, 0);
        assert_int_equal(status == COMPILER_DONE, pool_grants >= 0);
    }
    assert_true(failures > 50);
}

/* asm80. */

static void assert_asm80_agrees(const char *program, const char *target_name, int32_t origin)
{
    RcaTarget target = target_of(target_name);
    target.origin = origin;
    const Compiled compiled = compile_text(program, target);
    assert_string_equal(compiled.errors, "");
    const Capture *ours = &compiled.outputs[OUTPUT_BINARY];
    const Bus *theirs = asm80_assemble_1802(compiled.outputs[OUTPUT_ASSEMBLY].bytes);
    const size_t first = target.console == CONSOLE_ELFOS ? (size_t)origin - 6 : 0;
    assert_memory_equal(theirs->bytes + first, ours->bytes, ours->length);
    for (size_t i = first + ours->length; i < BUS_SIZE; i++)
        assert_int_equal(theirs->bytes[i], 0);
}

static void asm80_makes_the_same_bytes(void **state)
{
    (void)state;
    static const char *const targets[] = {"uart", "ut71", "membership,baud=300", "elfbios",
                                          "elfos"};
    static const char rest[] =
        "9001 INPUT \"A;B,C'D\\{E}\xC3\xA9\",A:PR \" !#$%&()*+-./:<=>?@[]^_`|~ \"\n"
        "9002 REM ;; \"'{X} \\\n";
    for (unsigned i = 0; i < LENGTH_OF(targets); i++)
        assert_asm80_agrees(test_format("%s%s", random_program(i, 60), rest), targets[i],
                            0x2000 + 53 * (int32_t)i);
    /* Here the serial routines are moved on to the next page. */
    RcaTarget target = target_of("membership");
    target.origin = 0x160;
    assert_contains(compile_text("10 END\n", target).outputs[OUTPUT_ASSEMBLY].bytes, " DS ");
    assert_asm80_agrees("10 END\n", "membership", target.origin);
}

static void asm80_agrees_on_every_instruction(void **state)
{
    (void)state;
    static const char program[] =
        "1 !IDL;LDN 1;INC R2;DEC RF;LDA R15;STR AC;GLO R0;GHI RB;PLO 7;PHI R10;SEP 4\n"
        "2 !SEX RE;LDI -1;ORI 'A';ANI #7F;XRI 0FH;ADI $10;SDI 0X11;SMI A.1(VZ+256)\n"
        "3 !ADCI <L3;SDBI >L3;SMBI 11B;OUT 1;OUT 7;INP 1;INP 7;SKP;IRX;RET;DIS;LDXA\n"
        "4 !STXD;ADC;SDB;SHRC;SMB;SAV;MARK;REQ;SEQ;SHLC;NOP;LSNQ;LSNZ;LSNF;LSKP;LSIE\n"
        "5 !LSQ;LSZ;LSDF;LDX;OR;AND;XOR;ADD;SD;SHR;SM;SHL;NBR;NLBR;RSHR;RSHL\n"
        "6 !T:BR T;BQ T;BZ T;BDF T;B1 T;B2 T;B3 T;B4 T;BNQ T;BNZ T;BNF T;BN1 T;BN2 T\n"
        "7 !BN3 T;BN4 T;BGE T;BPZ T;BL T;BM T;LBR T;LBQ T;LBZ T;LBDF T;LBNQ T;LBNZ T\n"
        "8 !LBNF T+1;BQ FAR;DS 300;FAR:DC T'A;''B',A(T),1234H;DW 1,VA;DB \"X\";K=T-2\n"
        "9 !CALL K,1,T;EXIT\n";
    assert_asm80_agrees(program, "uart", 0x180);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(writes_each_form),
        TEST(writes_hex_beside_the_program),
        TEST(bad_usage_is_status_2),
        TEST(each_error_has_its_place_and_cause),
        TEST(operands_are_checked_once_they_have_values),
        TEST(memory_may_not_overlap),
        TEST(any_allocation_may_fail),
        TEST(asm80_makes_the_same_bytes),
        TEST(asm80_agrees_on_every_instruction),
    };
    return RUN_TESTS(tests, argc, argv);
}
