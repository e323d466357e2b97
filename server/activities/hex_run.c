#include "server/activities/hex_run.h"

#include <stdio.h>
#include <string.h>

#include "interp/basic.h"
#include "server/activities/compiling.h"
#include "server/session/file_job.h"

enum {
    HEX_FILE_MAX = 1024 * 1024,
    QUANTUM = 4000, /* instructions between looks at the clock */
};

typedef struct {
    Activity base;
    Session *session;
    char name[FILE_NAME_MAX + 1];
    CountedBuffer hex; /* until it has been loaded */
    Board board;
} HexRun;

static void drop_file(Activity *activity)
{
    HexRun *run = (HexRun *)activity;
    counted_buffer_free(run->session, &run->hex);
}

static bool finish(Session *session, HexRun *run)
{
    board_end(&run->board);
    drop_file(&run->base);
    activity_end(session);
    session_prompt(session);
    return true;
}

static bool stop_at_interrupt(Session *session, HexRun *run)
{
    session_say(session, "Stopped at #%04X.", board_program_counter(&run->board));
    return finish(session, run);
}

static bool take_key(Session *session, HexRun *run)
{
    uint8_t key = 0;
    if (terminal_take_stop_line(session->terminal))
        return stop_at_interrupt(session, run);
    const Typed typed = terminal_read_key(session->terminal, &key);
    if (typed == TYPED_INTERRUPT)
        return stop_at_interrupt(session, run);
    if (typed == TYPED_END)
        session_end_of_input(session);
    else if (typed == TYPED_SOMETHING)
        board_give_key(&run->board, key);
    return typed != TYPED_NOTHING;
}

static bool step(Session *session, Activity *activity)
{
    HexRun *run = (HexRun *)activity;
    Board *board = &run->board;
    if (board->wants_key)
        return take_key(session, run);
    if (terminal_take_interrupt(session->terminal))
        return stop_at_interrupt(session, run);
    if (usage_is_over_cpu_limit(session)) {
        usage_explain_cpu_limit(session);
        return finish(session, run);
    }
    if (terminal_output_full(session->terminal))
        return false;

    board->is_key_ready = terminal_has_input(session->terminal);
    const BoardStop stop = board_run(board, QUANTUM);
    session_write(session, board->output, board->output_length);
    board->output_length = 0;
    if (board->phase == BOARD_RUNNING && run->hex.bytes != NULL)
        drop_file(activity);
    if (stop == BOARD_FAILED)
        session_say(session, "%s %s. %s", run->name,
                    board->phase == BOARD_RUNNING ? "has stopped" : "was not loaded", board->why);
    return stop == BOARD_BUSY || stop == BOARD_WANTS_KEY || finish(session, run);
}

static bool awaits_input(const Activity *activity)
{
    return ((const HexRun *)activity)->board.wants_key;
}

static void regain_terminal(Session *session, Activity *activity)
{
    if (awaits_input(activity))
        session_repeat_prompt(session);
}

static const ActivityKind kind = {sizeof(HexRun),
                                  step,
                                  .awaits_input = awaits_input,
                                  .regain_terminal = regain_terminal,
                                  .computes = true,
                                  .abandon = drop_file};

/* Fetching the file. */

static StoreStatus read_file(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    if (files_find(database, job, job->other_name) != STORE_OK) {
        STORE_TRY(files_find(database, job, job->request.name));
        if (job->file.type == FILE_TYPE_PROGRAM)
            return files_refuse(job, FILE_WRONG_TYPE,
                                "%s is BASIC, not Intel HEX. LOAD it and COMPILE it first.",
                                job->request.name);
    }
    if (job->file.size > HEX_FILE_MAX)
        return files_refuse(job, FILE_WRONG_TYPE, "A HEX file may have at most %d bytes.",
                            HEX_FILE_MAX);
    return files_read_content(database, job);
}

static void start(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    const bool is_read = files_succeeded(job) && session->presence != PRESENCE_ENDING;
    Bus *bus = is_read ? basic_memory(session->basic) : NULL;
    if (bus == NULL) {
        counted_buffer_free(session, &job->content);
        session_reply(session, "%s", is_read ? "There is not enough memory to run it." : job->why);
        return;
    }
    HexRun *run = activity_begin(session, &kind);
    run->session = session;
    TEXT_COPY(run->name, job->file.name);
    run->hex = job->content;
    board_begin(&run->board, bus, run->hex.bytes, run->hex.length);
    session->usage.run_cpu = 0;
    if (session->terminal != NULL)
        terminal_set_interrupt_keys(session->terminal, true, '\0');
}

void hex_run_begin(Session *session, const char *name)
{
    FileJob job = files_job(session, false, read_file, start);
    const bool has_room = strlen(name) + strlen(HEX_ENDING) <= FILE_NAME_MAX;
    TEXT_COPY(job.request.name, name);
    snprintf(job.other_name, sizeof job.other_name, "%s%s", name, has_room ? HEX_ENDING : "");
    session_submit(session, &job.base, sizeof job);
}
