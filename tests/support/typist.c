#include "tests/support/typist.h"

#include <string.h>

#include "interp/text/program.h"
#include "tests/support/require.h"

enum {
    USUAL_BUDGET = 1000,
    USUAL_PATIENCE = 20000,
    USUAL_STAMINA = 100000,
    WORK_AREA = 1024 * 1024,
    WORK_AREA_MIN_KB = 16,
    COST_OF_A_STOP = 50,
    COST_OF_A_FILE = 300,
    RUNS_TO_STOP_MAX = 2000,
    NUMBER_MAX = 1000,
};

static void take_output(Typist *typist)
{
    size_t length = 0;
    const char *output = basic_take_output(typist->basic, &length);
    for (size_t i = 0; i < length; i++)
        typist->digest = typist->digest * 31 + (uint8_t)output[i];
    if (typist->log != NULL)
        fwrite(output, 1, length, typist->log);
}

static void sync_files(Typist *typist)
{
    for (int requests = 0; basic_sync(typist->basic); requests++) {
        REQUIRE(requests < RUNS_TO_STOP_MAX);
        small_disk_serve(&typist->disk, typist->basic);
    }
}

static bool is_due(unsigned *countdown)
{
    return *countdown > 0 && --*countdown == 0;
}

static void note_finish(Typist *typist)
{
    const BasicOutcome outcome = basic_outcome(typist->basic);
    if (outcome == OUTCOME_ERROR) {
        REQUIRE(basic_why(typist->basic)[0] != '\0');
        typist->errors++;
    } else if (outcome == OUTCOME_SYSTEM) {
        basic_resume(typist->basic);
    }
}

/* One basic_run. Returns what it cost. */
static int64_t step(Typist *typist)
{
    Basic *basic = typist->basic;
    typist->stop = basic_run(basic, typist->budget);
    take_output(typist);
    basic_keys(basic);
    basic_ignores_interrupt(basic);
    if (typist->stop == BASIC_WANTS_FILE)
        small_disk_serve(&typist->disk, basic);
    else if (typist->stop == BASIC_FINISHED)
        note_finish(typist);
    if (is_due(&typist->sync_in))
        sync_files(typist);

    if (typist->stop == BASIC_BUDGET_SPENT || typist->stop == BASIC_OUTPUT_FULL)
        return typist->budget + COST_OF_A_STOP;
    return typist->stop == BASIC_WANTS_FILE ? COST_OF_A_FILE : COST_OF_A_STOP;
}

static bool wants_input(const Typist *typist)
{
    return typist->stop == BASIC_WANTS_LINE || typist->stop == BASIC_WANTS_KEY;
}

/* Whatever a program does, BREAK must bring back the prompt. */
static void press_break(Typist *typist)
{
    for (int runs = 0; !wants_input(typist) || basic_is_busy(typist->basic); runs++) {
        REQUIRE(runs < RUNS_TO_STOP_MAX);
        basic_interrupt(typist->basic, true);
        step(typist);
    }
    REQUIRE(typist->stop == BASIC_WANTS_LINE);
}

static void settle(Typist *typist)
{
    int64_t spent = 0;
    for (bool interrupted = true; (interrupted || !wants_input(typist));) {
        if (spent > typist->patience) {
            typist->is_disturbed = true;
            press_break(typist);
            break;
        }
        spent += step(typist);
        interrupted = basic_is_busy(typist->basic) && is_due(&typist->interrupt_in);
        if (interrupted)
            basic_interrupt(typist->basic, typist->interrupts_hard);
    }
    typist->stamina -= spent;
}

void typist_begin(Typist *typist, const Dialect *dialect)
{
    const BasicOptions options = {.work_area = WORK_AREA, .modules = basic_standard_modules()};
    *typist = (Typist){basic_new(dialect, &options), .budget = USUAL_BUDGET,
                       .patience = USUAL_PATIENCE, .stamina = USUAL_STAMINA};
    REQUIRE(typist->basic != NULL);
    settle(typist);
}

void typist_end(Typist *typist)
{
    sync_files(typist);
    basic_free(typist->basic);
    small_disk_free(&typist->disk);
}

char *typist_program(const Typist *typist)
{
    char *text = calloc(basic_program_length(typist->basic) + 1, 1);
    REQUIRE(text != NULL);
    basic_program_copy(typist->basic, text);
    REQUIRE(strlen(text) == basic_program_length(typist->basic));
    return text;
}

bool typist_load(Typist *typist, const char *text, size_t length)
{
    const size_t errors = typist->errors;
    basic_load(typist->basic, "LOADED", text, length, LOAD_ONLY);
    settle(typist);
    return typist->errors == errors;
}

