/* The page's JSON messages, from the socket to the database. Each line of the input is a letter for
 * how the page sends it, and then a message. */
#include <string.h>

#include <jansson.h>
#include <sodium.h>

#include "tests/fuzz/target.h"
#include "tests/fuzz/visit.h"

/* With any other letter, it is sent as it is. */
enum {
    LOG_IN = 'G', /* these two type a line instead */
    LOG_OUT = 'B',
    IN_HASTE = 'H', /* the next does not wait for the answer */
    IN_PIECES = 'P',
    LENGTHENED = 'L', /* with blanks, to be taken for an upload */
    AS_FILE = 'F',    /* the rest is a name, a colon and the data of an upload; | is a line end */
};

enum {
    LINE_SIZE_MAX = 2048,
    BLANKS = 1100,
    FRAME_TEXT = 0x01,
    FRAME_BINARY = 0x02,
    FRAME_LAST = 0x80, /* in the first byte; the same bit of the second says that it is masked */
    TWO_BYTE_LENGTH = 126,
    FRAME_HEAD_MAX = 8,
};

static void send_frame(Visit *visit, uint8_t first, const void *bytes, size_t length)
{
    uint8_t frame[FRAME_HEAD_MAX + 8 * LINE_SIZE_MAX] = {first, FRAME_LAST | (uint8_t)length};
    const size_t head = length < TWO_BYTE_LENGTH ? FRAME_HEAD_MAX - 2 : FRAME_HEAD_MAX;
    if (length >= TWO_BYTE_LENGTH) {
        frame[1] = FRAME_LAST | TWO_BYTE_LENGTH;
        frame[2] = (uint8_t)(length >> 8);
        frame[3] = (uint8_t)length;
    }
    REQUIRE(head + length <= sizeof frame);
    memcpy(frame + head, bytes, length);
    visit_send_in_haste(visit, frame, head + length);
}

static void send_file(Visit *visit, char *line, size_t length)
{
    const char *colon = memchr(line, ':', length);
    const size_t name_length = colon != NULL ? (size_t)(colon - line) : 0;
    const size_t start = name_length + (colon != NULL);
    for (size_t i = start; i < length; i++)
        line[i] = (char)(line[i] == '|' ? '\n' : line[i]);
    char data[2 * LINE_SIZE_MAX];
    sodium_bin2base64(data, sizeof data, (const uint8_t *)line + start, length - start,
                      sodium_base64_VARIANT_ORIGINAL);
    json_t *message = json_pack("{ss ss% ss sb}", "type", "upload", "name", line, name_length,
                                "data", data, "replace", length % 2 == 0);
    char *text = json_dumps(message, JSON_COMPACT);
    if (text != NULL)
        send_frame(visit, FRAME_LAST | FRAME_TEXT, text, strlen(text));
    free(text);
    json_decref(message);
}

static void send_line(Visit *visit, uint8_t manner, const uint8_t *bytes, size_t length)
{
    char line[LINE_SIZE_MAX + BLANKS];
    memcpy(line, bytes, length);
    memset(line + length, ' ', BLANKS);
    if (manner == LOG_IN || manner == LOG_OUT) {
        const char *keys =
            manner == LOG_OUT && visit_session()->user.is_logged_in ? "/BYE\r" : "GUEST\r";
        send_frame(visit, FRAME_LAST | FRAME_BINARY, keys, strlen(keys));
    } else if (manner == AS_FILE) {
        send_file(visit, line, length);
    } else if (manner == IN_PIECES) {
        send_frame(visit, FRAME_TEXT, line, length / 2);
        send_frame(visit, FRAME_LAST, line + length / 2, length - length / 2);
    } else {
        send_frame(visit, FRAME_LAST | FRAME_TEXT, line,
                   length + (manner == LENGTHENED ? BLANKS : 0));
    }
    if (manner != IN_HASTE)
        visit_send(visit, "", 0);
}

/* A file's name is never a path, and a reason has nothing that a screen would obey. */
static void check_message(const uint8_t *text, size_t length)
{
    json_t *message = json_loadb((const char *)text, length, 0, NULL);
    const char *type = json_string_value(json_object_get(message, "type"));
    const char *name = json_string_value(json_object_get(message, "name"));
    const char *reason = json_string_value(json_object_get(message, "reason"));
    REQUIRE(type != NULL);
    REQUIRE(name == NULL || strcmp(type, "program") == 0 ||
            (name[0] != '\0' && strpbrk(name, "/\\") == NULL));
    REQUIRE(strcmp(type, "refused") != 0 || (reason != NULL && reason[0] != '\0'));
    for (; reason != NULL && *reason != '\0'; reason++)
        REQUIRE((uint8_t)*reason >= ' ');
    json_decref(message);
}

