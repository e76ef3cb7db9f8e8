/* The operations that are written for NEON. See dsp/vector.h for the contracts. */
#include <arm_neon.h>

static inline vfloat vector_sqrt(vfloat x)
{
    return vsqrtq_f32(x);
}

static inline bool vector_any(vint mask)
{
    return vmaxvq_u32((uint32x4_t)mask) != 0;
}

static inline vfloat vector_nearby(const float *base, vuint index)
{
    return (vfloat){base[index[0]], base[index[1]], base[index[2]], base[index[3]]};
}

static inline struct vquad vector_quads(const float *table, vuint index)
{
    float32x4x4_t columns = vld4q_dup_f32(table + index[0]);
    columns = vld4q_lane_f32(table + index[1], columns, 1);
    columns = vld4q_lane_f32(table + index[2], columns, 2);
    columns = vld4q_lane_f32(table + index[3], columns, 3);
    return (struct vquad){(vfloat)columns.val[0], (vfloat)columns.val[1], (vfloat)columns.val[2],
                          (vfloat)columns.val[3]};
}

static inline struct vquad vector_load_rows(const float *rows, ptrdiff_t stride)
{
    return vector_quads(rows, (vuint){0, 1, 2, 3} * (uint32_t)stride);
}

static inline void vector_store_rows(float *rows, ptrdiff_t stride, struct vquad columns)
{
    const float32x4x4_t all = {{columns.a, columns.b, columns.c, columns.d}};
    vst4q_lane_f32(rows, all, 0);
    vst4q_lane_f32(rows + stride, all, 1);
    vst4q_lane_f32(rows + 2 * stride, all, 2);
    vst4q_lane_f32(rows + 3 * stride, all, 3);
}
