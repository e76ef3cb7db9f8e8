/* Power spectra by KISS FFT, and the peaks in them. */
#ifndef NEIRO_TIMBRE_MEASURE_SPECTRUM_H
#define NEIRO_TIMBRE_MEASURE_SPECTRUM_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

enum window_shape {
    WINDOW_HANN,         /* sharp in time */
    WINDOW_HANN_SQUARED, /* its side lobes fall by 30 dB an octave */
};

/* A window of the same duration at any rate. */
struct spectrum {
    int32_t reach; /* frames on either side of the centre */
    int32_t bins;
    double bin_hz;
    double noise_bins; /* the bins' sum over a sine's peak */
    float *window;     /* from -reach to reach */
    float *windowed;   /* the latest samples under it */

    struct kiss_fftr_state *transform;
    void *transformed;
};

/* False when memory runs out. */
bool spectrum_init(struct spectrum *spectrum, struct arena *arena, int32_t rate, double seconds,
                   enum window_shape shape);

/* Fills `power` from the samples around `centre`. A sine's peak is its amplitude squared. */
void spectrum_take(struct spectrum *spectrum, const float *centre, float *power);

struct peak {
    double hz;
    double power;
};

/* Whether a bin, at least two from either end, stands above the two on each side. */
static inline bool spectrum_is_peak(const float *bin)
{
    return (bin[0] > bin[-1]) & (bin[0] >= bin[1]) & (bin[0] > bin[-2]) & (bin[0] >= bin[2]);
}

/* The top of such a peak under WINDOW_HANN_SQUARED, within 0.001 bin and 0.01 dB for a sine. */
struct peak spectrum_peak(const struct spectrum *spectrum, const float *power, int32_t bin);

/* Whether the power falls to `depth` times a peak's within `reach` bins on both sides. */
bool spectrum_stands_out(const struct spectrum *spectrum, const float *power, int32_t bin,
                         int32_t reach, float depth);

/* Sums the power into bands, each a triangle from the centre before it to the one after.
 * `centres_hz` has two more entries than there are bands. */
void spectrum_bands(const struct spectrum *spectrum, const float *power, const double *centres_hz,
                    int count, double *bands);

#endif
