/* The notation of RCA's ASM8, in which a BASIC program's ! lines are written:
 *
 *     LOOP: LDI A.0(VA); PLO RF; CALL L200, T'TEXT', 0; BNZ LOOP; EXIT   .. a comment
 */
#include <stdio.h>
#include <string.h>

#include "interp/rca_compiler/operand.h"
#include "interp/text/characters.h"

/* Ends `text` at the first `separator` outside quotes, and gives what follows, or NULL. */
static char *split(char *text, const char *separator)
{
    for (char quote = '\0'; *text != '\0'; text++) {
        if (quote == '\0' && strncmp(text, separator, strlen(separator)) == 0) {
            *text = '\0';
            return text + strlen(separator);
        }
        if (*text == quote)
            quote = '\0';
        else if (quote == '\0' && (*text == '\'' || *text == '"'))
            quote = *text;
    }
    return NULL;
}

static char *trim(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

static void add(Assembler *assembler, const char *label, const char *mnemonic, const char *operand)
{
    assembler_add_parts(assembler, (StatementText){label, mnemonic, operand, "", true});
}

/* T'TEXT', 'TEXT' or "TEXT", in which a doubled quote is one. False if the item is not that. */
static bool add_string(Assembler *assembler, const char *item)
{
    char bytes[ASSEMBLER_LINE_SIZE];
    size_t length = 0;
    item += strncmp(item, "T'", 2) == 0;
    const char quote = *item++;
    if (quote != '\'' && quote != '"')
        return false;
    for (; *item != '\0' && (*item != quote || item[1] == quote); item++) {
        item += *item == quote;
        bytes[length++] = *item;
    }
    if (*item != quote || item[1] != '\0')
        return false;
    assembler_add_bytes(assembler, bytes, length);
    return true;
}

/* With no `directive`, each item is as wide as it is written, as for DC. */
static void add_data(Assembler *assembler, const char *directive, char *list)
{
    while (list != NULL) {
        char *next = split(list, ",");
        const char *item = trim(list);
        if (!add_string(assembler, item)) {
            const OperandValue value = operand_read(assembler, item, 0);
            const char *natural = value.is_word ? "DW" : "DB";
            assembler->counts_bytes |= value.uses_location;
            add(assembler, "", directive != NULL ? directive : natural, item);
        }
        list = next;
    }
}

static void add_call(Assembler *assembler, char *operands)
{
    char *data = split(operands, ",");
    add(assembler, "", "SEP", "R4");
    add(assembler, "", "DW", trim(operands));
    add_data(assembler, NULL, data);
}

static bool is_operation(const char *word)
{
    return mnemonic_find(word, strlen(word)) != NULL || strcmp(word, "DC") == 0 ||
           strcmp(word, "CALL") == 0 || strcmp(word, "EXIT") == 0;
}

/* Copies the name that `text` starts with, and gives what follows it. */
static char *take_word(char *text, char word[ASSEMBLER_LINE_SIZE])
{
    const size_t length = operand_name_length(text);
    snprintf(word, ASSEMBLER_LINE_SIZE, "%.*s", (int)length, text);
    return text + length + strspn(text + length, " ");
}

static void add_operation(Assembler *assembler, const char *word, char *operand)
{
    const Mnemonic *mnemonic = mnemonic_find(word, strlen(word));
    if (strcmp(word, "DC") == 0 || (word[0] == '\0' && operand[0] == ','))
        add_data(assembler, NULL, operand + (word[0] == '\0'));
    else if (strcmp(word, "DB") == 0 || strcmp(word, "DW") == 0)
        add_data(assembler, word, operand);
    else if (strcmp(word, "CALL") == 0)
        add_call(assembler, operand);
    else if (strcmp(word, "EXIT") == 0 && operand[0] == '\0')
        add(assembler, "", "SEP", "R5");
    else if (mnemonic != NULL && mnemonic->form >= FORM_ORIGIN)
        assembler_complain(assembler, assembler->source, "%s cannot be used here.", word);
    else if (word[0] != '\0')
        add(assembler, "", word, operand);
    else if (operand[0] != '\0')
        add(assembler, "", operand, "");
}

/* Names with an underscore are left to the code that this is put among. */
static bool check_label(Assembler *assembler, const char *name)
{
    const bool is_register =
        name[0] == 'R' &&
        (is_digit(name[1]) || (name[1] >= 'A' && name[1] <= 'F' && name[2] == '\0'));
    const bool is_variable = name[0] == 'V' && is_letter(name[1]) && name[2] == '\0';
    if (is_letter(name[0]) && strlen(name) <= ASSEMBLER_NAME_MAX && strchr(name, '_') == NULL &&
        !is_register && !is_variable)
        return true;
    assembler_complain(assembler, assembler->source,
                       "A label is a letter and up to %d more letters or digits, and not the name "
                       "of a register or a variable.",
                       ASSEMBLER_NAME_MAX - 1);
    return false;
}

static void add_statement(Assembler *assembler, char *text)
{
    char first[ASSEMBLER_LINE_SIZE];
    char second[ASSEMBLER_LINE_SIZE];
    char *after_first = take_word(text, first);
    const bool has_colon = *after_first == ':';
    char *operand = take_word(trim(after_first + has_colon), second);
    const bool has_equals = second[0] == '\0' && *operand == '=';
    if (!has_colon && !has_equals && (is_operation(first) || !is_operation(second))) {
        add_operation(assembler, first, after_first);
    } else if (!check_label(assembler, first)) {
        return;
    } else if (has_equals || strcmp(second, "EQU") == 0) {
        add(assembler, first, "EQU", trim(operand + has_equals));
    } else {
        add(assembler, first, "", "");
        add_operation(assembler, second, operand);
    }
}

void assembler_add_inline(Assembler *assembler, const char *line)
{
    char text[ASSEMBLER_LINE_SIZE];
    snprintf(text, sizeof text, "%s", line);
    char quote = '\0';
    for (char *at = text; *at != '\0'; at++) {
        if (*at == quote)
            quote = '\0';
        else if (quote == '\0' && (*at == '\'' || *at == '"'))
            quote = *at;
        else if (quote == '\0')
            *at = upper_case(*at);
    }
    split(text, "..");
    for (char *statement = text; statement != NULL;) {
        char *next = split(statement, ";");
        add_statement(assembler, trim(statement));
        statement = next;
    }
}
