/* The part of basic.h that the host's editing commands use. */
#include <stdio.h>
#include <string.h>

#include "interp/basic_state.h"
#include "interp/text/search.h"

const char *basic_program_line(const Basic *basic, int32_t number)
{
    const Line *line = program_find(&basic->shell.program, number);
    return line != NULL ? line->text : NULL;
}

bool basic_program_line_has(const Basic *basic, size_t index, const char *text)
{
    const Program *program = &basic->shell.program;
    const Line *line = index < program->lines.count ? program->lines.items[index] : NULL;
    return line != NULL && search_next(&(Search){line->text, text, line->body});
}

void basic_erase(Basic *basic)
{
    basic->shell.runtime.machine.pc = ADDRESS_DONE;
    change_program(&basic->shell);
}

static void begin_edit(Basic *basic, Phase phase)
{
    basic_prompt_again(basic);
    basic->shell.runtime.machine.pc = ADDRESS_DONE;
    basic->shell.stored_line = NO_LINE;
    shell_enter_phase(&basic->shell, phase);
}

void basic_renumber(Basic *basic, int32_t first, int32_t step)
{
    Shell *shell = &basic->shell;
    shell->numbering = (Numbering){first, step, shell->rules->entry.highest, true};
    begin_edit(basic, PHASE_RENUMBER);
}

void basic_change(Basic *basic, const char *old, const char *new)
{
    Rewrite *rewrite = &basic->shell.rewrite;
    *rewrite = (Rewrite){REWRITE_MATCHES};
    snprintf(rewrite->old, sizeof rewrite->old, "%s", old);
    snprintf(rewrite->new, sizeof rewrite->new, "%s", new);
    begin_edit(basic, PHASE_REWRITE);
}

void basic_replace_program(Basic *basic, void *text, size_t length)
{
    basic->shell.rewrite = (Rewrite){REWRITE_ALL, .length = length};
    host_keep_data(&basic->shell.runtime, text, length);
    begin_edit(basic, PHASE_REWRITE);
}

size_t basic_refused_row(const Basic *basic)
{
    return basic->shell.rewrite.row;
}

bool basic_take_report(Basic *basic, char report[BASIC_WHY_MAX])
{
    memcpy(report, basic->shell.rewrite.report, BASIC_WHY_MAX);
    basic->shell.rewrite.report[0] = '\0';
    return report[0] != '\0';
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
