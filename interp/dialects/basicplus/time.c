/* Dates and times, SLEEP and WAIT. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"

enum {
    FIRST_YEAR = 1970,
    YEAR_FACTOR = 1000,
    NOON = 12 * 60,
    MINUTES_PER_DAY = 24 * 60
};

void basicplus_write_date(BasicMoment moment, char text[BASICPLUS_MOMENT_SIZE])
{
    static const char names[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    const bool is_leap = moment.year % 4 == 0 && (moment.year % 100 != 0 || moment.year % 400 == 0);
    const int lengths[] = {31, 28 + is_leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    size_t month = 0;
    for (; month < COUNT_OF(lengths) && moment.day > lengths[month]; month++)
        moment.day -= lengths[month];
    if (moment.day < 1 || month == COUNT_OF(lengths))
        snprintf(text, BASICPLUS_MOMENT_SIZE, "00-XXX-00");
    else
        snprintf(text, BASICPLUS_MOMENT_SIZE, "%02u-%.3s-%02u", (unsigned)moment.day % 100,
                 &names[3 * month], (unsigned)moment.year % 100);
}

/* Noon is neither AM nor PM, and midnight belongs to the evening. */
void basicplus_write_time(BasicMoment moment, char text[BASICPLUS_MOMENT_SIZE])
{
    const unsigned minute = (unsigned)moment.second / 60 % MINUTES_PER_DAY;
    const char *half = minute > 0 && minute < NOON ? "AM" : "PM";
    snprintf(text, BASICPLUS_MOMENT_SIZE, "%02u:%02u %s", (minute / 60 + 11) % 12 + 1, minute % 60,
             minute == NOON ? "M " : half);
}

Step basicplus_date(Machine *machine, const Instruction *instruction)
{
    const int32_t code = (int32_t)INTEGER(b);
    char text[BASICPLUS_MOMENT_SIZE];
    basicplus_write_date(code != 0
                             ? (BasicMoment){FIRST_YEAR + code / YEAR_FACTOR, code % YEAR_FACTOR}
                             : clock_read(runtime_of(machine)).now,
                         text);
    charge(machine, MATHS_COST);
    return string_push(machine, text, strlen(text));
}

Step basicplus_time_of_day(Machine *machine, const Instruction *instruction)
{
    const int32_t minutes_left = (int32_t)INTEGER(b);
    const BasicMoment given = {.second = (MINUTES_PER_DAY - minutes_left % MINUTES_PER_DAY) * 60};
    char text[BASICPLUS_MOMENT_SIZE];
    basicplus_write_time(minutes_left != 0 ? given : clock_read(runtime_of(machine)).now, text);
    charge(machine, MATHS_COST);
    return string_push(machine, text, strlen(text));
}

Step basicplus_time(Machine *machine, const Instruction *instruction)
{
    const BasicTimes times = clock_read(runtime_of(machine));
    const uint64_t answers[] = {(uint64_t)times.now.second, times.processor_milliseconds / 100,
                                times.connected_seconds / 60};
    const uint64_t choice = (uint64_t)INTEGER(b);
    return give_integer(machine, instruction,
                        choice < COUNT_OF(answers) ? (int64_t)answers[choice] : 0);
}

static uint32_t milliseconds_in(int64_t seconds)
{
    return seconds > 0 ? (uint32_t)seconds * 1000 : 0;
}

static Step sleep_for(Machine *machine, const Instruction *instruction)
{
    return clock_sleep(runtime_of(machine), milliseconds_in(INTEGER(a)));
}

static Step set_patience(Machine *machine, const Instruction *instruction)
{
    runtime_of(machine)->input.patience = milliseconds_in(INTEGER(a));
    return STEP_NEXT;
}

static void compile_seconds(Compiler *compiler, Native native)
{
    compile_number(compiler);
    emit_native(compiler, native, pop_as(compiler, TYPE_INTEGER), 0, 0);
}

void basicplus_compile_sleep(Compiler *compiler)
{
    compile_seconds(compiler, NATIVE(sleep_for));
}

void basicplus_compile_wait(Compiler *compiler)
{
    compile_seconds(compiler, NATIVE(set_patience));
}
