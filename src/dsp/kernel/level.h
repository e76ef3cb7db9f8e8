/* Kernels for the level of finished sound. They take exactly `count` frames of padded buffers. */
#ifndef NEIRO_DSP_KERNEL_LEVEL_H
#define NEIRO_DSP_KERNEL_LEVEL_H

#include "dsp/block.h"

struct level_kernels {
    /* The greatest size of any sample. */
    float (*peak)(const float *in, int32_t count);

    /* Rounds two sides to 16 bits, saturating, and packs them a frame to a word, the left in the
     * low half. */
    void (*pack)(uint32_t *out, const float *left, const float *right, int32_t count);
};

#endif
