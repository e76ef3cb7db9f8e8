/* An impulse is given to a loop as a past that it never had: a sum of its own resonances. */
#include "dsp/impulse.h"

#include <math.h>

#include "dsp/kernel/buffer.h"
#include "dsp/kernel/oscillator.h"
#include "dsp/maths.h"

static double resonance_level(const struct loop *loop, double frequency)
{
    const double top = maths_min(10000.0 / loop->design.rate, 0.3);
    return maths_smoothstep(5 * (1 - frequency / top));
}

/* Adds a sine to the frames from `first` to 0, where its phase is `turns`. */
static void add_to_past(struct loop *loop, const struct kernels *kernels, int32_t first,
                        double frequency, double turns, double amplitude)
{
    for (int32_t frame = first; frame < 0; frame += BLOCK_FRAMES) {
        const int32_t knots[] = {0, (int32_t)min_i64(-frame, BLOCK_FRAMES)};
        const struct grid grid = {knots[1], 1, knots, NULL};
        const struct phase_span phase = {(uint32_t)(int64_t)((turns + frame * frequency) * 0x1p32),
                                         (uint32_t)(int64_t)(frequency * 0x1p32), 0};
        _Alignas(64) float sine[MAX_LANES + PADDED_BLOCK];
        kernels->oscillator->sine(sine + MAX_LANES, &grid, &phase);
        kernels->buffer->accumulate(loop->line + loop->now + frame, sine + MAX_LANES,
                                    (float)amplitude, grid.frames);
    }
}

/* A loop that adds also resonates at DC. That is fed by the mean of what has yet to come round,
 * each frame weighed by how much of it will, and by what its wait costs. */
static void remove_dc(struct loop *loop, double frequency, int32_t first)
{
    const struct loop_pass pass = loop_pass(&loop->design, frequency);
    float *past = loop->line + loop->now;
    double gain = 0;
    for (int32_t k = 0; k < pass.count; k++)
        gain += pass.taps[k];
    const double decay = maths_power(gain, frequency / loop->design.periods);

    double weight = 0;
    double weights = 0;
    double sum = 0;
    for (int32_t back = (int32_t)min_i64(pass.delay + pass.count - 1, -first); back > 0; back--) {
        weight = (weight + (back >= pass.delay ? pass.taps[back - pass.delay] : 0)) / decay;
        weights += weight;
        sum += weight * past[-back];
    }
    for (int32_t frame = first; frame < 0 && weights > 0; frame++)
        past[frame] -= (float)(sum / weights);
}

void impulse_excite(struct loop *loop, const struct kernels *kernels, double level, double turns)
{
    const struct loop_design *design = &loop->design;
    const double frequency = maths_max(loop->tuned_to, (double)LOOP_LOWEST_HZ / design->rate);
    double power = 1;
    for (int32_t n = 2; resonance_level(loop, n * frequency) > 0; n++)
        power += resonance_level(loop, n * frequency) * resonance_level(loop, n * frequency);

    /* Schroeder's phases, which make a flat spectrum into a sweep of even height. */
    const double amplitude = level * sqrt(2 / power) / design->periods;
    const int32_t first =
        MAX_LANES - (int32_t)min_i64(loop_history(design, frequency), loop->history);
    for (int32_t mode = 1;; mode++) {
        const double n = (mode - (design->subtracts ? 0.5 : 0)) / design->periods;
        const double strength = n <= 1 ? 1 : resonance_level(loop, n * frequency);
        if (strength == 0)
            break;
        add_to_past(loop, kernels, first, n * frequency, n * (turns + n / (2 * power)),
                    amplitude * strength);
    }
    if (!design->subtracts)
        remove_dc(loop, frequency, first);
}
