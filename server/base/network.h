/* A range of IP addresses, or just one. */
#ifndef SERVER_BASE_NETWORK_H
#define SERVER_BASE_NETWORK_H

#include <stdbool.h>
#include <stdint.h>

enum {
    NETWORK_TEXT_SIZE = 64
};

typedef struct {
    int family;        /* AF_INET or AF_INET6 */
    unsigned bits;     /* that its addresses have in common */
    uint8_t bytes[16]; /* zeros after those */
} Network;

/* Reads ADDRESS or ADDRESS/BITS. One that is IPv4-mapped is taken as the IPv4 that it stands for.
 * False if it is neither. */
bool network_read(const char *text, Network *network);

/* Writes the one spelling that a network has here. A single address has no /BITS. */
void network_write(const Network *network, char text[NETWORK_TEXT_SIZE]);

/* No IPv6 network covers an IPv4 one. */
bool network_covers(const Network *outer, const Network *inner);

#endif
