#include <stdio.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

enum {
    OR = 2,
    AND,
    RELATIONAL,
    ADDITIVE,
    MULTIPLICATIVE,
    POWER,
    UNARY
};

static const Operator operators[] = {
    {"-", PREFIX_MINUS, UNARY},
    {"+", PREFIX_PLUS, UNARY},
    {"NOT", PREFIX_IS_ZERO, UNARY},
    {"^", INFIX_NATIVE, POWER, .variant = OP_SQUARE, .native = bazic_power},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    {"=<", INFIX_RELATION, RELATIONAL, .variant = RELATION_LE},
    {"=>", INFIX_RELATION, RELATIONAL, .variant = RELATION_GE},
    OPERATORS_RELATIONS(RELATIONAL),
    {"AND", INFIX_LOGIC, AND, .variant = OP_BOTH},
    {"OR", INFIX_LOGIC, OR, .variant = OP_EITHER},
    {NULL},
};

bool bazic_scan_name(Scanner *scanner, Name *name)
{
    return syntax_short_name(scanner, NAME_DIGIT | NAME_STRING | NAME_STRING_DIGIT, name);
}

/* Other BASICs' punctuation becomes this one's. */
static void translate(char *line)
{
    static const char theirs[] = ":;[]";
    static const char ours[] = "\\,()";
    for (bool quoted = false; *line != '\0'; line++) {
        const char *found = quoted ? NULL : strchr(theirs, *line);
        quoted ^= *line == '"';
        if (found != NULL)
            *line = ours[found - theirs];
    }
}

/* The original kept a relation as one code, and so listed it in its own spelling. */
static void respell_relations(Scanner scanner, char *line)
{
    for (scan_skip_to(&scanner, "="); line[scanner.at] != '\0'; scan_skip_to(&scanner, "=")) {
        char *sign = line + scanner.at++;
        const bool stands_first = sign[-1] != '<' && sign[-1] != '>' && sign[-1] != '=';
        if (stands_first && (sign[1] == '<' || sign[1] == '>')) {
            sign[0] = sign[1];
            sign[1] = '=';
            scanner.at++;
        }
    }
}

static bool take_word_before_line_number(Scanner *scanner)
{
    static const char *const words[] = {"GOTO", "GOSUB",   "THEN",  "ELSE",
                                        "EXIT", "RESTORE", "ERRSET"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (scan_word(scanner, words[i]))
            return true;
    }
    return false;
}

/* The original kept a reference to a line as a number, which has no zeros in front. */
static void trim_references(Scanner scanner, char *line)
{
    for (scan_skip_to(&scanner, "EGRT"); line[scanner.at] != '\0'; scan_skip_to(&scanner, "EGRT")) {
        if (scan_sees_word(scanner, "REM"))
            return;
        if (!take_word_before_line_number(&scanner)) {
            scanner.at++;
            continue;
        }
        while (is_digit(scan_peek(&scanner))) {
            char *number = line + scanner.at;
            const size_t zeros = strspn(number, "0");
            const char *digits = number + zeros - !is_digit(number[zeros]);
            memmove(number, digits, strlen(digits) + 1);
            scanner.at += strspn(number, "0123456789");
            if (!scan_char(&scanner, ','))
                break;
        }
    }
}

static Fault tidy(const Syntax *syntax, Entry *entry)
{
    const Scanner body = {entry->text, entry->body, &syntax->scan};
    translate(entry->text);
    respell_relations(body, entry->text);
    trim_references(body, entry->text);
    return FAULT_NONE;
}

static Fault intercept(Machine *machine, char line[BASIC_LINE_MAX + 1])
{
    Runtime *runtime = runtime_of(machine);
    Bazic *own = bazic_of(machine);
    const char *start = line + strspn(line, " ");
    if (own->auto_step != 0 && *start == '\0') {
        own->auto_step = 0;
        own->is_ready_due = true;
    } else if (own->auto_step != 0) {
        char numbered[BASIC_LINE_MAX + 1];
        snprintf(numbered, sizeof numbered, "%d %s", own->auto_line, line);
        memcpy(line, numbered, sizeof numbered);
        own->auto_line += own->auto_step;
    } else if (!is_digit(*start)) {
        const Head *head = &runtime->print.heads[HEAD_TERMINAL];
        if (character_count(line) >
            (head->width_chosen ? head->width : runtime->rules->print.width))
            return FAULT_LINE_TOO_LONG;
        translate(line);
    }
    return FAULT_NONE;
}

static void announce(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    const bool is_stop = ending == ENDING_STOP || ending == ENDING_BREAK;
    const int32_t line = is_stop ? shell_ended_line(machine) : machine->failure.line;
    if (ending != ENDING_ERROR && !(is_stop && line != NO_LINE))
        return;
    print_fresh_line(runtime);
    if (is_stop)
        print_formatted(runtime, "STOP");
    else
        print_formatted(runtime, "%s ERROR", failure_name(machine));
    if (line != NO_LINE)
        print_formatted(runtime, " IN LINE %d", line);
    print_line_end(runtime);
}

