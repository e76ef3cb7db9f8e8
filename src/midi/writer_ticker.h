/* From frames back to ticks. */
#ifndef NEIRO_MIDI_WRITER_TICKER_H
#define NEIRO_MIDI_WRITER_TICKER_H

#include "timeline/timeline.h"

struct ticker {
    ARRAY(struct beat_span) steps; /* each at a steady tempo */
    bool keeps_beat;               /* else the ticks merely count time */
    int32_t division;              /* ticks to the quarter note */
    int32_t rate;
};

/* Picks the coarsest division that puts every note on its frame, or else the finest. Free `steps`
 * whatever happens. */
bool ticker_start(struct ticker *ticker, const struct timeline *timeline);

int64_t ticker_at_frame(const struct ticker *ticker, int64_t frame);
int64_t ticker_at_beat(const struct ticker *ticker, double quarter);

/* When the key comes up, or when the note is cut short if that is sooner. */
static inline int64_t note_off_frame(const struct note *note)
{
    return note->frame + min_i64(note->key_length, note->length);
}

#endif
