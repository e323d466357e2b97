#include "interp/rca_compiler/statements.h"

#include <stdio.h>
#include <string.h>

#include "interp/rca_compiler/expressions.h"

static const Location in_register = {LOCATION_REGISTER};

static const char *literal_of(const Generator *generator)
{
    return generator->parser->machine.code.text.items + generator->string.start;
}

/* PRINT. */

static void note_string(Generator *generator, const Instruction *instruction)
{
    generator->string = (Literal){(uint32_t)instruction->b, (uint32_t)instruction->c};
}

static void generate_print_string(Generator *generator, const Instruction *instruction)
{
    (void)instruction;
    if (generator->string.length == 1) {
        CODE(generator, "LDI %d", (uint8_t)*literal_of(generator));
        call(generator, "PRINT_CHARACTER");
    } else if (generator->string.length > 1) {
        char text[ENTRY_SIZE];
        snprintf(text, sizeof text, "%.*s", (int)generator->string.length, literal_of(generator));
        call(generator, "PRINT_TEXT");
        assembler_add_bytes(generator->assembler, text, strlen(text) + 1);
    }
}

static void generate_print_number(Generator *generator, const Instruction *instruction)
{
    load_register(generator, R_VALUE, take_location(generator, instruction->a));
    call(generator, "PRINT_NUMBER");
}

static void generate_print_hexadecimal(Generator *generator, const Instruction *instruction)
{
    const Location value = take_location(generator, instruction->a);
    const Location width = take_location(generator, instruction->b);
    load_operands(generator, value, width.kind != LOCATION_NONE ? width : constant_location(0));
    call(generator, "PRINT_HEX");
}

static void generate_output_switch(Generator *generator, const Instruction *instruction)
{
    if ((generator->survey->uses & USES_MUTE) != 0)
        call(generator, instruction->a == HEAD_NOWHERE ? "PRINT_OFF" : "PRINT_ON");
}

/* INPUT, memory and ports. */

static void generate_input(Generator *generator, const Instruction *instruction)
{
    call_with_line(generator, "INPUT_VALUE");
    put_result(generator, instruction->a, in_register);
}

static void load_low_byte(Generator *generator, Location place)
{
    point_at(generator, place, BYTE_LOW);
    load_byte(generator, place, BYTE_LOW);
}

static void generate_poke(Generator *generator, const Instruction *instruction)
{
    const Location address = take_location(generator, instruction->a);
    const Location value = take_location(generator, instruction->b);
    const int pointer = address.kind == LOCATION_REGISTER ? R_VALUE : R_RIGHT;
    load_register(generator, pointer, address);
    load_low_byte(generator, value);
    CODE(generator, "STR R%d", pointer);
}

static void generate_output(Generator *generator, const Instruction *instruction)
{
    const Location port = take_location(generator, instruction->a);
    const Location value = take_location(generator, instruction->b);
    if (!is_port(port)) {
        load_registers(generator, (const Location[]){port, value}, (const int[]){R_RIGHT, R_VALUE},
                       2);
        call(generator, "PORT_WRITE");
        return;
    }
    load_low_byte(generator, value);
    select_x(generator, R_STACK);
    CODE(generator, "STR R2");
    CODE(generator, "OUT %d", port.value);
    CODE(generator, "DEC R2");
}

static void generate_machine_call(Generator *generator, const Instruction *instruction)
{
    generate_usr(generator, instruction);
    take_location(generator, instruction->a);
}

static void generate_assembly(Generator *generator, const Instruction *instruction)
{
    char text[ENTRY_SIZE];
    (void)instruction;
    snprintf(text, sizeof text, "%.*s", (int)generator->string.length, literal_of(generator));
    select_x(generator, R_STACK);
    assembler_add_inline(generator->assembler, text);
    forget_pointers(generator);
    generator->is_after_assembly = true;
}

/* Jumps. */

static void leave(Generator *generator, const char *label)
{
    branch(generator, "BR", label);
    generator->is_reachable = false;
}

static void generate_end(Generator *generator, const Instruction *instruction)
{
    (void)instruction;
    leave(generator, "PROGRAM_END");
}

/* GOSUBs that never return must not take the stack over what lies beneath it. */
static void generate_gosub(Generator *generator, const char *label)
{
    CODE(generator, "GHI R2");
    CODE(generator, "XRI STACK_LAST_PAGE");
    CODE(generator, "BZ STACK_FULL");
    call(generator, label);
}

static void generate_computed_jump(Generator *generator, const Instruction *instruction)
{
    load_register(generator, R_VALUE, take_location(generator, instruction->a));
    call_with_line(generator, "FIND_LINE");
    if (instruction->b != 0)
        generate_gosub(generator, "JUMP_TO_RF");
    else
        leave(generator, "JUMP_TO_RF");
}

/* RETURN gives its line's number, for the error if there has been no GOSUB. */
static void generate_return(Generator *generator)
{
    CODE(generator, "LDI %d", byte_of(generator->line, BYTE_HIGH));
    CODE(generator, "PHI RA");
    CODE(generator, "LDI %d", byte_of(generator->line, BYTE_LOW));
    CODE(generator, "SEP R5");
    generator->x = R_STACK;
    generator->is_reachable = false;
}

