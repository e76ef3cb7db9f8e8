/* From frames back to ticks. */
#ifndef NEIRO_MIDI_EXPORT_TICK_MAP_H
#define NEIRO_MIDI_EXPORT_TICK_MAP_H

#include "timeline/timeline.h"

struct tick_map {
    ARRAY(struct beat_span) steps; /* each at a steady tempo */
    bool keeps_beat;               /* else the ticks merely count time */
    int32_t division;              /* ticks to the quarter note */
    int32_t rate;
};

/* Picks the coarsest division that puts every note on its frame, or else the finest. Free `steps`
 * whatever happens. */
bool tick_map_start(struct tick_map *tick_map, const struct timeline *timeline);

int64_t tick_map_at_frame(const struct tick_map *tick_map, int64_t frame);
int64_t tick_map_at_beat(const struct tick_map *tick_map, double quarter);

/* When the key comes up, or when the note is cut short if that is sooner. */
static inline int64_t note_off_frame(const struct note *note)
{
    return note->frame + min_i64(note->key_length, note->length);
}

#endif
