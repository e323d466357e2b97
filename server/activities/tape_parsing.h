/* Making a program of a tape that has been read. */
#ifndef SERVER_ACTIVITIES_TAPE_PARSING_H
#define SERVER_ACTIVITIES_TAPE_PARSING_H

#include "server/session/session.h"

/* Takes over the tape's bytes. The session waits, until its interpreter has been given the program
 * or told why there is none. */
void tape_parse(Session *session, CountedBuffer *tape);

#endif
