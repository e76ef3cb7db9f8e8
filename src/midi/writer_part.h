/* What the pieces of the MIDI writer share.
 *
 * A channel has one pitch bend, and ends the notes of one key in the order in which they began. So
 * a part is spread over as many channels as its notes need; these are its lanes. */
#ifndef NEIRO_MIDI_WRITER_PART_H
#define NEIRO_MIDI_WRITER_PART_H

#include "instrument/orchestra.h"
#include "midi/writer_encoder.h"
#include "midi/writer_ticker.h"

enum {
    MOST_LANES = MIDI_CHANNELS,
    USUAL_BEND_RANGE = 2,
};

enum loss {
    LOSS_INSTRUMENT,
    LOSS_CHANNEL,
    LOSS_NOTE,
    LOSS_BEND,
    LOSS_CONTROL,
    LOSS_COUNT
};

struct writer {
    const struct timeline *timeline;
    const struct orchestra *orchestra;
    struct encoder encoder;
    struct ticker ticker;
    bool warned[LOSS_COUNT];

    int32_t port; /* the one being filled */
    int32_t channels_taken;
    int32_t drum_ports;
};

struct written_note {
    const struct note *note;
    struct written_note *next;

    /* From layout_part. */
    float detune; /* of its lane, in semitones */
    uint8_t key;
    uint8_t lane;
    uint8_t program;
};

struct written_change {
    const struct change *change;
    const struct written_change *next;
};

/* Both lists are in order of time. */
struct part_events {
    const struct part *part;
    struct written_note *notes;
    const struct written_change *changes;
};

struct layout {
    int32_t port;
    int32_t lane_count; /* 0 for a part without notes */
    int32_t drum_lanes; /* 0 or 1; it comes first */
    uint8_t channels[MOST_LANES];
    uint8_t first_programs[MOST_LANES];
    int32_t bend_range; /* semitones */
};

/* `name` is of the instrument, part or control that `loss` concerns. */
void writer_warn(struct writer *writer, enum loss loss, const char *name);

/* Gives each note its key, lane and program, and each lane its channel. */
bool layout_part(struct writer *writer, const struct part_events *events, struct layout *layout);

bool writer_put_part(struct writer *writer, const struct part_events *events,
                     const struct layout *layout);

#endif
