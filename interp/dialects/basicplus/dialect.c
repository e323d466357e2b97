#include <stdio.h>
#include <string.h>

#include "interp/dialects/basicplus/files.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

/* Joins a line to the one before it, if that ended with an ampersand. One that does so itself is
 * put by, and is left empty for now. */
static Fault join_lines(Machine *machine, char line[BASIC_LINE_MAX + 1])
{
    BasicPlus *own = machine->own;
    char whole[BASIC_LINE_MAX + BASIC_LINE_MAX + sizeof BYTE_CODES_BREAK];
    const size_t length =
        (size_t)snprintf(whole, sizeof whole, "%s%s%s", own->unfinished_line,
                         own->unfinished_line[0] != '\0' ? BYTE_CODES_BREAK : "", line);
    own->unfinished_line[0] = '\0';
    if (length > BASIC_LINE_MAX)
        return FAULT_LINE_TOO_LONG;
    bool extends = basicplus_is_extended(shell_compilation(machine));
    line[0] = '\0';
    memcpy(basicplus_line_ending(whole, &extends).goes_on ? own->unfinished_line : line, whole,
           length + 1);
    return FAULT_NONE;
}

/* A remark gets no answer. */
static Fault intercept(Machine *machine, char line[BASIC_LINE_MAX + 1])
{
    const Fault fault = join_lines(machine, line);
    Scanner scanner = {line, 0, runtime_of(machine)->scan};
    if (scan_peek(&scanner) == '!' ||
        (scan_sees_word(scanner, "REM") && !scan_sees_assignment(scanner)))
        line[0] = '\0';
    if (is_digit(scan_peek(&scanner)) && basicplus_is_compiled(machine))
        return BASICPLUS_EXECUTE_ONLY;
    return fault;
}

static bool awaits_rest_of_line(const Machine *machine)
{
    return ((const BasicPlus *)machine->own)->unfinished_line[0] != '\0';
}

static void announce(Machine *machine, Ending ending)
{
    BasicPlus *own = machine->own;
    matrix_end_inversion(machine, &own->inversion);
    own->wants_key = false;
    if (ending == ENDING_STOP) {
        basicplus_print_message(machine, "Stop", shell_ended_line(machine));
    } else if (ending == ENDING_BREAK) {
        print_line(runtime_of(machine), "^C");
    } else if (ending == ENDING_ERROR) {
        basicplus_print_failure(machine);
        if (shell_ended_line(machine) != NO_LINE)
            machine->control.trap.caught = machine->failure;
    }
    if (!machine->control.pause.active)
        trap_leave(machine);
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    BasicPlus *own = machine->own;
    own->has_lines_of_both_modes &= shell_program(machine)->lines.count > 0;
    if (ending == ENDING_START)
        print_line(runtime, "BASIC-PLUS V06C");
    if (ending != ENDING_EDIT && !own->hides_prompt) {
        own->unfinished_line[0] = '\0';
        print_line_end(runtime);
        print_line(runtime, "Ready");
        print_line_end(runtime);
    }
    own->hides_prompt = false;
}

static void clear(Machine *machine)
{
    BasicPlus *own = machine->own;
    matrix_end_inversion(machine, &own->inversion);
    own->inversion.determinant = 0;
    own->random = 0;
    own->traps_control_c = false;
    own->rows_input = own->columns_input = own->spare_array = 0;
    machine->control.trap.caught = (Failure){0};
}

const Dialect basicplus_dialect = {
    .name = "basicplus",
    .title = "DEC BASIC-PLUS, of RSTS/E V06C (1977)",
    .machine = {.number = {KIND_IEEE},
                .control = {.one_stack = true,
                            .can_continue = true,
                            .saves_string_parameters = true},
                .arrays = {.most_rank = 2,
                           .implied_bound = 10,
                           .checks_only_offset = true,
                           .read_element = basicplus_read_element,
                           .write_element = basicplus_write_element},
                .strings = {.grows = true,
                            .shares_bytes = true,
                            .longest = INT16_MAX,
                            .tail = TAIL_OF_BLANKS_IS_NONE},
                .errors = {basicplus_errors, BASICPLUS_ERROR_COUNT, basicplus_faults,
                           .are_numbered = true},
                .true_is_negative = true,
                .integers_wrap = true,
                .faults_give_zero = true,
                .number_fault = basicplus_number_fault},
    .runtime = {.print = {WRAP_AT_MARGIN, 80, .obeys_tab_and_backspace = true},
                .using = &basicplus_using,
                .file_names = {{".BAS"},
                               .longest_stem = 6,
                               .longest_extension = 3,
                               .longest_bare = 6,
                               .marks_programs = true},
                .file_faults = {[FILE_OVER_QUOTA] = FAULT_FILE_FULL}},
    .syntax = {.scan = {.blanks_in_words = true, .blanks_in_numbers = true, .byte_codes = true},
               .keywords = basicplus_keywords,
               .builtins = basicplus_builtins,
               .operators = basicplus_operators,
               .has_functions = true,
               .has_bare_functions = true,
               .shares_parameters = true,
               .scan_name = basicplus_scan_name,
               .destination = basicplus_expect_destination,
               .operand = basicplus_take_operand,
               .note_use = basicplus_note_use,
               .line = basicplus_compile_line,
               .past_end = basicplus_compile_past_end,
               .refine = basicplus_refine,
               .free_own = basicplus_free_survey},
    .shell = {.entry = {.highest = BASICPLUS_HIGHEST_LINE,
                        .longest = BASIC_LINE_MAX,
                        .measure = byte_codes_measure},
              .keys = {.brackets_rubbed_out = true,
                       .mute = 'O' - '@',
                       .end_of_file = BASICPLUS_END_OF_FILE},
              .closes_files = 1U << ENDING_END,
              .continues_after_edit = true,
              .has_worded_errors = true,
              .announce = announce,
              .prompt = prompt,
              .has_own_prompt = awaits_rest_of_line,
              .intercept = intercept,
              .explain = basicplus_explain,
              .report_entry = basicplus_report_entry,
              .start = basicplus_check_pairs,
              .list_line = basicplus_list_line,
              .clear = clear,
              .trap = basicplus_trap},
    .formats = {.commonness = 5,
                .compiled_suffix = BASICPLUS_COMPILED,
                .line_ending = basicplus_line_ending,
                .read_item = record_read_bytes,
                .write_record = basicplus_write_record},
    .own_size = sizeof(BasicPlus),
};
