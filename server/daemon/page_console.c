/* The console's commands, given from the page with its user's authority. */
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "server/admin/session_task.h"
#include "server/base/log.h"
#include "server/daemon/browser_requests.h"

static void drop_attachment(Session *session, RolePanel *panel)
{
    /* A class list may have passwords. */
    if (panel->attachment.capacity > 0)
        sodium_memzero(panel->attachment.bytes, panel->attachment.capacity);
    counted_buffer_free(session, &panel->attachment);
    panel->is_attachment_spoilt = false;
}

static bool add_piece(Session *session, CountedBuffer *file, const char *base64)
{
    const size_t most = strlen(base64);
    size_t length = 0;
    if (file->length + most >= file->capacity &&
        !counted_buffer_grow(session, file, file->length + file->length / 4 + SHORT_MESSAGE_MAX))
        return false;
    const bool is_sound =
        sodium_base642bin((uint8_t *)file->bytes + file->length, most, base64, most, NULL, &length,
                          NULL, sodium_base64_VARIANT_ORIGINAL) == 0;
    file->length += length;
    return is_sound && file->length <= UPLOAD_MAX;
}

/* It has no answer, so whatever goes wrong is said when the command comes. */
void role_panel_attach(Browser *browser, const json_t *message)
{
    Session *session = browser->session;
    RolePanel *panel = &browser->role_panel;
    if (json_is_true(json_object_get(message, "first")))
        drop_attachment(session, panel);
    if (panel->is_attachment_spoilt || session_authority(session).role == ROLE_NONE ||
        !add_piece(session, &panel->attachment, panel_text(message, "data"))) {
        drop_attachment(session, panel);
        panel->is_attachment_spoilt = true;
    }
}

/* Takes over the output. */
static void answer(Browser *browser, Outcome outcome)
{
    CountedBuffer output = {outcome.output, outcome.length, outcome.length};
    if (!memory_use_take(browser->session, outcome.length, false)) {
        browser_refuse(browser, SHORT_OF_MEMORY ", so the answer cannot be shown.", false);
        free(outcome.output);
        return;
    }
    browser_send(browser,
                 json_pack("{ss sb so}", "type", "admin", "ok", outcome.status == EXIT_DONE,
                           "error", panel_sentence(outcome.error)));
    download_send(browser, "answer", FILE_TYPE_TEXT, &output);
}

static void on_done(Session *session, Outcome outcome, void *context)
{
    Browser *browser = context;
    (void)session;
    browser->stage = REQUEST_NONE;
    if (!browser->role_panel.is_called_off) {
        answer(browser, outcome);
        return;
    }
    free(outcome.output);
    if (browser->session != NULL)
        browser_refuse(browser, CALLED_OFF, false);
    else
        free(browser);
}

static void explain(Browser *browser, const char *topic)
{
    Outcome outcome = {EXIT_DONE};
    FILE *out = open_memstream(&outcome.output, &outcome.length);
    if (out == NULL || !admin_explain(out, topic, session_authority(browser->session).role)) {
        outcome.status = EXIT_USAGE;
        TEXT_COPY(outcome.error, "there is no such command; 'help' lists them");
    }
    if (out != NULL)
        fclose(out);
    answer(browser, outcome);
}

/* They take less room than they did in the message. */
static int copy_words(const json_t *given, char text[SHORT_MESSAGE_MAX], char **words)
{
    int count = 0;
    for (const char *word;
         (word = json_string_value(json_array_get(given, (size_t)count))) != NULL;) {
        words[count++] = text;
        text = stpcpy(text, word) + 1;
    }
    return count;
}

static void give_order(Browser *browser, const json_t *message)
{
    const CountedBuffer *file = &browser->role_panel.attachment;
    const bool is_file = json_is_true(json_object_get(message, "file"));
    char text[SHORT_MESSAGE_MAX];
    char *words[SHORT_MESSAGE_MAX];
    const int count = copy_words(json_object_get(message, "words"), text, words);
    const SessionOrder order = {words,
                                count,
                                is_file ? file->bytes : NULL,
                                is_file ? file->length : 0,
                                is_file,
                                .json = true,
                                .in_background = true,
                                .then = on_done,
                                .context = browser};
    char why[SETTINGS_WHY_MAX];
    if (is_file && (browser->role_panel.is_attachment_spoilt || file->capacity == 0)) {
        snprintf(why, sizeof why, "The file did not come whole. It may have at most %d bytes.",
                 UPLOAD_MAX);
        browser_refuse(browser, why, false);
        return;
    }
    if (count > 0 && strcmp(words[0], "help") == 0) {
        explain(browser, count > 1 ? words[1] : "");
        return;
    }
    browser->stage = REQUEST_AT_CONSOLE;
    browser->role_panel.is_called_off = false;
    browser->session->usage.active_at = uv_now(browser->session->server->loop);
    if (!session_task_start(browser->session, &order, why)) {
        browser->stage = REQUEST_NONE;
        browser_refuse(browser, why, false);
    }
}

void role_panel_admin(Browser *browser, const json_t *message)
{
    char group[STORED_NAME_MAX + 1];
    if (role_panel_admits(browser, message, group))
        give_order(browser, message);
    drop_attachment(browser->session, &browser->role_panel);
}
