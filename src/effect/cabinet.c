/* Fixed peaks and dips, as a loudspeaker's box or an instrument's body has them. */
#include "dsp/filter.h"
#include "dsp/kernel/buffer.h"
#include "dsp/maths.h"
#include "effect/effect.h"

enum {
    PEAKS,
    PARAMETER_COUNT
};

enum {
    MOST_PEAKS = 16
};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [PEAKS] = {"peaks", NULL, "the centre, the gain and the width of each resonance", FORM_FORMANTS,
               .required = true},
};

struct peak {
    double centre_hz;
    double gain;
    double q;
};

struct cabinet {
    struct effect_setup setup;
    struct filter filters[MOST_PEAKS][2];
};

static size_t peak_count(const struct effect_setup *setup)
{
    return setup->settings[PEAKS].count / 3;
}

static struct peak peak_at(const struct effect_setup *setup, size_t index)
{
    const struct setting *row = setup->settings[PEAKS].items + 3 * index;
    return (struct peak){row[0].number, row[1].number,
                         maths_clamp(row[0].number / row[2].number, 0.1, 1000)};
}

static struct effect_needs reserve(const struct effect_setup *setup)
{
    double frames = 0;
    for (size_t i = 0; i < peak_count(setup); i++)
        frames +=
            filter_ring_frames(peak_at(setup, i).centre_hz / setup->rate, peak_at(setup, i).q);
    return (struct effect_needs){sizeof(struct cabinet), maths_frames(frames, 1)};
}

static void start(void *state, const struct effect_setup *setup)
{
    ((struct cabinet *)state)->setup = *setup;
}

static void render(void *state, const struct effect_block *block)
{
    struct cabinet *cabinet = state;
    const struct effect_setup *setup = &cabinet->setup;
    for (size_t i = 0; i < peak_count(setup); i++) {
        const struct peak peak = peak_at(setup, i);
        const double centre = peak.centre_hz / setup->rate;
        for (int side = 0; centre < FILTER_HIGHEST_CUTOFF && side < setup->channels; side++) {
            _Alignas(64) float band[PADDED_BLOCK];
            filter_play_steady(&cabinet->filters[i][side], block->kernels, FILTER_BANDPASS, centre,
                               peak.q, band, block->sides[side], BLOCK_FRAMES);
            block->kernels->buffer->accumulate(block->sides[side], band, (float)(peak.gain - 1),
                                               BLOCK_FRAMES);
        }
    }
}

const struct effect effect_cabinet = {
    .name = "cabinet",
    .summary = "the resonances of a loudspeaker or a body",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .reserve = reserve,
    .start = start,
    .render = render,
};
