/* Oversampling by two, and a short interpolator that is clean on such a stream. */
#include "dsp/kernel/resample.h"

#include "dsp/vector.h"

typedef int16_t vshort __attribute__((vector_size(2 * LANES)));

static void widen(float *out, const void *in, int32_t count)
{
    const char *bytes = in;
    int32_t i = 0;
    for (; i + LANES <= count; i += LANES, bytes += sizeof(vshort)) {
        vshort narrow;
        memcpy(&narrow, bytes, sizeof narrow);
        vector_store(out + i, vector_to_float(__builtin_convertvector(narrow, vint)) * 0x1p-15F);
    }
    for (; i < count; i++, bytes += sizeof(int16_t)) {
        int16_t narrow;
        memcpy(&narrow, bytes, sizeof narrow);
        out[i] = (float)narrow * 0x1p-15F;
    }
}

static void double_up(float *on, float *between, const float *in, const float *taps,
                      int32_t tap_count, int32_t count)
{
    for (int32_t i = 0; i < count; i += 2 * LANES) {
        struct vquad sum = {vector_load(on + i), vector_load(on + i + LANES),
                            vector_load(between + i), vector_load(between + i + LANES)};
        const float *tap = taps;
        for (int32_t k = 0; k < tap_count; k++, tap += 2) {
            const vfloat early = vector_load(in + i + k);
            const vfloat late = vector_load(in + i + k + LANES);
            sum.a += tap[0] * early;
            sum.b += tap[0] * late;
            sum.c += tap[1] * early;
            sum.d += tap[1] * late;
        }
        vector_store(on + i, sum.a);
        vector_store(on + i + LANES, sum.b);
        vector_store(between + i, sum.c);
        vector_store(between + i + LANES, sum.d);
    }
}

/* A quintic through three pairs of points, at `z` from -1/2 to 1/2 between the inner pair. It is
 * fitted for the weakest images, 101 dB down under a quarter of a cycle a point, and not for a flat
 * response: the taps before it see to that. */
static inline vfloat quintic(const vfloat ahead[3], const vfloat behind[3], vfloat z)
{
    static const float weights[6][3] = {
        {0.394912493F, 0.101657629F, 0.00342691817F},
        {0.253622755F, 0.219353463F, 0.0177106648F},
        {-0.178609438F, 0.142658005F, 0.036088285F},
        {-0.13697073F, -0.0143096747F, 0.0358765931F},
        {0.0353133204F, -0.0516370213F, 0.0156690936F},
        {0.0438347609F, -0.019216968F, 0.00212253568F},
    };
    const vfloat pairs[2][3] = {
        {ahead[0] + behind[0], ahead[1] + behind[1], ahead[2] + behind[2]},
        {ahead[0] - behind[0], ahead[1] - behind[1], ahead[2] - behind[2]},
    };
    vfloat c[6];
#pragma GCC unroll 6
    for (int power = 0; power < 6; power++) {
        const vfloat *pair = pairs[power % 2];
        c[power] =
            weights[power][0] * pair[0] + weights[power][1] * pair[1] + weights[power][2] * pair[2];
    }
    const vfloat zz = z * z;
    return (c[0] + z * c[1]) + zz * ((c[2] + z * c[3]) + zz * (c[4] + z * c[5]));
}

/* Where each frame of a stride lies: after which point, and how far toward the next, in halves. */
struct places {
    int32_t points[STRIDE_FRAMES];
    float halves[STRIDE_FRAMES];
};

static void find_places(struct places *places, struct stride stride)
{
    const float half_sweep = stride.sweep / 2;
    vfloat frame = vector_to_float(vector_lanes());
    for (int32_t i = 0; i < stride.frames; i += LANES, frame += LANES) {
        const vfloat position = stride.offset + frame * (stride.step + (frame - 1) * half_sweep);
        const vint whole = vector_to_int(position);
        const vint point = whole + stride.point;
        memcpy(places->points + i, &point, sizeof point);
        vector_store(places->halves + i, 2 * (position - vector_to_float(whole)));
    }
}

static inline vfloat read_at(const float *on, const float *between, const int32_t *points,
                             vfloat halves)
{
    /* The mask only tames lanes past the stride's end. */
    const vuint index = (vuint)(vector_load_int(points) - points[0]) & (2 * LANES - 1);
    on += points[0];
    between += points[0];

    /* The second half of an interval is the first one seen in a mirror. */
    const vint early = halves < 1;
    const vfloat here = vector_nearby(on + 1, index);
    const vfloat next = vector_nearby(on + 2, index);
    const vfloat before = vector_nearby(between, index);
    const vfloat after = vector_nearby(between + 2, index);
    const vfloat ahead[3] = {vector_nearby(between + 1, index), vector_select(early, next, here),
                             vector_select(early, after, before)};
    const vfloat behind[3] = {
        vector_select(early, here, next), vector_select(early, before, after),
        vector_select(early, vector_nearby(on, index), vector_nearby(on + 3, index))};
    return quintic(ahead, behind, 0.5F - vector_abs(halves - 1));
}

/* Places are found a stride ahead, so that the reading does not have to wait for them. */
__attribute__((flatten)) static void interpolate(float *out, const float *on, const float *between,
                                                 const struct stride *strides, int32_t stride_count)
{
    _Alignas(64) struct places places[2];
    find_places(&places[0], strides[0]);
    for (int32_t n = 0; n < stride_count; n++) {
        if (n + 1 < stride_count)
            find_places(&places[(n + 1) % 2], strides[n + 1]);
        const struct places *now = &places[n % 2];
        const int32_t frames = strides[n].frames;
        for (int32_t i = 0; i < frames; i += LANES)
            vector_store(out + i,
                         read_at(on, between, now->points + i, vector_load(now->halves + i)));
        out += frames;
    }
}

const struct resample_kernels KERNELS(resample) = {widen, double_up, interpolate};
