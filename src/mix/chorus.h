/* A chorus: two swinging delays on each side, from mono to stereo. */
#ifndef NEIRO_MIX_CHORUS_H
#define NEIRO_MIX_CHORUS_H

#include "base/arena.h"
#include "dsp/kernel/effect.h"
#include "dsp/kernels.h"

#define CHORUS_SECONDS 0.025 /* no delay is longer */

struct chorus {
    struct chorus_tap taps[CHORUS_TAPS]; /* at the piece's first frame */
    float *line;                         /* a chunk, with its past before it */
    int32_t history;
    bool ringing;
};

/* False when memory runs out. */
bool chorus_init(struct chorus *chorus, int32_t rate, struct arena *arena);

/* Adds the chorus of the chunk at `frame`. `send` is NULL for silence. */
void chorus_add(struct chorus *chorus, const struct kernels *kernels, float *left, float *right,
                const float *send, int64_t frame);

#endif
