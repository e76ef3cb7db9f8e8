/* Measuring slices: the bands, the noise floor, the partials and the stereo image. */
#ifndef NEIRO_TIMBRE_MEASURE_SLICER_H
#define NEIRO_TIMBRE_MEASURE_SLICER_H

#include "timbre/fingerprint.h"
#include "timbre/measure/spectrum.h"

/* The samples around a moment. Each pointer is at that moment. */
struct moment {
    const float *left;
    const float *right;
    const float *middle;
};

struct slicer {
    struct spectrum spectrum;
    float *power; /* of the latest slice: the mean of the sides' */

    int32_t rate;
    float *sides[2];
    struct candidate *candidates;
};

/* False when memory runs out. */
bool slicer_init(struct slicer *slicer, struct arena *arena, int32_t rate);

/* Adds the next slice to a fingerprint. False when memory runs out. */
bool slicer_add(struct slicer *slicer, struct moment moment, struct fingerprint *fingerprint);

/* Leaves out the partials of least merit until `most` are left in all. */
void slicer_thin(struct fingerprint *fingerprint, size_t most);

#endif
