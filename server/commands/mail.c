/* MAIL: leaving a line for someone, and reading those that were left. */
#include <string.h>
#include <strings.h>

#include "server/activities/listing.h"
#include "server/base/log.h"
#include "server/commands/commands.h"
#include "server/session/file_job.h"
#include "server/session/messages.h"

#define DISK_FAILED "The disk failed, so nothing has changed. Please try again later."

enum {
    LETTERS_AT_ONCE = 10
};

/* Sending. */

typedef struct {
    SessionJob base;
    char recipient[STORED_NAME_MAX + 1];
    Account sender;
    Letter letter;
} SendJob;

static bool is_for_operator(const SendJob *job)
{
    return strcasecmp(job->recipient, "operator") == 0;
}

static StoreStatus send_letter(Database *database, Job *work)
{
    const SendJob *job = (SendJob *)work;
    Account account;
    char quiet_groups[CONSOLE_LIST_SIZE];
    if (is_for_operator(job))
        return mail_send(database, NULL, &job->letter);
    STORE_TRY(account_get(database, job->recipient, &account));
    STORE_TRY(option_get(database, QUIET_GROUPS_OPTION, quiet_groups, sizeof quiet_groups));
    if (!messages_are_welcome(&account, &job->sender, quiet_groups))
        return STORE_REFUSED;
    return mail_send(database, account.name, &job->letter);
}

static void announce(Session *session, const SendJob *job)
{
    if (is_for_operator(job)) {
        log_limited(LOG_VISITS, "session %u: %s left mail for the operator", session->number,
                    job->letter.sender);
        return;
    }
    FOR_EACH_SESSION_OF (other, session->server, job->recipient) {
        if (other != session && other->user.is_logged_in && other->preferences.takes_messages)
            session_notify(other, "You have mail from %s. MAIL shows it.", job->letter.sender);
    }
}

static void after_sending(Session *session, SessionJob *finished)
{
    const SendJob *job = (SendJob *)finished;
    switch (finished->job.status) {
    case STORE_OK:
        announce(session, job);
        session_reply(session, "Mail sent to %s.", job->recipient);
        break;
    case STORE_MISSING:
        session_reply(session, "There is no user %s.", job->recipient);
        break;
    case STORE_REFUSED:
        messages_refuse(session, job->recipient);
        break;
    case STORE_OVER_QUOTA:
        session_reply(session, "Not sent: the mailbox of %s is full.", job->recipient);
        break;
    case STORE_TOO_MANY:
        session_reply(session,
                      "Not sent: too many of your messages are waiting. The limit is %d in one "
                      "mailbox, and %d unread in all.",
                      LETTERS_TO_ONE_MAX, LETTERS_UNREAD_MAX);
        break;
    case STORE_DISK_LOW:
        session_reply(session, "Not sent: the system's disk is nearly full.");
        break;
    default:
        session_reply(session, DISK_FAILED);
    }
}

static void send_mail(Session *session, const char *arguments)
{
    SendJob job = {
        {{true, send_letter, .limits = files_disk_limits(session)}, .then = after_sending}};
    Letter *letter = &job.letter;
    if (!text_take_word(&arguments, job.recipient, sizeof job.recipient) || arguments[0] == '\0') {
        session_reply(session, "Type MAIL, a user's name and your message, on one line.");
    } else if (session->user.is_guest && !is_for_operator(&job)) {
        session_reply(session, "A guest can send mail only to the operator: MAIL operator text.");
    } else if (strlen(arguments) >= sizeof letter->text) {
        session_reply(session, "Not sent: a message has at most %d bytes.", LETTER_SIZE - 1);
    } else if (messages_may_send(session)) {
        job.sender = session->user.account;
        TEXT_COPY(letter->sender, session->user.account.name);
        TEXT_COPY(letter->origin, session->user.is_guest ? session->connection.origin : "");
        TEXT_COPY(letter->text, arguments);
        text_make_harmless(letter->text);
        session_submit(session, &job.base, sizeof job);
    }
}

/* Reading. */

typedef struct {
    Listing base;
    Letter letters[LETTERS_AT_ONCE];
    size_t count, shown; /* of those */
    int shown_in_all;
    bool has_all, has_failed;
} Mailbox;

typedef struct {
    SessionJob base;
    char user[STORED_NAME_MAX + 1];
    int64_t last; /* the id of a letter */
    Mailbox *mailbox;
    int cleared;
    MailCount left;
} MailboxJob;

