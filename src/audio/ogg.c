/* The page header of RFC 3533. */
#include "audio/ogg.h"

#include <string.h>

enum {
    SERIAL_AT = 14,
    CHECKSUM_AT = 22,
    SEGMENT_COUNT_AT = 26,
    HEADER_BYTES = 27,
    POLYNOMIAL = 0x04C11DB7,
};

size_t ogg_restamp_page(uint8_t *bytes, size_t size)
{
    if (size < HEADER_BYTES || size < (size_t)HEADER_BYTES + bytes[SEGMENT_COUNT_AT])
        return 0;
    size_t length = HEADER_BYTES;
    for (size_t i = 0; i < bytes[SEGMENT_COUNT_AT]; i++)
        length += 1 + (size_t)bytes[HEADER_BYTES + i];
    if (size < length)
        return 0;

    static const uint8_t serial[] = {'n', 'e', 'i', 'r'};
    memcpy(bytes + SERIAL_AT, serial, sizeof serial);
    memset(bytes + CHECKSUM_AT, 0, sizeof(uint32_t));
    uint32_t checksum = 0;
    for (size_t i = 0; i < length; i++) {
        checksum ^= (uint32_t)bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            checksum = checksum << 1 ^ (checksum >> 31) * POLYNOMIAL;
    }
    for (size_t i = 0; i < sizeof checksum; i++)
        bytes[CHECKSUM_AT + i] = (uint8_t)(checksum >> 8 * i);
    return length;
}
