/* What BASIC says between commands, and what it does to a line before that is taken. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/characters.h"

static void print_message(Machine *machine, const char *message, int32_t line)
{
    Runtime *runtime = runtime_of(machine);
    char text[BASIC_LINE_MAX + 1];
    snprintf(text, sizeof text, line != NO_LINE ? "%s in %d" : "%s", message, line);
    for (char *letter = text; *letter != '\0' && !mbasic_is_cpm(machine); letter++)
        *letter = upper_case(*letter);
    print_fresh_line(runtime);
    print_line(runtime, text);
}

static bool opens_editor(const Machine *machine, Ending ending)
{
    const Mbasic *own = mbasic_of(machine);
    return ending == ENDING_ERROR && own->error_code == MBASIC_SYNTAX &&
           own->error_line != MBASIC_TYPED_LINE && !mbasic_is_protected(machine);
}

void mbasic_announce(Machine *machine, Ending ending)
{
    Mbasic *own = mbasic_of(machine);
    const bool was_editing = own->editor.mode != EDITOR_CLOSED;
    own->editor.mode = EDITOR_CLOSED;
    own->keeps_files = own->types.starts_midway = false;
    if (ending == ENDING_STOP) {
        print_message(machine, "Break", shell_ended_line(machine));
    } else if (ending == ENDING_BREAK && !was_editing) {
        print_source(runtime_of(machine), "^C");
        print_message(machine, "Break", machine->failure.line);
    } else if (ending == ENDING_ERROR) {
        mbasic_note_error(machine);
        trap_leave(machine);
        print_message(machine, mbasic_error(machine, own->error_code)->name, machine->failure.line);
    }
    if (opens_editor(machine, ending) && !runtime_of(machine)->terminal.sends_lines)
        runtime_of(machine)->caution = "After a syntax error, BASIC opens the line in EDIT. Press "
                                       "Q to leave it as it is; HELP EDIT has the other keys.";
}

static void greet(Machine *machine)
{
    const bool is_cpm = mbasic_is_cpm(machine);
    print_line(runtime_of(machine), is_cpm ? "BASIC-80 Rev. 5.21" : "ALTAIR BASIC REV. 4.0");
    print_line(runtime_of(machine), is_cpm ? "[CP/M Version]" : "[DISK EXTENDED VERSION]");
}

void mbasic_prompt(Machine *machine, Ending ending)
{
    Runtime *runtime = runtime_of(machine);
    Mbasic *own = mbasic_of(machine);
    AutoNumbering *numbering = &own->numbering;
    const bool was_numbering = numbering->is_on;
    microsoft_drop_key(runtime);
    if (ending == ENDING_START)
        greet(machine);

    numbering->is_on &= ending == ENDING_EDIT && numbering->line <= MICROSOFT_HIGHEST_LINE;
    if (numbering->is_on) {
        const bool is_used = program_find(shell_program(machine), numbering->line) != NULL;
        print_formatted(runtime, "%d%c", numbering->line, is_used ? '*' : ' ');
    } else if (ending != ENDING_EDIT || was_numbering) {
        print_message(machine, "Ok", NO_LINE);
    }

    if (opens_editor(machine, ending)) {
        char command[sizeof "EDIT 65535"];
        snprintf(command, sizeof command, "EDIT %u", own->error_line);
        shell_type_command(machine, command);
    }
    if (ending == ENDING_ERROR && own->error_code == MBASIC_SYNTAX)
        own->error_code = 0; /* which was how the original kept from opening the line twice */
}

bool mbasic_has_own_prompt(const Machine *machine)
{
    return mbasic_of(machine)->numbering.is_on;
}

/* Under AUTO, an empty line leaves alone any that has its number. */
static Fault add_number(AutoNumbering *numbering, char line[BASIC_LINE_MAX + 1])
{
    char numbered[BASIC_LINE_MAX + 1];
    const int length = snprintf(numbered, sizeof numbered, "%d %s", numbering->line, line);
    numbering->line += numbering->step;
    if (line[strspn(line, " \t")] == '\0')
        return FAULT_NONE;
    memcpy(line, numbered, sizeof numbered);
    return length <= BASIC_LINE_MAX ? FAULT_NONE : FAULT_LINE_TOO_LONG;
}

Fault mbasic_intercept(Machine *machine, char line[BASIC_LINE_MAX + 1])
{
    Mbasic *own = mbasic_of(machine);
    const Fault fault = own->numbering.is_on ? add_number(&own->numbering, line) : FAULT_NONE;
    Scanner scanner = {line, 0, runtime_of(machine)->scan};
    int32_t number;
    if (fault != FAULT_NONE || !scan_unsigned(&scanner, &number))
        return fault;
    if (number <= MICROSOFT_HIGHEST_LINE)
        own->current_line = number;
    return mbasic_is_protected(machine) ? MBASIC_PROTECTED : FAULT_NONE;
}
