/* Pages over TLS: what an idle one costs, and how long one typist waits while others shake hands.
 */
#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <openssl/ssl.h>

#include "tests/bench/host.h"
#include "tests/bench/load.h"
#include "tests/bench/measure.h"

enum {
    WAVE = 200,
    SAMPLES = 1000,
    PATIENCE_SECONDS = 120
};

typedef struct {
    SSL_CTX *context;
    int port;
    atomic_bool is_stopping;
    atomic_size_t handshakes;
} Site;

static int start_server(void)
{
    static const char lead[] = "web on https://127.0.0.1:";
    const char *const *files = host_certificate();
    host_start(WORDS("server.web_tls=127.0.0.1:0", files[0], files[1]));
    return host_port(lead);
}

static SSL *call(const Site *site)
{
    const struct sockaddr_in address = {
        AF_INET, htons((uint16_t)site->port), {htonl(INADDR_LOOPBACK)}};
    const int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    SSL *page = SSL_new(site->context);
    if (page == NULL || connect(fd, (const struct sockaddr *)&address, sizeof address) != 0)
        give_up("A page cannot connect.");
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){PATIENCE_SECONDS},
               sizeof(struct timeval));
    SSL_set_fd(page, fd);
    return page;
}

static void leave(SSL *page)
{
    close(SSL_get_fd(page));
    SSL_free(page);
}

/* What is awaited is short, and the server sends it in one record. */
static void expect(SSL *page, const char *text)
{
    char record[4096];
    for (int length = 0; memmem(record, (size_t)length, text, strlen(text)) == NULL;) {
        length = SSL_read(page, record, sizeof record);
        if (length <= 0)
            give_up("A page was cut off before \"%s\".", text);
    }
}

/* One short binary frame, with a mask of zeros. */
static void type(SSL *page, const char *keys)
{
    char frame[64] = {(char)0x82, (char)(0x80 | strlen(keys))};
    SSL_write(page, frame, 6 + snprintf(frame + 6, sizeof frame - 6, "%s", keys));
}

/* All the hellos go out before any answer is read. The pages block again afterwards. */
static void shake_hands(const Site *site, SSL **pages, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pages[i] = call(site);
    for (size_t i = 0; i < count; i++) {
        fcntl(SSL_get_fd(pages[i]), F_SETFL, O_NONBLOCK);
        SSL_connect(pages[i]);
        fcntl(SSL_get_fd(pages[i]), F_SETFL, 0);
    }
    for (size_t i = 0; i < count; i++) {
        if (SSL_connect(pages[i]) != 1)
            give_up("A handshake failed.");
    }
}

static void log_in(SSL *page)
{
    static const char request[] = "GET /terminal HTTP/1.1\r\nHost: localhost\r\n"
                                  "Upgrade: websocket\r\nConnection: Upgrade\r\n"
                                  "Sec-WebSocket-Version: 13\r\n"
                                  "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";
    SSL_write(page, request, sizeof request - 1);
    expect(page, "USER: ");
    type(page, "GUEST\r");
    expect(page, "*");
}

static void *send_waves(void *context)
{
    Site *site = context;
    while (!site->is_stopping) {
        SSL *pages[WAVE];
        shake_hands(site, pages, WAVE);
        site->handshakes += WAVE;
        for (size_t i = 0; i < WAVE; i++)
            leave(pages[i]);
    }
    return NULL;
}

static void sample_typist(SSL *typist, const char *title)
{
    double echoes[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        sleep_seconds(0.002 + 0.0001 * (double)(i % 17));
        const double start = seconds_now();
        type(typist, "7");
        expect(typist, "7");
        echoes[i] = (seconds_now() - start) * 1000;
        type(typist, "\r");
        expect(typist, "*");
    }
    printf("  %-32s %6.2f %6.2f %6.2f\n", title, percentile(echoes, SAMPLES, 0.5),
           percentile(echoes, SAMPLES, 0.99), percentile(echoes, SAMPLES, 1));
}

void measure_tls(size_t count)
{
    Site site = {SSL_CTX_new(TLS_client_method()), start_server()};
    SSL **pages = allocate(count, sizeof(SSL *));
    SSL *typist;
    shake_hands(&site, &typist, 1);
    log_in(typist);

    const double empty_kb = host_resident_kb();
    for (size_t first = 0; first < count; first += WAVE) {
        const size_t wave = count - first < WAVE ? count - first : WAVE;
        shake_hands(&site, pages + first, wave);
        for (size_t i = first; i < first + wave; i++)
            log_in(pages[i]);
    }
    sleep_seconds(1);
    printf("\n%zu idle pages over TLS: %.1f KB each\n", count,
           (host_resident_kb() - empty_kb) / (double)count);

    printf("%-34s %6s %6s %6s\n", "Milliseconds for a page's echo", "50%", "99%", "worst");
    sample_typist(typist, "nobody else is busy");
    pthread_t waves;
    if (pthread_create(&waves, NULL, send_waves, &site) != 0)
        give_up("A thread cannot start.");
    sample_typist(typist, "200 shake hands at once");
    site.is_stopping = true;
    pthread_join(waves, NULL);
    printf("  (%zu handshakes were completed meanwhile)\n", (size_t)site.handshakes);

    for (size_t i = 0; i < count; i++)
        leave(pages[i]);
    leave(typist);
    free(pages);
    SSL_CTX_free(site.context);
}
