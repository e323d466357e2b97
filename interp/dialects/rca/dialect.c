#include <stdio.h>
#include <string.h>

#include "interp/dialects/rca/rca.h"
#include "interp/text/characters.h"

enum {
    ADDITIVE = PRECEDENCE_WHOLE + 1,
    MULTIPLICATIVE
};

static const Operator operators[] = {
    {"@", PREFIX_NATIVE, PRECEDENCE_WHOLE, .variant = OP_BRIEF, .native = rca_peek},
    {"-", PREFIX_MINUS, ADDITIVE, .follows = ONLY_AT_START},
    {"+", PREFIX_PLUS, ADDITIVE, .follows = ONLY_AT_START},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    {NULL},
};

static bool scan_name(Scanner *scanner, Name *name)
{
    const bool found = syntax_short_name(scanner, 0, name);
    name->takes_subscripts = false;
    return found;
}

static bool compile_hexadecimal(Compiler *compiler)
{
    static const char digits[] = "0123456789ABCDEF";
    if (!accept_char(compiler, '#'))
        return false;
    uint16_t bits = 0;
    while (compile_peek(compiler) != '\0' && strchr(digits, compile_peek(compiler)) != NULL)
        bits = (uint16_t)(bits << 4 | (strchr(digits, scan_take(&compiler->scan)) - digits));
    push_register(compiler, add_integer(compiler, bits));
    return true;
}

static Fault tidy(const Syntax *syntax, Entry *entry)
{
    (void)syntax;
    char text[ENTRY_SIZE];
    snprintf(text, sizeof text, "%d %s", entry->number,
             entry->text + entry->body + strspn(entry->text + entry->body, " "));
    memcpy(entry->text, text, sizeof text);
    entry->body = strcspn(text, " ");
    return FAULT_NONE;
}

/* A remark may run on past the end of the line. */
static size_t measure(const char *line)
{
    static const ScanRules rules = {.blanks_in_words = true};
    Scanner scanner = {line, 0, &rules};
    for (scan_skip_to(&scanner, "R!'");
         scan_peek(&scanner) == 'R' && !scan_sees_word(scanner, "REM");
         scan_skip_to(&scanner, "R!'"))
        scanner.at++;
    return character_count(line) - character_count(line + scanner.at);
}

/* The original showed the line that it was looking for, which was none if it ran off the end. */
static int32_t line_to_show(const Failure *failure)
{
    if (failure->fault == FAULT_NO_SUCH_LINE && failure->detail != 0)
        return failure->detail;
    return failure->fault == FAULT_NO_END ? 0 : failure->line;
}

static void greet(Runtime *runtime)
{
    print_line(runtime, "BASIC1 INTERPRETER   V2.0");
    print_line(runtime, "COPYRIGHT RCA CORP.  1982");
    print_line_end(runtime);
}

static void announce(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    Rca *own = machine->own;
    const bool is_error = ending == ENDING_ERROR || ending == ENDING_BREAK;
    if (ending == ENDING_STATEMENT || ending == ENDING_EDIT)
        return;
    rca_use_terminal(machine);
    if (own->is_greeting_due)
        greet(runtime);
    own->is_greeting_due = false;
    if (ending == ENDING_END)
        control_reset(machine);
    if (ending == ENDING_END || is_error)
        print_line_end(runtime);
    if (!is_error)
        return;
    if (!is_digit(failure_name(machine)[0])) {
        print_line(runtime, failure_name(machine));
        return;
    }
    print_formatted(runtime, "!%s", failure_name(machine));
    if (machine->failure.line != NO_LINE)
        print_formatted(runtime, " AT #%d", line_to_show(&machine->failure));
    print_raw(runtime, "\a", 1);
    print_line_end(runtime);
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    if (ending == ENDING_START)
        greet(runtime);
    if (runtime->input.channel == NO_CHANNEL)
        print_words(runtime, ":");
}

static void adjust_keys(const Machine *machine, BasicKeys *keys)
{
    const Runtime *runtime = const_runtime_of(machine);
    keys->rub_out = (char)memory_read(runtime, RCA_AT_RUB_OUT);
    if (memory_read(runtime, RCA_AT_CANCEL) != 0)
        keys->cancel = (char)memory_read(runtime, RCA_AT_CANCEL);
}

const Dialect rca_dialect = {
    .name = "rca",
    .title = "RCA BASIC 1 for the CDP1802 (1982)",
    .machine = {.number = {KIND_WHOLE},
                .control = {.keeps_variables = true},
                .errors = {rca_errors, RCA_ERROR_COUNT, rca_faults}},
    .runtime = {.print = {WRAP_NEVER}, .file_names = {{":0"}}},
    .syntax = {.scan = {.blanks_in_words = true, .blanks_in_numbers = true},
               .keywords = rca_keywords,
               .builtins = rca_builtins,
               .operators = operators,
               .scan_name = scan_name,
               .operand = compile_hexadecimal,
               .line = rca_compile_line,
               .unnamed = rca_compile_unnamed,
               .past_end = compile_missing_end},
    .shell = {.entry = {.lowest = 1,
                        .highest = INT16_MAX,
                        .longest = RCA_LINE_MAX,
                        .growth = 1,
                        .measure = measure,
                        .tidy = tidy},
              .keys = {.cancel = 'X' - '@'},
              .announce = announce,
              .prompt = prompt,
              .start = command_check_program,
              .adjust_keys = adjust_keys},
    .formats = {.tape_end = "END", .write_record = rca_write_record},
    .own_size = sizeof(Rca),
};
