/* Program files as people have them, by each way in: `run`, `admin file import`, and tapes. */
#include <string.h>

#include "tests/support/program_forms.h"
#include "tests/support/talk.h"

typedef struct {
    const char *name;
    const char *scratch;
    const char *read_tape; /* NULL if it has no command for that */
    size_t longest;
} Manner;

static const Manner manners[] = {
    {"alpha16", "CLEAR", "TAPE", 72}, {"bazic", "SCR", NULL, 165}, {"m6800", "NEW", "LOAD", 72},
    {"rca", "NEW", NULL, 80},         {"lll", "SCR", "PTAPE", 72},
};

static const char *write_file(const char *folder, Capture file)
{
    return folder_write_bytes(folder, "prog.bas", file.bytes, file.length);
}

static Ran import(const TestServer *server, const char *owner, const char *path, const char *name,
                  const char *kind)
{
    return test_server_admin(server, NULL,
                             words_join(WORDS("file", "import", owner, path, "--name", name),
                                        kind != NULL ? WORDS("--kind", kind) : NULL));
}

static void assert_prints(const char *printed, const ProgramForm *form, const Manner *manner)
{
    if (strstr(printed, test_format("%s\r\n", form->printed)) == NULL)
        test_fail("%s, in %s, printed: %s", form->name, manner->name, printed);
}

static const char *load_mounted_tape(Client *client, const Manner *manner)
{
    return talk(client, manner->read_tape != NULL ? manner->read_tape : "/LOAD TAPE");
}

static void load_terminal_tape(Client *client, const Manner *manner, Capture tape)
{
    client_type(client, manner->read_tape);
    client_expect(client, "\x11");
    for (size_t i = 0; i < tape.length; i++) {
        /* Telnet sends a byte of all holes twice. */
        const char twice[] = {tape.bytes[i], tape.bytes[i]};
        client_send_bytes(client, twice, tape.bytes[i] == '\xFF' ? 2 : 1);
    }
}

static void run_takes_every_form(void **state)
{
    (void)state;
    const char *folder = folder_new();
    ProgramForm form;
    for (size_t i = 0; program_form_at(i, &form); i++) {
        const char *path = write_file(folder, form.file);
        for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
            const Ran ran = run_tsbasic(NULL, WORDS("run", "--dialect", manner->name, path));
            assert_status(ran, 0);
            assert_string_equal(ran.err, "");
            /* RCA's END leaves an empty line. */
            assert_string_equal(
                ran.out,
                test_format(strcmp(manner->name, "rca") == 0 ? "%s\n\n" : "%s\n", form.printed));
        }
    }
}

static void import_and_a_mounted_tape_take_every_form(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
        Client *client = talk_add_user(server, manner->name);
        ProgramForm form;
        for (size_t i = 0; program_form_at(i, &form); i++) {
            const char *path = write_file(server->folder, form.file);
            const Ran imported = import(server, manner->name, path, "PROG", NULL);
            assert_status(imported, 0);
            assert_string_equal(imported.err, "");
            assert_prints(talk(client, "/LOAD PROG\nRUN"), &form, manner);
            talk(client, manner->scratch);

            assert_status(import(server, manner->name, path, "TAPE", "text"), 0);
            load_mounted_tape(client, manner);
            assert_prints(talk(client, "RUN"), &form, manner);
            talk(client, manner->scratch);
        }
    }
}

static void a_terminals_reader_takes_every_form_of_one_byte_frames(void **state)
{
    (void)state;
    static const char trailer[32];
    const TestServer *server = test_server_start(NULL);
    for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
        if (manner->read_tape == NULL)
            continue;
        Client *client = talk_add_user(server, manner->name);
        client_type(client, "/MOUNT TTY");
        client_expect(client, "own reader");
        ProgramForm form;
        for (size_t i = 0; program_form_at(i, &form); i++) {
            if (form.is_utf16)
                continue;
            capture_add(&form.file, trailer, sizeof trailer);
            load_terminal_tape(client, manner, form.file);
            client_expect(client, "\x13");
            assert_prints(talk(client, "RUN"), &form, manner);
            talk(client, manner->scratch);
        }
    }
}

