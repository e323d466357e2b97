/* Reading the head of one HTTP request. Only http_request.c knows which parser does it. */
#ifndef TERMINALS_TRANSPORTS_HTTP_REQUEST_H
#define TERMINALS_TRANSPORTS_HTTP_REQUEST_H

#include <stdbool.h>
#include <stddef.h>

enum {
    HTTP_HEAD_MAX = 16 * 1024, /* with room for the cookies of other sites on the same host */
    HTTP_VALUE_SIZE = 320
};

typedef enum {
    METHOD_GET,
    METHOD_HEAD,
    METHOD_OTHER
} HttpMethod;

/* A header that was not sent is empty. */
typedef struct {
    HttpMethod method;
    bool wants_websocket;
    char path[HTTP_VALUE_SIZE]; /* without its query, and cut to fit */
    char host[HTTP_VALUE_SIZE]; /* from the target, if that is a whole URL */
    char origin[HTTP_VALUE_SIZE];
    char websocket_key[HTTP_VALUE_SIZE];
    char websocket_version[HTTP_VALUE_SIZE];

    /* The last entry of each, which is the one that the nearest proxy added, cut to fit. */
    char forwarded_for[HTTP_VALUE_SIZE];
    char forwarded_protocol[HTTP_VALUE_SIZE];
    char forwarded[HTTP_VALUE_SIZE];
    char real_ip[HTTP_VALUE_SIZE];
    char via[HTTP_VALUE_SIZE];
} HttpRequest;

typedef enum {
    HTTP_UNFINISHED,
    HTTP_COMPLETE,
    HTTP_MALFORMED,
    HTTP_TOO_LARGE,
} HttpProgress;

typedef struct HttpReader HttpReader;

/* NULL if there is no memory. It is freed with `free`. */
HttpReader *http_reader_new(void);

/* Takes the next bytes. Call it only while the request is unfinished. */
HttpProgress http_reader_take(HttpReader *reader, const char *bytes, size_t length);

/* Once it is complete. */
const HttpRequest *http_reader_request(const HttpReader *reader);

#endif
