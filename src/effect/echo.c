/* An echo: a delay line that feeds itself.
 *
 *     in --+---------------------------------+--> out
 *          +--> delay --> low-pass --> level +
 *          ^                  |
 *          +---- feedback ----+
 *
 * With `spread` the two sides' lines feed each other, and only the left one takes the input. */
#include <math.h>
#include <string.h>

#include "dsp/filter.h"
#include "dsp/kernel/buffer.h"
#include "dsp/kernel/control.h"
#include "dsp/maths.h"
#include "effect/effect.h"

enum {
    TIME,
    FEEDBACK,
    LEVEL,
    LOWPASS,
    SPREAD,
    PARAMETER_COUNT
};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [TIME] = {"time", "250ms", "from one repeat to the next; it may be a note length, as in :8.",
              FORM_SIGNAL, UNIT_SECONDS, 0.002, 10},
    [FEEDBACK] = {"feedback", "0.3", "each repeat's share of the one before", FORM_SIGNAL,
                  .high = 0.99},
    [LEVEL] = {"level", "0.3", "of the first repeat", FORM_SIGNAL, .high = 4},
    [LOWPASS] = {"lowpass", NULL, "each repeat loses what lies above this", FORM_NUMBER, UNIT_HERTZ,
                 100, 96000},
    [SPREAD] = {"spread", "0", "how far the repeats go to the left and the right in turn",
                FORM_NUMBER, .high = 1},
};

struct echo {
    struct effect_setup setup;
    struct filter filters[2];
    uint32_t size; /* of a line: a power of two */
    uint32_t now;
    uint32_t delay; /* in the last block; 0 before the first */
    _Alignas(64) float lines[];
};

static uint32_t line_size(const struct effect_setup *setup)
{
    uint32_t size = BLOCK_FRAMES;
    while (size <= maths_frames(setup->ranges[TIME].high, setup->rate))
        size *= 2;
    return size;
}

/* The low-pass holds each repeat back by up to 0.3 of a period of its cutoff, and then rings. */
static double filter_frames(const struct effect_setup *setup, double repeats)
{
    const struct setting *lowpass = &setup->settings[LOWPASS];
    if (!lowpass->given)
        return 0;
    const double cutoff = lowpass->number / setup->rate;
    return repeats * 0.3 / cutoff + filter_ring_frames(cutoff, FILTER_FLAT_Q);
}

static struct effect_needs reserve(const struct effect_setup *setup)
{
    const double first_db = maths_gain_to_db(setup->ranges[LEVEL].high);
    const double repeats =
        ceil(maths_max(80 + first_db, 0) / -maths_gain_to_db(setup->ranges[FEEDBACK].high));
    return (struct effect_needs){
        sizeof(struct echo) + (size_t)setup->channels * line_size(setup) * sizeof(float),
        maths_frames(repeats * setup->ranges[TIME].high, setup->rate) +
            maths_frames(filter_frames(setup, repeats), 1),
        .stereo = setup->settings[SPREAD].number > 0,
    };
}

static void start(void *state, const struct effect_setup *setup)
{
    struct echo *echo = state;
    echo->setup = *setup;
    echo->size = line_size(setup);
}

/* Reads frames of a block from `first` on. A new delay fades in through the block, so that a change
 * of tempo neither clicks nor bends the pitch. */
static void recall(const struct echo *echo, int side, uint32_t delay, float *out, int32_t first,
                   int32_t count)
{
    const float *line = echo->lines + (size_t)side * echo->size;
    const uint32_t mask = echo->size - 1;
    const uint32_t from = (echo->now + (uint32_t)first - delay) & mask;
    const size_t unbroken = (size_t)min_i64(count, echo->size - from);
    memcpy(out + first, line + from, unbroken * sizeof *out);
    memcpy(out + first + unbroken, line, ((size_t)count - unbroken) * sizeof *out);
    for (int32_t i = first; delay != echo->delay && i < first + count; i++) {
        const float old = line[(echo->now + (uint32_t)i - echo->delay) & mask];
        out[i] = old + (out[i] - old) * (float)maths_smoothstep((double)i / BLOCK_FRAMES);
    }
}

/* Fills `repeats`, in runs too short to need their own result. */
static void circulate(struct echo *echo, const struct effect_block *block,
                      float repeats[2][PADDED_BLOCK])
{
    const struct effect_setup *setup = &echo->setup;
    const bool crosses = setup->settings[SPREAD].number > 0;
    const uint32_t delay =
        (uint32_t)max_i64(maths_frames(block->signals[TIME].values[0], setup->rate), FILTER_GROUP);
    echo->delay = echo->delay ? echo->delay : delay;
    const int32_t longest = (int32_t)min_i64(delay, echo->delay) / FILTER_GROUP * FILTER_GROUP;
    _Alignas(64) float feedback[PADDED_BLOCK];
    block->kernels->buffer->ramp(feedback, block->grid, block->signals[FEEDBACK]);

    for (int32_t first = 0; first < BLOCK_FRAMES; first += longest) {
        const int32_t count = (int32_t)min_i64(longest, BLOCK_FRAMES - first);
        for (int side = 0; side < setup->channels; side++) {
            recall(echo, side, delay, repeats[side], first, count);
            if (setup->settings[LOWPASS].given)
                filter_play_steady(&echo->filters[side], block->kernels, FILTER_LOWPASS,
                                   setup->settings[LOWPASS].number / setup->rate, FILTER_FLAT_Q,
                                   repeats[side] + first, repeats[side] + first, count);
        }
        for (int side = 0; side < setup->channels; side++) {
            float *fed =
                echo->lines + (size_t)side * echo->size + (echo->now & (echo->size - 1)) + first;
            block->kernels->control->apply[OPERATION_MULTIPLY](
                fed, (struct signal){repeats[crosses ? 1 - side : side] + first, true},
                (struct signal){feedback + first, true}, count);
            for (int from = 0; from < setup->channels; from++)
                if (crosses ? side == 0 : side == from)
                    block->kernels->buffer->accumulate(fed, block->sides[from] + first,
                                                       crosses ? 0.5F : 1, count);
        }
    }
    echo->now += BLOCK_FRAMES;
    echo->delay = delay;
}

static void render(void *state, const struct effect_block *block)
{
    struct echo *echo = state;
    const struct buffer_kernels *buffer = block->kernels->buffer;
    _Alignas(64) float repeats[2][PADDED_BLOCK];
    circulate(echo, block, repeats);

    const double spread = echo->setup.settings[SPREAD].number;
    const float near = spread > 0 ? (float)maths_pan_gain(spread) : 1;
    const float far = (float)maths_pan_gain(-spread);
    for (int side = 0; side < echo->setup.channels; side++) {
        buffer->shape(repeats[side], repeats[side], block->grid, block->signals[LEVEL]);
        buffer->accumulate(block->sides[side], repeats[side], near, BLOCK_FRAMES);
        if (spread > 0)
            buffer->accumulate(block->sides[1 - side], repeats[side], far, BLOCK_FRAMES);
    }
}

const struct effect effect_echo = {
    .name = "echo",
    .summary = "repeats that fade away",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .reserve = reserve,
    .start = start,
    .render = render,
};