static void a_refusal_has_file_line_and_cause_and_changes_nothing(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
        Client *client = talk_add_user(server, manner->name);
        talk(client, "7 PRINT \"KEPT\"\n8 END\n/SAVE PROG");
        const char *before = talk_export(server, manner->name, "PROG").out;
        BadProgram bad;
        for (size_t i = 0; bad_program_at(i, &bad); i++) {
            if (!bad.is_refused)
                continue;
            const char *path = write_file(server->folder, bad.file);
            const Ran ran = run_tsbasic(NULL, WORDS("run", "--dialect", manner->name, path));
            const Ran imported = import(server, manner->name, path, "PROG", NULL);
            assert_status(ran, 2);
            assert_status(imported, 1);
            assert_string_equal(ran.out, "");
            for (const char *const *said = WORDS(ran.err, imported.err); *said != NULL; said++) {
                assert_contains(*said, test_format("prog.bas:%u: ", bad.line));
                assert_contains(*said, bad.cause);
            }
            assert_status(import(server, manner->name, path, "TAPE", "text"), 0);
            const char *said = load_mounted_tape(client, manner);
            assert_contains(said, test_format("Line %u of TAPE: ", bad.line));
            assert_contains(said, bad.cause);
        }
        assert_string_equal(talk_export(server, manner->name, "PROG").out, before);
        assert_contains(talk(client, "RUN"), "KEPT\r\n");
    }
}

static void a_bad_line_is_named_and_the_rest_runs(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const Manner *manner = &manners[0];
    Client *client = talk_add_user(server, manner->name);
    BadProgram bad;
    for (size_t i = 0; bad_program_at(i, &bad); i++) {
        if (bad.is_refused)
            continue;
        const char *path = write_file(server->folder, bad.file);
        const Ran ran = run_tsbasic(NULL, WORDS("run", "--dialect", manner->name, path));
        const Ran imported = import(server, manner->name, path, "PROG", NULL);
        assert_status(ran, 0);
        assert_status(imported, 0);
        assert_contains(ran.out, "KEPT");
        for (const char *const *said = WORDS(ran.err, imported.err); *said != NULL; said++) {
            assert_contains(*said, test_format("prog.bas:%u: ", bad.line));
            assert_contains(*said, bad.cause);
        }
        assert_contains(talk(client, "/LOAD PROG\nRUN"), "KEPT\r\n");
        talk(client, manner->scratch);
        assert_status(import(server, manner->name, path, "TAPE", "text"), 0);
        assert_contains(load_mounted_tape(client, manner),
                        test_format("Line %u of TAPE: ", bad.line));
        assert_contains(talk(client, "RUN"), "KEPT\r\n");
        talk(client, manner->scratch);
    }

    client_type(client, "/MOUNT TTY");
    client_expect(client, "own reader");
    Capture tape = {0};
    static const char text[] = "REM GAME\r\nNEW\r\n10000 END\r\n1 PRINT 6*7\r\n2 END\r\n\x1A";
    capture_add(&tape, text, strlen(text));
    load_terminal_tape(client, manner, tape);
    client_expect(client, "Line 3 of the tape: A line number must be");
    assert_contains(talk(client, "RUN"), " 42");
}

static void a_tape_from_another_dialect_keeps_the_lines_that_fit(void **state)
{
    (void)state;
    Client *client = talk_add_user(test_server_start(NULL), "altair");
    talk(client, "1 PRINT 6*7\n2 END\n10000 END\n/SAVE TAPE\n/DIALECT alpha16");
    talk(client, "CLEAR");
    assert_contains(talk(client, "TAPE"), "Line 3 of TAPE: ");
    assert_contains(talk(client, "RUN"), " 42");
}

#define MICROSOFT "NEW\n10 READ A$:PRINT MID$(A$,2)\n20 DATA \aHIT\n"

