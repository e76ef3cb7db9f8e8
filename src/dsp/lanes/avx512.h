/* The operations that are written for AVX-512. See dsp/vector.h for the contracts. */
#include <immintrin.h>

static inline vfloat vector_min(vfloat a, vfloat b)
{
    return _mm512_min_ps(a, b);
}

static inline vfloat vector_max(vfloat a, vfloat b)
{
    return _mm512_max_ps(a, b);
}

static inline vfloat vector_sqrt(vfloat x)
{
    return _mm512_sqrt_ps(x);
}

static inline bool vector_any(vint mask)
{
    return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask) != 0;
}

/* A load this wide nearly always straddles two cache lines, and shifting costs less than that. */
static inline struct vquad vector_run(const float *from)
{
    const __m512i first = _mm512_loadu_si512(from);
    const __m512i rest = _mm512_zextsi128_si512((__m128i)_mm_loadu_ps(from + LANES));
    return (struct vquad){(vfloat)first, (vfloat)_mm512_alignr_epi32(rest, first, 1),
                          (vfloat)_mm512_alignr_epi32(rest, first, 2),
                          (vfloat)_mm512_alignr_epi32(rest, first, 3)};
}

static inline vfloat vector_nearby(const float *base, vuint index)
{
    return _mm512_permutex2var_ps(_mm512_loadu_ps(base), (__m512i)index,
                                  _mm512_loadu_ps(base + LANES));
}

static inline __m512 four_rows(const float *table, const volatile uint32_t *index)
{
    __m512 rows = _mm512_castps128_ps512(_mm_loadu_ps(table + index[0]));
    rows = _mm512_insertf32x4(rows, _mm_loadu_ps(table + index[4]), 1);
    rows = _mm512_insertf32x4(rows, _mm_loadu_ps(table + index[8]), 2);
    return _mm512_insertf32x4(rows, _mm_loadu_ps(table + index[12]), 3);
}

/* Turns each square of four rows and four lanes about its diagonal. */
static inline struct vquad transpose(struct vquad x)
{
    const vfloat ab_low = _mm512_unpacklo_ps(x.a, x.b);
    const vfloat cd_low = _mm512_unpacklo_ps(x.c, x.d);
    const vfloat ab_high = _mm512_unpackhi_ps(x.a, x.b);
    const vfloat cd_high = _mm512_unpackhi_ps(x.c, x.d);
    return (struct vquad){
        _mm512_shuffle_ps(ab_low, cd_low, 0x44), _mm512_shuffle_ps(ab_low, cd_low, 0xEE),
        _mm512_shuffle_ps(ab_high, cd_high, 0x44), _mm512_shuffle_ps(ab_high, cd_high, 0xEE)};
}

static inline struct vquad vector_quads(const float *table, vuint index)
{
    /* Loading the indices back from memory is cheaper than extracting them one by one. */
    const volatile union lanes stored = {index};
    const __m512 a = four_rows(table, stored.each);
    const __m512 b = four_rows(table, stored.each + 1);
    const __m512 c = four_rows(table, stored.each + 2);
    const __m512 d = four_rows(table, stored.each + 3);
    return transpose((struct vquad){a, b, c, d});
}

static inline vfloat load_spaced(const float *from, ptrdiff_t stride)
{
    __m512 x = _mm512_castps128_ps512(_mm_loadu_ps(from));
    x = _mm512_insertf32x4(x, _mm_loadu_ps(from + stride), 1);
    x = _mm512_insertf32x4(x, _mm_loadu_ps(from + 2 * stride), 2);
    return _mm512_insertf32x4(x, _mm_loadu_ps(from + 3 * stride), 3);
}

static inline void store_spaced(float *to, ptrdiff_t stride, vfloat x)
{
    _mm_storeu_ps(to, _mm512_castps512_ps128(x));
    _mm_storeu_ps(to + stride, _mm512_extractf32x4_ps(x, 1));
    _mm_storeu_ps(to + 2 * stride, _mm512_extractf32x4_ps(x, 2));
    _mm_storeu_ps(to + 3 * stride, _mm512_extractf32x4_ps(x, 3));
}

static inline struct vquad vector_load_rows(const float *rows, ptrdiff_t stride)
{
    return transpose((struct vquad){
        load_spaced(rows, 4 * stride), load_spaced(rows + stride, 4 * stride),
        load_spaced(rows + 2 * stride, 4 * stride), load_spaced(rows + 3 * stride, 4 * stride)});
}

static inline void vector_store_rows(float *rows, ptrdiff_t stride, struct vquad columns)
{
    const struct vquad x = transpose(columns);
    store_spaced(rows, 4 * stride, x.a);
    store_spaced(rows + stride, 4 * stride, x.b);
    store_spaced(rows + 2 * stride, 4 * stride, x.c);
    store_spaced(rows + 3 * stride, 4 * stride, x.d);
}
