/* What the page does with the workspace: starting a program in it, and editing a copy of its text.
 * Nothing waits here. While the session is not at its prompt, the page is told to try again. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "server/activities/command_line.h"
#include "server/activities/interpreter.h"
#include "server/activities/load_program.h"
#include "server/activities/program_replacement.h"
#include "server/daemon/browser_requests.h"

enum {
    EDITED_PROGRAM_MAX = 256 * 1024 /* it is copied at one go */
};

static void send_type(Browser *browser, const char *type)
{
    browser_send(browser, json_pack("{ss}", "type", type));
}

/* An interrupt that has yet to be taken would stop whatever is started now. */
static bool is_at_prompt(const Session *session)
{
    return session_awaits_input(session) && session->activity->beneath == NULL &&
           !basic_is_busy(session->basic) && !session->checkpoint.restoring &&
           !session_is_confined(session) && !session->seat.is_seated &&
           !terminal_has_interrupt(session->terminal);
}

static void begin_work(Session *session)
{
    session->usage.active_at = uv_now(session->server->loop);
    session->usage.run_cpu = 0;
    session_wake(session, PRIORITY_RETURNED);
}

/* Commands. */

/* Shows what is being done for the user, in place of any half-typed line, and answers the page. */
static bool take_prompt(Browser *browser, const char *command, const char *name)
{
    Session *session = browser->session;
    if (!is_at_prompt(session)) {
        send_type(browser, "busy");
        return false;
    }
    terminal_preload(session->terminal, "");
    session_say(session, "%s%s%s", command, name[0] != '\0' ? " " : "", name);
    begin_work(session);
    panel_done(browser, "");
    return true;
}

static void start_file(Browser *browser, const json_t *message)
{
    Session *session = browser->session;
    const bool runs = !json_is_false(json_object_get(message, "run"));
    char name[FILE_NAME_MAX + 1];
    if (!panel_take_name(browser, message, "name", name))
        return;
    if (basic_program_unsaved(session->basic) && !json_is_true(json_object_get(message, "replace")))
        browser_refuse(browser, "Your program is not saved.", true);
    else if (take_prompt(browser, runs ? "RUN" : "LOAD", name))
        load_program(session, name, runs ? LOAD_AND_RUN : LOAD_ONLY);
}

void panel_start(Browser *browser, const json_t *message)
{
    if (json_object_get(message, "name") != NULL)
        start_file(browser, message);
    else if (take_prompt(browser, "RUN", ""))
        interpreter_give_line(browser->session, "RUN");
}

void panel_undo(Browser *browser, const json_t *message)
{
    (void)message;
    if (take_prompt(browser, "UNDO", ""))
        command_line_take(browser->session, "UNDO", true);
}

/* The editor's copy. */

static void refuse_as_too_long(Browser *browser)
{
    char reason[BASIC_WHY_MAX];
    snprintf(reason, sizeof reason, "The editor takes a program of at most %d bytes.",
             EDITED_PROGRAM_MAX);
    browser_refuse(browser, reason, false);
}

/* Even if it is refused, the page hears of the next change, after which it may fit. */
static void send_program(Browser *browser)
{
    const Basic *basic = browser->session->basic;
    ProgramCopy *copy = &browser->copy;
    CountedBuffer text = {.length = basic_program_length(basic)};
    copy->state = COPY_SENT;
    copy->revision = basic_program_revision(basic);
    copy->was_unsaved = basic_program_unsaved(basic);
    copy->awaits_prompt = false;
    if (text.length > EDITED_PROGRAM_MAX) {
        refuse_as_too_long(browser);
        return;
    }
    if (!counted_buffer_grow(browser->session, &text, text.length + 1)) {
        copy->state = COPY_NONE;
        browser_refuse(browser, NO_MEMORY_FOR_FILE, false);
        return;
    }
    basic_program_copy(basic, text.bytes);
    browser_send(browser,
                 json_pack("{ss ss so ss sb}", "type", "program", "dialect",
                           dialect_name(basic_dialect(basic)), "name",
                           panel_sentence(basic_program_name(basic)), "author",
                           basic_program_source(basic)->author, "unsaved", copy->was_unsaved));
    download_send(browser, "workspace", FILE_TYPE_PROGRAM, &text);
}

void panel_program(Browser *browser, const json_t *message)
{
    (void)message;
    send_program(browser);
}

static bool is_copy_current(const Browser *browser)
{
    return browser->copy.state == COPY_SENT &&
           browser->copy.revision == basic_program_revision(browser->session->basic);
}

