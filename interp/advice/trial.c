#include "interp/advice/trial.h"

#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/text/characters.h"

void trial_of_line(const Dialect *dialect, unsigned mode, const char *line, Trial *trial)
{
    *trial = (Trial){.is_reached = true};
    snprintf(trial->text, sizeof trial->text, "%s", line);
    if (is_digit(line[strspn(line, " \t")])) {
        Entry entry;
        trial->fault = entry_parse(&dialect->shell.entry, &dialect->syntax, line, true, &entry);
        memcpy(trial->text, entry.text, sizeof trial->text);
        trial->body = trial->fault == FAULT_NONE ? entry.body : strspn(entry.text, "0123456789");
        trial->column = trial->body;
        if (trial->fault != FAULT_NONE || entry.is_empty)
            return;
    }
    Inspection inspection;
    if (trial->body == 0
            ? inspect_line(&dialect->machine, &dialect->syntax, trial->text, 0, true, &inspection)
            : inspect_line_in(mode, &dialect->machine, &dialect->syntax, trial->text, trial->body,
                              &inspection)) {
        trial->fault = inspection.fault;
        trial->column = inspection.column;
        trial->is_reached = inspection.is_reached;
    }
}

bool trial_accepts(const Dialect *dialect, const char *line)
{
    Trial trial;
    trial_of_line(dialect, 0, line, &trial);
    return trial.fault == FAULT_NONE;
}
