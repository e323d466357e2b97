/* Listing, uploading and downloading through a page's connection. */
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "tests/support/web_client.h"

#define WEB "--web", "127.0.0.1:0"
#define HELLO "10 PRINT 111*3\n20 END\n"

static void send_file(Client *page, const char *name, const char *text, const char *more)
{
    const size_t size = sodium_base64_encoded_len(strlen(text), sodium_base64_VARIANT_ORIGINAL);
    const char *data = sodium_bin2base64(test_memory(size), size, (const uint8_t *)text,
                                         strlen(text), sodium_base64_VARIANT_ORIGINAL);
    web_say(page, test_format("{'data':'%s','name':'%s','type':'upload'%s}", data, name, more));
}

static const char *upload(Client *page, const char *name, const char *text)
{
    send_file(page, name, text, "");
    return web_expect_text(page, "stored,refused");
}

static Capture receive_file(Client *page, const char *expected_name)
{
    Capture file = {0};
    for (bool has_more = true; has_more;) {
        const char *name = NULL;
        const char *data = NULL;
        int more = 0;
        assert_int_equal(json_unpack(web_expect(page, "download,refused"), "{ss ss sb}", "name",
                                     &name, "data", &data, "more", &more),
                         0);
        uint8_t piece[8192];
        size_t length = 0;
        assert_int_equal(sodium_base642bin(piece, sizeof piece, data, strlen(data), NULL, &length,
                                           NULL, sodium_base64_VARIANT_ORIGINAL),
                         0);
        assert_string_equal(name, expected_name);
        capture_add(&file, piece, length);
        has_more = more;
    }
    return file;
}

static const char *long_program(int lines)
{
    Capture text = {0};
    for (int i = 1; i <= lines; i++) {
        const char *line = test_format("%d REM %060d\n", i, i);
        capture_add(&text, line, strlen(line));
    }
    return text.bytes;
}

static TestServer *server_with_ann(const char *const *arguments)
{
    TestServer *server = test_server_start(words_join(WORDS(WEB), arguments));
    test_server_add_user(server, "ann", "open sesame");
    return server;
}

static void a_file_is_stored_listed_run_and_fetched(void **state)
{
    (void)state;
    Client *page = web_user(test_server_start(WORDS(WEB)), "GUEST", NULL);
    assert_string_equal(upload(page, "hello.bas",
                               "\xEF\xBB\xBF"
                               "20 END\r\n10 PRINT 111*3\r\n"),
                        "{'type':'stored','name':'HELLO','dialect':'alpha16','notes':[]}");
    web_say(page, "{'type':'list'}");
    assert_string_equal(web_expect_text(page, "list"),
                        "{'type':'list','files':[{'name':'HELLO','kind':'program','size':22}]}");
    web_say(page, "{'type':'download','name':'HELLO'}");
    assert_string_equal(receive_file(page, "HELLO.bas").bytes, HELLO);
    client_command(page, "/LOAD HELLO");
    assert_contains(client_command(page, "RUN"), "333");
}

static void a_file_is_replaced_only_when_that_is_asked_for(void **state)
{
    (void)state;
    Client *page = web_user(test_server_start(WORDS(WEB)), "GUEST", NULL);
    upload(page, "a.bas", HELLO);
    assert_contains(upload(page, "A.txt", "10 END\n"), "'exists':true");
    assert_contains(client_command(page, "/SHOW A"), "111*3");
    send_file(page, "a.bas", "10 END\n", ",'replace':true");
    web_expect(page, "stored");
    assert_lacks(client_command(page, "/SHOW A"), "111*3");
}

static void an_upload_gets_an_allowed_dialect_that_suits_it(void **state)
{
    (void)state;
    static const char game[] =
        "REM A GAME\nNEW\nl0 CLEAR\n20 PRINT MID$(\"A\",1);111*3\n99999 END\n";
    TestServer *server = server_with_ann(NULL);
    Client *page = web_user(server, "ann", "open sesame");
    const char *said = upload(page, "game.bas", game);
    assert_contains(said, "'dialect':'altair','notes':['Line 3 of the file: ");
    assert_contains(said, "','Line 5 of the file: ");
    page->prompt = "OK\r\n";
    client_command(page, "/LOAD GAME");
    assert_contains(client_command(page, "RUN"), "333");

    assert_status(test_server_admin(server, NULL, WORDS("user", "set", "ann", "--dialects", "rca")),
                  0);
    assert_contains(upload(page, "other.bas", game), "'dialect':'rca'");
}

