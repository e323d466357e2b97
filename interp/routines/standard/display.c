/* LLL routines 1 to 4: a display of 16 rows of 64 characters.
 *
 * A screen shows each character as it is placed. Any other terminal can only print the whole
 * picture, when the program ends. */
#include <math.h>
#include <string.h>

#include <tsbasic_routine.h>

enum {
    ROWS = 16,
    COLUMNS = 64,
    CELLS = ROWS * COLUMNS,
    TITLE_CELL = 15 * COLUMNS + 33
};

typedef struct {
    char cells[CELLS]; /* 0 is blank */
    bool drawn;
    bool is_on_screen; /* the screen has been cleared for it */
} Display;

static void place(TsbCall *call, unsigned cell, unsigned code)
{
    Display *display = call->state;
    const char shown = (char)((code & 0x7F) < ' ' || (code & 0x7F) == 0x7F ? ' ' : code & 0x7F);
    display->cells[cell] = shown;
    display->drawn = true;
    if (!display->is_on_screen)
        display->is_on_screen = call->services->clear_screen(call);
    if (call->services->move_cursor(call, cell / COLUMNS, cell % COLUMNS))
        call->services->write(call, &shown, 1);
}

/* What the program prints goes below the picture. */
static void park_cursor(TsbCall *call)
{
    if (((const Display *)call->state)->is_on_screen)
        call->services->move_cursor(call, ROWS, 0);
}

/* CALL (1,X,Y,C) places character C in column X of row Y, both counted from 1. */
static TsbResult place_character(TsbCall *call)
{
    double values[3];
    for (size_t i = 0; i < 3; i++) {
        if (!call->services->get_number(call, i, 0, &values[i]))
            return TSB_FAILED;
    }
    /* The display was plain memory: a column past the edge is on the next row, and a place outside
     * it showed nothing. */
    const double cell = (trunc(values[1]) - 1) * COLUMNS + trunc(values[0]) - 1;
    if (values[1] >= 1 && cell >= 0 && cell < CELLS) {
        place(call, (unsigned)cell, (unsigned)fmod(fabs(values[2]), 256));
        park_cursor(call);
    }
    return TSB_DONE;
}

/* A title lies in an array as it did in the 8080's memory, four codes to an element, and the first
 * code is its length. Of an element's 28 bits, 23 go in the fraction and 5 in the exponent. */
enum {
    CODES_PER_ELEMENT = 4,
    CODE_BITS = 7,
    FRACTION_BITS = 23,
    TITLE_MAX = 127
};

static double pack(const char *codes)
{
    uint32_t bits = 0;
    for (int i = 0; i < CODES_PER_ELEMENT; i++)
        bits = bits << CODE_BITS | ((uint32_t)codes[i] & 0x7F);
    const uint32_t one = 1U << FRACTION_BITS;
    return ldexp(one + bits % one, (int)(bits / one));
}

static unsigned unpack(double element, size_t index)
{
    const uint32_t one = 1U << FRACTION_BITS;
    if (element < one)
        return 0;
    const int scale = ilogb(element) - FRACTION_BITS;
    const uint32_t bits = (uint32_t)scale * one + (uint32_t)ldexp(element, -scale) - one;
    return bits >> (CODE_BITS * (CODES_PER_ELEMENT - 1 - index)) & 0x7F;
}

/* CALL (2,A()) reads a title from the keyboard into an array. */
static TsbResult read_title(TsbCall *call)
{
    const TsbServices *basic = call->services;
    if (basic->type(call, 0) != TSB_NUMBER || basic->extent(call, 0) == 0)
        return basic->fail(call, TSB_ERROR_ARGUMENT, "Routine 2 needs an array: CALL (2,A()).");
    const char *line = basic->read_line(call);
    if (line == NULL)
        return TSB_YIELD;
    const size_t length = strlen(line);
    if (length > TITLE_MAX || length >= basic->extent(call, 0) * CODES_PER_ELEMENT)
        return basic->fail(
            call, TSB_ERROR_RANGE,
            "The title is too long: each element of the array holds four characters.");

    char codes[TITLE_MAX + CODES_PER_ELEMENT] = {(char)length};
    for (size_t i = 0; i < length; i++)
        codes[i + 1] = (char)((unsigned char)line[i] < 0x80 ? line[i] : '?');
    for (size_t i = 0; i <= length; i += CODES_PER_ELEMENT) {
        if (!basic->set_number(call, 0, i / CODES_PER_ELEMENT, pack(codes + i)))
            return TSB_FAILED;
    }
    return TSB_DONE;
}

/* CALL (3,A()) shows the title on the right of the bottom row. */
static TsbResult show_title(TsbCall *call)
{
    size_t length = 0;
    for (size_t i = 0; i <= length && TITLE_CELL + i <= CELLS; i++) {
        double element;
        if (!call->services->get_number(call, 0, i / CODES_PER_ELEMENT, &element))
            return TSB_FAILED;
        const unsigned code = unpack(element, i % CODES_PER_ELEMENT);
        if (i == 0)
            length = code;
        else
            place(call, TITLE_CELL + (unsigned)i - 1, code);
    }
    park_cursor(call);
    return TSB_DONE;
}

/* CALL (4) clears the display. */
static TsbResult clear(TsbCall *call)
{
    *(Display *)call->state = (Display){.is_on_screen = call->services->clear_screen(call)};
    park_cursor(call);
    return TSB_DONE;
}

/* Prints one row at each call. A screen is painted afresh, since what was printed between the calls
 * may have scrolled it, unless that would wipe out the program's last words. */
static TsbResult print_picture(TsbCall *call)
{
    const Display *display = call->state;
    if (!display->drawn || call->step == ROWS || (display->is_on_screen && call->others_printed))
        return TSB_DONE;
    if (call->step == 0 && !call->services->clear_screen(call))
        call->services->write(call, "\n", 1);

    char row[COLUMNS + 1];
    size_t length = 0;
    for (size_t i = 0; i < COLUMNS; i++) {
        const char cell = display->cells[(size_t)call->step * COLUMNS + i];
        row[i] = (char)(cell > ' ' ? cell : ' ');
        length = cell > ' ' ? i + 1 : length;
    }
    row[length] = '\n';
    call->step++;
    return call->services->write(call, row, length + 1) ? TSB_YIELD : TSB_FAILED;
}

static const TsbRoutine routines[] = {
    {"lll", 1, 3, 3, place_character},
    {"lll", 2, 1, 1, read_title},
    {"lll", 3, 1, 1, show_title},
    {"lll", 4, 0, 0, clear},
};

const TsbModule TSB_MODULE = {
    .version = TSB_ROUTINE_VERSION,
    .name = "display",
    .state_size = sizeof(Display),
    .routines = routines,
    .routine_count = sizeof routines / sizeof routines[0],
    .finish = print_picture,
};
