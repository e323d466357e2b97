/* Paper tape on the terminal's own punch and reader, after MOUNT TTY. To the interpreter it is just
 * a file that is saved or loaded. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/program_reader.h"
#include "server/session/session.h"

#define READER_ON "\x11"
#define PUNCH_ON "\x12"
#define READER_OFF "\x13"
#define PUNCH_OFF "\x14"

enum {
    LEADER_FRAMES = 50,
    TRAILER_FRAMES = 24, /* more than any line's fill */
    SILENCE_MS = 3000,   /* also ends a tape, once it has begun */
    RUB_OUT = 0x7F,
    CONTROL_Z = 0x1A,
};

static void refuse(Session *session, FileStatus status, const char *why)
{
    basic_file_done(session->basic, &(FileReply){status, why});
}

static void punch(Session *session, const char *text, size_t length)
{
    static const char blank_tape[LEADER_FRAMES];
    Terminal *terminal = session->terminal;
    for (size_t i = 0; i < length && terminal_is_seven_bit(terminal); i++) {
        if ((uint8_t)text[i] > RUB_OUT) {
            refuse(session, FILE_READ_ONLY,
                   "The program has characters that seven-bit tape cannot hold.");
            return;
        }
    }
    terminal_write_raw(terminal, PUNCH_ON, 1);
    terminal_write_raw(terminal, blank_tape, sizeof blank_tape);
    for (size_t at = 0; at < length;) {
        const size_t size =
            (size_t)((const char *)memchr(text + at, '\n', length - at) - (text + at));
        terminal_write_raw(terminal, text + at, size);
        terminal_write_raw(terminal, "\r\n", 2);
        at += size + 1;
    }
    terminal_write_raw(terminal, blank_tape, sizeof blank_tape);
    terminal_write_raw(terminal, PUNCH_OFF, 1);
    terminal_set_interrupt_keys(terminal, true, '\0');
    terminal_await_delivery(terminal);
    session->is_punching_tape = true;
}

void tape_finish_punching(Session *session)
{
    session->is_punching_tape = false;
    if (terminal_delivery(session->terminal) == DELIVERY_DONE)
        basic_file_done(session->basic, &(FileReply){FILE_OK});
    else
        refuse(session, FILE_DISK_FAILED, "The punch was stopped, so the tape is not complete.");
}

bool tape_punch(Session *session)
{
    const Delivery delivery = terminal_delivery(session->terminal);
    if (delivery == DELIVERY_AWAITED)
        return false;
    if (delivery == DELIVERY_DROPPED)
        terminal_take_interrupt(session->terminal);
    tape_finish_punching(session);
    return true;
}

void tape_serve(Session *session, const FileRequest *request)
{
    if (session->terminal == NULL) {
        refuse(session, FILE_MISSING, "The tape is on the terminal, and there was none.");
    } else if (request->operation == FILE_SAVE) {
        punch(session, request->data, request->length);
    } else if (request->operation == FILE_LOAD) {
        terminal_write_raw(session->terminal, READER_ON, 1);
        terminal_set_interrupt_keys(session->terminal, true, '\0');
        session->is_reading_tape = true;
    } else {
        refuse(session, FILE_WRONG_TYPE, "The terminal's tape holds only whole programs.");
    }
}

static void deliver(Session *session, const char *bytes, size_t length)
{
    ProgramText program;
    char why[2 * BASIC_WHY_MAX];
    if (!program_read(basic_dialect(session->basic), bytes, length, &program)) {
        snprintf(why, sizeof why, "Nothing was loaded. Line %u of the tape: %s", program.why_line,
                 program.why);
        refuse(session, FILE_NOT_A_PROGRAM, why);
    } else if (program.length == 0) {
        refuse(session, FILE_MISSING, "No program was read from the tape.");
    } else {
        if (!program_check(basic_dialect(session->basic), &program))
            session_say(session, "Nothing was loaded, because of line %u of the tape.",
                        program.why_line);
        else if (program.why[0] != '\0')
            session_say(session, "%s", program.why);
        basic_file_done(session->basic,
                        &(FileReply){FILE_OK, .data = program.text, .length = program.length});
    }
    program_text_free(&program);
}

void tape_finish(Session *session, bool is_cut_short)
{
    TapeReading *reading = &session->reading;
    terminal_write_raw(session->terminal, READER_OFF, 1);
    if (is_cut_short && reading->length > reading->line_start)
        session_say(session, "The tape was stopped part way through a line, which was left out.");
    if (reading->is_too_long)
        refuse(session, FILE_NOT_A_PROGRAM, "The tape is too long for your work area.");
    else
        deliver(session, reading->bytes != NULL ? reading->bytes : "",
                is_cut_short ? reading->line_start : reading->length);
    free(reading->bytes);
    *reading = (TapeReading){0};
    session->is_reading_tape = false;
    session->alarms[ALARM_TAPE] = 0;
}

/* A tape that is too long is still read to its end, or the rest would be taken for commands. */
static void keep_frame(Session *session, uint8_t frame)
{
    TapeReading *reading = &session->reading;
    if (reading->length == reading->capacity && !reading->is_too_long) {
        const size_t capacity = reading->capacity * 2 + BASIC_LINE_MAX;
        const int64_t most =
            session_limit(session->account.work_area, session->server->settings.work_area);
        char *bytes = (int64_t)reading->length < most ? realloc(reading->bytes, capacity) : NULL;
        reading->is_too_long = bytes == NULL;
        reading->bytes = bytes != NULL ? bytes : reading->bytes;
        reading->capacity = bytes != NULL ? capacity : reading->capacity;
    }
    if (!reading->is_too_long)
        reading->bytes[reading->length++] = (char)frame;
}

/* Returns whether the frame ends the tape. */
static bool take_frame(Session *session, uint8_t frame)
{
    TapeReading *reading = &session->reading;
    const uint8_t code = frame & RUB_OUT;
    /* With its top bit, a blank or a rub-out is part of a UTF-8 character unless the line has
     * ended. */
    const bool between_lines = reading->length == reading->line_start;
    if (frame == 0 || frame == RUB_OUT || (between_lines && (code == 0 || code == RUB_OUT))) {
        reading->blank_frames += code == 0;
        return reading->length > 0 && reading->blank_frames >= TRAILER_FRAMES;
    }
    reading->blank_frames = 0;
    if (frame == CONTROL_Z)
        return true;
    if (between_lines && code < ' ')
        return false;
    keep_frame(session, frame);
    if (frame != '\r' && frame != '\n')
        return false;
    const size_t start = reading->line_start;
    reading->line_start = reading->length;
    return !reading->is_too_long &&
           dialect_ends_tape(basic_dialect(session->basic), reading->bytes + start,
                             reading->length - start - 1);
}

bool tape_read(Session *session)
{
    enum {
        FRAMES_AT_ONCE = 512
    };
    Typed typed = TYPED_SOMETHING;
    int count = 0;
    for (uint8_t frame = 0; count < FRAMES_AT_ONCE; count++) {
        typed = terminal_read_key(session->terminal, &frame);
        if (typed == TYPED_NOTHING)
            break;
        if (typed != TYPED_SOMETHING || take_frame(session, frame)) {
            tape_finish(session, typed == TYPED_INTERRUPT);
            return true;
        }
    }
    if (count > 0 && session->reading.length > 0)
        session_set_alarm(session, ALARM_TAPE, SILENCE_MS);
    return typed != TYPED_NOTHING;
}
