#include "server/daemon/browser.h"

#include <stdlib.h>
#include <string.h>

#include "server/activities/login.h"
#include "server/daemon/browser_requests.h"
#include "terminals/transports/websocket.h"

_Static_assert(UPLOAD_MAX / 3 * 4 + SHORT_MESSAGE_MAX < WEBSOCKET_MESSAGE_MAX,
               "the largest upload fits in a message");

/* Sending. */

void browser_send(Browser *browser, json_t *message)
{
    char *text = json_dumps(message, JSON_COMPACT);
    if (text != NULL)
        websocket_send_text(browser->terminal, text, strlen(text));
    free(text);
    json_decref(message);
}

void browser_refuse(Browser *browser, const char *reason, bool exists)
{
    char harmless[2 * BASIC_WHY_MAX];
    TEXT_COPY(harmless, reason);
    text_make_harmless(harmless);
    browser_send(browser,
                 json_pack("{ss ss sb}", "type", "refused", "reason", harmless, "exists", exists));
}

void browser_send_state(Browser *browser)
{
    const PageState *state = &browser->state;
    browser_send(browser, json_pack("{ss ss? sb sb}", "type", "state", "user",
                                    state->user[0] != '\0' ? state->user : NULL, "guest",
                                    state->is_guest, "secret", state->is_secret));
}

static void on_grant(void *browser, size_t keys)
{
    browser_send(browser, json_pack("{ss sI}", "type", "room", "bytes", (json_int_t)keys));
}

static void on_hide_input(void *peer, bool hidden)
{
    Browser *browser = peer;
    browser->state.is_secret = hidden;
    browser_send_state(browser);
}

/* A line that is not UTF-8 is given as null. */
static void on_offer_line(void *browser, const char *line)
{
    browser_tab_send(browser, json_pack("{ss so?}", "type", "edit", "line", json_string(line)));
}

static void release_lists(Browser *browser)
{
    if (browser->list_charge > 0)
        memory_use_give_back(browser->session, browser->list_charge);
    browser->list_charge = 0;
}

static void on_send_more(void *peer)
{
    Browser *browser = peer;
    release_lists(browser);
    browser_tab_report_hold(browser);
    if (browser->stage == REQUEST_SENDING)
        download_send_piece(browser);
}

/* Requests. */

BrowserJob browser_job(Browser *browser, bool writes, StoreStatus (*work)(Database *, Job *),
                       void (*then)(Session *, SessionJob *))
{
    Session *session = browser->session;
    BrowserJob job = {files_job(session, writes, work, then), browser};
    job.file.base.in_background = true;
    browser->stage = REQUEST_IN_STORE;
    session->usage.active_at = uv_now(session->server->loop);
    return job;
}

bool browser_job_end(BrowserJob *job)
{
    Browser *browser = job->browser;
    browser->stage = REQUEST_NONE;
    if (browser->session == NULL) {
        free(browser);
        return false;
    }
    Job *work = &job->file.base.job;
    /* What was read was for the last user. What was stored is stored. */
    if (work->is_cancelled && !(work->writes && work->status == STORE_OK))
        work->status = files_refuse(&job->file, FILE_MISSING, CALLED_OFF);
    if (files_succeeded(&job->file))
        return true;
    browser_refuse(browser, job->file.why, job->file.status == FILE_EXISTS);
    return false;
}

/* Why no request can be served now, or NULL. */
static const char *reason_to_refuse(const Browser *browser)
{
    if (!browser->session->user.is_logged_in)
        return "Please log in first.";
    if (browser->session->user.is_changing)
        return CALLED_OFF;
    return browser->stage != REQUEST_NONE ? "Another file is still on its way." : NULL;
}

/* The page's messages. */

static const char *text_in(const json_t *message, const char *key)
{
    const char *text = json_string_value(json_object_get(message, key));
    return text != NULL ? text : "";
}

