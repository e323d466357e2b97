/* `group export`. The server lists the files, and each is fetched by a command of its own, so only
 * one is in memory at a time, and one that fails does not stop the rest. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/console/client.h"

/* No user's name starts with an underscore. */
#define LIBRARY_FOLDER "_library"

enum {
    NAME_SIZE = STORED_NAME_MAX + 2,
    ESCAPED_SIZE = 3 * NAME_SIZE
};

/* Makes a stored name one part of a path, which is not hidden and not `..`. Different names stay
 * different. */
static void escape(const char *name, char escaped[ESCAPED_SIZE])
{
    for (const char *next = name; *next != '\0'; next++) {
        if (isascii(*next) && isgraph(*next) && strchr("/\\%", *next) == NULL &&
            (*next != '.' || next > name))
            *escaped++ = *next;
        else
            escaped += snprintf(escaped, sizeof "%00", "%%%02X", (unsigned char)*next);
    }
    *escaped = '\0';
}

/* It follows no link, as one could lead out of the folder. -1, with errno set, if it cannot. */
static int create_file(int folder, const char *subfolder, const char *name)
{
    if (mkdirat(folder, subfolder, 0777) != 0 && errno != EEXIST)
        return -1;
    const int inner = openat(folder, subfolder, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (inner < 0)
        return -1;
    const int fd = openat(inner, name, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    close(inner);
    return fd;
}

static bool write_file(int folder, const char *owner, const char *name, const Outcome *contents)
{
    char subfolder[ESCAPED_SIZE];
    char file_name[ESCAPED_SIZE];
    escape(names_group(owner) ? LIBRARY_FOLDER : owner, subfolder);
    escape(name, file_name);
    const int fd = create_file(folder, subfolder, file_name);
    const bool is_written = fd >= 0 && client_write_all(fd, contents->output, contents->length);
    if (fd >= 0 && close(fd) == 0 && is_written)
        return true;
    complain(EXIT_FAILED, "cannot write %s/%s: %s", subfolder, file_name, strerror(errno));
    return false;
}

static const char *text_in(const json_t *row, const char *column)
{
    const char *text = json_string_value(json_object_get(row, column));
    return text != NULL ? text : "";
}

static bool export_file(const Client *client, int folder, const json_t *row)
{
    char command[][sizeof "export"] = {"file", "export", "--"};
    char owner[NAME_SIZE];
    char name[NAME_SIZE];
    TEXT_COPY(owner, text_in(row, "owner"));
    TEXT_COPY(name, text_in(row, "name"));
    char *const arguments[] = {command[0], command[1], command[2], owner, name};
    const Outcome contents = client_call(client, arguments, COUNT_OF(arguments), "", 0);
    if (contents.status != EXIT_DONE)
        complain(EXIT_FAILED, "%s of %s: %s", name, owner, contents.error);
    const bool is_done = contents.status == EXIT_DONE && write_file(folder, owner, name, &contents);
    free(contents.output);
    return is_done;
}

static int export_files(const Client *client, const json_t *files, const char *path)
{
    const int folder = mkdir(path, 0700) == 0 || errno == EEXIST
                           ? open(path, O_PATH | O_DIRECTORY | O_CLOEXEC)
                           : -1;
    if (folder < 0)
        return client_refuse(client, EXIT_FAILED, "cannot make the folder %s: %s", path,
                             strerror(errno));
    const size_t total = json_array_size(files);
    size_t failures = 0;
    for (size_t i = 0; i < total; i++)
        failures += !export_file(client, folder, json_array_get(files, i));
    close(folder);
    if (failures > 0)
        return client_refuse(client, EXIT_FAILED, "%zu of the %zu files could not be exported",
                             failures, total);
    Report report = {.json = client->json};
    report_message(&report, "Exported %zu file%s to %s.", total, total == 1 ? "" : "s", path);
    client_print(&report);
    fflush(stdout);
    return EXIT_DONE;
}

int client_export_group(const Client *client, const AdminRequest *request, char *const *arguments,
                        int count)
{
    Server *kept = NULL;
    const Client lister = {client->options, client->folder, true, &kept};
    const Client fetcher = {client->options, client->folder, client->json, &kept};
    const Outcome listing = client_call(&lister, arguments, count, "", 0);
    json_t *files = json_loadb(listing.output, listing.length, 0, NULL);
    free(listing.output);
    int status;
    if (listing.status != EXIT_DONE)
        status = client_refuse(client, listing.status, "%s", listing.error);
    else if (files == NULL)
        status = client_refuse(client, EXIT_FAILED, "out of memory");
    else
        status = export_files(&fetcher, files, request->words[1]);
    json_decref(files);
    client_close_server(kept);
    return status;
}
