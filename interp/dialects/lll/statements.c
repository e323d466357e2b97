/* The statements and commands, but for PRINT. */
#include <string.h>

#include "interp/dialects/lll/lll.h"

/* Ports. */

static Step write_port(Machine *machine, const Instruction *instruction)
{
    uint32_t port;
    TRY(ranged_integer(machine, REGISTER(a), 0, PORT_COUNT - 1, "A port", &port));
    runtime_of(machine)->memory.ports[port] = (uint8_t)INTEGER(b);
    return STEP_NEXT;
}

const Builtin lll_builtins[] = {
    {"GET", "N", memory_read_port, 0, "GET(port)",
     "The byte last sent to one of your private ports."},
    {"PUT", NULL, NULL, 0, "LET PUT(port)=byte",
     "Sends a byte to one of your private ports, 0 to 255."},
    {NULL},
};

/* Compiles a variable, an element or PUT(port), and stores in it what `compile_value` compiles. */
static void compile_storing(Compiler *compiler, void (*compile_value)(Compiler *compiler))
{
    if (scan_sees_word(compiler->scan, "GET(")) {
        compile_fail(compiler, LLL_FUNCTION);
    } else if (scan_sees_word(compiler->scan, "PUT(")) {
        accept_word(compiler, "PUT");
        compile_bracketed(compiler);
        compile_value(compiler);
        emit_with_operands(compiler, NATIVE(write_port), 0);
    } else if (lll_ends_in(compiler->scan, "PUT", 2)) {
        compile_fail(compiler, LLL_UNFINISHED);
    } else {
        const Target target = compile_target(compiler);
        compile_value(compiler);
        emit_store(compiler, &target);
        compiler->depth = 0;
    }
}

static void compile_assigned_value(Compiler *compiler)
{
    expect_char(compiler, '=');
    compile_number(compiler);
}

static void compile_assignment(Compiler *compiler)
{
    compile_storing(compiler, compile_assigned_value);
}

/* INPUT. */

/* A comma promises another value on the same line. */
static bool has_item(const Runtime *runtime)
{
    const Input *input = &runtime->input;
    return !input_is_spent(runtime) || (input->at > 0 && input->line[input->at - 1] == ',');
}

static Step input_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    while (runtime->input.asked || !has_item(runtime))
        TRY(input_line(runtime, ":"));
    Scanner scanner = input_scanner(runtime);
    Value value;
    if (input_length(runtime) <= LLL_WIDTH &&
        scan_number(&scanner, machine->number, "+-", &value) == FAULT_NONE &&
        (scan_char(&scanner, ',') || scan_peek(&scanner) == '\0')) {
        input_advance(runtime, &scanner);
        REGISTER(a) = value;
        return STEP_NEXT;
    }
    TRY(print_ready(runtime));
    print_line(runtime, "INPUT ERROR, TRY AGAIN");
    return jump_to(machine, runtime->input.restart);
}

static void compile_reply(Compiler *compiler)
{
    emit_number_source(compiler, NATIVE(input_number), 0, 0);
}

static void compile_input(Compiler *compiler)
{
    emit_call(compiler, NATIVE(input_begin));
    do
        compile_storing(compiler, compile_reply);
    while (accept_char(compiler, ','));
}

/* Control. */

int32_t lll_expect_destination(Compiler *compiler)
{
    const int32_t line = expect_line_number(compiler);
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    else if (line > INT16_MAX)
        compile_fail(compiler, LLL_LINE_HIGH);
    return line;
}

static void compile_if(Compiler *compiler)
{
    static const Operator relations[] = {
        {"=<", INFIX_RELATION, .variant = RELATION_LE},
        {"=>", INFIX_RELATION, .variant = RELATION_GE},
        {"><", INFIX_RELATION, .variant = RELATION_NE},
        OPERATORS_RELATIONS(0),
        {NULL},
    };
    /* The signs must be one relation between them: == is not = and then a bad operand. */
    const char *signs = compiler->scan.text + compiler->scan.at;
    signs += strcspn(signs, "<=>");
    const size_t count = strspn(signs, "<=>");
    const bool is_relation = count == 1 || (count == 2 && signs[0] != signs[1]);
    static const Operator none[] = {{NULL}};
    compile_comparison(compiler, is_relation ? relations : none);
    if (!accept_word(compiler, "THEN"))
        compile_fail(compiler,
                     lll_ends_in(compiler->scan, "THEN", 0) ? LLL_UNFINISHED : FAULT_SYNTAX);
    compile_branch_to_line(compiler);
}

