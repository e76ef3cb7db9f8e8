/* Ramps, gains, sums and convolution. */
#include "dsp/kernel/buffer.h"

#include "dsp/vector.h"

static void ramp(float *out, const struct grid *grid, struct signal signal)
{
    for (int32_t span = 0; span < grid->spans; span++) {
        struct vramp value = vramp_start(signal, grid, span);
        for (int32_t i = grid->knots[span], end = grid->knots[span + 1]; i < end; i += LANES)
            vector_store(out + i, vramp_next(&value));
    }
}

static void shape(float *out, const float *in, const struct grid *grid, struct signal gain)
{
    for (int32_t span = 0; span < grid->spans; span++) {
        struct vramp value = vramp_start(gain, grid, span);
        const int32_t end = grid->knots[span + 1];
        int32_t i = grid->knots[span];
        for (; i + LANES <= end; i += LANES)
            vector_store(out + i, vector_load(in + i) * vramp_next(&value));
        if (i < end) {
            /* The next span's input must survive, in case it is `out`. */
            const vfloat x = vector_load(in + i);
            const vint inside = vector_lanes() < end - i;
            vector_store(out + i, vector_select(inside, x * vramp_next(&value), x));
        }
    }
}

static void accumulate(float *bus, const float *in, float gain, int32_t count)
{
    /* A note starts on any frame, and a store that straddles cache lines costs double. */
    int32_t i = -(int32_t)((uintptr_t)bus / sizeof *bus % LANES);
    if (i < 0) {
        const vint frame = vector_lanes() + i;
        const vfloat old = vector_load(bus + i);
        const vfloat sum = old + vector_load(in + i) * gain;
        vector_store(bus + i, vector_select((frame >= 0) & (frame < count), sum, old));
        i += LANES;
    }
    for (; i + LANES <= count; i += LANES)
        vector_store(bus + i, vector_load(bus + i) + vector_load(in + i) * gain);
    if (i < count)
        vector_add_first(bus + i, vector_load(in + i) * gain, count - i);
}

static void cross(float *out, const float *low, const float *high, const float *choice,
                  int32_t count)
{
    for (int32_t i = 0; i < count; i += LANES) {
        const vfloat a = vector_load(low + i);
        const vfloat b = vector_load(high + i);
        vector_store(out + i, 0.5F * ((a + b) + (b - a) * vector_load(choice + i)));
    }
}

static void filter(float *out, const float *in, const float *taps, int32_t tap_count, int32_t count)
{
    for (int32_t i = 0; i < count; i += LANES) {
        /* Four sums, so that no addition waits for the one before. */
        struct vquad sum = {0};
        for (int32_t k = 0; k < tap_count; k += 4) {
            sum.a += taps[k] * vector_load(in + i + k);
            sum.b += taps[k + 1] * vector_load(in + i + k + 1);
            sum.c += taps[k + 2] * vector_load(in + i + k + 2);
            sum.d += taps[k + 3] * vector_load(in + i + k + 3);
        }
        vector_add_first(out + i, (sum.a + sum.b) + (sum.c + sum.d), count - i);
    }
}

const struct buffer_kernels KERNELS(buffer) = {ramp, shape, accumulate, cross, filter};
