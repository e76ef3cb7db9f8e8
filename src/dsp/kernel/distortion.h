/* The kernels of oversampled distortion. Each makes a whole block, on a cache line. */
#ifndef NEIRO_DSP_KERNEL_DISTORTION_H
#define NEIRO_DSP_KERNEL_DISTORTION_H

#include "dsp/block.h"

/* Two taps of a symmetric filter. */
struct tap_pair {
    const float *early;
    const float *late;
    float weight;
};

struct distortion_kernels {
    /* out = the sum of weight * (early + late). */
    void (*weigh)(float *out, const struct tap_pair *pairs, int32_t count);

    /* out = sqrt(1 + in^2), the area under the curve x / sqrt(1 + x^2). */
    void (*integrate)(float *out, const float *in);

    /* The mean of that curve on the way from one sample to the next, given the area at each. */
    void (*saturate)(float *out, const float *const samples[2], const float *const areas[2]);
};

#endif
