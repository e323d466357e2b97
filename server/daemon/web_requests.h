/* What is done with an HTTP request: whom it is from, whether it is meant for this server, and the
 * page's files. */
#ifndef SERVER_DAEMON_WEB_REQUESTS_H
#define SERVER_DAEMON_WEB_REQUESTS_H

#include "config/settings.h"
#include "terminals/transports/calls.h"

/* Answers the request, and gives NULL; or gives the terminal that it asked for. `caller` becomes
 * whoever it is from, which behind a proxy is not the call's own. */
Terminal *web_serve_request(const Settings *settings, Call *call, const HttpRequest *request,
                            Caller *caller);

/* Whether this build has the page's files. */
bool web_has_page(void);

#endif
