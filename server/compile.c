/* `tsbasic compile`: an rca program to CDP1802 code, with no server. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "interp/program_reader.h"
#include "server/base/log.h"
#include "server/modes.h"
#include "server/program_file.h"

enum {
    MEMORY_LIMIT = 256 * 1024 * 1024
};

typedef struct {
    const char *path;
    ProgramText program;
    const char **lines;
    unsigned errors;
} Source;

/* The command line. */

static bool take_address(const char *flag, const char *text, int32_t *address)
{
    if (text == NULL || rca_address_parse(text, address))
        return true;
    complain(EXIT_USAGE, "%s needs an address from 0 to 65535, in decimal or as #hex or 0xhex",
             flag);
    return false;
}

static bool take_target(const Options *options, RcaTarget *target)
{
    char why[BASIC_WHY_MAX];
    if (!rca_target_parse(options->target != NULL ? options->target : "uart", target, why)) {
        complain(EXIT_USAGE, "%s", why);
        return false;
    }
    return take_address("--origin", options->origin, &target->origin) &&
           take_address("--vars", options->vars, &target->vars) &&
           take_address("--stack", options->stack, &target->stack);
}

/* OUTPUT_FORM_COUNT if its ending is none of theirs. */
static OutputForm form_of(const char *path)
{
    static const char *const endings[OUTPUT_FORM_COUNT] = {".asm", ".lst", ".hex", ".bin"};
    const char *ending = strrchr(path, '.');
    OutputForm form = 0;
    while (form < OUTPUT_FORM_COUNT && (ending == NULL || strcasecmp(ending, endings[form]) != 0))
        form++;
    return form;
}

