/* The kernels of the reverb and the chorus. Both add to `left` and `right`, and take a count of
 * frames that is a multiple of REVERB_STRETCH, up to a chunk. */
#ifndef NEIRO_DSP_KERNEL_EFFECT_H
#define NEIRO_DSP_KERNEL_EFFECT_H

#include "dsp/block.h"

enum {
    REVERB_DIFFUSERS = 4,
    REVERB_LINES = 16,
    REVERB_STRETCH = 128, /* the most frames that are computed together */
    REVERB_MIRROR =
        2 * REVERB_STRETCH, /* frames of a ring's start that are repeated after its end */
    CHORUS_TAPS = 4,
};

/* A ring, and the four taps by which it is read. */
struct reverb_line {
    float *ring;
    uint32_t mask;  /* its size, less one */
    uint32_t delay; /* of the oldest tap; the newest is at least a stretch back */
    float taps[4];
};

struct reverb_network {
    struct reverb_line diffusers[REVERB_DIFFUSERS];
    struct reverb_line lines[REVERB_LINES];
    int32_t stretch; /* a power of two, from MAX_LANES to REVERB_STRETCH */
    uint32_t tap_spacing;
    uint32_t now;
    float diffusion;
    float input_gain;
};

/* A delay that swings about a centre, in frames. Even taps go left, and odd ones right. */
struct chorus_tap {
    float centre;
    float depth;
    uint32_t phase;
    uint32_t step;
};

struct effect_kernels {
    void (*reverberate)(float *left, float *right, const float *in, struct reverb_network *network,
                        int32_t count);

    /* The past lies before `in`, which is padded by 3 * MAX_LANES. */
    void (*chorus)(float *left, float *right, const float *in, const struct chorus_tap *taps,
                   float gain, int32_t count);
};

#endif
