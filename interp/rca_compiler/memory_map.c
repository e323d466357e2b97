#include "interp/rca_compiler/memory_map.h"

#include <stdio.h>

enum {
    LOW_JUMP_SIZE = 4,
    ELFOS_HEADER_SIZE = 6,
    UPPER_HALF = 0x8000,
    STACK_MIN = 50,

    /* From VARS. With 46, the pointer, the buffer and A to Z are where the interpreter has them. */
    AT_A = 0x54,
    VARS_SIZE = 0x90,
};

/* All that lies before VAR_FRAME is cleared at the start of a run. */
static const struct {
    const char *name;
    int32_t offset;
    const char *use;
} cells[] = {
    {"VAR_COLUMN", 0, "of the terminal"},
    {"VAR_POINTER", 1, "to the rest of the reply"},
    {"VAR_BUFFER", 2, "the reply: 80 characters and a CR"},
    {"VAR_MUTE", 0x53, "set by NOUT"},
    {"VAR_LINE", 0x88, "of the INPUT under way"},
    {"VAR_FRAME", 0x8A, "R2 and R6, for END"},
    {"VAR_SEED", 0x8E, "of RND"},
};

typedef struct {
    const char *name;
    int32_t first, end;
} Region;

static bool has_interpreters_layout(const RcaTarget *target)
{
    return target->vars == RCA_VARS_OF_INTERPRETER ||
           (target->vars == RCA_VARS_ANYWHERE && target->console != CONSOLE_ELFOS &&
            target->origin >= PAGE_BYTES && target->origin < UPPER_HALF);
}

bool memory_map_has_low_jump(const RcaTarget *target)
{
    return has_interpreters_layout(target) && target->console != CONSOLE_ELFOS &&
           target->origin >= LOW_JUMP_SIZE && target->origin < UPPER_HALF;
}

/* Code that is in the other half of memory from the stack may be in ROM. */
static int32_t place_variables(const RcaTarget *target, int32_t code_end)
{
    if (has_interpreters_layout(target))
        return RCA_VARS_OF_INTERPRETER;
    if (target->vars != RCA_VARS_ANYWHERE)
        return target->vars;
    if (target->origin >= UPPER_HALF && target->stack < UPPER_HALF)
        return RCA_VARS_OF_INTERPRETER;
    return (code_end + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
}

static bool check_regions(const Region *regions, size_t count, char why[BASIC_WHY_MAX])
{
    for (size_t i = 0; i < count; i++) {
        const Region *one = &regions[i];
        if (one->first < 0 || one->end > ADDRESS_SPACE) {
            snprintf(why, BASIC_WHY_MAX,
                     "There is no room for the %d bytes of %s before memory ends.",
                     one->end - one->first, one->name);
            return false;
        }
        for (const Region *other = regions; other < one; other++) {
            if (one->first >= other->end || other->first >= one->end)
                continue;
            snprintf(why, BASIC_WHY_MAX,
                     "There is an overlap of %s, at #%04X to #%04X, and %s, at #%04X to #%04X.",
                     other->name, (unsigned)other->first, (unsigned)other->end - 1, one->name,
                     (unsigned)one->first, (unsigned)one->end - 1);
            return false;
        }
    }
    return true;
}

/* The lowest whole page that is free beneath the stack. If that is the stack's own, or there is
 * none, GOSUB is not checked: it is given the page above, which the stack never reaches. */
static int32_t last_page_of_stack(const Region *regions, size_t count, int32_t stack)
{
    int32_t floor = 0;
    for (size_t i = 0; i < count; i++) {
        if (regions[i].end <= stack && regions[i].end > floor)
            floor = regions[i].end;
    }
    const int32_t page = (floor + PAGE_BYTES - 1) / PAGE_BYTES;
    return page < (stack - STACK_MIN) / PAGE_BYTES ? page : (stack / PAGE_BYTES + 1) % PAGE_BYTES;
}

static void define_variables(Assembler *assembler, int32_t vars)
{
    assembler_add(assembler, " ");
    assembler_add(assembler, "; The variables, each with its high byte first.");
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        assembler_add(assembler, "%s: EQU $%04X ; %s", cells[i].name,
                      (unsigned)(vars + cells[i].offset), cells[i].use);
    for (int letter = 'A'; letter <= 'Z'; letter++)
        assembler_add(assembler, "V%c: EQU $%04X", letter,
                      (unsigned)(vars + AT_A + 2 * (letter - 'A')));
}

bool memory_map_finish(Assembler *assembler, const RcaTarget *target, char why[BASIC_WHY_MAX])
{
    const int32_t code_end =
        (int32_t)assembler->statements.items[assembler->statements.count - 1].address;
    const int32_t header = target->console == CONSOLE_ELFOS ? ELFOS_HEADER_SIZE : 0;
    const int32_t vars = place_variables(target, code_end);
    const Region regions[] = {
        {"the jump for a reset", 0, memory_map_has_low_jump(target) ? LOW_JUMP_SIZE : 0},
        {"the code", target->origin - header, code_end},
        {"the variables", vars, vars + VARS_SIZE},
        {"the stack", target->stack + 1 - STACK_MIN, target->stack + 1},
    };
    if (!check_regions(regions, COUNT_OF(regions), why))
        return false;
    if (vars % PAGE_BYTES + VARS_SIZE > PAGE_BYTES) {
        snprintf(why, BASIC_WHY_MAX,
                 "The %d bytes of the variables must lie in one page, and from #%04X they do not.",
                 VARS_SIZE, (unsigned)vars);
        return false;
    }
    define_variables(assembler, vars);
    assembler_add(assembler, "STACK_LAST_PAGE: EQU $%02X",
                  (unsigned)last_page_of_stack(regions, COUNT_OF(regions), target->stack));
    return true;
}
