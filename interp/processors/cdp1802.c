/* An opcode's high digit is the operation, and the low one is mostly a register. */
#include "interp/processors/cdp1802.h"

enum {
    STACK = 2,
    PROGRAM = 3,
    LINK = 6,
    INVERTED = 8,  /* in a branch's low digit */
    IMMEDIATE = 8, /* in that of arithmetic */
};

PROCESSOR_INLINE void add(Cdp1802 *cpu, unsigned a, unsigned b, bool carry)
{
    const unsigned sum = a + b + carry;
    cpu->d = (uint8_t)sum;
    cpu->df = sum > UINT8_MAX;
}

/* DF is 1 when there is no borrow, both coming and going. */
PROCESSOR_INLINE void subtract(Cdp1802 *cpu, unsigned a, unsigned b, bool no_borrow)
{
    add(cpu, a, b ^ UINT8_MAX, no_borrow);
}

PROCESSOR_INLINE void shift(Cdp1802 *cpu, bool left, bool incoming)
{
    const unsigned d = cpu->d;
    cpu->df = left ? d >> 7 : d & 1;
    cpu->d = (uint8_t)(left ? d << 1 | incoming : d >> 1 | (unsigned)incoming << 7);
}

PROCESSOR_INLINE uint8_t operand(Cdp1802 *cpu, const Bus *bus, unsigned n)
{
    return bus->bytes[n & IMMEDIATE ? cpu->r[cpu->p]++ : cpu->r[cpu->x]];
}

/* What a branch's low three bits ask about. */
PROCESSOR_INLINE bool condition(Cdp1802 *cpu, const Bus *bus, unsigned which)
{
    if (which < 4)
        return (1U | (unsigned)cpu->q << 1 | (unsigned)(cpu->d == 0) << 2 |
                (unsigned)cpu->df << 3) >>
                   which &
               1;
    if (cpu->before_ef != NULL)
        cpu->before_ef(bus->ports.owner);
    return cpu->ef >> (which - 4) & 1;
}

/* A short branch stays in the page that holds its second byte. */
PROCESSOR_INLINE void short_branch(Cdp1802 *cpu, const Bus *bus, unsigned n)
{
    const uint16_t at = cpu->r[cpu->p];
    if (condition(cpu, bus, n & 7) != (n >= INVERTED))
        cpu->r[cpu->p] = (uint16_t)((at & 0xFF00) | bus->bytes[at]);
    else
        cpu->r[cpu->p]++;
}

/* Row C, whose instructions alone take three cycles. */
PROCESSOR_INLINE void long_branch_or_skip(Cdp1802 *cpu, const Bus *bus, unsigned n)
{
    enum {
        SKIP = 4,
        LSIE = 0xC
    };
    const uint16_t at = cpu->r[cpu->p];
    const bool skips = n == LSIE ? cpu->ie : condition(cpu, bus, n & 3) == (n >= INVERTED);
    cpu->cycles++;
    if (n & SKIP)
        cpu->r[cpu->p] = (uint16_t)(skips ? at + 2 : at);
    else if (skips)
        cpu->r[cpu->p] = (uint16_t)(at + 2);
    else
        cpu->r[cpu->p] = (uint16_t)(bus->bytes[at] << 8 | bus->bytes[(uint16_t)(at + 1)]);
}

/* Row 6. */
static ProcessorStop transfer(Cdp1802 *cpu, Bus *bus, unsigned n)
{
    enum {
        IRX = 0,
        INPUT = 8
    };
    uint16_t *pointer = &cpu->r[cpu->x];
    if (n == INPUT)
        return PROCESSOR_UNDEFINED;
    if (n > INPUT) {
        uint8_t byte;
        if (!bus_read_port(bus, (uint8_t)(n - INPUT), &byte))
            return PROCESSOR_BLOCKED;
        bus_write(bus, *pointer, byte);
        cpu->d = byte;
        return PROCESSOR_RUNNING;
    }
    if (n != IRX && !bus_write_port(bus, (uint8_t)n, bus->bytes[*pointer]))
        return PROCESSOR_BLOCKED;
    ++*pointer;
    return PROCESSOR_RUNNING;
}

static void set_q(Cdp1802 *cpu, const Bus *bus, bool q)
{
    const bool changes = cpu->q != q;
    cpu->q = q;
    if (changes && cpu->after_q != NULL)
        cpu->after_q(bus->ports.owner);
}

/* Row 7. */
PROCESSOR_INLINE void control_or_carry(Cdp1802 *cpu, Bus *bus, unsigned n)
{
    switch (n) {
    case 0x0:   /* RET */
    case 0x1: { /* DIS */
        const uint8_t saved = bus->bytes[cpu->r[cpu->x]++];
        cpu->x = saved >> 4;
        cpu->p = saved & 0xF;
        cpu->ie = n == 0;
        break;
    }
    case 0x2: /* LDXA */
        cpu->d = bus->bytes[cpu->r[cpu->x]++];
        break;
    case 0x3: /* STXD */
        bus_write(bus, cpu->r[cpu->x]--, cpu->d);
        break;
    case 0x4: /* ADC */
    case 0xC: /* ADCI */
        add(cpu, operand(cpu, bus, n), cpu->d, cpu->df);
        break;
    case 0x5: /* SDB */
    case 0xD: /* SDBI */
        subtract(cpu, operand(cpu, bus, n), cpu->d, cpu->df);
        break;
    case 0x6: /* SHRC */
    case 0xE: /* SHLC */
        shift(cpu, n == 0xE, cpu->df);
        break;
    case 0x7: /* SMB */
    case 0xF: /* SMBI */
        subtract(cpu, cpu->d, operand(cpu, bus, n), cpu->df);
        break;
    case 0x8: /* SAV */
        bus_write(bus, cpu->r[cpu->x], cpu->t);
        break;
    case 0x9: /* MARK */
        cpu->t = (uint8_t)(cpu->x << 4 | cpu->p);
        bus_write(bus, cpu->r[STACK]--, cpu->t);
        cpu->x = cpu->p;
        break;
    default: /* REQ and SEQ */
        set_q(cpu, bus, n == 0xB);
    }
}

