#include "interp/rca_compiler/writer.h"

#include <stdio.h>
#include <string.h>

#include "interp/rca_compiler/encoder.h"
#include "interp/rca_compiler/operand.h"
#include "interp/text/characters.h"

enum {
    STATEMENTS_AT_ONCE = 16,
    RECORD_BYTES = 16,
    LISTED_BYTES = 4,
    MNEMONIC_COLUMN = 8,
    COMMENT_COLUMN = 32,
    TEXT_SIZE = 2 * ASSEMBLER_LINE_SIZE,
};

static bool wants(const Writer *writer, OutputForm form)
{
    return (writer->forms >> form & 1) != 0;
}

/* With no `bytes`, it adds zeros. */
static void append(Writer *writer, Assembler *assembler, OutputForm form, const void *bytes,
                   size_t length)
{
    OutputBytes *output = &writer->outputs[form];
    if (!wants(writer, form) || length == 0)
        return;
    if (!VECTOR_RESERVE(assembler->heap, *output, length)) {
        assembler->exhausted = true;
        return;
    }
    if (bytes != NULL)
        memcpy(output->items + output->count, bytes, length);
    else
        memset(output->items + output->count, 0, length);
    output->count += (uint32_t)length;
}

/* The image. */

static void write_record(Writer *writer, Assembler *assembler)
{
    char line[HEX_LINE_SIZE];
    if (writer->record.count > 0 || writer->record.kind == HEX_END)
        append(writer, assembler, OUTPUT_HEX, line, hex_format(&writer->record, line));
    writer->record.count = 0;
}

static void write_image(Writer *writer, Assembler *assembler, uint32_t address,
                        const Encoding *encoding)
{
    HexRecord *record = &writer->record;
    if (encoding->count == 0)
        return;
    if (writer->code_bytes > 0 && address > writer->end) {
        write_record(writer, assembler);
        append(writer, assembler, OUTPUT_BINARY, NULL, address - writer->end);
    }
    append(writer, assembler, OUTPUT_BINARY, encoding->bytes, encoding->count);
    for (size_t i = 0; i < encoding->count; i++) {
        if (record->count == 0)
            record->address = (uint16_t)(address + i);
        record->bytes[record->count++] = encoding->bytes[i];
        if (record->count == RECORD_BYTES)
            write_record(writer, assembler);
    }
    writer->code_bytes += (uint32_t)encoding->count;
    writer->end = address + (uint32_t)encoding->count;
}

/* The text. */

static void format_operand(const Assembler *assembler, const Statement *statement, int32_t value,
                           char text[ASSEMBLER_LINE_SIZE])
{
    const char *written = assembler_text(assembler, statement->operand);
    const MnemonicForm form = statement->mnemonic->form;
    const bool is_address = form == FORM_SHORT_BRANCH || form == FORM_LONG_BRANCH;
    const bool is_label = is_letter(written[0]) && written[operand_name_length(written)] == '\0';
    if (form == FORM_REGISTER)
        snprintf(text, ASSEMBLER_LINE_SIZE, "R%d", value);
    else if (form == FORM_FIT || form == FORM_SPACE || form == FORM_PORT)
        snprintf(text, ASSEMBLER_LINE_SIZE, "%d", form == FORM_PORT ? value : statement->size);
    else if (!statement->is_inline || form == FORM_PLAIN ||
             (is_label && (is_address || form == FORM_WORDS)))
        snprintf(text, ASSEMBLER_LINE_SIZE, "%s", written);
    else if (form == FORM_IMMEDIATE || form == FORM_BYTES)
        snprintf(text, ASSEMBLER_LINE_SIZE, "$%02X", (uint8_t)value);
    else
        snprintf(text, ASSEMBLER_LINE_SIZE, "$%04X", (uint16_t)value);
}

/* Adds a part of a line at a column, or after one blank if the line has passed that. */
static size_t add_part(char line[TEXT_SIZE], size_t length, size_t column, const char *before,
                       const char *part)
{
    const size_t least = length > 0;
    const int blanks = (int)(column > length ? column - length : least);
    return length +
           (size_t)snprintf(line + length, TEXT_SIZE - length, "%*s%s%s", blanks, "", before, part);
}