static void auto_picks_an_allowed_dialect_and_says_which(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const char *game = folder_write(server->folder, "game.bas", MICROSOFT);
    const char *sums = folder_write(server->folder, "sums.bas", "10 A=6\\!A*7\n");
    const Ran ran = run_tsbasic(NULL, WORDS("run", "--dialect", "auto", game));
    assert_status(ran, 0);
    assert_string_equal(ran.out, "HIT\n");
    assert_contains(ran.err, "a program in altair");
    assert_contains(run_tsbasic(NULL, WORDS("run", game)).err, "give --dialect altair");
    assert_status(run_tsbasic(NULL, WORDS("run", "--dialect", "auto")), 2);

    const char *const *both = WORDS("file", "import", "ann", game, sums, "--dialect", "auto");
    test_server_add_user(server, "ann", "open sesame");
    const char *said = test_server_admin(server, NULL, both).out;
    assert_contains(said, "GAME for ann: altair program");
    assert_contains(said, "SUMS for ann: bazic program");

    assert_status(
        test_server_admin(server, NULL,
                          WORDS("user", "set", "ann", "--dialects", "alpha16,altair,bazic12")),
        0);
    assert_status(test_server_admin(server, NULL, WORDS("dialect", "disable", "altair")), 0);
    said = test_server_admin(server, NULL, both).out;
    assert_lacks(said, "altair");
    assert_contains(said, "SUMS for ann: bazic12 program");
}

static void auto_gives_a_program_that_comes_back_its_own_precision(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = talk_add_user(server, "alpha16");
    for (const char *const *name = WORDS("bazic10", "bazic12", "bazic14"); *name != NULL; name++) {
        talk(client, test_format("/DIALECT %s", *name));
        talk(client, test_format("10 PRINT 1/3\n20 REM %s\n/SAVE %s", *name, *name));
        const char *text = talk_export(server, "alpha16", *name).out;
        const char *const files[][2] = {{"COPY", text}, {*name, test_format("%s30 END\n", text)}};
        for (size_t i = 0; i < LENGTH_OF(files); i++)
            assert_contains(test_server_admin(server, files[i][1],
                                              WORDS("file", "import", "alpha16", "-", "--name",
                                                    files[i][0], "--dialect", "auto"))
                                .out,
                            test_format(": %s program", *name));
        talk(client, "/UNSAVE COPY");
    }
}

static void a_line_that_is_repeated_is_named(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
        Client *client = talk_add_user(server, manner->name);
        const char *path = folder_write(server->folder, "prog.bas", "1 REM\n1 END\n");
        assert_contains(run_tsbasic(NULL, WORDS("run", "--dialect", manner->name, path)).err,
                        "prog.bas:2: Line 1 is there twice");
        assert_contains(import(server, manner->name, path, "PROG", NULL).err,
                        "prog.bas:2: Line 1 is there twice");
        assert_status(import(server, manner->name, path, "TAPE", "text"), 0);
        assert_contains(load_mounted_tape(client, manner), "Line 2 of TAPE: Line 1 is there twice");
    }
}

static void an_empty_file_is_remarked_on(void **state)
{
    (void)state;
    const TestServer *server = test_server_new(NULL);
    const char *path = folder_write(server->folder, "empty.bas", "");
    assert_contains(run_tsbasic(NULL, WORDS("run", path)).err, "no program lines");
    const Ran imported = import(server, "$", path, "EMPTY", NULL);
    assert_status(imported, 1);
    assert_contains(imported.err, "no program lines");
}

static void assert_round_trip(const TestServer *server, const char *owner, const char *name,
                              const char *new_name)
{
    const Ran before = talk_export(server, owner, name);
    const char *path = folder_write_bytes(server->folder, "out", before.out, before.out_length);
    assert_status(import(server, owner, path, new_name, NULL), 0);
    const Ran after = talk_export(server, owner, new_name);
    assert_true(before.out_length > 0);
    assert_int_equal(after.out_length, before.out_length);
    assert_memory_equal(after.out, before.out, before.out_length);
}

