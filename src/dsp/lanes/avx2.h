/* The operations that are written for AVX2. See dsp/vector.h for the contracts. */
#include <immintrin.h>

static inline vfloat vector_min(vfloat a, vfloat b)
{
    return _mm256_min_ps(a, b);
}

static inline vfloat vector_max(vfloat a, vfloat b)
{
    return _mm256_max_ps(a, b);
}

static inline vfloat vector_sqrt(vfloat x)
{
    return _mm256_sqrt_ps(x);
}

static inline bool vector_any(vint mask)
{
    return _mm256_movemask_ps((__m256)mask) != 0;
}

static inline vfloat vector_nearby(const float *base, vuint index)
{
    const __m256 low = _mm256_permutevar8x32_ps(_mm256_loadu_ps(base), (__m256i)index);
    const __m256 high = _mm256_permutevar8x32_ps(_mm256_loadu_ps(base + LANES), (__m256i)index);
    return _mm256_blendv_ps(low, high, (__m256)(index << 28));
}

static inline __m256 two_rows(const float *table, const volatile uint32_t *index)
{
    return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(table + index[0])),
                                _mm_loadu_ps(table + index[4]), 1);
}

/* Turns each square of four rows and four lanes about its diagonal. */
static inline struct vquad transpose(struct vquad x)
{
    const vfloat ab_low = _mm256_unpacklo_ps(x.a, x.b);
    const vfloat cd_low = _mm256_unpacklo_ps(x.c, x.d);
    const vfloat ab_high = _mm256_unpackhi_ps(x.a, x.b);
    const vfloat cd_high = _mm256_unpackhi_ps(x.c, x.d);
    return (struct vquad){
        _mm256_shuffle_ps(ab_low, cd_low, 0x44), _mm256_shuffle_ps(ab_low, cd_low, 0xEE),
        _mm256_shuffle_ps(ab_high, cd_high, 0x44), _mm256_shuffle_ps(ab_high, cd_high, 0xEE)};
}

static inline struct vquad vector_quads(const float *table, vuint index)
{
    /* Loading the indices back from memory is cheaper than extracting them one by one. */
    const volatile union lanes stored = {index};
    const __m256 a = two_rows(table, stored.each);
    const __m256 b = two_rows(table, stored.each + 1);
    const __m256 c = two_rows(table, stored.each + 2);
    const __m256 d = two_rows(table, stored.each + 3);
    return transpose((struct vquad){a, b, c, d});
}

static inline vfloat load_spaced(const float *from, ptrdiff_t stride)
{
    return _mm256_loadu2_m128(from + stride, from);
}

static inline void store_spaced(float *to, ptrdiff_t stride, vfloat x)
{
    _mm256_storeu2_m128(to + stride, to, x);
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
