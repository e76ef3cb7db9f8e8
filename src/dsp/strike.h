/* Striking a delay loop. */
#ifndef NEIRO_DSP_STRIKE_H
#define NEIRO_DSP_STRIKE_H

#include "dsp/loop.h"

/* Leaves a loop that has just started ringing as an impulse would: all its resonances alike, up to
 * about 9 kHz. Their phases are spread, so that a low note is no spike. A plain comb of one period
 * gets an RMS of `level`. */
void strike_loop(struct loop *loop, const struct kernels *kernels, double level);

#endif
