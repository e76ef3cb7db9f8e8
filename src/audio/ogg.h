/* Making Ogg repeatable: libsndfile draws a stream's serial number from the clock. */
#ifndef NEIRO_AUDIO_OGG_H
#define NEIRO_AUDIO_OGG_H

#include <stddef.h>
#include <stdint.h>

/* If the bytes start with a whole page, gives it a fixed serial number and the checksum to match,
 * and returns its size. Otherwise returns 0. */
size_t ogg_restamp_page(uint8_t *bytes, size_t size);

#endif
