/* TRY: a trial of each copy in a collection, one after another, and what came of them. */
#ifndef SERVER_ACTIVITIES_TRYING_H
#define SERVER_ACTIVITIES_TRYING_H

#include "server/session/collections.h"

void trying_begin(Session *session, const CollectionChoice *choice, const char *replies);

#endif
