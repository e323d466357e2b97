/* `file import` with several paths. Each goes as a command of its own, so only one is in memory at
 * a time, and one that fails does not stop the rest. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "interp/base/file_request.h"
#include "server/admin/import.h"
#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/console/client.h"

typedef struct {
    const Client *client;
    const AdminRequest *request;
    char *const *arguments;
    int count;
    char names[TASK_WORDS_MAX][2 * FILE_NAME_MAX]; /* for each word that has been stored */
    Report report;                                 /* for --json */
} Batch;

/* What would fail every file is said once. */
static int check_batch(const Client *client, const AdminRequest *request)
{
    const char *dialect = request_option(request, "dialect");
    char why[SETTINGS_WHY_MAX];
    if (request_option(request, "name") != NULL)
        return client_refuse(client, EXIT_USAGE, "--name is for one file, and there are %d",
                             request->word_count - 1);
    if (dialect != NULL && !import_is_auto(request) && !server_setting_checks.dialect(dialect, why))
        return client_refuse(client, EXIT_FAILED, "%s", why);
    /* A group need not exist yet. */
    if (names_group(request->words[0]) && text_is_account_name(request->words[0] + 1))
        return EXIT_DONE;

    char words[][2 * STORED_NAME_MAX] = {"file", "list", "--", ""};
    TEXT_COPY(words[3], request->words[0]);
    const Outcome listing =
        client_call(client, (char *[]){words[0], words[1], words[2], words[3]}, 4, "", 0);
    free(listing.output);
    if (listing.status == EXIT_DONE || listing.error[0] == '\0')
        return listing.status;
    return client_refuse(client, listing.status, "%s", listing.error);
}

/* Leaves the other paths out of the arguments, and returns how many remain. */
static int arguments_for(const Batch *batch, int word, char **arguments)
{
    const AdminRequest *request = batch->request;
    int kept = 0;
    int next_word = 1;
    for (int i = 0; i < batch->count; i++) {
        const bool is_path =
            next_word < request->word_count && batch->arguments[i] == request->words[next_word];
        if (!is_path || next_word == word)
            arguments[kept++] = batch->arguments[i];
        next_word += is_path;
    }
    return kept;
}

static Outcome send_file(const Batch *batch, int word, bool json)
{
    const char *path = batch->request->words[word];
    Outcome outcome = {EXIT_FAILED};
    size_t length = 0;
    char *bytes = text_file_read(path, PAYLOAD_MAX, &length);
    if (bytes == NULL) {
        snprintf(outcome.error, sizeof outcome.error, "cannot read %s: %s", path, strerror(errno));
        return outcome;
    }
    const Client client = {batch->client->options, batch->client->folder, json};
    char *arguments[TASK_WORDS_MAX];
    const int count = arguments_for(batch, word, arguments);
    outcome = client_call(&client, arguments, count, bytes, length);
    free(bytes);
    return outcome;
}

/* Files from different folders may have one name, and the last would replace the others unseen. */
static Outcome import_file(Batch *batch, int word)
{
    const char *const *paths = batch->request->words;
    char name[sizeof batch->names[0]];
    Outcome outcome = {EXIT_FAILED};
    import_name_from_path(paths[word], name, sizeof name);
    for (int i = 1; i < word && name[0] != '\0'; i++) {
        if (strcasecmp(name, batch->names[i]) != 0)
            continue;
        snprintf(outcome.error, sizeof outcome.error,
                 "%s would replace %s, which has the same name; import it alone, with --name",
                 paths[word], paths[i]);
        return outcome;
    }
    outcome = send_file(batch, word, false);
    if (outcome.status == EXIT_DONE)
        TEXT_COPY(batch->names[word], name);
    return outcome;
}

static void print_outcome(const char *path, bool is_disk, const Outcome *outcome)
{
    if (is_disk && outcome->length > 0) {
        char heading[SETTINGS_WHY_MAX];
        TEXT_COPY(heading, path);
        text_make_harmless(heading);
        printf("%s:\n", heading);
    }
    if (outcome->length > 0)
        fwrite(outcome->output, 1, outcome->length, stdout);
    fflush(stdout);
}

static void report_outcome(Report *report, const char *path, bool is_disk, Outcome *outcome)
{
    const bool is_done = outcome->status == EXIT_DONE;
    const char *said = outcome->length > 0 ? outcome->output : "";
    if (outcome->length > 0)
        outcome->output[outcome->length - 1] = '\0'; /* the line end */
    report_text(report, "path", path);
    report_flag(report, "ok", is_done);
    report_text(report, "message", is_disk ? "" : said);
    report_text(report, "error", is_done ? "" : outcome->error);
    report_json(report, "files", is_disk && said[0] == '[' ? said : "");
}

static int import_path(Batch *batch, int word)
{
    const char *path = batch->request->words[word];
    const bool is_disk = import_is_of_disk(batch->request, path);
    Outcome outcome =
        is_disk ? send_file(batch, word, batch->client->json) : import_file(batch, word);
    if (batch->client->json)
        report_outcome(&batch->report, path, is_disk, &outcome);
    else
        print_outcome(path, is_disk, &outcome);
    free(outcome.output);
    if (strstr(outcome.error, path) != NULL)
        complain(outcome.status, "%s", outcome.error);
    else if (outcome.error[0] != '\0')
        complain(outcome.status, "%s: %s", path, outcome.error);
    return outcome.status;
}

int client_import_many(const Client *client, const AdminRequest *request, char *const *arguments,
                       int count)
{
    int status = check_batch(client, request);
    if (status != EXIT_DONE)
        return status;
    Batch batch = {client, request, arguments, count, .report = {.json = true}};
    const int total = request->word_count - 1;
    int imported = 0;
    report_table(&batch.report, "");
    for (int word = 1; word <= total && status != EXIT_USAGE; word++) {
        status = import_path(&batch, word);
        imported += status == EXIT_DONE;
    }
    if (client->json)
        client_print(&batch.report);
    else
        printf("Imported %d of %d files.\n", imported, total);
    if (fflush(stdout) != 0)
        return complain(EXIT_FAILED, "cannot write the output: %s", strerror(errno));
    if (imported == total || status == EXIT_USAGE)
        return status;
    return complain(EXIT_FAILED, "%d of the %d files could not be imported", total - imported,
                    total);
}
