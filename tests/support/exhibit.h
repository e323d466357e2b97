/* Setting up an exhibit, and visiting it. */
#ifndef TESTS_SUPPORT_EXHIBIT_H
#define TESTS_SUPPORT_EXHIBIT_H

#include "tests/support/operator.h"
#include "tests/support/port.h"

/* How $MENU starts and ends, and how an ANSI screen is left with nothing in it. */
#define MENU_WELCOME "WELCOME! PLEASE TRY"
#define MENU_QUESTION "THEN RETURN: "
#define SCREEN_WIPE "\x1b[2J\x1b[3J"

/* Puts a baZic program in the public library. */
void exhibit_add_program(const TestServer *server, const char *name, const char *text);

/* Starts a server whose one line shows this baZic program, as $SHOW. */
TestServer *exhibit_serve(const Port *port, const char *settings, const char *text);

/* Waits for the next whole menu, and gives what came before it. */
const char *visitor_expect_menu(Client *client);

/* Chooses the prompt from the menu, and waits for alpha16's. */
void visitor_take_prompt(Client *client);

/* Reads until nothing has come for that long. */
void visitor_await_silence(Client *client, int milliseconds);

#endif
