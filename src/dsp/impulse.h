/* Exciting a delay loop with an impulse. */
#ifndef NEIRO_DSP_IMPULSE_H
#define NEIRO_DSP_IMPULSE_H

#include "dsp/loop.h"

/* Leaves a loop that has just started ringing as an impulse would: all its resonances alike, up to
 * about 9 kHz. Their phases are spread, so that a low note is no spike. A plain comb of one period
 * gets an RMS of `level`. It starts `turns` into the note's period. */
void impulse_excite(struct loop *loop, const struct kernels *kernels, double level, double turns);

#endif
