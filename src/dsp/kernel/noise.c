/* White noise by hashing, and noise in a band by shifting a low-pass noise up to its centre. */
#include "dsp/kernel/noise.h"

#include "base/hash.h"
#include "dsp/vector.h"

static void white(float *out, uint64_t seed, int64_t frame, int32_t count)
{
    const uint64_t key = hash_mix(seed, 0);
    const vuint first = (vuint)vector_lanes() + (uint32_t)((uint64_t)frame + key);
    vint sums = {0};
    for (int32_t i = 0; i < count; i += LANES) {
        vuint x = (first + (uint32_t)i) * 0x9E3779B1U;
        x = (x ^ x >> 16 ^ (uint32_t)(key >> 32)) * 0x7FEB352DU;
        x = (x ^ x >> 15) * 0x846CA68BU;
        const vint value = (vint)x >> 14;
        sums += value & (vector_lanes() < count - i);
        vector_store(out + i, vector_to_float(value));
    }
    /* Integers add up alike in any order. */
    int32_t sum = 0;
    for (int32_t lane = 0; lane < LANES; lane++)
        sum += sums[lane];
    const float mean = (float)sum / (float)count;
    for (int32_t i = 0; i < count; i += LANES)
        vector_store(out + i, (vector_load(out + i) - mean) * 0x1p-17F);
}

static void overlap(float *out, const float *a, const float *a_window, const float *b,
                    const float *b_window, int32_t count)
{
    for (int32_t i = 0; i < count; i += LANES)
        vector_store(out + i, vector_load(a + i) * vector_load(a_window + i) +
                                  vector_load(b + i) * vector_load(b_window + i));
}

static void shift(float *out, const struct grid *grid, const float *real, const float *imaginary,
                  const struct phase_span *positions, const struct phase_span *carrier)
{
    const uint32_t one = 1U << NOISE_POSITION_BITS;
    for (int32_t span = 0; span < grid->spans; span++) {
        struct vphase reader = vphase_start(positions[span]);
        struct vphase turner = vphase_start(carrier[span]);
        for (int32_t i = grid->knots[span], end = grid->knots[span + 1]; i < end; i += LANES) {
            const vuint position = vphase_next(&reader);
            const vuint phase = vphase_next(&turner);
            const vuint point = position >> NOISE_POSITION_BITS;
            /* The mask only tames lanes past the span's end, whose sweep may have run wild. */
            const vuint ahead = (point - point[0]) & (2 * LANES - 1);
            const vfloat between = vector_to_float((vint)(position & (one - 1))) * (1 / (float)one);
            vector_store(out + i, vector_spline_nearby(real + point[0], ahead, between) *
                                          vector_cosine(phase) +
                                      vector_spline_nearby(imaginary + point[0], ahead, between) *
                                          vector_sine(phase));
        }
    }
}

const struct noise_kernels KERNELS(noise) = {white, overlap, shift};
