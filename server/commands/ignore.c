/* IGNORE: refusing another user's TELL and MAIL. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/commands/commands.h"

#define ALL_GUESTS "GUEST"

typedef struct {
    SessionJob base;
    Account account; /* of the user, whose list is changed */
    bool is_guest, ends;
    char name[STORED_NAME_MAX + 1];
} IgnoreJob;

static StoreStatus change_list(Database *database, Job *work)
{
    IgnoreJob *job = (IgnoreJob *)work;
    Account *account = &job->account;
    Account other = {ALL_GUESTS};
    if (!job->is_guest)
        STORE_TRY(account_get(database, job->base.session->user.owner, account));
    if (!job->ends && strcasecmp(job->name, ALL_GUESTS) != 0)
        STORE_TRY(account_get(database, job->name, &other));
    if (job->ends)
        text_list_remove(account->ignores, job->name);
    else if (!text_list_add(account->ignores, sizeof account->ignores, other.name))
        return STORE_TOO_MANY;
    return job->is_guest ? STORE_OK : account_update(database, account);
}

static void after_change(Session *session, SessionJob *finished)
{
    const IgnoreJob *job = (IgnoreJob *)finished;
    const StoreStatus status = finished->job.status;
    const char *whom = strcasecmp(job->name, ALL_GUESTS) == 0 ? "guests" : job->name;
    if (status == STORE_OK && job->is_guest) {
        TEXT_COPY(session->user.account.ignores, job->account.ignores);
    } else if (status == STORE_OK) {
        FOR_EACH_SESSION_OF (own, session->server, job->account.name)
            TEXT_COPY(own->user.account.ignores, job->account.ignores);
    }
    if (status == STORE_MISSING)
        session_reply(session, "There is no user %s.", job->name);
    else if (status == STORE_TOO_MANY)
        session_reply(session, "Your list is full. IGNORE name OFF takes someone off it.");
    else if (status != STORE_OK)
        session_reply(session, "The disk failed, so nothing has changed.");
    else if (job->ends)
        session_reply(session, "You will hear from %s again.", whom);
    else
        session_reply(session, "You are ignoring %s. IGNORE %s OFF ends that.", whom, job->name);
}

static void show_list(Session *session)
{
    const char *list = session->user.account.ignores;
    if (list[0] == '\0') {
        session_reply(session, "You are ignoring nobody. Type IGNORE and a name, or IGNORE GUEST.");
        return;
    }
    char names[NAME_LIST_SIZE];
    TEXT_COPY(names, list);
    for (char *comma = names; (comma = strchr(comma, ',')) != NULL;)
        *comma = ' ';
    session_say(session, "You are ignoring: %s", names);
    session_prompt(session);
}

void command_ignore(Session *session, const char *arguments)
{
    const bool is_guest = session->user.is_guest;
    IgnoreJob job = {
        {{!is_guest, change_list}, .then = after_change}, session->user.account, is_guest};
    if (arguments[0] == '\0') {
        show_list(session);
        return;
    }
    const bool has_name = text_take_word(&arguments, job.name, sizeof job.name);
    job.ends = strcasecmp(arguments, "OFF") == 0;
    if (strcasecmp(job.name, ALL_GUESTS "S") == 0)
        TEXT_COPY(job.name, ALL_GUESTS);
    if (has_name && text_is_account_name(job.name) && (job.ends || arguments[0] == '\0'))
        session_submit(session, &job.base, sizeof job);
    else
        session_reply(session, "Type IGNORE and a user's name, or GUEST for all guests. Add OFF to "
                               "hear from them again.");
}
