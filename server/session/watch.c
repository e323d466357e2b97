#include "server/session/watch.h"

#include "server/session/session.h"

bool watch_is_allowed(const Session *session, const Session *other)
{
    const Authority authority = session_authority(session);
    return other != session && other->user.is_logged_in && other->terminal != NULL &&
           authority_reaches_session(&authority, other);
}

bool watch_start(Watch *watch, Session *session, Session *other)
{
    watch_stop(watch);
    if (!viewer_start(&watch->viewer, session, other, SCREENFUL_LINES))
        return false;
    watch->is_announced = false;
    role_log(session, "WATCH", other->user.account.name);
    pupil_lower_hand(other);
    return true;
}

WatchState watch_check(Watch *watch)
{
    const Viewer *viewer = &watch->viewer;
    if (viewer->seen == NULL || !watch_is_allowed(viewer->session, viewer->seen)) {
        watch_stop(watch);
        return WATCH_IS_OVER;
    }
    if (!watch->is_announced)
        watch->is_announced = session_notify(viewer->seen, "%s is watching your terminal.",
                                             viewer->session->user.account.name);
    return watch->is_announced ? WATCH_IS_ON : WATCH_IS_UNANNOUNCED;
}

void watch_stop(Watch *watch)
{
    Session *seen = watch->viewer.seen;
    viewer_stop(&watch->viewer);
    if (seen != NULL && watch->is_announced)
        session_notify(seen, "%s has stopped watching.", watch->viewer.session->user.account.name);
}
