/* System-exclusive messages: universal, Roland GS and Yamaha XG. */
#ifndef NEIRO_MIDI_PLAY_SYSEX_H
#define NEIRO_MIDI_PLAY_SYSEX_H

#include "midi/play/device.h"

enum {
    SYSEX_MOST_BYTES = 1024 /* more than any message that we obey */
};

/* Obeys the data bytes between F0 and F7, whatever device number and checksum they give. A message
 * that is unknown or incomplete does nothing. */
bool sysex_obey(struct device *device, const uint8_t *bytes, size_t size);

#endif
