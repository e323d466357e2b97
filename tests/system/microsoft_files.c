/* Microsoft's program files by each way in, and Altair Disk BASIC's disks. */
#include <string.h>

#include <sodium.h>

#include "tests/support/microsoft_files.h"
#include "tests/support/operator.h"
#include "tests/support/talk.h"
#include "tests/support/web_client.h"

/* 10 PRINT 6*7 and 20 END */
static Capture answer(void)
{
    return tokenised("\xFF", LINES_OF(TOKENS("\x91 \x17\xF4\x18"), TOKENS("\x81")));
}

static const char *path_of(const char *name, const void *bytes, size_t length)
{
    return folder_write_bytes(folder_new(), name, bytes, length);
}

static void run_takes_it_whatever_the_usual_dialect(void **state)
{
    (void)state;
    const Capture file = answer();
    const char *path = path_of("A.BAS", file.bytes, file.length);
    assert_contains(run_tsbasic(NULL, WORDS("run", path)).out, " 42");
    assert_contains(run_tsbasic(NULL, WORDS("run", "--dialect", "auto", path)).out, " 42");
    assert_contains(run_tsbasic(NULL, WORDS("run", "--dialect", "altair", path)).out, " 42");

    const Capture disk = tokenised("\xFF", LINES_OF(TOKENS("\x91"), TOKENS("\x9E")));
    const Ran ran = run_tsbasic(
        NULL, WORDS("run", "--dialect", "altair", path_of("B.BAS", disk.bytes, disk.length)));
    assert_status(ran, 2);
    assert_contains(ran.err, "line 20 has LPRINT");
}

static void it_comes_in_by_import_as_text_and_from_the_page(void **state)
{
    (void)state;
    const Capture file = filled_out(answer());
    const char *path = path_of("one.bas", file.bytes, file.length);
    TestServer *server = test_server_start(WORDS("--web", "127.0.0.1:0"));
    operator_enrols(server, "ann");
    operator_does(server, test_format("file import ann %s", path));
    operator_does(server, test_format("file import ann %s --name TWO --kind text", path));

    char data[256];
    sodium_bin2base64(data, sizeof data, (const uint8_t *)file.bytes, file.length,
                      sodium_base64_VARIANT_ORIGINAL);
    Client *page = web_user(server, "ann", USUAL_PASSWORD);
    web_say(page, test_format("{'data':'%s','name':'three.bas','type':'upload'}", data));
    assert_contains(web_expect_text(page, "stored,refused"), "stored");
    for (const char *const *name = WORDS("ONE", "TWO", "THREE"); *name != NULL; name++) {
        client_type(page, test_format("/RUN %s", *name));
        client_expect(page, " 42");
    }
}

static Ran import(const TestServer *server, const AltairImage *image, const char *options)
{
    return operator_tries(server,
                          test_format("--json file import ann %s%s",
                                      path_of("a.DSK", image->bytes, image->length), options));
}

static const char *row(const char *name, const char *kind)
{
    return test_format("\"name\": \"%s\", \"kind\": \"%s\"", name, kind);
}

static void a_disk_of_either_size_gives_its_files(void **state)
{
    (void)state;
    static const size_t lengths[] = {ALTAIR_FULL_SIZE, ALTAIR_MINIDISK};
    const Capture program = filled_out(answer());
    const char *notes = test_repeat("1 POUND OF FLOUR\r\n", 400);
    const char *records = test_format("%256s%s", "", test_repeat("R", 256));
    for (size_t i = 0; i < LENGTH_OF(lengths); i++) {
        const TestServer *server = test_server_start(NULL);
        operator_enrols(server, "ann");
        AltairImage image = altair_image_new(lengths[i]);
        for (int copy = 0; copy < 9; copy++)
            altair_image_add(&image, test_format("ANS %d", copy), ALTAIR_SEQUENTIAL, program.bytes,
                             program.length);
        altair_image_add(&image, "LISTED", ALTAIR_SEQUENTIAL, "\r\n10 PRINT 1\r\n", 14);
        altair_image_add(&image, "NOTES", ALTAIR_SEQUENTIAL, notes, strlen(notes));
        altair_image_add(&image, "RECORDS", ALTAIR_RANDOM, records, strlen(records));
        const Ran ran = import(server, &image, "");
        assert_status(ran, 0);
        assert_contains(ran.out, row("ANS-8", "program"));
        assert_contains(ran.out, row("LISTED", "program"));
        assert_contains(ran.out, row("NOTES", "text"));
        assert_contains(ran.out, row("RECORDS", "data"));
        assert_string_equal(talk_export(server, "ann", "ANS-8").out, "10 PRINT 6*7\n20 END\n");
        assert_string_equal(talk_export(server, "ann", "NOTES").out, notes);
        assert_string_equal(talk_export(server, "ann", "RECORDS").out, records + 256);
        assert_contains(user_types(user_arrives(server, "ann"), "/RUN ANS-0"), " 42");
    }
}

static void damage_to_a_disk_costs_only_the_files_that_it_touches(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    AltairImage image = altair_image_new(ALTAIR_FULL_SIZE);
    assert_contains(import(server, &image, "").err, "it is blank");
    altair_image_add(&image, "CIRCLE", ALTAIR_SEQUENTIAL, "A", 1)[5] = 6;
    altair_image_add(&image, "ASTRAY", ALTAIR_SEQUENTIAL, "A", 1)[5] = 77;
    altair_image_add(&image, "TOO FULL", ALTAIR_SEQUENTIAL, "A", 1)[3] = 129;
    for (const char *const *name = WORDS("A", "B", "C"); *name != NULL; name++)
        altair_image_add(&image, *name, ALTAIR_SEQUENTIAL, "A", 1);
    assert_contains(import(server, &image, " --dialect bazic").err, "not for bazic");
    const Ran ran = import(server, &image, "");
    assert_status(ran, 1);
    assert_int_equal(count_in(ran.out, "chain of sectors"), 3);
    assert_string_equal(talk_export(server, "ann", "C").out, "A");

    memset(image.bytes, 0xE5, image.length);
    assert_contains(import(server, &image, "").err, "cpmtools");
    image.length = 256256;
    assert_contains(import(server, &image, "").err, "cpmtools");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(run_takes_it_whatever_the_usual_dialect),
        TEST(it_comes_in_by_import_as_text_and_from_the_page),
        TEST(a_disk_of_either_size_gives_its_files),
        TEST(damage_to_a_disk_costs_only_the_files_that_it_touches),
    };
    return RUN_TESTS(tests, argc, argv);
}
