/* The work behind LIST, SAVE and LOAD, whatever a dialect calls them. */
#ifndef INTERP_SHELL_COMMANDS_H
#define INTERP_SHELL_COMMANDS_H

#include "interp/shell/shell.h"

/* Prints the lines numbered from `first` to `last` on the current head. It counts them in
 * basic->progress.index. */
Step command_list(Basic *basic, int64_t first, int64_t last);

/* Stores those lines. `request` has the name, or is for the tape, and has the existence. */
Step command_save(Basic *basic, FileRequest request, int64_t first, int64_t last);

/* Fetches a file and leaves for PHASE_LOAD. `request` has the name and the purpose. */
Step command_load(Basic *basic, FileRequest request, Load load, Sequel sequel);

/* Erases the program and its variables, and ends the command. */
Step command_scratch(Basic *basic, const Instruction *instruction);

/* Adds the tape's lines to the program. */
Step command_read_tape(Basic *basic, const Instruction *instruction);

/* Leaves for PHASE_LOAD, with the text in basic->host.data. */
Step command_begin_load(Basic *basic, Load load, Sequel sequel);

/* The work of PHASE_LOAD. */
Step command_continue_load(Basic *basic);

#endif
