/* Whether a saved program keeps to what 8K BASIC has. */
#ifndef INTERP_DIALECTS_MICROSOFT_FIT_8K_H
#define INTERP_DIALECTS_MICROSOFT_FIT_8K_H

#include "interp/base/host_types.h"
#include "interp/dialects/microsoft/saved_program.h"

/* If it does not, `why` says what the file is, and names the first thing in it that is lacking. */
bool microsoft_fits_8k(const SavedProgram *program, char why[BASIC_WHY_MAX]);

#endif
