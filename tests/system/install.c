/* `cmake --install` and the Debian package, each into a temporary folder. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "terminals/page/files.h"
#include "tests/support/web_client.h"

static const char *output_of(const char *const *command)
{
    const Ran ran = run_command(NULL, 0, command);
    assert_status(ran, 0);
    return test_format("%s%s", ran.out, ran.err);
}

static const char *text_of(const char *folder, const char *name)
{
    return capture_file(test_format("%s/%s", folder, name)).bytes;
}

static const char *install_in(const char *prefix)
{
    output_of(WORDS(tool_or_skip("cmake"), "--install", TSBASIC_BUILD, "--prefix", prefix));
    return prefix;
}

static void assert_names_no_checkout(const char *path)
{
    const Capture file = capture_file(path);
    assert_null(memmem(file.bytes, file.length, TSBASIC_SOURCE "/", strlen(TSBASIC_SOURCE "/")));
}

static void assert_serves_the_page(TestServer *server)
{
    const char *script =
        web_fetch(web_connect(server), "GET /page.js HTTP/1.1\r\nHost: localhost\r\n\r\n");
    if (page_file("page.js") != NULL)
        assert_contains(script, "attachCustomKeyEventHandler");
    else
        assert_contains(script, "built without");
}

static void assert_serves_from_anywhere(const char *program, const char *settings)
{
    TestServer *server = test_server_new(NULL);
    const int log = open(server->log_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    server->process = process_start(WORDS("env", "-C", folder_new(), program, "serve", "--config",
                                          settings, "--data", server->data, "--set",
                                          test_format("backup.folder=%s/backups", server->folder),
                                          "--listen", "127.0.0.1:0", "--web", "127.0.0.1:0"),
                                    -1, log, log);
    close(log);
    test_server_expect_log(server, " is ready");
    server->port = (int)strtol(test_server_expect_log(server, "on 127.0.0.1:"), NULL, 10);

    test_server_expect_log(server, "backed up to");
    Client *client = client_guest(server);
    client_command(client, "10 CALL (2,6,7,S,D,P,Q)");
    client_command(client, "20 PRINT P");
    assert_contains(client_command(client, "RUN"), " 42");
    assert_contains(client_command(client, "CATALOG $"), "alpha16");
    assert_serves_the_page(server);
    test_server_stop(server);
}

static void an_installed_copy_serves_from_anywhere(void **state)
{
    (void)state;
    const char *prefix = install_in(test_format("%s/a prefix", folder_new()));
    assert_serves_from_anywhere(test_format("%s/bin/tsbasic", prefix),
                                test_format("%s/etc/tsbasic.conf", prefix));
    assert_contains(text_of(prefix, "include/tsbasic_routine.h"), "TsbModule");
    assert_contains(text_of(prefix, "share/doc/tsbasic/docs/install.md"), "systemctl");
    assert_contains(text_of(prefix, "share/doc/tsbasic/examples/sshd.conf"),
                    test_format("ForceCommand \"%s/bin/tsbasic\" attach", prefix));
}

static void installing_again_keeps_the_operators_settings(void **state)
{
    (void)state;
    const char *prefix = install_in(folder_new());
    folder_write(prefix, "etc/tsbasic.conf", "# Mine.\n");
    assert_string_equal(text_of(install_in(prefix), "etc/tsbasic.conf"), "# Mine.\n");
}

static void systemd_accepts_the_unit(void **state)
{
    (void)state;
    const char *analyze = tool_or_skip("systemd-analyze");
    const char *prefix = install_in(folder_new());
    const char *unit = test_format("%s/lib/systemd/system/tsbasic.service", prefix);
    assert_lacks(output_of(WORDS(analyze, "verify", "--man=no", unit)), "tsbasic");
    const char *const lines[] = {"\nType=notify\n", "\nUser=tsbasic\n",
                                 "\nSupplementaryGroups=dialout\n", "\nStateDirectoryMode=0750\n",
                                 test_format("serve --config \"%s/etc/tsbasic.conf\"\n", prefix)};
    for (size_t i = 0; i < LENGTH_OF(lines); i++)
        assert_contains(capture_file(unit).bytes, lines[i]);
}

static void the_manual_page_is_sound_and_has_every_option(void **state)
{
    (void)state;
    const char *man = tool_or_skip("man");
    const char *page = test_format("%s/share/man/man1/tsbasic.1", install_in(folder_new()));
    const Ran ran = run_command(NULL, 0, WORDS("env", "LC_ALL=C", man, "--warnings", "-l", page));
    assert_status(ran, 0);
    if (strstr(ran.out, "minimized") != NULL)
        test_skip("this system's man shows no pages");
    assert_string_equal(ran.err, "");
    assert_lacks(ran.out, "@");

    const char *usage = run_tsbasic(NULL, WORDS("--help")).out;
    const char *end = strstr(usage, "\n\n");
    for (const char *at = usage; (at = strstr(at + 1, "--")) != NULL && at < end;)
        assert_contains(ran.out, test_format("%.*s", (int)strcspn(at, " ]\n"), at));
}

/* The package. */

