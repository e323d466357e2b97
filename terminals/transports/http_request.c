#include "terminals/transports/http_request.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <http_parser.h>

enum {
    NAME_SIZE = 32 /* longer than any that is wanted */
};

struct HttpReader {
    http_parser parser;
    HttpProgress progress;
    size_t size;
    HttpRequest request;
    char upgrade[HTTP_VALUE_SIZE];

    /* The parser gives a name or a value in as many pieces as it came in. */
    char name[NAME_SIZE];
    bool is_in_value;
    const struct Header *header; /* that the value is of; NULL if it is not wanted */
};

static const struct Header {
    const char *name;
    size_t offset;
    bool is_list; /* of which the last entry is kept. Any other must be given only once. */
} headers[] = {
    {"Host", offsetof(HttpReader, request.host)},
    {"Origin", offsetof(HttpReader, request.origin)},
    {"Sec-WebSocket-Key", offsetof(HttpReader, request.websocket_key)},
    {"Sec-WebSocket-Version", offsetof(HttpReader, request.websocket_version)},
    {"Upgrade", offsetof(HttpReader, upgrade), true},
    {"X-Forwarded-For", offsetof(HttpReader, request.forwarded_for), true},
    {"X-Forwarded-Proto", offsetof(HttpReader, request.forwarded_protocol), true},
    {"Forwarded", offsetof(HttpReader, request.forwarded), true},
    {"X-Real-IP", offsetof(HttpReader, request.real_ip), true},
    {"Via", offsetof(HttpReader, request.via), true},
};

/* Adds as much as fits, and returns whether that was all. */
static bool append(char *text, size_t size, const char *bytes, size_t length)
{
    const size_t used = strlen(text);
    const size_t count = length < size - used ? length : size - used - 1;
    memcpy(text + used, bytes, count);
    text[used + count] = '\0';
    return count == length;
}

static void trim(char *text)
{
    const size_t start = strspn(text, " \t");
    size_t end = strlen(text);
    while (end > start && (text[end - 1] == ' ' || text[end - 1] == '\t'))
        end--;
    memmove(text, text + start, end - start);
    text[end - start] = '\0';
}

static int on_url(http_parser *parser, const char *bytes, size_t length)
{
    HttpReader *reader = parser->data;
    append(reader->request.path, sizeof reader->request.path, bytes, length);
    return 0;
}

static int on_name(http_parser *parser, const char *bytes, size_t length)
{
    HttpReader *reader = parser->data;
    if (reader->is_in_value)
        reader->name[0] = '\0';
    reader->is_in_value = false;
    append(reader->name, sizeof reader->name, bytes, length);
    return 0;
}

static const struct Header *find_header(const char *name)
{
    for (size_t i = 0; i < sizeof headers / sizeof headers[0]; i++) {
        if (strcasecmp(headers[i].name, name) == 0)
            return &headers[i];
    }
    return NULL;
}

static int on_value(http_parser *parser, const char *bytes, size_t length)
{
    HttpReader *reader = parser->data;
    const bool is_first_piece = !reader->is_in_value;
    reader->is_in_value = true;
    if (is_first_piece)
        reader->header = find_header(reader->name);
    if (reader->header == NULL)
        return 0;
    char *value = (char *)reader + reader->header->offset;
    if (!reader->header->is_list)
        return (is_first_piece && value[0] != '\0') ||
               !append(value, HTTP_VALUE_SIZE, bytes, length);

    const char *comma = memrchr(bytes, ',', length);
    const size_t skipped = comma != NULL ? (size_t)(comma - bytes) + 1 : 0;
    if (is_first_piece || comma != NULL)
        value[0] = '\0';
    append(value, HTTP_VALUE_SIZE, bytes + skipped, length - skipped);
    return 0;
}

/* A target that is a whole URL overrules Host (RFC 9112, section 3.2.2). One of another scheme, or
 * with a user's name, is left as it is, and so is no path. */
static void split_whole_url(HttpRequest *request)
{
    char *url = request->path;
    if (strncasecmp(url, "http://", strlen("http://")) != 0 &&
        strncasecmp(url, "https://", strlen("https://")) != 0)
        return;
    const char *host = strchr(url, '/') + 2;
    const size_t length = strcspn(host, "/@");
    if (host[length] == '@')
        return;
    request->host[0] = '\0';
    append(request->host, sizeof request->host, host, length);
    const char *path = host[length] == '/' ? host + length : "/";
    memmove(url, path, strlen(path) + 1);
}

static int on_head_complete(http_parser *parser)
{
    enum {
        STOP_HERE = 2 /* tells the parser that no body and no other request is to be read */
    };
    HttpReader *reader = parser->data;
    HttpRequest *request = &reader->request;
    for (size_t i = 0; i < sizeof headers / sizeof headers[0]; i++)
        trim((char *)reader + headers[i].offset);
    request->path[strcspn(request->path, "?#")] = '\0';
    split_whole_url(request);
    if (parser->method == HTTP_GET)
        request->method = METHOD_GET;
    else
        request->method = parser->method == HTTP_HEAD ? METHOD_HEAD : METHOD_OTHER;
    request->wants_websocket = parser->upgrade && request->method == METHOD_GET &&
                               strcasecmp(reader->upgrade, "websocket") == 0;
    reader->progress = HTTP_COMPLETE;
    return STOP_HERE;
}

HttpReader *http_reader_new(void)
{
    HttpReader *reader = calloc(1, sizeof *reader);
    if (reader != NULL) {
        http_parser_init(&reader->parser, HTTP_REQUEST);
        reader->parser.data = reader;
    }
    return reader;
}

HttpProgress http_reader_take(HttpReader *reader, const char *bytes, size_t length)
{
    static const http_parser_settings callbacks = {.on_url = on_url,
                                                   .on_header_field = on_name,
                                                   .on_header_value = on_value,
                                                   .on_headers_complete = on_head_complete};
    const size_t room = HTTP_HEAD_MAX - reader->size;
    const size_t taken =
        http_parser_execute(&reader->parser, &callbacks, bytes, length < room ? length : room);
    reader->size += taken;
    if (HTTP_PARSER_ERRNO(&reader->parser) != HPE_OK)
        return HTTP_MALFORMED;
    /* Frames may be sent only after the answer. */
    if (reader->progress == HTTP_COMPLETE)
        return reader->request.wants_websocket && taken < length ? HTTP_MALFORMED : HTTP_COMPLETE;
    return reader->size == HTTP_HEAD_MAX ? HTTP_TOO_LARGE : HTTP_UNFINISHED;
}

const HttpRequest *http_reader_request(const HttpReader *reader)
{
    return &reader->request;
}
