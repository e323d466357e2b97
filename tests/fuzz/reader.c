/* The program reader: the input is a file, text or tokenised, and every dialect reads it. */
#include <string.h>

#include "interp/program_reader.h"
#include "interp/text/program.h"
#include "tests/fuzz/target.h"
#include "tests/support/typist.h"

static void require_tidy(const ProgramText *program)
{
    size_t lines = 0;
    REQUIRE(strlen(program->text) == program->length && strchr(program->text, '\r') == NULL);
    for (const char *line = program->text; *line != '\0'; line++) {
        const size_t length = strcspn(line, "\n");
        REQUIRE(length <= STORED_LINE_MAX && line[length] == '\n');
        REQUIRE(lines < program->line_count && program->origins[lines++] > 0);
        line += length;
    }
    REQUIRE(lines == program->line_count);
}

/* What an import accepts must load, and what is then saved must come back as it is. */
static void require_loads(const Dialect *dialect, const ProgramText *program)
{
    Typist typist;
    typist_begin(&typist, dialect);
    typist.patience = INT32_MAX;
    REQUIRE(typist_load(&typist, program->text, program->length));
    char *text = typist_program(&typist);
    typist_end(&typist);
    require_round_trip(dialect, text);
    free(text);
}

static void read_as(const Dialect *dialect, const uint8_t *bytes, size_t length)
{
    ProgramText program;
    const bool is_program = program_read(dialect, bytes, length, &program);
    if (is_program) {
        require_tidy(&program);
        require_loads(dialect, &program);
    }
    REQUIRE((program.why[0] == '\0') == (is_program && program.warning_count == 0));
    program_text_free(&program);
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    (void)target;
    REQUIRE(program_choose_dialect(&(DialectWishes){DIALECTS_ALL, .present = dialect_at(0)}, bytes,
                                   length)
                .dialect != NULL);
    for (size_t i = 0; dialect_at(i) != NULL; i++) {
        dialect_recognises_data(dialect_at(i), bytes, length);
        if (dialect_leads_kin(dialect_at(i)))
            read_as(dialect_at(i), bytes, length);
    }
}

static const Sample seeds[] = {
    SAMPLE("#!/usr/bin/env tsbasic\r\n020\tprint \"caf\xE9\"\r\n\r\n10 REM\r\n\x1A\x1A\x1A"),
    SAMPLE("\xEF\xBB\xBF"
           "10 PRINT\xC2\xA0\xE2\x80\x9CHI\xE2\x80\x9D\r10 END"),
    SAMPLE("\xFF\xFE"
           "1\0 \0R\0E\0M\0=\xD8\0\xDE\r\0\n\0"),
    SAMPLE("\xFE\xFF\0"
           "1\0 \0E\0N\0D\0\n"),
    SAMPLE("\0\0\0\xB1\x30\xA0\xC5\x4E\x44\x8D\x0A\xFF\xFF\0\0\0"),
    SAMPLE("\x0A\x0A\0 \x82\"\xE9\"1\r\x09\x14\0 \x88\x9A\x0A\0\r\x07\x1E\0\xA0\x8F\xA0\r\x01"),
    SAMPLE("\x03\x02HI\x10\0\0\0\x41\x01"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\xEF\xBB\xBF"),
    SAMPLE("\xE2\x80\x9C"),
    SAMPLE("\xE2\x80\x9D"),
    SAMPLE("\xE2\x80\x99"),
    SAMPLE("\xC2\xA0"),
    SAMPLE("\r\n"),
    SAMPLE("\r\x01"),
    SAMPLE("\x1A"),
    SAMPLE("\n65535 "),
    SAMPLE("\nEOF\n"),
    SAMPLE("\"{00}\""),
    SAMPLE("REM"),
    SAMPLE("DATA"),
    SAMPLE("                                "),
    {0},
};

const FuzzTarget reader_target = {"reader", run, seeds, words, "tests/dialects/*/[dip]*.bas"};
