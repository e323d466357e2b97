#include "interp/rca_compiler/encoder.h"

#include <string.h>

#include "interp/rca_compiler/operand.h"

static const struct {
    int32_t least, most;
    const char *rule;
} ranges[] = {
    [FORM_REGISTER] = {0, 15, "a register, from R0 to RF"},
    [FORM_PORT] = {1, 7, "a port, from 1 to 7"},
    [FORM_IMMEDIATE] = {INT8_MIN, UINT8_MAX, "one byte; A.0() and A.1() take an address apart"},
    [FORM_SHORT_BRANCH] = {0, UINT16_MAX, "an address"},
    [FORM_LONG_BRANCH] = {0, UINT16_MAX, "an address"},
    [FORM_BYTES] = {INT8_MIN, UINT8_MAX, "one byte"},
    [FORM_WORDS] = {INT16_MIN, UINT16_MAX, "two bytes"},
    [FORM_SPACE] = {0, UINT16_MAX, "a count"},
    [FORM_ORIGIN] = {0, UINT16_MAX, "an address"},
    [FORM_EQUATE] = {INT16_MIN, ADDRESS_SPACE, "two bytes"},
};

static void put(Encoding *encoding, uint32_t byte)
{
    encoding->bytes[encoding->count++] = (uint8_t)byte;
}

static void check(Assembler *assembler, const Statement *statement, OperandValue operand)
{
    const char *name = statement->mnemonic->name;
    const MnemonicForm form = statement->mnemonic->form;
    const uint32_t page = (statement->address + 1) / PAGE_BYTES;
    if (operand.undefined != 0)
        assembler_complain(assembler, statement->source, "There is no label %s.",
                           name_table_name(&assembler->label_names, operand.undefined));
    else if (operand.is_malformed || operand.value < ranges[form].least ||
             operand.value > ranges[form].most)
        assembler_complain(assembler, statement->source, "%s needs %s.", name, ranges[form].rule);
    else if (form == FORM_REGISTER && statement->mnemonic->opcode == 0 && operand.value == 0)
        assembler_complain(assembler, statement->source, "LDN cannot use R0.");
    else if (form == FORM_SHORT_BRANCH && (uint32_t)operand.value / PAGE_BYTES != page)
        assembler_complain(assembler, statement->source,
                           "%s at #%04X cannot reach #%04X, which is in another page.", name,
                           statement->address, (unsigned)operand.value);
}

/* Gives what follows the operand. */
static const char *encode_operand(Assembler *assembler, const Statement *statement,
                                  const char *text, Encoding *encoding)
{
    const MnemonicForm form = statement->mnemonic->form;
    if (*text == '"') {
        for (text++; *text != '"'; text++)
            put(encoding, (uint8_t)*text);
        return text + 1;
    }
    const OperandValue operand = form == FORM_REGISTER
                                     ? operand_read_register(assembler, text)
                                     : operand_read(assembler, text, statement->address);
    const uint32_t bits = (uint32_t)operand.value;
    check(assembler, statement, operand);
    encoding->value = operand.value;
    if (form == FORM_LONG_BRANCH || form == FORM_WORDS)
        put(encoding, bits >> 8);
    if (form == FORM_REGISTER || form == FORM_PORT)
        encoding->bytes[0] |= bits & 0xF;
    else if (form <= FORM_WORDS)
        put(encoding, bits);
    return operand.rest;
}

void encode_statement(Assembler *assembler, const Statement *statement, Encoding *encoding)
{
    encoding->count = 0;
    encoding->value = 0;
    if (statement->mnemonic == NULL)
        return;
    if (statement->mnemonic->form <= FORM_LONG_BRANCH)
        put(encoding, statement->mnemonic->opcode);
    for (const char *text = assembler_text(assembler, statement->operand); *text != '\0';) {
        text = encode_operand(assembler, statement, text, encoding);
        text += *text == ',';
    }
}
