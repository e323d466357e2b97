#include "server/admin/session_task.h"

#include <stdlib.h>
#include <string.h>

#include <sodium.h>

enum {
    PREPARING_MAX = 2 /* such tasks at once, as they share libuv's pool with logins */
};

typedef struct {
    Task task;
    Session *session;
    SessionOrder order;
    size_t size; /* of this and its text */
    char *words[TASK_WORDS_MAX];
    char text[]; /* the words, and then the payload */
} SessionTask;

static void free_task(SessionTask *own)
{
    memory_use_give_back(own->session, own->size);
    sodium_memzero(own->text, own->size - sizeof *own);
    free(own);
}

static void on_done(Task *task)
{
    SessionTask *own = task->caller;
    Session *session = own->session;
    const SessionOrder order = own->order;
    const Outcome outcome = task_conclude(task);
    session->server->tasks_preparing -= task->request.command->prepare != NULL;
    free_task(own);

    /* What follows may begin another wait. */
    session_hold(session);
    if (order.in_background)
        session_release(session);
    else
        session_end_wait(session);
    order.then(session, outcome, order.context);
    session_release(session);
}

static void cancel(void *own)
{
    task_cancel(&((SessionTask *)own)->task);
}

static SessionTask *copy_order(Session *session, const SessionOrder *order)
{
    size_t size = sizeof(SessionTask) + order->payload_length + 1;
    for (int i = 0; i < order->count; i++)
        size += strlen(order->words[i]) + 1;
    if (!memory_use_take(session, size, false))
        return NULL;
    SessionTask *own = session_allocate(size);
    own->session = session;
    own->order = *order;
    own->size = size;
    char *end = own->text;
    for (int i = 0; i < order->count; i++) {
        own->words[i] = end;
        end = stpcpy(end, order->words[i]) + 1;
    }
    if (order->payload != NULL)
        memcpy(end, order->payload, order->payload_length);
    own->task.payload = end;
    own->task.payload_length = order->payload_length;
    return own;
}

static bool may_start(SessionTask *own, char why[SETTINGS_WHY_MAX])
{
    const Server *server = own->session->server;
    AdminRequest *request = &own->task.request;
    if (!request_parse(own->words, own->order.count, request, why))
        return false;
    snprintf(why, SETTINGS_WHY_MAX, "the system is %s",
             server->stopping ? "shutting down" : "busy with others like it; try again shortly");
    return !server->stopping &&
           (request->command->prepare == NULL || server->tasks_preparing < PREPARING_MAX);
}

bool session_task_start(Session *session, const SessionOrder *order, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX, "a command has at most %d words", TASK_WORDS_MAX);
    if (order->count > TASK_WORDS_MAX)
        return false;
    SessionTask *own = copy_order(session, order);
    snprintf(why, SETTINGS_WHY_MAX, "the system is short of memory");
    if (own == NULL)
        return false;
    if (!may_start(own, why)) {
        free_task(own);
        return false;
    }
    Task *task = &own->task;
    task->authority = session_authority(session);
    TEXT_COPY(task->authority.name, session->user.account.name);
    task->is_given_file = order->is_file;
    task->report.json = order->json;
    task->on_done = on_done;
    task->caller = own;
    session->server->tasks_preparing += task->request.command->prepare != NULL;
    if (order->in_background)
        session_hold(session);
    else
        session_begin_wait(session, cancel, own);
    task_start(session->server, task);
    return true;
}
