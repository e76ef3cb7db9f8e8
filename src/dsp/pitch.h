/* Measuring the pitch of a recorded note, with the same result on every machine. */
#ifndef NEIRO_DSP_PITCH_H
#define NEIRO_DSP_PITCH_H

#include <stdbool.h>
#include <stdint.h>

#include "dsp/kernels.h"

/* Sets `key` to the mean pitch of the loud part, from 25 Hz to a fifth of the rate and rounded to
 * 0.1 cent, or to NaN if there is no steady one. Vibrato of up to two semitones either way counts
 * as steady. False when memory runs out. */
bool pitch_measure(const struct kernels *kernels, const float *samples, int64_t frames,
                   int32_t rate, double *key);

#endif
