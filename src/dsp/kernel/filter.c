/* A recursive filter in vectors along time. After its zeros it is a mass on a spring:
 *
 *     slope = inertia * slope + push - stiffness * level
 *     level = level + slope
 *
 * That is linear, so each output of a group of frames is a weighted sum of the group's pushes and
 * of the level and slope before it, and only those two wait for the last group. Groups are as long
 * at every vector width, and so the bits are the same.
 *
 * A high-pass is the input less its low-pass and band-pass. Its own zeros would leave rounding
 * errors for a low cutoff to amplify. */
#include "dsp/kernel/filter.h"

#include <stddef.h>

#include "dsp/vector.h"

enum {
    GROUP = FILTER_GROUP
};

/* In long cells, changes of up to this ratio leave the state alone: see `ease`. */
static const float gentle_change = 1.06F;

/* The responses of all the cells, side by side. */
struct responses {
    float stiffness[FILTER_MOST_CELLS];
    float inertia[FILTER_MOST_CELLS];
    float band_gain[FILTER_MOST_CELLS];
    float sine[FILTER_MOST_CELLS]; /* of half the angle of the cutoff */
    float cosine[FILTER_MOST_CELLS];
    float to_push[GROUP][FILTER_MOST_CELLS];  /* to 1 added to the first frame's slope */
    float to_level[GROUP][FILTER_MOST_CELLS]; /* to a level of 1 */
};

/* Those of one cell. Zeros come before `to_push`, so that it can be read with any delay. */
struct weights {
    _Alignas(64) float to_push[2 * GROUP];
    float to_level[GROUP];
};

static void respond(struct responses *responses, const struct filter_cells *cells, int32_t count)
{
    for (int32_t cell = 0; cell < count; cell += LANES) {
        const vuint half_angle = vector_phase(0.5F * vector_load(cells->cutoffs + cell));
        const vfloat sine = vector_sine(half_angle);
        const vfloat cosine = vector_cosine(half_angle);
        const vfloat loss = sine * cosine * vector_load(cells->dampings + cell);
        const vfloat stiffness = 4 * sine * sine / (1 + loss);
        const vfloat inertia = (1 - loss) / (1 + loss);
        vector_store(responses->stiffness + cell, stiffness);
        vector_store(responses->sine + cell, sine);
        vector_store(responses->cosine + cell, cosine);
        vector_store(responses->inertia + cell, inertia);
        vector_store(responses->band_gain + cell, loss / (1 + loss));

        vfloat slope = vector_splat(1);
        vfloat level = vector_splat(0);
        vfloat area = vector_splat(0);
        for (int32_t i = 0; i < GROUP; i++) {
            level += slope;
            area += level;
            slope = inertia * slope - stiffness * level;
            vector_store(responses->to_push[i] + cell, level);
            vector_store(responses->to_level[i] + cell, 1 - stiffness * area);
        }
    }
}

static void take_weights(struct weights *weights, const struct responses *responses, int32_t cell)
{
#pragma GCC unroll 16
    for (int32_t i = 0; i < GROUP; i++) {
        weights->to_push[i] = 0;
        weights->to_push[GROUP + i] = responses->to_push[i][cell];
        weights->to_level[i] = responses->to_level[i][cell];
    }
}

/* The zeros: two at half the sample rate for the low band, and one at each end for the middle. */
static inline void push(float *out, const float *in, float low, float band, int32_t frames)
{
    for (int32_t i = 0; i < frames; i += LANES) {
        const vfloat now = vector_load(in + i);
        const vfloat earlier = vector_load(in + i - 2);
        vector_store(out + i, low * ((now + earlier) + 2 * vector_load(in + i - 1)) +
                                  band * (now - earlier));
    }
}

static void find_pushes(struct filter *filter, const struct filter_cells *cells,
                        const struct responses *responses, float *pushes, const float *in,
                        int32_t frames)
{
    float opening[2 + GROUP] = {filter->inputs[0], filter->inputs[1]};
    memcpy(opening + 2, in, GROUP * sizeof *in);
    for (int32_t cell = 0, first = 0; first < frames; cell++, first += cells->frames) {
        const float low = cells->kind == FILTER_BANDPASS ? 0 : responses->stiffness[cell] / 4;
        const float band = cells->kind == FILTER_LOWPASS ? 0 : responses->band_gain[cell];
        const int32_t done = first == 0 ? GROUP : 0;
        push(pushes, opening + 2, low, band, done);
        push(pushes + first + done, in + first + done, low, band, cells->frames - done);
    }
    filter->inputs[0] = in[frames - 2];
    filter->inputs[1] = in[frames - 1];
}

