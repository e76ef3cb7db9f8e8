/* A hall: all-pass diffusers into a feedback delay network, from mono to stereo. */
#ifndef NEIRO_MIX_REVERB_H
#define NEIRO_MIX_REVERB_H

#include <stdbool.h>

#include "base/arena.h"
#include "dsp/kernel/effect.h"
#include "dsp/kernels.h"

#define REVERB_SECONDS 1.8 /* to fall 60 dB, at low frequencies */

struct reverb {
    struct reverb_network network;
    int64_t memory_frames; /* after which what is left is 120 dB down */
    int64_t ringing;       /* frames until then */
};

/* False when memory runs out. */
bool reverb_init(struct reverb *reverb, int32_t rate, struct arena *arena);

/* Adds the echoes of `send`, which is NULL for silence. `count` is a multiple of MAX_LANES. */
void reverb_add(struct reverb *reverb, const struct kernels *kernels, float *left, float *right,
                const float *send, int32_t count);

#endif
