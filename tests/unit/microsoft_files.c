/* Microsoft's tokenised, protected and cassette files, and continued lines. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "interp/dialects/microsoft/constants.h"
#include "interp/dialects/microsoft/untokenise.h"
#include "interp/program_reader.h"
#include "tests/support/microsoft_files.h"

#define DISK "\xFF"
#define CASSETTE_8K \
    "\xD3\xD3\xD3"  \
    "A"
#define CASSETTE_EXTENDED                      \
    "\xD3\xD3\xD3\xD3\xD3\xD3\xD3\xD3\xD3\xD3" \
    "A"

typedef TokenResult (*Untokenise)(const uint8_t *, size_t, Buffer *, char[BASIC_WHY_MAX]);

typedef struct {
    TokenResult result;
    const char *text;
    char why[BASIC_WHY_MAX];
} Listing;

static Listing list(Untokenise untokenise, Capture file)
{
    Buffer text = {0};
    Listing listing = {0};
    listing.result = untokenise((const uint8_t *)file.bytes, file.length, &text, listing.why);
    buffer_add_byte(&text, '\0');
    listing.text = test_format("%s", text.bytes);
    buffer_free(&text);
    return listing;
}

static void free_program(void *program)
{
    program_text_free(program);
}

static ProgramText *read_as(const Dialect *dialect, const void *bytes, size_t length)
{
    ProgramText *program = test_memory(sizeof *program);
    test_defer(free_program, program);
    program_read(dialect, bytes, length, program);
    return program;
}

static void each_release_gets_the_text_that_it_would_take(void **state)
{
    (void)state;
    static const struct {
        TokenLine line;
        const char *cpm, *extended; /* NULL if it is the same */
    } cases[] = {
        {TOKENS("\x82I\xF0\x12\xCE\x0F\x0A"), "FOR I=1 TO 10", "FORI=1TO10"},
        {TOKENS("\x8B"
                "A\xCF\x0E\x22\x00:\xA2\x91\xFF\x96(\x1C\x00\x1A)"),
         "IF A THEN 34 ELSE PRINT CHR$(6656)", "IFATHEN34ELSEPRINTCHR$(6656)"},
        {TOKENS("A\xF0\x0B\x0F\x00\xF2\x0C\xFF\xFF\xF3\xD3"
                "B(\xD2\x11(\x11))"),
         "A=&O17+&HFFFF-FNB(USR0(0))"},
        {TOKENS("\xB4\xF2 \x12:\xB5 :\x8F\xDBit's \"\x91"), "WHILE 1:WEND 'it's \"{91}",
         "{?B4}+ 1:{?B5} 'it's \"{91}"},
        {TOKENS("\x84 \"a:\",b'\x11:\x8F"
                "ARK"),
         "DATA \"a:\",b'{11}:REM ARK", "DATA \"a:\",b'{11}:REMARK"},
        {TOKENS("\x91\"\x1A\x91\x1B\n\"\n\"B\":\n\x81"),
         "PRINT\"\"{1A91}\"\x1B\"{0A}\"\" {0A}\"B\":{0A}END"},
        {TOKENS("\xBE \x11:\xBD:\xE0"), "{?BE} 0:SYSTEM:{?E0}", "MOUNT 0:UNLOAD:{?E0}"},
        {TOKENS(" \x16"), " :5"},
        {TOKENS(" "), " :"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Capture file = tokenised(DISK, LINES_OF(cases[i].line, TOKENS("\x81")));
        const char *extended = cases[i].extended != NULL ? cases[i].extended : cases[i].cpm;
        assert_string_equal(list(microsoft_untokenise_cpm, file).text,
                            test_format("10 %s\n20 END\n", cases[i].cpm));
        assert_string_equal(list(microsoft_untokenise_extended, file).text,
                            test_format("10 %s\n20 END\n", extended));
    }
}

static const char *spelt(MicrosoftRelease release, uint64_t stored)
{
    char *text = test_memory(CONSTANT_TEXT_SIZE);
    microsoft_spell_constant(release, stored, stored > UINT32_MAX, text);
    return text;
}

