/* Any step of a steady mode is a mixture of the same two shapes. So a batch is a product of
 * matrices, in which nothing waits for anything and no error builds up. */
#include "dsp/kernel/modes.h"

#include <stddef.h>

#include "dsp/vector.h"

enum {
    VECTORS = MODE_HALF_STEP / LANES,
    STEPS_AT_ONCE = VECTORS < 8 ? 8 / VECTORS : 1, /* as many sums as the registers hold */
};

static void tune(struct mode_batch *batch, int32_t term, uint32_t half_step, bool is_second)
{
    for (int32_t i = 0; i < MODE_HALF_STEP; i += LANES) {
        const vint halves = 2 * (vector_lanes() + i) + 1;
        const vfloat octaves = batch->decays[term] / 2 * vector_to_float(halves);
        const vfloat before = vector_exp2(octaves) / 2;
        const vfloat after = vector_exp2(-octaves) / 2;
        const vfloat cosine = vector_cosine((vuint)halves * half_step);
        const vfloat sine = vector_sine((vuint)halves * half_step);
        vector_store(batch->even[term] + i,
                     is_second ? (after - before) * sine : (before + after) * cosine);
        vector_store(batch->odd[term] + i,
                     is_second ? (before - after) * cosine : (before + after) * sine);
    }
}

/* Where each term stands in the middle of each step. */
struct phasors {
    _Alignas(64) float real[MODE_STEPS][MODE_BATCH];
    float imaginary[MODE_STEPS][MODE_BATCH];
};

static void turn(struct phasors *phasors, const struct mode_batch *batch, float frame)
{
    const float middle = frame + (MODE_STEP - 1) / 2.0F;
    vfloat real[MODE_BATCH / LANES];
    vfloat imaginary[MODE_BATCH / LANES];
    for (int32_t i = 0; i < MODE_BATCH; i += LANES) {
        const vuint phase = (vuint)vector_load_int((const int32_t *)batch->phases + i);
        const vfloat level =
            vector_load(batch->levels + i) * vector_exp2(vector_load(batch->decays + i) * -middle);
        real[i / LANES] = level * vector_cosine(phase);
        imaginary[i / LANES] = level * vector_sine(phase);
    }
    for (int32_t step = 0; step < MODE_STEPS; step++) {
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

static void add_products(float *restrict out, const float *weights, const float *shapes,
                         int32_t count)
{
    for (ptrdiff_t first = 0; first < MODE_STEPS; first += STEPS_AT_ONCE) {
        float *at = out + first * MODE_HALF_STEP;
        vfloat sums[STEPS_AT_ONCE * VECTORS];
#pragma GCC unroll 16
        for (ptrdiff_t i = 0; i < (ptrdiff_t)STEPS_AT_ONCE * VECTORS; i++)
            sums[i] = vector_load(at + i * LANES);
        for (ptrdiff_t term = 0; term < count; term++) {
#pragma GCC unroll 16
            for (ptrdiff_t i = 0; i < (ptrdiff_t)STEPS_AT_ONCE * VECTORS; i++)
                sums[i] += weights[(first + i / VECTORS) * MODE_BATCH + term] *
                           vector_load(shapes + term * MODE_HALF_STEP + i % VECTORS * LANES);
        }
#pragma GCC unroll 16
        for (ptrdiff_t i = 0; i < (ptrdiff_t)STEPS_AT_ONCE * VECTORS; i++)
            vector_store(at + i * LANES, sums[i]);
    }
}

static void ring(struct folded_block *block, const struct mode_batch *batch, int32_t count,
                 float frame)
{
    struct phasors phasors;
    turn(&phasors, batch, frame);
    add_products((float *)block->even, (const float *)phasors.imaginary, (const float *)batch->even,
                 count);
    add_products((float *)block->odd, (const float *)phasors.real, (const float *)batch->odd,
                 count);
}

static void unfold(float *out, const struct folded_block *block)
{
    float backward[BLOCK_FRAMES / 2 + MAX_LANES] = {0};
    for (ptrdiff_t step = 0; step < MODE_STEPS; step++) {
        for (int32_t i = 0; i < MODE_HALF_STEP; i += LANES) {
            const vfloat even = vector_load(block->even[step] + i);
            const vfloat odd = vector_load(block->odd[step] + i);
            vector_store(out + step * MODE_STEP + MODE_HALF_STEP + i, even + odd);
            vector_store(backward + step * MODE_HALF_STEP + i, even - odd);
        }
    }
    const vuint reversed = (vuint)(LANES - 1 - vector_lanes());
    for (ptrdiff_t step = 0; step < MODE_STEPS; step++)
        for (int32_t i = 0; i < MODE_HALF_STEP; i += LANES)
            vector_store(out + step * MODE_STEP + MODE_HALF_STEP - LANES - i,
                         vector_nearby(backward + step * MODE_HALF_STEP + i, reversed));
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

const struct modes_kernels KERNELS(modes) = {tune, ring, unfold, glide};
