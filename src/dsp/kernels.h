/* The kernel sets: every hot loop, compiled once for each instruction set. All sets give the same
 * bits. dsp/kernel/NAME.h declares a group of kernels and NAME.c beside it is its one source. */
#ifndef NEIRO_DSP_KERNELS_H
#define NEIRO_DSP_KERNELS_H

#include <stddef.h>

#include "dsp/kernel/distortion.h"
#include "dsp/kernel/modes.h"

struct kernels {
    const char *name;
    const struct buffer_kernels *buffer;
    const struct control_kernels *control;
    const struct oscillator_kernels *oscillator;
    const struct noise_kernels *noise;
    const struct bend_kernels *bend;
    const struct loop_kernels *loop;
    const struct resample_kernels *resample;
    const struct filter_kernels *filter;
    const struct effect_kernels *effect;
    const struct level_kernels *level;
    const struct distortion_kernels *distortion;
    const struct modes_kernels *modes;
};

/* The sets that this processor can run, slowest first: scalar at 0, and NULL past the last. */
const struct kernels *kernels_available(size_t index);

const struct kernels *kernels_fastest(void);

/* NULL if there is no such set, or this processor cannot run it. */
const struct kernels *kernels_find(const char *name);

#endif
