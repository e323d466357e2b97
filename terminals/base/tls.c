#include "terminals/base/tls.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

enum {
    HANDSHAKE_BLOCK_MAX = 48 * 1024, /* room for a chain of certificates of 32 KB */
    AUTHORITIES_MAX = 256
};

static _Thread_local bool is_shaking_hands;

/* OpenSSL fills a buffer of whatever size a ClientHello's first bytes announce, up to 128 KB, and
 * has no setting for that. */
static void *allocate(size_t size, const char *file, int line)
{
    (void)file;
    (void)line;
    return is_shaking_hands && size > HANDSHAKE_BLOCK_MAX ? NULL : malloc(size);
}

void tls_start(void)
{
    CRYPTO_set_mem_functions(allocate, NULL, NULL);
}

/* The authorities that a caller trusts would be kept for the whole connection, at up to fifty times
 * the size in which they came. Browsers and telnet clients name none. */
static int check_hello(SSL *tls, int *alert, void *context)
{
    const unsigned char *authorities = NULL;
    size_t size = 0;
    (void)context;
    SSL_client_hello_get0_ext(tls, TLSEXT_TYPE_certificate_authorities, &authorities, &size);
    *alert = SSL_AD_HANDSHAKE_FAILURE;
    return size <= AUTHORITIES_MAX ? SSL_CLIENT_HELLO_SUCCESS : SSL_CLIENT_HELLO_ERROR;
}

static void configure(SSL_CTX *context)
{
    static char no_passphrase[] = "";
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_IGNORE_UNEXPECTED_EOF |
                                     SSL_OP_CLEANSE_PLAINTEXT);
    /* Without its buffers, an idle connection is half the size. */
    SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS | SSL_MODE_ENABLE_PARTIAL_WRITE |
                                  SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER);
    /* One read is one record, or a stream of key updates would keep it from returning. */
    SSL_CTX_clear_mode(context, SSL_MODE_AUTO_RETRY);
    /* Callers resume by ticket, which leaves nothing for the server to keep. */
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_num_tickets(context, 1);
    SSL_CTX_set_client_hello_cb(context, check_hello, NULL);
    /* Otherwise OpenSSL asks at the terminal, and the loop waits for the answer. */
    SSL_CTX_set_default_passwd_cb_userdata(context, no_passphrase);
}

/* Opening a pipe or a device could wait for ever. */
static bool is_readable_file(const char *what, const char *path, char why[TLS_WHY_MAX])
{
    struct stat status;
    const bool is_readable = access(path, R_OK) == 0 && stat(path, &status) == 0;
    snprintf(why, TLS_WHY_MAX, "cannot read the %s %.300s: %s", what, path,
             is_readable ? "it is not a file" : strerror(errno));
    return is_readable && S_ISREG(status.st_mode);
}

static bool read_files(SSL_CTX *context, const char *chain_path, const char *key_path,
                       char why[TLS_WHY_MAX])
{
    if (SSL_CTX_use_certificate_chain_file(context, chain_path) != 1) {
        const char *reason = ERR_reason_error_string(ERR_peek_error());
        snprintf(why, TLS_WHY_MAX, "%.300s is not a usable certificate in PEM form (%s)",
                 chain_path, reason != NULL ? reason : "unknown error");
        return false;
    }
    /* Only the second call notices a key of another kind than the certificate's. */
    const bool is_taken = SSL_CTX_use_PrivateKey_file(context, key_path, SSL_FILETYPE_PEM) == 1;
    if (is_taken && SSL_CTX_check_private_key(context) == 1)
        return true;
    if (is_taken || ERR_GET_LIB(ERR_peek_last_error()) == ERR_LIB_X509)
        snprintf(why, TLS_WHY_MAX, "the key %.250s does not belong to the certificate %.250s",
                 key_path, chain_path);
    else
        snprintf(why, TLS_WHY_MAX, "%.300s is not a private key in PEM form with no passphrase",
                 key_path);
    return false;
}

