#include "server/base/network.h"

#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    IPV4_BITS = 32,
    IPV6_BITS = 128,
    MAPPING_BITS = IPV6_BITS - IPV4_BITS,
    BITS_DIGITS_MAX = 3
};

static unsigned bits_in_address(const Network *network)
{
    return network->family == AF_INET ? IPV4_BITS : IPV6_BITS;
}

/* The bits of a byte that lie within the network's prefix. */
static uint8_t mask_at(const Network *network, unsigned index)
{
    const unsigned before = index * CHAR_BIT;
    if (network->bits <= before)
        return 0;
    if (network->bits - before >= CHAR_BIT)
        return 0xFF;
    return (uint8_t)(0xFF00U >> (network->bits - before));
}

static bool read_bits(const char *digits, Network *network)
{
    const size_t count = strspn(digits, "0123456789");
    network->bits = (unsigned)strtoul(digits, NULL, 10);
    return count > 0 && count <= BITS_DIGITS_MAX && digits[count] == '\0' &&
           network->bits <= bits_in_address(network);
}

/* False for ::ffff:192.0.2.0/24, which was surely not meant to be ::/24. */
static bool unmap(Network *network)
{
    static const uint8_t mapping[MAPPING_BITS / CHAR_BIT] = {[10] = 0xFF, 0xFF};
    if (network->family != AF_INET6 || memcmp(network->bytes, mapping, sizeof mapping) != 0)
        return true;
    if (network->bits < MAPPING_BITS)
        return false;
    memcpy(network->bytes, network->bytes + sizeof mapping, IPV4_BITS / CHAR_BIT);
    network->family = AF_INET;
    network->bits -= MAPPING_BITS;
    return true;
}

bool network_read(const char *text, Network *network)
{
    char address[INET6_ADDRSTRLEN];
    const size_t length = strcspn(text, "/");
    if (length >= sizeof address)
        return false;
    snprintf(address, sizeof address, "%.*s", (int)length, text);
    *network = (Network){.family = strchr(address, ':') != NULL ? AF_INET6 : AF_INET};
    network->bits = bits_in_address(network);
    if (inet_pton(network->family, address, network->bytes) != 1 ||
        (text[length] == '/' && !read_bits(text + length + 1, network)) || !unmap(network))
        return false;
    for (unsigned i = 0; i < sizeof network->bytes; i++)
        network->bytes[i] &= mask_at(network, i);
    return true;
}

void network_write(const Network *network, char text[NETWORK_TEXT_SIZE])
{
    inet_ntop(network->family, network->bytes, text, NETWORK_TEXT_SIZE);
    const size_t length = strlen(text);
    if (network->bits < bits_in_address(network))
        snprintf(text + length, NETWORK_TEXT_SIZE - length, "/%u", network->bits);
}

bool network_covers(const Network *outer, const Network *inner)
{
    bool covers = outer->family == inner->family && outer->bits <= inner->bits;
    for (unsigned i = 0; covers && i * CHAR_BIT < outer->bits; i++)
        covers = (inner->bytes[i] & mask_at(outer, i)) == outer->bytes[i];
    return covers;
}
