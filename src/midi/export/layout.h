/* Where each part of a piece goes in a MIDI file.
 *
 * A channel has one pitch bend, and ends the notes of one key in the order in which they began. So
 * a part is spread over as many channels as its notes need. */
#ifndef NEIRO_MIDI_EXPORT_LAYOUT_H
#define NEIRO_MIDI_EXPORT_LAYOUT_H

#include "midi/export/state.h"

struct layout {
    int32_t port;
    int32_t channel_count; /* 0 for a part without notes */
    int32_t drum_channels; /* 0 or 1; it comes first */
    uint8_t numbers[MIDI_CHANNELS];
    struct selection first_selections[MIDI_CHANNELS];
    int32_t bend_range; /* semitones */
};

/* Gives each note its key, channel and program, and each channel its number. */
bool layout_part(struct exporter *exporter, const struct part_events *events,
                 struct layout *layout);

#endif
