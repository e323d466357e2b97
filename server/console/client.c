/* What a command needs from the operator's side, and showing what it says. */
#include "server/console/client.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include <sodium.h>

#include "server/base/log.h"

typedef struct {
    char *bytes;
    size_t length;
} Payload;

void client_print(Report *report)
{
    size_t length = 0;
    char *output = report_render(report, &length);
    if (length > 0)
        fwrite(output, 1, length, stdout);
    free(output);
}

int client_refuse(const Client *client, int status, const char *format, ...)
{
    char why[2 * SETTINGS_WHY_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    Report report = {.json = client->json};
    report_failure(&report, why);
    client_print(&report);
    fflush(stdout);
    return complain(status, "%s", why);
}

static bool read_line(Payload *line)
{
    size_t capacity = 0;
    if (getline(&line->bytes, &capacity, stdin) < 0)
        return false;
    line->length = strcspn(line->bytes, "\r\n");
    line->bytes[line->length] = '\0';
    return true;
}

static void forget(Payload *payload)
{
    if (payload->bytes != NULL)
        sodium_memzero(payload->bytes, payload->length);
    free(payload->bytes);
    *payload = (Payload){0};
}

static bool ask_hidden(const char *prompt, Payload *answer)
{
    struct termios before;
    if (tcgetattr(STDIN_FILENO, &before) != 0)
        return false;
    struct termios hidden = before;
    hidden.c_lflag &= ~(tcflag_t)ECHO;
    client_catch_interrupt(); /* or it would leave the terminal with no echo */
    tcsetattr(STDIN_FILENO, TCSANOW, &hidden);
    fputs(prompt, stderr);
    const bool answered = read_line(answer);
    clearerr(stdin);
    tcsetattr(STDIN_FILENO, TCSANOW, &before);
    fputc('\n', stderr);
    return !client_was_interrupted() && answered;
}

static int gather_password(const Client *client, const AdminRequest *request, Payload *password)
{
    if (request_option(request, "no-password") != NULL)
        return EXIT_DONE;
    if (!isatty(STDIN_FILENO)) {
        if (request_option(request, "password-stdin") != NULL && !read_line(password))
            return client_refuse(client, EXIT_FAILED, "no password came on standard input");
        return EXIT_DONE;
    }
    const bool may_make_up = request_option(request, "password-stdin") == NULL;
    Payload again = {0};
    const bool answered =
        ask_hidden(may_make_up ? "Password (empty to have one made up): " : "Password: ",
                   password) &&
        (password->length == 0 || ask_hidden("Again: ", &again));
    const bool agree =
        answered && (password->length == 0 || strcmp(password->bytes, again.bytes) == 0);
    forget(&again);
    if (agree)
        return EXIT_DONE;
    return client_refuse(client, EXIT_FAILED, "%s; nothing was changed",
                         answered ? "the two passwords are different" : "no password was given");
}

static int gather(const Client *client, const AdminRequest *request, Payload *payload)
{
    const char *path = (request->command->flags & SENDS_FILE) != 0 ? request->words[1]
                                                                   : request_option(request, "csv");
    if (path == NULL)
        return (request->command->flags & TAKES_PASSWORD) != 0
                   ? gather_password(client, request, payload)
                   : EXIT_DONE;
    payload->bytes = text_file_read(path, PAYLOAD_MAX, &payload->length);
    return payload->bytes != NULL
               ? EXIT_DONE
               : client_refuse(client, EXIT_FAILED, "cannot read %s: %s", path, strerror(errno));
}

static int write_file(const Client *client, const char *path, const Outcome *outcome)
{
    FILE *file = fopen(path, "wbe");
    const bool written =
        file != NULL && fwrite(outcome->output, 1, outcome->length, file) == outcome->length;
    if (file == NULL || fclose(file) != 0 || !written)
        return client_refuse(client, EXIT_FAILED, "cannot write %s: %s", path, strerror(errno));
    return EXIT_DONE;
}

/* A user's file may hold escape codes, which are not to reach the operator's screen. */
static void defuse(Outcome *outcome)
{
    for (size_t at = 0; at < outcome->length;) {
        char next[5] = "";
        memcpy(next, outcome->output + at, outcome->length - at < 4 ? outcome->length - at : 4);
        const size_t length =
            next[0] == '\n' || strncmp(next, "\r\n", 2) == 0 ? 1 : text_safe_length(next);
        if (length == 0)
            outcome->output[at++] = '?';
        at += length;
    }
}

static int show(const Client *client, const AdminRequest *request, Outcome *outcome)
{
    const bool is_file =
        (request->command->flags & RECEIVES_FILE) != 0 && outcome->status == EXIT_DONE;
    if (outcome->error[0] != '\0')
        complain(outcome->status, "%s", outcome->error);
    if (is_file && request->word_count == 3 && strcmp(request->words[2], "-") != 0)
        return write_file(client, request->words[2], outcome);
    if (is_file && isatty(STDOUT_FILENO))
        defuse(outcome);
    if (outcome->length > 0 &&
        (fwrite(outcome->output, 1, outcome->length, stdout) != outcome->length ||
         fflush(stdout) != 0))
        return complain(EXIT_FAILED, "cannot write the output: %s", strerror(errno));
    return outcome->status;
}

/* The server has another working folder. */
static void make_path_absolute(const AdminRequest *request, char **arguments, int count,
                               char path[PATH_MAX])
{
    char folder[PATH_MAX];
    if (request->words[0][0] == '/' || getcwd(folder, sizeof folder) == NULL)
        return;
    snprintf(path, PATH_MAX, "%s/%s", folder, request->words[0]);
    for (int i = 0; i < count; i++)
        arguments[i] = arguments[i] == request->words[0] ? path : arguments[i];
}

int client_command(const Client *client, char **arguments, int count)
{
    AdminRequest request;
    char why[SETTINGS_WHY_MAX];
    char path[PATH_MAX];
    if (strcmp(arguments[0], "help") == 0) {
        char topic[64];
        if (count > 3)
            return client_refuse(client, EXIT_USAGE, "usage: help [COMMAND]");
        snprintf(topic, sizeof topic, "%s%s%s", count > 1 ? arguments[1] : "", count > 2 ? " " : "",
                 count > 2 ? arguments[2] : "");
        if (!admin_explain(stdout, topic, ROLE_CONSOLE))
            return client_refuse(client, EXIT_USAGE, "there is no command '%s'; 'help' lists them",
                                 topic);
        fflush(stdout);
        return EXIT_DONE;
    }
    if (!request_parse(arguments, count, &request, why))
        return client_refuse(client, EXIT_USAGE, "%s", why);
    if (request_option(&request, "watch") != NULL)
        return client_watch(client, arguments, count);
    if ((request.command->flags & SENDS_FILE) != 0 && request.word_count > 2)
        return client_import_many(client, &request, arguments, count);
    if ((request.command->flags & RECEIVES_FOLDER) != 0)
        return client_export_group(client, &request, arguments, count);
    if ((request.command->flags & NAMES_PATH) != 0)
        make_path_absolute(&request, arguments, count, path);

    Payload payload = {0};
    int status = gather(client, &request, &payload);
    if (status == EXIT_DONE) {
        Outcome outcome = client_call(client, arguments, count,
                                      payload.bytes != NULL ? payload.bytes : "", payload.length);
        status = show(client, &request, &outcome);
        free(outcome.output);
    }
    forget(&payload);
    return status;
}

int admin_main(const Options *options)
{
    Settings settings;
    if (!options_load_settings(options, &settings))
        return EXIT_USAGE;
    const Client client = {options, settings.data, options->json};
    const int status = options->word_count > 0
                           ? client_command(&client, options->words, options->word_count)
                           : client_console(&client);
    settings_free(&settings);
    return status;
}
