/* RND, with the original's sequence: it multiplies the last number by one of eight constants, and
 * takes the product's bytes in reverse order. */
#include <float.h>
#include <math.h>

#include "interp/dialects/microsoft/microsoft.h"

enum {
    FRACTION_BITS = 24,
    NUDGE_PERIOD = 171
};

static const double multipliers[] = {-26514538, 16129081,  -11769122, 13098250,
                                     -20161190, -10426890, -13483109, 12482518};

/* In BASIC-80, or with no entropy, as under --seed 0, it is the number that the originals always
 * started from. */
static double first_number(Runtime *runtime)
{
    uint64_t no_entropy = 0;
    if (microsoft_release(&runtime->machine) == MICROSOFT_CPM ||
        runtime->random.state == random_next(&no_entropy))
        return ldexp(13616978, -FRACTION_BITS);
    return ldexp((double)(random_next(&runtime->random.state) >> (64 - FRACTION_BITS) | 1),
                 -FRACTION_BITS);
}

static double shuffle(MicrosoftRandom *random, double product)
{
    /* These are what frexp would give, but much sooner. */
    const uint64_t stored = wide_bits(fabs(product));
    const int exponent = (int)(stored >> (DBL_MANT_DIG - 1)) + DBL_MIN_EXP - 1;
    const uint32_t first_bit = 1U << (FRACTION_BITS - 1);
    const uint32_t fraction =
        first_bit | ((uint32_t)(stored >> (DBL_MANT_DIG - FRACTION_BITS)) & (first_bit - 1));

    /* The original kept the sign in place of the fraction's first bit. */
    uint8_t high = (uint8_t)(fraction ^ 79);
    uint8_t middle = (uint8_t)(fraction >> 8);
    uint8_t low = (uint8_t)((fraction >> 16) - (product > 0 ? 128 : 0));

    /* A nudge now and then keeps it out of short cycles. */
    if (++random->count == NUDGE_PERIOD) {
        random->count = 0;
        high++;
        middle--;
        low++;
    }
    const uint32_t bits = (uint32_t)high << 24 | (uint32_t)middle << 16 | (uint32_t)low << 8 |
                          (uint32_t)(exponent + 128);
    return wide_round(bits * 0x1p-32);
}

static MicrosoftRandom *random_of(Machine *machine)
{
    MicrosoftRandom *random = &((Microsoft *)machine->own)->random;
    if (random->last == 0)
        random->last = first_number(runtime_of(machine));
    return random;
}

static void draw(MicrosoftRandom *random)
{
    random->multiplier = (random->multiplier + 1) % COUNT_OF(multipliers);
    random->last = shuffle(random, wide_round(random->last * multipliers[random->multiplier]));
}

Step microsoft_random(Machine *machine, const Instruction *instruction)
{
    MicrosoftRandom *random = random_of(machine);
    const double argument = instruction->b != NO_REGISTER ? REGISTER(b).wide : 1;
    if (argument > 0) {
        draw(random);
    } else if (argument < 0) {
        *random = (MicrosoftRandom){.multiplier = COUNT_OF(multipliers) - 1, .count = -1};
        random->last = shuffle(random, argument);
    }
    REGISTER(a).wide = random->last;
    charge(machine, MATHS_COST / 3);
    return STEP_NEXT;
}

/* The seed goes over the two middle bytes of the last number, of which one has its sign. */
void microsoft_randomize(Machine *machine, int16_t seed)
{
    MicrosoftRandom *random = random_of(machine);
    const uint64_t stored = microsoft_pack(TYPE_USUAL, (Value){.wide = random->last});
    random->last =
        microsoft_unpack(TYPE_USUAL, (stored & 0xFF0000FF) | (uint64_t)(uint16_t)seed << 8).wide;
    draw(random);
}
