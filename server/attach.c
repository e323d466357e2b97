/* `tsbasic attach`: joins this terminal to the server on this machine. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/modes.h"
#include "terminals/transports/sockets.h"

/* Whoever reads what this prints may be a stranger, so it shows nothing from the settings file. */
int attach_main(const Options *options)
{
    SettingsSource source = options->source;
    if (options->has_data)
        source.path = NULL;
    char *data = settings_find_data(&source);
    if (data == NULL)
        return complain(EXIT_USAGE, "the data folder is not known; give it with --data");
    const int fd = socket_call_local_for(data, ATTACH_SOCKET, getenv("SSH_CONNECTION"));
    if (fd >= 0)
        socket_attach(fd);
    else
        complain(EXIT_FAILED, "no server is running on %s, or you may not reach it: %s",
                 source.path == NULL ? data : "the data folder", strerror(errno));
    free(data);
    return fd >= 0 ? EXIT_DONE : EXIT_FAILED;
}
