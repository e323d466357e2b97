#include "interp/dialects/altair/altair.h"
#include "interp/dialects/microsoft/untokenise.h"

static void print_place(Runtime *runtime, int32_t line)
{
    if (line != NO_LINE)
        print_formatted(runtime, " IN %d", line);
    print_line_end(runtime);
}

static void announce(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    if (ending == ENDING_STOP || ending == ENDING_BREAK) {
        print_fresh_line(runtime);
        print_line_end(runtime);
        print_formatted(runtime, "BREAK");
        print_place(runtime,
                    ending == ENDING_STOP ? shell_ended_line(machine) : machine->failure.line);
    } else if (ending == ENDING_ERROR) {
        print_fresh_line(runtime);
        print_formatted(runtime, "?%s ERROR", failure_name(machine));
        print_place(runtime, machine->failure.line);

        /* Even an error in a typed line leaves nothing to continue or return to. */
        control_reset(machine);
    }
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    microsoft_drop_key(runtime);
    if (ending == ENDING_START) {
        print_line(runtime, "ALTAIR BASIC REV. 4.0");
        print_line(runtime, "[EIGHT-K VERSION]");
    }
    if (ending != ENDING_EDIT) {
        print_fresh_line(runtime);
        print_line(runtime, "OK");
    }
}

static void clear(Machine *machine)
{
    microsoft_forget_functions(machine);
    ((Altair *)machine->own)->microsoft.typed_names[0] = '\0';
}

static Step review(Machine *machine, Review *pending)
{
    return microsoft_review(machine, &altair_dialect.syntax, pending);
}

const Dialect altair_dialect = {
    .name = "altair",
    .title = "MITS Altair 8K BASIC 4.0 (1976), by Microsoft",
    .machine = {.number = {KIND_WIDE},
                .control = {.next = NEXT_RESTARTS,
                            .one_stack = true,
                            .on_falls_through = true,
                            .zero_step_seeks_limit = true,
                            .can_continue = true,
                            .continues_after_end = true},
                .arrays = {.most_rank = RANK_MAX, .implied_bound = 10, .far_subscript = INT16_MAX},
                .strings = {.implied_capacity = MICROSOFT_STRING_MAX,
                            .longest = MICROSOFT_STRING_MAX},
                .errors = {altair_errors, ALTAIR_ERROR_COUNT, altair_faults},
                .data_blame = BLAME_DATA,
                .variant = MICROSOFT_8K,
                .true_is_negative = true},
    .runtime = {.print = {WRAP_AT_MARGIN, 72},
                .ports = {microsoft_read_port, microsoft_write_port}},
    .syntax = {.scan = {.blanks_in_numbers = true,
                        .digits_optional = true,
                        .reserved = altair_reserved},
               .keywords = altair_keywords,
               .builtins = altair_builtins,
               .operators = altair_operators,
               .signs_take_powers = true,
               .has_functions = true,
               .shares_parameters = true,
               .scan_name = microsoft_scan_name,
               .destination = microsoft_expect_destination,
               .operand = microsoft_take_operand,
               .line = altair_compile_line,
               .unnamed = microsoft_compile_unnamed,
               .past_end = altair_compile_past_end},
    .shell = {.entry = {.highest = MICROSOFT_HIGHEST_LINE,
                        .longest = BASIC_LINE_MAX,
                        .delete_must_find = true,
                        .clears_variables = true,
                        .tidy = altair_tidy},
              .keys = {.rub_out = '_',
                       .cancel = '@',
                       .cancel_text = "@",
                       .brackets_rubbed_out = true,
                       .mute = 'O' - '@'},
              .continues_key_wait = true,
              .announce = announce,
              .explain = altair_explain,
              .review = review,
              .prompt = prompt,
              .clear = clear},
    .formats = {.tape_end = "OK",
                .commonness = 100,
                .misreads = altair_has_else,
                .untokenise = microsoft_untokenise_8k},
    .own_size = sizeof(Altair),
};
