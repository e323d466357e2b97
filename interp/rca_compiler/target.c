#include "interp/rca_compiler/target.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "interp/base/heap.h"
#include "interp/processors/cdp1802.h"

enum {
    UPPER_HALF = 0x8000,
    BIT_CYCLES_MIN = 22, /* the loops of library/consoles.asm take 20 */
    BIT_CYCLES_MAX = 8000,
};

/* The stacks stay clear of what each board's own software keeps at the top of 32 KiB. */
static const struct {
    const char *name;
    int32_t origin, stack;
} consoles[] = {
    [CONSOLE_UART] = {"uart", 0x100, 0x7FFF},
    [CONSOLE_UT71] = {"ut71", 0x100, 0x7FFF},
    [CONSOLE_MEMBERSHIP] = {"membership", 0x100, 0x7FFF},
    [CONSOLE_ELFBIOS] = {"elfbios", 0x100, 0x7DFF},
    [CONSOLE_ELFOS] = {"elfos", 0x2000, 0x6FFF},
};

typedef struct {
    RcaTarget target;
    int32_t ram;
} Choices;

static const struct {
    const char *name;
    RcaConsole console;
    int32_t least, most;
    size_t offset;
} settings[] = {
    {"group", CONSOLE_UART, 0, UINT8_MAX, offsetof(Choices, target.group)},
    {"clock", CONSOLE_MEMBERSHIP, 100000, 20000000, offsetof(Choices, target.clock)},
    {"baud", CONSOLE_MEMBERSHIP, 50, 115200, offsetof(Choices, target.baud)},
    {"q-idle", CONSOLE_MEMBERSHIP, 0, 1, offsetof(Choices, target.q_idle)},
    {"ef3-idle", CONSOLE_MEMBERSHIP, 0, 1, offsetof(Choices, target.ef3_idle)},
    {"ram", CONSOLE_MEMBERSHIP, 0, UPPER_HALF, offsetof(Choices, ram)},
};

static bool parse_number(const char *text, size_t length, int32_t most, int32_t *number)
{
    const size_t prefix = text[0] == '#' ? 1 : 2 * (size_t)(strncasecmp(text, "0x", 2) == 0);
    const size_t digits =
        strspn(text + prefix, prefix > 0 ? "0123456789ABCDEFabcdef" : "0123456789");
    const long value = strtol(text + prefix, NULL, prefix > 0 ? 16 : 10);
    if (digits == 0 || prefix + digits != length || value > most)
        return false;
    *number = (int32_t)value;
    return true;
}

bool rca_address_parse(const char *text, int32_t *address)
{
    return parse_number(text, strlen(text), UINT16_MAX, address);
}

static bool is_named(const char *name, const char *text, size_t length)
{
    return strlen(name) == length && strncasecmp(name, text, length) == 0;
}

static bool take_setting(Choices *choices, const char *text, char why[BASIC_WHY_MAX])
{
    const size_t length = strcspn(text, ",=");
    const char *value = text + length + (text[length] == '=');
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (settings[i].console != choices->target.console ||
            !is_named(settings[i].name, text, length))
            continue;
        int32_t number = 0;
        const bool is_good = parse_number(value, strcspn(value, ","), settings[i].most, &number) &&
                             number >= settings[i].least;
        memcpy((char *)choices + settings[i].offset, &number, sizeof number);
        snprintf(why, BASIC_WHY_MAX, "%s must be from %d to %d", settings[i].name,
                 settings[i].least, settings[i].most);
        return is_good;
    }
    snprintf(why, BASIC_WHY_MAX,
             "%s has no setting '%.*s'; uart has group, and membership has clock, baud, q-idle, "
             "ef3-idle and ram",
             rca_target_name(&choices->target), (int)length, text);
    return false;
}

static bool check_choices(const Choices *choices, char why[BASIC_WHY_MAX])
{
    const int32_t cycles = rca_target_half_bits(&choices->target, 2);
    if (choices->ram % UPPER_HALF != 0)
        snprintf(why, BASIC_WHY_MAX, "ram must be 0 or #8000");
    else if (cycles < BIT_CYCLES_MIN || cycles > BIT_CYCLES_MAX)
        snprintf(why, BASIC_WHY_MAX,
                 "at that clock and baud a bit is %d machine cycles; it must be from %d to %d",
                 cycles, BIT_CYCLES_MIN, BIT_CYCLES_MAX);
    else
        return true;
    return false;
}

bool rca_target_parse(const char *text, RcaTarget *target, char why[BASIC_WHY_MAX])
{
    const size_t length = strcspn(text, ",");
    size_t which = 0;
    while (which < COUNT_OF(consoles) && !is_named(consoles[which].name, text, length))
        which++;
    if (which == COUNT_OF(consoles)) {
        snprintf(why, BASIC_WHY_MAX,
                 "there is no target '%.*s'; they are uart, ut71, membership, elfbios and elfos",
                 (int)length, text);
        return false;
    }
    Choices choices = {{(RcaConsole)which, consoles[which].origin, RCA_VARS_ANYWHERE,
                        consoles[which].stack, .group = 1, .clock = 4000000, .baud = 4800}};
    for (text += length; *text == ','; text += 1 + strcspn(text + 1, ",")) {
        if (!take_setting(&choices, text + 1, why))
            return false;
    }
    *target = choices.target;
    if (choices.ram == UPPER_HALF) {
        target->origin = UPPER_HALF;
        target->stack += UPPER_HALF;
    }
    return check_choices(&choices, why);
}

const char *rca_target_name(const RcaTarget *target)
{
    return consoles[target->console].name;
}

int32_t rca_target_half_bits(const RcaTarget *target, int32_t halves)
{
    const int32_t divisor = 2 * CDP1802_CLOCKS_PER_CYCLE * target->baud;
    return (target->clock * halves + divisor / 2) / divisor;
}
