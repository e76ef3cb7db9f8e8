/* Kernels that add decaying sines to a whole block. */
#ifndef NEIRO_DSP_KERNEL_MODES_H
#define NEIRO_DSP_KERNEL_MODES_H

#include "dsp/block.h"
#include "dsp/phase.h"

enum {
    MODE_BATCH = MAX_LANES, /* modes that are played together */
    MODE_STEP = MAX_LANES,  /* frames */
};

/* Modes at a steady pitch. */
struct mode_batch {
    /* On the block's first frame. */
    float levels[MODE_BATCH];
    uint32_t phases[MODE_BATCH];

    /* The turn and the decay of one step, as a complex number. */
    float turn_real[MODE_BATCH];
    float turn_imaginary[MODE_BATCH];

    /* Each mode's first step, from a phase of a quarter turn and from none. */
    float cosines[MODE_BATCH][MODE_STEP];
    float sines[MODE_BATCH][MODE_STEP];
};

struct modes_kernels {
    /* Fills in a mode's first step. `step` is its phase's, and `decay` in octaves a frame. */
    void (*tune)(struct mode_batch *batch, int32_t mode, uint32_t step, float decay);

    /* Adds the batch's first `count` modes. */
    void (*ring)(float *out, const struct mode_batch *batch, int32_t count);

    /* Adds one mode whose pitch moves. */
    void (*glide)(float *out, const struct grid *grid, const struct phase_span *phases,
                  struct signal level);
};

#endif
