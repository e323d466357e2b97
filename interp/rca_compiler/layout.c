/* Giving statements their addresses. Making a branch long moves what follows it, which may put
 * others out of reach, so this goes round until nothing changes. */
#include <string.h>

#include "interp/rca_compiler/operand.h"

enum {
    /* Work is counted in characters of operands, which are read again on each pass. */
    WORK_AT_ONCE = 1000,
    WORK_PER_STATEMENT = 2,

    PASSES_BEFORE_ALL_LONG = 24,
    PASSES_MAX = 48,
};

static int32_t value_of(Assembler *assembler, const Statement *statement)
{
    return operand_read(assembler, assembler_text(assembler, statement->operand),
                        statement->address)
        .value;
}

static void place(Assembler *assembler, Statement *statement)
{
    Layout *layout = &assembler->layout;
    const MnemonicForm form = statement->mnemonic != NULL ? statement->mnemonic->form : FORM_PLAIN;
    if (form == FORM_ORIGIN)
        layout->address = (uint16_t)value_of(assembler, statement);
    const uint32_t room = PAGE_BYTES - layout->address % PAGE_BYTES;
    if (form == FORM_FIT)
        statement->size = (uint16_t)(statement->extent >= room ? room % PAGE_BYTES : 0);
    statement->address = layout->address;
    layout->address += statement->size;
    if (statement->label == 0)
        return;
    const int32_t value =
        form == FORM_EQUATE ? value_of(assembler, statement) : (int32_t)statement->address;
    Label *label = &assembler->labels.items[statement->label - 1];
    if (label->value != value && layout->passes == PASSES_MAX)
        assembler_complain(assembler, statement->source, "The value of %s depends on itself.",
                           name_table_name(&assembler->label_names, statement->label));
    layout->has_changed |= label->value != value;
    label->value = value;
}

static void widen(Assembler *assembler, Statement *statement)
{
    if (statement->mnemonic == NULL || statement->mnemonic->form != FORM_SHORT_BRANCH ||
        statement->is_fixed || (statement->is_inline && assembler->counts_bytes))
        return;
    /* Assemblers disagree about a branch whose two bytes are in different pages. */
    const uint32_t page = (uint32_t)value_of(assembler, statement) / PAGE_BYTES;
    if (statement->address / PAGE_BYTES == page && (statement->address + 1) / PAGE_BYTES == page &&
        assembler->layout.passes < PASSES_BEFORE_ALL_LONG)
        return;
    const Mnemonic *long_form = mnemonic_long_form(statement->mnemonic);
    statement->is_fixed = long_form == NULL;
    if (long_form != NULL) {
        statement->mnemonic = long_form;
        statement->size++;
        assembler->layout.has_changed = true;
    }
}

bool assembler_lay_out(Assembler *assembler)
{
    Layout *layout = &assembler->layout;
    for (size_t work = 0; work < WORK_AT_ONCE && layout->next < assembler->statements.count;) {
        Statement *statement = &assembler->statements.items[layout->next++];
        work += WORK_PER_STATEMENT + strlen(assembler_text(assembler, statement->operand));
        if (layout->stage == LAYOUT_PLACING)
            place(assembler, statement);
        else
            widen(assembler, statement);
    }
    if (layout->next < assembler->statements.count)
        return false;
    if (layout->stage == LAYOUT_PLACING) {
        layout->stage = LAYOUT_WIDENING;
        layout->next = 0;
        return false;
    }
    const bool is_done = !layout->has_changed || layout->passes == PASSES_MAX;
    *layout = (Layout){.passes = is_done ? 0 : layout->passes + 1};
    return is_done;
}
