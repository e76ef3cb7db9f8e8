/* The operations that are written for SSE2. See dsp/vector.h for the contracts. */
#include <emmintrin.h>

static inline vfloat vector_min(vfloat a, vfloat b)
{
    return _mm_min_ps(a, b);
}

static inline vfloat vector_max(vfloat a, vfloat b)
{
    return _mm_max_ps(a, b);
}

static inline vfloat vector_sqrt(vfloat x)
{
    return _mm_sqrt_ps(x);
}

static inline bool vector_any(vint mask)
{
    return _mm_movemask_ps((__m128)mask) != 0;
}

static inline vfloat vector_nearby(const float *base, vuint index)
{
    return (vfloat){base[index[0]], base[index[1]], base[index[2]], base[index[3]]};
}

static inline struct vquad vector_quads(const float *table, vuint index)
{
    __m128 a = _mm_loadu_ps(table + index[0]);
    __m128 b = _mm_loadu_ps(table + index[1]);
    __m128 c = _mm_loadu_ps(table + index[2]);
    __m128 d = _mm_loadu_ps(table + index[3]);
    _MM_TRANSPOSE4_PS(a, b, c, d);
    return (struct vquad){a, b, c, d};
}
