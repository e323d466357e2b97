#include <stdio.h>
#include <string.h>

#include "interp/dialects/rca/rca.h"
#include "interp/text/characters.h"

enum {
    ADDITIVE = PRECEDENCE_WHOLE + 1,
    MULTIPLICATIVE
};

static const Operator operators[] = {
    {"@", PREFIX_NATIVE, PRECEDENCE_WHOLE, .native = rca_peek},
    {"-", PREFIX_MINUS, ADDITIVE, .follows = ONLY_AT_START},
    {"+", PREFIX_PLUS, ADDITIVE, .follows = ONLY_AT_START},
    {"*", INFIX_ARITHMETIC, MULTIPLICATIVE, .variant = ARITHMETIC_MULTIPLY},
    {"/", INFIX_ARITHMETIC, MULTIPLICATIVE, .variant = ARITHMETIC_DIVIDE},
    {"+", INFIX_ARITHMETIC, ADDITIVE, .variant = ARITHMETIC_ADD},
    {"-", INFIX_ARITHMETIC, ADDITIVE, .variant = ARITHMETIC_SUBTRACT},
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

static void compile_past_end(Compiler *compiler)
{
    compile_fail(compiler, RCA_NO_END);
}

static Fault tidy(const Dialect *dialect, Entry *entry)
{
    (void)dialect;
    char text[ENTRY_SIZE];
    snprintf(text, sizeof text, "%d %s", entry->number,
             entry->text + entry->body + strspn(entry->text + entry->body, " "));
    memcpy(entry->text, text, sizeof text);
    entry->body = strcspn(text, " ");
    return FAULT_NONE;
}

/* The original showed the line that it was looking for, which was none if it ran off the end. */
static int32_t line_to_show(const Trouble *trouble)
{
    if (trouble->fault == FAULT_NO_SUCH_LINE && trouble->detail != 0)
        return trouble->detail;
    return trouble->fault == RCA_NO_END ? 0 : trouble->line;
}

static void greet(Basic *basic)
{
    print_line(basic, "BASIC1 INTERPRETER   V2.0");
    print_line(basic, "COPYRIGHT RCA CORP.  1982");
    print_line_end(basic);
}

static void announce(Basic *basic, Ending ending)
{
    Rca *own = basic->own;
    const bool is_error = ending == ENDING_ERROR || ending == ENDING_BREAK;
    if (ending == ENDING_STATEMENT || ending == ENDING_EDIT)
        return;
    rca_use_terminal(basic);
    if (own->is_greeting_due)
        greet(basic);
    own->is_greeting_due = false;
    if (ending == ENDING_END)
        control_reset(basic);
    if (ending == ENDING_END || is_error)
        print_line_end(basic);
    if (!is_error)
        return;
    if (!is_digit(trouble_name(basic)[0])) {
        print_line(basic, trouble_name(basic));
        return;
    }
    print_formatted(basic, "!%s", trouble_name(basic));
    if (basic->trouble.line != NO_LINE)
        print_formatted(basic, " AT #%d", line_to_show(&basic->trouble));
    print_raw(basic, "\a", 1);
    print_line_end(basic);
}

static void prompt(Basic *basic, Ending ending)
{
    if (ending == ENDING_START)
        greet(basic);
    if (basic->shell.input_channel == NO_CHANNEL)
        print_words(basic, ":");
}

static void adjust_keys(const Basic *basic, BasicKeys *keys)
{
    enum {
        AT_RUB_OUT = 0x13,
        AT_CANCEL = 0x14
    };
    keys->rub_out = (char)memory_read(basic, AT_RUB_OUT);
    if (memory_read(basic, AT_CANCEL) != 0)
        keys->cancel = (char)memory_read(basic, AT_CANCEL);
}

const Dialect rca_dialect = {
    .name = "rca",
    .title = "RCA BASIC 1 for the CDP1802 (1982)",
    .number = {KIND_WHOLE},
    .syntax =
        {
            .scan = {.blanks_in_words = true, .blanks_in_numbers = true},
            .keywords = rca_keywords,
            .builtins = rca_builtins,
            .operators = operators,
            .scan_name = scan_name,
            .operand = compile_hexadecimal,
            .line = rca_compile_line,
            .unnamed = rca_compile_unnamed,
            .past_end = compile_past_end,
        },
    .entry = {.lowest = 1, .highest = INT16_MAX, .longest = 80, .growth = 1, .tidy = tidy},
    .control = {.keeps_variables = true},
    .print = {WRAP_NEVER},
    .keys = {.cancel = 'X' - '@'},
    .errors = rca_errors,
    .error_count = RCA_ERROR_COUNT,
    .faults = rca_faults,
    .implied_suffix = {":0"},
    .tape_end = "END",
    .own_size = sizeof(Rca),
    .announce = announce,
    .prompt = prompt,
    .start = rca_check_program,
    .adjust_keys = adjust_keys,
};