static void constants_are_spelt_as_list_spells_them(void **state)
{
    (void)state;
    static const struct {
        uint64_t stored;
        const char *text;
    } cases[] = {
        {0x00123456, "0!"},
        {0x81400000, "1.5"},
        {0x8A7A0000, "1000!"},
        {0x94742400, "1E+06"},
        {0x7D4CCCCD, ".1"},
        {0x7703126E, ".001"}, /* one unit short, as the original may read it */
        {0x6A210FB0, "1.5E-07"},
        {0x9516B438, "1234567!"},
        {0x9818967F, "9999999!"},
        {0xE449F2CD, "1E+30"}, /* three units over, likewise */
        {0xFF7FFFFF, "170141170000000000000000000000000000000!"},
        {0x8100000000000000, "1#"},
        {0x841F333333333333, "9.95#"},
        {0x82490FDAA22168C2, "3.141592653589793#"},
        {0x4B669594BEC44DE1, "1D-16"},
        {0xB60E1BC9BF040000, "1D+16"},
        {0xB87FFFFFFFFFFFFF, "72057594037927935#"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++)
        assert_string_equal(spelt(MICROSOFT_CPM, cases[i].stored), cases[i].text);
    assert_string_equal(spelt(MICROSOFT_EXTENDED, 0x7703126F), "1E-03");
    assert_string_equal(spelt(MICROSOFT_8K, 0x8A7A0000), "1000");
}

static void a_single_keeps_its_value_unless_six_digits_all_but_do(void **state)
{
    (void)state;
    for (uint64_t stored = 0x01000000; stored <= UINT32_MAX; stored += 0x0003C6EF) {
        char text[CONSTANT_TEXT_SIZE];
        microsoft_spell_constant(MICROSOFT_CPM, stored, false, text);
        const double read = ldexp(strtod(text, NULL), 152 - (int)(stored >> 24));
        const double fraction = (double)((stored & 0xFFFFFF) | 0x800000);
        size_t digits = 0;
        for (const char *c = text + strspn(text, "-.0"); strchr("E!", *c) == NULL; c++)
            digits += *c != '.';
        assert_true((read < 0) == ((stored & 0x800000) != 0));
        assert_true(fabs(fabs(read) - fraction) <= (digits > 6 ? 0.5 : 6.5));
        assert_true(digits < 8 || strchr(text, '!') != NULL);
    }
}

static void the_release_that_wrote_a_file_has_the_best_claim(void **state)
{
    (void)state;
    static const Untokenise releases[] = {microsoft_untokenise_8k, microsoft_untokenise_extended,
                                          microsoft_untokenise_cpm};
    const struct {
        Capture file;
        MicrosoftRelease writer;
    } cases[] = {
        {tokenised(DISK, LINES_OF(TOKENS("\x91"))), MICROSOFT_EXTENDED},
        {filled_out(tokenised(DISK, LINES_OF(TOKENS("\x91")))), MICROSOFT_CPM},
        {tokenised(DISK, LINES_OF(TOKENS("\xBB"))), MICROSOFT_CPM},
        {filled_out(tokenised(DISK, LINES_OF(TOKENS("\xBE")))), MICROSOFT_EXTENDED},
        {filled_out(tokenised(DISK, LINES_OF(TOKENS("\x91\xFF\xAE(\x11)")))), MICROSOFT_EXTENDED},
        {filled_out(tokenised(CASSETTE_EXTENDED, LINES_OF(TOKENS("\x91")))), MICROSOFT_EXTENDED},
        {tokenised(CASSETTE_8K, LINES_OF(TOKENS("\x96"))), MICROSOFT_8K},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        for (size_t j = 0; j < LENGTH_OF(releases); j++)
            assert_int_equal(list(releases[j], cases[i].file).result == TOKENS_READ,
                             j == cases[i].writer);
    }
}

static void the_release_with_lower_disk_tokens_is_known_by_them(void **state)
{
    (void)state;
    const Capture file = filled_out(
        tokenised(DISK, LINES_OF(TOKENS("\xBF"), TOKENS("A\xF0\xFF\xAA(A$)\xF2\xFF\xAB(B$)"))));
    assert_contains(list(microsoft_untokenise_cpm, file).text, "A=CVI(A$)+CVS(B$)");
}

static void a_protected_file_is_decoded(void **state)
{
    (void)state;
    /* As BASIC-80 5.21 saved it. */
    static const char saved[] = "\xFE\x0B\x1D\x2B\xC1\x5B\xF7\x85\x1F\x21\x12\x1A\xF1\x7E\x60\xBC"
                                "\xB7\xB2\x8B\xAA\xB2\x0D\xAC\xC0\xDE\x2A\x87\x9D\x23\xD9\x1A";
    assert_string_equal(read_as(dialect_find("altair"), saved, sizeof saved - 1)->text,
                        "10 PRINT \"KEEP OUT\"\n20 GOTO 10\n");
    assert_string_equal(read_as(dialect_find("mbasic"), saved, sizeof saved - 1)->text,
                        "10 {FE}PRINT \"KEEP OUT\"\n20 GOTO 10\n");
}

static void an_8k_cassette_has_its_own_tokens(void **state)
{
    (void)state;
    const Capture file = tokenised(CASSETTE_8K, LINES_OF(TOKENS("\x81I\xAC"
                                                                "1\x9E"
                                                                "5"),
                                                         TOKENS("\x96\xC5(A$,2)")));
    assert_string_equal(read_as(dialect_find("altair"), file.bytes, file.length)->text,
                        "10 FORI=1TO5\n20 PRINTMID$(A$,2)\n");
    assert_contains(list(microsoft_untokenise_cpm, file).text, "10 FOR I=1 TO 5\n");
}

static void what_does_not_fit_8k_basic_is_named(void **state)
{
    (void)state;
    static const struct {
        TokenLine line;
        const char *lack;
    } cases[] = {
        {TOKENS("\x8B"
                "A\xCF\x81:\xA2\x81"),
         "line 20 has ELSE."},
        {TOKENS("SCORE\xF0\x12"), "a name with OR in it, SCORE"},
        {TOKENS("A%\xF0\x12"), "the sign %"},
        {TOKENS("A\xF0\x0C\x01\x00"), "a constant with &"},
        {TOKENS("A\xF0\x1F\0\0\0\0\0\0\0\x81"), "double precision"},
        {TOKENS("\x91\"\n\""), "the byte 0A"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Capture file = tokenised(DISK, LINES_OF(TOKENS("\x91"), cases[i].line));
        const ProgramText *program = read_as(dialect_find("altair"), file.bytes, file.length);
        assert_null(program->text);
        assert_contains(program->why, cases[i].lack);
    }
    const Capture fits = tokenised(DISK, LINES_OF(TOKENS("A\xF0\x1D\0\0\x7A\x8A:\n\x91 A:\x8F\xDB"
                                                         "50%")));
    assert_string_equal(read_as(dialect_find("altair"), fits.bytes, fits.length)->text,
                        "10 A=1000: PRINT A:REM50%\n");
    assert_contains(read_as(dialect_find("rca"), fits.bytes, fits.length)->why, "not rca");
}

static void damage_is_told_and_text_is_not_mistaken(void **state)
{
    (void)state;
    const Dialect *altair = dialect_find("altair");
    const Capture file =
        tokenised(DISK, LINES_OF(TOKENS("\x91"), TOKENS("\x91"), TOKENS("\x91"), TOKENS("\x81")));
    assert_contains(read_as(altair, file.bytes, file.length - 4)->why, "cut short");
    assert_int_equal(read_as(altair, file.bytes, file.length - 4)->line_count, 3);
    assert_int_equal(read_as(altair, file.bytes, file.length - 1)->line_count, 4);
    file.bytes[1 + 3 * 6]++;
    const ProgramText *program = read_as(altair, file.bytes, file.length);
    assert_int_equal(program->line_count, 4);
    assert_contains(program->why, "damaged just after line 30");

    static const TokenLine texts[] = {
        TOKENS("\xFF\xFF\xFF"
               "10 END\r\n\0\0\0\0"),
        TOKENS("\xFF\xFE"
               "1\0"
               "0\0 \0E\0N\0D\0\n\0\0\0\0\0"),
        TOKENS("\xFE\xFF\0"
               "1\0"
               "0\0 \0E\0N\0D\0\n\0\0\0\0"),
    };
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        assert_string_equal(read_as(altair, texts[i].bytes, texts[i].length)->text, "10 END\n");
}

static void where_lines_may_continue_only_a_pair_ends_one(void **state)
{
    (void)state;
    static const struct {
        TokenLine file;
        const char *text;
    } cases[] = {
        {TOKENS("10 A=1:\n\r\0B=2\r\n20 END\r\n"), "10 A=1:{0A}B=2\n20 END\n"},
        {TOKENS("10 REM\n20 A\n\r\n\r\r\n30 END\n"), "10 REM{0A}20 A{0A}{0A}\n30 END\n"},
        {TOKENS("10 PRINT \"A\n\rB\"\n\r\"C\"\r\n"), "10 PRINT \"A\"{0A}\"B\" {0A}\"C\"\n"},
        {TOKENS("\n10 REM\n\r\n20 END\r\n"), "10 REM{0A}\n20 END\n"},
        {TOKENS("10 REM\n\r\n\r20 REM\r30 REM\n40 END"), "10 REM\n20 REM\n30 REM\n40 END\n"},
    };
    Dialect dialect = *dialect_find("bazic");
    dialect.formats.continues_lines = true;
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const ProgramText *program = read_as(&dialect, cases[i].file.bytes, cases[i].file.length);
        assert_string_equal(program->text, cases[i].text);
        assert_string_equal(read_as(&dialect, program->text, program->length)->text, cases[i].text);
    }
    assert_int_equal(read_as(&dialect, cases[0].file.bytes, cases[0].file.length)->origins[1], 3);

    static const char mixed[] = "REM A HEADING\n10 REM\n20 END\r\n";
    assert_string_equal(read_as(&dialect, mixed, strlen(mixed))->text, "10 REM{0A}20 END\n");
    assert_contains(read_as(&dialect, mixed, strlen(mixed))->why, "Line 10 goes on past an LF");
    assert_int_equal(read_as(dialect_find("altair"), mixed, strlen(mixed))->line_count, 2);
    Scanner scanner = {" {0A}{0A} B", 0, &dialect.syntax.scan};
    assert_int_equal(scan_peek(&scanner), 'B');
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_release_gets_the_text_that_it_would_take),
        TEST(constants_are_spelt_as_list_spells_them),
        TEST(a_single_keeps_its_value_unless_six_digits_all_but_do),
        TEST(the_release_that_wrote_a_file_has_the_best_claim),
        TEST(the_release_with_lower_disk_tokens_is_known_by_them),
        TEST(a_protected_file_is_decoded),
        TEST(an_8k_cassette_has_its_own_tokens),
        TEST(what_does_not_fit_8k_basic_is_named),
        TEST(damage_is_told_and_text_is_not_mistaken),
        TEST(where_lines_may_continue_only_a_pair_ends_one),
    };
    return RUN_TESTS(tests, argc, argv);
}
