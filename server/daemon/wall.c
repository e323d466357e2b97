/* The page's wall of small screens. The page asks for it again and again, so one that is slow sees
 * fewer changes, and nothing waits for it. */
#include <string.h>

#include "server/daemon/browser_requests.h"

enum {
    TILE_LINES = 10,
    ROW_COST = 200,            /* in bytes of the answer, apart from its screen and its error */
    ANSWER_BUDGET = 6 * 1024,  /* at which the rest is left for another request */
    PAUSE_MS = 10 * 60 * 1000, /* after which the wall counts as opened again */
};

static json_t *screen_of(const Session *session, unsigned lines)
{
    const MirrorView view = mirror_last_lines(session, lines);
    return json_stringn_nocheck(view.text, view.length);
}

/* No screen is shown until its pupil has been told. */
static bool announce(const Session *session, Session *other)
{
    Standing *pupil = &other->pupil;
    const uint64_t now = uv_now(session->server->loop);
    const char *name = session->user.account.name;
    if (!text_list_has(pupil->wall_viewers, name) || now - pupil->on_wall_at > PAUSE_MS) {
        if (!session_notify(other, "%s can see the class's screens, and yours.", name))
            return false;
        if (now - pupil->on_wall_at > PAUSE_MS ||
            !text_list_add(pupil->wall_viewers, sizeof pupil->wall_viewers, name))
            TEXT_COPY(pupil->wall_viewers, name);
    }
    pupil->on_wall_at = now;
    return true;
}

static json_t *tile_of(const Session *session, Session *other, uint64_t since)
{
    const Standing *pupil = &other->pupil;
    const bool is_stuck = pupil->error_count > 0;
    const bool has_news = announce(session, other) && other->mirror.changed_at >= since;
    return json_pack(
        "{sI ss so ss so sI sb so* so* sI so*}", "session", (json_int_t)other->number, "user",
        other->user.account.name, "name", panel_sentence(other->user.account.real_name), "state",
        session_state(other), "program", panel_sentence(basic_program_name(other->basic)), "idle",
        (json_int_t)pupil_idle_seconds(other), "hand", pupil->hand_raised_at != 0, "error",
        is_stuck ? panel_sentence(pupil->error) : NULL, "line",
        is_stuck && pupil->error_line >= 0 ? json_integer(pupil->error_line) : NULL, "errors",
        (json_int_t)pupil->error_count, "screen", has_news ? screen_of(other, TILE_LINES) : NULL);
}

/* Null if there is no watch. */
static json_t *watched_screen(Watch *watch, uint64_t since)
{
    const WatchState state = watch_check(watch);
    const Session *seen = watch->viewer.seen;
    if (state == WATCH_IS_OVER)
        return json_null();
    const bool has_news = state == WATCH_IS_ON && seen->mirror.changed_at >= since;
    return json_pack("{sI so*}", "session", (json_int_t)seen->number, "screen",
                     has_news ? screen_of(seen, SCREENFUL_LINES) : NULL);
}

static void log_if_opened(Browser *browser, const char *group)
{
    RolePanel *panel = &browser->role_panel;
    const uint64_t now = uv_now(browser->session->server->loop);
    if (panel->wall_seen_at == 0 || now - panel->wall_seen_at > PAUSE_MS ||
        strcmp(panel->wall_group, group) != 0)
        role_log(browser->session, "wall", group);
    panel->wall_seen_at = now;
    TEXT_COPY(panel->wall_group, group);
}

/* Adds the sessions after that number, which come in order of their numbers. Returns whether some
 * had to be left. */
static bool add_tiles(json_t *tiles, const Session *session, const char *group, json_int_t after,
                      uint64_t since)
{
    const Authority authority = session_authority(session);
    size_t cost = 0;
    FOR_EACH_SESSION (other, session->server) {
        if (other->number <= after || other->terminal == NULL || !other->user.is_logged_in ||
            !class_has(&authority, group, &other->user.account))
            continue;
        if (cost >= ANSWER_BUDGET)
            return true;
        json_t *tile = tile_of(session, other, since);
        cost += ROW_COST + json_string_length(json_object_get(tile, "screen")) +
                json_string_length(json_object_get(tile, "error"));
        json_array_append_new(tiles, tile);
    }
    return false;
}

void role_panel_wall(Browser *browser, const json_t *message)
{
    const Session *session = browser->session;
    const json_int_t after = json_integer_value(json_object_get(message, "after"));
    const uint64_t since = (uint64_t)json_integer_value(json_object_get(message, "since"));
    char group[STORED_NAME_MAX + 1];
    if (!role_panel_admits(browser, message, group))
        return;
    json_t *tiles = json_array();
    bool has_more = false;
    if (group[0] != '\0') {
        log_if_opened(browser, group);
        has_more = add_tiles(tiles, session, group, after, since);
    }
    browser_send(
        browser,
        json_pack("{ss sI so sb so* sb sb}", "type", "wall", "now",
                  (json_int_t)uv_now(session->server->loop), "pupils", tiles, "more", has_more,
                  "watched", after == 0 ? watched_screen(&browser->role_panel.watch, since) : NULL,
                  "demo", demo_is_on(session), "quiet",
                  group[0] != '\0' && text_list_has(session->server->console.quiet_groups, group)));
}