/* What a script can have the host do. */

static void set_budget(Typist *typist, unsigned number)
{
    typist->budget = (int32_t)number + 1;
}

static void set_work_area(Typist *typist, unsigned number)
{
    basic_set_work_area(typist->basic, (size_t)(WORK_AREA_MIN_KB + number) * 1024);
}

static void fail_allocation(Typist *typist, unsigned number)
{
    basic_fail_allocation(typist->basic, (long)number);
}

static void fail_disk(Typist *typist, unsigned number)
{
    typist->disk.fails_in = number + 1;
}

static void plan_control_c(Typist *typist, unsigned number)
{
    typist->interrupt_in = number + 1;
    typist->interrupts_hard = false;
}

static void plan_break(Typist *typist, unsigned number)
{
    typist->interrupt_in = number + 1;
    typist->interrupts_hard = true;
}

static void plan_sync(Typist *typist, unsigned number)
{
    typist->sync_in = number + 1;
}

static size_t move_cursor(char *out, unsigned row, unsigned column)
{
    out[0] = (char)row;
    out[1] = (char)column;
    return 2;
}

static void set_terminal(Typist *typist, unsigned number)
{
    const bool has_screen = (number & 1) != 0;
    basic_set_terminal(typist->basic,
                       &(BasicTerminal){20 + number % 236, has_screen ? "\f" : NULL,
                                        has_screen ? move_cursor : NULL, (number & 2) != 0});
}

static void reload(Typist *typist, unsigned number)
{
    if (basic_is_busy(typist->basic))
        return;
    char *text = typist_program(typist);
    basic_load(typist->basic, "AGAIN", text, strlen(text), (BasicLoadKind)(number % 3));
    free(text);
    settle(typist);
}

static void prompt_again(Typist *typist, unsigned number)
{
    (void)number;
    if (basic_is_busy(typist->basic))
        return;
    basic_prompt_again(typist->basic);
    settle(typist);
}

static const struct {
    const char *word;
    void (*act)(Typist *typist, unsigned number);
} actions[] = {
    {"BUDGET", set_budget},
    {"AREA", set_work_area},
    {"NOMEMORY", fail_allocation},
    {"NODISK", fail_disk},
    {"CONTROLC", plan_control_c},
    {"BREAK", plan_break},
    {"SYNC", plan_sync},
    {"TERMINAL", set_terminal},
    {"RELOAD", reload},
    {"PROMPT", prompt_again},
    {NULL, NULL},
};

const char *typist_word_at(size_t index)
{
    return actions[index].word;
}

static bool act(Typist *typist, const char *line)
{
    for (size_t i = 0; line[0] == '/' && actions[i].word != NULL; i++) {
        const size_t length = strlen(actions[i].word);
        if (strncmp(line + 1, actions[i].word, length) == 0) {
            typist->is_disturbed = true;
            actions[i].act(typist, (unsigned)(strtoul(line + 1 + length, NULL, 10) % NUMBER_MAX));
            return true;
        }
    }
    return false;
}

/* Returns how many bytes of the script it used. */
static size_t type_line(Typist *typist, const char *script, size_t length)
{
    char line[BASIC_LINE_MAX + 2];
    size_t used = 0;
    size_t kept = 0;
    for (; used < length && script[used] != '\n'; used++) {
        /* The line editor lets no control character through. */
        if ((uint8_t)script[used] >= ' ' && script[used] != '\x7F' && kept < sizeof line - 1)
            line[kept++] = script[used];
    }
    line[kept] = '\0';
    if (typist->log != NULL)
        fprintf(typist->log, "%s\n", line);
    if (!act(typist, line)) {
        const BasicLineRequest request = basic_line_request(typist->basic);
        REQUIRE(request.offered_line == NULL || strlen(request.offered_line) <= STORED_LINE_MAX);
        basic_give_line(typist->basic, line, kept);
        basic_set_key_ready(typist->basic, used + 1 < length);
        settle(typist);
    }
    return used + 1;
}

void typist_type(Typist *typist, const char *script, size_t length)
{
    for (size_t at = 0; at < length && typist->stamina > 0;) {
        if (typist->stop == BASIC_WANTS_LINE) {
            at += type_line(typist, script + at, length - at);
        } else {
            const uint8_t key = (uint8_t)script[at++];
            basic_give_key(typist->basic, key == '\n' ? '\r' : key);
            settle(typist);
        }
    }
    typist->is_disturbed |= typist->stamina <= 0;
    press_break(typist);
}
