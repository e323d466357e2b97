#include "server/activities/motd.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum {
    MOTD_BYTES_MAX = 2048,
    MOTD_LINES_MAX = 24
};

typedef struct {
    SessionJob base;
    void (*then)(Session *session);
    char text[MOTD_BYTES_MAX + 1];
} MotdJob;

static StoreStatus read_text(Database *database, Job *job)
{
    char *text = ((MotdJob *)job)->text;
    StoredFile file;
    STORE_TRY(file_find(database, "$", "MOTD", &file));
    if (file.type != FILE_TYPE_TEXT && file.type != FILE_TYPE_PROGRAM)
        return STORE_REFUSED;
    const size_t length = file.size < MOTD_BYTES_MAX ? (size_t)file.size : MOTD_BYTES_MAX;
    STORE_TRY(file_read(database, &file, 0, text, length));
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\0' || text[i] == '\t')
            text[i] = ' ';
    }
    return STORE_OK;
}

static void say_lines(Session *session, const char *text)
{
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        text += strlen(BYTE_ORDER_MARK);
    for (int count = 0; count < MOTD_LINES_MAX && *text != '\0'; count++) {
        const size_t length = strcspn(text, "\r\n");
        session_say(session, "%.*s", (int)length, text);
        text += length;
        text += *text == '\r';
        text += *text == '\n';
    }
}

static void on_read(Session *session, SessionJob *finished)
{
    const MotdJob *job = (MotdJob *)finished;
    if (session->presence != PRESENCE_ATTACHED)
        return;
    if (finished->job.status == STORE_OK)
        say_lines(session, job->text);
    job->then(session);
}

void motd_show(Session *session, void (*then)(Session *session))
{
    const MotdJob job = {{{false, read_text}, .then = on_read}, then};
    session_submit(session, &job.base, sizeof job);
}
