#include "tests/support/board_model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "interp/rca_compiler/intel_hex.h"

/* Compiling. */

typedef struct {
    const char **lines;
    size_t count;
    Capture errors;
} Source;

static const char *line_at(void *context, size_t index)
{
    const Source *source = context;
    return index < source->count ? source->lines[index] : NULL;
}

static void report(void *context, size_t line, const char *message)
{
    const char *text = test_format("%zu: %s\n", line, message);
    capture_add(&((Source *)context)->errors, text, strlen(text));
}

RcaTarget target_of(const char *text)
{
    RcaTarget target;
    char why[BASIC_WHY_MAX];
    if (!rca_target_parse(text, &target, why))
        test_fail("%s", why);
    return target;
}

Compiled compile_text(const char *program, RcaTarget target)
{
    Source source = {test_memory((strlen(program) + 1) * sizeof *source.lines)};
    for (const char *line = program; *line != '\0'; line += strcspn(line, "\n") + 1)
        source.lines[source.count++] = line;
    RcaCompiler *compiler = rca_compiler_new(&(RcaCompilerOptions){
        target, ~0U, SIZE_MAX / 2, .line_at = line_at, .report = report, .context = &source});
    assert_non_null(compiler);
    RcaCompilerStatus status = COMPILER_WORKING;
    while (status == COMPILER_WORKING)
        status = rca_compiler_step(compiler);

    Compiled compiled = {target, status == COMPILER_DONE,
                         source.errors.length > 0 ? source.errors.bytes : ""};
    for (OutputForm form = 0; compiled.is_done && form < OUTPUT_FORM_COUNT; form++) {
        size_t length;
        const char *bytes = rca_compiler_output(compiler, form, &length);
        capture_add(&compiled.outputs[form], bytes, length);
    }
    compiled.code_size = rca_compiler_code_size(compiler);
    rca_compiler_free(compiler);
    return compiled;
}

/* The board. */

enum {
    INSTRUCTIONS_MAX = 200000000,
    UART_CYCLES = 50, /* for which its transmitter is busy */
    EDGES_MAX = 16,

    /* Where Elf/OS is given its own call and return routines, and its stack. */
    OS_CALL = 0x0400,
    OS_RETURN = 0x0410,
    OS_STACK = 0x1F00,
};

typedef struct {
    RcaTarget target;
    Cdp1802 cpu;
    Bus bus;
    uint8_t loaded[BUS_SIZE]; /* how many times over */
    uint8_t image[BUS_SIZE];
    uint8_t latches[8];
    const char *input;
    Capture output;
    BoardRun run;
    bool is_starved;

    struct {
        bool is_selected, is_set_up, was_ready, had_data;
        uint64_t busy_until;
    } uart;

    struct {
        double bit;                /* in machine cycles, not rounded */
        uint64_t edges[EDGES_MAX]; /* of the character being sent, from its start bit */
        size_t edge_count;
        uint64_t key_start; /* of the one being received; 0 for none */
        uint8_t key;
    } serial;
} Model;

static void show(Model *board, uint8_t byte)
{
    if (byte == '[')
        board->run.open_cycle = board->cpu.cycles;
    if (byte == ']')
        board->run.close_cycle = board->cpu.cycles;
    if (byte != '\r')
        capture_add(&board->output, &byte, 1);
}

static uint8_t next_key(Model *board)
{
    const char key = *board->input++;
    return (uint8_t)(key == '\n' ? '\r' : key);
}

/* A CDP1854. */

static bool read_port(void *owner, uint8_t port, uint8_t *byte)
{
    Model *board = owner;
    *byte = board->latches[port];
    if (board->target.console != CONSOLE_UART || (port != 2 && port != 3))
        return true;
    assert_true(board->uart.is_set_up);
    if (port == 2) {
        assert_true(board->uart.had_data);
        board->uart.had_data = board->uart.was_ready = false;
        *byte = next_key(board);
        return true;
    }
    /* Having been told that it may send, it can only be asking again for a key. */
    board->is_starved = board->uart.was_ready && *board->input == '\0';
    board->uart.had_data = board->uart.was_ready && !board->is_starved;
    board->uart.was_ready = board->cpu.cycles >= board->uart.busy_until;
    *byte = (uint8_t)(board->uart.had_data | board->uart.was_ready << 7);
    return !board->is_starved;
}

