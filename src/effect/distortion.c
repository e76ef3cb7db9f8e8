/* Distortion: x / sqrt(1 + x^2), a curve that bends gently and never passes 1.
 *
 * Its harmonics have no end, so the rate is doubled two or three times, and halved again after it.
 * A sound at P times the rate is kept as P planes, each at the plain rate: sample P i + p is frame
 * i of plane p. Every filter then runs along whole vectors, and skips the zeros of upsampling. */
#include <string.h>

#include "dsp/kernel/buffer.h"
#include "dsp/maths.h"
#include "effect/effect.h"

enum {
    GAIN,
    LEVEL,
    PARAMETER_COUNT
};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [GAIN] = {"gain", "20db", "how hard the sound is driven into the curve", FORM_SIGNAL,
              .high = 1000},
    [LEVEL] = {"level", "1", "the amplitude that the result never passes", FORM_SIGNAL, .high = 16},
};

enum {
    MOST_DOUBLINGS = 3,
    MOST_PLANES = 1 << MOST_DOUBLINGS,
    PAST = 48,        /* frames of each plane that are kept from the block before */
    FIRST_PAIRS = 12, /* of the filter that first doubles the rate */
    LATER_PAIRS = 4,  /* of the others, which have far more room above the band */
    LAST_PAIRS = 32,  /* of the one that returns to the plain rate */
    LATENCY = 34,     /* of them all: 12 + 2 + 1 up, and 1 + 2 + 16 down */
};

static const double most_gain_at_4_times = 20; /* 26 dB */
static const double kaiser_beta = 6;
static const double last_cutoff = 0.445; /* of the plain rate: all is gone by a half */

struct plane {
    _Alignas(64) float past[PAST];
    float now[BLOCK_FRAMES];
};

/* The planes of P times the rate start at index P. */
struct channel {
    struct plane rising[2 * MOST_PLANES];
    struct plane areas[MOST_PLANES];
    struct plane falling[2 * MOST_PLANES];
};

struct distortion {
    int32_t planes; /* at the highest rate */
    int32_t channel_count;
    float first[FIRST_PAIRS];
    float later[LATER_PAIRS];
    float last[LAST_PAIRS];
    struct channel channels[];
};

static struct effect_needs reserve(const struct effect_setup *setup)
{
    return (struct effect_needs){sizeof(struct distortion) +
                                     (size_t)setup->channels * sizeof(struct channel),
                                 LATENCY, maths_max(maths_gain_to_db(setup->ranges[GAIN].high), 0)};
}

/* Half of a windowed sinc, at samples `offset` and on from its middle, scaled to a gain of 1. */
static void design(float *weights, int32_t count, double offset, double band)
{
    double sum = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t k = 0; k < count; k++) {
            const double x = k + offset;
            const double weight =
                maths_sinc(band * x) * maths_kaiser(x / count, kaiser_beta) / (x == 0 ? 2 : 1);
            if (pass == 0)
                sum += 2 * weight;
            else
                weights[k] = (float)(weight / sum);
        }
    }
}

static void start(void *state, const struct effect_setup *setup)
{
    struct distortion *distortion = state;
    distortion->planes =
        setup->ranges[GAIN].high > most_gain_at_4_times ? MOST_PLANES : MOST_PLANES / 2;
    distortion->channel_count = setup->channels;
    design(distortion->first, FIRST_PAIRS, 0.5, 1);
    design(distortion->later, LATER_PAIRS, 0.5, 1);
    design(distortion->last, LAST_PAIRS, 0, last_cutoff);
}

/* For each frame i of the block, the sample at count * i + offset. */
static const float *samples_at(const struct plane *planes, int32_t count, int32_t offset)
{
    const int32_t shifted = offset + count * PAST;
    return (const float *)&planes[shifted % count] + shifted / count;
}

