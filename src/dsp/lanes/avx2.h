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

static inline struct vquad vector_quads(const float *table, vuint index)
{
    /* Loading the indices back from memory is cheaper than extracting them one by one. */
    const volatile union lanes stored = {index};
    const __m256 a = two_rows(table, stored.each);
    const __m256 b = two_rows(table, stored.each + 1);
    const __m256 c = two_rows(table, stored.each + 2);
    const __m256 d = two_rows(table, stored.each + 3);
    const __m256 ab_low = _mm256_unpacklo_ps(a, b);
    const __m256 cd_low = _mm256_unpacklo_ps(c, d);
    const __m256 ab_high = _mm256_unpackhi_ps(a, b);
    const __m256 cd_high = _mm256_unpackhi_ps(c, d);
    return (struct vquad){
        _mm256_shuffle_ps(ab_low, cd_low, 0x44), _mm256_shuffle_ps(ab_low, cd_low, 0xEE),
        _mm256_shuffle_ps(ab_high, cd_high, 0x44), _mm256_shuffle_ps(ab_high, cd_high, 0xEE)};
}
