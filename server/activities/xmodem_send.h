/* SEND: a stored file goes to the user's machine. */
#ifndef SERVER_ACTIVITIES_XMODEM_SEND_H
#define SERVER_ACTIVITIES_XMODEM_SEND_H

#include "server/session/session.h"

/* Sends the stored bytes, or with `adds_returns`, a CR before each LF that has none. */
void xmodem_send_begin(Session *session, const char *name, bool adds_returns);

#endif
