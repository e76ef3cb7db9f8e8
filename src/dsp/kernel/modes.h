/* Kernels that sum decaying sines, a whole block at a time. */
#ifndef NEIRO_DSP_KERNEL_MODES_H
#define NEIRO_DSP_KERNEL_MODES_H

#include "dsp/block.h"
#include "dsp/phase.h"

/* About the middle of a step of frames, a steady mode is an even shape plus an odd one. So only
 * half of the step is computed for each mode, and the sum of all is unfolded afterwards. A term is
 * such a pair of shapes. A mode has one, and a second for what its decay within a step adds, which
 * is too faint to matter in most. */
enum {
    MODE_BATCH = MAX_LANES,     /* terms that are played together */
    MODE_HALF_STEP = MAX_LANES, /* frames */
    MODE_STEP = 2 * MODE_HALF_STEP,
    MODE_STEPS = BLOCK_FRAMES / MODE_STEP,
};

struct mode_batch {
    float levels[MODE_BATCH];    /* on the sound's first frame */
    float decays[MODE_BATCH];    /* in octaves a frame */
    uint32_t phases[MODE_BATCH]; /* in the middle of the block's first step */

    /* The turn and the decay of one step, as a complex number. */
    float turn_real[MODE_BATCH];
    float turn_imaginary[MODE_BATCH];

    /* From the middle of a step outward. */
    float even[MODE_BATCH][MODE_HALF_STEP];
    float odd[MODE_BATCH][MODE_HALF_STEP];
};

struct folded_block {
    _Alignas(64) float even[MODE_STEPS][MODE_HALF_STEP];
    float odd[MODE_STEPS][MODE_HALF_STEP];
};

struct modes_kernels {
    /* Fills in the shapes of a term that has its decay. `half_step` is its phase's, in half a
     * frame. A mode's second term is played a quarter of a turn ahead. */
    void (*tune)(struct mode_batch *batch, int32_t term, uint32_t half_step, bool is_second);

    /* Adds the batch's first `count` terms to the block that starts at `frame`. */
    void (*ring)(struct folded_block *block, const struct mode_batch *batch, int32_t count,
                 float frame);

    void (*unfold)(float *out, const struct folded_block *block);

    /* Adds one mode whose pitch moves. */
    void (*glide)(float *out, const struct grid *grid, const struct phase_span *phases,
                  struct signal level);
};

#endif
