/* Taking in statements, and keeping their labels. */
#include "interp/rca_compiler/assembler.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "interp/base/host_types.h"
#include "interp/rca_compiler/operand.h"

void assembler_complain(Assembler *assembler, unsigned source, const char *format, ...)
{
    char why[BASIC_WHY_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    if (!assembler->exhausted)
        assembler->report(assembler->context, source, why);
}

void assembler_free(Assembler *assembler)
{
    VECTOR_FREE(assembler->heap, assembler->statements);
    VECTOR_FREE(assembler->heap, assembler->labels);
    name_table_free(assembler->heap, &assembler->label_names);
    VECTOR_FREE(assembler->heap, assembler->text);
}

static void *trim(Assembler *assembler, void *items, size_t size)
{
    void *trimmed = heap_resize(assembler->heap, items, size);
    assembler->exhausted |= trimmed == NULL;
    return trimmed != NULL ? trimmed : items;
}

void assembler_trim(Assembler *assembler)
{
    assembler->statements.capacity = assembler->statements.count;
    assembler->statements.items = trim(assembler, assembler->statements.items,
                                       assembler->statements.count * sizeof(Statement));
    assembler->text.capacity = assembler->text.count;
    assembler->text.items = trim(assembler, assembler->text.items, assembler->text.count);
}

static TextAt keep_text(Assembler *assembler, const char *text, size_t length)
{
    if (length == 0)
        return 0;
    if (!VECTOR_RESERVE(assembler->heap, assembler->text, length + 2)) {
        assembler->exhausted = true;
        return 0;
    }
    const TextAt at = assembler->text.count + (assembler->text.count == 0);
    memcpy(assembler->text.items + at, text, length);
    assembler->text.items[at + length] = '\0';
    assembler->text.count = at + (uint32_t)length + 1;
    return at;
}

/* Labels. */

const Label *assembler_find(const Assembler *assembler, const char *name, size_t length)
{
    const uint32_t number = name_table_find(&assembler->label_names, name, length);
    return number != 0 ? &assembler->labels.items[number - 1] : NULL;
}

uint32_t assembler_label(Assembler *assembler, const char *name, size_t length)
{
    const uint32_t known = name_table_find(&assembler->label_names, name, length);
    if (known != 0)
        return known;
    if (assembler->exhausted ||
        !name_table_reserve(assembler->heap, &assembler->label_names, length) ||
        !VECTOR_PUSH(assembler->heap, assembler->labels, (Label){0})) {
        assembler->exhausted = true;
        return 0;
    }
    return name_table_add(&assembler->label_names, name, length);
}

static uint32_t define_label(Assembler *assembler, const char *name)
{
    const uint32_t number = name[0] != '\0' ? assembler_label(assembler, name, strlen(name)) : 0;
    if (number == 0)
        return 0;
    Label *label = &assembler->labels.items[number - 1];
    if (label->is_defined) {
        assembler_complain(assembler, assembler->source, "The name %s is in use already.", name);
        return 0;
    }
    label->is_defined = true;
    return number;
}

/* Statements. Each of these gives a size in bytes, or -1 if the operand will not do. */

static int32_t measure_list(Assembler *assembler, const char *list, int32_t item_size)
{
    for (int32_t size = 0;; list++) {
        const char *close = list[0] == '"' && item_size == 1 ? strchr(list + 1, '"') : NULL;
        if (close != NULL) {
            size += (int32_t)(close - list) - 1;
            list = close + 1;
        } else {
            const OperandValue item = operand_read(assembler, list, 0);
            if (item.is_malformed)
                return -1;
            size += item_size;
            list = item.rest;
        }
        if (*list != ',')
            return *list == '\0' ? size : -1;
    }
}

static int32_t measure(Assembler *assembler, MnemonicForm form, StatementText parts)
{
    static const int32_t sizes[FORM_END_FIT + 1] = {
        [FORM_PLAIN] = 1,     [FORM_REGISTER] = 1,     [FORM_PORT] = 1,
        [FORM_IMMEDIATE] = 2, [FORM_SHORT_BRANCH] = 2, [FORM_LONG_BRANCH] = 3};
    if (form == FORM_PLAIN || form == FORM_FIT || form == FORM_END_FIT)
        return parts.operand[0] == '\0' ? sizes[form] : -1;
    if (form == FORM_BYTES || form == FORM_WORDS)
        return measure_list(assembler, parts.operand, form == FORM_BYTES ? 1 : 2);
    const OperandValue operand = form == FORM_REGISTER
                                     ? operand_read_register(assembler, parts.operand)
                                     : operand_read(assembler, parts.operand, 0);
    assembler->counts_bytes |= parts.is_inline && operand.uses_location;
    if (operand.is_malformed || operand.rest[0] != '\0')
        return -1;
    if (form == FORM_SPACE)
        return operand.uses_labels || operand.value > UINT16_MAX ? -1 : operand.value;
    return sizes[form];
}

static void set_instruction(Assembler *assembler, Statement *statement, StatementText parts)
{
    const Mnemonic *mnemonic = mnemonic_find(parts.mnemonic, strlen(parts.mnemonic));
    const int32_t size = mnemonic != NULL ? measure(assembler, mnemonic->form, parts) : -1;
    if (mnemonic == NULL) {
        assembler_complain(assembler, assembler->source, "%s is not an 1802 instruction.",
                           parts.mnemonic);
    } else if (size < 0 && parts.operand[0] == '\0') {
        assembler_complain(assembler, assembler->source, "%s needs an operand.", parts.mnemonic);
    } else if (size < 0) {
        assembler_complain(assembler, assembler->source, "%s cannot have the operand %s.",
                           parts.mnemonic, parts.operand);
    } else {
        statement->mnemonic = mnemonic;
        statement->size = (uint16_t)size;
        statement->operand = keep_text(assembler, parts.operand, strlen(parts.operand));
    }
}

static void track_fit(Assembler *assembler, Statement *statement)
{
    const MnemonicForm form = statement->mnemonic != NULL ? statement->mnemonic->form : FORM_PLAIN;
    if (form == FORM_FIT) {
        assembler->open_fit = assembler->statements.count;
    } else if (form == FORM_END_FIT) {
        assembler->open_fit = 0;
    } else if (assembler->open_fit != 0) {
        Statement *fit = &assembler->statements.items[assembler->open_fit - 1];
        fit->extent = (uint16_t)(fit->extent + statement->size);
        statement->is_fixed = true;
    }
}

void assembler_add_parts(Assembler *assembler, StatementText parts)
{
    Statement statement = {.source = assembler->source, .is_inline = parts.is_inline};
    if (assembler->exhausted)
        return;
    statement.label = define_label(assembler, parts.label);
    statement.comment = keep_text(assembler, parts.comment, strlen(parts.comment));
    if (parts.mnemonic[0] != '\0')
        set_instruction(assembler, &statement, parts);
    if (!VECTOR_PUSH(assembler->heap, assembler->statements, statement)) {
        assembler->exhausted = true;
        return;
    }
    assembler->least_size += statement.size;
    track_fit(assembler, &assembler->statements.items[assembler->statements.count - 1]);
}

/* Ends the text at `end`, less any blanks before that. */
static void cut(const char *text, char *end)
{
    while (end > text && end[-1] == ' ')
        end--;
    *end = '\0';
}

void assembler_add(Assembler *assembler, const char *format, ...)
{
    char line[ASSEMBLER_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    StatementText parts = {"", "", "", ""};
    char *at = line;
    char *end = line + strcspn(line, ";");
    if (*end == ';')
        parts.comment = end + 1 + (end[1] == ' ');
    cut(line, end);
    const size_t label_length = operand_name_length(line);
    if (line[label_length] == ':') {
        line[label_length] = '\0';
        parts.label = line;
        at += label_length + 1;
    }
    at += strspn(at, " ");
    parts.mnemonic = at;
    at += strcspn(at, " ");
    parts.operand = at + strspn(at, " ");
    *at = '\0';
    assembler_add_parts(assembler, parts);
}

/* Assemblers differ in what the rest mean inside a string. */
static bool is_safe_in_string(char byte)
{
    return byte >= ' ' && byte <= '~' && strchr("\"';\\{}", byte) == NULL;
}

void assembler_add_bytes(Assembler *assembler, const char *bytes, size_t length)
{
    enum {
        WIDTH = 48
    };
    char list[2 * WIDTH + 8];
    size_t used = 0;
    for (size_t at = 0; at < length;) {
        int run = 0;
        while (at + (size_t)run < length && run < WIDTH &&
               is_safe_in_string(bytes[at + (size_t)run]))
            run++;
        if (run > 0)
            used += (size_t)snprintf(list + used, sizeof list - used, ",\"%.*s\"", run, bytes + at);
        else
            used += (size_t)snprintf(list + used, sizeof list - used, ",%d", (uint8_t)bytes[at]);
        at += run > 0 ? (size_t)run : 1;
        if (used >= WIDTH || at == length) {
            assembler_add_parts(assembler, (StatementText){"", "DB", list + 1, ""});
            used = 0;
        }
    }
}
