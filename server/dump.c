#include "server/dump.h"

#include <stdio.h>

#include "server/base/log.h"

static void print_line(void *out, const char *line)
{
    char harmless[4 * BASIC_LINE_MAX];
    TEXT_COPY(harmless, line);
    text_make_harmless(harmless);
    fprintf(out, "%s\n", harmless);
}

static bool load(Basic *basic, const ProgramText *program)
{
    size_t ignored;
    basic_load(basic, "", program->text, program->length, LOAD_ONLY);
    while (basic_run(basic, INT32_MAX) != BASIC_FINISHED)
        basic_take_output(basic, &ignored);
    return basic_outcome(basic) == OUTCOME_DONE;
}

int dump_program(const char *path, const Dialect *dialect, const ProgramText *program,
                 size_t work_area)
{
    Basic *basic = basic_new(dialect, &(BasicOptions){.work_area = work_area});
    if (basic == NULL)
        return complain(EXIT_FAILED, "out of memory");

    const int status = load(basic, program) && basic_dump(basic, print_line, stdout)
                           ? EXIT_DONE
                           : complain(EXIT_FAILED, "%s: %s", path, basic_why(basic));
    basic_free(basic);
    return status;
}
