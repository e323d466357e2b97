#include "interp/dialects/mbasic/files.h"
#include "interp/dialects/microsoft/untokenise.h"
#include "interp/text/byte_codes.h"

static void clear(Machine *machine)
{
    Mbasic *own = mbasic_of(machine);
    const bool is_chaining = machine->variables.keeps != KEEPS_NONE;
    if (!is_chaining || !own->keeps_functions)
        microsoft_forget_functions(machine);
    if (!is_chaining || !own->keeps_declarations) {
        own->types.in_force = (Endings){0};
        own->has_option_base = false;
        machine->variables.first_subscript = 0;
    }
    if (mbasic_is_cpm(machine))
        own->microsoft.random = (MicrosoftRandom){0};
    own->microsoft.typed_names[0] = '\0';
    own->windows.count = own->windows.used = 0;
}

static Step review(Machine *machine, Review *pending)
{
    return microsoft_review(machine, &mbasic4_dialect.syntax, pending);
}

/* The rules that the two releases have in common. */
/* clang-format off */
#define CONTROL_RULES \
    .one_stack = true, .on_falls_through = true, .zero_step_seeks_limit = true, \
    .can_continue = true, .continues_after_end = true, .saves_string_parameters = true
#define MACHINE_RULES \
    .arrays = {.most_rank = RANK_MAX, .implied_bound = 10, .far_subscript = INT16_MAX}, \
    .strings = {.grows = true, .longest = MICROSOFT_STRING_MAX}, \
    .data_blame = BLAME_DATA, .true_is_negative = true, .counts_are_integers = true, \
    .trace = mbasic_trace, .compiles_to_trace = true
#define FILE_FAULTS \
    .file_faults = {[FILE_IN_USE] = MBASIC_FILE_OPEN, [FILE_OVER_QUOTA] = FAULT_FILE_FULL}
#define SCAN_RULES \
    .blanks_in_numbers = true, .byte_codes = true, .digits_optional = true, \
    .has_d_exponent = true, .brackets_are_parentheses = true
#define SYNTAX_RULES \
    .operators = mbasic_operators, .signs_take_powers = true, .has_functions = true, \
    .has_bare_functions = true, .scan_name = mbasic_scan_name, \
    .complete_name = mbasic_complete_name, .destination = mbasic_expect_destination, \
    .operand = mbasic_take_operand, .line = mbasic_compile_line, \
    .unnamed = mbasic_compile_unnamed, .past_end = mbasic_compile_past_end
#define SHELL_RULES \
    .entry = {.highest = MICROSOFT_HIGHEST_LINE, .longest = BASIC_LINE_MAX, \
              .growth = STORED_LINE_MAX - BASIC_LINE_MAX, .delete_must_find = true, \
              .clears_variables = true, .measure = byte_codes_measure, .tidy = mbasic_tidy}, \
    .has_worded_errors = true, \
    .continues_key_wait = true, .traps_typed_lines = true, .continues_after_error = true, \
    .announce = mbasic_announce, .prompt = mbasic_prompt, \
    .has_own_prompt = mbasic_has_own_prompt, .intercept = mbasic_intercept, \
    .start = mbasic_start, .compiled_again = mbasic_restore_functions, \
    .list_line = mbasic_list_line, .clear = clear, .trap = mbasic_trap
/* clang-format on */

const Dialect mbasic_dialect = {
    .name = "mbasic",
    .title = "Microsoft BASIC-80 5.21 for CP/M (1981)",
    .machine = {MACHINE_RULES, .number = {KIND_WIDE, .rounds_to_integer = true},
                .control = {CONTROL_RULES, .next = NEXT_PAIRED, .may_skip_loop = true,
                            .sets_variable_last = true},
                .errors = {mbasic_errors, MBASIC_ERROR_COUNT, mbasic_faults, .are_numbered = true},
                .variant = MICROSOFT_CPM, .number_fault = mbasic_number_fault},
    .runtime = {.print = {WRAP_AT_MARGIN, 80, .obeys_tab_and_backspace = true},
                .using = &mbasic_using,
                .file_names = {{".BAS"},
                               .longest_stem = 8,
                               .longest_extension = 3,
                               .longest_bare = 11,
                               .marks_programs = true},
                FILE_FAULTS},
    .syntax = {SYNTAX_RULES, .scan = {SCAN_RULES, .whole_words = true, .reserved = mbasic_reserved},
               .keywords = mbasic_keywords, .builtins = mbasic_builtins},
    .shell = {SHELL_RULES,
              .keys = {.interrupt_text = "^C", .brackets_rubbed_out = true, .mute = 'O' - '@'},
              .explain = mbasic_explain},
    .formats = {.tape_end = "Ok",
                .commonness = 90,
                .continues_lines = true,
                .read_item = record_read_bytes,
                .untokenise = microsoft_untokenise_cpm},
    .own_size = sizeof(Mbasic),
};

const Dialect mbasic4_dialect = {
    .name = "mbasic4",
    .title = "MITS Altair Extended and Disk BASIC 4 (1977), by Microsoft",
    .machine = {MACHINE_RULES, .number = {KIND_WIDE},
                .control = {CONTROL_RULES, .next = NEXT_RESTARTS},
                .errors = {mbasic4_errors, MBASIC_ERROR_COUNT, mbasic_faults, .are_numbered = true},
                .variant = MICROSOFT_EXTENDED},
    .runtime =
        {.print = {WRAP_AT_MARGIN, 72, .obeys_tab_and_backspace = true},
         .using = &mbasic4_using,
         .file_names = {{".BAS"}, .longest_stem = 8, .longest_extension = 3, .longest_bare = 8},
         FILE_FAULTS,
         .ports = {microsoft_read_port, microsoft_write_port}},
    .syntax = {SYNTAX_RULES, .scan = {SCAN_RULES, .reserved = mbasic4_reserved},
               .keywords = mbasic4_keywords, .builtins = mbasic4_builtins,
               .shares_parameters = true},
    .shell = {SHELL_RULES,
              .keys = {.rub_out = '_',
                       .cancel = '@',
                       .cancel_text = "@",
                       .interrupt_text = "^C",
                       .brackets_rubbed_out = true,
                       .mute = 'O' - '@'},
              .explain = mbasic4_explain, .review = review},
    .formats = {.tape_end = "OK",
                .commonness = 80,
                .continues_lines = true,
                .read_item = record_read_bytes,
                .untokenise = microsoft_untokenise_extended},
    .own_size = sizeof(Mbasic),
};
