/* A dialect: the input is a typist's script, which enters, runs and edits programs. */
#include <limits.h>
#include <string.h>

#include "interp/program_reader.h"
#include "tests/fuzz/target.h"
#include "tests/support/typist.h"

void require_round_trip(const Dialect *dialect, const char *text)
{
    Typist typist;
    typist_begin(&typist, dialect);
    typist.patience = INT32_MAX;
    REQUIRE(typist_load(&typist, text, strlen(text)));
    char *loaded = typist_program(&typist);
    REQUIRE(strcmp(loaded, text) == 0);
    free(loaded);
    typist_end(&typist);

    ProgramText program;
    REQUIRE(program_read(dialect, text, strlen(text), &program));
    REQUIRE(strcmp(program.text, text) == 0);
    REQUIRE(program.warning_count == 0);
    program_text_free(&program);
}

/* A first line such as /KIN 2 picks the same language at another precision. */
static const Dialect *choose_kin(const Dialect *first, const uint8_t *bytes, size_t length)
{
    static const char word[] = "/KIN ";
    if (length < sizeof word || memcmp(bytes, word, strlen(word)) != 0)
        return first;
    unsigned count = bytes[strlen(word)] % '0';
    for (size_t i = 0; dialect_at(i) != NULL; i++) {
        if (dialect_is_kin(first, dialect_at(i)) && count-- == 0)
            return dialect_at(i);
    }
    return first;
}

static bool is_ascii(const char *text)
{
    while (*text >= ' ' && *text < '\x7F')
        text += 1 + (text[1] == '\n');
    return *text == '\0';
}

static void begin(Typist *typist, const Dialect *dialect)
{
    typist_begin(typist, dialect);
    /* Counting allocations makes vectors grow exactly, so ASan sees stale pointers into them. */
    basic_fail_allocation(typist->basic, LONG_MAX);
    typist->log = getenv("FUZZ_SHOW") != NULL ? stderr : NULL;
}

/* Where a run is cut into slices must make no difference to what it prints. */
static void require_same_in_slices(const Dialect *dialect, const char *script, size_t length,
                                   uint64_t digest)
{
    Typist typist;
    begin(&typist, dialect);
    typist.budget = 1;
    typist.patience = typist.stamina;
    typist_type(&typist, script, length);
    REQUIRE(typist.is_disturbed || typist.digest == digest);
    typist_end(&typist);
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    const Dialect *dialect = choose_kin(target->dialect, bytes, length);
    Typist typist;
    begin(&typist, dialect);
    typist_type(&typist, (const char *)bytes, length);
    char *text = typist_program(&typist);
    typist_end(&typist);
    if (!typist.is_disturbed)
        require_same_in_slices(dialect, (const char *)bytes, length, typist.digest);
    /* Other bytes need not be UTF-8, and the reader would take them for Latin-1. */
    if (is_ascii(text))
        require_round_trip(dialect, text);
    free(text);
}

FuzzTarget dialect_target(const Dialect *dialect)
{
    return (FuzzTarget){dialect_name(dialect), run, .dialect = dialect};
}
