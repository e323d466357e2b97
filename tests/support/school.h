/* A school with one of each kind of user. */
#ifndef TESTS_SUPPORT_SCHOOL_H
#define TESTS_SUPPORT_SCHOOL_H

#include "tests/support/operator.h"
#include "tests/support/web_client.h"

/* Tess teaches 7b, which has the pupils ann, bob and cat. Tom, who teaches 8c, the operator olga
 * and the librarian lib are in 7b too. Otto is in 8c, and solo in no group. The page is served,
 * with loopback as its proxy. */
TestServer *school_start(void);

/* A page that has reached the proxy by "http" or "https"; and one that has logged in. */
Client *school_call(TestServer *server, const char *scheme);
Client *school_page(TestServer *server, const char *name, const char *scheme);

#endif