static MailboxJob mailbox_job(const Session *session, bool writes,
                              StoreStatus (*work)(Database *database, Job *job),
                              void (*then)(Session *session, SessionJob *job))
{
    MailboxJob job = {{{writes, work}, .then = then}, .last = session->user.last_letter_shown};
    TEXT_COPY(job.user, session->user.account.name);
    return job;
}

static void add_letter(void *context, const Letter *letter)
{
    Mailbox *mailbox = context;
    mailbox->letters[mailbox->count++] = *letter;
}

static StoreStatus read_letters(Database *database, Job *work)
{
    const MailboxJob *job = (MailboxJob *)work;
    return mail_list(database, job->user, job->last, LETTERS_AT_ONCE, add_letter, job->mailbox);
}

static void after_reading(Session *session, SessionJob *finished)
{
    Mailbox *mailbox = ((MailboxJob *)finished)->mailbox;
    mailbox->has_all = mailbox->count < LETTERS_AT_ONCE;
    mailbox->has_failed = finished->job.status != STORE_OK;
    if (mailbox->has_failed)
        session_say(session, "Your mail cannot be read just now.");
}

static StoreStatus mark_read(Database *database, Job *work)
{
    const MailboxJob *job = (MailboxJob *)work;
    return mail_mark_read(database, job->user, job->last);
}

static void finish_reading(Session *session, int count)
{
    if (count == 0) {
        session_say(session, "You have no mail.");
        return;
    }
    session_say(session, "%d message%s. MAIL CLEAR deletes %s.", count, count == 1 ? "" : "s",
                count == 1 ? "it" : "them");
    MailboxJob job = mailbox_job(session, true, mark_read, NULL);
    job.base.in_background = true;
    session_submit(session, &job.base, sizeof job);
}

static bool show_next(Session *session, Listing *listing)
{
    Mailbox *mailbox = (Mailbox *)listing;
    if (mailbox->has_failed)
        return false;
    if (mailbox->shown < mailbox->count) {
        const Letter *letter = &mailbox->letters[mailbox->shown++];
        session_say(session, "From %s, %s%s:", letter->sender, text_of_time(letter->sent).text,
                    letter->was_read ? "" : " (new)");
        session_say_wrapped(session, 2, letter->text);
        session->user.last_letter_shown = letter->id;
        mailbox->shown_in_all++;
        return true;
    }
    if (mailbox->has_all) {
        finish_reading(session, mailbox->shown_in_all);
        return false;
    }
    MailboxJob job = mailbox_job(session, false, read_letters, after_reading);
    job.mailbox = mailbox;
    mailbox->count = mailbox->shown = 0;
    session_submit(session, &job.base, sizeof job);
    return true;
}

/* Clearing. What has come since the user looked is spared. */

static StoreStatus clear(Database *database, Job *work)
{
    MailboxJob *job = (MailboxJob *)work;
    STORE_TRY(
        mail_clear(database, job->user, job->last != 0 ? job->last : INT64_MAX, &job->cleared));
    return mail_count(database, job->user, &job->left);
}

static void after_clearing(Session *session, SessionJob *finished)
{
    const MailboxJob *job = (MailboxJob *)finished;
    if (finished->job.status != STORE_OK) {
        session_reply(session, DISK_FAILED);
        return;
    }
    session->user.last_letter_shown = 0;
    session_say(session, "%d message%s deleted.", job->cleared, job->cleared == 1 ? "" : "s");
    if (job->left.all > 0)
        session_say(session, "%d that you have not seen %s kept.", job->left.all,
                    job->left.all == 1 ? "is" : "are");
    session_prompt(session);
}

void command_mail(Session *session, const char *arguments)
{
    static const ActivityKind kind = LISTING_KIND(Mailbox);
    const bool clears = strcasecmp(arguments, "CLEAR") == 0;
    if (arguments[0] != '\0' && !clears) {
        send_mail(session, arguments);
    } else if (session->user.is_guest) {
        session_reply(session, "A guest has no mailbox, but can type MAIL operator and a message.");
    } else if (session_is_quiet(session)) {
        session_reply(session, CLASS_IS_QUIET);
    } else if (clears) {
        const MailboxJob job = mailbox_job(session, true, clear, after_clearing);
        session_submit(session, &job.base, sizeof job);
    } else {
        session->user.last_letter_shown = 0;
        listing_begin(session, &kind, show_next);
    }
}