/* Checks the whole frames that have come, and gives how many of them answer a request. */
static unsigned check_frames(Bytes *heard)
{
    unsigned answers = 0;
    while (heard->length >= 2) {
        const uint8_t *frame = bytes_front(heard);
        const size_t head = frame[1] < TWO_BYTE_LENGTH ? 2 : 4;
        REQUIRE(frame[1] <= TWO_BYTE_LENGTH);
        if (heard->length < head)
            break;
        const size_t length = head == 2 ? frame[1] : (size_t)frame[2] << 8 | frame[3];
        if (heard->length < head + length)
            break;
        if (frame[0] == (FRAME_LAST | FRAME_TEXT)) {
            check_message(frame + head, length);
            answers += memmem(frame, head + length, "\"stored\"", strlen("\"stored\"")) != NULL ||
                       memmem(frame, head + length, "\"unnamed\"", strlen("\"unnamed\"")) != NULL ||
                       memmem(frame, head + length, "\"refused\"", strlen("\"refused\"")) != NULL;
        }
        bytes_drop(heard, head + length);
    }
    return answers;
}

static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    static const HttpRequest request = {.websocket_key = "AAAAAAAAAAAAAAAAAAAAAA=="};
    Visit visit;
    (void)target;
    visit_begin(&visit, &request);
    const uint8_t *front = bytes_front(&visit.heard);
    const uint8_t *head_end = memmem(front, visit.heard.length, "\r\n\r\n", 4);
    REQUIRE(head_end != NULL);
    bytes_drop(&visit.heard, (size_t)(head_end - front) + 4);

    for (size_t at = 0; at < length && visit_is_connected();) {
        const uint8_t manner = bytes[at++];
        size_t size = 0;
        while (at + size < length && size < LINE_SIZE_MAX && bytes[at + size] != '\n')
            size++;
        send_line(&visit, manner, bytes + at, size);
        const unsigned answers = check_frames(&visit.heard);
        /* A page waits for ever for the answer to an upload. One with a name that JSON cannot
         * hold was not sent. */
        const bool was_upload =
            manner == LENGTHENED || (manner == AS_FILE && size > 0 && bytes[at] == ':');
        REQUIRE(!was_upload || answers > 0 || !visit_is_connected());
        at += size + 1;
    }
    visit_end(&visit);
}

static const Sample seeds[] = {
    SAMPLE(" {\"type\":\"size\",\"columns\":80,\"rows\":24}\n {\"type\":\"list\"}\n"
           " {\"type\":\"run\",\"name\":\"$TOUR\"}\nG\n {\"type\":\"break\",\"key\":true}\n"
           "P{\"type\":\"speed\",\"baud\":300}\n {\"type\":\"break\"}\nB\n"),
    SAMPLE(
        "G\nFa/hello.bas:10 PRINT 6*7|20 END|\n {\"type\":\"list\"}\nF:10 END|PRINT\n"
        " {\"type\":\"download\",\"name\":\"HELLO\"}\nH{\"type\":\"download\",\"name\":\"$CAVE\"}\n"
        " {\"type\":\"list\"}\n"),
    SAMPLE("G\nL{\"type\":\"upload\",\"name\":\"\\u00e9 "
           "x\",\"data\":\"MTAgRU5ECg==\",\"replace\":true}\n"
           "H{\"type\":\"upload\",\"name\":\"B\",\"data\":\"MTAgRU5ECg==\"}"),
    SAMPLE(" {\"type\":\"tab\",\"token\":\"1.00\",\"bytes\":7}\n {\"type\":\"guest\"}\n"
           " {\"type\":\"drawn\",\"bytes\":40}\n {\"type\":\"break\"}\nB\n"),
    SAMPLE("G\n"
           " {\"type\":\"upload\",\"name\":\"a\",\"data\":\"SEkK\",\"kind\":\"any\"}\n"
           " {\"type\":\"catalog\",\"scope\":\"\"}\n"
           " {\"type\":\"rename\",\"name\":\"A\",\"to\":\"b\"}\n"
           " {\"type\":\"share\",\"name\":\"B\",\"sharing\":\"READ\",\"group\":true}\n"
           " {\"type\":\"delete\",\"name\":\"B\"}\n"
           " {\"type\":\"versions\",\"scope\":\"\"}\n"
           " {\"type\":\"recover\",\"name\":\"B\",\"number\":1}\n"
           " {\"type\":\"start\",\"name\":\"$NIM\",\"run\":false,\"replace\":true}\n"),
    SAMPLE("G\n"
           " {\"type\":\"program\"}\n"
           " {\"type\":\"draft\",\"data\":\"MTAgRU5ECg==\"}\n"
           " {\"type\":\"replace\",\"from\":0,\"to\":0,\"length\":7}\n"
           " {\"type\":\"words\"}\n"
           " {\"type\":\"start\"}\n"
           " {\"type\":\"undo\"}\n"
           "H{\"type\":\"check\",\"lines\":[\"10 PRIMT 1\",\"20 END\"]}\n"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\\u0000"),
    SAMPLE("\\u001b"),
    SAMPLE("\\ud83d\\ude00"),
    SAMPLE("\xE2\x80\x9C"),
    SAMPLE("null"),
    SAMPLE("1e999"),
    SAMPLE("-1"),
    SAMPLE("9223372036854775807"),
    SAMPLE("[[[["),
    SAMPLE("../"),
    SAMPLE("\nF:"),
    {0},
};

const FuzzTarget messages_target = {"messages", run, seeds, words, .finish = visits_finish};
