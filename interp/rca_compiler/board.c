#include "interp/rca_compiler/board.h"

#include <stdio.h>
#include <string.h>

enum {
    DATA_PORT = 2,
    STATUS_PORT = 3,
    DATA_AVAILABLE = 0x01,
    TRANSMITTER_EMPTY = 0xC0,
};

/* The editing keys, the reply's pointer and its first character, and the six built-in routines. */
static const uint16_t kept_addresses[BOARD_KEPT_BYTES] = {0x13,  0x14,  0x2F,  0x30,  0x106,
                                                          0x109, 0x114, 0x116, 0x118, 0x144};

void board_begin(Board *board, Bus *bus, const char *hex, size_t length)
{
    *board = (Board){.file = {hex, length}, .lowest = -1, .start = -1, .bus = bus};
    for (size_t i = 0; i < BOARD_KEPT_BYTES; i++)
        board->kept[i] = bus->bytes[kept_addresses[i]];
}

void board_end(Board *board)
{
    for (size_t i = 0; i < BOARD_KEPT_BYTES; i++)
        board->bus->bytes[kept_addresses[i]] = board->kept[i];
}

/* Loading. */

static uint32_t word_at(const HexRecord *record, size_t at)
{
    return (uint32_t)record->bytes[at] << 8 | record->bytes[at + 1];
}

/* Gives NULL, or else what is wrong with it. */
static const char *take_record(Board *board, const HexRecord *record)
{
    uint32_t end = 0; /* of the addresses that it names */
    if (record->kind == HEX_DATA && record->count > 0) {
        end = (uint32_t)record->address + record->count;
        if (board->lowest < 0 || record->address < board->lowest)
            board->lowest = record->address;
        if (board->phase == BOARD_LOADING)
            bus_load(board->bus, record->address, record->bytes, record->count);
    } else if (record->kind == HEX_END && record->address != 0) {
        board->start = record->address;
    } else if (record->kind == HEX_SEGMENT || record->kind == HEX_LINEAR) {
        end = word_at(record, 0) != 0 ? UINT32_MAX : 0;
    } else if (record->kind == HEX_SEGMENT_START || record->kind == HEX_LINEAR_START) {
        end = word_at(record, 0) != 0 ? UINT32_MAX : 0;
        board->start = (int32_t)word_at(record, 2);
    }
    return end > BUS_SIZE ? "it goes past the 1802's 64 KiB" : NULL;
}

static BoardStop finish_file(Board *board)
{
    if (board->lowest < 0) {
        snprintf(board->why, sizeof board->why, "It has no code in it.");
        return BOARD_FAILED;
    }
    board->phase++;
    board->file = (HexReader){board->file.text, board->file.length};
    cdp1802_reset(&board->cpu, (uint16_t)(board->start >= 0 ? board->start : board->lowest));
    return BOARD_BUSY;
}

static BoardStop read_file(Board *board)
{
    HexRecord record;
    const char *flaw = NULL;
    if (hex_read(&board->file, &record, &flaw) == HEX_READ_NOTHING)
        return BOARD_BUSY;
    if (flaw == NULL)
        flaw = take_record(board, &record);
    if (flaw == NULL)
        return record.kind == HEX_END ? finish_file(board) : BOARD_BUSY;
    snprintf(board->why, sizeof board->why, "Line %u is not Intel HEX for an 1802: %s.",
             board->file.line_ends + 1, flaw);
    return BOARD_FAILED;
}

/* The UART. A key is taken from the terminal only when the code wants it, so that what is typed
 * ahead is left for the prompt. */

/* A loop of INP, a test and a branch can only be waiting for a key, so it need not be run. */
static bool is_only_polling(Board *board)
{
    enum {
        TIGHT_LOOP_CYCLES = 7,
        POLLS_TO_BE_SURE = 2
    };
    const bool is_tight = board->cpu.cycles - board->last_poll <= TIGHT_LOOP_CYCLES;
    board->idle_polls = is_tight ? board->idle_polls + 1 : 0;
    board->last_poll = board->cpu.cycles;
    return board->idle_polls >= POLLS_TO_BE_SURE;
}

static bool read_port(void *owner, uint8_t port, uint8_t *byte)
{
    Board *board = owner;
    const bool is_available = board->has_key || board->is_key_ready;
    if (port == STATUS_PORT) {
        board->wants_key = is_only_polling(board) && !is_available;
        *byte = TRANSMITTER_EMPTY | (is_available ? DATA_AVAILABLE : 0);
    } else if (port == DATA_PORT) {
        board->wants_key = is_available && !board->has_key;
        board->has_key = false;
        *byte = board->key;
    } else {
        return board->latches.read(board->latches.owner, port, byte);
    }
    return !board->wants_key;
}

static bool write_port(void *owner, uint8_t port, uint8_t byte)
{
    Board *board = owner;
    if (port != DATA_PORT)
        return port == STATUS_PORT || board->latches.write(board->latches.owner, port, byte);
    if (board->output_length == BOARD_OUTPUT_SIZE)
        return false;
    board->output[board->output_length++] = (char)byte;
    return true;
}

void board_give_key(Board *board, uint8_t key)
{
    board->key = key;
    board->has_key = true;
    board->wants_key = false;
}

/* Running. */

uint16_t board_program_counter(const Board *board)
{
    return board->cpu.r[board->cpu.p];
}

static BoardStop execute(Board *board, int32_t budget)
{
    Bus *bus = board->bus;
    board->latches = bus->ports;
    bus->ports = (Ports){read_port, write_port, board};
    const ProcessorStop stop = cdp1802_run(&board->cpu, bus, &budget);
    bus->ports = board->latches;

    const uint16_t at = board_program_counter(board);
    if (stop == PROCESSOR_RUNNING || stop == PROCESSOR_BLOCKED)
        return board->wants_key ? BOARD_WANTS_KEY : BOARD_BUSY;
    /* One of BASIC's entry points is a zero byte, which here is IDL like any other. */
    if (stop == PROCESSOR_HALTED || stop == PROCESSOR_ENTRY)
        return BOARD_FINISHED;
    if (stop == PROCESSOR_UNDEFINED)
        snprintf(board->why, sizeof board->why, "The byte #%02X at #%04X is no 1802 instruction.",
                 bus->bytes[at], at);
    else
        snprintf(board->why, sizeof board->why,
                 "It went to #%04X, where there is no code. This 1802 has a UART, and no monitor.",
                 at);
    return BOARD_FAILED;
}

BoardStop board_run(Board *board, int32_t budget)
{
    if (board->phase == BOARD_RUNNING)
        return execute(board, budget);
    const BoardPhase phase = board->phase;
    const size_t end = board->file.at + (size_t)budget / 2;
    BoardStop stop = BOARD_BUSY;
    while (stop == BOARD_BUSY && board->phase == phase && board->file.at <= end)
        stop = read_file(board);
    return stop;
}
