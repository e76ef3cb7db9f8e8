/* Peaks, and the way to 16 bits. */
#include "dsp/kernel/level.h"

#include <math.h>

#include "dsp/vector.h"

/* A maximum, unlike a sum, is the same in any order. */
static float peak(const float *in, int32_t count)
{
    vfloat most = {0};
    int32_t i = 0;
    for (; i + 2 * LANES <= count; i += 2 * LANES)
        most = vector_max(
            vector_max(vector_abs(vector_load(in + i)), vector_abs(vector_load(in + i + LANES))),
            most);
    float result = 0;
    for (int32_t lane = 0; lane < LANES; lane++)
        result = most[lane] > result ? most[lane] : result;
    for (; i < count; i++)
        result = fabsf(in[i]) > result ? fabsf(in[i]) : result;
    return result;
}

static inline vuint to_16_bits(const float *in)
{
    return (vuint)vector_to_int(
        vector_round(vector_clamp(vector_load(in) * 0x1p15F, INT16_MIN, INT16_MAX)));
}

static void pack(uint32_t *out, const float *left, const float *right, int32_t count)
{
    for (int32_t i = 0; i < count; i += LANES) {
        const vuint frames = (to_16_bits(left + i) & UINT16_MAX) | to_16_bits(right + i) << 16;
        memcpy(out + i, &frames, sizeof frames);
    }
}

const struct level_kernels KERNELS(level) = {peak, pack};
