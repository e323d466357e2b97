#include "interp/rca_compiler/parser.h"

#include <stdio.h>
#include <string.h>

enum {
    FIRST_TABLE_LINE = 32001,

    /* Faults that the dialect does not have. */
    REFUSED_COMMAND = -1,
    REFUSED_DISK = -2,
    TEXT_AFTER_JUMP = -3,
};

static const Dialect *rca(void)
{
    return dialect_find("rca");
}

/* Where the language differs. */

static void refuse_command(Compiler *compiler)
{
    compile_fail(compiler, REFUSED_COMMAND);
}

static void refuse_disk(Compiler *compiler)
{
    compile_fail(compiler, REFUSED_DISK);
}

static void compile_assembly(Compiler *compiler)
{
    push_rest_of_line(compiler);
    emit_with_operands(compiler, (Native){NULL, ASSEMBLY_NATIVE}, 0);
}

/* Statements may follow a GOSUB, so the dialect is shown the line only as far as the colon. */
static void compile_gosub_statement(Compiler *compiler)
{
    const Keyword *gosub = rca()->syntax.keywords;
    while (strcmp(gosub->name, "GOSUB") != 0)
        gosub++;
    Scanner end = compiler->scan;
    scan_skip_to(&end, ":");
    char statement[ENTRY_SIZE];
    snprintf(statement, sizeof statement, "%.*s", (int)end.at, end.text);
    compiler->scan.text = statement;
    gosub->compile(compiler);
    compiler->scan.text = end.text;
}

static bool compile_operand(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    int32_t size = 0;
    if (compiler->after_operator || !scan_char(&ahead, '-') || !scan_unsigned(&ahead, &size) ||
        size != -INT16_MIN)
        return rca()->syntax.operand(compiler);
    compiler->scan = ahead;
    push_register(compiler, add_integer(compiler, INT16_MIN));
    return true;
}

static Keyword adapt(Keyword keyword)
{
    static const char *const on_disk[] = {"CLOSE", "DIN", "DOUT", "RFLN", "WEOF", "WFLN"};
    for (size_t i = 0; i < COUNT_OF(on_disk); i++) {
        if (strcmp(keyword.name, on_disk[i]) == 0)
            keyword.compile = refuse_disk;
    }
    if ((keyword.use & IS_COMMAND) != 0)
        keyword.compile = refuse_command;
    else if (strcmp(keyword.name, "!") == 0)
        keyword.compile = compile_assembly;
    else if (strcmp(keyword.name, "GOSUB") == 0)
        keyword.compile = compile_gosub_statement;
    return keyword;
}

void parser_init(LineParser *parser, Heap heap)
{
    const Dialect *dialect = rca();
    for (size_t i = 0; dialect->syntax.keywords[i].name != NULL; i++) {
        assert(i + 1 < KEYWORD_ROOM);
        parser->keywords[i] = adapt(dialect->syntax.keywords[i]);
    }
    parser->syntax = dialect->syntax;
    parser->syntax.keywords = parser->keywords;
    parser->syntax.operand = compile_operand;
    parser->compilation = (Compilation){&parser->machine, &parser->syntax, .is_plain = true};
    machine_init(&parser->machine, &dialect->machine, heap, NULL);
}

void parser_free(LineParser *parser)
{
    compile_free(&parser->compilation);
    machine_free(&parser->machine);
}

/* Errors. */

#define IGNORED "; LINE IGNORED"
#define INCOMPLETE " - CODE INCOMPLETE"

static const char *message_for(Fault fault)
{
    switch (fault) {
    case FAULT_LINE_NUMBER_HIGH:
    case FAULT_LINE_NUMBER_LOW:
        return "BAD LINE NUMBER" IGNORED;
    case FAULT_LINE_TOO_LONG:
    case FAULT_UNKNOWN_STATEMENT:
    case REFUSED_COMMAND:
    case REFUSED_DISK:
        return "BAD STATEMENT" IGNORED;
    case FAULT_VARIABLE_EXPECTED:
        return "MISSING VARIABLE NAME" IGNORED;
    case FAULT_EQUALS_EXPECTED:
        return "MISSING = IN LET" IGNORED;
    case FAULT_OPERAND_EXPECTED:
    case FAULT_MISPLACED_SIGN:
    case FAULT_TOO_COMPLEX:
        return "EXPRESSION ERROR" INCOMPLETE;
    case FAULT_CLOSE_EXPECTED:
        return "RIGHT PARENTHESIS EXPECTED" INCOMPLETE;
    case FAULT_ARGUMENT_COUNT:
        return "BAD FUNCTION CALL" INCOMPLETE;
    case FAULT_RELATION_EXPECTED:
        return "IF RELATION EXPECTED" INCOMPLETE;
    case FAULT_OPEN_QUOTE:
        return "BAD PRINT STRING" INCOMPLETE;
    case FAULT_HUGE_CONSTANT:
        return "OVERSIZE NUMBER TRUNCATED";
    default:
        return "SYNTAX ERROR" INCOMPLETE;
    }
}

static const char *cause_of(Fault fault)
{
    switch (fault) {
    case REFUSED_COMMAND:
        return "LIST, RUN, NEW, CLEAR, SCR and RDOS are the interpreter's, and cannot be compiled.";
    case REFUSED_DISK:
        return "The disk statements need MicroDOS, and cannot be compiled.";
    case FAULT_UNKNOWN_STATEMENT:
        return "This is neither a statement nor an assignment. There is no FOR.";
    case TEXT_AFTER_JUMP:
        return "Nothing may follow GOTO, THEN and a number, RETURN or END, and only another "
               "statement may follow GOSUB.";
    case FAULT_HUGE_CONSTANT:
        return "A decimal number is from -32768 to 32767. Write a larger one in hexadecimal.";
    default:
        return fault_explain(&rca()->machine.errors, fault);
    }
}

