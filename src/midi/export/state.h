/* What the steps of an export share: the events of each part, and the losses already told of. */
#ifndef NEIRO_MIDI_EXPORT_STATE_H
#define NEIRO_MIDI_EXPORT_STATE_H

#include "instrument/orchestra.h"
#include "midi/export/tick_map.h"
#include "midi/file/encoder.h"

enum {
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

struct exporter {
    const struct timeline *timeline;
    const struct orchestra *orchestra;
    struct encoder encoder;
    struct tick_map tick_map;
    bool warned[LOSS_COUNT];

    int32_t port; /* the one being filled */
    int32_t channels_taken;
    int32_t drum_ports;
};

/* The values of a bank select and a program change. */
struct selection {
    uint8_t bank;
    uint8_t bank_fine;
    uint8_t program;
};

struct written_note {
    const struct note *note;
    struct written_note *next;

    /* From layout_part. */
    const struct note *successor; /* that the legato switch joins to this one, or NULL */
    bool is_successor;
    float detune; /* of its channel, in semitones */
    uint8_t key;
    uint8_t channel; /* among its part's */
    struct selection selection;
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

/* `name` is of the instrument, part or control that `loss` concerns. */
void export_warn(struct exporter *exporter, enum loss loss, const char *name);

#endif
