/* The value of the Date header, which every HTTP answer has. */
#ifndef TERMINALS_TRANSPORTS_HTTP_DATE_H
#define TERMINALS_TRANSPORTS_HTTP_DATE_H

enum {
    HTTP_DATE_SIZE = sizeof "Sun, 06 Nov 1994 08:49:37 GMT"
};

/* Writes the present time, and gives `date` back. */
const char *http_date(char date[HTTP_DATE_SIZE]);

#endif
