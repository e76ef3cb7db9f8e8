/* Waves at rungs of pitch, built on demand and cross-faded. */
#include "dsp/ladder.h"

#include <math.h>
#include <string.h>

#include "dsp/kernel/control.h"
#include "dsp/maths.h"

enum {
    RUNGS_PER_OCTAVE = 12
};

/* A wave is heard up to the rung above its own, so its harmonics must be gone a semitone early. */
static const double fade_start = 0.85;
static const double fade_end = 0.94;

size_t ladder_floats(struct harmonics harmonics)
{
    return LADDER_WAVES * wave_floats(harmonics.count);
}

void ladder_start(struct ladder *ladder, struct harmonics harmonics, float ceiling, float *memory)
{
    *ladder = (struct ladder){.harmonics = harmonics, .ceiling = ceiling};
    ladder->memory = memory;
}

static void set_origin(struct ladder *ladder, float frequency)
{
    const double headroom = RUNGS_PER_OCTAVE * maths_log2(ladder->ceiling / frequency);
    const double top = RUNGS_PER_OCTAVE * maths_log2(maths_max(1, ladder->harmonics.count));
    ladder->origin = frequency;
    ladder->lowest = (int32_t)floor(headroom - top + RUNGS_PER_OCTAVE * maths_log2(fade_start));
    ladder->highest = (int32_t)ceil(headroom);
}

static struct wave wave_at(struct ladder *ladder, const struct kernels *kernels, int32_t rung)
{
    const uint32_t slot = (uint32_t)rung % LADDER_WAVES;
    if (ladder->cache[slot].wave.points && ladder->cache[slot].rung == rung)
        return ladder->cache[slot].wave;

    const double spacing =
        ladder->origin * maths_exp2((double)rung / RUNGS_PER_OCTAVE) / ladder->ceiling;
    float amplitudes[WAVE_MAX_HARMONICS];
    int32_t count = 0;
    for (; count < ladder->harmonics.count && (count + 1) * spacing < fade_end; count++) {
        const double left = (fade_end - (count + 1) * spacing) / (fade_end - fade_start);
        amplitudes[count] = ladder->harmonics.amplitudes[count] * (float)maths_smoothstep(left);
    }
    float *memory = ladder->memory + slot * wave_floats(ladder->harmonics.count);
    ladder->cache[slot].rung = rung;
    ladder->cache[slot].wave = wave_build(kernels, memory, amplitudes, count);
    return ladder->cache[slot].wave;
}

struct signal ladder_heights(const struct kernels *kernels, const struct grid *grid,
                             struct signal frequency, float origin, float rungs_per_octave,
                             float *heights)
{
    const struct control_kernels *control = kernels->control;
    const int32_t count = frequency.moving ? grid->spans + 1 : 1;
    const struct signal height = {heights, frequency.moving};
    control->apply[OPERATION_DIVIDE](heights, frequency, (struct signal){&origin, false}, count);
    control->apply[OPERATION_LOG2](heights, height, height, count);
    control->apply[OPERATION_MULTIPLY](heights, height, (struct signal){&rungs_per_octave, false},
                                       count);
    return height;
}

bool ladder_shares(const struct grid *grid, struct signal height, int32_t rung, float *shares)
{
    bool heard = false;
    for (int32_t knot = 0; knot <= grid->spans; knot++) {
        const float share = 1 - fabsf(signal_at(height, knot) - (float)rung);
        shares[knot] = share > 0 ? share : 0;
        heard |= share > 0;
    }
    return heard;
}

void ladder_play(struct ladder *ladder, const struct kernels *kernels, float *out,
                 const struct grid *grid, struct signal frequency, const struct phase_span *phases,
                 const float *bend)
{
    if (ladder->origin == 0)
        set_origin(ladder, frequency.values[0]);
    float heights[PADDED_BLOCK];
    const struct signal height =
        ladder_heights(kernels, grid, frequency, ladder->origin, RUNGS_PER_OCTAVE, heights);
    for (int32_t knot = 0; knot <= (height.moving ? grid->spans : 0); knot++)
        heights[knot] = (float)maths_clamp(heights[knot], ladder->lowest, ladder->highest);
    const struct range range = signal_range(height, grid);
    const int32_t first = (int32_t)floorf(range.low);
    const int32_t last = (int32_t)ceilf(range.high);
    if (first == last) {
        kernels->oscillator->wave(out, grid, phases, bend, wave_at(ladder, kernels, first));
        return;
    }

    memset(out, 0, (size_t)grid->frames * sizeof *out);
    float shares[PADDED_BLOCK];
    for (int32_t rung = first; rung <= last; rung++)
        if (ladder_shares(grid, height, rung, shares))
            kernels->oscillator->add_wave(out, grid, phases, bend, wave_at(ladder, kernels, rung),
                                          (struct signal){shares, true});
}
