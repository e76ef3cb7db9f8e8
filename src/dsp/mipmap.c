/* Waves at tiers of pitch, built on demand and cross-faded. */
#include "dsp/mipmap.h"

#include <math.h>
#include <string.h>

#include "dsp/kernel/control.h"
#include "dsp/maths.h"

enum {
    TIERS_PER_OCTAVE = 12
};

/* A wave is heard up to the tier above its own, so its harmonics must be gone a semitone early. */
static const double fade_start = 0.85;
static const double fade_end = 0.94;

size_t mipmap_floats(struct harmonics harmonics)
{
    return MIPMAP_WAVES * wave_floats(harmonics.count);
}

void mipmap_start(struct mipmap *mipmap, struct harmonics harmonics, float ceiling, float *memory)
{
    *mipmap = (struct mipmap){.harmonics = harmonics, .ceiling = ceiling};
    mipmap->memory = memory;
}

static void set_origin(struct mipmap *mipmap, float frequency)
{
    const double headroom = TIERS_PER_OCTAVE * maths_log2(mipmap->ceiling / frequency);
    const double top = TIERS_PER_OCTAVE * maths_log2(maths_max(1, mipmap->harmonics.count));
    mipmap->origin = frequency;
    mipmap->lowest = (int32_t)floor(headroom - top + TIERS_PER_OCTAVE * maths_log2(fade_start));
    mipmap->highest = (int32_t)ceil(headroom);
}

static struct wave wave_at(struct mipmap *mipmap, const struct kernels *kernels, int32_t tier)
{
    const uint32_t slot = (uint32_t)tier % MIPMAP_WAVES;
    if (mipmap->cache[slot].wave.points && mipmap->cache[slot].tier == tier)
        return mipmap->cache[slot].wave;

    const double spacing =
        mipmap->origin * maths_exp2((double)tier / TIERS_PER_OCTAVE) / mipmap->ceiling;
    float amplitudes[WAVE_MAX_HARMONICS];
    int32_t count = 0;
    for (; count < mipmap->harmonics.count && (count + 1) * spacing < fade_end; count++) {
        const double left = (fade_end - (count + 1) * spacing) / (fade_end - fade_start);
        amplitudes[count] = mipmap->harmonics.amplitudes[count] * (float)maths_smoothstep(left);
    }
    float *memory = mipmap->memory + slot * wave_floats(mipmap->harmonics.count);
    mipmap->cache[slot].tier = tier;
    mipmap->cache[slot].wave = wave_build(kernels, memory, amplitudes, count);
    return mipmap->cache[slot].wave;
}

struct signal mipmap_heights(const struct kernels *kernels, const struct grid *grid,
                             struct signal frequency, float origin, float tiers_per_octave,
                             float *heights)
{
    const struct control_kernels *control = kernels->control;
    const int32_t count = frequency.moving ? grid->spans + 1 : 1;
    const struct signal height = {heights, frequency.moving};
    control->apply[OPERATION_DIVIDE](heights, frequency, (struct signal){&origin, false}, count);
    control->apply[OPERATION_LOG2](heights, height, height, count);
    control->apply[OPERATION_MULTIPLY](heights, height, (struct signal){&tiers_per_octave, false},
                                       count);
    return height;
}

bool mipmap_shares(const struct grid *grid, struct signal height, int32_t tier, float *shares)
{
    bool heard = false;
    for (int32_t knot = 0; knot <= grid->spans; knot++) {
        const float share = 1 - fabsf(signal_at(height, knot) - (float)tier);
        shares[knot] = share > 0 ? share : 0;
        heard |= share > 0;
    }
    return heard;
}

void mipmap_play(struct mipmap *mipmap, const struct kernels *kernels, float *out,
                 const struct grid *grid, struct signal frequency, const struct phase_span *phases,
                 const float *bend)
{
    if (mipmap->origin == 0)
        set_origin(mipmap, frequency.values[0]);
    float heights[PADDED_BLOCK];
    const struct signal height =
        mipmap_heights(kernels, grid, frequency, mipmap->origin, TIERS_PER_OCTAVE, heights);
    for (int32_t knot = 0; knot <= (height.moving ? grid->spans : 0); knot++)
        heights[knot] = (float)maths_clamp(heights[knot], mipmap->lowest, mipmap->highest);
    const struct range range = signal_range(height, grid);
    const int32_t first = (int32_t)floorf(range.low);
    const int32_t last = (int32_t)ceilf(range.high);
    if (first == last) {
        kernels->oscillator->wave(out, grid, phases, bend, wave_at(mipmap, kernels, first));
        return;
    }

    memset(out, 0, (size_t)grid->frames * sizeof *out);
    float shares[PADDED_BLOCK];
    for (int32_t tier = first; tier <= last; tier++)
        if (mipmap_shares(grid, height, tier, shares))
            kernels->oscillator->add_wave(out, grid, phases, bend, wave_at(mipmap, kernels, tier),
                                          (struct signal){shares, true});
}
