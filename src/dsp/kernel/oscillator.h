/* Kernels for sines, FM pairs and stored waves. `phases` has an entry for each span. */
#ifndef NEIRO_DSP_KERNEL_OSCILLATOR_H
#define NEIRO_DSP_KERNEL_OSCILLATOR_H

#include "dsp/block.h"
#include "dsp/phase.h"

enum {
    WAVE_MARGIN = 4 * MAX_LANES
};

/* One period as 2^bits points of a B-spline, with the point before it and WAVE_MARGIN - 1 after it:
 * points[1] belongs to phase 0. `bits` is from 6 to 24. */
struct wave {
    const float *points;
    uint32_t bits;
};

struct oscillator_kernels {
    void (*sine)(float *out, const struct grid *grid, const struct phase_span *phases);

    /* sin(carrier + index * sin(modulator)), with the index in radians and under 800 in size. */
    void (*fm)(float *out, const struct grid *grid, const struct phase_span *carrier,
               const struct phase_span *modulator, struct signal index);

    /* Plays a wave. `bend`, unless NULL, adds radians to the phase of each frame. */
    void (*wave)(float *out, const struct grid *grid, const struct phase_span *phases,
                 const float *bend, struct wave wave);

    /* The same, but adds the wave times `weight` to exactly the block's frames. */
    void (*add_wave)(float *out, const struct grid *grid, const struct phase_span *phases,
                     const float *bend, struct wave wave, struct signal weight);

    /* out[i] = the sum over n of amplitudes[n - 1] * sin(n i step), within the first quarter of a
     * turn. May write up to 4 * MAX_LANES items past `count`. */
    void (*sum_sines)(float *out, int32_t count, uint32_t step, const float *amplitudes,
                      int32_t harmonics);
};

#endif
