/* A cosine read through a bent phase. */
#include "dsp/kernel/bend.h"

#include "dsp/vector.h"

static inline vfloat at_width(struct by_width number, vfloat width)
{
    return number.base + number.slope * width;
}

static inline vfloat bent(const struct bent_wave *wave, vuint phase, vfloat width, vfloat mix)
{
    const vfloat along = vector_to_float((vint)(phase >> 1)) * 0x1p-31F;
    const vfloat start = at_width(wave->second_start, width);
    const vint second = along >= start;
    const vfloat length = vector_select(second, at_width(wave->second_length, width),
                                        at_width(wave->first_length, width));
    const vfloat ramp = vector_select(second, along - start, along) / length;
    const vuint quarter = (vuint)vector_to_int(vector_clamp(ramp, 0, 1) * 0x1p30F);
    if (!wave->doubled)
        return vector_cosine((quarter << 1) + ((vuint)second << 31));
    const vfloat plain = vector_cosine(phase);
    return plain + mix * (vector_cosine(quarter << 2) - plain);
}

/* Half the mean. Ramps have none; the phase rests at -1 between them, and at 1 after them. */
static struct by_width half_mean(const struct bent_wave *wave)
{
    return (struct by_width){
        (1 + wave->first_length.base - 2 * wave->second_start.base - wave->second_length.base) / 2,
        (wave->first_length.slope - 2 * wave->second_start.slope - wave->second_length.slope) / 2,
    };
}

static void play(float *out, const struct grid *grid, const struct phase_span *phases,
                 const struct bent_wave *const waves[2], struct signal width, struct signal mix)
{
    const struct bent_wave first = *waves[0];
    const struct bent_wave second = *waves[1];
    const bool alternates = waves[0] != waves[1];
    const struct by_width mean = {half_mean(&first).base + half_mean(&second).base,
                                  half_mean(&first).slope + half_mean(&second).slope};
    for (int32_t span = 0; span < grid->spans; span++) {
        struct vphase oscillator = vphase_start(phases[span]);
        struct vramp widths = vramp_start(width, grid, span);
        struct vramp mixes = vramp_start(mix, grid, span);
        for (int32_t i = grid->knots[span], end = grid->knots[span + 1]; i < end; i += LANES) {
            const vuint phase = vphase_next(&oscillator);
            const vfloat w = vramp_next(&widths);
            const vfloat m = vramp_next(&mixes);
            vfloat value = bent(&first, phase << 1, w, m);
            if (alternates)
                value = vector_select((vint)phase < 0, bent(&second, phase << 1, w, m), value);
            vector_store(out + i, value - at_width(mean, w));
        }
    }
}

const struct bend_kernels KERNELS(bend) = {play};
