/* A resonant two-pole low-pass: the analogue one, by the bilinear transform. */
#ifndef NEIRO_DSP_KERNEL_LOWPASS_H
#define NEIRO_DSP_KERNEL_LOWPASS_H

#include "dsp/block.h"

enum {
    LOWPASS_CELL = 64, /* frames for which a setting holds */
    LOWPASS_CELLS = BLOCK_FRAMES / LOWPASS_CELL,
};

/* Zeroed, it is at rest. */
struct lowpass {
    float inputs[2]; /* the last two */
    float level;     /* the last output */
    float slope;     /* that, less the one before */
    float cutoff;
};

/* For each cell of a block, or only for the first if they do not move. */
struct lowpass_settings {
    float cutoffs[LOWPASS_CELLS];  /* in cycles a frame, under a half */
    float dampings[LOWPASS_CELLS]; /* 1 / Q */
    bool moving;
};

struct lowpass_kernels {
    /* Filters up to a block in place, and needs padding before it too. Unless it is the last call,
     * `frames` is whole cells. */
    void (*run)(struct lowpass *filter, const struct lowpass_settings *settings, float *sound,
                int32_t frames);
};

#endif
