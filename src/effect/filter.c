/* A low-pass and a high-pass on a whole part. */
#include "effect/filter.h"

#include "dsp/filter.h"
#include "dsp/maths.h"
#include "effect/effect.h"

enum {
    LOWPASS,
    HIGHPASS,
    RESONANCE,
    PARAMETER_COUNT
};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [LOWPASS] = LOWPASS_PARAMETER,
    [HIGHPASS] = HIGHPASS_PARAMETER,
    [RESONANCE] = RESONANCE_PARAMETER,
};

struct filter_pair {
    struct effect_setup setup;
    struct filter filters[2][2]; /* by parameter, then by side */
};

static double longest_ring(double cutoff, struct range q)
{
    return maths_max(filter_ring_frames(cutoff, q.low), filter_ring_frames(cutoff, q.high));
}

static struct effect_needs reserve(const struct effect_setup *setup)
{
    const struct range q = setup->ranges[RESONANCE];
    double frames = 0;
    for (int i = LOWPASS; i <= HIGHPASS; i++)
        if (setup->settings[i].given)
            frames += maths_max(longest_ring((double)setup->ranges[i].low / setup->rate, q),
                                longest_ring((double)setup->ranges[i].high / setup->rate, q));
    return (struct effect_needs){sizeof(struct filter_pair), maths_frames(frames, 1)};
}

static void start(void *state, const struct effect_setup *setup)
{
    ((struct filter_pair *)state)->setup = *setup;
}

static void render(void *state, const struct effect_block *block)
{
    struct filter_pair *pair = state;
    for (int i = LOWPASS; i <= HIGHPASS; i++) {
        const struct filter_controls controls = {i == LOWPASS ? FILTER_LOWPASS : FILTER_HIGHPASS,
                                                 block->signals[i], block->signals[RESONANCE],
                                                 pair->setup.rate};
        for (int side = 0; pair->setup.settings[i].given && side < pair->setup.channels; side++)
            filter_play(&pair->filters[i][side], block->kernels, &controls, block->grid,
                        block->sides[side], block->sides[side]);
    }
}

const struct effect effect_filter = {
    .name = "filter",
    .summary = "a low-pass and a high-pass",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .reserve = reserve,
    .start = start,
    .render = render,
};
