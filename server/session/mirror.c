#include "server/session/mirror.h"

#include <string.h>

#include "server/session/session.h"

/* When the text is full, its older half goes. */
enum {
    USUAL_CAPACITY = 2 * SCREENFUL_BYTES,
    VIEWED_CAPACITY = 64 * 1024, /* so that a viewer on a fast line misses none of a long LIST */
    PIECE_SIZE = 512,
};

static void keep_last(Mirror *mirror, size_t most)
{
    CountedBuffer *text = &mirror->text;
    if (text->length <= most)
        return;
    const size_t dropped = plain_text_boundary(text->bytes, text->length, text->length - most);
    text->length -= dropped;
    memmove(text->bytes, text->bytes + dropped, text->length);
    mirror->start += dropped;
}

/* If memory is short, it stays as it is. */
static void resize(Session *session, size_t capacity)
{
    Mirror *mirror = &session->mirror;
    CountedBuffer resized = {0};
    if (capacity == mirror->text.capacity ||
        (capacity > 0 && !counted_buffer_grow(session, &resized, capacity)))
        return;
    keep_last(mirror, capacity / 2);
    if (capacity > 0 && mirror->text.length > 0)
        memcpy(resized.bytes, mirror->text.bytes, mirror->text.length);
    resized.length = mirror->text.length;
    counted_buffer_free(session, &mirror->text);
    mirror->text = resized;
}

static void wake_viewers(const Mirror *mirror)
{
    const Viewer *viewer;
    LIST_FOREACH (viewer, &mirror->viewers, link)
        session_wake(viewer->session, PRIORITY_RETURNED);
}

static void fit_to_use(Session *session)
{
    const bool is_kept = session->user.is_logged_in && session->presence != PRESENCE_ENDING &&
                         account_is_in_class(&session->user.account);
    if (LIST_EMPTY(&session->mirror.viewers))
        resize(session, is_kept ? USUAL_CAPACITY : 0);
}

void mirror_review(Session *session)
{
    fit_to_use(session);
    wake_viewers(&session->mirror);
}

void mirror_add(Session *session, const char *text, size_t length)
{
    Mirror *mirror = &session->mirror;
    CountedBuffer *kept = &mirror->text;
    if (kept->capacity == 0 || mirror->is_concealed)
        return;
    for (size_t i = 0; i < length; i++) {
        if (kept->capacity - kept->length < PLAIN_STEP_MAX)
            keep_last(mirror, kept->capacity / 2);
        kept->length +=
            plain_text_take(&mirror->plain, (uint8_t)text[i], kept->bytes + kept->length);
    }
    mirror->changed_at = uv_now(session->server->loop);
    wake_viewers(mirror);
}

void mirror_dismiss_viewers(Session *session)
{
    wake_viewers(&session->mirror);
    while (!LIST_EMPTY(&session->mirror.viewers))
        viewer_stop(LIST_FIRST(&session->mirror.viewers));
}

MirrorView mirror_last_lines(const Session *session, unsigned lines)
{
    const CountedBuffer *text = &session->mirror.text;
    if (text->length == 0 || lines == 0)
        return (MirrorView){""};
    const size_t start = plain_text_last_lines(text->bytes, text->length, lines,
                                               (size_t)SCREENFUL_BYTES / SCREENFUL_LINES * lines);
    return (MirrorView){text->bytes + start, text->length - start};
}

static uint64_t end_of(const Mirror *mirror)
{
    return mirror->start + mirror->text.length;
}

static void go_back(Viewer *viewer, unsigned lines)
{
    viewer->position =
        end_of(&viewer->seen->mirror) - mirror_last_lines(viewer->seen, lines).length;
}

bool viewer_start(Viewer *viewer, Session *session, Session *seen, unsigned lines)
{
    viewer_stop(viewer);
    resize(seen, VIEWED_CAPACITY);
    if (seen->mirror.text.capacity == 0)
        return false;
    *viewer = (Viewer){session, seen};
    LIST_INSERT_HEAD(&seen->mirror.viewers, viewer, link);
    go_back(viewer, lines);
    return true;
}

void viewer_stop(Viewer *viewer)
{
    Session *seen = viewer->seen;
    if (seen == NULL)
        return;
    LIST_REMOVE(viewer, link);
    viewer->seen = NULL;
    fit_to_use(seen);
}

/* A slow line would take an hour over all that is kept, and a view is to be live. */
static bool is_left_behind(const Viewer *viewer)
{
    const Mirror *mirror = &viewer->seen->mirror;
    return viewer->position < mirror->start || (terminal_baud(viewer->session->terminal) != 0 &&
                                                end_of(mirror) - viewer->position > USUAL_CAPACITY);
}

bool viewer_show_more(Viewer *viewer)
{
    Session *session = viewer->session;
    const Mirror *mirror = &viewer->seen->mirror;
    if (viewer->position == end_of(mirror) || terminal_output_full(session->terminal))
        return false;
    session->mirror.is_concealed = true;
    if (is_left_behind(viewer)) {
        session_say_aside(session, "[Some output is left out, to keep up.]");
        go_back(viewer, SCREENFUL_LINES);
    }
    const size_t from = (size_t)(viewer->position - mirror->start);
    const size_t to =
        plain_text_boundary(mirror->text.bytes, mirror->text.length, from + PIECE_SIZE);
    terminal_write(session->terminal, mirror->text.bytes + from, to - from);
    viewer->position += to - from;
    session->mirror.is_concealed = false;
    session->alarms.printed_at = uv_now(session->server->loop);
    return true;
}
