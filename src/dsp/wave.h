/* Computing one period of a wave from its harmonics. */
#ifndef NEIRO_DSP_WAVE_H
#define NEIRO_DSP_WAVE_H

#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"
#include "dsp/kernel/oscillator.h"
#include "dsp/kernels.h"

enum {
    WAVE_MAX_HARMONICS = 1024,
    WAVE_MAX_FLOATS = 16 * WAVE_MAX_HARMONICS + WAVE_MARGIN,
};

/* The floats that hold a wave of up to `harmonics` harmonics. */
size_t wave_floats(int32_t harmonics);

/* The sum of amplitudes[n - 1] * sin(n phase), stored in `memory`. When played, the images of each
 * harmonic lie at least 90 dB under the strongest. The time goes with the square of `harmonics`,
 * which may be 0. */
struct wave wave_build(const struct kernels *kernels, float *memory, const float *amplitudes,
                       int32_t harmonics);

/* A copy that takes no more room than it needs. It has no points when memory runs out. */
struct wave wave_copy(struct wave wave, struct arena *arena);

#endif
