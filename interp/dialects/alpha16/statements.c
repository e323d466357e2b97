/* The statements and commands, but for PRINT and MAT. */
#include <math.h>
#include <string.h>

#include "interp/dialects/alpha16/alpha16.h"
#include "interp/shell/commands.h"
#include "interp/text/characters.h"

/* LET. */

static void compile_assignment(Compiler *compiler)
{
    Target targets[ALPHA16_WIDTH / 2];
    size_t count = 0;
    Name next;
    Scanner ahead = compiler->scan;
    scan_skip_to(&ahead, "=");
    if (scan_peek(&ahead) == '=' && compile_peek(compiler) != '=' &&
        !sees_target(compiler, "=", &next))
        compile_fail(compiler, ALPHA16_BAD_TARGET);
    do {
        targets[count++] = compile_target(compiler);
        expect_char(compiler, '=');
    } while (count < COUNT_OF(targets) && sees_target(compiler, "=", &next) &&
             next.is_string == targets[0].name.is_string);
    compile_expression(compiler);
    if (compiler->failed)
        return;

    /* Subscripts and the value are all worked out before anything is replaced. */
    if (count > 1)
        pin_operands(compiler, 0);
    const Operand value = compiler->operands[compiler->depth - 1];
    for (size_t i = count - 1; i > 0; i--) {
        compiler->last_result = 0;
        if (value.is_string)
            emit_string_source(compiler, string_copy_top, 0, 0);
        else
            push_register(compiler, value.place);
        emit_store(compiler, &targets[i]);
    }
    emit_store(compiler, &targets[0]);
}

/* Jumps. */

static int32_t expect_target_line(Compiler *compiler)
{
    const EntryRules *rules = &compiler->basic->dialect->entry;
    if (is_letter(compile_peek(compiler)) || compile_peek(compiler) == '(')
        compile_fail(compiler, ALPHA16_EXPRESSION);
    const int32_t line = expect_line_number(compiler);
    if (line < rules->lowest || line > rules->highest)
        compile_fail(compiler, FAULT_LINE_NUMBER_HIGH);
    expect_line_end(compiler);
    return line;
}

static void compile_jump(Compiler *compiler)
{
    const int32_t line = expect_target_line(compiler);
    aim_at_line(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0), line);
}

static void compile_subroutine(Compiler *compiler)
{
    const int32_t line = expect_target_line(compiler);
    aim_at_line(compiler, emit(compiler, OP_GOSUB, 0, 0, 0, 0), line);
}

static void compile_if(Compiler *compiler)
{
    compile_number(compiler);
    if (!accept_word(compiler, "THEN"))
        compile_fail(compiler,
                     compile_peek(compiler) == ')' ? FAULT_CLOSE_UNEXPECTED : FAULT_SYNTAX);
    Scanner ahead = compiler->scan;
    if (syntax_find_keyword(compiler->syntax, &ahead) != NULL)
        compile_fail(compiler, ALPHA16_STATEMENT_AFTER_THEN);
    const int32_t line = expect_target_line(compiler);
    aim_at_line(compiler, emit_branch(compiler, true), line);
}

static Step check_integer(Basic *basic, const Instruction *instruction)
{
    int32_t integer;
    return alpha16_fix(basic, REGISTER(a), &integer);
}

static void compile_on_goto(Compiler *compiler)
{
    compile_number(compiler);
    if (!accept_word(compiler, "GOTO"))
        compile_fail(compiler, FAULT_ON_SYNTAX);
    const Register choice = pop_number(compiler);
    emit_native(compiler, check_integer, choice, 0, 0);
    push_register(compiler, choice);
    compile_on_list(compiler, false, true);
}

static void compile_plain_return(Compiler *compiler)
{
    expect_line_end(compiler);
    compile_return(compiler);
}

static void compile_halt(Compiler *compiler)
{
    expect_line_end(compiler);
    compile_end(compiler);
}

static void compile_call(Compiler *compiler)
{
    emit_call(compiler, alpha16_settle_comma);
    routines_compile_call(compiler);
}

/* DATA and INPUT. */

/* What is wrong if `next` follows a constant. */
static Fault check_after_constant(char next)
{
    if (next == ',' || next == '\0')
        return FAULT_NONE;
    return strchr("+-*/^(", next) != NULL ? ALPHA16_EXPRESSION : FAULT_EXTRA_TEXT;
}

static void compile_data(Compiler *compiler)
{
    do {
        Datum datum = scan_datum(compiler);
        if (datum.fault == FAULT_NONE)
            datum.fault = check_after_constant(compile_peek(compiler));
        add_datum(compiler, datum);
        if (datum.fault != FAULT_NONE)
            compile_fail(compiler, datum.fault);
    } while (accept_char(compiler, ','));
}

