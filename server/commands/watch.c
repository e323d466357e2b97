/* WATCH and DEMO: seeing another's terminal, and showing one's own. */
#include <strings.h>

#include "server/commands/commands.h"

/* WATCH. The watch itself is the session's, so that it ends with the terminal. */

static void finish(Session *session, const char *why)
{
    watch_stop(&session->watch);
    activity_end(session);
    session_reply(session, "[%s]", why);
}

static bool step(Session *session, Activity *activity)
{
    uint8_t key = 0;
    (void)activity;
    const WatchState state = watch_check(&session->watch);
    if (state == WATCH_IS_OVER) {
        finish(session, "The watch is over: that terminal has gone, or is beyond your reach.");
        return true;
    }
    if (state == WATCH_IS_ON && viewer_show_more(&session->watch.viewer) &&
        !terminal_has_interrupt(session->terminal))
        return true;
    const Typed typed = terminal_read_key(session->terminal, &key);
    if (typed != TYPED_NOTHING && (typed != TYPED_SOMETHING || key == '\r'))
        finish(session, "You have stopped watching.");
    return typed != TYPED_NOTHING;
}

/* Of a user's terminals, the one that was typed at last. */
static Session *choose_to_watch(const Session *session, const char *name)
{
    const Addressee addressee = session_addressee(session->server, name);
    Session *chosen = NULL;
    FOR_EACH_ADDRESSEE (other, session->server, addressee) {
        if (watch_is_allowed(session, other) &&
            (chosen == NULL || other->usage.active_at >= chosen->usage.active_at))
            chosen = other;
    }
    return chosen;
}

void command_watch(Session *session, const char *arguments)
{
    static const ActivityKind kind = {sizeof(Activity), step, .lapses = true};
    Session *other = choose_to_watch(session, arguments);
    if (arguments[0] == '\0') {
        session_reply(session, "Type WATCH and a user's name. CLASS lists your pupils.");
    } else if (other == NULL) {
        session_reply(session, "Nobody whom you may watch is logged in as %s.", arguments);
    } else if (!watch_start(&session->watch, session, other)) {
        session_reply(session, SHORT_OF_MEMORY ". Please try again later.");
    } else {
        session_say(session, "[This is %s's terminal%s. Press Enter or Control-C to stop.]",
                    other->user.account.name,
                    account_is_in_class(&other->user.account) ? "" : ", from now on");
        terminal_set_interrupt_keys(session->terminal, true, '\0');
        activity_begin(session, &kind);
    }
}

/* DEMO. */

void command_demo(Session *session, const char *arguments)
{
    char group[STORED_NAME_MAX + 1];
    if (strcasecmp(arguments, "OFF") == 0) {
        session_reply(session, demo_stop(session) ? "Your pupils have their own terminals back."
                                                  : "You are giving no demonstration.");
        return;
    }
    if (!command_take_class(session, strcasecmp(arguments, "ON") == 0 ? "" : arguments, group))
        return;
    session_say(session, "Your class sees this terminal from now on, until you type DEMO OFF.");
    if (!demo_start(session, group))
        session_say(session, SHORT_OF_MEMORY ", so the demonstration is off.");
    session_prompt(session);
}