/* The dialect's own faults are known here by the numbers of its errors. */
static Fault recognise(Fault fault)
{
    const ErrorRules *errors = &rca()->machine.errors;
    const char *number =
        fault >= FAULT_COUNT ? errors->kinds[errors->faults[fault].error].name : "";
    if (strcmp(number, "4") == 0)
        return FAULT_UNKNOWN_STATEMENT;
    return strcmp(number, "6") == 0 ? TEXT_AFTER_JUMP : fault;
}

static void refuse(ParsedLine *line, const char *message, const char *why)
{
    line->kind = LINE_BAD;
    line->message = message;
    snprintf(line->why, sizeof line->why, "%s", why);
}

/* Lines. */

static void read_table(ParsedLine *line, Scanner scanner)
{
    int32_t number = -1;
    line->kind = LINE_TABLE;
    line->table_count = 0;
    while (scan_char(&scanner, ',') && !scan_sees_word(scanner, "-") &&
           scan_unsigned(&scanner, &number) && number > 0 && line->table_count < TABLE_ENTRIES_MAX)
        line->table[line->table_count++] = number;
    const bool goes_on = scan_word(&scanner, "-1");
    line->ends_table = !goes_on;
    if (scan_peek(&scanner) != '\0' || goes_on == (number == 0))
        refuse(line, message_for(FAULT_SYNTAX),
               "A line of a jump table is a comma before each line number, and then ,-1 if there "
               "is more or ,0 if not.");
}

static void clear_code(LineParser *parser)
{
    Code *code = &parser->machine.code;
    code->instructions.count = code->origins.count = code->text.count = 0;
    /* A native keeps the name that it was first given, and USR has two. */
    code->natives.count = 0;
    parser->machine.variables.constant_count = 0;
    parser->compilation.references.count = 0;
}

bool parser_is_jump(const Instruction *instruction)
{
    const Opcode opcode = instruction->opcode;
    return opcode == OP_JUMP || opcode == OP_GOSUB || (opcode >= OP_IF_EQ && opcode <= OP_IF_LE);
}

/* The parser stops at a mistake, so if there is one it is the last instruction. */
static void check_for_mistake(const LineParser *parser, ParsedLine *line)
{
    const Instruction *last = line->count > 0 ? &line->instructions[line->count - 1] : NULL;
    if (last == NULL || last->opcode != OP_NATIVE ||
        parser->machine.code.natives.items[last->x].run != machine_raise)
        return;
    const Fault fault = recognise(last->b);
    const bool is_bad_if =
        fault == TEXT_AFTER_JUMP && line->count > 1 && last[-1].c < 0 && parser_is_jump(&last[-1]);
    refuse(line, is_bad_if ? "BAD IF" INCOMPLETE : message_for(fault), cause_of(fault));
}

static bool read_statements(LineParser *parser, ParsedLine *line)
{
    Compilation *compilation = &parser->compilation;
    Code *code = &parser->machine.code;
    Compiler compiler;
    clear_code(parser);
    compilation->exhausted = !variables_make_registers(&parser->machine);
    compile_begin(&compiler, compilation, line->entry.text, line->entry.body,
                  (Origin){(uint16_t)line->entry.number});
    /* To the parser, address 0 means no instruction. */
    emit(&compiler, OP_TICK, 0, 0, 0, 0);
    compile_line(&compiler);
    if (compilation->exhausted)
        return false;

    Instruction *instructions = code->instructions.items;
    for (uint32_t i = 0; i < code->instructions.count; i++) {
        if (parser_is_jump(&instructions[i]))
            instructions[i].c = -1;
    }
    for (uint32_t i = 0; i < compilation->references.count; i++) {
        const LineReference reference = compilation->references.items[i];
        instructions[reference.at].c = (uint16_t)reference.line;
    }
    line->kind = LINE_STATEMENTS;
    line->instructions = instructions + 1;
    line->count = code->instructions.count - 1;
    check_for_mistake(parser, line);
    return true;
}

bool parser_read(LineParser *parser, const char *text, ParsedLine *line)
{
    const Dialect *dialect = rca();
    char typed[BASIC_LINE_MAX + 1];
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(text, "\n"), text);
    const Fault fault =
        entry_parse(&dialect->shell.entry, &dialect->syntax, typed, true, &line->entry);
    line->count = 0;
    if (fault != FAULT_NONE) {
        refuse(line, message_for(fault), "");
        entry_explain(&dialect->shell.entry, &dialect->machine.errors, fault, line->why);
        return true;
    }
    Scanner scanner = {line->entry.text, line->entry.body, &dialect->syntax.scan};
    if (line->entry.number < FIRST_TABLE_LINE || scan_peek(&scanner) != ',')
        return read_statements(parser, line);
    read_table(line, scanner);
    return true;
}

const char *parser_native_name(const LineParser *parser, const Instruction *instruction)
{
    return instruction->opcode == OP_NATIVE
               ? parser->machine.code.natives.items[instruction->x].name
               : "";
}

char parser_variable(const LineParser *parser, Register place)
{
    const Symbol *symbol = parser->machine.variables.symbols.items;
    while (symbol->index != place)
        symbol++;
    return symbol->name[0];
}
