/* The part of basic.h that the host's editing commands use. */
#include "interp/basic_state.h"

const char *basic_program_line(const Basic *basic, int32_t number)
{
    const Line *line = program_find(&basic->shell.program, number);
    return line != NULL ? line->text : NULL;
}

void basic_erase(Basic *basic)
{
    basic->shell.runtime.machine.pc = ADDRESS_DONE;
    change_program(&basic->shell);
}

void basic_renumber(Basic *basic, int32_t first, int32_t step)
{
    Shell *shell = &basic->shell;
    basic_prompt_again(basic);
    shell->runtime.machine.pc = ADDRESS_DONE;
    shell->numbering = (Numbering){first, step, shell->rules->entry.highest, true};
    shell_enter_phase(shell, PHASE_RENUMBER);
}

const Dialect *basic_undo_dialect(const Basic *basic)
{
    const Change *change = history_latest(&basic->shell.history);
    if (change == NULL)
        return NULL;
    const Dialect *dialect = basic->dialect;
    for (size_t i = 0; dialect != NULL && &dialect->shell != change->rules; i++)
        dialect = dialect_at(i);
    return dialect;
}

bool basic_undo(Basic *basic, char report[BASIC_WHY_MAX])
{
    return change_undo(&basic->shell, report);
}

void basic_hand_over(Basic *from, Basic *to)
{
    history_hand_over(&from->shell.history, &to->shell.history);
    heap_trim_caches(&to->shell.runtime.machine.heap);
    to->told = from->told;

    /* One who watches the revision must not take the next text for the last. */
    to->shell.revision = to->shell.saved_revision = from->shell.revision + 1;
}
