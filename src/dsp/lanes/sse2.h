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

static inline struct vquad vector_load_rows(const float *rows, ptrdiff_t stride)
{
    return vector_quads(rows, (vuint){0, 1, 2, 3} * (uint32_t)stride);
}

static inline void vector_store_rows(float *rows, ptrdiff_t stride, struct vquad columns)
{
    _MM_TRANSPOSE4_PS(columns.a, columns.b, columns.c, columns.d);
    _mm_storeu_ps(rows, columns.a);
    _mm_storeu_ps(rows + stride, columns.b);
    _mm_storeu_ps(rows + 2 * stride, columns.c);
    _mm_storeu_ps(rows + 3 * stride, columns.d);
}
