/* `tsbasic serve`. */
#include "server/base/log.h"
#include "server/daemon/daemon.h"
#include "server/modes.h"

int serve_main(const Options *options)
{
    Settings settings;
    if (!options_load_settings(options, &settings))
        return EXIT_USAGE;
    log_start();
    Server *server = server_open(&settings, DATA_FOR_SERVING);
    if (server == NULL)
        return EXIT_FAILED;

    const bool started = daemon_start(server, &options->source);
    server_run(server);
    if (started)
        log_event("stopped");
    log_stop();
    return started ? EXIT_DONE : EXIT_FAILED;
}