static void data_keeps_its_ending_where_names_have_extensions(void **state)
{
    (void)state;
    static const char *const files[][3] = {
        {"inv.bas", "10 REM", "INV"},           {"inv.dat", "1,2", "INV.DAT"},
        {"game.txt", "10 REM", "GAME"},         {"notes.any", "A NOTE", "NOTES"},
        {"notes.txt", "ANOTHER", "NOTES"},      {"OUT.DAT.txt", "3,4", "OUT.DAT"},
        {"inv.doc", "HOW TO USE IT", "INV.DOC"}};
    TestServer *server = server_with_ann(NULL);
    Client *page = web_user(server, "ann", "open sesame");
    page->prompt = "Ok\r\n";
    client_command(page, "DIALECT mbasic");
    for (size_t i = 0; i < LENGTH_OF(files); i++) {
        send_file(page, files[i][0], files[i][1], ",'kind':'any','replace':true");
        assert_contains(web_expect_text(page, "stored,refused"),
                        test_format("'name':'%s'", files[i][2]));
    }
}

static void a_program_that_comes_back_keeps_its_precision(void **state)
{
    (void)state;
    Client *page = web_user(test_server_start(WORDS(WEB)), "GUEST", NULL);
    page->prompt = "READY\r\n";
    client_command(page, "/DIALECT bazic14");
    assert_contains(upload(page, "a.bas", HELLO), "'dialect':'bazic14'");
    client_command(page, "/DIALECT bazic");
    assert_contains(upload(page, "a (1).bas", HELLO), "'dialect':'bazic14'");
    send_file(page, "a.bas", "10 END\n", ",'replace':true");
    assert_contains(web_expect_text(page, "stored"), "'dialect':'bazic14'");
    assert_contains(upload(page, "b.bas", "20 END\n"), "'dialect':'bazic'");
}

static void any_name_lands_among_the_users_own_files(void **state)
{
    (void)state;
    TestServer *server = server_with_ann(NULL);
    assert_status(test_server_admin(server, NULL, WORDS("user", "set", "ann", "--librarian")), 0);
    Client *page = web_user(server, "ann", "open sesame");
    assert_contains(upload(page, "../x/$a.bas", HELLO), "'name':'A'");
    assert_contains(upload(page, "b (1).bas", HELLO), "'name':'B-(1)'");
    assert_contains(upload(page, "c\\u00e9\\u001bd", HELLO), "'name':'CE-D'");
    assert_contains(upload(page, "$", HELLO), "'type':'refused'");
    assert_contains(client_command(page, "/CATALOG"), "3 files");
}

static void what_cannot_be_stored_is_refused_with_the_cause(void **state)
{
    (void)state;
    TestServer *server = server_with_ann(WORDS("--set", "users.disk_quota=16K"));
    Client *page = web_open(server);
    web_say(page, "{'type':'list'}");
    assert_contains(web_expect_text(page, "refused,list"), "log in first");
    assert_contains(upload(page, "a", HELLO), "log in first");
    assert_contains(upload(page, "a", long_program(1000)), "log in first");
    client_log_in(page, "ann", "open sesame");
    client_expect_prompt(page);

    assert_contains(upload(page, "a", "Dear Sir,\nThis is a letter.\n"), "not stored");
    assert_contains(upload(page, "a", ""), "no program lines");
    assert_contains(upload(page, "a", long_program(1000)), "disk quota of 16384");
    assert_contains(upload(page, "a", test_repeat("X", 1024 * 1024 + 1)), "limit of 1048576");
    web_say(page, "{'type':'upload','name':'a','data':'!!'}");
    assert_contains(web_expect_text(page, "refused"), "base64");
    web_say(page,
            test_format("{'type':'upload','name':'a','data':[%s0]}", test_repeat("[],", 9999)));
    assert_contains(web_expect_text(page, "refused"), "not a sound upload");
    web_say(page, "{'type':'download','name':'NONE'}");
    assert_contains(web_expect_text(page, "refused"), "no file called NONE");
    web_say(page, "{'type':'download','name':'A B'}");
    assert_contains(web_expect_text(page, "refused"), "not the name of a file");
    assert_contains(client_command(page, "/CATALOG"), "0 files");
}

