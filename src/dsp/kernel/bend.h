/* The kernel of phase distortion. */
#ifndef NEIRO_DSP_KERNEL_BEND_H
#define NEIRO_DSP_KERNEL_BEND_H

#include "dsp/block.h"
#include "dsp/phase.h"

/* A number that goes with the width: base + slope * width. */
struct by_width {
    float base;
    float slope;
};

/* A cosine whose phase takes two straight ramps in each period and rests in between. The first
 * starts with the period. Lengths are in periods. */
struct bent_wave {
    struct by_width first_length;
    struct by_width second_start;
    struct by_width second_length;
    /* Each ramp is a whole cycle, not half of one, and the wave is mixed with the plain cosine. */
    bool doubled;
};

struct bend_kernels {
    /* `phases` run at half the frequency, and each half of their turn plays one of `waves`, which
     * may be one and the same. `mix` is the share of a doubled wave. The mean is taken out. */
    void (*play)(float *out, const struct grid *grid, const struct phase_span *phases,
                 const struct bent_wave *const waves[2], struct signal width, struct signal mix);
};

#endif
