#include "server/daemon/panels.h"

#include "server/daemon/browser_requests.h"

const char *panel_text(const json_t *message, const char *key)
{
    const char *text = json_string_value(json_object_get(message, key));
    return text != NULL ? text : "";
}

bool panel_take_name(Browser *browser, const json_t *message, const char *key,
                     char name[FILE_NAME_MAX + 1])
{
    const char *given = panel_text(message, key);
    if (!files_is_name(given)) {
        browser_refuse(browser, "That is not the name of a file.", false);
        return false;
    }
    text_copy(name, FILE_NAME_MAX + 1, given);
    return true;
}

json_t *panel_sentence(const char *text)
{
    char harmless[ADVICE_SIZE];
    TEXT_COPY(harmless, text);
    text_make_harmless(harmless);
    return json_string(harmless);
}

void panel_done(Browser *browser, const char *report)
{
    browser_send(browser, json_pack("{ss so}", "type", "done", "report", panel_sentence(report)));
}
