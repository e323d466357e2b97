/* One small program, good in every dialect, in each of the forms that people keep files in; and
 * files with a line that cannot be stored. */
#ifndef TESTS_SUPPORT_PROGRAM_FORMS_H
#define TESTS_SUPPORT_PROGRAM_FORMS_H

#include "tests/support/check.h"

typedef struct {
    const char *name;
    Capture file;
    const char *printed; /* the one line that the program prints, in UTF-8 */
    bool is_respelt;     /* its text is not quite that of program_form_plain */
    bool is_utf16;
} ProgramForm;

/* False after the last. */
bool program_form_at(size_t index, ProgramForm *form);

/* The program as it would be typed. */
const char *program_form_plain(const char *printed);

typedef struct {
    Capture file;
    unsigned line;
    const char *cause; /* some words of it */
    bool is_refused;   /* otherwise the rest of it prints KEPT */
} BadProgram;

bool bad_program_at(size_t index, BadProgram *bad);

#endif
