/* A recursive filter in vectors along time. After its two zeros it is a mass on a spring:
 *
 *     slope = inertia * slope + stiffness * (input - level)
 *     level = level + slope
 *
 * That is linear, so each output of a group of frames is a weighted sum of the group's inputs and
 * of the level and slope before it, and only those two wait for the last group. Groups are as long
 * at every vector width, and so the bits are the same. */
#include "dsp/kernel/lowpass.h"

#include "dsp/vector.h"

enum {
    GROUP = MAX_LANES
};

/* A slope that was right for a high cutoff would swing a much lower one far out. So it shrinks
 * with the cutoff, wherever that falls by more than this ratio in a cell. */
static const float gentle_fall = 1.06F;

/* The responses of all the cells, side by side. */
struct responses {
    float stiffness[LOWPASS_CELLS];
    float inertia[LOWPASS_CELLS];
    float to_push[GROUP][LOWPASS_CELLS];  /* to 1 added to the first frame's slope */
    float to_level[GROUP][LOWPASS_CELLS]; /* to a level of 1 */
};

/* Those of one cell. Zeros come before `to_push`, so that it can be read with any delay. */
struct weights {
    _Alignas(64) float to_push[2 * GROUP];
    float to_level[GROUP];
    float input_gain;
    float inertia;
};

static void respond(struct responses *responses, const struct lowpass_settings *settings)
{
    for (int32_t cell = 0; cell < (settings->moving ? LOWPASS_CELLS : 1); cell += LANES) {
        const vuint half_angle = vector_phase(0.5F * vector_load(settings->cutoffs + cell));
        const vfloat sine = vector_sine(half_angle);
        const vfloat loss =
            sine * vector_cosine(half_angle) * vector_load(settings->dampings + cell);
        const vfloat stiffness = 4 * sine * sine / (1 + loss);
        const vfloat inertia = (1 - loss) / (1 + loss);
        vector_store(responses->stiffness + cell, stiffness);
        vector_store(responses->inertia + cell, inertia);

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
    weights->input_gain = responses->stiffness[cell] / 4;
    weights->inertia = responses->inertia[cell];
}

/* The two zeros, both at half the sample rate. They have a gain of 4. */
static void smooth(struct lowpass *filter, float *out, float *in, int32_t frames)
{
    in[-2] = filter->inputs[0];
    in[-1] = filter->inputs[1];
    for (int32_t i = 0; i < frames; i += LANES)
        vector_store(out + i,
                     (vector_load(in + i) + vector_load(in + i - 2)) + 2 * vector_load(in + i - 1));
    filter->inputs[0] = in[frames - 2];
    filter->inputs[1] = in[frames - 1];
}

/* What each group's own inputs make of it. */
static void drive(const struct weights *restrict weights, float *restrict out,
                  const float *restrict in, int32_t frames)
{
    for (int32_t first = 0; first < frames; first += GROUP, in += GROUP, out += GROUP) {
#pragma GCC unroll 16
        for (int32_t i = 0; i < GROUP; i += LANES) {
            vfloat sums[2] = {{0}, {0}};
#pragma GCC unroll 16
            for (int32_t k = 0; k < i + LANES; k++)
                sums[k % 2] += in[k] * vector_load(weights->to_push + GROUP + i - k);
            vector_store(out + i, weights->input_gain * (sums[0] + sums[1]));
        }
    }
}

/* Adds what each group inherits. The two frames that the next one waits for are worked out again
 * as scalars, which is quicker than getting them out of a vector. */
static void ring(struct lowpass *filter, const struct weights *restrict weights,
                 float *restrict out, int32_t frames)
{
    const float *to_level = weights->to_level;
    const float *to_push = weights->to_push + GROUP;
    const int32_t last = GROUP - 1;
    float level = filter->level;
    float slope = filter->slope;
    for (int32_t first = 0; first < frames; first += GROUP, out += GROUP) {
        const float push = slope * weights->inertia;
        const float before =
            (out[last - 1] + level * to_level[last - 1]) + push * to_push[last - 1];
        const float next = (out[last] + level * to_level[last]) + push * to_push[last];
        for (int32_t i = 0; i < GROUP; i += LANES)
            vector_store(out + i, (vector_load(out + i) + level * vector_load(to_level + i)) +
                                      push * vector_load(to_push + i));
        level = next;
        slope = next - before;
    }
    filter->level = level;
    filter->slope = slope;
}

static void run(struct lowpass *filter, const struct lowpass_settings *settings, float *sound,
                int32_t frames)
{
    /* What lies past the end is weighted by zero, which would not get rid of a NaN. */
    memset(sound + frames, 0, GROUP * sizeof *sound);
    frames = (frames + GROUP - 1) / GROUP * GROUP;

    const int32_t step = settings->moving ? LOWPASS_CELL : frames;
    const int32_t cells = (frames + step - 1) / step;
    _Alignas(64) struct responses responses;
    struct weights weights[LOWPASS_CELLS];
    respond(&responses, settings);
    for (int32_t cell = 0; cell < cells; cell++)
        take_weights(&weights[cell], &responses, cell);

    _Alignas(64) float smoothed[PADDED_BLOCK];
    smooth(filter, smoothed, sound, frames);
    for (int32_t cell = 0, first = 0; cell < cells; cell++, first += step)
        drive(&weights[cell], sound + first, smoothed + first,
              cell < cells - 1 ? step : frames - first);
    for (int32_t cell = 0, first = 0; cell < cells; cell++, first += step) {
        const float cutoff = settings->cutoffs[cell];
        if (cutoff * gentle_fall < filter->cutoff)
            filter->slope *= cutoff * gentle_fall / filter->cutoff;
        filter->cutoff = cutoff;
        ring(filter, &weights[cell], sound + first, cell < cells - 1 ? step : frames - first);
    }
}

const struct lowpass_kernels KERNELS(lowpass) = {run};
