#include "server/session/demo.h"

#include "server/session/session.h"

enum {
    SLOW_LINES = 3 /* that are printed again where a screenful would take minutes */
};

/* Giving one. */

bool demo_is_on(const Session *session)
{
    return session->demo.start.seen != NULL;
}

static bool is_for(const Demo *demo, const Session *pupil)
{
    const Authority authority = session_authority(demo->start.session);
    return pupil->user.is_logged_in && class_has(&authority, demo->group, &pupil->user.account);
}

static void end(Session *session)
{
    if (!demo_is_on(session))
        return;
    LIST_REMOVE(&session->demo, link);
    viewer_stop(&session->demo.start);
    mirror_review(session);
}

bool demo_stop(Session *session)
{
    bool was_on = false;
    FOR_EACH_SESSION_OF (own, session->server, session->user.account.name) {
        was_on |= demo_is_on(own);
        end(own);
    }
    if (was_on)
        role_log(session, "DEMO", "OFF");
    return was_on;
}

bool demo_start(Session *session, const char *group)
{
    Server *server = session->server;
    Demo *demo = &session->demo;
    demo_stop(session);
    if (!viewer_start(&demo->start, session, session, 0))
        return false;
    TEXT_COPY(demo->group, group);
    demo->id = ++server->last_demo_id;
    LIST_INSERT_HEAD(&server->demos, demo, link);
    role_log(session, "DEMO", group);
    FOR_EACH_SESSION (other, server) {
        if (account_is_in_class(&other->user.account) && is_for(demo, other))
            session_wake(other, PRIORITY_RETURNED);
    }
    return true;
}

void demo_let_go(Session *session)
{
    end(session);
    viewer_stop(&session->seat.viewer);
}

static void end_if_role_has_gone(Session *session)
{
    const Authority authority = session_authority(session);
    const char *group = session->demo.group;
    if (group[0] != '\0' ? authority_has_group(&authority, group) : authority.teaches[0] != '\0')
        return;
    end(session);
    session_notify(session, "The demonstration is over, as you no longer have that class.");
}

/* Seeing one. */

/* A transfer or a tape is let finish, as it would not outlast a pause or text in its midst. */
static bool can_pause(const Session *session)
{
    const Activity *activity = session->activity;
    return !terminal_is_binary(session->terminal) && !terminal_input_ended(session->terminal) &&
           (activity->beneath == NULL || activity->kind->lapses || activity->kind->computes);
}

static const Demo *demo_for(const Session *session)
{
    const Demo *demo = LIST_FIRST(&session->server->demos);
    if (demo == NULL || !account_is_in_class(&session->user.account))
        return NULL;
    while (demo != NULL && (demo->id == session->seat.walked_out_of || !is_for(demo, session)))
        demo = LIST_NEXT(demo, link);
    return demo != NULL && can_pause(session) ? demo : NULL;
}

/* One who comes late sees the last screenful, but nothing from before the demo began. */
static void take_seat(Session *session, const Demo *demo)
{
    Session *teacher = demo->start.session;
    Viewer *viewer = &session->seat.viewer;
    if (!viewer_start(viewer, session, teacher, SCREENFUL_LINES))
        return;
    if (viewer->position < demo->start.position)
        viewer->position = demo->start.position;
    session->seat.is_seated = true;
    session->seat.demo = demo->id;
    session->mirror.is_concealed = true;
    session_say_aside(
        session, "[This is %s's terminal. Your own will come back as it is. Control-C leaves.]",
        teacher->user.account.name);
    session->mirror.is_concealed = false;
}

static void give_screen_back(Session *session)
{
    Terminal *terminal = session->terminal;
    const bool is_slow = terminal_type(terminal)->prints || terminal_baud(terminal) != 0;
    const MirrorView own = mirror_last_lines(session, is_slow ? SLOW_LINES : SCREENFUL_LINES);
    viewer_stop(&session->seat.viewer);
    session->seat.is_seated = false;
    session->mirror.is_concealed = true;
    session_say_aside(session, "[The demonstration is over. This is your own terminal again.]");
    if (own.length > 0)
        terminal_write(terminal, own.text, own.length);
    else if (session_awaits_input(session))
        session_repeat_prompt(session);
    session->mirror.is_concealed = false;
}

/* The interrupt has cancelled any line that was being typed, which is on the screen once more. */
static void walk_out(Session *session)
{
    session->seat.walked_out_of = session->seat.demo;
    give_screen_back(session);
    if (session_awaits_input(session)) {
        terminal_write(session->terminal, "\r\n", 2);
        session_repeat_prompt(session);
    }
}

bool demo_holds(Session *session)
{
    Seat *seat = &session->seat;
    if (demo_is_on(session))
        end_if_role_has_gone(session);
    if (session->terminal == NULL)
        return false;
    const Demo *demo = demo_for(session);
    if (demo != NULL && (seat->viewer.seen == NULL || seat->demo != demo->id))
        take_seat(session, demo);
    if (!seat->is_seated)
        return false;
    if (demo == NULL || seat->viewer.seen == NULL)
        give_screen_back(session);
    else if (terminal_take_interrupt(session->terminal))
        walk_out(session);
    return seat->is_seated;
}