/* Tidying makes the longest line that can be typed longer still. */
static void export_then_import_gives_the_same_program(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
        Client *client = talk_add_user(server, manner->name);
        talk(client, test_format("1REM%s\n002 let  a = 1  \n3 print \"Caf\xC3\xA9 \xC3\xBF\t \"\n"
                                 "4 PRINT \"A \xE2\x80\x9Cq\xE2\x80\x9D\"\n5 END\n/SAVE PROG",
                                 test_repeat("X", manner->longest - 4)));
        assert_contains(talk_export(server, manner->name, "PROG").out, "XXXX");
        assert_round_trip(server, manner->name, "PROG", "COPY");
        assert_contains(talk(client, "/LOAD COPY\nRUN"), "Caf\xC3\xA9 \xC3\xBF");
    }
}

static void export_then_import_gives_the_same_data(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    talk(talk_add_user(server, "bazic"),
         "CREATE \"D\",20\\OPEN #1,\"D\"\\WRITE #1,1.5,\"AB\",-7\\CLOSE #1");
    assert_round_trip(server, "bazic", "D", "COPY");
    talk(talk_add_user(server, "m6800"), "1 OPEN #3,D,O\n2 PRINT #3,9,8\n3 CLOSE #3\nRUN");
    assert_round_trip(server, "m6800", "D", "D");
    talk(talk_add_user(server, "rca"), "1 DOUT D\n2 PR 9\n3 CLOSE\n4 END\nRUN");
    assert_round_trip(server, "rca", "D", "D");
}

static void a_program_that_is_put_back_keeps_its_dialect(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = talk_add_user(server, "alpha16");
    talk(client, "/DIALECT bazic\n10 A=6\\!A*7\n/SAVE PROG\n/DIALECT alpha16");
    assert_round_trip(server, "alpha16", "PROG", "PROG");
    assert_contains(talk(client, "/LOAD PROG\nRUN"), " 42\r\n");
}

static void typed_utf8_is_rubbed_out_a_character_at_a_time(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    for (const Manner *manner = manners; manner < manners + LENGTH_OF(manners); manner++) {
        talk(client, test_format("/DIALECT %s", manner->name));
        talk(client, "1 PRINT \"<\xC3\xA9\xC3\xA8\b\xE2\x82\xAC\x7F\xF0\x9F\x98\x80\b>\"\n2 END");
        assert_contains(talk(client, "RUN"), "<\xC3\xA9>\r\n");
        talk(client, manner->scratch);
    }
}

static void settings_saved_on_windows_load(void **state)
{
    (void)state;
    static const char latin1[] = "[server]\r\nbanner = CAF\xC9\r\n";
    Capture utf16 = {0};
    capture_add(&utf16, "\xFF\xFE", 2);
    for (const char *next = latin1; *next != '\0'; next++)
        capture_add(&utf16, (char[]){*next, '\0'}, 2);
    const char *folder = folder_new();
    for (const char *const *path =
             WORDS(folder_write(folder, "ansi", latin1),
                   folder_write(folder, "mark", "\xEF\xBB\xBF[server]\r\nbanner = CAF\xC3\x89"),
                   folder_write_bytes(folder, "wide", utf16.bytes, utf16.length));
         *path != NULL; path++) {
        const TestServer *server = test_server_start(WORDS("--config", *path));
        assert_contains(client_expect(client_connect(server, CLIENT_LINE), "USER: "),
                        "CAF\xC3\x89");
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(run_takes_every_form),
        TEST(import_and_a_mounted_tape_take_every_form),
        TEST(a_terminals_reader_takes_every_form_of_one_byte_frames),
        TEST(a_refusal_has_file_line_and_cause_and_changes_nothing),
        TEST(a_bad_line_is_named_and_the_rest_runs),
        TEST(a_tape_from_another_dialect_keeps_the_lines_that_fit),
        TEST(auto_picks_an_allowed_dialect_and_says_which),
        TEST(auto_gives_a_program_that_comes_back_its_own_precision),
        TEST(a_line_that_is_repeated_is_named),
        TEST(an_empty_file_is_remarked_on),
        TEST(export_then_import_gives_the_same_program),
        TEST(export_then_import_gives_the_same_data),
        TEST(a_program_that_is_put_back_keeps_its_dialect),
        TEST(typed_utf8_is_rubbed_out_a_character_at_a_time),
        TEST(settings_saved_on_windows_load),
    };
    return RUN_TESTS(tests, argc, argv);
}
