/* Kernels for white noise, and for noise in a band. */
#ifndef NEIRO_DSP_KERNEL_NOISE_H
#define NEIRO_DSP_KERNEL_NOISE_H

#include "dsp/block.h"
#include "dsp/phase.h"

/* A position in a slow noise counts 2^20 to the point. */
enum {
    NOISE_POSITION_BITS = 20
};

struct noise_kernels {
    /* Uniform noise from -1 to 1 that is a hash of the seed and the frame, less its own mean.
     * `count` is from 1 to 16384. */
    void (*white)(float *out, uint64_t seed, int64_t frame, int32_t count);

    /* out = a * a_window + b * b_window. */
    void (*overlap)(float *out, const float *a, const float *a_window, const float *b,
                    const float *b_window, int32_t count);

    /* Reads two slow noises as B-splines, at no more than two points a frame, and shifts them up
     * to a carrier: real * cos + imaginary * sin. Reads up to 2 * MAX_LANES + 3 points past the
     * last position. */
    void (*shift)(float *out, const struct grid *grid, const float *real, const float *imaginary,
                  const struct phase_span *positions, const struct phase_span *carrier);
};

#endif
