/* The table of keywords, and the statements that are not about input, output or files. */
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/dialects/rca/rca.h"
#include "interp/text/characters.h"

void rca_compile_line(Compiler *compiler)
{
    do
        compile_statement(compiler);
    while (accept_char(compiler, ':'));
    expect_line_end(compiler);
}

void rca_compile_unnamed(Compiler *compiler)
{
    Name name;
    if (compile_peek(compiler) == '"')
        rca_compile_print(compiler);
    else if (sees_target(compiler, "=", &name))
        compile_let(compiler);
    else if (!at_colon_or_line_end(compiler))
        compile_fail(compiler, is_letter(compile_peek(compiler)) ? RCA_UNKNOWN_WORD
                                                                 : FAULT_UNKNOWN_STATEMENT);
}

static Step poke(Machine *machine, const Instruction *instruction)
{
    return memory_write(runtime_of(machine), (uint16_t)REGISTER(a).whole,
                        (uint8_t)REGISTER(b).whole);
}

static void compile_assignment(Compiler *compiler)
{
    if (!accept_char(compiler, '@')) {
        compile_let(compiler);
        return;
    }
    compile_number(compiler);
    expect_char(compiler, '=');
    compile_number(compiler);
    emit_with_operands(compiler, NATIVE_WITH(OP_BRIEF, poke), 0);
}

static Step write_port(Machine *machine, const Instruction *instruction)
{
    enum {
        LAST_PORT = 7
    };
    if (REGISTER(a).whole >= 1 && REGISTER(a).whole <= LAST_PORT)
        runtime_of(machine)->memory.ports[REGISTER(a).whole] = (uint8_t)REGISTER(b).whole;
    return STEP_NEXT;
}

static void compile_output(Compiler *compiler)
{
    compile_two_numbers(compiler, NATIVE(write_port));
}

/* Jumps. */

static void expect_last(Compiler *compiler)
{
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, RCA_AFTER_JUMP);
}

/* To the line in register a, as a GOSUB if b is set. */
static Step jump_computed(Machine *machine, const Instruction *instruction)
{
    const LineStart *line = code_find_line_again(&machine->code, REGISTER(a).whole);
    if (line == NULL)
        return fail_no_line(machine, REGISTER(a).whole);
    if (instruction->b)
        TRY(control_push_return(machine, machine->pc + 1));
    return jump_to(machine, line->address);
}

static void compile_machine_call(Compiler *compiler)
{
    do
        compile_number(compiler);
    while (compiler->depth < 3 && accept_char(compiler, ','));
    expect_last(compiler);
    pin_operands(compiler, 0);
    emit_native(compiler, NATIVE(rca_usr), 0, 0, compiler->depth);
}

static void note_destination(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    int32_t line;
    scan_unsigned(&ahead, &line);
    if (scan_peek(&ahead) == '\0' || scan_peek(&ahead) == ':')
        note_line_number(compiler);
    else
        note_computed_jump(compiler);
}

static void compile_jump(Compiler *compiler, Opcode opcode)
{
    if (accept_char(compiler, '@')) {
        compile_machine_call(compiler);
        return;
    }
    note_destination(compiler);
    compile_number(compiler);
    expect_last(compiler);
    const Register target = pop_number(compiler);
    if (target < 0)
        aim_at_line(compiler, emit(compiler, opcode, 0, 0, 0, 0),
                    compiler->machine->variables.registers[target].whole);
    else
        emit_native(compiler, NATIVE(jump_computed), target, opcode == OP_GOSUB, 0);
}

static void compile_computed_goto(Compiler *compiler)
{
    compile_jump(compiler, OP_JUMP);
}

static void compile_computed_gosub(Compiler *compiler)
{
    compile_jump(compiler, OP_GOSUB);
}

static void compile_if(Compiler *compiler)
{
    static const Operator relations[] = {
        {"=<", INFIX_RELATION, .variant = RELATION_LE},
        {"=>", INFIX_RELATION, .variant = RELATION_GE},
        {"><", INFIX_RELATION, .variant = RELATION_NE},
        {"#", INFIX_RELATION, .variant = RELATION_NE},
        OPERATORS_RELATIONS(0),
        {NULL},
    };
    compile_comparison(compiler, relations);
    accept_word(compiler, "THEN");

    /* The usual case, a jump to a plain number, is one instruction. */
    Scanner ahead = compiler->scan;
    int32_t line = 0;
    scan_word(&ahead, "GOTO");
    const Scanner number = ahead;
    if (scan_unsigned(&ahead, &line) && scan_peek(&ahead) == '\0' && line <= INT16_MAX) {
        compiler->scan = number;
        compile_branch_to_line(compiler);
        return;
    }
    aim_at_line_end(compiler, emit_branch(compiler, false));
    if (is_digit(compile_peek(compiler)))
        compile_fail(compiler, line > INT16_MAX ? FAULT_HUGE_CONSTANT : RCA_AFTER_JUMP);
    compiler->goes_on = true;
}

static void compile_last_return(Compiler *compiler)
{
    expect_last(compiler);
    compile_return(compiler);
}

static void compile_last_end(Compiler *compiler)
{
    expect_last(compiler);
    compile_end(compiler);
}

/* Commands, which a program may give too. */

/* Pops what followed RUN, which IN then takes as if it had been typed. */
static Step run(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    const Text values = string_pop(machine);
    TRY(command_check_program(machine));
    memcpy(runtime->input.line, values.start, values.length);
    runtime->input.line[values.length] = '\0';
    runtime->input.at = 0;
    rca_show_line(machine);
    shell_note_whole_run(machine);
    return jump_to(machine, machine->code.lines.items[0].address);
}

