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
    {"^", INFIX_NATIVE, POWER, .native = builtin_power},
    {"-", PREFIX_MINUS, SIGN},
    {"+", PREFIX_PLUS, SIGN},
    {"*", INFIX_ARITHMETIC, MULTIPLICATIVE, .variant = ARITHMETIC_MULTIPLY},
    {"/", INFIX_ARITHMETIC, MULTIPLICATIVE, .variant = ARITHMETIC_DIVIDE},
    {"+", INFIX_ARITHMETIC, ADDITIVE, .variant = ARITHMETIC_ADD},
    {"-", INFIX_ARITHMETIC, ADDITIVE, .variant = ARITHMETIC_SUBTRACT},
    {"<=", INFIX_RELATION, RELATIONAL, .variant = RELATION_LE},
    {">=", INFIX_RELATION, RELATIONAL, .variant = RELATION_GE},
    {"<>", INFIX_RELATION, RELATIONAL, .variant = RELATION_NE},
    {"<", INFIX_RELATION, RELATIONAL, .variant = RELATION_LT},
    {">", INFIX_RELATION, RELATIONAL, .variant = RELATION_GT},
    {"=", INFIX_RELATION, RELATIONAL, .variant = RELATION_EQ},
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
static Fault check_keyword(const Dialect *dialect, Entry *entry)
{
    Scanner scanner = {entry->text, entry->body, &dialect->syntax.scan};
    if (syntax_find_keyword(&dialect->syntax, &scanner) != NULL)
        return FAULT_NONE;
    entry->body = scanner.at + 1;
    return FAULT_UNKNOWN_STATEMENT;
}

static void announce(Basic *basic, Ending ending)
{
    enum {
        LAST_POSITION = 99
    };
    alpha16_free_work(basic);
    ((Alpha16 *)basic->own)->zone_is_due = false;
    if (ending != ENDING_ERROR && ending != ENDING_BREAK)
        return;
    const Trouble *trouble = &basic->trouble;
    const Line *line = program_find(&basic->program, trouble->line);
    const unsigned position = trouble->column > 0 ? trouble->column : 1;
    print_fresh_line(basic);
    print_formatted(basic, "//%s %02u", trouble_name(basic),
                    position < LAST_POSITION ? position : LAST_POSITION);
    print_line_end(basic);
    print_source(basic, line != NULL ? line->text : basic->shell.typed);
    print_line_end(basic);
}

static void prompt(Basic *basic, Ending ending)
{
    print_fresh_line(basic);
    if (ending == ENDING_START) {
        print_words(basic, "ALPHA-16 BASIC-3");
        print_line_end(basic);
    }
    print_words(basic, "*");
}

/* Every run, and a fresh work area, has the same random numbers unless the program seeds them. */
static void clear(Basic *basic)
{
    alpha16_free_work(basic);
    basic->hardware.random = basic->options.seed;
}

const Dialect alpha16_dialect = {
    .name = "alpha16",
    .title = "Computer Automation ALPHA-16 BASIC-3 (1973)",
    .number = {KIND_REAL},
    .syntax =
        {
            .scan = {.blanks_in_words = true,
                     .blanks_in_numbers = true,
                     .doubled_quotes = true,
                     .strict_exponent = true},
            .keywords = alpha16_keywords,
            .builtins = alpha16_builtins,
            .operators = operators,
            .has_functions = true,
            .scan_name = scan_name,
            .operand = check_function_name,
        },
    .entry = {.lowest = 1,
              .highest = 9999,
              .longest = ALPHA16_WIDTH,
              .deletes_range = true,
              .delete_must_find = true,
              .tidy = check_keyword},
    .control = {.next = NEXT_ANY, .on_falls_through = true},
    .arrays = {.most_rank = RANK_MAX,
               .implied_bound = 10,
               .far_subscript = INT16_MAX,
               .far_has_sign = true},
    .strings = {.implied_capacity = ALPHA16_WIDTH,
                .longest = ALPHA16_WIDTH,
                .pads_to_compare = true,
                .get_part = alpha16_get_part,
                .set_part = alpha16_set_part},
    .print = {WRAP_AT_MARGIN, ALPHA16_WIDTH, .fits_window = true},
    .keys = {.rub_out = '_', .line_feed_cancels = true},
    .errors = alpha16_errors,
    .error_count = ALPHA16_ERROR_COUNT,
    .faults = alpha16_faults,
    .data_blame = BLAME_MALFORMED_DATA,
    .tape_end = "TYPE",
    .first_routine = 1,
    .last_routine = 20,
    .own_size = sizeof(Alpha16),
    .announce = announce,
    .prompt = prompt,
    .clear = clear,
};
