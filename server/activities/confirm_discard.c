#include "server/activities/confirm_discard.h"

#include <strings.h>

#include "server/activities/question.h"

typedef struct {
    Activity base;
    Discard discard;
    bool may_keep;
    char argument[LINE_CAPACITY + 1];
} Confirmation;

static const ActivityKind kind = {sizeof(Confirmation), .lapses = true};

static bool answer_is_keep(const char *line)
{
    char word[8];
    return line != NULL && text_take_word(&line, word, sizeof word) && *line == '\0' &&
           (strcasecmp(word, "K") == 0 || strcasecmp(word, "KEEP") == 0);
}

static void take_answer(Session *session, const char *line)
{
    const Confirmation confirmation = *(Confirmation *)session->activity;
    activity_end(session);
    if (answer_is_yes(line))
        confirmation.discard(session, confirmation.argument);
    else if (confirmation.may_keep && answer_is_keep(line))
        session_detach(session);
    else
        session_reply(session, "Your program is still here.");
}

static void confirm(Session *session, Discard discard, const char *argument, bool may_keep)
{
    if (!basic_program_unsaved(session->basic)) {
        discard(session, argument);
        return;
    }
    Confirmation *confirmation = activity_begin(session, &kind);
    confirmation->discard = discard;
    confirmation->may_keep = may_keep;
    TEXT_COPY(confirmation->argument, argument);
    if (may_keep)
        session_say(session, "To leave, and keep your program for your next login, answer K.");
    question_ask(session, "YOUR PROGRAM IS NOT SAVED. DISCARD IT (Y/N)? ", false, take_answer);
}

void confirm_discard(Session *session, Discard discard, const char *argument)
{
    confirm(session, discard, argument, false);
}

void confirm_leaving(Session *session, Discard log_out)
{
    confirm(session, log_out, "", session_may_detach(session));
}
