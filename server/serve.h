/* What the console can ask of a server that is serving. */
#ifndef SERVER_SERVE_H
#define SERVER_SERVE_H

#include "server/server.h"

/* Reads the settings again. If they are bad, the old ones stay, and it gives the cause. */
bool serve_reload(Server *server, char why[SETTINGS_WHY_MAX]);

/* Warns the users now and as the time draws near, and then stops, keeping their work. */
void serve_shut_down(Server *server, int64_t seconds);

/* Calls that off, and tells the users. False if none was on its way. */
bool serve_stay_up(Server *server);

#endif