static void compile_loop(Compiler *compiler)
{
    compile_for(compiler);
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler,
                     lll_ends_in(compiler->scan, "STEP", 1) ? LLL_UNFINISHED : LLL_AFTER_LOOP);
}

static void compile_last_end(Compiler *compiler)
{
    const Compilation *compilation = compiler->compilation;
    if (compilation->next_line < compilation->program->lines.count)
        compile_fail(compiler, LLL_AFTER_END);
    compile_end(compiler);
}

/* Each size must be a plain whole number. */
static void compile_constant_dim(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    do {
        Name name;
        int32_t size;
        if (!scan_variable(compiler, &ahead, &name) || !scan_char(&ahead, '(') ||
            !scan_unsigned(&ahead, &size) || !scan_char(&ahead, ')'))
            compile_fail(compiler,
                         scan_peek(&ahead) == '\0' ? LLL_UNFINISHED : FAULT_BAD_DIMENSION);
    } while (scan_char(&ahead, ','));
    compile_dim(compiler);
}

const Keyword lll_keywords[] = {
    {"LIST", compile_list, COMMAND, "LIST [first[,last]]",
     "Prints the program, from a line to the end, or a range."},
    {"PLST", compile_punch, COMMAND, "PLST [first[,last]]",
     "Writes the program, or part of it, on the tape. See MOUNT."},
    {"PTAPE", compile_read_tape, COMMAND, "PTAPE",
     "Adds the lines on the tape to the program. See MOUNT."},
    {"RUN", compile_run, COMMAND, "RUN",
     "Clears the variables and runs the program. Control-S stops it."},
    {"SCR", compile_scratch, COMMAND, "SCR", "Erases the program."},

    {"CALL", compile_routine_call, IN_PROGRAM, "CALL (1,X,Y,C)",
     "Runs a routine. For the display of 16 by 64: 1 places character C, (2,A()) reads a title, "
     "(3,A()) shows it, and (4) clears."},
    {"DIM", compile_constant_dim, IN_PROGRAM, "DIM A(10)",
     "Makes an array of that many elements, from A(0)."},
    {"END", compile_last_end, IN_PROGRAM, "END", "Ends the run. It must be the last line."},
    {"FOR", compile_loop, IN_PROGRAM, "FOR I=first TO last [STEP size]",
     "Repeats the lines up to NEXT I, at least once."},
    STATEMENT_GOSUB(IN_PROGRAM),
    {"GOTO", compile_goto, IN_PROGRAM, "GOTO line", "Goes to a line."},
    {"IF", compile_if, IN_PROGRAM, "IF A>B THEN line",
     "Goes to the line if the comparison holds. Compare with = <> < <= > >=."},
    {"INPUT", compile_input, IN_PROGRAM, "INPUT A,B",
     "Asks for numbers, with commas between them."},
    {"LET", compile_assignment, IN_PROGRAM, "LET A=B*C",
     "Gives a value to a variable. An expression has at most one of + - * /."},
    {"NEXT", compile_next, IN_PROGRAM, "NEXT I", "Ends a FOR loop."},
    {"PRINT", lll_compile_print, IN_PROGRAM, "PRINT \"TEXT\";A,B",
     "Prints values. A comma moves to the next field; a separator at the end holds the line."},
    {"REM", compile_remark, IN_PROGRAM, "REM \"text\"",
     "A remark. Its blanks are kept only within quotes."},
    {"RETURN", compile_return, IN_PROGRAM, "RETURN",
     "Goes back to after the last GOSUB, or with none, stops."},
    {"STOP", compile_stop, IN_PROGRAM, "STOP", "Ends the run."},
    {NULL},
};