static bool write_port(void *owner, uint8_t port, uint8_t byte)
{
    enum {
        EIGHT_BITS_NO_PARITY = 0x19
    };
    Model *board = owner;
    board->latches[port] = byte;
    if (board->target.console != CONSOLE_UART)
        return true;
    if (port == 1 && !board->uart.is_set_up)
        board->uart.is_selected = byte == board->target.group;
    if (port == 3) {
        assert_int_equal(board->uart.is_selected, board->target.group != 0);
        board->uart.is_set_up = byte == EIGHT_BITS_NO_PARITY;
    }
    if (port == 2) {
        assert_true(board->uart.was_ready);
        board->uart.was_ready = false;
        board->uart.busy_until = board->cpu.cycles + UART_CYCLES;
        show(board, byte);
    }
    return true;
}

/* A terminal on Q and EF3. It samples each bit in its middle, and no edge may be off by more than a
 * quarter of a bit. */

static void finish_frame(Model *board)
{
    const uint64_t start = board->serial.edges[0];
    unsigned frame = 0;
    for (size_t i = 0; i < board->serial.edge_count; i++) {
        const double at = (double)(board->serial.edges[i] - start) / board->serial.bit;
        assert_true(fabs(at - round(at)) <= 0.25);
        frame ^= ~0U << lround(at);
    }
    /* So far a one is a space. The stop bit is the tenth. */
    assert_int_equal(frame >> 9, 0);
    board->serial.edge_count = 0;
    show(board, (uint8_t) ~(frame >> 1));
}

static void settle_frame(Model *board, double bits)
{
    if (board->serial.edge_count > 0 &&
        (double)(board->cpu.cycles - board->serial.edges[0]) >= bits * board->serial.bit)
        finish_frame(board);
}

static void after_q(void *owner)
{
    Model *board = owner;
    settle_frame(board, 9.75);
    if (board->serial.edge_count == 0 && board->cpu.q == (board->target.q_idle != 0))
        return;
    assert_true(board->serial.edge_count < EDGES_MAX);
    board->serial.edges[board->serial.edge_count++] = board->cpu.cycles;
}

/* A key starts a little after the code first looks for one, and not in step with its loop. */
static void before_ef(void *owner)
{
    Model *board = owner;
    const uint64_t now = board->cpu.cycles;
    double at = ((double)now - (double)board->serial.key_start) / board->serial.bit;
    if (board->serial.key_start == 0 || at >= 10) {
        board->is_starved = *board->input == '\0';
        board->serial.key_start = board->is_starved ? 0 : now + 7 + now % 5;
        board->serial.key = board->is_starved ? 0 : next_key(board);
        at = -1;
    }
    if (at >= 1)
        assert_true(fabs(at - floor(at) - 0.5) <= 0.25);
    const unsigned frame = 0x200U | (unsigned)board->serial.key << 1;
    const bool is_mark = at < 0 || (frame >> (int)at & 1) != 0;
    board->cpu.ef = is_mark == (board->target.ef3_idle != 0) ? 4 : 0;
}

/* Monitors. */

static const struct {
    uint16_t type, read, leave;
} monitors[CONSOLE_ELFOS + 1] = {
    [CONSOLE_UT71] = {0x81A4, 0x813E, 0xB453},
    [CONSOLE_ELFBIOS] = {0xFF03, 0xFF06},
    [CONSOLE_ELFOS] = {0x0330, 0x0336, 0x0303},
};

static void leave_to_monitor(Model *board)
{
    const Cdp1802 *cpu = &board->cpu;
    if (board->target.console == CONSOLE_UT71)
        assert_int_equal(board->bus.bytes[cpu->r[6]], 0x1E);
    else
        assert_true(cpu->r[4] == OS_CALL && cpu->r[5] == OS_RETURN);
    board->run.has_ended = true;
}

static void serve_entry(Model *board, uint16_t entry)
{
    Cdp1802 *cpu = &board->cpu;
    const RcaConsole console = board->target.console;
    if (entry == OS_CALL || entry == OS_RETURN) {
        if (entry == OS_CALL)
            cdp1802_call(cpu, &board->bus);
        else
            cdp1802_return(cpu, &board->bus);
        cpu->r[0xE] = (uint16_t)((cpu->r[0xE] & 0xFF00) | cpu->d);
        return;
    }
    assert_true(cpu->p == 3 && cpu->x == 2 && cpu->r[0xE] >> 8 == 0xEE);
    assert_int_equal(cpu->r[0xC], console == CONSOLE_UT71 ? 0x80EF : 0xCCCC);
    board->is_starved = entry == monitors[console].read && *board->input == '\0';
    if (entry == monitors[console].leave)
        leave_to_monitor(board);
    if (board->run.has_ended || board->is_starved)
        return;
    if (entry == monitors[console].read)
        cpu->d = next_key(board);
    else if (console == CONSOLE_UT71)
        cpu->d = (uint8_t)(cpu->r[0xF] >> 8);
    show(board, cpu->d);
    if (entry == monitors[console].type)
        cpu->d = 0x5A;
    cpu->r[0xD] = cpu->r[0xF] = 0x5A5A;
    cpu->p = 5;
}

