#include "interp/dialects/alpha16/alpha16.h"
#include "interp/text/characters.h"

enum {
    RELATIONAL = 2,
    ADDITIVE,
    MULTIPLICATIVE,
    SIGN,
    POWER
};

static const Operator operators[] = {
    {"^", INFIX_NATIVE, POWER, .native = maths_power},
    {"-", PREFIX_MINUS, SIGN},
    {"+", PREFIX_PLUS, SIGN},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    OPERATORS_RELATIONS(RELATIONAL),
    {NULL},
};

static bool scan_name(Scanner *scanner, Name *name)
{
    if (!syntax_short_name(scanner, NAME_DIGIT | NAME_STRING, name))
        return false;
    name->takes_subscripts = !is_digit(name->text[1]);
    return true;
}

/* Three letters and a parenthesis are a function, whether or not there is one of that name. */
static bool check_function_name(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    for (int i = 0; i < 3; i++) {
        if (!is_letter(scan_take(&ahead)))
            return false;
    }
    if (scan_peek(&ahead) != '(' || scan_sees_word(compiler->scan, "FN"))
        return false;
    Scanner to = compiler->scan;
    scan_take(&to);
    if (scan_sees_word(to, "TO")) /* FOR I=A TO (B) */
        return false;
    for (const Builtin *builtin = alpha16_builtins; builtin->name != NULL; builtin++) {
        if (builtin->arguments != NULL && scan_sees_word(compiler->scan, builtin->name))
            return false;
    }
    compiler->scan = ahead;
    compile_fail(compiler, ALPHA16_UNKNOWN_FUNCTION);
    return true;
}

/* Any other mistake in a statement waits until its line is reached. */
static Fault check_keyword(const Syntax *syntax, Entry *entry)
{
    Scanner scanner = {entry->text, entry->body, &syntax->scan};
    if (syntax_find_keyword(syntax, &scanner) != NULL)
        return FAULT_NONE;
    entry->body = scanner.at + 1;
    return FAULT_UNKNOWN_STATEMENT;
}

static void announce(Machine *machine, Ending ending)
{
    enum {
        LAST_POSITION = 99
    };
    Runtime *runtime = runtime_of(machine);
    matrix_end_inversion(machine, &((Alpha16 *)machine->own)->inversion);
    ((Alpha16 *)machine->own)->zone_is_due = false;
    if (ending != ENDING_ERROR && ending != ENDING_BREAK)
        return;
    const Failure *failure = &machine->failure;
    const Line *line = program_find(shell_program(machine), failure->line);
    const unsigned position = failure->column > 0 ? failure->column : 1;
    print_fresh_line(runtime);
    print_formatted(runtime, "//%s %02u", failure_name(machine),
                    position < LAST_POSITION ? position : LAST_POSITION);
    print_line_end(runtime);
    print_source(runtime, line != NULL ? line->text : shell_typed_line(machine));
    print_line_end(runtime);
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    print_fresh_line(runtime);
    if (ending == ENDING_START) {
        print_words(runtime, "ALPHA-16 BASIC-3");
        print_line_end(runtime);
    }
    print_words(runtime, "*");
}

/* Every run, and a fresh work area, has the same random numbers unless the program seeds them. */
static void clear(Machine *machine)
{
    Runtime *runtime = runtime_of(machine);
    matrix_end_inversion(machine, &((Alpha16 *)machine->own)->inversion);
    runtime->random.state = runtime->random.seed;
    ((Alpha16 *)machine->own)->last_seed = 0;
}

const Dialect alpha16_dialect = {
    .name = "alpha16",
    .title = "Computer Automation ALPHA-16 BASIC-3 (1973)",
    .machine = {.number = {KIND_REAL},
                .control = {.next = NEXT_ANY, .sets_variable_last = true, .on_falls_through = true},
                .arrays = {.most_rank = RANK_MAX,
                           .implied_bound = 10,
                           .far_subscript = INT16_MAX,
                           .far_has_sign = true},
                .strings = {.implied_capacity = ALPHA16_WIDTH,
                            .longest = ALPHA16_WIDTH,
                            .tail = TAIL_MEETS_BLANKS},
                .errors = {alpha16_errors, ALPHA16_ERROR_COUNT, alpha16_faults},
                .data_blame = BLAME_MALFORMED_DATA},
    .runtime = {.print = {WRAP_AT_MARGIN, ALPHA16_WIDTH, .fits_window = true}},
    .syntax = {.scan = {.blanks_in_words = true,
                        .blanks_in_numbers = true,
                        .doubled_quotes = true,
                        .strict_exponent = true},
               .keywords = alpha16_keywords,
               .builtins = alpha16_builtins,
               .operators = operators,
               .has_functions = true,
               .list_needs_program = true,
               .scan_name = scan_name,
               .destination = alpha16_expect_destination,
               .operand = check_function_name,
               .get_part = alpha16_get_part,
               .set_part = alpha16_set_part},
    .shell = {.entry = {.lowest = 1,
                        .highest = ALPHA16_LAST_LINE,
                        .longest = ALPHA16_WIDTH,
                        .deletes_range = true,
                        .delete_must_find = true,
                        .tidy = check_keyword},
              .keys = {.rub_out = '_', .line_feed_cancels = true},
              .shows_failed_line = true,
              .announce = announce,
              .prompt = prompt,
              .clear = clear},
    .formats = {.tape_end = "TYPE"},
    .first_routine = 1,
    .last_routine = 20,
    .own_size = sizeof(Alpha16),
};
