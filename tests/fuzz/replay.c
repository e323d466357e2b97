/* Runs the targets with no fuzzer, so it builds with any compiler.
 *
 *   fuzz_replay                        every target, on its seeds and its kept findings
 *   fuzz_replay TARGET [FILE]...       one target, on those or on the files
 *   fuzz_replay --list                 prints the targets' names
 *   fuzz_replay --prepare TARGET DIR   writes the dictionary and the seeds for libFuzzer */
#include <limits.h>
#include <string.h>

#include "tests/fuzz/samples.h"

typedef struct {
    FuzzTarget target;
    const char *folder;
    size_t count;
} Replay;

static void run_sample(void *context, const char *name, Sample sample)
{
    Replay *replay = context;
    /* A block of just that size lets ASan see a read past the end. */
    uint8_t *bytes = malloc(sample.length > 0 ? sample.length : 1);
    REQUIRE(bytes != NULL);
    memcpy(bytes, sample.bytes, sample.length);
    fprintf(stderr, "%s: %s\n", replay->target.name, name);
    replay->target.run(&replay->target, bytes, sample.length);
    replay->count++;
    free(bytes);
}

static void run_kept(FuzzTarget target)
{
    Replay replay = {target};
    samples_seeds(&target, run_sample, &replay);
    REQUIRE(replay.count > 0);
    samples_findings(&target, run_sample, &replay);
    if (target.finish != NULL)
        target.finish();
}

static FILE *create(const char *folder, const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    if (file == NULL) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    return file;
}

static void write_seed(void *context, const char *name, Sample sample)
{
    Replay *replay = context;
    char seed_name[NAME_MAX];
    (void)name;
    snprintf(seed_name, sizeof seed_name, "seeds/%zu", replay->count++);
    FILE *file = create(replay->folder, seed_name);
    fwrite(sample.bytes, 1, sample.length, file);
    REQUIRE(fclose(file) == 0);
}

static void write_word(void *file, const char *name, Sample sample)
{
    (void)name;
    fputc('"', file);
    for (size_t i = 0; i < sample.length; i++)
        fprintf(file, "\\x%02X", (uint8_t)sample.bytes[i]);
    fputs("\"\n", file);
}

static void prepare(FuzzTarget target, const char *folder)
{
    Replay replay = {target, folder};
    samples_seeds(&target, write_seed, &replay);
    samples_findings(&target, write_seed, &replay);
    FILE *file = create(folder, "dictionary");
    samples_words(&target, write_word, file);
    REQUIRE(fclose(file) == 0);
}

int main(int argc, char **argv)
{
    FuzzTarget target;
    if (argc == 1) {
        for (size_t i = 0; target_at(i, &target); i++)
            run_kept(target);
    } else if (strcmp(argv[1], "--list") == 0) {
        for (size_t i = 0; target_at(i, &target); i++)
            puts(target.name);
    } else if (strcmp(argv[1], "--prepare") == 0 && argc == 4) {
        prepare(target_named(argv[2]), argv[3]);
    } else if (argc == 2) {
        run_kept(target_named(argv[1]));
    } else {
        Replay replay = {target_named(argv[1])};
        for (int i = 2; i < argc; i++)
            samples_from_files(argv[i], run_sample, &replay);
        REQUIRE(replay.count > 0);
    }
    return EXIT_SUCCESS;
}