/* Turns pushes into levels. The level and slope that the next group waits for are worked out
 * as scalars, which is quicker than getting them out of a vector. As the difference of two levels,
 * the slope would take on their rounding errors, and a low cutoff would make a rumble of those. */
static void ring(struct filter *filter, const struct weights *restrict weights, float inertia,
                 float stiffness, float *restrict out, const float *restrict pushes, int32_t frames)
{
    const float *to_level = weights->to_level;
    const float *to_push = weights->to_push + GROUP;
    const int32_t last = GROUP - 1;
    float level = filter->level;
    float slope = filter->slope;
    for (int32_t first = 0; first < frames; first += GROUP, pushes += GROUP, out += GROUP) {
        const float carried = slope * inertia;
        _Alignas(64) float own[GROUP];
#pragma GCC unroll 16
        for (int32_t i = 0; i < GROUP; i += LANES) {
            vfloat sums[2] = {pushes[0] * vector_load(to_push + i), {0}};
#pragma GCC unroll 16
            for (int32_t k = 1; k < i + LANES; k++)
                sums[k % 2] += pushes[k] * vector_load(to_push + i - k);
            const vfloat sum = sums[0] + sums[1];
            vector_store(own + i, sum);
            vector_store(out + i, (sum + level * vector_load(to_level + i)) +
                                      carried * vector_load(to_push + i));
        }
        slope = (own[last] - own[last - 1]) - level * (stiffness * to_push[last]) +
                carried * (to_push[last] - to_push[last - 1]);
        level = (own[last] + level * to_level[last]) + carried * to_push[last];
    }
    filter->level = level;
    filter->slope = slope;
}

/* The ringing's amplitude has two parts: the slope over twice the sine, and the height over `rest`,
 * half a frame back, over the cosine. A new cutoff must enlarge neither, or one that swings fast
 * would pump the resonance without end. In long cells the correction would be heard as steps. */
static void ease(struct filter *filter, float sine, float cosine, float rest, float allowance)
{
    if (sine * allowance < filter->sine) {
        const float slope = filter->slope * (sine * allowance / filter->sine);
        filter->level += (slope - filter->slope) / 2;
        filter->slope = slope;
    } else if (cosine * allowance < filter->cosine) {
        const float height = filter->level - filter->slope / 2 - rest;
        filter->level -= height * (1 - cosine * allowance / filter->cosine);
    }
    filter->sine = sine;
    filter->cosine = cosine;
}

static void run(struct filter *filter, const struct filter_cells *cells, float *out,
                const float *in, int32_t frames)
{
    const int32_t count = frames / cells->frames;
    _Alignas(64) struct responses responses;
    struct weights weights[FILTER_MOST_CELLS];
    respond(&responses, cells, count);
    for (int32_t cell = 0; cell < count; cell++)
        take_weights(&weights[cell], &responses, cell);

    _Alignas(64) float pushes[BLOCK_FRAMES];
    _Alignas(64) float removed[BLOCK_FRAMES];
    float *levels = cells->kind == FILTER_HIGHPASS ? removed : out;
    float rests[FILTER_MOST_CELLS];
    for (int32_t cell = 0; cell < count; cell++) {
        const float *before = cell > 0 ? in + (ptrdiff_t)cell * cells->frames - 2 : filter->inputs;
        rests[cell] = cells->kind == FILTER_BANDPASS ? 0 : (before[0] + before[1]) / 2;
    }
    find_pushes(filter, cells, &responses, pushes, in, frames);
    for (int32_t cell = 0, first = 0; cell < count; cell++, first += cells->frames) {
        ease(filter, responses.sine[cell], responses.cosine[cell], rests[cell],
             cells->frames > GROUP ? gentle_change : 1);
        ring(filter, &weights[cell], responses.inertia[cell], responses.stiffness[cell],
             levels + first, pushes + first, cells->frames);
    }
    for (int32_t i = 0; levels == removed && i < frames; i += LANES)
        vector_store(out + i, vector_load(in + i) - vector_load(removed + i));
}

const struct filter_kernels KERNELS(filter) = {run};