static void generate_jump(Generator *generator, const Instruction *instruction)
{
    char label[LABEL_SIZE];
    if (instruction->c < 0)
        snprintf(label, sizeof label, "L%d_END", generator->line);
    else
        snprintf(label, sizeof label, "L%d", instruction->c);
    generator->skips_line |= instruction->c < 0;
    if (instruction->opcode == OP_JUMP)
        leave(generator, label);
    else if (instruction->opcode == OP_GOSUB)
        generate_gosub(generator, label);
    else
        generate_comparison(generator, instruction, instruction->opcode, label);
}

/* Instructions. */

typedef struct {
    const char *name; /* as the dialect gives it */
    void (*generate)(Generator *generator, const Instruction *instruction);
    const char *routine; /* in place of that, if a call is all that it takes */
    unsigned uses;
} Translation;

static const Translation translations[] = {
    {"string_get_literal", note_string},
    {"print_string", generate_print_string},
    {"print_number", generate_print_number},
    {"print_hexadecimal", generate_print_hexadecimal},
    {"print_comma", NULL, "PRINT_TAB", USES_COLUMNS},
    {"print_new_line", NULL, "PRINT_LINE_END"},
    {"print_stop_code"},
    {"write_to_head", generate_output_switch, NULL, USES_MUTE},
    {"read_terminal"},
    {"begin_reply", NULL, "INPUT_DROP", USES_INPUT},
    {"take_value", generate_input, NULL, USES_INPUT},
    {"poke", generate_poke},
    {"write_port", generate_output},
    {"jump_computed", generate_computed_jump, NULL, USES_COMPUTED_JUMP},
    {"machine_end_with", generate_end},
    {"rca_usr", generate_machine_call},
    {ASSEMBLY_NATIVE, generate_assembly, NULL, USES_ASSEMBLY | USES_RETURN},
    {"@", generate_peek},
    {"ABS", generate_abs},
    {"AND", generate_and},
    {"INP", generate_inp},
    {"MAX", generate_max},
    {"MIN", generate_min},
    {"MOD", generate_mod},
    {"OR", generate_or},
    {"RND", generate_rnd},
    {"SGN", generate_sgn},
    {"USR", generate_usr},
    {"XOR", generate_xor},
};

static const Translation *translation_of(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(translations); i++) {
        if (strcmp(translations[i].name, name) == 0)
            return &translations[i];
    }
    return NULL;
}

unsigned native_uses(const char *name)
{
    const Translation *translation = translation_of(name);
    return translation != NULL ? translation->uses : 0;
}

static void generate_native(Generator *generator, const Instruction *instruction)
{
    const char *name = parser_native_name(generator->parser, instruction);
    const Translation *translation = translation_of(name);
    Assembler *assembler = generator->assembler;
    if (translation == NULL)
        assembler_complain(assembler, assembler->source, "There is no 1802 code for %s.", name);
    else if (translation->generate != NULL)
        translation->generate(generator, instruction);
    else if (translation->routine != NULL)
        call(generator, translation->routine);
}

static void generate_instruction(Generator *generator, const Instruction *instruction)
{
    const Opcode opcode = instruction->opcode;
    if (instruction->opcode == OP_NATIVE)
        generate_native(generator, instruction);
    else if (instruction->opcode == OP_RETURN)
        generate_return(generator);
    else if (parser_is_jump(instruction))
        generate_jump(generator, instruction);
    else if (opcode == OP_MOVE)
        put_result(generator, instruction->a, take_location(generator, instruction->b));
    else
        generate_operation(generator, instruction, (Operation)(opcode - OP_ADD));
}

/* Lines. */

/* The output is shown on terminals and read by other assemblers, so it is kept to plain ASCII. */
static void add_source(Generator *generator, const char *source)
{
    char plain[ENTRY_SIZE];
    size_t length = 0;
    for (; source[length] != '\0'; length++)
        plain[length] =
            (char)(source[length] >= ' ' && source[length] <= '~' ? source[length] : '?');
    plain[length] = '\0';
    assembler_add_parts(generator->assembler, (StatementText){"", "", "", plain});
}

static bool is_only_assembly(const Generator *generator, const ParsedLine *line)
{
    return line->count == 2 && strcmp(parser_native_name(generator->parser, &line->instructions[1]),
                                      ASSEMBLY_NATIVE) == 0;
}

void generate_line(Generator *generator, const ParsedLine *line)
{
    const int32_t number = line->entry.number;
    const bool is_entered = survey_is_entered(generator->survey, number);
    generator->line = number;
    generator->label_count = 0;
    generator->skips_line = false;
    if (is_entered) {
        select_x(generator, R_STACK);
        forget_pointers(generator);
        generator->is_reachable = true;
    }
    add_source(generator, line->entry.text);
    if (line->kind == LINE_TABLE)
        return;
    assembler_add(generator->assembler, "L%d:", number);
    if (generator->is_after_assembly && line->count > 0 && !is_only_assembly(generator, line)) {
        CODE(generator, "SEX R2");
        generator->is_after_assembly = false;
    }
    for (uint32_t i = 0; i < line->count; i++)
        generate_instruction(generator, &line->instructions[i]);
    if (generator->skips_line) {
        char label[LABEL_SIZE];
        snprintf(label, sizeof label, "L%d_END", number);
        put_label(generator, label);
    }
}

void generate_past_end(Generator *generator)
{
    if (!generator->is_reachable)
        return;
    assembler_add(generator->assembler, "; There is no END here.");
    load_register(generator, R_VALUE, constant_location(0));
    call(generator, "RUN_ERROR");
    CODE(generator, "DW 3");
}