static void add_entry(Model *board, uint16_t address)
{
    if (address == 0)
        return;
    bus_write(&board->bus, address, 0);
    bus_add_entry(&board->bus, address);
}

/* Running. */

/* Gives the lowest address. */
static uint16_t load(Model *board, const char *hex)
{
    uint16_t lowest = UINT16_MAX;
    for (; *hex != '\0'; hex += strcspn(hex, "\n") + 1) {
        HexRecord record;
        assert_null(hex_parse(hex, strcspn(hex, "\n"), &record));
        bus_load(&board->bus, record.address, record.bytes, record.count);
        for (size_t i = 0; i < record.count; i++)
            assert_int_equal(board->loaded[record.address + i]++, 0);
        if (record.count > 0 && record.address < lowest)
            lowest = record.address;
    }
    memcpy(board->image, board->bus.bytes, BUS_SIZE);
    return lowest;
}

static uint16_t word_at(const Model *board, unsigned address)
{
    return (uint16_t)(board->bus.bytes[address] << 8 | board->bus.bytes[address + 1]);
}

static void start(Model *board, const Compiled *compiled)
{
    Cdp1802 *cpu = &board->cpu;
    const RcaConsole console = board->target.console;
    const uint16_t lowest = load(board, compiled->outputs[OUTPUT_HEX].bytes);
    cdp1802_reset(cpu, lowest);
    for (unsigned i = 1; i < 16; i++)
        cpu->r[i] = (uint16_t)(0x1111 * i);
    board->bus.ports = (Ports){read_port, write_port, board};
    add_entry(board, monitors[console].type);
    add_entry(board, monitors[console].read);
    add_entry(board, monitors[console].leave);
    if (console == CONSOLE_MEMBERSHIP) {
        board->serial.bit = board->target.clock / 8.0 / board->target.baud;
        cpu->after_q = after_q;
        cpu->before_ef = before_ef;
    }
    if (console == CONSOLE_ELFOS) {
        assert_int_equal(word_at(board, lowest), lowest + 6);
        assert_int_equal(word_at(board, lowest + 2U), compiled->outputs[OUTPUT_BINARY].length - 6);
        cpu->p = 3;
        cpu->x = 2;
        cpu->r[2] = OS_STACK;
        cpu->r[3] = word_at(board, lowest + 4U);
        add_entry(board, cpu->r[4] = OS_CALL);
        add_entry(board, cpu->r[5] = OS_RETURN);
    }
}

static void run_to_stop(Model *board)
{
    enum {
        AT_ONCE = 1000
    };
    Cdp1802 *cpu = &board->cpu;
    for (int32_t done = 0; !board->run.has_ended && !board->is_starved; done += AT_ONCE) {
        int32_t budget = AT_ONCE;
        const ProcessorStop stop = cdp1802_run(cpu, &board->bus, &budget);
        done -= budget;
        if (stop == PROCESSOR_ENTRY)
            serve_entry(board, cpu->r[cpu->p]);
        else if (stop == PROCESSOR_HALTED && monitors[board->target.console].leave == 0 &&
                 board->loaded[cpu->r[cpu->p]])
            board->run.has_ended = true;
        else if (stop > PROCESSOR_BLOCKED || done > INSTRUCTIONS_MAX)
            test_fail("The code went astray at %04X, having printed:\n%s", cpu->r[cpu->p],
                      test_visible(board->output.bytes, board->output.length));
    }
    settle_frame(board, 9.5);
    assert_int_equal(board->serial.edge_count, 0);
}

BoardRun board_model_run(const Compiled *compiled, const char *input, bool is_clean)
{
    if (!compiled->is_done)
        test_fail("It did not compile:\n%s", compiled->errors);
    Model *board = test_memory(sizeof *board);
    board->target = compiled->target;
    board->input = input != NULL ? input : "";
    capture_add(&board->output, "", 0);
    for (size_t i = 0; i < BUS_SIZE && !is_clean; i++)
        board->bus.bytes[i] = (uint8_t)(i * 167 + (i >> 8) + 1);
    start(board, compiled);
    run_to_stop(board);
    for (size_t i = 0; i < BUS_SIZE; i++) {
        if (board->loaded[i] && board->bus.bytes[i] != board->image[i])
            test_fail("The code changed itself at %04zX.", i);
    }
    board->run.output = board->output.bytes;
    board->run.bus = &board->bus;
    return board->run;
}

const char *run_compiled(const char *program, const char *target, const char *input)
{
    const Compiled compiled = compile_text(program, target_of(target));
    const BoardRun run = board_model_run(&compiled, input, false);
    assert_true(run.has_ended);
    return run.output;
}
