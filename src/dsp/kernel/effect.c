/* Delay lines that are longer than a vector, and so run along time. */
#include "dsp/kernel/effect.h"

#include "dsp/vector.h"

static inline vfloat read_line(const struct reverb_line *line, uint32_t now, size_t spacing)
{
    const float *at = line->ring + ((now - line->delay) & line->mask);
    const struct vquad x =
        spacing == 1 ? vector_run(at)
                     : (struct vquad){vector_load(at), vector_load(at + spacing),
                                      vector_load(at + 2 * spacing), vector_load(at + 3 * spacing)};
    return (line->taps[0] * x.a + line->taps[1] * x.b) +
           (line->taps[2] * x.c + line->taps[3] * x.d);
}

static inline void write_line(const struct reverb_line *line, uint32_t now, vfloat value)
{
    const uint32_t at = now & line->mask;
    vector_store(line->ring + at, value);
    if (at < REVERB_MIRROR)
        vector_store(line->ring + at + line->mask + 1, value);
}

/* Every line feeds every other, and no energy is lost. The scale of 1/4 is in the taps. */
static inline void hadamard(vfloat x[REVERB_LINES])
{
#pragma GCC unroll 4
    for (int half = 1; half < REVERB_LINES; half *= 2) {
#pragma GCC unroll 16
        for (int i = 0; i < REVERB_LINES; i++) {
            if (i & half)
                continue;
            const vfloat sum = x[i] + x[i + half];
            x[i + half] = x[i] - x[i + half];
            x[i] = sum;
        }
    }
}

static inline __attribute__((always_inline)) void reverberate_by(float *left, float *right,
                                                                 const float *in,
                                                                 const struct reverb_network *net,
                                                                 int32_t count, size_t spacing)
{
    /* Which lines take the input inverted: a pattern that is like no row of the matrix. */
    const uint32_t inverted = 0x7888;
    for (int32_t i = 0; i < count; i += LANES) {
        const uint32_t now = net->now + (uint32_t)i;
        vfloat sound = vector_load(in + i) * net->input_gain;
#pragma GCC unroll 4
        for (int k = 0; k < REVERB_DIFFUSERS; k++) {
            const vfloat delayed = read_line(&net->diffusers[k], now, spacing);
            const vfloat fed = sound + net->diffusion * delayed;
            write_line(&net->diffusers[k], now, fed);
            sound = delayed - net->diffusion * fed;
        }
        vfloat x[REVERB_LINES];
#pragma GCC unroll 16
        for (int k = 0; k < REVERB_LINES; k++)
            x[k] = read_line(&net->lines[k], now, spacing);
        vector_store(left + i, vector_load(left + i) + ((x[0] - x[1]) + (x[2] - x[3])));
        vector_store(right + i, vector_load(right + i) + ((x[8] - x[9]) - (x[10] - x[11])));
        hadamard(x);

        /* Transposed so, what has just been heard goes to lines that are not listened to, and no
         * echo follows another at the length of one line. */
#pragma GCC unroll 16
        for (int k = 0; k < REVERB_LINES; k++) {
            const vfloat back = x[k % 4 * 4 + k / 4];
            write_line(&net->lines[k], now, inverted >> k & 1 ? back - sound : back + sound);
        }
    }
}

static void reverberate(float *left, float *right, const float *in, struct reverb_network *network,
                        int32_t count)
{
    if (network->tap_spacing == 1)
        reverberate_by(left, right, in, network, count, 1);
    else
        reverberate_by(left, right, in, network, count, network->tap_spacing);
    network->now += (uint32_t)count;
}

static void chorus(float *left, float *right, const float *in, const struct chorus_tap *taps,
                   float gain, int32_t count)
{
    for (int k = 0; k < CHORUS_TAPS; k++) {
        const struct chorus_tap tap = taps[k];
        float *out = k % 2 ? right : left;
        struct vphase swing = vphase_start((struct phase_span){tap.phase, tap.step, 0});
        for (int32_t i = 0; i < count; i += LANES) {
            const vfloat delay = tap.centre + tap.depth * vector_sine(vphase_next(&swing));
            const vint whole = vector_to_int(delay);
            const vuint ahead = (vuint)(vector_lanes() - whole + whole[0]);
            const vfloat value = vector_spline_nearby(in + i - whole[0] - 2, ahead,
                                                      1 - (delay - vector_to_float(whole)));
            vector_store(out + i, vector_load(out + i) + value * (gain / 6));
        }
    }
}

const struct effect_kernels KERNELS(effect) = {reverberate, chorus};