static void take_size(Browser *browser, const json_t *message)
{
    const json_int_t columns = json_integer_value(json_object_get(message, "columns"));
    if (columns < TERMINAL_WIDTH_MIN || columns > UINT16_MAX)
        return;
    browser->columns = (unsigned)columns;
    if (!terminal_type_has_own_width(terminal_type(browser->terminal)))
        terminal_set_width(browser->terminal, browser->columns);
}

static void take_speed(Browser *browser, const json_t *message)
{
    const json_t *value = json_object_get(message, "baud");
    const json_int_t baud = json_integer_value(value);
    if (json_is_integer(value) &&
        (baud == 0 || (baud >= TERMINAL_BAUD_MIN && baud <= TERMINAL_BAUD_MAX))) {
        browser->baud = (unsigned)baud;
        terminal_set_baud(browser->terminal, browser->baud);
    }
}

static void take_lines(Browser *browser, const json_t *message)
{
    terminal_set_sends_lines(browser->terminal, json_is_true(json_object_get(message, "whole")));
}

static void take_break(Browser *browser, const json_t *message)
{
    const bool is_key = json_is_true(json_object_get(message, "key"));
    websocket_interrupt(browser->terminal, !is_key);
    browser_tab_send(browser, json_pack("{ss sb}", "type", "interrupted", "key", is_key));
}

static void take_guest(Browser *browser, const json_t *message)
{
    (void)message;
    login_answer_guest(browser->session);
}

static void take_run(Browser *browser, const json_t *message)
{
    url_program_note(browser, text_in(message, "name"));
}

static void take_exhibit(Browser *browser, const json_t *message)
{
    url_exhibit_open(browser, text_in(message, "name"), text_in(message, "idle"));
}

static void take_list(Browser *browser, const json_t *message)
{
    (void)message;
    list_begin(browser);
}

static void take_download(Browser *browser, const json_t *message)
{
    download_begin(browser, text_in(message, "name"));
}

static void take_upload(Browser *browser, const json_t *message)
{
    (void)message;
    upload_begin(browser);
}

static void take_short_message(Browser *browser)
{
    static const struct {
        const char *type;
        void (*take)(Browser *browser, const json_t *message);
        bool is_request;
    } kinds[] = {
        {"size", take_size},
        {"speed", take_speed},
        {"lines", take_lines},
        {"break", take_break},
        {"run", take_run},
        {"list", take_list, true},
        {"download", take_download, true},
        {"upload", take_upload, true},
        {"collect", collection_take_collect, true},
        {"collections", collection_take_list, true},
        {"archive", collection_take_archive, true},
        {"catalog", panel_catalog, true},
        {"versions", panel_versions, true},
        {"rename", panel_rename, true},
        {"delete", panel_delete, true},
        {"share", panel_share, true},
        {"recover", panel_recover, true},
        {"start", panel_start, true},
        {"undo", panel_undo, true},
        {"program", panel_program, true},
        {"draft", panel_draft},
        {"replace", panel_replace, true},
        {"words", panel_words, true},
        {"check", panel_check, true},
        {"tab", browser_tab_begin},
        {"drawn", browser_tab_take_receipt},
        {"guest", take_guest},
        {"exhibit", take_exhibit},
        {"wall", role_panel_wall, true},
        {"watch", role_panel_watch, true},
        {"demo", role_panel_demo, true},
        {"attach", role_panel_attach},
        {"admin", role_panel_admin, true},
    };
    json_t *message = json_loadb(browser->message.bytes, browser->message.length, 0, NULL);
    const char *refusal = reason_to_refuse(browser);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strcmp(kinds[i].type, text_in(message, "type")) != 0)
            continue;
        if (kinds[i].is_request && refusal != NULL)
            browser_refuse(browser, refusal, false);
        else
            kinds[i].take(browser, message);
    }
    json_decref(message);
}

