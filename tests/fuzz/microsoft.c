/* Microsoft's program files. Random bytes would seldom have sound links, so the input is also made
 * into a program: its first byte picks the heading, and each CR in the rest ends a line. */
#include <string.h>

#include "interp/dialects/microsoft/untokenise.h"
#include "interp/program_reader.h"
#include "tests/fuzz/target.h"

static void require_lines(const Buffer *text)
{
    REQUIRE(text->length > 0 && text->bytes[text->length - 1] == '\n');
    for (size_t i = 0; i < text->length; i++) {
        const uint8_t byte = (uint8_t)text->bytes[i];
        REQUIRE(byte != 0 && byte != '\r' && byte <= '~');
        REQUIRE((i > 0 && text->bytes[i - 1] != '\n') || (byte >= '0' && byte <= '9'));
    }
}

/* What is read must be read again as it is. */
static void read_as(const Dialect *dialect, const void *bytes, size_t length)
{
    ProgramText program;
    if (program_read(dialect, bytes, length, &program)) {
        ProgramText again;
        REQUIRE(program_read(dialect, program.text, program.length, &again));
        REQUIRE(again.line_count == program.line_count);
        program_text_free(&again);
    } else {
        REQUIRE(program.why[0] != '\0');
    }
    program_text_free(&program);
}

static void check_file(const uint8_t *bytes, size_t length)
{
    static const FileFormats releases[] = {{.untokenise = microsoft_untokenise_8k},
                                           {.untokenise = microsoft_untokenise_extended},
                                           {.untokenise = microsoft_untokenise_cpm}};
    for (size_t i = 0; i < COUNT_OF(releases); i++) {
        Buffer text = {0};
        char why[BASIC_WHY_MAX] = "";
        const TokenResult result = releases[i].untokenise(bytes, length, &text, why);
        if (result >= TOKENS_BORROWED)
            require_lines(&text);
        else
            REQUIRE(text.length == 0 && (why[0] == '\0') == (result == TOKENS_NOT_OURS));
        buffer_free(&text);
    }
    const Dialect *owner = program_tokenised_for(bytes, length);
    if (owner != NULL)
        read_as(owner, bytes, length);
}

static void check_as_lines(const uint8_t *bytes, size_t length)
{
    static const char *const headings[] = {"\xFF", "\xD3\xD3\xD3T",
                                           "\xD3\xD3\xD3\xD3\xD3\xD3\xD3\xD3\xD3\xD3T"};
    const char *heading = headings[bytes[0] % COUNT_OF(headings)];
    Buffer file = {0};
    buffer_add(&file, heading, strlen(heading));
    for (size_t at = 1; at < length;) {
        const uint8_t *end = memchr(bytes + at, '\r', length - at);
        const size_t size = end != NULL ? (size_t)(end - bytes) - at : length - at;
        const size_t link = 0x6000 + file.length + size + 5;
        const uint8_t start[] = {(uint8_t)link, (uint8_t)(link >> 8), (uint8_t)at,
                                 (uint8_t)(at >> 8)};
        buffer_add(&file, start, sizeof start);
        buffer_add(&file, bytes + at, size);
        buffer_add_byte(&file, '\0');
        at += size + 1;
    }
    do
        buffer_add(&file, "\0", 2 - file.length % 2);
    while (file.length % (bytes[0] >= 0x80 ? 128 : 4) != 0);
    check_file((const uint8_t *)file.bytes, file.length);
    buffer_free(&file);
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    (void)target;
    check_file(bytes, length);
    if (length > 0)
        check_as_lines(bytes, length);

    /* The same bytes, as a text whose lines may be continued. */
    Dialect continuing = *dialect_find("bazic");
    continuing.formats.continues_lines = true;
    read_as(&continuing, bytes, length);
}

static const Sample seeds[] = {
    SAMPLE(
        "\0\x82I\xF0\x12\xCE\x0F\x0A:\x91\"A\n\x1A\";\xFF\x96(I)\r\x8BI\xCF\x0E\x0A\0:\xA2\x83\r"),
    SAMPLE("\x81X\xF0\x1D\xCD\xCC\x4C\x7D\xF2\x1F\xC2\x68\x21\xA2\xDA\x0F\x49\x82\xF2\x0C\1\2\r"
           "\xBF:\xFF\xAA:\xB4\xF2\x12:\x8F\xDBHI\r\x84 \"1:\",2:\n\x81\r"),
    SAMPLE("\1\x81I\xAC"
           "1\x9E"
           "5\r\x96\xC5(A$,2)\r\x8E HI\r"),
    SAMPLE("\xFE\x0B\x1D\x2B\xC1\x5B\xF7\x85\x1F\x21\x12\x1A\xF1\x7E\x60\xBC"
           "\xB7\xB2\x8B\xAA\xB2\x0D\xAC\xC0\xDE\x2A\x87\x9D\x23\xD9\x1A"),
    SAMPLE("10 A=1:\n\r\0B=2\r\n20 PRINT \"A\n\rB\"\n\r\n\r\r\n"),
    {0},
};

static const Sample words[] = {SAMPLE("\r\n"),
                               SAMPLE("\n\r"),
                               SAMPLE(":\xA2"),
                               SAMPLE(":\x8F\xDB"),
                               SAMPLE("\x1D"),
                               SAMPLE("\x1F"),
                               {0}};

const FuzzTarget microsoft_target = {"microsoft", run, seeds, words};
