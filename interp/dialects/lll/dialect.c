#include <stdio.h>
#include <string.h>

#include "interp/dialects/lll/lll.h"
#include "interp/text/characters.h"

enum {
    BINARY = 2,
    SIGN
};

static const Operator operators[] = {
    {"-", PREFIX_MINUS, SIGN, .follows = ONLY_AT_START},
    OPERATORS_ARITHMETIC(BINARY, BINARY),
    {NULL},
};

static bool scan_name(Scanner *scanner, Name *name)
{
    if (!syntax_short_name(scanner, NAME_DIGIT, name))
        return false;
    name->takes_subscripts = name->text[1] == '\0';
    return true;
}

/* Gives a missing operand the error that its place calls for. */
static bool check_operand(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    if (!compiler->after_operator && scan_char(&ahead, '+') &&
        (scan_sees_number(ahead) || scan_peek(&ahead) == '\0'))
        compiler->scan = ahead;
    const char next = compile_peek(compiler);
    if (lll_ends_in(compiler->scan, "GET", 2))
        compile_fail(compiler, LLL_UNFINISHED);
    else if (scan_sees_word(compiler->scan, "PUT("))
        compile_fail(compiler, LLL_FUNCTION);
    else if (!is_letter(next) && !scan_sees_number(compiler->scan) && next != '-')
        compile_fail(compiler, next == '(' ? LLL_PARENTHESIS : FAULT_OPERAND_EXPECTED);
    return compiler->failed;
}

static void strip_blanks(char *line)
{
    char *out = line;
    for (bool quoted = false; *line != '\0'; line++) {
        quoted ^= *line == '"';
        if (quoted || *line != ' ')
            *out++ = *line;
    }
    *out = '\0';
}

static Fault tidy(const Syntax *syntax, Entry *entry)
{
    (void)syntax;
    strip_blanks(entry->text);
    entry->body = strspn(entry->text, "0123456789");
    return FAULT_NONE;
}

/* Takes three or more letters of the name, and the rest of the word that they end in. A word after
 * that is left, to be refused. */
static bool take_command(Scanner *scanner, const char *name)
{
    size_t count = 0;
    for (Scanner ahead = *scanner; name[count] != '\0' && scan_char(&ahead, name[count]); count++)
        *scanner = ahead;
    while (is_letter(scanner->text[scanner->at]))
        scanner->at++;
    return count >= 3;
}

/* A command is known by its first three letters, and after MEMORY FULL, by a digit. */
static Fault intercept(Machine *machine, char line[BASIC_LINE_MAX + 1])
{
    static const char *const choices[] = {"RUN", "PLST", "LIST", "SCR"};
    char typed[BASIC_LINE_MAX + 1];
    memcpy(typed, line, sizeof typed);
    strip_blanks(typed);
    if (((const Lll *)machine->own)->offers_choices && is_digit(typed[0]) && typed[1] == '\0') {
        const size_t choice = (size_t)(typed[0] - '0');
        if (choice >= COUNT_OF(choices))
            return LLL_NO_CHOICE;
        snprintf(line, BASIC_LINE_MAX + 1, "%s", choices[choice]);
        return FAULT_NONE;
    }
    for (const Keyword *keyword = lll_keywords; keyword->name != NULL; keyword++) {
        Scanner scanner = {line, 0, runtime_of(machine)->scan};
        if ((keyword->use & IS_COMMAND) != 0 && take_command(&scanner, keyword->name)) {
            snprintf(typed, sizeof typed, "%s%s", keyword->name, line + scanner.at);
            memcpy(line, typed, sizeof typed);
            break;
        }
    }
    return FAULT_NONE;
}

static bool ran_out_of_memory(const Machine *machine, Ending ending)
{
    return ending == ENDING_ERROR && failure_error(machine) == LLL_MEMORY_FULL;
}

static void announce(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    ((Lll *)machine->own)->column = 0;
    if (ending == ENDING_BREAK) {
        print_fresh_line(runtime);
    } else if (ran_out_of_memory(machine, ending)) {
        print_fresh_line(runtime);
        print_line(runtime, failure_name(machine));
    } else if (ending == ENDING_ERROR && machine->failure.line == NO_LINE) {
        print_line(runtime, "WHAT?");
    } else if (ending == ENDING_ERROR) {
        print_line_end(runtime);
        print_formatted(runtime, "ERROR %s IN LINE %d", failure_name(machine),
                        machine->failure.line);
        print_line_end(runtime);
    }
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    Lll *own = machine->own;
    own->offers_choices = ran_out_of_memory(machine, ending);
    if (own->offers_choices)
        print_line(runtime, "0 (RUN), 1 (PLST), 2 (LIST), 3 (SCR) OR 4 (NONE)?");
    else if (ending != ENDING_EDIT)
        print_line(runtime, "READY");
}

const Dialect lll_dialect = {
    .name = "lll",
    .title = "Lawrence Livermore Laboratory 8080 BASIC (1977)",
    .machine = {.number = {KIND_REAL},
                .control = {.most_loops = 20, .return_may_stop = true},
                .arrays = {.most_rank = 1, .dim_gives_count = true},
                .errors = {lll_errors, LLL_ERROR_COUNT, lll_faults},
                .number_fault = lll_number_fault},
    .runtime = {.print = {WRAP_NEVER, LLL_WIDTH, .fits_window = true}},
    .syntax = {.scan = {.blanks_in_words = true,
                        .blanks_in_numbers = true,
                        .doubled_quotes = true,
                        .strict_exponent = true},
               .keywords = lll_keywords,
               .builtins = lll_builtins,
               .operators = operators,
               .one_operator = true,
               .lists_onward = true,
               .scan_name = scan_name,
               .destination = lll_expect_destination,
               .operand = check_operand,
               .past_end = compile_missing_end,
               .refine = lll_refine_fault},
    .shell = {.entry = {.highest = INT16_MAX,
                        .longest = LLL_WIDTH,
                        .keeps_zeros = true,
                        .clears_variables = true,
                        .tidy = tidy},
              .keys = {.rub_out = '_',
                       .cancel = 'Y' - '@',
                       .interrupt = 'S' - '@',
                       .line_feed_ignored = true},
              .announce = announce,
              .prompt = prompt,
              .intercept = intercept},
    .last_routine = 254,
    .own_size = sizeof(Lll),
};