/* A piece that cannot be taken leaves the draft short, and `replace` is then refused. */
void panel_draft(Browser *browser, const json_t *message)
{
    CountedBuffer *draft = &browser->copy.draft;
    const char *data = panel_text(message, "data");
    const size_t most = draft->length + SHORT_MESSAGE_MAX;
    size_t length = 0;
    if (!is_copy_current(browser) || draft->length > EDITED_PROGRAM_MAX ||
        (most > draft->capacity && !counted_buffer_grow(browser->session, draft, most + most / 4)))
        return;
    if (sodium_base642bin((uint8_t *)draft->bytes + draft->length, SHORT_MESSAGE_MAX, data,
                          strlen(data), NULL, &length, NULL, sodium_base64_VARIANT_ORIGINAL) == 0)
        draft->length += length;
}

static void after_replacing(Session *session, const char *why, size_t row)
{
    SideChannel *channel = session->connection.side_channel;
    Browser *browser = channel != NULL ? CONTAINER_OF(channel, Browser, channel) : NULL;
    if (browser == NULL || browser->stage != REQUEST_REPLACING)
        return;
    browser->stage = REQUEST_NONE;
    if (why == NULL)
        send_program(browser);
    else
        browser_send(browser, json_pack("{ss so sI}", "type", "rejected", "reason",
                                        panel_sentence(why), "row", (json_int_t)row));
}

/* The draft takes the place of the program's bytes from `from` up to `to`. */
static void splice_draft(Browser *browser, size_t from, size_t to)
{
    Session *session = browser->session;
    const CountedBuffer *draft = &browser->copy.draft;
    const size_t old_length = basic_program_length(session->basic);
    const size_t length = old_length - (to - from) + draft->length;
    if (old_length > EDITED_PROGRAM_MAX || length > EDITED_PROGRAM_MAX) {
        refuse_as_too_long(browser);
        return;
    }
    char *text = malloc(old_length + draft->length + 1);
    if (text == NULL) {
        browser_refuse(browser, NO_MEMORY_FOR_FILE, false);
        return;
    }
    basic_program_copy(session->basic, text);
    memmove(text + from + draft->length, text + to, old_length - to);
    if (draft->length > 0)
        memcpy(text + from, draft->bytes, draft->length);
    browser->stage = REQUEST_REPLACING;
    program_replacement_begin(session, text, length, after_replacing);
    begin_work(session);
}

static size_t size_in(const json_t *message, const char *key)
{
    const json_t *value = json_object_get(message, key);
    return json_is_integer(value) ? (size_t)json_integer_value(value) : SIZE_MAX;
}

void panel_replace(Browser *browser, const json_t *message)
{
    Session *session = browser->session;
    ProgramCopy *copy = &browser->copy;
    const size_t from = size_in(message, "from");
    const size_t to = size_in(message, "to");
    const size_t length = size_in(message, "length");
    copy->awaits_prompt = !is_at_prompt(session);
    if (copy->awaits_prompt)
        send_type(browser, "busy");
    else if (!is_copy_current(browser))
        send_type(browser, "stale");
    else if (from > to || to > basic_program_length(session->basic) || length == SIZE_MAX)
        browser_refuse(browser, "That is not a part of the program.", false);
    else if (length > EDITED_PROGRAM_MAX)
        refuse_as_too_long(browser);
    else if (length != copy->draft.length)
        browser_refuse(browser, "The new text did not all arrive. Please try again.", false);
    else
        splice_draft(browser, from, to);
    counted_buffer_free(session, &copy->draft);
}

/* The session. */

static bool has_news(const Browser *browser)
{
    const ProgramCopy *copy = &browser->copy;
    const Session *session = browser->session;
    if (copy->awaits_prompt && is_at_prompt(session))
        return true;
    return copy->state != COPY_NONE && (!is_copy_current(browser) ||
                                        copy->was_unsaved != basic_program_unsaved(session->basic));
}

static void call_off_request(Browser *browser)
{
    if (browser->stage != REQUEST_REPLACING && browser->stage != REQUEST_CHECKING)
        return;
    browser->stage = REQUEST_NONE;
    line_check_free(&browser->check);
    browser_refuse(browser, CALLED_OFF, false);
}

void panels_attend(Browser *browser)
{
    if (browser->stage == REQUEST_CHECKING)
        line_check_step(browser);
    if (program_replacement_is_under_way(browser->session))
        return;
    if (browser->stage == REQUEST_REPLACING)
        call_off_request(browser);
    if (has_news(browser)) {
        browser->copy.state = COPY_NONE;
        browser->copy.awaits_prompt = false;
        send_type(browser, "changed");
    }
}

void panels_call_off(Browser *browser)
{
    call_off_request(browser);
    counted_buffer_free(browser->session, &browser->copy.draft);
    if (browser->copy.state == COPY_SENT)
        browser->copy.state = COPY_FOREIGN;
}
