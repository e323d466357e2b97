/* RCA's compiler, and the board behind GO. The input is a program; and then it, and the HEX that it
 * compiles to, are each run as a HEX file. */
#include <string.h>

#include "interp/program_reader.h"
#include "interp/rca_compiler/board.h"
#include "interp/rca_compiler/rca_compiler.h"
#include "tests/fuzz/target.h"

typedef struct {
    ProgramText program;
    unsigned errors;
} Source;

static const char *line_at(void *context, size_t index)
{
    const Source *source = context;
    const char *line = source->program.text;
    if (index >= source->program.line_count)
        return NULL;
    while (index-- > 0)
        line = strchr(line, '\n') + 1;
    return line;
}

static void report(void *context, size_t line, const char *message)
{
    Source *source = context;
    REQUIRE(line <= source->program.line_count);
    /* The assembler quotes the program, which may say anything. */
    REQUIRE(strstr(message, "no 1802 code") == NULL ||
            strstr(source->program.text, "1802") != NULL);
    /* What is wrong with the code is the program's fault, and never the library's. */
    REQUIRE(line > 0 || strstr(message, "ASSEMBLY ERROR") == NULL);
    source->errors++;
}

static bool read_nothing(void *owner, uint8_t port, uint8_t *byte)
{
    (void)owner;
    *byte = port;
    return true;
}

static bool write_nowhere(void *owner, uint8_t port, uint8_t byte)
{
    (void)owner;
    return port > 0 || byte > 0;
}

/* Returns whether it was loaded. */
static bool run_hex(const char *hex, size_t length)
{
    static Bus bus;
    Board board;
    bus = (Bus){.ports = {read_nothing, write_nowhere}};
    board_begin(&board, &bus, hex, length);
    BoardStop stop = BOARD_BUSY;
    for (int turns = 0; turns < 20 && stop <= BOARD_WANTS_KEY;
         turns += board.phase == BOARD_RUNNING) {
        stop = board_run(&board, 1000);
        board.output_length = 0;
        if (stop == BOARD_WANTS_KEY)
            board_give_key(&board, (uint8_t) "1+A\r"[turns % 4]);
    }
    REQUIRE(stop != BOARD_FAILED || board.why[0] != '\0');
    board_end(&board);
    return board.phase == BOARD_RUNNING;
}

static void compile(Source *source, const char *target)
{
    char why[BASIC_WHY_MAX];
    RcaCompilerOptions options = {.forms = ~0U,
                                  .memory_limit = 1 << 24,
                                  .line_at = line_at,
                                  .report = report,
                                  .context = source};
    REQUIRE(rca_target_parse(target, &options.target, why));
    RcaCompiler *compiler = rca_compiler_new(&options);
    RcaCompilerStatus status = COMPILER_WORKING;
    while (status == COMPILER_WORKING)
        status = rca_compiler_step(compiler);
    REQUIRE((status == COMPILER_DONE) == (source->errors == 0) && source->errors <= RCA_ERRORS_MAX);
    if (status == COMPILER_DONE) {
        size_t length;
        const char *hex = rca_compiler_output(compiler, OUTPUT_HEX, &length);
        REQUIRE(run_hex(hex, length));
    }
    rca_compiler_free(compiler);
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    static const char *const targets[] = {"uart", "ut71", "membership", "elfbios", "elfos"};
    (void)target;
    Source source = {0};
    if (program_read(dialect_find("rca"), bytes, length, &source.program))
        compile(&source, targets[length % (sizeof targets / sizeof *targets)]);
    program_text_free(&source.program);
    run_hex((const char *)bytes, length);
}

static const Sample seeds[] = {
    SAMPLE("10 GOSUB 20:GOTO A*10\n20 !X: LDI A.0(VA+1); PLO RF; BNZ X; CALL Y,T'A''B',#100\n"
           "30 !Y EXIT; K=Y-(X+$); DS 3; ,A(K),X'1F' .. A\n32001 ,10,-1\n32002 ,20,0\n"),
    SAMPLE(":020000040000FA\r\n:0400000500000001F6\n:04000000006B6A6265\n:00000001FF\n"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\n15 !"), SAMPLE("A.1("),  SAMPLE("T'"),        SAMPLE("; DS "),     SAMPLE(" EQU "),
    SAMPLE("; DC "),  SAMPLE("; B3 "), SAMPLE("; DB "),     SAMPLE("USR("),      SAMPLE("MAX("),
    SAMPLE("-32768"), SAMPLE("GOSUB"), SAMPLE("\n32001 ,"), SAMPLE("PRINT_TAB"), {0},
};

const FuzzTarget compiler_target = {"compiler", run, seeds, words, "tests/dialects/rca/*.bas"};
