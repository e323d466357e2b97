/* The items of replies and of DATA, which are taken in the same way; and READ. */
#include <string.h>

#include "interp/dialects/microsoft/microsoft.h"
#include "interp/text/byte_codes.h"

/* The byte that a code in braces stands for, if it is one that text cannot hold; else NUL. */
static char coded_byte(const char *text)
{
    if (text[0] != '{' || strspn(text + 1, "0123456789ABCDEF") != 2 || text[3] != '}')
        return '\0';
    const char byte = byte_codes_value(text + 1);
    return (char)(byte < ' ' || byte > '~' ? byte : '\0');
}

static void take_bare_text(Scanner *scanner, const char *stops, MicrosoftItem *item)
{
    const size_t end = scanner->at + strcspn(scanner->text + scanner->at, stops);
    while (scanner->at < end && item->length < BASIC_LINE_MAX) {
        const char *next = scanner->text + scanner->at;
        const bool is_coded = scanner->rules->byte_codes && coded_byte(next) != '\0';
        item->text[item->length++] = (char)(is_coded ? coded_byte(next) : *next);
        scanner->at += is_coded ? strlen(BYTE_CODES_BREAK) : 1;
    }
    scanner->at = end;
}

void microsoft_take_item(const Machine *machine, Scanner *scanner, const char *stops,
                         MicrosoftItem *item)
{
    item->is_quoted = scan_peek(scanner) == '"';
    item->length = 0;
    if (item->is_quoted)
        scan_quoted(scanner, item->text, &item->length);
    else
        take_bare_text(scanner, stops, item);

    const bool trims = !item->is_quoted && microsoft_release(machine) == MICROSOFT_CPM;
    while (trims && item->length > 0 && item->text[item->length - 1] == ' ')
        item->length--;

    scan_peek(scanner);
    const size_t excess = strcspn(scanner->text + scanner->at, stops);
    scanner->at += excess;
    item->is_sound = excess == 0;
}

void microsoft_take_reply(Machine *machine, const char *stops, MicrosoftItem *item)
{
    static const ScanRules plain = {0};
    Input *input = &runtime_of(machine)->input;
    Scanner scanner = {input->line, input->at, &plain};
    microsoft_take_item(machine, &scanner, stops, item);
    input->at = scanner.at;
}

bool microsoft_item_as_number(const Machine *machine, const MicrosoftItem *item, int32_t target,
                              MicrosoftNumber *number)
{
    if (item->is_quoted)
        return false;
    *number = microsoft_read_number(machine, (Text){item->text, item->length},
                                    target & TARGET_IS_PRECISE ? TYPE_PRECISE : TYPE_USUAL);
    return number->is_whole_text;
}

/* An item that is too large a number is still a string. It is marked as no number, but has one that
 * is not zero as its value. */
void microsoft_compile_data(Compiler *compiler)
{
    Scanner end = compiler->scan;
    scan_skip_to(&end, ":");
    do {
        MicrosoftItem item;
        MicrosoftNumber number;
        microsoft_take_item(compiler->machine, &compiler->scan, ",:", &item);
        Datum datum = {.text = add_literal(compiler, item.text, item.length),
                       .is_string = true,
                       .fault = item.is_sound ? FAULT_NONE : MICROSOFT_BAD_ITEM};
        if (microsoft_item_as_number(compiler->machine, &item, 0, &number)) {
            datum.is_number = number.status == NUMBER_OK;
            datum.number = datum.is_number ? number.value : (Value){.wide = 1};
        }
        add_datum(compiler, datum);
    } while (compiler->scan.at < end.at && accept_char(compiler, ','));
    compiler->scan = end;
}

/* Only a single number is kept ready, so anything else is read from the item's text. */
static Step read_number(Machine *machine, const Instruction *instruction)
{
    const Datum *datum = NULL;
    const Step step = data_take(machine, false, &datum);
    if (datum == NULL)
        return STEP_FAIL;
    if (step == STEP_NEXT && (instruction->b & TARGET_IS_PRECISE) == 0) {
        REGISTER(a) = datum->number;
        return STEP_NEXT;
    }

    /* The item is not used up by a failure that the program may trap, or by a wait. */
    machine->control.next_datum -= microsoft_release(machine) != MICROSOFT_8K;
    if (step != STEP_NEXT && datum->number.wide == 0)
        return STEP_FAIL;
    const Text text = {machine->code.text.items + datum->text.start, datum->text.length};
    const MicrosoftNumber number = microsoft_read_number(
        machine, text, instruction->b & TARGET_IS_PRECISE ? TYPE_PRECISE : TYPE_USUAL);
    charge(machine, MATHS_COST + text.length);
    TRY(microsoft_check_number(machine, &number));
    machine->control.next_datum++;
    REGISTER(a) = number.value;
    return STEP_NEXT;
}

void microsoft_compile_read(Compiler *compiler)
{
    compile_target_list(compiler, NATIVE_WITH(OP_READ, read_number), NATIVE(data_read_string));
}