static void compile_run_with_values(Compiler *compiler)
{
    if (compile_peek(compiler) == ':')
        compile_fail(compiler, RCA_AFTER_JUMP);
    push_rest_of_line(compiler);
    emit_call(compiler, NATIVE(run));
}

Step rca_new(Machine *machine, const Instruction *instruction)
{
    ((Rca *)machine->own)->is_greeting_due = true;
    return command_scratch(machine, instruction);
}

static void compile_new(Compiler *compiler)
{
    compile_whole_line(compiler, NATIVE(rca_new));
}

static void compile_rdos(Compiler *compiler)
{
    expect_last(compiler);
    compile_leave_for_system(compiler);
}

const Keyword rca_keywords[] = {
    {"LIST", rca_compile_list, ANYWHERE | IS_COMMAND, "LIST [first[,last]]",
     "Prints the program, one line, or a range."},
    {"NEW", compile_new, COMMAND | IN_PROGRAM, "NEW",
     "Erases the program, and keeps the variables."},
    {"CLEAR", compile_new, COMMAND | IN_PROGRAM, "CLEAR", "Erases the program, as NEW does."},
    {"SCR", compile_new, COMMAND | IN_PROGRAM, "SCR", "Erases the program, as NEW does."},
    {"RDOS", compile_rdos, COMMAND | IN_PROGRAM, "RDOS", "Leaves for the system's commands."},
    {"RUN", compile_run_with_values, ANYWHERE | IS_COMMAND, "RUN [value,value]",
     "Runs the program. IN takes the values before it asks for any."},

    {"CLOSE", rca_compile_close, ANYWHERE, "CLOSE",
     "Closes the file being written, and prints on the terminal again."},
    {"DIN", rca_compile_din, ANYWHERE, "DIN [name]",
     "Takes input from a file. Typed alone, it reads a saved program back."},
    {"DOUT", rca_compile_dout, ANYWHERE, "DOUT [name|#LP|#SC]",
     "Sends output to a file, the printer or the screen. To save a program: DOUT NAME:LIST:PR "
     "\"END\":CLOSE"},
    {"END", compile_last_end, ANYWHERE, "END",
     "Ends the run; every program needs it. STOP is the same."},
    {"STOP", compile_last_end, ANYWHERE, "STOP", "Ends the run, as END does."},
    {"GOSUB", compile_computed_gosub, ANYWHERE, "GOSUB expression",
     "Goes to a line, to come back at RETURN. GOSUB @ calls what USR does."},
    {"GOTO", compile_computed_goto, ANYWHERE, "GOTO expression",
     "Goes to the line with that number."},
    {"IF", compile_if, ANYWHERE, "IF A>B [THEN] statements|line",
     "Does the rest of the line if the comparison holds. Compare with = <> < <= > >=."},
    {"IN", rca_compile_in, ANYWHERE, "IN [\"PROMPT\"]A,B",
     "Is INPUT, but first uses what is left of the last reply."},
    {"INPUT", rca_compile_input, ANYWHERE, "INPUT [\"PROMPT\",]A,B",
     "Asks for values. A reply may be any expression."},
    {"LET", compile_assignment, ANYWHERE, "[LET] A=expression",
     "Gives a value, from -32768 to 32767. #FF is hexadecimal. @N is the byte at an address, and "
     "LET @N=B stores one."},
    {"NOUT", rca_compile_nout, ANYWHERE, "NOUT", "Throws output away, until TOUT or DOUT."},
    {"OUTPUT", compile_output, ANYWHERE, "OUTPUT port,byte",
     "Sets one of your private ports, 1 to 7. OUT is short for it."},
    {"OUT", compile_output, ANYWHERE, "OUT port,byte", "Is short for OUTPUT."},
    {"PRINT", rca_compile_print, ANYWHERE, "PRINT A,\"TEXT\";HEX(B,2)",
     "Prints values. A comma moves to the next of every 8 columns. PR is short for it, and before "
     "a string it can be left out."},
    {"PR", rca_compile_print, ANYWHERE, "PR A,\"TEXT\"", "Is short for PRINT."},
    {"REM", compile_remark, ANYWHERE, "REM text",
     "A remark, to the end of the line. So is ! and its text."},
    {"!", compile_remark, ANYWHERE, "! text",
     "A remark, as REM is. The original's compiler took the text as assembly language."},
    {"'", compile_remark, ANYWHERE, "' text", "A remark, as REM is."},
    {"RETURN", compile_last_return, ANYWHERE, "RETURN",
     "Goes back to after the last GOSUB. RET is short for it."},
    {"RET", compile_last_return, ANYWHERE, "RET", "Is short for RETURN."},
    {"RFLN", rca_compile_rfln, ANYWHERE, "RFLN", "Asks for the name of a file for DIN to read."},
    {"TIN", rca_compile_tin, ANYWHERE, "TIN", "Takes input from the terminal again."},
    {"TOUT", rca_compile_tout, ANYWHERE, "TOUT", "Sends output to the terminal again."},
    {"WEOF", rca_compile_weof, ANYWHERE, "WEOF",
     "Ends a record of the file being written, and does a TOUT."},
    {"WFLN", rca_compile_wfln, ANYWHERE, "WFLN", "Asks for the name of a file for DOUT to write."},
    {NULL},
};
