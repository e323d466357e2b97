#include "server/activities/listing.h"

enum {
    SHORT_LISTING_STEPS = 2000
};

void *listing_begin(Session *session, const ActivityKind *kind,
                    bool (*show_next)(Session *session, Listing *listing))
{
    Listing *listing = activity_begin(session, kind);
    listing->show_next = show_next;
    return listing;
}

bool listing_step(Session *session, Activity *activity)
{
    Listing *listing = (Listing *)activity;
    /* An interrupt that was typed ahead of a short listing is for what comes after it. */
    const bool is_long = listing->was_held_up || ++listing->steps > SHORT_LISTING_STEPS;
    const bool is_stopped = is_long && terminal_take_interrupt(session->terminal);
    if (!is_stopped && terminal_output_full(session->terminal)) {
        listing->was_held_up = true;
        return false;
    }
    if (is_stopped || !listing->show_next(session, listing)) {
        activity_end(session);
        session_prompt(session);
    }
    return true;
}