Certificate *certificate_load(const char *chain_path, const char *key_path, char why[TLS_WHY_MAX])
{
    if (!is_readable_file("certificate", chain_path, why) ||
        !is_readable_file("key", key_path, why))
        return NULL;
    ERR_clear_error();
    SSL_CTX *context = SSL_CTX_new(TLS_server_method());
    if (context == NULL) {
        snprintf(why, TLS_WHY_MAX, "OpenSSL cannot start");
        return NULL;
    }
    configure(context);
    if (read_files(context, chain_path, key_path, why))
        return context;
    SSL_CTX_free(context);
    return NULL;
}

bool certificate_has_expired(const Certificate *certificate)
{
    return X509_cmp_current_time(X509_get0_notAfter(SSL_CTX_get0_certificate(certificate))) < 0;
}

void certificate_free(Certificate *certificate)
{
    if (certificate != NULL)
        SSL_CTX_free(certificate);
}

Tls *tls_new(Certificate *certificate, int fd)
{
    SSL *tls = SSL_new(certificate);
    if (tls != NULL && SSL_set_fd(tls, fd) == 1)
        return tls;
    SSL_free(tls);
    return NULL;
}

/* OpenSSL keeps one list of errors for the thread, and would blame another caller's on this one. So
 * each call starts by clearing it. */

Handshake tls_shake_hands(Tls *tls)
{
    ERR_clear_error();
    is_shaking_hands = true;
    const int result = SSL_accept(tls);
    is_shaking_hands = false;
    if (BIO_number_read(SSL_get_rbio(tls)) > TLS_HANDSHAKE_MAX)
        return HANDSHAKE_FAILED;
    switch (SSL_get_error(tls, result)) {
    case SSL_ERROR_NONE:
        return HANDSHAKE_DONE;
    case SSL_ERROR_WANT_READ:
        return HANDSHAKE_WANTS_READ;
    case SSL_ERROR_WANT_WRITE:
        return HANDSHAKE_WANTS_WRITE;
    default:
        return HANDSHAKE_FAILED;
    }
}

/* Turns a failure into what the system call would have given. */
static ssize_t failure(Tls *tls, bool is_reading)
{
    const int error = SSL_get_error(tls, 0);
    if (error == SSL_ERROR_ZERO_RETURN && is_reading)
        return 0;
    const bool is_passing = error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE;
    /* Nothing more may be sent after a fatal error, not even the notice of closing. */
    if (!is_passing)
        SSL_set_quiet_shutdown(tls, 1);
    errno = is_passing ? EAGAIN : EPROTO;
    return -1;
}

ssize_t tls_read(Tls *tls, int fd, void *bytes, size_t size)
{
    if (tls == NULL)
        return read(fd, bytes, size);
    size_t count = 0;
    ERR_clear_error();
    return SSL_read_ex(tls, bytes, size, &count) == 1 ? (ssize_t)count : failure(tls, true);
}

ssize_t tls_write(Tls *tls, int fd, const void *bytes, size_t length)
{
    if (tls == NULL)
        return write(fd, bytes, length);
    size_t count = 0;
    ERR_clear_error();
    return SSL_write_ex(tls, bytes, length, &count) == 1 ? (ssize_t)count : failure(tls, false);
}

bool tls_has_unread(const Tls *tls)
{
    return tls != NULL && SSL_pending(tls) > 0;
}

bool tls_covers_name(const Tls *tls, const char *name)
{
    /* To OpenSSL, a name that starts with a dot stands for all those beneath it. */
    X509 *shown = SSL_get_certificate(tls);
    return shown != NULL && name[0] != '.' && X509_check_host(shown, name, 0, 0, NULL) == 1;
}

void tls_close(Tls *tls)
{
    if (tls == NULL)
        return;
    if (SSL_is_init_finished(tls))
        SSL_shutdown(tls);
    SSL_free(tls);
}