/* Gives a scanner on the next item of the reply, asking for lines until one has an item. */
static Step next_reply(Basic *basic, Scanner *scanner)
{
    while (basic->input.asked || input_is_spent(basic)) {
        TRY(input_line(basic, "?"));
        if (input_length(basic) > ALPHA16_WIDTH)
            return fail_because(basic, FAULT_LINE_TOO_LONG,
                                "A reply may have at most %d characters.", ALPHA16_WIDTH);
    }
    *scanner = input_scanner(basic);
    return STEP_NEXT;
}

static Step end_reply(Basic *basic, Scanner *scanner)
{
    const Fault fault = check_after_constant(scan_take(scanner));
    input_advance(basic, scanner);
    if (fault == FAULT_NONE)
        return STEP_NEXT;
    return fail_because(basic, fault,
                        "The items of a reply must be constants, with commas between.");
}

static Step input_number(Basic *basic, const Instruction *instruction)
{
    Scanner scanner;
    TRY(next_reply(basic, &scanner));
    if (scan_peek(&scanner) == '"')
        return fail_because(basic, FAULT_MIXED_TYPES,
                            "INPUT wants a number, and was given a string.");
    Value value;
    const Fault fault = scan_number(&scanner, basic->number, "+-", &value);
    if (fault == FAULT_OPERAND_EXPECTED)
        return fail_because(basic, FAULT_CONSTANT_EXPECTED, "INPUT wants a number.");
    if (fault != FAULT_NONE)
        return fail(basic, fault);
    TRY(end_reply(basic, &scanner));
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step input_string(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    Scanner scanner;
    TRY(next_reply(basic, &scanner));
    char quoted[BASIC_LINE_MAX + 1];
    Text text = {quoted, 0};
    if (scan_peek(&scanner) != '"') {
        text.start = scanner.text + scanner.at;
        text.length = strcspn(text.start, ",");
        scanner.at += text.length;
        while (text.length > 0 && text.start[text.length - 1] == ' ')
            text.length--;
    } else if (!scan_quoted(&scanner, quoted, &text.length)) {
        return fail(basic, FAULT_OPEN_QUOTE);
    }
    TRY(end_reply(basic, &scanner));
    return string_push(basic, text.start, text.length);
}

static void compile_input(Compiler *compiler)
{
    emit_call(compiler, alpha16_settle_comma);
    emit_call(compiler, input_begin);
    compile_target_list(compiler, input_number, input_string);
}

/* DIM, which takes effect wherever it stands. */

static Step make_array(Basic *basic, const Instruction *instruction)
{
    return array_make(basic, &basic->variables.arrays.items[instruction->a]);
}

static uint32_t expect_bound(Compiler *compiler)
{
    Value value = {0};
    const char first = compile_peek(compiler);
    if (is_letter(first) || first == '(')
        compile_fail(compiler, ALPHA16_EXPRESSION);
    else if (scan_number(&compiler->scan, compiler->basic->number, "", &value) != FAULT_NONE ||
             value.real < 1 || value.real != floorf(value.real))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    if (check_after_constant(compile_peek(compiler)) == ALPHA16_EXPRESSION)
        compile_fail(compiler, ALPHA16_EXPRESSION);
    return value.real < (float)INT32_MAX ? (uint32_t)value.real : INT32_MAX;
}

static void declare(Compiler *compiler, const Name *name, const Shape *shape)
{
    Basic *basic = compiler->basic;
    const int32_t index =
        resolve_name(compiler, name, name->is_string ? SYMBOL_STRING : SYMBOL_ARRAY);
    if (compiler->failed)
        return;
    if (name->is_string ? basic->variables.strings.items[index].declared
                        : basic->variables.arrays.items[index].declared) {
        compile_fail(compiler, FAULT_DIMENSIONED_TWICE);
    } else if (!name->is_string) {
        array_declare(basic, &basic->variables.arrays.items[index], shape);
        emit_native(compiler, make_array, index, 0, 0);
    } else if (shape->rank > 1 || shape->extent[0] - 1 > ALPHA16_WIDTH) {
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    } else {
        StringVariable *variable = &basic->variables.strings.items[index];
        if (variable->capacity != shape->extent[0] - 1)
            string_discard(basic, variable);
        variable->capacity = shape->extent[0] - 1;
        variable->declared = true;
    }
}

static void compile_declarations(Compiler *compiler)
{
    do {
        Name name = {0};
        Shape shape = {0};
        if (!compiler->syntax->scan_name(&compiler->scan, &name) || !name.takes_subscripts ||
            !accept_char(compiler, '('))
            compile_fail(compiler, FAULT_BAD_DIMENSION);
        do {
            if (shape.rank == RANK_MAX)
                compile_fail(compiler, FAULT_BAD_DIMENSION);
            else
                shape.extent[shape.rank++] = expect_bound(compiler) + 1;
        } while (accept_char(compiler, ','));
        expect_char(compiler, ')');
        declare(compiler, &name, &shape);
    } while (accept_char(compiler, ','));
}

/* Commands. */

/* Lists the lines from b to c, or punches them if a is set. */
static Step list(Basic *basic, const Instruction *instruction)
{
    if (basic->program.lines.count == 0)
        return fail(basic, FAULT_NO_PROGRAM);
    if (instruction->a)
        return command_save(basic, (FileRequest){.on_tape = true, .existence = FILE_EITHER},
                            instruction->b, instruction->c);
    return command_list(basic, instruction->b, instruction->c);
}

static void compile_listing(Compiler *compiler, bool to_tape)
{
    const LineRange range = compile_line_range(compiler);
    const int32_t last = range.has_comma ? range.last : range.first;
    expect_line_end(compiler);
    emit_native(compiler, list, to_tape, range.first, last == NO_LINE ? UINT16_MAX : last);
}

static void compile_list(Compiler *compiler)
{
    compile_listing(compiler, false);
}

static void compile_punch(Compiler *compiler)
{
    compile_listing(compiler, true);
}

static void compile_plain_run(Compiler *compiler)
{
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, ALPHA16_RUN_ARGUMENT);
    compile_run(compiler);
}