/* Old samples stay as they are, and a new one is put between each two. */
static void double_rate(const struct kernels *kernels, struct plane *planes, int32_t count,
                        const float *weights, int32_t pair_count)
{
    for (int32_t p = 0; p < count; p++) {
        struct plane *doubled = &planes[count + 2 * p];
        struct tap_pair pairs[FIRST_PAIRS];
        for (int32_t k = 0; k < pair_count; k++)
            pairs[k] =
                (struct tap_pair){samples_at(planes, count, p - pair_count - k),
                                  samples_at(planes, count, p - pair_count + 1 + k), weights[k]};
        memcpy(doubled[0].now, pairs[0].early, sizeof doubled->now);
        kernels->distortion->weigh(doubled[1].now, pairs, pair_count);
    }
}

/* The same filter on the way down: half of each kept sample, and half of what its neighbours say.
 */
static void halve_rate(const struct kernels *kernels, struct plane *halved, int32_t count,
                       const float *weights)
{
    const struct plane *planes = halved + count;
    for (int32_t p = 0; p < count; p++) {
        const int32_t middle = 2 * (p - LATER_PAIRS);
        const float *kept = samples_at(planes, 2 * count, middle);
        struct tap_pair pairs[LATER_PAIRS + 1] = {[LATER_PAIRS] = {kept, kept, 0.25F}};
        for (int32_t k = 0; k < LATER_PAIRS; k++)
            pairs[k] = (struct tap_pair){samples_at(planes, 2 * count, middle - 2 * k - 1),
                                         samples_at(planes, 2 * count, middle + 2 * k + 1),
                                         weights[k] / 2};
        kernels->distortion->weigh(halved[p].now, pairs, LATER_PAIRS + 1);
    }
}

static void saturate(const struct kernels *kernels, struct channel *channel, int32_t count)
{
    const struct plane *planes = channel->rising + count;
    for (int32_t p = 0; p < count; p++)
        kernels->distortion->integrate(channel->areas[p].now, planes[p].now);
    for (int32_t p = 0; p < count; p++)
        kernels->distortion->saturate(
            channel->falling[count + p].now,
            (const float *const[]){samples_at(planes, count, p - 1), planes[p].now},
            (const float *const[]){samples_at(channel->areas, count, p - 1),
                                   channel->areas[p].now});
}

static void remember(struct plane *planes, int32_t count)
{
    for (struct plane *plane = planes; plane < planes + count; plane++)
        memcpy(plane->past, plane->now + BLOCK_FRAMES - PAST, sizeof plane->past);
}

static void render(void *state, const struct effect_block *block)
{
    struct distortion *distortion = state;
    const struct kernels *kernels = block->kernels;
    const int32_t top = distortion->planes;
    for (int side = 0; side < distortion->channel_count; side++) {
        struct channel *channel = &distortion->channels[side];
        float *sound = block->sides[side];
        kernels->buffer->shape(sound, sound, block->grid, block->signals[GAIN]);
        memcpy(channel->rising[1].now, sound, sizeof channel->rising->now);

        double_rate(kernels, channel->rising + 1, 1, distortion->first, FIRST_PAIRS);
        for (int32_t count = 2; count < top; count *= 2)
            double_rate(kernels, channel->rising + count, count, distortion->later, LATER_PAIRS);
        saturate(kernels, channel, top);
        for (int32_t count = top / 2; count >= 2; count /= 2)
            halve_rate(kernels, channel->falling + count, count, distortion->later);

        /* Without the third doubling, its two frames of delay are made up here. */
        const int32_t middle = -LAST_PAIRS - (top == MOST_PLANES ? 0 : 4);
        struct tap_pair pairs[LAST_PAIRS];
        for (int32_t k = 0; k < LAST_PAIRS; k++)
            pairs[k] = (struct tap_pair){samples_at(channel->falling + 2, 2, middle - k),
                                         samples_at(channel->falling + 2, 2, middle + k),
                                         distortion->last[k]};
        kernels->distortion->weigh(sound, pairs, LAST_PAIRS);
        kernels->buffer->shape(sound, sound, block->grid, block->signals[LEVEL]);

        remember(channel->rising, 2 * top);
        remember(channel->areas, top);
        remember(channel->falling, 2 * top);
    }
}

const struct effect effect_distortion = {
    .name = "distortion",
    .summary = "an overdriven amplifier",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .latency = LATENCY,
    .reserve = reserve,
    .start = start,
    .render = render,
};
