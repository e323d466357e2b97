/* Runs the cases in one dialect's folder: cases DIALECT [PATTERN]
 *
 *   NAME.bas   a program for `tsbasic run`, with NAME.in, if there is one, as its input
 *   NAME.keys  or all that is typed at the terminal that `tsbasic run` is with no file
 *   NAME.out   what either prints
 *
 * The exit status must be 1 for those named in the folder's failing.txt, one to a line, and 0 for
 * the rest.
 *
 * The comparison ignores control characters, blanks at the ends of lines, and empty lines at the
 * start and the end. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/folder.h"
#include "tests/support/process.h"

static const char *dialect;

static const char *tidy(const char *bytes, size_t length)
{
    char *text = test_memory(length + 2);
    size_t kept = 0;
    for (size_t i = 0; i <= length; i++) {
        const unsigned char byte = i < length ? (unsigned char)bytes[i] : '\n';
        while (byte == '\n' && kept > 0 && text[kept - 1] == ' ')
            kept--;
        if (byte == '\n' ? kept > 0 : byte >= ' ' && byte != '\x7F')
            text[kept++] = (char)byte;
    }
    while (kept > 0 && text[kept - 1] == '\n')
        kept--;
    text[kept] = '\0';
    return text;
}

static void compare(const char *path, const char *expected, const char *got)
{
    size_t line = 1;
    size_t start = 0;
    for (size_t i = 0; expected[i] == got[i]; i++) {
        if (got[i] == '\0')
            return;
        if (got[i] == '\n') {
            line++;
            start = i + 1;
        }
    }
    test_fail("%s differs from line %zu.\n--- expected\n%.600s\n--- got\n%.600s", path, line,
              expected + start, got + start);
}

static int expected_status(const char *path)
{
    const char *list = test_format("%s/failing.txt", dialect);
    return path_exists(list) && strstr(test_format("\n%s", capture_file(list).bytes),
                                       test_format("\n%s\n", strrchr(path, '/') + 1)) != NULL;
}

static void run_case(void **state)
{
    const char *path = *state;
    const char *suffix = strrchr(path, '.');
    const char *stem = test_format("%.*s", (int)(suffix - path), path);
    const bool is_program = strcmp(suffix, ".bas") == 0;
    const char *input_path = is_program ? test_format("%s.in", stem) : path;
    const Capture input = path_exists(input_path) ? capture_file(input_path) : (Capture){0};

    const Ran ran =
        run_command(input.bytes, input.length,
                    WORDS(TSBASIC_BINARY, "run", "--dialect", dialect, is_program ? path : NULL));
    assert_status(ran, expected_status(path));
    const Capture expected = capture_file(test_format("%s.out", stem));
    compare(path, tidy(expected.bytes, expected.length), tidy(ran.out, ran.out_length));
}

int main(int argc, char **argv)
{
    char *pattern = NULL;
    glob_t found;
    if (argc < 2 || chdir(TSBASIC_SOURCE "/tests/dialects") != 0 ||
        asprintf(&pattern, "%s/*.{bas,keys}", argv[1]) < 0 ||
        glob(pattern, GLOB_BRACE, NULL, &found) != 0) {
        fputs("Usage: cases DIALECT [PATTERN], for a dialect that has cases\n", stderr);
        free(pattern);
        return EXIT_FAILURE;
    }
    dialect = argv[1];
    struct CMUnitTest *tests = calloc(found.gl_pathc, sizeof *tests);
    if (tests == NULL)
        abort();
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        tests[i] = (struct CMUnitTest){strrchr(path, '/') + 1, run_case, NULL, test_clean_up, path};
    }
    test_prepare(argv[2]);
    const int failures = _cmocka_run_group_tests(dialect, tests, found.gl_pathc, NULL, NULL);
    free(tests);
    globfree(&found);
    free(pattern);
    return test_status(failures);
}
