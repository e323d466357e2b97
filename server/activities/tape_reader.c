#include "server/activities/tape_reader.h"

#include "interp/program_reader.h"
#include "server/activities/file_request.h"
#include "server/activities/tape_parsing.h"

#define READER_ON "\x11"
#define READER_OFF "\x13"

enum {
    TRAILER_FRAMES = 24, /* more than any line's fill */
    SILENCE_MS = 3000,   /* also ends a tape, once it has begun */
    RUB_OUT = 0x7F,
    CONTROL_Z = 0x1A,
};

typedef struct {
    Activity base;
    CountedBuffer tape;
    size_t line_start;
    unsigned blank_frames;
    const char *refusal; /* why it is not being kept, or NULL */
} TapeReading;

static void finish(Session *session, TapeReading *reading, bool is_cut_short)
{
    terminal_write_raw(session->terminal, READER_OFF, 1);
    if (is_cut_short && reading->tape.length > reading->line_start) {
        session_say(session, "The tape was stopped part way through a line, which was left out.");
        reading->tape.length = reading->line_start;
    }
    if (reading->refusal != NULL)
        file_request_refuse(session, FILE_NOT_A_PROGRAM, reading->refusal);
    else
        tape_parse(session, &reading->tape);
    activity_end(session);
}

/* Makes room for more of the tape, or returns why it cannot. */
static const char *lengthen(Session *session, TapeReading *reading)
{
    const size_t work_area = session_work_area(session);
    const size_t most = work_area < PROGRAM_FILE_MAX ? work_area : PROGRAM_FILE_MAX;
    if (reading->tape.capacity >= most)
        return most == work_area ? "The tape is too long for your work area."
                                 : "The tape is longer than any program file may be.";
    const size_t wanted = reading->tape.capacity + reading->tape.capacity / 2 + BASIC_LINE_MAX;
    if (!counted_buffer_grow(session, &reading->tape, wanted < most ? wanted : most))
        return SHORT_OF_MEMORY ", so nothing was loaded.";
    return NULL;
}

/* A tape that is refused is still read to its end, or the rest would be taken for commands. */
static void keep_frame(Session *session, TapeReading *reading, uint8_t frame)
{
    if (reading->refusal == NULL && reading->tape.length == reading->tape.capacity) {
        reading->refusal = lengthen(session, reading);
        if (reading->refusal != NULL) {
            const size_t length = reading->tape.length;
            counted_buffer_free(session, &reading->tape);
            reading->tape.length = length;
        }
    }
    if (reading->tape.bytes != NULL)
        reading->tape.bytes[reading->tape.length] = (char)frame;
    reading->tape.length++;
}

/* Returns whether the frame ends the tape. */
static bool take_frame(Session *session, TapeReading *reading, uint8_t frame)
{
    const uint8_t code = frame & RUB_OUT;
    /* With its top bit, a blank or a rub-out is part of a UTF-8 character unless the line has
     * ended. */
    const bool between_lines = reading->tape.length == reading->line_start;
    if (frame == 0 || frame == RUB_OUT || (between_lines && (code == 0 || code == RUB_OUT))) {
        reading->blank_frames += code == 0;
        return reading->tape.length > 0 && reading->blank_frames >= TRAILER_FRAMES;
    }
    reading->blank_frames = 0;
    if (frame == CONTROL_Z)
        return true;
    if (between_lines && code < ' ')
        return false;
    keep_frame(session, reading, frame);
    if (frame != '\r' && frame != '\n')
        return false;
    const size_t start = reading->line_start;
    reading->line_start = reading->tape.length;
    return reading->refusal == NULL &&
           dialect_ends_tape(basic_dialect(session->basic), reading->tape.bytes + start,
                             reading->tape.length - start - 1);
}

static bool step(Session *session, Activity *activity)
{
    enum {
        FRAMES_AT_ONCE = 512
    };
    TapeReading *reading = (TapeReading *)activity;
    Typed typed = TYPED_SOMETHING;
    int count = 0;
    for (uint8_t frame = 0; count < FRAMES_AT_ONCE; count++) {
        typed = terminal_read_key(session->terminal, &frame);
        if (typed == TYPED_NOTHING)
            break;
        if (typed != TYPED_SOMETHING || take_frame(session, reading, frame)) {
            finish(session, reading, typed == TYPED_INTERRUPT);
            return true;
        }
    }
    if (count > 0 && reading->tape.length > 0)
        activity_set_alarm(session, activity, SILENCE_MS);
    return typed != TYPED_NOTHING;
}

static void after_silence(Session *session, Activity *activity)
{
    finish(session, (TapeReading *)activity, false);
}

static void lose_terminal(Session *session, Activity *activity)
{
    finish(session, (TapeReading *)activity, true);
}

static const ActivityKind kind = {sizeof(TapeReading), step, .awaits_input = activity_always_awaits,
                                  .alarm = after_silence, .lose_terminal = lose_terminal};

void tape_reader_begin(Session *session)
{
    terminal_write_raw(session->terminal, READER_ON, 1);
    terminal_set_interrupt_keys(session->terminal, true, '\0');
    activity_begin(session, &kind);
}

bool tape_reader_is_current(const Session *session)
{
    return session->activity->kind == &kind;
}
