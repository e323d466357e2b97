#include "server/activities/tape_parsing.h"

#include <stdio.h>

#include "interp/program_reader.h"
#include "server/activities/file_request.h"

typedef struct {
    SessionJob base;
    const Dialect *dialect;
    CountedBuffer tape;
    ProgramText program;
} TapeJob;

static StoreStatus parse(Job *work)
{
    TapeJob *job = (TapeJob *)work;
    const char *bytes = job->tape.bytes != NULL ? job->tape.bytes : "";
    return program_read(job->dialect, bytes, job->tape.length, &job->program) ? STORE_OK
                                                                              : STORE_REFUSED;
}

/* Parsing takes several times the tape's size, and the store has one job compute at a time. */
static StoreStatus ask_to_parse(Database *database, Job *work)
{
    (void)database;
    return job_compute(work, parse);
}

static void deliver(Session *session, SessionJob *finished)
{
    TapeJob *job = (TapeJob *)finished;
    ProgramText *program = &job->program;
    char why[PROGRAM_WHY_MAX + BASIC_WHY_MAX];
    counted_buffer_free(session, &job->tape);
    if (finished->job.status == STORE_REFUSED) {
        snprintf(why, sizeof why, "Nothing was loaded. Line %u of the tape: %s", program->why_line,
                 program->why);
        file_request_refuse(session, FILE_NOT_A_PROGRAM, why);
    } else if (finished->job.status != STORE_OK) {
        file_request_refuse(session, FILE_NOT_A_PROGRAM, "Stopped; nothing was loaded.");
    } else if (program->length == 0) {
        file_request_refuse(session, FILE_MISSING, "No program was read from the tape.");
    } else {
        if (program->why[0] != '\0')
            session_say(session, "Line %u of the tape: %s", program->why_line, program->why);
        basic_file_done(session->basic,
                        &(FileReply){FILE_OK, .length = program->length, .block = program->text});
        program->text = NULL;
    }
    program_text_free(program);
}

void tape_parse(Session *session, CountedBuffer *tape)
{
    const TapeJob job = {
        {{false, ask_to_parse}, .then = deliver}, basic_dialect(session->basic), *tape};
    *tape = (CountedBuffer){0};
    session_submit(session, &job.base, sizeof job);
}
