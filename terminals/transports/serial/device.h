/* Opening and closing a serial port's device. A USB adapter can hold up either for many seconds, so
 * neither is to be done on the loop. */
#ifndef TERMINALS_TRANSPORTS_SERIAL_DEVICE_H
#define TERMINALS_TRANSPORTS_SERIAL_DEVICE_H

#include "terminals/transports/serial/serial.h"

#define SERIAL_CARRIER_UNREADABLE "its modem lines cannot be read"

typedef struct {
    int fd;                    /* -1 if it could not be opened */
    bool has_carrier_line;     /* it is a modem line, and the port has modem lines to read */
    char note[SERIAL_WHY_MAX]; /* why it could not, or a warning, or empty */
} SerialDevice;

/* Opens it for this process alone, and sets it up. */
void serial_device_open(SerialDevice *device, const SerialOptions *options);

/* Whether the port is some process's controlling terminal. This one never waits. */
bool serial_device_has_getty(const SerialDevice *device);

/* What closing does about the output that the kernel still has. */
typedef enum {
    CLOSE_AFTER_OUTPUT,
    CLOSE_AT_ONCE,
    CLOSE_AFTER_HANG_UP, /* the device has failed, and may be on its way out */
} CloseManner;

void serial_device_close(SerialDevice *device, CloseManner manner);

#endif
