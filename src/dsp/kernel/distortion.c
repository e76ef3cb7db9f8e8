/* Symmetric filters across buffers, and a saturating curve that is averaged rather than sampled. */
#include "dsp/kernel/distortion.h"

#include <stddef.h>

#include "dsp/vector.h"

enum {
    SUMS = 8 /* side by side, so that no addition waits for the one before */
};

static void weigh(float *out, const struct tap_pair *pairs, int32_t count)
{
    for (int32_t first = 0; first < BLOCK_FRAMES; first += SUMS * LANES) {
        vfloat sums[SUMS] = {{0}};
        for (const struct tap_pair *pair = pairs; pair < pairs + count; pair++) {
#pragma GCC unroll 8
            for (ptrdiff_t k = 0; k < SUMS; k++)
                sums[k] += pair->weight * (vector_load(pair->early + first + k * LANES) +
                                           vector_load(pair->late + first + k * LANES));
        }
#pragma GCC unroll 8
        for (ptrdiff_t k = 0; k < SUMS; k++)
            vector_store(out + first + k * LANES, sums[k]);
    }
}

static void integrate(float *out, const float *in)
{
    for (int32_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        const vfloat x = vector_load(in + i);
        vector_store(out + i, vector_sqrt(1 + x * x));
    }
}

/* The difference of the areas over that of the samples, in a form that cannot divide by zero. */
static void saturate(float *out, const float *const samples[2], const float *const areas[2])
{
    for (int32_t i = 0; i < BLOCK_FRAMES; i += LANES)
        vector_store(out + i, (vector_load(samples[0] + i) + vector_load(samples[1] + i)) /
                                  (vector_load(areas[0] + i) + vector_load(areas[1] + i)));
}

const struct distortion_kernels KERNELS(distortion) = {weigh, integrate, saturate};
