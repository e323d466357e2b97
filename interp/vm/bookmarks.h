/* Keeping a run's place while its program is compiled again. The dialect must note its statements,
 * and each loop and subroutine must resume at the start of one. */
#ifndef INTERP_VM_BOOKMARKS_H
#define INTERP_VM_BOOKMARKS_H

#include "interp/vm/code.h"

/* Where to start the statement with that instruction again, and where the next one starts. */
Address statement_start(const Code *code, Address address);
Address statement_after(const Code *code, Address address);

/* Turns the program counter, and every address that the run may come back to, into a bookmark.
 * Nothing may be run until they are turned back, or control_reset has dropped them. */
void bookmarks_place(Machine *machine);
void bookmarks_follow(Machine *machine);

#endif
