/* One lane: the reference that every other set must equal. See dsp/vector.h for the contracts. */
static inline vfloat vector_sqrt(vfloat x)
{
    return (vfloat){__builtin_sqrtf(x[0])};
}

static inline bool vector_any(vint mask)
{
    return mask[0] != 0;
}

static inline vfloat vector_nearby(const float *base, vuint index)
{
    return (vfloat){base[index[0]]};
}

static inline struct vquad vector_quads(const float *table, vuint index)
{
    const float *row = table + index[0];
    return (struct vquad){{row[0]}, {row[1]}, {row[2]}, {row[3]}};
}

static inline struct vquad vector_load_rows(const float *rows, ptrdiff_t stride)
{
    return vector_quads(rows, (vuint){0});
}

static inline void vector_store_rows(float *rows, ptrdiff_t stride, struct vquad columns)
{
    memcpy(rows, &columns, sizeof columns);
}
