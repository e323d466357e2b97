/* Compiled programs, run on models of the boards and compared with the interpreter. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "interp/program_reader.h"
#include "tests/support/board_model.h"
#include "tests/support/folder.h"
#include "tests/support/process.h"
#include "tests/support/random_program.h"

static const char *const targets[] = {"uart", "ut71", "membership", "elfbios", "elfos"};

/* What `tsbasic run` prints, with LF line ends. It ends an unfinished line for itself. */
static const char *interpret(const char *program, const char *input)
{
    const Ran ran = run_tsbasic(
        input, WORDS("run", "--dialect", "rca", folder_write(folder_new(), "p.bas", program)));
    char *text = test_memory(ran.out_length + 1);
    for (size_t i = 0, length = 0; i < ran.out_length; i++) {
        if (ran.out[i] != '\r')
            text[length++] = ran.out[i];
    }
    return text;
}

static void assert_same(const char *name, const char *program, const char *interpreted,
                        const char *compiled)
{
    if (strcmp(interpreted, compiled) != 0)
        test_fail("%s:\n%s--- interpreted\n%s--- compiled\n%s", name, program, interpreted,
                  compiled);
}

static void assert_as_interpreted(const char *program, const char *input)
{
    assert_same("The program", program, interpret(program, input),
                run_compiled(program, "uart", input));
}

/* The dialect's cases. */

static const char *sorted_program(const char *path)
{
    const Capture file = capture_file(path);
    ProgramText program;
    assert_true(program_read(dialect_find("rca"), file.bytes, file.length, &program));
    const char *text = test_format("%s", program.text);
    program_text_free(&program);
    return text;
}

/* Some cases use what the usual target has in another place. */
static RcaTarget target_for(const char *program)
{
    RcaTarget target = target_of(strstr(program, "OUT 3,") != NULL ? "elfbios" : "uart");
    if (strstr(program, ",500") != NULL || strstr(program, ",900") != NULL)
        target.origin = 0x6000;
    return target;
}

/* Only the compiler takes -32768, and statements after GOSUB. A board cannot tell that there is no
 * code at an address, and has the program itself where the interpreter had its entry points. */
static bool is_meant_to_differ(const char *path, const char *program, const char *interpreted)
{
    return strstr(path, "/rca/entry_") != NULL || strstr(interpreted, "!11 AT") != NULL ||
           strstr(interpreted, "!6 AT") != NULL ||
           (strstr(interpreted, "!7 AT") != NULL && strstr(program, "GOSUB @") != NULL);
}

