/* Recognising a program that was taken away and has come back under another name. Its text cannot
 * show which precision of a dialect it is for, but the original's record does. */
#ifndef SERVER_SESSION_COPIED_PROGRAM_H
#define SERVER_SESSION_COPIED_PROGRAM_H

#include "interp/program_reader.h"
#include "storage/storage.h"

/* For the store's thread. `chosen` is what program_choose_dialect gave for the text, and is the
 * result unless the owner has an original that says better. */
const Dialect *copied_program_dialect(Database *database, const char *owner, const char *text,
                                      size_t length, const DialectWishes *wishes,
                                      const Dialect *chosen);

#endif
