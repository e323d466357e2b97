#include "tests/fuzz/samples.h"

#include <glob.h>
#include <limits.h>
#include <string.h>

#include "config/settings.h"
#include "interp/dialects/dialect.h"

enum {
    FILE_MAX = 1024 * 1024
};

typedef struct {
    TakeSample take;
    void *context;
    unsigned kin;
} Cases;

void samples_from_files(const char *pattern, TakeSample take, void *context)
{
    glob_t found;
    if (glob(pattern, GLOB_BRACE, NULL, &found) != 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        size_t length = 0;
        char *bytes = text_file_read(found.gl_pathv[i], FILE_MAX, &length);
        REQUIRE(bytes != NULL);
        take(context, found.gl_pathv[i], (Sample){bytes, length});
        free(bytes);
    }
    globfree(&found);
}

static void take_list(const Sample *list, TakeSample take, void *context)
{
    for (; list != NULL && list->bytes != NULL; list++)
        take(context, "built in", *list);
}

/* A program is typed, then RUN, then its input. */
static void take_case(void *context, const char *path, Sample sample)
{
    const Cases *cases = context;
    const char *suffix = strrchr(path, '.');
    char input_path[PATH_MAX];
    snprintf(input_path, sizeof input_path, "%.*s.in", (int)(suffix - path), path);
    size_t length = 0;
    char *input = text_file_read(input_path, FILE_MAX, &length);

    char *script = NULL;
    FILE *stream = open_memstream(&script, &length);
    REQUIRE(stream != NULL);
    if (cases->kin > 0)
        fprintf(stream, "/KIN %u\n", cases->kin);
    fwrite(sample.bytes, 1, sample.length, stream);
    if (strcmp(suffix, ".bas") == 0)
        fprintf(stream, "RUN\n%s", input != NULL ? input : "");
    fclose(stream);
    cases->take(cases->context, path, (Sample){script, length});
    free(script);
    free(input);
}

void samples_seeds(const FuzzTarget *target, TakeSample take, void *context)
{
    char pattern[PATH_MAX];
    take_list(target->seeds, take, context);
    if (target->seed_files != NULL) {
        snprintf(pattern, sizeof pattern, "%s/%s", TSBASIC_SOURCE, target->seed_files);
        samples_from_files(pattern, take, context);
    }
    Cases cases = {take, context, 0};
    for (size_t i = 0; target->dialect != NULL && dialect_at(i) != NULL; i++) {
        if (!dialect_is_kin(target->dialect, dialect_at(i)))
            continue;
        snprintf(pattern, sizeof pattern, "%s/tests/dialects/%s/*.{bas,keys}", TSBASIC_SOURCE,
                 dialect_name(dialect_at(i)));
        samples_from_files(pattern, take_case, &cases);
        cases.kin++;
    }
}

void samples_findings(const FuzzTarget *target, TakeSample take, void *context)
{
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/tests/fuzz/findings/%s/*", TSBASIC_SOURCE, target->name);
    samples_from_files(pattern, take, context);
}

void samples_words(const FuzzTarget *target, TakeSample take, void *context)
{
    take_list(target->words, take, context);
    if (target->dialect == NULL)
        return;
    const Syntax *syntax = &target->dialect->syntax;
    for (const Keyword *entry = syntax->keywords; entry->name != NULL; entry++)
        take(context, "keyword", (Sample){entry->name, strlen(entry->name)});
    for (const Builtin *entry = syntax->builtins; entry->name != NULL; entry++)
        take(context, "function", (Sample){entry->name, strlen(entry->name)});
    for (const Operator *entry = syntax->operators; entry->name != NULL; entry++)
        take(context, "operator", (Sample){entry->name, strlen(entry->name)});
}
