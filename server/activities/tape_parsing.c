/* Makes a program of a tape that has been read, on a worker thread. Parsing takes several times the
 * tape's size, so one is parsed at a time. */
#include "server/activities/tape_parsing.h"

#include <stdio.h>
#include <stdlib.h>

#include "interp/program_reader.h"
#include "server/activities/file_request.h"
#include "server/base/worker.h"

struct TapeParse {
    TapeParse *next;
    uv_work_t work;
    Session *session;
    const Dialect *dialect;
    Tape tape;
    ProgramText program;
    bool is_program;
};

void tape_discard(Session *session, Tape *tape)
{
    memory_use_give_back(session, tape->capacity);
    free(tape->bytes);
    tape->bytes = NULL;
    tape->capacity = 0;
}

static void parse_tape(uv_work_t *work)
{
    TapeParse *parse = CONTAINER_OF(work, TapeParse, work);
    worker_lower_priority();
    parse->is_program =
        program_read(parse->dialect, parse->tape.bytes != NULL ? parse->tape.bytes : "",
                     parse->tape.length, &parse->program);
}

static void deliver(Session *session, TapeParse *parse)
{
    ProgramText *program = &parse->program;
    char why[2 * BASIC_WHY_MAX];
    if (!parse->is_program) {
        snprintf(why, sizeof why, "Nothing was loaded. Line %u of the tape: %s", program->why_line,
                 program->why);
        file_request_refuse(session, FILE_NOT_A_PROGRAM, why);
    } else if (program->length == 0) {
        file_request_refuse(session, FILE_MISSING, "No program was read from the tape.");
    } else {
        if (program->why[0] != '\0')
            session_say(session, "Line %u of the tape: %s", program->why_line, program->why);
        basic_file_done(session->basic,
                        &(FileReply){FILE_OK, .length = program->length, .block = program->text});
        program->text = NULL;
    }
}

static void after_parse(uv_work_t *work, int status);

static void start(TapeParse *parse)
{
    uv_queue_work(parse->session->server->loop, &parse->work, parse_tape, after_parse);
}

static void after_parse(uv_work_t *work, int status)
{
    TapeParse *parse = CONTAINER_OF(work, TapeParse, work);
    Session *session = parse->session;
    Server *server = session->server;
    (void)status;
    server->tapes = parse->next;
    tape_discard(session, &parse->tape);
    deliver(session, parse);
    program_text_free(&parse->program);
    free(parse);
    session_end_wait(session);
    if (server->tapes != NULL)
        start(server->tapes);
}

static void cancel(void *work)
{
    TapeParse *parse = work;
    Session *session = parse->session;
    TapeParse *before = session->server->tapes;
    if (before == parse)
        return;
    while (before->next != parse)
        before = before->next;
    before->next = parse->next;
    tape_discard(session, &parse->tape);
    free(parse);
    session_take_interrupt(session);
    file_request_refuse(session, FILE_NOT_A_PROGRAM, "Stopped; nothing was loaded.");
    session_end_wait(session);
}

void tape_parse(Session *session, Tape *tape)
{
    Server *server = session->server;
    TapeParse *parse = malloc(sizeof *parse);
    if (parse == NULL) {
        tape_discard(session, tape);
        file_request_refuse(session, FILE_NOT_A_PROGRAM,
                            SHORT_OF_MEMORY ", so nothing was loaded.");
        return;
    }
    *parse =
        (TapeParse){.session = session, .dialect = basic_dialect(session->basic), .tape = *tape};
    *tape = (Tape){0};
    session_begin_wait(session, cancel, parse);

    /* The first is under way. Behind it, a short tape does not wait for long ones. */
    TapeParse **place = server->tapes != NULL ? &server->tapes->next : &server->tapes;
    while (*place != NULL && (*place)->tape.length <= parse->tape.length)
        place = &(*place)->next;
    parse->next = *place;
    *place = parse;
    if (server->tapes == parse)
        start(parse);
}