static void transfers_go_on_beside_a_program_that_floods_the_screen(void **state)
{
    (void)state;
    TestServer *server = server_with_ann(NULL);
    Client *page = web_user(server, "ann", "open sesame");
    client_send(page, "10 PRINT 111*3\r20 GOTO 10\rRUN\r");
    client_expect(page, "333");
    assert_contains(upload(page, "long.bas", long_program(5000)), "'stored'");
    web_say(page, "{'type':'download','name':'LONG'}");
    const Ran exported = test_server_admin(server, NULL, WORDS("file", "export", "ann", "LONG"));
    assert_string_equal(receive_file(page, "LONG.bas").bytes, exported.out);
    assert_string_equal(exported.out, long_program(5000));
    web_say(page, "{'type':'break'}");
    client_expect_prompt(page);
    assert_contains(client_command(page, "LIST"), "GOTO 10");
}

static void a_file_that_the_users_own_program_is_writing_is_not_read(void **state)
{
    (void)state;
    Client *page = web_open(test_server_start(WORDS(WEB, "--set", "server.dialect=bazic")));
    client_log_in(page, "GUEST", NULL);
    client_send(page, "10 CREATE \"F\",1\r20 OPEN #1,\"F\"\r30 WRITE #1,7\r40 PRINT 111*3\r"
                      "50 INPUT A\r60 CLOSE #1\r70 PRINT 111*4\rRUN\r");
    client_expect(page, "333");
    web_say(page, "{'type':'download','name':'F'}");
    assert_contains(web_expect_text(page, "download,refused"), "F is being written");
    client_type(page, "1");
    client_expect(page, "444");
    web_say(page, "{'type':'download','name':'F'}");
    assert_int_equal(receive_file(page, "F.dat").length, 256);
}

static long statistic(const TestServer *server, const char *name)
{
    const char *json = test_server_admin(server, NULL, WORDS("--json", "stats")).out;
    const char *figure = strstr(json, test_format("\"%s\"", name));
    assert_non_null(figure);
    return strtol(strchr(figure, ':') + 1, NULL, 10);
}

static void a_download_waits_for_its_reader_and_is_counted_until_it_ends(void **state)
{
    (void)state;
    TestServer *server = server_with_ann(NULL);
    const char *data = test_repeat("0123456789abcdef", (size_t)128 * 1024);
    assert_status(
        test_server_admin(server, data,
                          WORDS("file", "import", "ann", "-", "--name", "A/B", "--kind", "data")),
        0);
    Client *page = web_user(server, "ann", "open sesame");
    const long before = statistic(server, "memory_bytes");
    web_say(page, "{'type':'download','name':'A/B'}");
    assert_string_equal(receive_file(page, "A_B.dat").bytes, data);
    assert_int_equal(statistic(server, "memory_bytes"), before);

    web_say(page, "{'type':'download','name':'A/B'}");
    web_say(page, "{'type':'list'}");
    assert_contains(web_expect_text(page, "refused,list"), "still on its way");
    WAIT_UNTIL(statistic(server, "memory_bytes") > before + 1024L * 1024);
    client_close(page);
    WAIT_UNTIL(statistic(server, "memory_bytes") <= before);
}

static void a_guest_who_leaves_in_mid_upload_leaves_nothing(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const char *program = long_program(9000);
    for (int i = 0; i < 4; i++) {
        Client *page = web_user(server, "GUEST", NULL);
        if (i == 0)
            web_send_frame(page, FRAME_TEXT, program, strlen(program));
        else
            send_file(page, "a", program, "");
        test_pause(10 * i);
        client_close(page);
    }
    WAIT_UNTIL(statistic(server, "memory_bytes") == 0);
    WAIT_UNTIL(statistic(server, "guest_disk_bytes") == 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_file_is_stored_listed_run_and_fetched),
        TEST(a_file_is_replaced_only_when_that_is_asked_for),
        TEST(an_upload_gets_an_allowed_dialect_that_suits_it),
        TEST(data_keeps_its_ending_where_names_have_extensions),
        TEST(a_program_that_comes_back_keeps_its_precision),
        TEST(any_name_lands_among_the_users_own_files),
        TEST(what_cannot_be_stored_is_refused_with_the_cause),
        TEST(transfers_go_on_beside_a_program_that_floods_the_screen),
        TEST(a_file_that_the_users_own_program_is_writing_is_not_read),
        TEST(a_download_waits_for_its_reader_and_is_counted_until_it_ends),
        TEST(a_guest_who_leaves_in_mid_upload_leaves_nothing),
    };
    return RUN_TESTS(tests, argc, argv);
}