/* Gives the length, with the LF, or 0 for a statement that leaves no trace. */
static size_t format_statement(const Assembler *assembler, const Statement *statement,
                               int32_t value, char line[TEXT_SIZE])
{
    const Mnemonic *mnemonic = statement->mnemonic;
    size_t length = 0;
    if (mnemonic != NULL && mnemonic->form >= FORM_FIT && statement->size == 0)
        return 0;
    if (statement->label != 0) {
        const char *label = name_table_name(&assembler->label_names, statement->label);
        length = (size_t)snprintf(line, TEXT_SIZE, "%s%s", label,
                                  mnemonic != NULL && mnemonic->form == FORM_EQUATE ? "" : ":");
    }
    if (mnemonic != NULL) {
        char operand[ASSEMBLER_LINE_SIZE];
        format_operand(assembler, statement, value, operand);
        length = add_part(line, length, MNEMONIC_COLUMN, "",
                          mnemonic->form == FORM_FIT ? "DS" : mnemonic->name);
        if (operand[0] != '\0')
            length = add_part(line, length, MNEMONIC_COLUMN + sizeof "ADCI", "", operand);
    }
    if (statement->comment != 0)
        length = add_part(line, length, length > 0 ? COMMENT_COLUMN : 0, "; ",
                          assembler_text(assembler, statement->comment));
    line[length++] = '\n';
    return length;
}

/* The address and the bytes, of which those that do not fit have lines of their own. */
static void write_listing(Writer *writer, Assembler *assembler, const Statement *statement,
                          const Encoding *encoding, const char *line, size_t length)
{
    enum {
        MARGIN = sizeof "0000  00 00 00 00 "
    };
    const bool is_equate = statement->mnemonic != NULL && statement->mnemonic->form == FORM_EQUATE;
    const bool has_address = statement->mnemonic != NULL || statement->label != 0;
    const uint32_t address = is_equate ? (uint32_t)encoding->value : statement->address;
    for (size_t at = 0; at == 0 || at < encoding->count; at += LISTED_BYTES) {
        char margin[MARGIN + 1] = "";
        int used = has_address ? snprintf(margin, MARGIN, "%04X ", (uint16_t)(address + at)) : 0;
        for (size_t i = at; i < encoding->count && i < at + LISTED_BYTES; i++)
            used += snprintf(margin + used, (size_t)(MARGIN - used), " %02X", encoding->bytes[i]);
        memset(margin + used, ' ', (size_t)(MARGIN - used));
        append(writer, assembler, OUTPUT_LISTING, margin,
               at == 0 && length > 1 ? MARGIN : (size_t)used);
        append(writer, assembler, OUTPUT_LISTING, at == 0 ? line : "\n", at == 0 ? length : 1);
    }
}

bool writer_step(Writer *writer, Assembler *assembler)
{
    for (int i = 0; i < STATEMENTS_AT_ONCE && writer->next < assembler->statements.count; i++) {
        const Statement *statement = &assembler->statements.items[writer->next++];
        char line[TEXT_SIZE];
        Encoding encoding;
        encode_statement(assembler, statement, &encoding);
        write_image(writer, assembler, statement->address, &encoding);
        if (!wants(writer, OUTPUT_ASSEMBLY) && !wants(writer, OUTPUT_LISTING))
            continue;
        const size_t length = format_statement(assembler, statement, encoding.value, line);
        append(writer, assembler, OUTPUT_ASSEMBLY, line, length);
        if (length > 0 && wants(writer, OUTPUT_LISTING))
            write_listing(writer, assembler, statement, &encoding, line, length);
    }
    if (writer->next < assembler->statements.count)
        return false;
    write_record(writer, assembler);
    writer->record = (HexRecord){HEX_END};
    write_record(writer, assembler);
    return true;
}

void writer_free(Writer *writer, Heap *heap)
{
    for (size_t i = 0; i < OUTPUT_FORM_COUNT; i++)
        VECTOR_FREE(heap, writer->outputs[i]);
}
