/* Any step of a steady mode is a mixture of its first step's sine and cosine. So a batch of modes
 * is a product of two matrices, in which nothing waits for anything and no error builds up. */
#include "dsp/kernel/modes.h"

#include <stddef.h>

#include "dsp/vector.h"

enum {
    STEPS = BLOCK_FRAMES / MODE_STEP,
    STEPS_AT_ONCE = 8, /* as many sums as the registers hold */
};

static void tune(struct mode_batch *batch, int32_t mode, uint32_t step, float decay)
{
    for (int32_t i = 0; i < MODE_STEP; i += LANES) {
        const vint frame = vector_lanes() + i;
        const vfloat level = vector_exp2(-decay * vector_to_float(frame));
        vector_store(batch->cosines[mode] + i, level * vector_cosine((vuint)frame * step));
        vector_store(batch->sines[mode] + i, level * vector_sine((vuint)frame * step));
    }
}

/* Where each mode stands at the start of each step. */
struct phasors {
    _Alignas(64) float real[STEPS][MODE_BATCH];
    float imaginary[STEPS][MODE_BATCH];
};

static void turn(struct phasors *phasors, const struct mode_batch *batch)
{
    vfloat real[MODE_BATCH / LANES];
    vfloat imaginary[MODE_BATCH / LANES];
    for (int32_t i = 0; i < MODE_BATCH; i += LANES) {
        const vuint phase = (vuint)vector_load_int((const int32_t *)batch->phases + i);
        real[i / LANES] = vector_load(batch->levels + i) * vector_cosine(phase);
        imaginary[i / LANES] = vector_load(batch->levels + i) * vector_sine(phase);
    }
    for (int32_t step = 0; step < STEPS; step++) {
#pragma GCC unroll 4
        for (int32_t i = 0; i < MODE_BATCH; i += LANES) {
            const vfloat x = real[i / LANES];
            const vfloat y = imaginary[i / LANES];
            const vfloat cosine = vector_load(batch->turn_real + i);
            const vfloat sine = vector_load(batch->turn_imaginary + i);
            vector_store(phasors->real[step] + i, x);
            vector_store(phasors->imaginary[step] + i, y);
            real[i / LANES] = x * cosine - y * sine;
            imaginary[i / LANES] = x * sine + y * cosine;
        }
    }
}

static void ring(float *out, const struct mode_batch *batch, int32_t count)
{
    struct phasors phasors;
    turn(&phasors, batch);
    for (int32_t first = 0; first < STEPS; first += STEPS_AT_ONCE) {
        for (int32_t i = 0; i < MODE_STEP; i += LANES) {
            float *at = out + (ptrdiff_t)first * MODE_STEP + i;
            vfloat sums[STEPS_AT_ONCE];
#pragma GCC unroll 8
            for (ptrdiff_t k = 0; k < STEPS_AT_ONCE; k++)
                sums[k] = vector_load(at + k * MODE_STEP);
            for (int32_t mode = 0; mode < count; mode++) {
                const vfloat cosine = vector_load(batch->cosines[mode] + i);
                const vfloat sine = vector_load(batch->sines[mode] + i);
#pragma GCC unroll 8
                for (int32_t k = 0; k < STEPS_AT_ONCE; k++)
                    sums[k] += phasors.imaginary[first + k][mode] * cosine +
                               phasors.real[first + k][mode] * sine;
            }
#pragma GCC unroll 8
            for (ptrdiff_t k = 0; k < STEPS_AT_ONCE; k++)
                vector_store(at + k * MODE_STEP, sums[k]);
        }
    }
}

static void glide(float *out, const struct grid *grid, const struct phase_span *phases,
                  struct signal level)
{
    for (int32_t span = 0; span < grid->spans; span++) {
        struct vphase oscillator = vphase_start(phases[span]);
        struct vramp levels = vramp_start(level, grid, span);
        for (int32_t i = grid->knots[span], end = grid->knots[span + 1]; i < end; i += LANES)
            vector_add_first(out + i, vector_sine(vphase_next(&oscillator)) * vramp_next(&levels),
                             end - i);
    }
}

const struct modes_kernels KERNELS(modes) = {tune, ring, glide};
