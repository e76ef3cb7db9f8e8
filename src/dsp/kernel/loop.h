/* The kernel of a delay loop: out = limit(drive + gain * delayed out). */
#ifndef NEIRO_DSP_KERNEL_LOOP_H
#define NEIRO_DSP_KERNEL_LOOP_H

#include "dsp/block.h"

enum {
    LOOP_MOST_POINTS = 8, /* of the interpolator */
    LOOP_MOST_REACH = 64, /* of the damping, to either side */
};

/* A stretch of frames in which the whole part of the delay stays the same. */
struct circulation {
    int32_t frames;
    int32_t delay;  /* at least points / 2 + reach */
    float fraction; /* from 0 to 1 */
    float fraction_slope;
    float gain;
    float gain_slope;
    float limit;
    int32_t points; /* an even number */
    int32_t reach;
    const float *damping; /* the middle tap, and `reach` more for both sides */

    /* If the delay never moves, the interpolator and the damping as one filter, the oldest tap
     * first. Their number is a multiple of 4, or 0. */
    const float *taps;
    int32_t tap_count;

    /* Unless NULL, the output of a second loop, which differs only in its gain, by this factor. A
     * short loop waits on its own results, so two take little longer than one. */
    float *twin;
    float twin_gain;
};

struct loop_kernels {
    /* The loop's past lies before `out`. */
    void (*circulate)(float *out, const float *drive, const struct circulation *circulation);
};

#endif
