#include "tests/support/tls_client.h"

#include <poll.h>

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

enum {
    DAY = 24 * 60 * 60,
    NAME_SIZE = 256
};

Credentials credentials_new(const char *name, bool is_rsa)
{
    const char *folder = folder_new();
    const Credentials paths = {test_format("%s/certificate.pem", folder),
                               test_format("%s/key.pem", folder)};
    EVP_PKEY *key = is_rsa ? EVP_PKEY_Q_keygen(NULL, NULL, "RSA", (size_t)2048)
                           : EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256");
    X509 *certificate = X509_new();
    X509_NAME *subject = X509_get_subject_name(certificate);
    X509_NAME_add_entry_by_txt(subject, "CN", MBSTRING_ASC, (const uint8_t *)name, -1, -1, 0);
    X509_set_issuer_name(certificate, subject);
    X509_gmtime_adj(X509_getm_notBefore(certificate), -DAY);
    X509_gmtime_adj(X509_getm_notAfter(certificate), DAY);
    X509_set_pubkey(certificate, key);
    assert_true(X509_sign(certificate, key, EVP_sha256()) > 0);

    BIO *file = BIO_new_file(paths.certificate, "w");
    assert_true(PEM_write_bio_X509(file, certificate));
    BIO_free(file);
    file = BIO_new_file(paths.key, "w");
    assert_true(PEM_write_bio_PrivateKey(file, key, NULL, NULL, 0, NULL, NULL));
    BIO_free(file);
    X509_free(certificate);
    EVP_PKEY_free(key);
    return paths;
}

bool client_try_tls(Client *client)
{
    static SSL_CTX *context;
    if (context == NULL) {
        context = SSL_CTX_new(TLS_client_method());
        SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_RELEASE_BUFFERS);
    }
    if (client->tls == NULL)
        client->tls = tls_new(context, client->fd);
    ERR_clear_error();
    const int error = SSL_get_error(client->tls, SSL_connect(client->tls));
    if (error != SSL_ERROR_NONE && error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE)
        test_fail("The TLS handshake failed, with OpenSSL's error %d", error);
    return error == SSL_ERROR_NONE;
}

Client *client_start_tls(Client *client)
{
    for (const int64_t deadline = test_now() + PATIENCE_MS; !client_try_tls(client);) {
        assert_true(test_now() < deadline);
        poll(&(struct pollfd){client->fd, POLLIN, 0}, 1, 100);
    }
    return client;
}

const char *client_server_name(const Client *client)
{
    char *name = test_memory(NAME_SIZE);
    X509_NAME_get_text_by_NID(X509_get_subject_name(SSL_get0_peer_certificate(client->tls)),
                              NID_commonName, name, NAME_SIZE);
    return name;
}