/* Makes room for a message of that length, or says why there is none. */
static const char *make_room(Browser *browser, size_t length)
{
    CountedBuffer *message = &browser->message;
    if (message->bytes != NULL && length <= SHORT_MESSAGE_MAX + message->capacity)
        return NULL;
    if (length > SHORT_MESSAGE_MAX) {
        const char *refusal = reason_to_refuse(browser);
        const size_t wanted = length + length / 4;
        if (refusal != NULL)
            return refusal;
        if (!memory_use_take(browser->session, wanted - message->capacity, false))
            return NO_MEMORY_FOR_FILE;
        message->capacity = wanted;
    }
    char *bytes = realloc(message->bytes, SHORT_MESSAGE_MAX + message->capacity);
    if (bytes == NULL)
        return NO_MEMORY_FOR_FILE;
    message->bytes = bytes;
    return NULL;
}

static void on_text(void *peer, const uint8_t *bytes, size_t length, bool is_last)
{
    Browser *browser = peer;
    CountedBuffer *message = &browser->message;
    if (browser->refusal == NULL)
        browser->refusal = make_room(browser, message->length + length);
    if (browser->refusal == NULL) {
        memcpy(message->bytes + message->length, bytes, length);
        message->length += length;
    }
    if (message->length > SHORT_MESSAGE_MAX || browser->refusal != NULL)
        browser_tab_show_life(browser);
    if (!is_last)
        return;
    if (browser->refusal != NULL)
        browser_refuse(browser, browser->refusal, false);
    else if (message->length > SHORT_MESSAGE_MAX)
        upload_begin(browser);
    else
        take_short_message(browser);
    browser->refusal = NULL;
    counted_buffer_free(browser->session, message);
}

/* The session. */

bool browser_note_user(Browser *browser)
{
    const User *user = &browser->session->user;
    if (strcmp(browser->state.user, user->account.name) == 0)
        return false;
    TEXT_COPY(browser->state.user, user->account.name);
    browser->state.is_guest = user->is_guest;
    return true;
}

static void attend(SideChannel *channel)
{
    Browser *browser = CONTAINER_OF(channel, Browser, channel);
    browser_tab_attend(browser);
    if (!browser->session->user.is_logged_in)
        return;
    if (browser_note_user(browser))
        browser_send_state(browser);
    role_panel_attend(browser);
    url_program_start_when_ready(browser);
    panels_attend(browser);
}

static void overhear(SideChannel *channel, const char *text)
{
    TEXT_COPY(CONTAINER_OF(channel, Browser, channel)->tab.parting, text);
}

/* What is under way was begun with the rights of the last user, and in that session's memory. */
static void move(SideChannel *channel, Session *session)
{
    Browser *browser = CONTAINER_OF(channel, Browser, channel);
    role_panel_call_off(browser);
    if (browser->stage == REQUEST_IN_STORE)
        store_cancel(browser->session->server->store, browser->job);
    release_lists(browser);
    panels_call_off(browser);
    if (browser->message.capacity > 0 || session == NULL) {
        browser->refusal = CALLED_OFF;
        counted_buffer_free(browser->session, &browser->message);
    }
    if (browser->stage == REQUEST_SENDING) {
        browser->stage = REQUEST_NONE;
        counted_buffer_free(browser->session, &browser->download.content);
        browser_refuse(browser, CALLED_OFF, false);
    }
    if (session == NULL)
        browser_tab_end(browser);
    else if (session != browser->session)
        browser->tab.token_session = 0;
    if (browser->session->server->stopping)
        websocket_invite_back(browser->terminal);
    browser->session = session;
    if (session == NULL && browser->stage == REQUEST_NONE)
        free(browser);
}

void browser_begin(Session *session)
{
    static const WebSocketEvents events = {on_text, on_grant, on_hide_input, on_send_more,
                                           on_offer_line};
    Browser *browser = session_allocate(sizeof *browser);
    browser->channel = (SideChannel){attend, move, overhear};
    browser->session = session;
    browser->terminal = session->terminal;
    session->connection.side_channel = &browser->channel;
    browser_send(browser, json_pack("{ss si}", "type", "hello", "upload_limit", UPLOAD_MAX));
    websocket_start(browser->terminal, &events, browser,
                    (uint64_t)session->server->settings.ping_seconds * 1000);
    browser_send_state(browser);
}