static void compile_clear(Compiler *compiler)
{
    compile_whole_line(compiler, command_scratch);
}

static void compile_tape(Compiler *compiler)
{
    compile_whole_line(compiler, command_read_tape);
}

const Keyword alpha16_keywords[] = {
    {"CLEAR", compile_clear, COMMAND, "CLEAR", "Erases the program and its variables."},
    {"LIST", compile_list, COMMAND, "LIST [first[,last]]",
     "Prints the program, one line, or a range."},
    {"PUNCH", compile_punch, COMMAND, "PUNCH [first[,last]]",
     "Writes the program, or part of it, on the tape. See MOUNT."},
    {"RUN", compile_plain_run, COMMAND, "RUN", "Clears the variables and runs the program."},
    {"TAPE", compile_tape, COMMAND, "TAPE",
     "Adds the lines on the tape to the program. See MOUNT."},
    {"TYPE", expect_line_end, COMMAND, "TYPE",
     "Ends a tape, so that lines come from the keyboard."},

    {"CALL", compile_call, IN_PROGRAM, "CALL (2,X,Y,S,D,P,Q)",
     "Runs a routine that the operator has loaded. Number 2 gives the sum, difference, product "
     "and quotient of X and Y."},
    {"DATA", compile_data, IN_PROGRAM, "DATA 1,-2.5,\"TEXT\"", "Holds constants for READ."},
    {"DEF", compile_def, IN_PROGRAM, "DEF FNA(X,Y)=expression", "Defines a function."},
    {"DIM", compile_declarations, IN_PROGRAM, "DIM A(20),B(3,3,3),C$(30)",
     "Gives arrays their highest subscripts, and strings their greatest length."},
    {"END", compile_halt, IN_PROGRAM, "END", "Ends the run."},
    {"FOR", compile_for, IN_PROGRAM, "FOR I=first TO last [STEP size]",
     "Repeats the lines up to NEXT I, at least once."},
    {"GOSUB", compile_subroutine, IN_PROGRAM, "GOSUB line",
     "Goes to a line, to come back at RETURN."},
    {"GOTO", compile_jump, ANYWHERE, "GOTO line",
     "Goes to a line. Typed alone, it runs from there and keeps the variables."},
    {"IF", compile_if, IN_PROGRAM, "IF condition THEN line",
     "Goes to the line unless the condition is 0. Compare with = <> < <= > >=."},
    {"INPUT", compile_input, IN_PROGRAM, "INPUT A,B$",
     "Asks for values, with commas between them."},
    {"LET", compile_assignment, ANYWHERE, "LET A=[B=]expression",
     "Gives a value to one or more variables. A$(2,5) is part of a string."},
    {"MAT", alpha16_compile_mat, IN_PROGRAM,
     "MAT A=B, B+C, B-C, B*C, (X)*B, TRN(B), INV(B), ZER, CON or IDN",
     "Works on whole matrices, from row and column 1. There are also MAT READ A and MAT PRINT A;"},
    {"NEXT", compile_next, IN_PROGRAM, "NEXT I", "Ends a FOR loop."},
    {"ON", compile_on_goto, IN_PROGRAM, "ON N GOTO line,line",
     "Goes to the Nth of the lines, or if there is none, goes on."},
    {"PRINT", alpha16_compile_print, ANYWHERE, "PRINT A,\"TEXT\";TAB(30);B",
     "Prints values. A comma moves to the next zone; a separator at the end holds the line."},
    {"READ", compile_read, IN_PROGRAM, "READ A,B$", "Takes the next constants from DATA."},
    {"REM", compile_remark, IN_PROGRAM, "REM text", "A remark, which does nothing."},
    {"RESTORE", compile_restore, IN_PROGRAM, "RESTORE",
     "Makes READ start again at the first DATA."},
    {"RETURN", compile_plain_return, IN_PROGRAM, "RETURN", "Goes back to after the last GOSUB."},
    {"STOP", compile_halt, IN_PROGRAM, "STOP", "Ends the run, as END does."},
    {NULL},
};
