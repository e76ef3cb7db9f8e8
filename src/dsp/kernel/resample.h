/* Kernels for reading a recording at any speed. dsp/playhead.c explains the two stages. */
#ifndef NEIRO_DSP_KERNEL_RESAMPLE_H
#define NEIRO_DSP_KERNEL_RESAMPLE_H

#include "dsp/block.h"

enum {
    STRIDE_FRAMES = 64 /* few enough for a float to hold the position */
};

/* A stretch of output whose frame i lies at point + offset + i step + i (i - 1) / 2 sweep. */
struct stride {
    int32_t frames; /* 1 to STRIDE_FRAMES */
    int32_t point;
    float offset;
    float step; /* 2 at most */
    float sweep;
};

struct resample_kernels {
    /* out = in / 32768, for exactly `count` samples, from any address. */
    void (*widen)(float *out, const void *in, int32_t count);

    /* on[i] += the sum over k of taps[2k] * in[i + k], and `between` likewise by taps[2k + 1].
     * Reads and writes up to 2 * MAX_LANES items too many. */
    void (*double_up)(float *on, float *between, const float *in, const float *taps,
                      int32_t tap_count, int32_t count);

    /* Reads a stream that double_up has made, in which point 0 is on[1]. */
    void (*interpolate)(float *out, const float *on, const float *between,
                        const struct stride *strides, int32_t stride_count);
};

#endif
