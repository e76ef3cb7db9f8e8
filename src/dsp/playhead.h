/* Playing a tape at any speed, without aliases or images. */
#ifndef NEIRO_DSP_PLAYHEAD_H
#define NEIRO_DSP_PLAYHEAD_H

#include "base/arena.h"
#include "dsp/block.h"
#include "dsp/tape.h"

enum {
    /* There is a filter for each semitone of speed up to 256 times. Anything faster is silent. */
    PLAYHEAD_RUNGS = 8 * 12 + 1
};

/* Frequencies are shares of the lower of the two sample rates. */
struct playhead_quality {
    int32_t taps; /* at speeds up to 1 */
    double cutoff;
    double kaiser_beta;
};

/* Set the quality and zero the rest. Any number of playheads may share it. */
struct playhead_filters {
    struct playhead_quality quality;
    struct playhead_filter {
        const float *taps;
        int32_t spacing;   /* samples of tape from one filtered point to the next */
        int32_t tap_count; /* for each of those samples */
    } rungs[PLAYHEAD_RUNGS];
};

/* The speed, in samples a frame, is `scale` times the frequency. False when memory runs out. */
bool playhead_reserve(struct playhead_filters *filters, struct range frequency, double scale,
                      struct arena *arena);

struct playhead {
    const struct playhead_filters *filters; /* NULL for straight lines between the samples */
    double scale;
    bool verbatim; /* the speed is 1 throughout, so the samples need only be copied */
    int64_t position;
    double fraction;
    int32_t rung; /* of the last block */
    int32_t lowest_rung;
    int32_t highest_rung;
};

/* Takes what playhead_reserve was given. */
struct playhead playhead_start(const struct playhead_filters *filters, struct range frequency,
                               double scale);

/* How far past `position` it may have read. */
int64_t playhead_reach(const struct playhead *head);

/* Plays a block of each of `count` tapes, side by side. */
void playhead_play(struct playhead *head, const struct kernels *kernels, const struct tape *tapes,
                   int32_t count, const struct grid *grid, struct signal frequency,
                   float *const *out);

#endif