/* Row F. */
PROCESSOR_INLINE void arithmetic(Cdp1802 *cpu, const Bus *bus, unsigned n)
{
    switch (n & 7) {
    case 0: /* LDX and LDI */
        cpu->d = operand(cpu, bus, n);
        break;
    case 1: /* OR and ORI */
        cpu->d |= operand(cpu, bus, n);
        break;
    case 2: /* AND and ANI */
        cpu->d &= operand(cpu, bus, n);
        break;
    case 3: /* XOR and XRI */
        cpu->d ^= operand(cpu, bus, n);
        break;
    case 4: /* ADD and ADI */
        add(cpu, operand(cpu, bus, n), cpu->d, false);
        break;
    case 5: /* SD and SDI */
        subtract(cpu, operand(cpu, bus, n), cpu->d, true);
        break;
    case 6: /* SHR and SHL */
        shift(cpu, n == 0xE, false);
        break;
    default: /* SM and SMI */
        subtract(cpu, cpu->d, operand(cpu, bus, n), true);
    }
}

PROCESSOR_INLINE ProcessorStop execute(Cdp1802 *cpu, Bus *bus, uint8_t opcode)
{
    const uint8_t n = opcode & 0xF;
    uint16_t *r = &cpu->r[n];
    switch (opcode >> 4) {
    case 0x0: /* IDL and LDN */
        if (n == 0)
            return PROCESSOR_HALTED;
        cpu->d = bus->bytes[*r];
        break;
    case 0x1: /* INC */
        ++*r;
        break;
    case 0x2: /* DEC */
        --*r;
        break;
    case 0x3:
        short_branch(cpu, bus, n);
        break;
    case 0x4: /* LDA */
        cpu->d = bus->bytes[(*r)++];
        break;
    case 0x5: /* STR */
        bus_write(bus, *r, cpu->d);
        break;
    case 0x6:
        return transfer(cpu, bus, n);
    case 0x7:
        control_or_carry(cpu, bus, n);
        break;
    case 0x8: /* GLO */
        cpu->d = (uint8_t)*r;
        break;
    case 0x9: /* GHI */
        cpu->d = (uint8_t)(*r >> 8);
        break;
    case 0xA: /* PLO */
        *r = (uint16_t)((*r & 0xFF00) | cpu->d);
        break;
    case 0xB: /* PHI */
        *r = (uint16_t)(cpu->d << 8 | (*r & 0xFF));
        break;
    case 0xC:
        long_branch_or_skip(cpu, bus, n);
        break;
    case 0xD: /* SEP */
        cpu->p = n;
        break;
    case 0xE: /* SEX */
        cpu->x = n;
        break;
    default:
        arithmetic(cpu, bus, n);
    }
    return PROCESSOR_RUNNING;
}

void cdp1802_reset(Cdp1802 *cpu, uint16_t start)
{
    *cpu = (Cdp1802){.r = {start}, .ie = true};
}

ProcessorStop cdp1802_run(Cdp1802 *cpu, Bus *bus, int32_t *budget)
{
    ProcessorStop stop = PROCESSOR_RUNNING;
    int32_t left = *budget;
    for (; left > 0; left--) {
        const uint16_t at = cpu->r[cpu->p];
        stop = bus_check_fetch(bus, at);
        if (stop != PROCESSOR_RUNNING)
            break;
        cpu->r[cpu->p] = (uint16_t)(at + 1);
        stop = execute(cpu, bus, bus->bytes[at]);
        if (stop != PROCESSOR_RUNNING) {
            cpu->r[cpu->p] = at;
            break;
        }
        cpu->cycles += 2;
    }
    *budget = left;
    return stop;
}

void cdp1802_call(Cdp1802 *cpu, Bus *bus)
{
    bus_write(bus, cpu->r[STACK]--, (uint8_t)(cpu->r[LINK] >> 8));
    bus_write(bus, cpu->r[STACK]--, (uint8_t)cpu->r[LINK]);
    cpu->r[LINK] = cpu->r[PROGRAM];
    const uint8_t high = bus->bytes[cpu->r[LINK]++];
    cpu->r[PROGRAM] = (uint16_t)(high << 8 | bus->bytes[cpu->r[LINK]++]);
    cpu->p = PROGRAM;
    cpu->x = STACK;
}

void cdp1802_return(Cdp1802 *cpu, const Bus *bus)
{
    cpu->r[PROGRAM] = cpu->r[LINK];
    const uint8_t low = bus->bytes[++cpu->r[STACK]];
    cpu->r[LINK] = (uint16_t)(bus->bytes[++cpu->r[STACK]] << 8 | low);
    cpu->p = PROGRAM;
    cpu->x = STACK;
}