static const char *make_package(void)
{
    tool_or_skip("dpkg-shlibdeps");
    tool_or_skip("file");
    const char *folder = folder_new();
    const char *settings = TSBASIC_BUILD "/CPackConfig.cmake";
    const char *cpack = tool_or_skip("cpack");
    const mode_t mask = umask(077);
    /* Told of Make, it would first run that, in a build that other tests are using. */
    output_of(WORDS(cpack, "--config", settings, "-B", folder, "-D",
                    "CPACK_DEBIAN_FILE_NAME=tsbasic.deb", "-D", "CPACK_CMAKE_GENERATOR=Ninja"));
    umask(mask);
    return test_format("%s/tsbasic.deb", folder);
}

static void the_unpacked_package_serves_from_anywhere(void **state)
{
    (void)state;
    const char *package = make_package();
    const char *depends = output_of(WORDS("dpkg-deb", "--field", package, "Depends"));
    const char *const needs[] = {"libc6",   "libuv1",  "libtelnet", "libsqlite3", "libsodium",
                                 "libinih", "libedit", "libssl",    "passwd"};
    for (size_t i = 0; i < LENGTH_OF(needs); i++)
        assert_contains(depends, needs[i]);
    assert_lacks(depends, "cmocka");
    assert_lacks(output_of(WORDS("dpkg-deb", "--contents", package)), "--- root/root");

    const char *root = folder_new();
    output_of(WORDS("dpkg-deb", "--extract", package, root));
    /* GCC's sanitizers keep each source's whole path, whatever it is mapped to. */
    if (!TSBASIC_SANITIZED)
        assert_names_no_checkout(test_format("%s/usr/bin/tsbasic", root));
    assert_serves_from_anywhere(test_format("%s/usr/bin/tsbasic", root),
                                test_format("%s/etc/tsbasic.conf", root));
    assert_contains(text_of(root, "usr/lib/systemd/system/tsbasic.service"),
                    "ExecStart=\"/usr/bin/tsbasic\" serve --config \"/etc/tsbasic.conf\"\n");
    assert_true(path_exists(test_format("%s/usr/share/man/man1/tsbasic.1.gz", root)));
}

/* A system with nothing in it but a list of users, for dpkg to install in. */
static const char *make_empty_system(void)
{
    if (geteuid() != 0)
        test_skip("only root can give a folder to another user");
    tool_or_skip("useradd");
    if (strstr(capture_file(tool_or_skip("deb-systemd-helper")).bytes, "DPKG_ROOT") == NULL)
        test_skip("this deb-systemd-helper would act on the real system");
    const char *root = folder_new();
    output_of(WORDS("env", "-C", root, "mkdir", "-p", "etc", "var/lib/dpkg"));
    folder_write(root, "etc/passwd", "root:x:0:0::/root:/bin/sh\n");
    folder_write(root, "etc/group", "root:x:0:\ndialout:x:20:\n");
    return root;
}

static void run_dpkg(const char *root, const char *action, const char *package)
{
    output_of(WORDS("env", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "dpkg", "--root", root, "--log",
                    "/dev/null", "--force-script-chrootless", "--force-depends", action, package));
}

static void dpkg_makes_the_user_keeps_the_settings_and_never_removes_data(void **state)
{
    (void)state;
    const char *root = make_empty_system();
    const char *package = make_package();
    const char *wanted =
        test_format("%s/etc/systemd/system/multi-user.target.wants/tsbasic.service", root);
    struct stat status;
    run_dpkg(root, "--install", package);
    assert_contains(text_of(root, "etc/passwd"), ":/var/lib/tsbasic:/usr/sbin/nologin\n");
    assert_contains(text_of(root, "etc/group"), "dialout:x:20:tsbasic\n");
    assert_int_equal(lstat(wanted, &status), 0);
    assert_int_equal(stat(test_format("%s/var/lib/tsbasic", root), &status), 0);
    assert_int_equal(status.st_mode & 07777, 0750);
    assert_contains(text_of(root, "etc/passwd"),
                    test_format(":%u:%u:Time-sharing", status.st_uid, status.st_gid));

    assert_int_equal(stat(test_format("%s/etc/tsbasic", root), &status), 0);
    assert_int_equal(status.st_mode, S_IFDIR | 0755);

    folder_write(root, "etc/tsbasic.conf", "# Mine.\n");
    folder_write(root, "var/lib/tsbasic/work", "a year's work");
    run_dpkg(root, "--install", package);
    run_dpkg(root, "--remove", "tsbasic");
    assert_false(path_exists(test_format("%s/usr/bin/tsbasic", root)));
    assert_string_equal(text_of(root, "etc/tsbasic.conf"), "# Mine.\n");

    run_dpkg(root, "--purge", "tsbasic");
    assert_false(path_exists(test_format("%s/etc/tsbasic.conf", root)));
    assert_false(path_exists(test_format("%s/etc/tsbasic", root)));
    assert_int_not_equal(lstat(wanted, &status), 0);
    assert_string_equal(text_of(root, "var/lib/tsbasic/work"), "a year's work");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(an_installed_copy_serves_from_anywhere),
        TEST(installing_again_keeps_the_operators_settings),
        TEST(systemd_accepts_the_unit),
        TEST(the_manual_page_is_sound_and_has_every_option),
        TEST(the_unpacked_package_serves_from_anywhere),
        TEST(dpkg_makes_the_user_keeps_the_settings_and_never_removes_data),
    };
    /* This would send every file somewhere else. */
    unsetenv("DESTDIR");
    return RUN_TESTS(tests, argc, argv);
}
