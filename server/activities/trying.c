#include "server/activities/trying.h"

#include <stdlib.h>
#include <string.h>

#include "server/activities/trial.h"

typedef enum {
    TRYING_TO_FETCH,
    TRYING_A_COPY, /* and then showing what it printed */
    TRYING_DONE,
    TRYING_GIVEN_UP,
} Stage;

typedef struct {
    Activity base;
    Stage stage;
    CollectionChoice choice;
    char replies[LINE_CAPACITY + 1];
    StoredFile collection, copy; /* that it has come to */
    Trial trial;
    size_t shown; /* of the trial's output */
    unsigned counts[TRIAL_STOPPED + 1];
} Trying;

typedef struct {
    FileJob base;
    CollectionChoice choice;
    StoredFile collection, copy; /* the last, and then the next */
    bool has_moved_on;
} FetchJob;

/* Fetching the next copy. */

static StoreStatus move_on(Database *database, FetchJob *job)
{
    if (job->collection.id == 0)
        STORE_TRY(collections_first(database, &job->base, &job->choice, &job->collection));
    StoreStatus status;
    while ((status = collection_next_copy(database, &job->collection, &job->copy)) ==
           STORE_MISSING) {
        STORE_TRY(collections_next(database, &job->base, &job->choice, &job->collection));
        job->copy = (StoredFile){0};
    }
    job->has_moved_on = status == STORE_OK;
    return status;
}

static StoreStatus fetch_copy(Database *database, Job *work)
{
    FetchJob *job = (FetchJob *)work;
    if (!job->has_moved_on)
        STORE_TRY(move_on(database, job));
    STORE_TRY(files_find_id(database, &job->base, job->copy.id));
    TEXT_COPY(job->base.request.name, job->collection.name);
    return files_load(database, &job->base);
}

static void take_copy(Session *session, Trying *trying, FetchJob *job)
{
    const StoreStatus status = job->base.base.job.status;
    if (status == STORE_MISSING) {
        trying->stage = TRYING_DONE;
        return;
    }
    const bool is_loaded = files_succeeded(&job->base);
    if (!is_loaded && (status != STORE_REFUSED || !job->has_moved_on)) {
        session_say(session, "%s", job->base.why);
        trying->stage = TRYING_GIVEN_UP;
        return;
    }
    trying->stage = TRYING_A_COPY;
    trying->collection = job->collection;
    trying->copy = job->copy;
    trying->shown = 0;
    session_say(session, "--- %s (%s)", job->copy.name, job->copy.dialect);
    if (is_loaded) {
        trial_begin(session, &trying->trial, &job->base, &job->collection, trying->replies);
    } else {
        trying->trial = (Trial){TRIAL_FAILED};
        TEXT_COPY(trying->trial.why, job->base.why);
    }
}

static void after_fetching(Session *session, SessionJob *finished)
{
    FetchJob *job = (FetchJob *)finished;
    Trying *trying = (Trying *)session->activity;
    if (trying->stage == TRYING_TO_FETCH)
        take_copy(session, trying, job);
    free(job->base.data);
}

static void fetch(Session *session, const Trying *trying)
{
    FetchJob job = {files_job(session, false, fetch_copy, after_fetching), trying->choice,
                    trying->collection, trying->copy};
    job.base.request = (FileRequest){FILE_LOAD, .purpose = LOAD_TO_REPLACE};
    session_submit(session, &job.base.base, sizeof job);
}

/* Showing. What a copy printed is indented, so that it cannot pass for a heading or a verdict. */

static void show_line(Session *session, Trying *trying)
{
    enum {
        INDENT = 4
    };
    char *line = trying->trial.output + trying->shown;
    const size_t length = strcspn(line, "\n");
    line[length] = '\0';
    trying->shown += length + 1;
    text_make_harmless(line);
    if (length == 0)
        session_say(session, "%s", "");
    session_say_wrapped(session, INDENT, line);
}

static void show_verdict(Session *session, Trying *trying)
{
    static const char *const verdicts[] = {
        [TRIAL_ENDED] = "ended.", [TRIAL_FAILED] = "failed. ", [TRIAL_STOPPED] = "was stopped: "};
    const Trial *trial = &trying->trial;
    session_say(session, "%s's %s%s", trying->copy.name, verdicts[trial->state], trial->why);
    trying->counts[trial->state]++;
    trying->stage = TRYING_TO_FETCH;
}

static void show_total(Session *session, const Trying *trying)
{
    const unsigned *counts = trying->counts;
    session_say(session, "Tried %u: %u ended, %u failed, %u stopped.",
                counts[TRIAL_ENDED] + counts[TRIAL_FAILED] + counts[TRIAL_STOPPED],
                counts[TRIAL_ENDED], counts[TRIAL_FAILED], counts[TRIAL_STOPPED]);
}

/* The activity. */

static void give_up(Activity *activity)
{
    Trying *trying = (Trying *)activity;
    trial_stop(&trying->trial, "");
    trying->stage = TRYING_GIVEN_UP;
}

static void lose_terminal(Session *session, Activity *activity)
{
    (void)session;
    give_up(activity);
}

/* Says why, if it must. */
static bool must_stop(Session *session, const Trying *trying)
{
    const Authority authority = session_authority(session);
    if (trying->trial.is_interrupted || terminal_take_interrupt(session->terminal))
        session_say(session, "Stopped.");
    else if (trying->collection.id != 0 &&
             !authority_has_group(&authority, collection_group(&trying->collection)))
        session_say(session, "Stopped, as that group is no longer yours.");
    else
        return false;
    return true;
}

static bool step(Session *session, Activity *activity)
{
    Trying *trying = (Trying *)activity;
    if (trying->stage < TRYING_DONE && must_stop(session, trying))
        give_up(activity);
    if (trying->stage >= TRYING_DONE) {
        if (trying->stage == TRYING_DONE)
            show_total(session, trying);
        activity_end(session);
        session_prompt(session);
    } else if (terminal_output_full(session->terminal)) {
        return false;
    } else if (trying->stage == TRYING_TO_FETCH) {
        session->usage.run_cpu = 0;
        fetch(session, trying);
    } else if (trying->trial.state == TRIAL_RUNNING && usage_is_over_cpu_limit(session)) {
        trial_stop(&trying->trial, "it ran out of time.");
    } else if (trying->trial.state == TRIAL_RUNNING) {
        trial_step(session, &trying->trial);
    } else if (trying->shown < trying->trial.length) {
        show_line(session, trying);
    } else {
        show_verdict(session, trying);
    }
    return true;
}

void trying_begin(Session *session, const CollectionChoice *choice, const char *replies)
{
    static const ActivityKind kind = {
        sizeof(Trying),    step, .lapses = true, .computes = true, .lose_terminal = lose_terminal,
        .abandon = give_up};
    Trying *trying = activity_begin(session, &kind);
    trying->choice = *choice;
    TEXT_COPY(trying->replies, replies);
}
