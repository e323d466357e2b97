/* Control-C at the operator's prompts. */
#include <signal.h>

#include "server/console/client.h"

static volatile sig_atomic_t interrupted;
static struct sigaction before;

static void note_interrupt(int number)
{
    (void)number;
    interrupted = 1;
}

void client_catch_interrupt(void)
{
    interrupted = 0;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = note_interrupt}, &before);
}

bool client_was_interrupted(void)
{
    sigaction(SIGINT, &before, NULL);
    return interrupted != 0;
}
