/* Stored waves: choosing the table's size, and filling it. */
#include "dsp/wave.h"

#include <math.h>

#include "dsp/maths.h"

enum {
    FEWEST_BITS = 6,
    POINTS_PER_CYCLE = 16, /* puts an image (1/15)^4, or 94 dB, under its harmonic */
};

static uint32_t bits_for(int32_t points)
{
    uint32_t bits = FEWEST_BITS;
    while ((1 << bits) < points)
        bits++;
    return bits;
}

size_t wave_floats(int32_t harmonics)
{
    return ((size_t)1 << bits_for(POINTS_PER_CYCLE * harmonics)) + WAVE_MARGIN;
}

/* Weak upper harmonics can do with fewer points, and most waves have those. */
static uint32_t choose_bits(const float *amplitudes, int32_t harmonics)
{
    float strongest = 0;
    for (int32_t n = 0; n < harmonics; n++)
        strongest = fabsf(amplitudes[n]) > strongest ? fabsf(amplitudes[n]) : strongest;

    const float loudest_image = strongest * 3e-5F;
    uint32_t bits = bits_for(2 * harmonics + 1);
    for (int32_t n = 1; n <= harmonics; n++) {
        for (; (1 << bits) < POINTS_PER_CYCLE * n; bits++) {
            const float ratio = (float)n / (float)((1 << bits) - n);
            if (fabsf(amplitudes[n - 1]) * (ratio * ratio) * (ratio * ratio) <= loudest_image)
                break;
        }
    }
    return bits;
}

/* What vector_spline does to a partial at up to half a cycle a point. */
static float spline_gain(float cycles)
{
    const float xx = (float)(MATHS_PI * MATHS_PI) * cycles * cycles;
    const float sinc = 1 + xx * (-1.0F / 6 + xx * (1.0F / 120 + xx * (-1.0F / 5040 + xx / 362880)));
    return 6 * (sinc * sinc) * (sinc * sinc);
}

struct wave wave_build(const struct kernels *kernels, float *memory, const float *amplitudes,
                       int32_t harmonics)
{
    const uint32_t bits = choose_bits(amplitudes, harmonics);
    const int32_t size = 1 << bits;
    const int32_t quarter = size / 4;

    /* The second quarter is the first one backwards with the even harmonics inverted, and the
     * second half is the first one backwards and inverted. */
    float weights[2][WAVE_MAX_HARMONICS];
    weights[0][0] = weights[1][0] = 0; /* all that there is of a silent wave */
    for (int32_t n = 1; n <= harmonics; n++) {
        weights[0][n - 1] = amplitudes[n - 1] / spline_gain((float)n / (float)size);
        weights[1][n - 1] = n % 2 ? weights[0][n - 1] : -weights[0][n - 1];
    }
    float quarters[2][POINTS_PER_CYCLE * WAVE_MAX_HARMONICS / 4 + 5 * MAX_LANES];
    for (int32_t side = 0; side < 2; side++)
        kernels->oscillator->sum_sines(quarters[side], quarter + 1, 1U << (32 - bits),
                                       weights[side], harmonics);

    float *period = memory + 1;
    for (int32_t i = 0; i <= quarter; i++) {
        period[i] = quarters[0][i];
        period[2 * quarter - i] = quarters[1][i];
        period[2 * quarter + i] = -quarters[1][i];
        period[size - i] = -quarters[0][i];
    }
    memory[0] = memory[size];
    for (int32_t i = 1; i < WAVE_MARGIN; i++)
        memory[size + i] = memory[i];
    return (struct wave){memory, bits};
}

struct wave wave_copy(struct wave wave, struct arena *arena)
{
    wave.points =
        arena_copy(arena, wave.points, ((size_t)1 << wave.bits) + WAVE_MARGIN, sizeof(float));
    return wave;
}
