/* A gain that is costly to work out, known at a few points and straight between them in decibels.
 */
#ifndef NEIRO_ENGINE_COMB_GAIN_CURVE_H
#define NEIRO_ENGINE_COMB_GAIN_CURVE_H

#include "dsp/maths.h"

enum {
    GAIN_CURVE_POINTS = 21
};

/* Both axes are in octaves. */
struct gain_curve {
    double first;
    double step; /* above zero */
    double gains[GAIN_CURVE_POINTS];
};

static inline double gain_curve_point(const struct gain_curve *curve, int32_t point)
{
    return maths_exp2(curve->first + curve->step * point);
}

/* Where `x` lies among the points, or the nearer end. */
static inline double gain_curve_place(const struct gain_curve *curve, double x)
{
    return maths_clamp((maths_log2(x) - curve->first) / curve->step, 0, GAIN_CURVE_POINTS - 1);
}

static inline double gain_curve_at(const struct gain_curve *curve, double x)
{
    const double place = gain_curve_place(curve, x);
    const int32_t below = (int32_t)min_i64((int64_t)place, GAIN_CURVE_POINTS - 2);
    const double share = place - below;
    return maths_exp2((1 - share) * curve->gains[below] + share * curve->gains[below + 1]);
}

#endif
