#include "server/activities/login.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/activities/admission.h"
#include "server/activities/motd.h"
#include "server/activities/password_check.h"
#include "server/activities/question.h"
#include "server/base/log.h"

enum {
    ATTEMPTS_MAX = 5,
    RECHECK_MS = 1000
};

static bool is_present(const Session *session)
{
    return session->presence == PRESENCE_ATTACHED;
}

static void welcome(Session *session, const Account *account)
{
    if (account != NULL && account->locked) {
        log_event("session %u: refused %s from %s: the account is locked", session->number,
                  account->name, session->connection.place);
        session_turn_away(session, "This account is locked. Please ask the operator.");
        return;
    }
    session_identify(session, account);
    session->server->statistics.logins++;
    /* Only a login that has cost a password's hash is slow enough to be always logged. */
    if (account != NULL && !session->connection.has_fixed_user)
        log_event("session %u: login by %s from %s", session->number, account->name,
                  session->connection.place);
    else
        log_limited(LOG_VISITS, "session %u: login by %s from %s", session->number,
                    session->user.account.name, session->connection.place);
    motd_show(session, admission_begin);
    usage_note_login(session);
}

static void welcome_if_found(Session *session, SessionJob *job)
{
    if (!is_present(session))
        return;
    if (job->job.status == STORE_OK) {
        welcome(session, &((AccountLookUp *)job)->account);
        return;
    }
    if (job->job.status == STORE_FAILED) {
        session_turn_away(session, ACCOUNTS_UNREADABLE);
        return;
    }
    log_event("session %u: no account %s for %s", session->number, ((AccountLookUp *)job)->name,
              session->connection.place);
    session_turn_away(session,
                      "The account for this terminal is missing. Please ask the operator.");
}

void login_as(Session *session, const char *name)
{
    if (strcasecmp(name, "GUEST") == 0)
        welcome(session, NULL);
    else
        account_look_up(session, name, welcome_if_found);
}

/* The dialogue of logging in. */

typedef struct {
    Activity base;
    char name[THROTTLE_KEY_SIZE];
    char checked_hash[PASSWORD_HASH_SIZE];
    unsigned attempts;
    const TerminalType *type; /* when the name was asked for */
} Login;

static Login *login_of(const Session *session)
{
    return (Login *)session->activity;
}

static void take_name(Session *session, const char *line);

static void ask_name(Session *session)
{
    if (!is_present(session))
        return;
    login_of(session)->type = terminal_type(session->terminal);
    terminal_detect_petscii(session->terminal, true);
    question_ask(session, "USER: ", false, take_name);
}

static void greet(Session *session)
{
    const Server *server = session->server;
    session_say(session, "%s", server->settings.banner);
    const uint64_t now = uv_now(server->loop);
    if (server->closing_time > now)
        session_warn_of_shutdown(session, (int64_t)(server->closing_time - now + 999) / 1000);
    if (server->allows_guests)
        session_say(session, "Visitors may log in as GUEST.");
}

static void refuse_password(Session *session)
{
    session_say(session, "Wrong user name or password.");
    if (++login_of(session)->attempts < ATTEMPTS_MAX)
        ask_name(session);
    else
        session_turn_away(session, "That is too many tries. Goodbye.");
}

/* Every hash has its own salt, so an account that has this one is the account that was checked.
 * From here on the session has the account's name, and is told of any change to it. */
static void welcome_if_unchanged(Session *session, SessionJob *job)
{
    const Account *account = &((AccountLookUp *)job)->account;
    if (!is_present(session))
        return;
    if (job->job.status == STORE_FAILED) {
        session_turn_away(session, ACCOUNTS_UNREADABLE);
    } else if (job->job.status == STORE_OK &&
               strcmp(account->password_hash, login_of(session)->checked_hash) == 0) {
        welcome(session, account);
    } else {
        log_event("session %u: refused %s from %s: the account changed during the login",
                  session->number, login_of(session)->name, session->connection.place);
        refuse_password(session);
    }
}

static void after_check(Session *session, PasswordVerdict verdict, const char *hash)
{
    Login *login = login_of(session);
    TEXT_COPY(login->checked_hash, hash);
    if (verdict == PASSWORD_GOOD)
        account_look_up(session, login->name, welcome_if_unchanged);
    else if (verdict == PASSWORD_BAD)
        refuse_password(session);
    else
        session_end(session);
}

static void take_password(Session *session, const char *line)
{
    if (line == NULL)
        ask_name(session);
    else
        password_check_begin(session, login_of(session)->name, line, after_check);
}

static void take_name(Session *session, const char *line)
{
    char name[THROTTLE_KEY_SIZE] = "";
    if (line != NULL)
        text_take_word(&line, name, sizeof name);
    if (name[0] == '\0') {
        /* The greeting was in letters that this terminal does not have. */
        if (terminal_type(session->terminal) != login_of(session)->type)
            greet(session);
        ask_name(session);
        return;
    }
    terminal_detect_petscii(session->terminal, false);
    if (strcasecmp(name, "GUEST") != 0) {
        TEXT_COPY(login_of(session)->name, name);
        question_ask(session, "PASSWORD: ", true, take_password);
    } else if (session->server->allows_guests) {
        welcome(session, NULL);
    } else {
        session_say(session,
                    "Guests are not allowed here. Please ask the operator for an account.");
        ask_name(session);
    }
}

static void on_deadline(Session *session, Activity *activity)
{
    /* The wait for a check is ours, not the caller's. */
    if (session->jobs.is_waiting)
        activity_set_alarm(session, activity, RECHECK_MS);
    else
        session_turn_away(session, "The time to log in is up. Goodbye.");
}

static const ActivityKind kind = {sizeof(Login), .alarm = on_deadline};

void login_answer_guest(Session *session)
{
    const Activity *login = activity_find(session, &kind);
    if (login == NULL || session->user.account.name[0] != '\0' || !session_awaits_input(session))
        return;
    activity_end_above(session, login);
    terminal_forget(session->terminal);
    session_fresh_line(session);
    take_name(session, "GUEST");
    session_wake(session, PRIORITY_TYPED);
}

void login_begin(Session *session)
{
    Activity *login = activity_begin(session, &kind);
    const Server *server = session->server;
    session_write(session, "\r\n", 2);
    greet(session);
    ask_name(session);
    activity_set_alarm(session, login, (uint64_t)server->settings.login_seconds * 1000);
}
