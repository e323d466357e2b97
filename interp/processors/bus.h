/* What a processor is wired to: 64 KiB of memory, and the ports and entry points of its owner.
 * Nothing in this folder knows of BASIC, allocates, or reaches the host. */
#ifndef INTERP_PROCESSORS_BUS_H
#define INTERP_PROCESSORS_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For the parts of a run loop, whose state must stay in the host's registers. */
#define PROCESSOR_INLINE static inline __attribute__((always_inline))

/* Why a processor has stopped. Its program counter is then at the instruction that it has not
 * done, so running it again goes on from there. */
typedef enum {
    PROCESSOR_RUNNING,   /* it has not stopped, or only because its budget is spent */
    PROCESSOR_ENTRY,     /* it has come to one of the owner's entry points */
    PROCESSOR_BLOCKED,   /* a port was not ready */
    PROCESSOR_HALTED,    /* IDL, HALT or WAI: it would wait for an interrupt, and none comes */
    PROCESSOR_UNDEFINED, /* the opcode is not an instruction */
    PROCESSOR_NO_CODE,   /* nothing has written to this page */
} ProcessorStop;

/* The owner's devices. A function returns false if its port is not ready, which stops the
 * processor. Where one is NULL, a read gives zero and a write is lost. */
typedef struct {
    bool (*read)(void *owner, uint8_t port, uint8_t *byte);
    bool (*write)(void *owner, uint8_t port, uint8_t byte);
    void *owner;
} Ports;

enum {
    BUS_SIZE = 65536,
    BUS_PAGE_SIZE = 256,
    BUS_ENTRY_LIMIT = 16,

    BUS_PAGE_WRITTEN = 1,
    BUS_PAGE_HAS_ENTRY = 2,
};

/* Zeroed, it has nothing written, no entry points and no devices. */
typedef struct {
    uint8_t bytes[BUS_SIZE]; /* read freely, but write with bus_write or bus_load */
    uint8_t pages[BUS_SIZE / BUS_PAGE_SIZE];
    uint16_t entries[BUS_ENTRY_LIMIT];
    unsigned entry_count;
    Ports ports;
} Bus;

PROCESSOR_INLINE void bus_write(Bus *bus, uint16_t address, uint8_t byte)
{
    bus->bytes[address] = byte;
    bus->pages[address / BUS_PAGE_SIZE] |= BUS_PAGE_WRITTEN;
}

/* Writes several bytes, going on from the top of memory to the bottom. */
void bus_load(Bus *bus, uint16_t address, const uint8_t *bytes, size_t count);

/* Names an address whose routine the owner stands in for. A processor stops there for as long as
 * the byte is zero, so code that is put in its place runs. Naming one twice does no harm. */
void bus_add_entry(Bus *bus, uint16_t address);

/* The same, for an address that is the owner's alone. It clears the byte, which is not counted as
 * writing to the page. */
void bus_reserve_entry(Bus *bus, uint16_t address);

/* The rest is for the processors. */

ProcessorStop bus_examine(const Bus *bus, uint16_t address) __attribute__((pure));

/* Whether an instruction may be fetched from an address, or else why not. */
PROCESSOR_INLINE ProcessorStop bus_check_fetch(const Bus *bus, uint16_t address)
{
    if (__builtin_expect(bus->pages[address / BUS_PAGE_SIZE] == BUS_PAGE_WRITTEN, 1))
        return PROCESSOR_RUNNING;
    return bus_examine(bus, address);
}

bool bus_read_port(Bus *bus, uint8_t port, uint8_t *byte);
bool bus_write_port(Bus *bus, uint8_t port, uint8_t byte);

#endif
