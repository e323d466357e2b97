/* What the operator's commands can ask of a process that is serving, which fills this in. */
#ifndef SERVER_CORE_CONTROL_H
#define SERVER_CORE_CONTROL_H

#include "config/settings.h"
#include "terminals/transports/serial/serial.h"

/* A serial line. The pointers last until the loop goes on. */
typedef struct {
    const SerialOptions *options;
    const char *state;   /* in a word or two */
    const char *user;    /* who is there, or whom it logs in; or empty */
    const char *trouble; /* why it is not open or shows nothing, or empty */
} PortStatus;

typedef struct ServerControl ServerControl;

struct ServerControl {
    /* Reads the settings again. If they are bad, the old ones stay, and it gives the cause. */
    bool (*reload)(ServerControl *control, char why[SETTINGS_WHY_MAX]);

    /* Warns the users now and as the time draws near, and then stops, keeping their work. */
    void (*shut_down)(ServerControl *control, int64_t seconds);

    /* Calls that off, and tells the users. False if none was on its way. */
    bool (*stay_up)(ServerControl *control);

    /* Opens and closes serial lines, after the operator has enabled or disabled one. */
    void (*update_ports)(ServerControl *control);

    /* Ends the session on a line, and starts an exhibit afresh. Returns why it cannot, or NULL. */
    const char *(*reset_port)(ServerControl *control, const char *device);

    /* False if `index` is past the last line. */
    bool (*port_status)(ServerControl *control, size_t index, PortStatus *status);
};

#endif
