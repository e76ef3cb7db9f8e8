/* Envelopes: their shape, and the track that one follows through a particular note. */
#ifndef NEIRO_INSTRUMENT_ENVELOPE_H
#define NEIRO_INSTRUMENT_ENVELOPE_H

#include <stdbool.h>
#include <stdint.h>

#include "dsp/block.h"

enum {
    ENVELOPE_MAX_STEPS = 16,
    ENVELOPE_NO_HOLD = -1,
};

/* The times and levels are not here: they are expressions, settled as each note starts. */
struct envelope {
    int32_t step_count;
    int32_t hold; /* the step after which it waits for the release */
    struct {
        bool by_rate;  /* levels a second, or dB a second if the step is straight in dB */
        bool decibels; /* the level was written in dB */
    } steps[ENVELOPE_MAX_STEPS];
};

/* From `start` until the next segment's, the level is origin + slope * (frame - start), or 2 to
 * that power. */
struct segment {
    int64_t start;
    float origin;
    float slope;
    bool exponential;
};

/* The last segment is level and lasts for ever: it starts where the envelope ends. */
struct track {
    int32_t count;
    struct range range;
    struct segment segments[ENVELOPE_MAX_STEPS + 2];
};

struct track_timing {
    int32_t rate;
    int64_t release;
    int64_t shortest_fade; /* frames that a jump to or from silence takes, after the first frame */
};

/* `table` has a time in seconds, or a rate, and then a level for each step. */
void envelope_track(const struct envelope *envelope, const float *table, struct track_timing timing,
                    struct track *track);

static inline int64_t track_end(const struct track *track)
{
    return track->segments[track->count - 1].start;
}

/* The frame from which a track stays under a level above zero, or else its end. */
int64_t track_last_above(const struct track *track, float level);

float segment_level(const struct segment *segment, int64_t frame);

#endif
