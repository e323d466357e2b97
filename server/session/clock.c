#include "server/session/clock.h"

#include "server/session/session.h"

BasicMoment clock_moment(time_t time)
{
    enum {
        FIRST_YEAR = 1900
    };
    struct tm local = {0};
    localtime_r(&time, &local);
    return (BasicMoment){FIRST_YEAR + local.tm_year, local.tm_yday + 1,
                         (local.tm_hour * 60 + local.tm_min) * 60 + local.tm_sec};
}

static BasicTimes read_times(void *context)
{
    const Session *session = context;
    return (BasicTimes){clock_moment(time(NULL)), session->usage.cpu / 1000000,
                        (uv_now(session->server->loop) - session->usage.started_at) / 1000};
}

BasicClock clock_of_session(Session *session)
{
    return (BasicClock){read_times, session};
}
