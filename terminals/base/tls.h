/* TLS on a socket that does not block, with OpenSSL, which no other file calls for it. */
#ifndef TERMINALS_BASE_TLS_H
#define TERMINALS_BASE_TLS_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

typedef struct ssl_ctx_st Certificate; /* with its chain and its key */
typedef struct ssl_st Tls;

enum {
    TLS_WHY_MAX = 600,
    TLS_HANDSHAKE_MAX = 16 * 1024,  /* bytes from the caller; a browser sends about 2 KB */
    TLS_HANDSHAKE_COST = 112 * 1024 /* the most memory that a connection holds meanwhile */
};

/* Call it before anything else uses OpenSSL, or a handshake can cost more than that. */
void tls_start(void);

/* Reads two PEM files. NULL, with the cause, unless they are sound and belong together. */
Certificate *certificate_load(const char *chain_path, const char *key_path, char why[TLS_WHY_MAX]);

bool certificate_has_expired(const Certificate *certificate);

/* Connections that were made with it go on. It may be NULL. */
void certificate_free(Certificate *certificate);

/* The server's end of a connection. The descriptor stays the caller's. NULL if there is no memory.
 */
Tls *tls_new(Certificate *certificate, int fd);

typedef enum {
    HANDSHAKE_DONE,
    HANDSHAKE_WANTS_READ,
    HANDSHAKE_WANTS_WRITE,
    HANDSHAKE_FAILED,
} Handshake;

/* Goes as far as it can, which may take a millisecond or two. */
Handshake tls_shake_hands(Tls *tls);

/* As read and write on `fd`, and with no `tls`, just those. A write that gave EAGAIN must be made
 * again with the same bytes at its front, though they may have moved. */
ssize_t tls_read(Tls *tls, int fd, void *bytes, size_t size);
ssize_t tls_write(Tls *tls, int fd, const void *bytes, size_t length);

/* Whether there is more to read that has left the kernel, so that no poll will report it. */
bool tls_has_unread(const Tls *tls);

/* Whether the certificate that the caller was shown is for this host name. */
bool tls_covers_name(const Tls *tls, const char *name);

/* Tells the other end, if that can be done at once, and frees it. It may be NULL. */
void tls_close(Tls *tls);

#endif