static void cases_print_what_they_print_interpreted(void **state)
{
    (void)state;
    glob_t found;
    size_t compared = 0;
    assert_int_equal(glob(TSBASIC_SOURCE "/tests/dialects/rca/*.bas", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        const char *program = sorted_program(path);
        const char *input_path = test_format("%.*s.in", (int)strlen(path) - 4, path);
        const char *input = path_exists(input_path) ? capture_file(input_path).bytes : NULL;
        const Compiled compiled = compile_text(program, target_for(program));
        if (!compiled.is_done) {
            assert_lacks(compiled.errors, "no 1802 code");
            continue;
        }
        const char *interpreted = interpret(program, input);
        if (is_meant_to_differ(path, program, interpreted))
            continue;
        assert_same(path, program, interpreted, board_model_run(&compiled, input, true).output);
        compared++;
    }
    globfree(&found);
    assert_true(compared >= 40);
}

static void random_programs_print_what_they_print_interpreted(void **state)
{
    (void)state;
    const char *wanted = getenv("TSBASIC_RANDOM_PROGRAMS");
    const unsigned count = wanted != NULL ? (unsigned)strtoul(wanted, NULL, 10) : 100;
    for (unsigned seed = 0; seed < count; seed++) {
        const char *program = random_program(seed, 100);
        RcaTarget target = target_of(seed % 10 < 5 ? targets[seed % 10] : "uart");
        target.origin = 0x8400 + (int32_t)seed % 256;
        target.vars = 0x4000 + (int32_t)seed % 113;
        const Compiled compiled =
            compile_text(program, target.console == CONSOLE_UT71 ? target_of("ut71") : target);
        assert_same(test_format("Seed %u", seed), program, interpret(program, NULL),
                    board_model_run(&compiled, NULL, true).output);
    }
}

static void arithmetic_is_right_at_every_edge(void **state)
{
    (void)state;
    assert_as_interpreted(
        "5 GOSUB 100+I\n10 A=N:J=0\n15 GOSUB 100+J\n20 PR A*N;\" \";MAX(A,N);\" \";A-N;\n"
        "30 IF N<>0 PR \" \";A/N;\" \";MOD(A,N);\n40 IF A<N PR \"<\";\n50 IF A=N PR \"=\";\n"
        "60 PR:J=J+1:IF J<16 GOTO 15\n70 I=I+1:IF I<16 GOTO 5\n80 END\n"
        "100 N=0:RET\n101 N=1:RET\n102 N=-1:RET\n103 N=127:RET\n104 N=128:RET\n105 N=129:RET\n"
        "106 N=255:RET\n107 N=256:RET\n108 N=-128:RET\n109 N=257:RET\n110 N=32767:RET\n"
        "111 N=#8000:RET\n112 N=-32767:RET\n113 N=10000:RET\n114 N=#7F80:RET\n115 N=-3:RET\n",
        NULL);
}

static void replies_are_expressions(void **state)
{
    (void)state;
    static const char program[] = "10 A=-5:B=300:C=#8000:D=77:Z=1\n20 INPUT E:PR E,\"<\"\n"
                                  "30 N=N+1:IF N<300 GOTO 20\n40 END\n";
    Capture replies = {0};
    for (unsigned seed = 0; seed < 300; seed++) {
        const char *reply = test_format("%s\n", random_reply(seed));
        capture_add(&replies, reply, strlen(reply));
    }
    assert_as_interpreted(program, replies.bytes);

    static const char *const bad[] = {"1/0", "MOD(1,0)", "32768",  "99999", "(1",       "2*-3",
                                      "1,",  "RND(0)",   "MOD(1)", "?",     "ABS(1,2)", "RND(2,1)"};
    for (size_t i = 0; i < LENGTH_OF(bad); i++)
        assert_as_interpreted("10 NOUT:TOUT\n20 INPUT A,B\n30 END\n", test_format("%s\n", bad[i]));
    assert_as_interpreted("10 LET @#5000=9:M=4:IN A,B,C,D:PR A,B,C,D:END\n",
                          " m a x ( 1 , #fF )m@#5000,rnd(3,3)\n");
}

static void a_reply_can_be_edited(void **state)
{
    (void)state;
    static const char program[] = "10 INPUT A:PR \"=\";A:END\n";
    assert_contains(run_compiled(program, "uart",
                                 "\b19\x7F"
                                 "23\b\n"),
                    "\n=12\n");
    assert_contains(run_compiled(program, "uart",
                                 "99\x18"
                                 "7\n"),
                    "\n? 7\n=7\n");
    assert_contains(run_compiled(program, "uart", test_format("%s5\n", test_repeat(" ", 79))),
                    "=5");
    assert_contains(run_compiled(program, "uart", test_repeat(" ", 81)), "\n!5 AT #10\a\n");
}

static void run_time_errors_are_the_interpreters(void **state)
{
    (void)state;
    static const char *const programs[] = {
        "10 PR \"A\";\n300 PR 1/A\n",
        "10 NOUT\n20 PR MOD(1,0)\n",
        "10 GOSUB 30\n20 A=1\n30 PR 1\n1000 RETURN\n",
        "10 A=15:GOTO A\n",
        "10 A=-1:GOSUB A\n",
        "10 GOTO A\n",
        "10 IF A=1 END\n",
        "10 PR RND(A)\n",
        "10 PR RND(#8000)\n",
        "10 PR RND(1,-1)\n",
    };
    for (size_t i = 0; i < LENGTH_OF(programs); i++)
        assert_as_interpreted(programs[i], NULL);
    assert_string_equal(run_compiled("10 GOSUB 10\n", "uart", NULL), "\n!673\a\n");
    assert_string_equal(run_compiled("10 GOSUB 10+A\n", "elfos", NULL), "\n!673\a\n");
}

static void random_numbers_fill_their_range_evenly(void **state)
{
    (void)state;
    const Compiled compiled =
        compile_text("10 A=#5000+RND(-3,6)+3:LET @A=(@A)+1:I=I+1:IF I<2000 GOTO 10\n"
                     "20 R=RND(#8000,32767):L=MIN(L,R):H=MAX(H,R):I=I-1:IF I>0 GOTO 20\n30 PR "
                     "L/1000,H/1000:END\n",
                     target_of("uart"));
    const BoardRun run = board_model_run(&compiled, NULL, true);
    unsigned total = 0;
    for (size_t i = 0; i < 10; i++) {
        assert_in_range(run.bus->bytes[0x5000 + i], 150, 250);
        total += run.bus->bytes[0x5000 + i];
    }
    assert_int_equal(total, 2000);
    assert_string_equal(run.output, "-32     32\n\n");
}

/* Where the compiler's language is its own. */

static void statements_follow_gosub_and_the_least_number_is_a_constant(void **state)
{
    (void)state;
    assert_string_equal(
        run_compiled("10 GOSUB 30:PR -32768;\":\";-32768/2:GOSUB 30:GOSUB @#109,0,33:END\n"
                     "30 PR \"S\";:RETURN\n",
                     "uart", NULL),
        "S-32768:-16384\nS!\n");
}

static void a_jump_table_says_where_jumps_may_go(void **state)
{
    (void)state;
    assert_string_equal(run_compiled("10 I=I+1:GOTO 10+I*10\n20 PR \"A\";:GOTO 10\n"
                                     "30 PR \"B\";:GOTO 10\n40 PR \"C\"\n50 END\n"
                                     "32001 ,20,-1\n32002 , 30, 50 ,0\n",
                                     "uart", NULL),
                        "AB\n!7 AT #40\a\n");
}

static void assembly_lines_are_assembled(void **state)
{
    (void)state;
    static const char program[] =
        "10 Y=#1234:GOSUB 100:PR HEX(Y):GOSUB 200\n"
        "20 ! sex rf; ldi 'a' .. X is put back; and case is kept in quotes\n"
        "30 ! CALL HOOK_OUT; SEX RD\n"
        "40 PR (A+1)*(B+2):END\n"
        "100 REM SWAPS THE BYTES OF Y\n"
        "110 ! LDI A.1(VY); PHI RF; LDI A.0(VY); PLO RF; LDA RF; PLO AC\n"
        "120 ! LDN RF; DEC RF; STR RF; INC RF; GLO AC; STR RF; EXIT\n"
        "200 REM\n"
        "210 !CALL SAY, T'IT''S; ..', 21H, BANG-1, 0; EXIT\n"
        "220 !SAY: LDA R6; BZ DONE; CALL #109; BR SAY\n"
        "230 !DONE EXIT\n"
        "240 !BANG=#2122\n"
        "250 !,T'DATA',A(SAY); DC 0000H, X'FF', 101B\n";
    RcaTarget target = target_of("uart");
    const Compiled compiled = compile_text(program, target);
    assert_string_equal(board_model_run(&compiled, NULL, false).output, "3412\nIT'S; ..!!!a2\n\n");
    assert_contains(compiled.outputs[OUTPUT_ASSEMBLY].bytes,
                    "DW   $0000\n        DB   $FF\n        DB   $05\n");
}

/* Consoles and memory. */

static const char conversation[] = "10 INPUT \"N\",N:PR N*N,\"\xC3\xA9\",HEX(N)\n"
                                   "20 PR USR(#106):GOSUB 40:END\n40 PR -12345:RETURN\n";
static const char transcript[] = "N? 42\n1764    \xC3\xA9       002A\nU341\n-12345\n\n";

static void each_console_converses(void **state)
{
    (void)state;
    for (size_t i = 0; i < LENGTH_OF(targets); i++)
        assert_string_equal(run_compiled(conversation, targets[i], "42\nU"), transcript);
    assert_string_equal(run_compiled(conversation, "uart,group=0", "42\nU"), transcript);
    assert_string_equal(run_compiled(conversation, "membership,ram=#8000", "42\nU"), transcript);
}

static void the_serial_line_keeps_time(void **state)
{
    (void)state;
    static const int clocks[] = {1750000, 1789773, 3579545, 4000000};
    static const int bauds[] = {110, 300, 1200, 2400, 4800, 9600};
    for (size_t i = 0; i < LENGTH_OF(clocks) * LENGTH_OF(bauds) * 4; i++) {
        const char *target = test_format("membership,q-idle=%zu,ef3-idle=%zu,clock=%d,baud=%d",
                                         i % 2, i / 2 % 2, clocks[i / 4 % 4], bauds[i / 16]);
        assert_string_equal(run_compiled(conversation, target, "42\nU"), transcript);
    }
}

static void code_runs_wherever_it_starts_in_a_page(void **state)
{
    (void)state;
    RcaTarget target = target_of("membership,baud=19200");
    for (target.origin = 0; target.origin < 256; target.origin++) {
        const Compiled compiled = compile_text(conversation, target);
        assert_string_equal(board_model_run(&compiled, "42\nU", false).output, transcript);
    }
}

static void memory_is_laid_out_as_the_manual_says(void **state)
{
    (void)state;
    RcaTarget target = target_of("uart");
    target.stack = 0x2FFF;
    const Compiled compiled = compile_text("10 A=#1234:Z=#5678:END\n", target);
    const uint8_t *memory = board_model_run(&compiled, NULL, false).bus->bytes;
    assert_memory_equal(memory, "\xC4\xC0\x01\x00", 4);
    assert_memory_equal(memory + 0x82, "\x12\x34\0\0", 4);
    assert_memory_equal(memory + 0xB4, "\x56\x78", 2);
    for (size_t hook = 0x100; hook <= 0x109; hook += 3)
        assert_int_equal(memory[hook], 0xC0);
    assert_memory_equal(memory + 0x2FFE, "\x66\x66", 2); /* R6, pushed by the first call */
    assert_memory_equal(compiled.outputs[OUTPUT_BINARY].bytes + 0x100, memory + 0x100,
                        compiled.code_size - 4);
}

/* The second program is the first one's data, and END brings it back from inside a GOSUB. */
static void the_second_entry_is_a_subroutine(void **state)
{
    (void)state;
    RcaTarget inner = target_of("uart");
    inner.origin = 0x4000;
    inner.vars = 0x10;
    const Compiled routine = compile_text("10 GOSUB 20\n20 PR \"IN\";:END\n", inner);
    RcaTarget outer = target_of("uart");
    outer.vars = 0x3000;
    Compiled both = compile_text("10 ! GHI R7; STXD; CALL #4003; IRX; LDX; PHI R7; PHI R9; PHI RB\n"
                                 "20 A=5:PR \"OUT\";A:END\n",
                                 outer);
    capture_add(&both.outputs[OUTPUT_HEX], routine.outputs[OUTPUT_HEX].bytes,
                routine.outputs[OUTPUT_HEX].length);
    assert_string_equal(board_model_run(&both, NULL, false).output, "IN\nOUT5\n\n");
}

static void only_what_is_used_is_linked(void **state)
{
    (void)state;
    const char *plain = compile_text("10 PR \"HI\":END\n", target_of("uart")).outputs[0].bytes;
    assert_contains(plain, "; 10 PR \"HI\":END\nL10:\n");
    assert_lacks(plain, "MATH_");
    assert_lacks(plain, "PRINT_NUMBER");
    const char *product = compile_text("10 A=B*C:END\n", target_of("uart")).outputs[0].bytes;
    assert_contains(product, "MATH_MULTIPLY:");
    assert_lacks(product, "MATH_DIVIDE");
}

/* The original compiler's figures. Cycles are counted, so this is no timed test. */
static void it_takes_half_the_originals_cycles(void **state)
{
    (void)state;
    static const struct {
        const char *name, *result;
        uint64_t cycles;
        size_t bytes;
    } originals[] = {{"empty", "", 280, 286},
                     {"count", "1000", 66308, 468},
                     {"sieve", "303", 3234604, 610},
                     {"gcd", "1280", 2444954, 637},
                     {"muldiv", "24706", 1981793, 583}};
    for (size_t i = 0; i < LENGTH_OF(originals); i++) {
        const char *path =
            test_format(TSBASIC_SOURCE "/tests/bench/1802/%s.bas", originals[i].name);
        const Compiled compiled = compile_text(sorted_program(path), target_of("uart"));
        const BoardRun run = board_model_run(&compiled, NULL, false);
        const uint64_t cycles = run.close_cycle - run.open_cycle;
        print_message("%-7s %8llu cycles (%.2f), %4zu bytes (%.2f)\n", originals[i].name,
                      (unsigned long long)cycles, (double)cycles / (double)originals[i].cycles,
                      compiled.code_size, (double)compiled.code_size / (double)originals[i].bytes);
        assert_string_equal(run.output, test_format("[]%s\n\n", originals[i].result));
        assert_true(cycles * 2 <= originals[i].cycles);
        assert_true(compiled.code_size * 4 <= originals[i].bytes * 5);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(cases_print_what_they_print_interpreted),
        TEST(random_programs_print_what_they_print_interpreted),
        TEST(arithmetic_is_right_at_every_edge),
        TEST(replies_are_expressions),
        TEST(a_reply_can_be_edited),
        TEST(run_time_errors_are_the_interpreters),
        TEST(random_numbers_fill_their_range_evenly),
        TEST(statements_follow_gosub_and_the_least_number_is_a_constant),
        TEST(a_jump_table_says_where_jumps_may_go),
        TEST(assembly_lines_are_assembled),
        TEST(each_console_converses),
        TEST(the_serial_line_keeps_time),
        TEST(code_runs_wherever_it_starts_in_a_page),
        TEST(memory_is_laid_out_as_the_manual_says),
        TEST(the_second_entry_is_a_subroutine),
        TEST(only_what_is_used_is_linked),
        TEST(it_takes_half_the_originals_cycles),
    };
    return RUN_TESTS(tests, argc, argv);
}