static bool is_same_file(const char *one, const char *other)
{
    struct stat first;
    struct stat second;
    return stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool take_outputs(const char *source, const char *const *paths, unsigned *forms)
{
    for (; *paths != NULL; paths++) {
        if (form_of(*paths) == OUTPUT_FORM_COUNT) {
            complain(EXIT_USAGE, "%s must end in .asm, .lst, .hex or .bin", *paths);
            return false;
        }
        if (is_same_file(source, *paths)) {
            complain(EXIT_USAGE, "%s is the program itself; give another name with -o", *paths);
            return false;
        }
        *forms |= 1U << form_of(*paths);
    }
    return true;
}

/* NAME.hex beside NAME.bas, from malloc. */
static char *usual_output(const char *source)
{
    const char *name = strrchr(source, '/') != NULL ? strrchr(source, '/') + 1 : source;
    const char *dot = strrchr(name, '.');
    const size_t length = dot != NULL && dot != name ? (size_t)(dot - source) : strlen(source);
    char *path;
    if (asprintf(&path, "%.*s.hex", (int)length, source) < 0)
        abort();
    return path;
}

/* The program. */

/* `file_line` is 0 if it is about no one line. */
static void tell(const Source *source, unsigned file_line, const char *message)
{
    char harmless[RCA_MESSAGE_SIZE];
    TEXT_COPY(harmless, message);
    text_make_harmless(harmless);
    if (file_line != 0)
        fprintf(stderr, "%s:%u: %s\n", source->path, file_line, harmless);
    else
        fprintf(stderr, "%s: %s\n", source->path, harmless);
}

static void report(void *context, size_t line, const char *message)
{
    Source *source = context;
    source->errors++;
    tell(source, line != 0 ? source->program.origins[line - 1] : 0, message);
}

static const char *line_at(void *context, size_t index)
{
    const Source *source = context;
    return index < source->program.line_count ? source->lines[index] : NULL;
}

/* A line that is left out or typed again is only warned of elsewhere, but the code that was made
 * without it would be wrong. */
static void report_warning(const Source *source, const ProgramWarning *warning)
{
    char place[16] = "";
    char message[RCA_MESSAGE_SIZE + BASIC_WHY_MAX];
    if (warning->number >= 0)
        snprintf(place, sizeof place, "%d..", warning->number);
    if (warning->kind == WARNING_HARMLESS)
        TEXT_COPY(message, warning->text);
    else if (warning->kind == WARNING_REPEAT)
        snprintf(message, sizeof message,
                 "%s***DUPLICATE LINE: Line %u of the file has this number too.", place,
                 warning->earlier);
    else
        snprintf(message, sizeof message, "%s***BAD %s; LINE IGNORED: %s", place,
                 warning->kind == WARNING_BAD_NUMBER ? "LINE NUMBER" : "STATEMENT", warning->text);
    tell(source, warning->line, message);
}

static void report_warnings(Source *source)
{
    const ProgramText *program = &source->program;
    source->errors += (unsigned)program->warning_count;
    for (size_t i = 0; i < program->warning_count && i < PROGRAM_WARNINGS_MAX; i++) {
        report_warning(source, &program->warnings[i]);
        source->errors -= program->warnings[i].kind == WARNING_HARMLESS;
    }
}

static int read_source(Source *source)
{
    ProgramText *program = &source->program;
    size_t length;
    char *bytes = program_file_read(source->path, &length);
    if (bytes == NULL)
        return EXIT_USAGE;
    const bool is_text = program_read(dialect_find("rca"), bytes, length, program);
    free(bytes);
    if (!is_text && program->why_line == 0) {
        tell(source, 0, program->why);
        return EXIT_USAGE;
    }
    report_warnings(source);
    if (!is_text)
        return EXIT_FAILED;
    if (program->line_count == 0)
        return complain(EXIT_FAILED, "%s has no program lines in it", source->path);

    source->lines = calloc(program->line_count, sizeof *source->lines);
    if (source->lines == NULL)
        abort();
    const char *line = program->text;
    for (size_t i = 0; i < program->line_count; i++, line += strcspn(line, "\n") + 1)
        source->lines[i] = line;
    return EXIT_DONE;
}

/* The output. */

/* A file that is cut short could be taken for a whole image, so it is removed. */
static bool write_output(const RcaCompiler *compiler, const char *path)
{
    size_t length;
    const char *bytes = rca_compiler_output(compiler, form_of(path), &length);
    FILE *file = fopen(path, "wbe");
    if (file == NULL) {
        complain(EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
        return false;
    }
    const bool is_whole = fwrite(bytes, 1, length, file) == length;
    if (fclose(file) == 0 && is_whole)
        return true;
    complain(EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode))
        unlink(path);
    return false;
}

static int compile(Source *source, const RcaCompilerOptions *options, const char *const *paths)
{
    RcaCompiler *compiler = rca_compiler_new(options);
    if (compiler == NULL)
        return complain(EXIT_FAILED, "out of memory");
    while (rca_compiler_step(compiler) == COMPILER_WORKING)
        continue;
    int status = source->errors == 0 ? EXIT_DONE : EXIT_FAILED;
    if (source->errors > 0)
        fprintf(stderr, "%u ERROR%s; nothing was written.\n", source->errors,
                source->errors == 1 ? "" : "S");
    for (; status == EXIT_DONE && *paths != NULL; paths++)
        status = write_output(compiler, *paths) ? EXIT_DONE : EXIT_USAGE;
    rca_compiler_free(compiler);
    return status;
}

int compile_main(const Options *options)
{
    if (options->word_count == 0)
        return complain(EXIT_USAGE, "compile needs a program file; try tsbasic --help");
    Source source = {.path = options->words[0]};
    RcaCompilerOptions wanted = {
        .memory_limit = MEMORY_LIMIT, .line_at = line_at, .report = report, .context = &source};
    char *usual = usual_output(source.path);
    const char *const usual_paths[] = {usual, NULL};
    const char *const *paths = options->outputs[0] != NULL ? options->outputs : usual_paths;

    int status = EXIT_USAGE;
    if (take_target(options, &wanted.target) && take_outputs(source.path, paths, &wanted.forms))
        status = read_source(&source);
    if (status == EXIT_DONE)
        status = compile(&source, &wanted, paths);
    free(usual);
    free(source.lines);
    program_text_free(&source.program);
    return status;
}