static void prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    Bazic *own = bazic_of(machine);
    if (own->auto_step != 0 && (ending != ENDING_EDIT || own->auto_line > UINT16_MAX)) {
        own->auto_step = 0;
        own->is_ready_due = true;
    }
    if (ending == ENDING_START) {
        print_formatted(runtime, "baZic II, %d DIGITS", machine->number->decimal.digits);
        print_line_end(runtime);
    }
    if (own->auto_step != 0) {
        print_formatted(runtime, "%d ", own->auto_line);

    } else if (own->is_ready_due || ending != ENDING_EDIT) {
        print_fresh_line(runtime);
        print_line(runtime, "READY");
    }
    own->is_ready_due = false;
}

static bool has_own_prompt(const Machine *machine)
{
    return bazic_of(machine)->auto_step != 0;
}

static void clear(Machine *machine)
{
    bazic_of(machine)->is_trapping = false;
    VECTOR_FREE(&machine->heap, bazic_of(machine)->exposures);
}

static void adjust_keys(const Machine *machine, BasicKeys *keys)
{
    keys->rub_out = (char)memory_read(const_runtime_of(machine), AT_BACKSPACE);
}

static bool ignores_interrupt(const Machine *machine)
{
    return memory_read(const_runtime_of(machine), AT_NO_CONTROL_C) != 0;
}

/* The four differ only in their digits. */
#define BAZIC(dialect_name, digits, limit)                                                         \
    {                                                                                              \
        .name = (dialect_name), .title = "Micro Mike's baZic II (1983), " #digits " digits",       \
        .machine =                                                                                 \
            {.number = {KIND_DECIMAL, {digits, DECIMAL_HALF_AWAY, -64, 63, limit}},                \
             .control = {.one_stack = true,                                                        \
                         .may_skip_loop = true,                                                    \
                         .loops_on_elements = true,                                                \
                         .can_continue = true},                                                    \
             .arrays = {.most_rank = RANK_MAX, .implied_bound = 10, .far_subscript = INT32_MAX},   \
             .strings = {.implied_capacity = 10, .longest = 2 * STRING_MAX, .starts_blank = true}, \
             .errors = {bazic_errors, BAZIC_ERROR_COUNT, bazic_faults},                            \
             .data_blame = BLAME_DATA},                                                            \
        .runtime = {.print = {WRAP_AT_MARGIN, 80, .fits_window = true},                            \
                    .file_names = {{",1", ".003", ".002"}}},                                       \
        .syntax = {.scan = {.byte_codes = true},                                                   \
                   .keywords = bazic_keywords,                                                     \
                   .builtins = bazic_builtins,                                                     \
                   .operators = operators,                                                         \
                   .has_functions = true,                                                          \
                   .functions_need_program = true,                                                 \
                   .shares_parameters = true,                                                      \
                   .scan_name = bazic_scan_name,                                                   \
                   .operand = bazic_compile_addr,                                                  \
                   .line = bazic_compile_line,                                                     \
                   .unnamed = compile_let,                                                         \
                   .past_end = bazic_compile_past_end,                                             \
                   .get_part = bazic_get_part,                                                     \
                   .set_part = bazic_set_part},                                                    \
        .shell = {.entry = {.highest = UINT16_MAX,                                                 \
                            .longest = BAZIC_LINE_MAX,                                             \
                            .clears_variables = true,                                              \
                            .measure = byte_codes_measure,                                         \
                            .tidy = tidy},                                                         \
                  .keys = {.cancel = 'N' - '@', .cancel_text = "@", .has_north_star_keys = true},  \
                  .closes_files = 1U << ENDING_END | 1U << ENDING_ERROR,                           \
                  .announce = announce,                                                            \
                  .prompt = prompt,                                                                \
                  .has_own_prompt = has_own_prompt,                                                \
                  .intercept = intercept,                                                          \
                  .start = command_check_program,                                                  \
                  .clear = clear,                                                                  \
                  .trap = bazic_trap,                                                              \
                  .adjust_keys = adjust_keys,                                                      \
                  .ignores_interrupt = ignores_interrupt},                                         \
        .formats = {.commonness = 20,                                                              \
                    .untokenise = bazic_untokenise,                                                \
                    .recognises_data = bazic_recognises_data,                                      \
                    .read_item = bazic_read_item,                                                  \
                    .write_record = bazic_write_record},                                           \
        .own_size = sizeof(Bazic),                                                                 \
    }

const Dialect bazic_dialect = BAZIC("bazic", 8, 100000000);
const Dialect bazic10_dialect = BAZIC("bazic10", 10, 10000000000);
const Dialect bazic12_dialect = BAZIC("bazic12", 12, 1000000000000);
const Dialect bazic14_dialect = BAZIC("bazic14", 14, 100000000000000);
