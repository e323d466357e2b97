#include <stdio.h>
#include <string.h>

#include "interp/dialects/m6800/m6800.h"
#include "interp/text/characters.h"

static Step power(Machine *machine, const Instruction *instruction)
{
    return REGISTER(b).decimal < 0 ? fail(machine, FAULT_POWER) : maths_power(machine, instruction);
}

enum {
    ADDITIVE = 2,
    MULTIPLICATIVE,
    SIGN,
    POWER
};

static const Operator operators[] = {
    {"^", INFIX_NATIVE, POWER, .variant = OP_POWER, .native = power},
    {"-", PREFIX_MINUS, SIGN, .follows = POWER},
    {"+", PREFIX_PLUS, SIGN, .follows = ONLY_AT_START},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    {NULL},
};

static bool scan_name(Scanner *scanner, Name *name)
{
    return syntax_short_name(scanner, NAME_DIGIT | NAME_STRING, name);
}

/* Whether a word that may follow a variable is next, or a variable that is about to be assigned. */
static bool may_follow_variable(const Compiler *compiler, Scanner ahead)
{
    Compiler beyond = {.syntax = compiler->syntax, .scan = ahead};
    Name name;
    return scan_sees_word(ahead, "THEN") || scan_sees_word(ahead, "TO") ||
           scan_sees_word(ahead, "STEP") || sees_target(&beyond, "=", &name) ||
           syntax_find_keyword(compiler->syntax, &ahead) != NULL;
}

/* Letters that touch and are no function, such as ATN, are a bad name and not two variables. */
static bool check_name(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    if (!is_letter(scan_take(&ahead)) || !is_letter(ahead.text[ahead.at]) ||
        scan_sees_word(compiler->scan, "FN"))
        return false;
    for (const Builtin *builtin = m6800_builtins; builtin->name != NULL; builtin++) {
        if (scan_sees_word(compiler->scan, builtin->name))
            return false;
    }
    if (may_follow_variable(compiler, ahead))
        return false;
    compile_fail(compiler, M6800_UNKNOWN_NAME);
    return true;
}

/* The original kept the first keyword as a code, and so listed it in its own spelling. */
static Fault tidy(const Syntax *syntax, Entry *entry)
{
    Scanner scanner = {entry->text, entry->body, &syntax->scan};
    const Keyword *keyword = syntax_find_keyword(syntax, &scanner);
    scan_peek(&scanner);
    char text[ENTRY_SIZE];
    snprintf(text, sizeof text, "%04d %s%s%s", entry->number, keyword != NULL ? keyword->name : "",
             keyword != NULL ? " " : "", entry->text + scanner.at);
    memcpy(entry->text, text, sizeof text);
    entry->body = strlen("0000");
    return FAULT_NONE;
}

static Step number_fault(Machine *machine, NumberStatus status)
{
    return status == NUMBER_OVERFLOW || status == NUMBER_UNDERFLOW
               ? STEP_NEXT
               : fail(machine, FAULT_DIVIDE_ZERO);
}

/* MDOS had its own say before BASIC's. */
static const char *system_message(Fault fault)
{
    switch (fault) {
    case FAULT_FILE_END:
        return "** 21 END OF FILE";
    case FAULT_FILE_MISSING:
        return "** 04 FILE NAME NOT FOUND";
    case FAULT_FILE_EXISTS:
        return "** 06 DUPLICATE FILE NAME";
    default:
        return NULL;
    }
}

static void announce(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    const Failure *failure = &machine->failure;
    if (ending == ENDING_STOP)
        print_formatted(runtime, "STOP %04d ",
                        shell_ended_line(machine) != NO_LINE ? shell_ended_line(machine) : 0);
    if (ending != ENDING_ERROR)
        return;
    if (system_message(failure->fault) != NULL) {
        print_line_end(runtime);
        print_line(runtime, system_message(failure->fault));
    }
    print_line_end(runtime);
    print_formatted(runtime, "ERROR #%s IN LINE %04d", failure_name(machine),
                    failure->line != NO_LINE ? failure->line : 0);
    print_line_end(runtime);
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    if (ending == ENDING_START) {
        print_line(runtime, "MDOS BASIC 2.01");
        print_line(runtime, "COPYRIGHT(C)- 1977");
    }
    if (ending != ENDING_EDIT) {
        print_line_end(runtime);
        print_line(runtime, "READY");
    }
    print_formatted(runtime, "#");
}

static Step trace(Machine *machine, unsigned line)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_terminal_ready(runtime));
    print_formatted(runtime, "[ %04u ]", line);
    print_line_end(runtime);
    return STEP_NEXT;
}

const Dialect m6800_dialect = {
    .name = "m6800",
    .title = "Motorola M6800 BASIC (1980), with MDOS files",
    .machine = {.number = {KIND_DECIMAL, {M6800_DIGITS, DECIMAL_CUT, -99, 100, 1000000000}},
                .control = {.next = NEXT_DROPS_INNER,
                            .most_loops = 8,
                            .most_gosubs = 8,
                            .loops_on_elements = true,
                            .keeps_last_value = true,
                            .can_continue = true},
                .arrays = {.first = 1,
                           .most_rank = 2,
                           .implied_bound = 10,
                           .far_subscript = UINT8_MAX,
                           .pads_subscripts = true},
                .strings = {.implied_capacity = M6800_STRING_SIZE, .longest = 127},
                .errors = {m6800_errors, M6800_ERROR_COUNT, m6800_faults},
                .number_fault = number_fault,
                .trace = trace},
    .runtime = {.print = {WRAP_AT_BLANK, 176, .controls_take_columns = true},
                .file_names = {{":0", ".SA"}}},
    .syntax = {.scan = {.blanks_in_words = true, .strict_exponent = true, .clips_constants = true},
               .keywords = m6800_keywords,
               .builtins = m6800_builtins,
               .operators = operators,
               .has_functions = true,
               .lists_with_dash = true,
               .scan_name = scan_name,
               .destination = m6800_expect_destination,
               .operand = check_name,
               .unnamed = m6800_compile_unnamed},
    .shell = {.entry = {.lowest = 1,
                        .highest = 9999,
                        .longest = M6800_LINE_MAX,
                        .growth = 5,
                        .clears_variables = true,
                        .tidy = tidy},
              .keys = {.rub_out = 'O' - '@',
                       .cancel = 'X' - '@',
                       .cancel_text = " DELETED",
                       .echoes_rubbed_out = true},
              .announce = announce,
              .prompt = prompt},
    .formats = {.write_record = m6800_write_record},
    .own_size = sizeof(M6800),
};
