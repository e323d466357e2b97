/* What the editor is told of the dialect: its words, and the mistakes in some lines. */
#include <ctype.h>
#include <string.h>

#include "server/activities/explanation.h"
#include "server/daemon/browser_requests.h"

enum {
    CHECKED_LINES_MAX = 24
};

static void add_word(void *words, const char *name, WordRole role)
{
    static const char *const roles[] = {
        [ROLE_KEYWORD] = "keyword", [ROLE_FUNCTION] = "function", [ROLE_REMARK] = "remark"};
    json_object_set_new(words, name, json_string(roles[role]));
}

void panel_words(Browser *browser, const json_t *message)
{
    const Dialect *dialect = basic_dialect(browser->session->basic);
    json_t *words = json_object();
    (void)message;
    advice_each_word(dialect, add_word, words);
    browser_send(browser, json_pack("{ss ss so sb sb}", "type", "words", "dialect",
                                    dialect_name(dialect), "words", words, "whole",
                                    advice_accepts_statement(dialect, "LET TOTAL=1"), "apostrophes",
                                    advice_accepts_statement(dialect, "LET A$='A'")));
}

void panel_check(Browser *browser, const json_t *message)
{
    json_t *lines = json_object_get(message, "lines");
    if (!json_is_array(lines) || json_array_size(lines) > CHECKED_LINES_MAX) {
        browser_refuse(browser, "That is not a short list of lines.", false);
        return;
    }
    browser->check = (LineCheck){json_incref(lines), json_array()};
    browser->stage = REQUEST_CHECKING;
    session_wake(browser->session, PRIORITY_COMPUTING);
}

/* The advice is about the line as the dialect would store it, which may have other blanks. */
static int characters_before(const Advice *advice)
{
    int count = 0;
    for (size_t i = 0; i < advice->place && advice->line[i] != '\0'; i++)
        count += !isblank((uint8_t)advice->line[i]) && (advice->line[i] & 0xC0) != 0x80;
    return count;
}

static json_t *mistake_in(const Session *session, const char *line)
{
    Advice advice;
    /* A line that is too long to try is marked when `replace` rejects it. */
    if (line == NULL || strlen(line) > BASIC_LINE_MAX ||
        !basic_check_line(session->basic, explanation_commands(session), line, &advice))
        return json_null();
    return json_pack("{so si}", "text", panel_sentence(advice.text), "after",
                     characters_before(&advice));
}

/* To explain one line may take as long as a whole slice. */
void line_check_step(Browser *browser)
{
    Session *session = browser->session;
    LineCheck *check = &browser->check;
    if (check->next < json_array_size(check->lines)) {
        const char *line = json_string_value(json_array_get(check->lines, check->next++));
        const uint64_t start = uv_hrtime();
        json_array_append_new(check->mistakes, mistake_in(session, line));
        session->usage.cpu += uv_hrtime() - start;
        session_wake(session, PRIORITY_COMPUTING);
        return;
    }
    browser->stage = REQUEST_NONE;
    browser_send(browser, json_pack("{ss ss sO}", "type", "check", "dialect",
                                    dialect_name(basic_dialect(session->basic)), "mistakes",
                                    check->mistakes));
    line_check_free(check);
}

void line_check_free(LineCheck *check)
{
    json_decref(check->lines);
    json_decref(check->mistakes);
    *check = (LineCheck){0};
}
