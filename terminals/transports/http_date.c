#include "terminals/transports/http_date.h"

#include <time.h>

/* The names are English, as a server never leaves the C locale. */
const char *http_date(char date[HTTP_DATE_SIZE])
{
    const time_t now = time(NULL);
    struct tm parts;
    strftime(date, HTTP_DATE_SIZE, "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &parts));
    return date;
}
